"""circuit, subcircuit and inverse. FlatZinc arrays start at 1, so each takes its array's first index in the model."""

from __future__ import annotations

from fzsolver.common.type_names import Any
from fzsolver.engine.constants import TRUE
from fzsolver.flatzinc.model import Ranges
from fzsolver.posting.builder import Builder
from fzsolver.posting.distinct import all_different
from fzsolver.posting.linear import Sum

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


def subcircuit(builder: Builder, successors: Any, first: int) -> None:
    from fzsolver.propagators.circuit import NoShortCycle, Reachability

    count = len(successors)
    confine(builder, successors, first, count)
    terms = [node_term(builder, successor, first, count) for successor in successors]
    loops = [builder.view_equals(view, node - offset) for node, (view, offset) in enumerate(terms)]
    all_different(builder, successors)
    builder.add(NoShortCycle(terms, loops))
    builder.add(Reachability(terms, loops))


def circuit(builder: Builder, successors: Any, first: int) -> None:
    confine(builder, successors, first, len(successors))
    for node, successor in enumerate(successors, first):
        builder.implies(TRUE, builder.equals(successor, node) ^ 1)
    subcircuit(builder, successors, first)


def inverse(builder: Builder, forward: Any, forward_first: int, backward: Any, backward_first: int) -> None:
    builder.require(len(forward) == len(backward))
    confine(builder, forward, backward_first, len(backward))
    confine(builder, backward, forward_first, len(forward))
    for operand in (*forward, *backward):
        builder.encode_values(builder.term(operand)[0], len(forward))
    for index, image in enumerate(forward, forward_first):
        builder.engine.spend(100 * len(backward))
        for value, preimage in enumerate(backward, backward_first):
            there, back = builder.equals(image, value), builder.equals(preimage, index)
            builder.implies(there, back)
            builder.implies(back, there)
