"""mdd, as clauses on a literal for each node and each edge of the path that is taken. On small domains, unit
propagation keeps every value supported (Abío et al., "On CNF encodings of decision diagrams", 2016)."""

from __future__ import annotations

from fzsolver.common import thresholds
from fzsolver.common.type_names import Any
from fzsolver.engine.constants import FALSE, TRUE
from fzsolver.flatzinc.model import Ranges
from fzsolver.posting.builder import Builder
from fzsolver.posting.sets import contains
from fzsolver.posting.sizes import value_count

ROOT, TERMINAL = 1, 0
Edge = tuple[int, Ranges, int]


def mdd(builder: Builder, operands: Any, sources: Any, labels: Any, targets: Any) -> None:
    """The operands spell a path from node 1 to node 0. Labels that leave one node may overlap."""
    layers = reachable_edges(builder, operands, list(zip(sources, labels, targets)))
    builder.require(len(layers) > 0)
    after = {TERMINAL: TRUE}
    for operand, layer in zip(reversed(operands), reversed(layers)):
        edges = [edge for edge in layer if edge[2] in after]
        builder.require(len(edges) > 0)
        taken = new_choice(builder, len(edges))
        nodes = list(dict.fromkeys([source for source, _, _ in edges]))
        before = dict(zip(nodes, new_choice(builder, len(nodes))))
        link(builder, before, [source for source, _, _ in edges], taken)
        link(builder, after, [target for _, _, target in edges], taken)
        spell(builder, operand, [label for _, label, _ in edges], taken)
        after = before


def reachable_edges(builder: Builder, operands: Any, edges: list[Edge]) -> list[list[Edge]]:
    leaving: dict[int, list[Edge]] = {}
    for edge in edges:
        leaving.setdefault(edge[0], []).append(edge)
    layers, reached = [], [ROOT]
    for operand in operands:
        span = Ranges.between(builder.lower(operand), builder.upper(operand))
        cut = [(node, label & span, target) for node in reached for _, label, target in leaving.get(node, ())]
        builder.engine.spend(300 * len(cut))
        layers.append([edge for edge in cut if edge[1]])
        reached = sorted({target for _, _, target in layers[-1]})
    return layers


def new_choice(builder: Builder, count: int) -> list[int]:
    """Literals of which exactly one is true."""
    return builder.equals_each(builder.new_integer(1, count), list(range(1, count + 1)))


def link(builder: Builder, nodes: dict[int, int], ends: list[int], taken: list[int]) -> None:
    clauses = {node: [literal ^ 1] for node, literal in nodes.items()}
    for node, edge in zip(ends, taken):
        builder.implies(edge, nodes[node])
        clauses[node].append(edge)
    for clause in clauses.values():
        builder.clause(clause)


def spell(builder: Builder, operand: Any, labels: list[Ranges], taken: list[int]) -> None:
    builder.restrict(operand, Ranges.union([pair for label in labels for pair in label.pairs]))
    edges_of: dict[Ranges, list[int]] = {}
    for label, edge in zip(labels, taken):
        builder.engine.spend(300)
        contains(builder, edge, FALSE, operand, label)
        edges_of.setdefault(label, []).append(edge)
    if value_count(builder, operand) <= thresholds.MOST_LISTED_MEMBERS:
        for value in builder.values(operand):
            builder.engine.spend(20 * len(labels))
            supports = [edge for label, edges in edges_of.items() if value in label for edge in edges]
            builder.clause([builder.equals(operand, value) ^ 1, *supports])
