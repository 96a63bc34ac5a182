"""circuit, subcircuit and inverse. FlatZinc arrays start at 1, so each takes its array's first index in the model."""

from __future__ import annotations

from fzsolver.common.type_names import Any
from fzsolver.engine.constants import TRUE
from fzsolver.flatzinc.model import Ranges
from fzsolver.posting.builder import Builder
from fzsolver.posting.distinct import all_different, on_demand
from fzsolver.posting.linear import Sum
from fzsolver.posting.sizes import post_by_size

LARGEST_INDEX = 2**58


def confine(builder: Builder, operands: Any, first: int, count: int) -> None:
    for operand in operands:
        builder.restrict(operand, Ranges.between(first, first + count - 1))


def node_term(builder: Builder, operand: Any, first: int, count: int) -> tuple[int, int]:
    """The operand, less the first index, as a view with value literals and an offset."""
    if builder.is_wide(operand) or abs(first) > LARGEST_INDEX:
        node = builder.new_integer(0, count - 1)
        Sum(builder, (1, -1), (operand, node)).equal(TRUE, first)
        operand, first = node, 0
    view, offset = builder.term(operand)
    builder.insist_on_values(view)
    return view, offset - first


def shifted_terms(builder: Builder, operands: Any, first: int) -> list[tuple[int, int]]:
    return [(view, offset - first) for view, offset in map(builder.term, operands)]


def subcircuit(builder: Builder, successors: Any, first: int, visits_all: bool = False) -> None:
    confine(builder, successors, first, len(successors))
    post_by_size(
        builder,
        successors,
        lambda: cycle_on_values(builder, successors, first),
        lambda: cycle_on_bounds(builder, successors, first, visits_all),
    )


def cycle_on_bounds(builder: Builder, successors: Any, first: int, visits_all: bool) -> None:
    from fzsolver.propagators.on_demand.paths import Paths

    on_demand(builder, successors)
    builder.add(Paths(shifted_terms(builder, successors, first), visits_all))


def cycle_on_values(builder: Builder, successors: Any, first: int) -> None:
    from fzsolver.propagators.circuit import NoShortCycle, Reachability

    count = len(successors)
    terms = [node_term(builder, successor, first, count) for successor in successors]
    loops = [builder.view_equals(view, node - offset) for node, (view, offset) in enumerate(terms)]
    all_different(builder, successors)
    builder.add(NoShortCycle(terms, loops))
    builder.add(Reachability(terms, loops))


def circuit(builder: Builder, successors: Any, first: int) -> None:
    confine(builder, successors, first, len(successors))
    for node, successor in enumerate(successors, first):
        builder.implies(TRUE, builder.equals(successor, node) ^ 1)
    subcircuit(builder, successors, first, True)


def inverse(builder: Builder, forward: Any, forward_first: int, backward: Any, backward_first: int) -> None:
    builder.require(len(forward) == len(backward))
    confine(builder, forward, backward_first, len(backward))
    confine(builder, backward, forward_first, len(forward))
    sides = (forward, forward_first, backward, backward_first)
    post_by_size(
        builder,
        (*forward, *backward),
        lambda: inverse_on_values(builder, *sides),
        lambda: inverse_on_bounds(builder, *sides),
    )


def inverse_on_bounds(builder: Builder, forward: Any, forward_first: int, backward: Any, backward_first: int) -> None:
    from fzsolver.posting.lookups import add_lookups

    sides = ((forward, forward_first), (backward, backward_first))
    for (images, first), (preimages, other_first) in (sides, sides[::-1]):
        on_demand(builder, images)
        indices = [(builder.term(0)[0], index) for index in range(first, first + len(images))]
        add_lookups(builder, preimages, list(zip(shifted_terms(builder, images, other_first), indices)))


def inverse_on_values(builder: Builder, forward: Any, forward_first: int, backward: Any, backward_first: int) -> None:
    for operand in (*forward, *backward):
        builder.encode_values(builder.term(operand)[0], len(forward))
    for index, image in enumerate(forward, forward_first):
        builder.engine.spend(100 * len(backward))
        for value, preimage in enumerate(backward, backward_first):
            there, back = builder.equals(image, value), builder.equals(preimage, index)
            builder.implies(there, back)
            builder.implies(back, there)
