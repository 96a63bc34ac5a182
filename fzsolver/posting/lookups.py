"""Element in a model that has too many entries to give each a literal. Lookups in one array share a propagator."""

from __future__ import annotations

from fzsolver.common import thresholds
from fzsolver.common.type_names import Any
from fzsolver.engine.constants import TRUE
from fzsolver.flatzinc.model import Constraint, Ranges, Variable
from fzsolver.posting.builder import Builder
from fzsolver.posting.linear import Sum
from fzsolver.posting.sizes import model_total, move_on_demand

Term = tuple[int, int]
ENTRIES_PER_SURCHARGE = 150


class SharedArray:
    def __init__(self, builder: Builder, entries: tuple[Any, ...]) -> None:
        builder.engine.spend(50 * len(entries))
        self.entries = entries
        spans = [(builder.lower(entry), builder.upper(entry)) for entry in entries]
        self.hull = Ranges.between(min([low for low, _ in spans]), max([high for _, high in spans]))
        # A cycle through an entry could creep for as long as that is wide.
        self.suits_propagator = not any(map(builder.is_wide, entries)) and all(
            high - low <= thresholds.WIDEST_FOR_SELECTION for low, high in spans
        )
        self.lookups: list[tuple[Term, Term]] = []


def reachable_entries(constraint: Constraint) -> int:
    if "_element" not in constraint.name or not isinstance(index := constraint.arguments[0], Variable):
        return 0
    count = int(min(len(constraint.arguments[1]), index.domain.size))
    # In an array of variables, a change to any entry has all of them looked at.
    return count * (1 + count // ENTRIES_PER_SURCHARGE * ("_var_" in constraint.name))


def post_if_large(builder: Builder, index: Any, entries: tuple[Any, ...], result: Any) -> bool:
    """Returns whether it has posted the constraint."""
    if not isinstance(index, Variable) or min(len(entries), index.domain.size) <= thresholds.SHORT_ARRAY:
        return False
    if model_total(builder, reachable_entries) <= thresholds.MOST_ENCODED_ENTRIES:
        return False
    arrays: dict[int, SharedArray] = builder.shared.setdefault(SharedArray, {})
    if id(entries) not in arrays:
        arrays[id(entries)] = fresh = SharedArray(builder, entries)
        builder.finishers.append(lambda: add_lookups(builder, entries, fresh.lookups))
    array = arrays[id(entries)]
    if array.suits_propagator:
        view, offset = narrow_term(builder, index, Ranges.between(1, len(entries)))
        array.lookups.append(((view, offset - 1), narrow_term(builder, result, array.hull)))
    return array.suits_propagator


def narrow_term(builder: Builder, operand: Any, domain: Ranges) -> Term:
    builder.restrict(operand, domain)
    if builder.is_wide(operand):
        narrow = builder.new_integer(domain.low, domain.high)
        Sum(builder, (1, -1), (operand, narrow)).equal(TRUE, 0)
        operand = narrow
    return builder.term(operand)


def add_lookups(builder: Builder, entries: tuple[Any, ...], lookups: list[tuple[Term, Term]]) -> None:
    from fzsolver.propagators.on_demand.lookups import Lookups

    if lookups:
        builder.add(Lookups(list(map(builder.term, entries)), lookups))
        move_on_demand(builder, [view for lookup in lookups for view, _ in lookup])
