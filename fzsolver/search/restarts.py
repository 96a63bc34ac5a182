"""Restart policies, as endless sequences of failure limits."""

from __future__ import annotations

from itertools import count, repeat

from fzsolver.common.type_names import Any, Iterator
from fzsolver.errors import InputError
from fzsolver.flatzinc.model import Annotation

NEVER = 2**60


def luby(scale: int) -> Iterator[int]:
    """1, 1, 2, 1, 1, 2, 4, ... times the scale, by Knuth's reluctant doubling."""
    position = length = 1
    while True:
        yield scale * length
        position, length = (position + 1, 1) if position & -position == length else (position, 2 * length)


def geometric(base: float, scale: float) -> Iterator[int]:
    while True:
        yield int(scale)
        scale = min(scale * max(base, 1), NEVER)


POLICIES: dict[str, tuple[int, Any]] = {
    "restart_none": (0, lambda: None),
    "restart_constant": (1, repeat),
    "restart_linear": (1, lambda scale: count(scale, scale)),
    "restart_luby": (1, luby),
    "restart_geometric": (2, geometric),
}


def from_annotation(annotation: Annotation) -> Iterator[int] | None:
    arity, policy = POLICIES[annotation.name]
    if len(annotation.arguments) != arity or not all(isinstance(each, int | float) for each in annotation.arguments):
        raise InputError(f"{annotation.name} takes {arity} numbers")
    limits = policy(*[min(max(each, 1), NEVER) for each in annotation.arguments])
    return None if limits is None else (min(int(limit), NEVER) for limit in limits)
