"""Drops a solution that another piece has already given: by way of hidden variables, or as a root on a cut."""

from __future__ import annotations

from fzsolver.hints import Any
from fzsolver.parallel.pieces import Result
from fzsolver.search.driver import Driver
from fzsolver.search.solution import Solution

# Two unproved roots this close are taken to be one, since rounding blurs a multiple root.
SAME_ROOT = 1e-5


def flattened(values: Any) -> list[Any]:
    return [each for value in values for each in (value if isinstance(value, tuple) else [value])]


class Repeats:
    def __init__(self, driver: Driver) -> None:
        self.has_floats = driver.projection is not None and driver.projection.has_floats
        self.is_discrete = [getattr(each, "kind", "float") != "float" for each in flattened(driver.printed)]
        self.is_array = [isinstance(each, tuple) for each in driver.printed]
        self.seen: set[Any] = set()
        self.roots: dict[Any, list[Solution]] = {}
        self.continua: frozenset[Any] = frozenset()

    def new_ones(self, result: Result) -> list[Solution]:
        if self.has_floats:
            fresh = [solution for solution in result.solutions if self.is_new_root(solution)]
            self.continua |= result.continua
            return fresh
        fresh = (
            [solution for solution in result.solutions if solution.values not in self.seen]
            if self.seen
            else result.solutions
        )
        if result.may_repeat:
            self.seen.update([solution.values for solution in fresh])
        return fresh

    def is_new_root(self, solution: Solution) -> bool:
        discrete = tuple([value for value, keeps in zip(flattened(solution.values), self.is_discrete) if keeps])
        known = self.roots.setdefault(discrete, [])
        if discrete in self.continua or any(self.are_same(solution, other) for other in known):
            return False
        known.append(solution)
        return True

    def are_same(self, first: Solution, second: Solution) -> bool:
        if first.enclosures is not None and second.enclosures is not None:
            pairs = zip(self.spans(first.enclosures), self.spans(second.enclosures))
            return all(mine[0] <= theirs[1] and theirs[0] <= mine[1] for mine, theirs in pairs)
        pairs = zip(flattened(first.values), flattened(second.values))
        return all(abs(a - b) <= SAME_ROOT * max(1, abs(a)) for a, b in pairs if isinstance(a, float))

    def spans(self, enclosures: Any) -> list[Any]:
        entries = [
            each for entry, is_array in zip(enclosures, self.is_array) for each in (entry if is_array else [entry])
        ]
        return [entry for entry in entries if isinstance(entry, tuple)]
