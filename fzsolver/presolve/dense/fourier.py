"""Partial Fourier elimination with a pool (section 4 of the paper).

The pool holds the given inequalities and, for each bound of each variable, the derived one that pushes it furthest
from the initial domains. Candidates are scored in plain floating point; only winners are derived safely.
"""

from __future__ import annotations

from math import inf

from fzsolver.common.type_names import Any, Callable
from fzsolver.presolve.dense.budget import Budget
from fzsolver.presolve.dense.interval_rows import LARGEST_ENTRY, IntervalRow, combination, enclosed, midpoints
from fzsolver.presolve.dense.system import Row, System, eliminated, normalised

# Strengths can creep towards their limit for ever, so the pool counts as stable a little earlier.
MOST_ROUNDS = 12
LEAST_GAIN = 1e-3
NEGLIGIBLE = 1e-9


class Member:
    """A safe row, exact or of intervals, and its `sketch` in doubles with a largest weight of about 1."""

    def __init__(self, row: Any, sketch: list[float]) -> None:
        self.row = row
        self.sketch = sketch


class Pool:
    """`score` maps the width that a row leaves to a domain to what is minimised; the paper's is the width itself."""

    def __init__(self, system: System, exact: bool, score: Callable[[float], float] = float) -> None:
        self.exact = exact
        self.score = score
        self.width = system.width
        self.lows, self.highs = system.rough_box()
        rows = system.as_inequalities() if exact or system.largest_number() <= LARGEST_ENTRY else []
        self.given = [self.member(row if exact else enclosed(row)) for row in rows]
        # For the upper and the lower bound of each variable in turn
        self.scores = [inf] * (2 * self.width)
        self.holders: dict[int, Member] = {}
        for member in self.given:
            self.claim(member.sketch)

    def member(self, row: Any) -> Member:
        if self.exact:
            return Member(row, normalised(row))
        middle = midpoints(row)
        scale = max(map(abs, middle[:-1])) or 1.0
        return Member(row, [entry / scale for entry in middle])

    def claim(self, sketch: list[float]) -> list[int]:
        """Records the row's strength for each bound on which it is the best so far, and returns those bounds."""
        least = sum(
            [weight * (low if weight > 0 else high) for weight, low, high in zip(sketch, self.lows, self.highs)]
        )
        slack, won = sketch[-1] - least, []
        for column in range(self.width):
            weight = sketch[column]
            if abs(weight) > NEGLIGIBLE:
                bound, score = 2 * column + (weight < 0), self.score(slack / abs(weight))
                if score < self.scores[bound] - LEAST_GAIN:
                    self.scores[bound] = score
                    won.append(bound)
        return won

    def derived(self) -> list[Member]:
        return list(dict.fromkeys(self.holders.values()))

    def stabilise(self, budget: Budget) -> list[Any]:
        """The derived rows of the last pool."""
        fresh = set(self.given)
        for _ in range(MOST_ROUNDS):
            pool = self.given + self.derived()
            for column in range(self.width):
                self.eliminate(column, pool, fresh, budget)
            fresh = set(self.derived()) - set(pool)
            if not fresh:
                break
        return [member.row for member in self.derived()]

    def eliminate(self, column: int, pool: list[Member], fresh: set[Member], budget: Budget) -> None:
        """Tries the pairs with a fresh member; the others have had their turn."""
        negatives = [member for member in pool if member.sketch[column] < -NEGLIGIBLE]
        for positive in [member for member in pool if member.sketch[column] > NEGLIGIBLE]:
            for negative in negatives:
                if positive not in fresh and negative not in fresh:
                    continue
                if not budget.spend(4 * self.width + 20):
                    return
                span = positive.sketch[column] - negative.sketch[column]
                keep, take = -negative.sketch[column] / span, positive.sketch[column] / span
                won = self.claim([keep * one + take * two for one, two in zip(positive.sketch, negative.sketch)])
                if won and (row := self.combine(positive.row, negative.row, column)):
                    self.holders.update(dict.fromkeys(won, self.member(row)))

    def combine(self, positive: Any, negative: Any, column: int) -> Row | IntervalRow | None:
        if self.exact:
            return eliminated(positive, negative, column)
        return combination([1 / positive[column][1], -1 / negative[column][0]], [positive, negative])
