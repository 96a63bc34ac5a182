"""Ends slow convergence on linear cycles, such as `x < y, y < x` on huge domains.

It watches propagation for a while, finds a cycle among the inequalities that push each other, and adds them up
exactly, rounding by the coefficients' common divisor after each step. The sum fails or pushes a bound all the way.
"""

from __future__ import annotations

from math import gcd

from cython.cimports.fzsolver.engine.engine import NOBODY, Engine
from cython.cimports.fzsolver.engine.exact import Exact
from cython.cimports.fzsolver.engine.types import TRUE

from fzsolver.common import thresholds
from fzsolver.common.type_names import Any
from fzsolver.intervals.infinity import MINUS_INFINITY, Bound

LONGEST_WATCH = 50_000
MOST_STARTS = 6
MOST_TERMS = 200
LARGEST_WEIGHT = 2**512


class Cut:
    """`sum(weight * view) <= limit` with positive weights, given some literals and some fixed variables."""

    def __init__(self, exact: Exact, inequality: tuple[dict[int, Bound], Bound, list[int]]) -> None:
        terms, self.limit, literals = inequality
        self.literals = set(literals)
        self.fixed: set[int] = set()
        self.terms: dict[int, Bound] = {}
        for view, weight in terms.items():
            if exact.lower(view) == exact.upper(view):
                self.limit -= weight * exact.lower(view)
                self.fixed.add(view)
            else:
                self.include(view, weight)
        self.round()

    def include(self, view: int, weight: Bound) -> None:
        weight += self.terms.pop(view, 0) - self.terms.pop(view ^ 1, 0)
        if weight:
            self.terms[view ^ (weight < 0)] = abs(weight)

    def round(self) -> None:
        divisor = gcd(*self.terms.values())
        if divisor > 1:
            self.terms = {view: weight // divisor for view, weight in self.terms.items()}
            self.limit //= divisor

    def eliminate(self, view: int, other: Cut) -> None:
        mine, theirs = self.terms[view], other.terms[view ^ 1]
        self.terms = {each: weight * theirs for each, weight in self.terms.items()}
        for each, weight in other.terms.items():
            self.include(each, weight * mine)
        self.limit = self.limit * theirs + other.limit * mine
        self.literals |= other.literals
        self.fixed |= other.fixed
        self.round()

    def propagate(self, exact: Exact) -> bool:
        lows = {view: exact.lower(view) for view in self.terms}
        unbounded = [view for view in lows if lows[view] is MINUS_INFINITY]
        slack = self.limit - sum([self.terms[view] * lows[view] for view in lows if view not in unbounded])
        if not unbounded and slack < 0:
            return exact.store.fail(self.reason(exact, -1))
        for view in () if len(unbounded) > 1 else unbounded or lows:
            bound = -(slack // self.terms[view] + (0 if unbounded else lows[view]))
            if exact.improves(view ^ 1, bound) and not exact.raise_lower(view ^ 1, bound, self.reason(exact, view)):
                return False
        return True

    def reason(self, exact: Exact, pushed: int) -> Any:
        for literal in self.literals - {TRUE}:
            exact.store.note_literal(literal)
        for view in self.fixed | (self.terms.keys() - {pushed}):
            exact.note_lower(view)
        return exact.store.noted()


def sum_cycles(engine: Engine, exact: Exact) -> bool:
    """Returns False on a conflict."""
    pushes: list[tuple[int, Any]] = []
    if not watch(engine, pushes):
        return False
    for start in find_cycle(pushes)[:MOST_STARTS]:
        if not add_up(engine, exact, pushes, start):
            return False
    return True


def watch(engine: Engine, pushes: list[tuple[int, Any]]) -> bool:
    """Propagates for a while, and lists each bound that a linear inequality pushes, with that inequality."""
    store = engine.store
    inequalities: dict[int, Any] = {}
    for _ in range(
        min(thresholds.SHORTEST_CREEP_WATCH + thresholds.CREEP_WATCH_PER_VIEW * store.bounds.size(), LONGEST_WATCH)
    ):
        if not engine.dispatch():
            return False
        identity = engine.next_in_queue()
        if identity == NOBODY:
            break
        start = store.trail.size()
        if not engine.run(identity):
            return False
        engine.spend(20)
        if store.trail.size() > start and identity not in inequalities:
            inequalities[identity] = engine.propagators[identity].inequality(store)
        for position in range(start, store.trail.size()):
            view = store.trail[position].subject
            if inequalities[identity] is not None and view ^ 1 in inequalities[identity][0]:
                pushes.append((view, inequalities[identity]))
    return True


def find_cycle(pushes: list[tuple[int, Any]]) -> list[int]:
    """Follows each push back to the one that set it off, until a view comes round again. Returns their places."""
    chain: list[int] = []
    place_in_chain: dict[int, int] = {}
    for place in range(len(pushes) - 1, -1, -1):
        view = pushes[place][0]
        if not chain or view in pushes[chain[-1]][1][0]:
            if view in place_in_chain:
                return chain[place_in_chain[view] :]
            place_in_chain[view] = len(chain)
            chain.append(place)
    return []


def add_up(engine: Engine, exact: Exact, pushes: list[tuple[int, Any]], start: int) -> bool:
    pushed = pushes[start][0]
    cut = Cut(exact, pushes[start][1])
    for place in range(start - 1, -1, -1):
        view, inequality = pushes[place]
        if pushed ^ 1 not in cut.terms or len(cut.terms) > MOST_TERMS or cut.terms[pushed ^ 1] > LARGEST_WEIGHT:
            break
        if view in cut.terms:
            engine.spend(500)
            other = Cut(exact, inequality)
            if view ^ 1 in other.terms:
                cut.eliminate(view, other)
            if pushed in other.terms and not cut.propagate(exact):
                return False
    return cut.propagate(exact)
