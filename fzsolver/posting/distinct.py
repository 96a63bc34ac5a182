"""all_different, with or without exceptions, at every domain size.

Values are propagated, on a long array only on demand. The annotations `bounds` and `domain` add that consistency at
every node.
"""

from __future__ import annotations

from fzsolver.common import thresholds
from fzsolver.common.type_names import Any
from fzsolver.engine.constants import TRUE
from fzsolver.flatzinc.model import Ranges
from fzsolver.posting.builder import Builder
from fzsolver.posting.linear import Sum
from fzsolver.posting.sizes import move_on_demand, post_by_size
from fzsolver.propagators.all_different import DistinctAtBounds, DistinctValues

MOST_VALUES_TO_MATCH = 1_000_000
NARROW = Ranges.between(-(2**62), 2**62)
NOTHING = Ranges(())


def all_different(builder: Builder, operands: tuple[Any, ...], exceptions: Ranges = NOTHING) -> None:
    if len(operands) < 2:
        return
    if any(map(builder.is_wide, operands)):
        pairwise(builder, operands, exceptions)
    elif builder.constraint.consistency:
        at_once(builder, operands, exceptions)
    else:
        post_by_size(
            builder,
            operands,
            lambda: at_once(builder, operands, exceptions),
            lambda: on_demand(builder, operands, exceptions),
        )


def on_demand(builder: Builder, operands: tuple[Any, ...], exceptions: Ranges = NOTHING) -> None:
    from fzsolver.propagators.hall_intervals import HallIntervals
    from fzsolver.propagators.on_demand.at_root import AtRoot
    from fzsolver.propagators.on_demand.distinct import DistinctOnDemand

    terms = list(map(builder.term, operands))
    builder.add(DistinctOnDemand(terms, exceptions))
    move_on_demand(builder, [view for view, _ in terms])
    if not exceptions & Ranges.between(min(map(builder.lower, operands)), max(map(builder.upper, operands))):
        builder.add(AtRoot(HallIntervals(terms)))


def at_once(builder: Builder, operands: tuple[Any, ...], exceptions: Ranges) -> None:
    terms = list(map(builder.term, operands))
    dense = all([builder.encode_values(view, thresholds.WIDEST_DISTINCT_WITH_VALUES) for view, _ in terms])
    builder.add((DistinctValues if dense else DistinctAtBounds)(terms, list((exceptions & NARROW).pairs)))
    low, high = min(map(builder.lower, operands)), max(map(builder.upper, operands))
    if exceptions & Ranges.between(low, high) or len(operands) < 3:
        return
    consistency = builder.constraint.consistency
    builder.require(high - low + 1 >= len(operands))
    if dense and high - low + 1 == len(operands):
        for value in range(low, high + 1):
            builder.engine.spend(20 * len(operands))
            builder.clause([builder.equals(operand, value) for operand in operands])
    if (
        consistency == "domain"
        and dense
        and len(terms) <= thresholds.MOST_TERMS_TO_MATCH
        and high - low < MOST_VALUES_TO_MATCH
    ):
        from fzsolver.propagators.matching import Matching

        stronger: Any = Matching([(view, offset - low) for view, offset in terms], high - low + 1)
    else:
        from fzsolver.propagators.hall_intervals import HallIntervals

        stronger = HallIntervals(terms)
    stronger.always = bool(consistency)
    builder.add(stronger)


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
