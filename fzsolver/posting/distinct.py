"""all_different, with or without exceptions, at every domain size."""

from __future__ import annotations

from fzsolver.engine.constants import TRUE
from fzsolver.flatzinc.model import Ranges
from fzsolver.hints import Any
from fzsolver.posting.builder import Builder
from fzsolver.posting.linear import Sum
from fzsolver.propagators.all_different import DistinctAtBounds, DistinctValues

WIDEST_WITH_VALUES = 10_000
NARROW = Ranges.between(-(2**62), 2**62)
NOTHING = Ranges(())


def all_different(builder: Builder, operands: tuple[Any, ...], exceptions: Ranges = NOTHING) -> None:
    if len(operands) < 2:
        return
    if any(map(builder.is_wide, operands)):
        pairwise(builder, operands, exceptions)
        return
    terms = list(map(builder.term, operands))
    dense = all([builder.encode_values(view, WIDEST_WITH_VALUES) for view, _ in terms])
    builder.add((DistinctValues if dense else DistinctAtBounds)(terms, list((exceptions & NARROW).pairs)))


def pairwise(builder: Builder, operands: tuple[Any, ...], exceptions: Ranges) -> None:
    from fzsolver.posting.sets import contains

    for index, operand in enumerate(operands):
        counts = TRUE
        if exceptions:
            counts = builder.store.new_literal()
            contains(builder, counts ^ 1, counts, operand, exceptions)
        for other in operands[:index]:
            builder.engine.spend(200)
            Sum(builder, (1, -1), (operand, other)).unequal(counts, 0)
