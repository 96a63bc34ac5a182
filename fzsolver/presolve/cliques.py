"""Finds the `all_different` and `disjunctive` constraints that a model writes out pair by pair."""

from __future__ import annotations

from fzsolver.common.type_names import Any, Callable
from fzsolver.flatzinc.model import Constraint, Model, Variable

Spend = Callable[[int], object]
UNIT_PAIRS = (1, -1), (-1, 1)
MOST_VERTICES = 20_000
STEPS_FOR_LARGEST = 200_000
DEEPEST = 300


class Graph:
    """Each vertex's neighbours are the bits of an integer. Vertices of higher degree have higher numbers."""

    def __init__(self, edges: list[tuple[Any, Any]], spend: Spend) -> None:
        degrees: dict[Any, int] = {}
        for edge in edges:
            for end in edge:
                degrees[end] = degrees.get(end, 0) + 1
        self.vertices = sorted(degrees, key=degrees.__getitem__)[-MOST_VERTICES:]
        numbers = {vertex: number for number, vertex in enumerate(self.vertices)}
        self.neighbours, self.spend = [0] * len(numbers), spend
        for one, other in edges:
            spend(50)
            if one != other and one in numbers and other in numbers:
                self.neighbours[numbers[one]] |= 1 << numbers[other]
                self.neighbours[numbers[other]] |= 1 << numbers[one]
        self.best: list[int] = []
        self.steps = 0

    def cover(self, least: int) -> list[list[Any]]:
        """Greedy cliques of at least that size, each with mostly new edges."""
        uncovered, cliques = self.neighbours[:], []
        for start in reversed(range(len(uncovered))):
            while uncovered[start]:
                clique, bits, candidates = [start], 1 << start, self.neighbours[start]
                while candidates:
                    clique.append(((candidates & uncovered[clique[-1]]) or candidates).bit_length() - 1)
                    bits, candidates = bits | 1 << clique[-1], candidates & self.neighbours[clique[-1]]
                self.spend(60 * len(clique))
                fresh = sum([(uncovered[each] & bits).bit_count() for each in clique])
                for each in clique:
                    uncovered[each] &= ~bits
                if len(clique) >= least and 2 * fresh > len(clique) * (len(clique) - 1):
                    cliques.append([self.vertices[each] for each in clique])
        return cliques

    def largest(self) -> list[Variable]:
        """By branch and bound on greedy colourings (Tomita and Seki, 2003), within a budget."""
        self.extend([], (1 << len(self.vertices)) - 1)
        return [self.vertices[each] for each in self.best]

    def extend(self, clique: list[int], candidates: int) -> None:
        self.best = max(self.best, clique, key=len)
        coloured, left, colour = [], candidates, 0
        while left:
            colour, free = colour + 1, left
            while free:
                vertex = free.bit_length() - 1
                left, free = left ^ 1 << vertex, (free ^ 1 << vertex) & ~self.neighbours[vertex]
                coloured.append((vertex, colour))
        self.steps += len(coloured)
        self.spend(30 * len(coloured))
        for vertex, colour in reversed(coloured):
            if len(clique) + colour <= len(self.best) or self.steps > STEPS_FOR_LARGEST or len(clique) > DEEPEST:
                return
            self.extend([*clique, vertex], candidates & self.neighbours[vertex])
            candidates ^= 1 << vertex


def unequal_pair(constraint: Constraint) -> Any:
    """The two variables of `x != y`, or None."""
    name, arguments = constraint.name, constraint.arguments
    is_difference = name == "int_lin_ne" and arguments[0] in UNIT_PAIRS and arguments[2] == 0
    pair = arguments if name == "int_ne" else arguments[1] if is_difference else ()
    return pair if pair and all([isinstance(each, Variable) for each in pair]) else None


def distinct_sets(model: Model, spend: Spend) -> list[list[Variable]]:
    """The largest goes first."""
    graph = Graph([pair for each in model.constraints if (pair := unequal_pair(each))], spend)
    cliques = {frozenset(each): each for each in (graph.largest(), *graph.cover(3)) if len(each) > 2}
    return sorted(cliques.values(), key=len, reverse=True)


def machines(model: Model, spend: Spend) -> list[dict[Variable, int]]:
    """Sets of starts with their durations, from clauses `x + d <= y \\/ y + e <= x`."""
    orders, clauses = {}, []
    gaps: dict[tuple[Variable, Variable], int] = {}
    for constraint in model.constraints:
        name, arguments = constraint.name, constraint.arguments
        if name in ("int_lin_le_reif", "int_lin_le_imp") and arguments[0] in UNIT_PAIRS and arguments[2] < 0:
            if all([isinstance(each, Variable) for each in (*arguments[1], arguments[3])]):
                orders[arguments[3]] = arguments[1][:: arguments[0][0]], -arguments[2]
        elif (name == "array_bool_or_reif" and arguments[1] is True) or (name == "bool_clause" and not arguments[1]):
            clauses += [arguments[0]] * (len(arguments[0]) == 2)
    for one, other in clauses:
        if one in orders and other in orders and orders[one][0] == orders[other][0][::-1]:
            gaps.update([orders[one], orders[other]])
    known = [set(each.arguments[0]) for each in model.constraints if each.name == "fzsolver_disjunctive"]
    return [
        {start: min([gaps[start, other] for other in clique if other is not start]) for start in clique}
        for clique in Graph(list(gaps), spend).cover(3)
        if not any([each.issuperset(clique) for each in known])
    ]
