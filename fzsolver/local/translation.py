"""From a model's constraints to the nodes of a network."""

from __future__ import annotations

from itertools import combinations, pairwise

from fzsolver.common import thresholds
from fzsolver.common.type_names import Any, Callable
from fzsolver.flatzinc.model import FLOAT, SET, Constraint, Ranges, Variable
from fzsolver.local import network as kinds
from fzsolver.local.definitions import RESULTS, choose_definitions, in_order
from fzsolver.local.network import Network
from fzsolver.posting.builder import Builder

FAR = 2**60
LARGEST_NUMBER = 2**40
MOST_TABLE_CELLS = 20_000
# For `left - right`: the ranges in which a comparison holds
COMPARISONS = {
    **dict.fromkeys(["eq", "2int"], (0, 0)),
    **dict.fromkeys(["ne", "not", "xor"], (-FAR, -1, 1, FAR)),
    **{"le": (-FAR, 0), "lt": (-FAR, -1), "ge": (0, FAR), "gt": (1, FAR)},
}
OPERATIONS = {
    **dict.fromkeys(["int_times", "product"], kinds.PRODUCT),
    **dict.fromkeys(["int_max", "array_int_maximum"], kinds.MAXIMUM),
    **dict.fromkeys(["int_min", "array_int_minimum"], kinds.MINIMUM),
    **{"int_div": kinds.QUOTIENT, "int_mod": kinds.REMAINDER, "int_abs": kinds.ABSOLUTE},
}
SUMS = {
    "int_plus": (1, 1),
    "int_minus": (1, -1),
    "int_negate": (-1,),
    "bool2int": (1,),
    "bool_eq": (1,),
    "int_eq": (1,),
}


class Unsuited(Exception):
    """Local search cannot take this model."""


def ends_of(ranges: Ranges) -> tuple[int, ...]:
    return tuple([int(min(max(end, -FAR), FAR)) for pair in ranges.pairs for end in pair])


class Translation:
    """Raises Unsuited, or OverflowError for a huge constant."""

    def __init__(self, builder: Builder, searched: set[Variable]) -> None:
        self.builder, self.network = builder, Network()
        self.nodes: dict[Any, int] = {}
        self.leaves: dict[Variable, int] = {}
        self.tests: dict[tuple[int, tuple[int, ...]], int] = {}
        # The operands of each all_different, and of each circuit with its first index and whether nodes may loop
        self.distinct: list[Any] = []
        self.tours: list[tuple[Any, int, bool]] = []
        model = builder.model
        if builder.exact.wide_views or any([each.kind is FLOAT or each.kind is SET for each in model.variables]):
            raise Unsuited
        constraints = [each for each in model.constraints if not each.redundant]
        self.definitions = choose_definitions(model, constraints, searched)
        ordered = in_order(self.definitions, searched)
        for constraint in dict.fromkeys([*ordered, *constraints]):
            before = self.network.edge_count
            self.translate(constraint)
            builder.engine.spend(500 + 30 * (self.network.edge_count - before))
            if self.network.edge_count > thresholds.MOST_LOCAL_EDGES:
                raise Unsuited

    def domain_of(self, variable: Variable) -> Ranges:
        low, high = self.builder.lower(variable), self.builder.upper(variable)
        if max(-low, high) > LARGEST_NUMBER:
            raise Unsuited
        return variable.domain & Ranges.between(int(low), int(high))

    def node(self, operand: Any) -> int:
        if operand not in self.nodes:
            if not isinstance(operand, Variable):
                self.nodes[operand] = self.network.add(kinds.SUM, (), [int(operand)])
            elif (domain := self.domain_of(operand)).size == 1:
                self.nodes[operand] = self.node(domain.low)
            else:
                self.nodes[operand] = self.leaves[operand] = self.network.add(kinds.LEAF, (), [domain.low])
                self.network.confine(self.nodes[operand], domain.low, domain.high)
        return self.nodes[operand]

    def apply(self, kind: int, operands: Any, data: Any = (), span: int = 0) -> int:
        return self.network.add(kind, list(map(self.node, operands)), data, None, span)

    def total(self, factors: Any, nodes: Any, constant: int = 0) -> int:
        return self.network.add(kinds.SUM, nodes, [constant], factors)

    def sum(self, factors: Any, operands: Any, constant: int = 0) -> int:
        terms = [(factor, each) for factor, each in zip(factors, operands) if isinstance(each, Variable) and factor]
        constant += sum([factor * each for factor, each in zip(factors, operands) if not isinstance(each, Variable)])
        if len(terms) == 1 and terms[0][0] == 1 and constant == 0:
            return self.node(terms[0][1])
        return self.total([factor for factor, _ in terms], [self.node(each) for _, each in terms], constant)

    def inside(self, node: int, ends: tuple[int, ...]) -> int:
        if (node, ends) not in self.tests:
            self.tests[node, ends] = self.network.add(kinds.INSIDE, [node], ends)
        return self.tests[node, ends]

    def require(self, node: int, ends: tuple[int, ...] = (-FAR, 0)) -> None:
        if len(ends) != 2:
            self.network.confine(self.inside(node, ends), 1, 1)
        if ends:
            self.network.confine(node, ends[0], ends[-1])

    def give(self, result: Any, node: int) -> None:
        """The result is this node's value: by definition if it has no node yet."""
        if not isinstance(result, Variable):
            self.require(node, (int(result), int(result)))
        elif result in self.nodes or result not in self.definitions:
            self.require(self.total((1, -1), (node, self.node(result))), (0, 0))
        else:
            self.nodes[result] = node
            if (ends := ends_of(self.domain_of(result))) != (0, 1) or result.kind != "bool":
                self.require(node, ends)

    def translate(self, constraint: Constraint) -> None:
        name, arguments = constraint.name, constraint.arguments
        method: Callable[..., None] | None = GLOBALS.get(name)
        if "float" in name or "_set_" in name:
            raise Unsuited
        if method is not None:
            method(self, *arguments)
        elif name in OPERATIONS:
            result, operands = (arguments[0], arguments[1]) if RESULTS[name] == 0 else (arguments[-1], arguments[:-1])
            self.give(result, self.apply(OPERATIONS[name], operands))
        elif name in SUMS:
            self.give(arguments[-1], self.sum(SUMS[name], arguments[:-1]))
        elif name == "int_pow_fixed" and 0 < arguments[1] < 8:
            self.give(arguments[2], self.apply(kinds.PRODUCT, arguments[:1] * arguments[1]))
        elif name == "bool_not":
            self.give(arguments[1], self.sum([-1], arguments[:1], 1))
        elif "_element" in name:
            self.require(self.node(arguments[0]), (1, len(arguments[1])))
            self.give(arguments[2], self.apply(kinds.ELEMENT, (arguments[0], *arguments[1])))
        elif name == "int_lin_eq" and (results := [e for e in arguments[1] if self.definitions.get(e) is constraint]):
            at = arguments[1].index(results[0])
            factors = [-arguments[0][at] * factor * (place != at) for place, factor in enumerate(arguments[0])]
            self.give(results[0], self.sum(factors, arguments[1], arguments[0][at] * arguments[2]))
        elif name.endswith(("_reif", "_imp")):
            self.reify(name, arguments[-1], *self.relation(name.rpartition("_")[0], *arguments[:-1]))
        else:
            self.require(*self.relation(name, *arguments))

    def reify(self, name: str, result: Any, node: int, ends: tuple[int, ...]) -> None:
        is_defined = result in self.definitions and result not in self.nodes
        if self.builder.lower(result) == 1:
            self.require(node, ends)
            self.nodes.setdefault(result, self.node(1))
        elif name.endswith("_reif") or (is_defined and result.introduced and self.builder.upper(result) == 1):
            self.give(result, self.inside(node, ends))
        else:
            self.require(self.total((1, -1), (self.node(result), self.inside(node, ends))))

    def relation(self, name: str, *arguments: Any) -> tuple[int, tuple[int, ...]]:
        """A node, and the ranges in which the relation holds."""
        word = name.rpartition("_")[2]
        if word == "clause":
            positive, negative = arguments
            return self.sum([1] * len(positive) + [-1] * len(negative), positive + negative, len(negative)), (1, FAR)
        if word in ("and", "or") or name == "array_bool_xor":
            operands = arguments[0] if name.startswith("array") else arguments
            count = self.sum([1] * len(operands), operands)
            if word == "xor":
                return self.network.add(kinds.REMAINDER, [count, self.node(2)]), (1, 1)
            return count, (1 if word == "or" else len(operands), FAR)
        if name == "set_in":
            return self.node(arguments[0]), ends_of(arguments[1])
        if word not in COMPARISONS or not name.startswith(("int", "bool")):
            raise Unsuited
        factors, operands, limit = arguments if "_lin_" in name else ((1,), arguments[:1], arguments[1])
        if isinstance(limit, Variable):
            return self.sum((*factors, -1), (*operands, limit)), COMPARISONS[word]
        return self.sum(factors, operands), tuple([end + limit for end in COMPARISONS[word]])


def all_different(work: Translation, operands: Any, exceptions: Ranges | None = None) -> None:
    if len(operands) > 1:
        span = max(map(work.builder.upper, operands)) - min(map(work.builder.lower, operands)) + 1
        work.require(work.apply(kinds.REPEATS, operands, ends_of(exceptions) if exceptions else (), int(2 * span)))
        work.distinct += [] if exceptions else [operands]


def tour(work: Translation, successors: Any, first: int, may_loop: bool) -> None:
    all_different(work, successors)
    work.require(work.apply(kinds.SUBTOURS, successors, (first, int(may_loop))))
    work.tours.append((successors, first, may_loop))


def count_each(work: Translation, operands: Any, cover: Any, weights: Any = None) -> list[int]:
    if len(operands) * len(cover) > thresholds.MOST_LOCAL_EDGES:
        raise Unsuited
    nodes = list(map(work.node, operands))
    return [work.total(weights, [work.inside(node, (value, value)) for node in nodes]) for value in cover]


def cardinality(work: Translation, operands: Any, cover: Any, counts: Any, weights: Any = None) -> None:
    for count, node in zip(counts, count_each(work, operands, cover, weights)):
        work.give(count, node)


def cardinality_between(work: Translation, operands: Any, cover: Any, lows: Any, highs: Any) -> None:
    for node, low, high in zip(count_each(work, operands, cover), lows, highs):
        work.require(node, (low, high))


def count_variable(work: Translation, operands: Any, value: Any, total: Any) -> None:
    work.give(total, work.total(None, [work.inside(work.sum((1, -1), (each, value)), (0, 0)) for each in operands]))


def bin_packing_load(work: Translation, loads: Any, first: int, bins: Any, weights: Any) -> None:
    cardinality(work, bins, range(first, first + len(loads)), loads, weights)


def inverse(work: Translation, forward: Any, first: int, backward: Any, other_first: int) -> None:
    all_different(work, forward)
    bin_packing_load(work, backward, other_first, forward, range(first, first + len(forward)))


def table(work: Translation, operands: Any, cells: Any) -> None:
    if len(cells) > MOST_TABLE_CELLS:
        raise Unsuited
    if operands:
        work.require(work.apply(kinds.MISMATCHES, operands, cells))


def regular(work: Translation, word: Any, symbols: Ranges, moves: Any, start: int, accepting: Ranges) -> None:
    if len(symbols.pairs) != 1:
        raise Unsuited
    data, width = [symbols.low, symbols.size, start], symbols.size
    for state in range(len(moves) // width):
        data += [int(state + 1 in accepting), *moves[state * width : (state + 1) * width]]
    work.require(work.apply(kinds.REJECTIONS, word, data))


def lex(work: Translation, first: Any, second: Any, is_strict: bool) -> None:
    pairs = [each for pair in zip(first, second) for each in pair]
    work.require(work.apply(kinds.DISORDER, pairs, [int(len(first) + is_strict > len(second))]))


def value_precede_chain(work: Translation, chain: Any, operands: Any) -> None:
    for earlier, later in pairwise(chain):
        pairs = [work.inside(work.node(each), (value, value)) for each in operands for value in (later, earlier)]
        work.require(work.network.add(kinds.DISORDER, pairs, [0]))


def cumulative(work: Translation, starts: Any, durations: Any, heights: Any, presences: Any, capacity: Any) -> None:
    inputs = [work.node(capacity)]
    for start, duration, height, present in zip(starts, durations, heights, presences):
        inputs += [work.node(start), work.node(duration), work.apply(kinds.PRODUCT, (height, present))]
    work.require(work.network.add(kinds.OVERLOAD, inputs))


def diffn(work: Translation, xs: Any, ys: Any, widths: Any, heights: Any, is_strict: bool) -> None:
    if 10 * len(xs) ** 2 > thresholds.MOST_LOCAL_EDGES:
        raise Unsuited
    for one, other in combinations(range(len(xs)), 2):
        overlaps = [
            work.sum((1, 1, -1), (places[first], sizes[first], places[second]))
            for places, sizes in ((xs, widths), (ys, heights))
            for first, second in ((one, other), (other, one))
        ]
        sizes = () if is_strict else (widths[one], widths[other], heights[one], heights[other])
        work.require(work.network.add(kinds.MINIMUM, [*overlaps, *map(work.node, sizes)]))


GLOBALS: dict[str, Callable[..., None]] = {
    "fzn_all_different_int": all_different,
    "fzsolver_all_different_except": all_different,
    "fzsolver_circuit": lambda work, successors, first: tour(work, successors, first, False),
    "fzsolver_subcircuit": lambda work, successors, first: tour(work, successors, first, True),
    "fzsolver_inverse": inverse,
    "fzsolver_count": lambda work, operands, value, total: cardinality(work, operands, [value], [total]),
    "fzsolver_count_variable": count_variable,
    "fzsolver_cardinality": cardinality,
    "fzsolver_cardinality_between": cardinality_between,
    "fzsolver_bin_packing_load": bin_packing_load,
    "fzsolver_table": table,
    "fzsolver_regular": regular,
    "fzsolver_lex": lex,
    "fzsolver_value_precede": lambda work, *pair: value_precede_chain(work, pair[:2], pair[2]),
    "fzsolver_value_precede_chain": value_precede_chain,
    "fzsolver_cumulative": cumulative,
    "fzsolver_disjunctive": lambda work, starts, lengths, on, _: cumulative(
        work, starts, lengths, [1] * len(on), on, 1
    ),
    "fzsolver_diffn": diffn,
}
