"""Fourier elimination aimed at the search.

Every row that Fourier elimination can derive is a sum of the given rows with non-negative multipliers, and the
strongest for one bound in one box is the dual solution of a linear program. The paper's pool approximates those of
the initial box. Here they are found directly, for the boxes that the search will meet on its first descents, and kept
only where they cut off more than the rows at hand.
"""

from __future__ import annotations

from math import ceil, isfinite

from fzsolver.presolve.dense.budget import Budget
from fzsolver.presolve.dense.simplex import Simplex
from fzsolver.presolve.dense.system import Row, System, normalised

MULTIPLIER_BITS = 52
ROWS_PER_VARIABLE = 3
NODES_PER_VARIABLE = 12
TOLERANCE = 1e-6


class Descent:
    """`signs` has 1 for each variable that search tries from below and -1 for each that it tries from above."""

    def __init__(self, system: System, signs: list[int], budget: Budget) -> None:
        self.system = system
        self.signs = signs
        self.budget = budget
        self.given = system.equations + system.inequalities
        self.scales = [max(map(abs, row[:-1])) or 1 for row in self.given]
        self.lows, self.highs = system.rough_box()
        self.simplex = Simplex(list(map(normalised, self.given)), len(system.equations), self.lows, self.highs)
        self.sketches = list(map(normalised, system.as_inequalities()))
        self.rows: list[Row] = []
        self.nodes_left = NODES_PER_VARIABLE * system.width

    def bound(self, column: int, sign: int) -> int | None:
        """The least integer value of `sign * variable` in the current box, if any. Keeps the row that shows it."""
        answer = self.simplex.minimise(column, sign, self.lows, self.highs, self.budget)
        if answer is None or not all(map(isfinite, [answer[0] or 0, *answer[1].values()])):
            self.nodes_left = 0
            return None
        value, multipliers = answer
        least = None if value is None else ceil(value - TOLERANCE)
        if not self.is_known(column, sign, least) and (row := self.combination(multipliers)):
            self.rows.append(row)
            self.sketches.append(normalised(row))
        return least

    def is_known(self, column: int, sign: int, least: int | None) -> bool:
        """Whether a single row at hand already rules out every value below `least`."""
        lows, highs = self.lows[:], self.highs[:]
        if least is not None:
            (highs if sign > 0 else lows)[column] = sign * (least - 1)
            if lows[column] > highs[column]:
                return True
        self.budget.spend(100 + len(self.sketches) * (len(lows) + 5))
        return any(
            sum([weight * (low if weight > 0 else high) for weight, low, high in zip(sketch, lows, highs)])
            > sketch[-1] + TOLERANCE
            for sketch in reversed(self.sketches)
        )

    def combination(self, multipliers: dict[int, float]) -> Row | None:
        """Sums the rows exactly. This is safe whatever is suggested, since no inequality gets a negative multiplier."""
        largest, unit = max(map(abs, multipliers.values()), default=0) or 1, max(self.scales)
        total, used = [0] * (self.system.width + 1), 0
        for number, multiplier in multipliers.items():
            factor = round(multiplier / largest * 2**MULTIPLIER_BITS) * unit // self.scales[number]
            if abs(multiplier) > largest * 1e-12 and (factor > 0 or number < len(self.system.equations)):
                total = [mine + factor * theirs for mine, theirs in zip(total, self.given[number])]
                used += 1
        self.budget.spend(3 * (used + 4) * len(total))
        return total if used > 1 else None

    def goes_on(self) -> bool:
        return self.nodes_left > 0 and len(self.rows) < ROWS_PER_VARIABLE * self.system.width

    def descend(self, column: int = 0) -> bool | None:
        """Searches depth first, as the solver will. True on reaching a solution; None if the box has no real point."""
        if column == self.system.width:
            return True
        self.nodes_left -= 1
        sign, lows, highs = self.signs[column], self.lows, self.highs
        least = self.bound(column, sign)
        if least is None:
            return None
        low, high, value = lows[column], highs[column], sign * least
        outcome: bool | None = False
        while outcome is False and low <= value <= high and self.goes_on():
            lows[column] = highs[column] = value
            outcome = self.descend(column + 1)
            value += sign
        lows[column], highs[column] = low, high
        return bool(outcome)
