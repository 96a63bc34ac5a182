"""A small dual simplex method in floating point. It only suggests multipliers, so its errors cost no solution."""

from __future__ import annotations

from operator import mul

from fzsolver.presolve.dense.budget import Budget

TOLERANCE = 1e-7
# Added to the costs so that ties, on which the method could cycle, are rare
PERTURBATION = 1e-6


class Simplex:
    """Numbers the variables first and then the rows' sums, and gives each of them two finite bounds.

    `tableau` expresses each basic one in the nonbasic ones. With finite bounds any basis is a valid start, so each
    call goes on from the last.
    """

    def __init__(self, rows: list[list[float]], equation_count: int, lows: list[float], highs: list[float]) -> None:
        """The equations come first among the rows."""
        self.width = len(lows)
        self.tableau = [row[:-1] for row in rows]
        self.nonbasic = list(range(self.width))
        self.basic = list(range(self.width, self.width + len(rows)))
        self.lows, self.highs = lows[:], highs + [row[-1] for row in rows]
        for number, row in enumerate(rows):
            least = sum([min(weight * low, weight * high) for weight, low, high in zip(row, lows, highs)])
            self.lows.append(row[-1] if number < equation_count else min(least, row[-1]) - 1)

    def minimise(self, variable: int, sign: int, budget: Budget) -> tuple[float | None, dict[int, float]] | None:
        """The least `sign * variable`, or None if there is no point, with the multipliers of the rows that prove it.

        None alone if the method gives up.
        """
        costs = [
            cost + PERTURBATION * (1 + column / self.width)
            for column, cost in enumerate(self.expression(variable, sign))
        ]
        values = [self.lows[each] if cost > 0 else self.highs[each] for each, cost in zip(self.nonbasic, costs)]
        for _ in range(10 * (self.width + len(self.basic))):
            if not budget.spend((len(self.basic) + 4) * (self.width + 8)):
                break
            excess, leaving, side = self.most_violated(values)
            if excess <= TOLERANCE:
                return sum(map(mul, self.expression(variable, sign), values)), self.multipliers(variable, sign)
            entering = self.ratio_test(leaving, side, costs, values)
            if entering is None:
                proof = self.multipliers(self.basic[leaving], side)
                if self.basic[leaving] >= self.width:
                    proof[self.basic[leaving] - self.width] = side
                return None, proof
            values[entering] = (self.highs if side > 0 else self.lows)[self.basic[leaving]]
            costs = self.pivot(leaving, entering, costs)
        return None

    def expression(self, variable: int, sign: int) -> list[float]:
        if variable in self.basic:
            return [sign * entry for entry in self.tableau[self.basic.index(variable)]]
        return [sign * (each == variable) for each in self.nonbasic]

    def multipliers(self, variable: int, sign: int) -> dict[int, float]:
        entries = zip(self.nonbasic, self.expression(variable, sign))
        return {each - self.width: -entry for each, entry in entries if each >= self.width}

    def most_violated(self, values: list[float]) -> tuple[float, int, int]:
        """By how much, in which row of the tableau, and 1 if above the upper bound or -1 if below the lower."""
        worst = (0.0, 0, 0)
        for number, (variable, row) in enumerate(zip(self.basic, self.tableau)):
            value = sum(map(mul, row, values))
            if value - self.highs[variable] > worst[0]:
                worst = (value - self.highs[variable], number, 1)
            elif self.lows[variable] - value > worst[0]:
                worst = (self.lows[variable] - value, number, -1)
        return worst

    def ratio_test(self, leaving: int, side: int, costs: list[float], values: list[float]) -> int | None:
        """The cheapest column whose variable can move so as to repair the row."""
        ratios = [
            (abs(cost / entry), column)
            for column, (entry, cost, each) in enumerate(zip(self.tableau[leaving], costs, self.nonbasic))
            if abs(entry) > TOLERANCE and values[column] != (self.lows if entry * side > 0 else self.highs)[each]
        ]
        return min(ratios)[1] if ratios else None

    def pivot(self, leaving: int, entering: int, costs: list[float]) -> list[float]:
        """Returns the costs in the new basis."""
        divisor = self.tableau[leaving][entering]
        solved = [-entry / divisor for entry in self.tableau[leaving]]
        solved[entering] = 1 / divisor
        rows = [*self.tableau, costs]
        for number, row in enumerate(rows):
            if number != leaving and (factor := row[entering]):
                row[entering] = 0.0
                rows[number] = [mine + factor * theirs for mine, theirs in zip(row, solved)]
        rows[leaving] = solved
        self.basic[leaving], self.nonbasic[entering] = self.nonbasic[entering], self.basic[leaving]
        *self.tableau, costs = rows
        return costs
