"""Drops constraints that a model states twice."""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.flatzinc.model import Constraint, Model

# Hashing costs about as much as posting. MiniZinc removes most repeats itself, so large models and arrays are spared.
MOST_CONSTRAINTS = cython.declare(cython.Py_ssize_t, 20_000)
LONGEST_ARRAY = cython.declare(cython.Py_ssize_t, 50)


def drop_duplicates(model: Model) -> None:
    if len(model.constraints) > MOST_CONSTRAINTS:
        return
    constraint: Constraint
    seen, kept = set(), []
    for constraint in model.constraints:
        if is_short(constraint):
            key = (constraint.name, constraint.arguments, constraint.consistency, constraint.defines)
            if key in seen:
                continue
            seen.add(key)
        kept.append(constraint)
    model.constraints = kept


@cython.cfunc
def is_short(constraint: Constraint) -> cython.bint:
    for argument in constraint.arguments:
        if isinstance(argument, tuple) and len(argument) > LONGEST_ARRAY:
            return False
    return True
