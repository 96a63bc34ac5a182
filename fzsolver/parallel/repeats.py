"""Drops a solution that another piece has already given: by way of hidden variables, or as a root on a cut."""

from __future__ import annotations

from fzsolver.common.type_names import Any
from fzsolver.parallel.pieces import Result
from fzsolver.search.solution import Solution
from fzsolver.solving.driver import Driver

# Unproved roots of two pieces are one within the first distance. Within the second they may be one blurred root or
# two, so one is printed and the list is not claimed to be whole.
SAME_ROOT, MAYBE_SAME_ROOT = 1e-7, 1e-5


def flattened(values: Any) -> list[Any]:
    return [each for value in values for each in (value if isinstance(value, tuple) else [value])]


class Repeats:
    def __init__(self, driver: Driver) -> None:
        self.has_floats = driver.projection is not None and driver.projection.has_floats
        self.is_discrete = [getattr(each, "kind", "float") != "float" for each in flattened(driver.printed)]
        self.is_array = [isinstance(each, tuple) for each in driver.printed]
        self.is_certain = True
        self.seen: set[Any] = set()
        self.roots: dict[Any, list[Solution]] = {}
        self.continua: frozenset[Any] = frozenset()

    def new_ones(self, result: Result) -> list[Solution]:
        if self.has_floats:
            fresh = [solution for solution in result.solutions if self.is_new_root(solution)]
            for solution in fresh:
                self.roots.setdefault(self.discrete_part(solution), []).append(solution)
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
        discrete = self.discrete_part(solution)
        known = self.roots.get(discrete, [])
        if discrete in self.continua or any(self.are_same(solution, other, SAME_ROOT) for other in known):
            return False
        is_doubtful = any(self.are_same(solution, other, MAYBE_SAME_ROOT) for other in known)
        self.is_certain &= not is_doubtful
        return not is_doubtful

    def discrete_part(self, solution: Solution) -> tuple[Any, ...]:
        return tuple([value for value, keeps in zip(flattened(solution.values), self.is_discrete) if keeps])

    def are_same(self, first: Solution, second: Solution, distance: float) -> bool:
        if first.enclosures is not None and second.enclosures is not None:
            pairs = zip(self.spans(first.enclosures), self.spans(second.enclosures))
            return all(mine[0] <= theirs[1] and theirs[0] <= mine[1] for mine, theirs in pairs)
        pairs = zip(flattened(first.values), flattened(second.values))
        return all(abs(a - b) <= distance * max(1, abs(a)) for a, b in pairs if isinstance(a, float))

    def spans(self, enclosures: Any) -> list[Any]:
        entries = [
            each for entry, is_array in zip(enclosures, self.is_array) for each in (entry if is_array else [entry])
        ]
        return [entry for entry in entries if isinstance(entry, tuple)]
