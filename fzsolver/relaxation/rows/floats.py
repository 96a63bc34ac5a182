"""The linear requirements on floats. A weight that is an interval becomes its middle, and adds to the row's fuzz."""

from __future__ import annotations

from math import inf

from fzsolver.engine.constants import TRUE
from fzsolver.flatzinc.model import FLOAT
from fzsolver.reals.expressions.graph import MINUS_ONE, ZERO, Pair, add, multiply
from fzsolver.reals.posting.float_model import as_pair
from fzsolver.reals.posting.linear_forms import Form
from fzsolver.relaxation.pool import CORE
from fzsolver.relaxation.rows.collector import Collector, Draft, terms_of

LOOSEST_FUZZ = 1e-6


def on_subjects(rows: Collector, form: Form) -> tuple[dict[int, float], Pair, float]:
    """The weights, the constant and the fuzz."""
    builder, constant = rows.builder, form.constant
    pairs: dict[int, Pair] = {}
    for variable, weight in form.weights.items():
        if variable.kind is FLOAT:
            pairs[builder.reals.views[variable]] = weight
            continue
        total = rows.sum([1], [variable])
        if total.constant:
            constant = add(constant, multiply(weight, as_pair(int(total.constant))))
        for subject, sign in terms_of(total).items():
            pairs[subject] = add(pairs.get(subject, ZERO), weight if sign > 0 else multiply(weight, MINUS_ONE))
    terms = {subject: low + (high - low) / 2 for subject, (low, high) in pairs.items() if low or high}
    fuzz = max(
        [(high - low) / abs(terms[key]) if terms[key] else inf for key, (low, high) in pairs.items() if low < high],
        default=0,
    )
    return terms, constant, fuzz


def is_bound(rows: Collector, terms: dict[int, float], low: float, high: float) -> bool:
    """Whether the bounds of the row's columns already say it."""
    return bool(low <= rows.extreme(terms, -1) and rows.extreme(terms, 1) <= high)


def add_forms(rows: Collector) -> None:
    for condition, form, low, high in rows.builder.reals.linear_rows:
        terms, constant, fuzz = on_subjects(rows, form)
        low, high = add((low, high), multiply(constant, MINUS_ONE))
        if (
            not fuzz < LOOSEST_FUZZ
            or not terms
            or (len(terms) == 1 and condition == TRUE and is_bound(rows, terms, low, high))
        ):
            continue
        if condition == TRUE:
            rows.drafts.append(Draft(terms, low, high, CORE, fuzz))
            continue
        for sign, limit in ((1, high), (-1, -low)):
            if limit < inf:
                rows.limit_terms({key: sign * weight for key, weight in terms.items()}, limit, condition, CORE, fuzz)


def objective(rows: Collector) -> Draft:
    terms, constant, fuzz = on_subjects(rows, rows.builder.reals.goal_form)
    is_usable = fuzz < LOOSEST_FUZZ
    return Draft(
        {key: -weight for key, weight in terms.items() if is_usable}, -inf, constant[1], CORE, fuzz if is_usable else 0
    )
