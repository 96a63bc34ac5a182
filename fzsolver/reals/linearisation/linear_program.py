"""The rows of a box as an LP. Nothing that it returns is trusted until it is certified."""

from __future__ import annotations

import highspy

from fzsolver.engine.engine import Engine
from fzsolver.simplex.highs import Highs

# A solve goes in slices, so that a stop request gets through.
WORK_PER_SLICE = 20_000_000
MOST_ITERATIONS_PER_ROW = 50


class LinearProgram:
    """Maximises. It keeps its basis for as long as only bounds and costs change."""

    def __init__(self, engine: Engine) -> None:
        self.engine = engine
        self.instance = Highs()
        self.highs = self.instance.solver
        self.highs.setOptionValue("simplex_strategy", 0)  # primal after a change of costs, dual after one of bounds
        self.row_bounds: list[tuple[float, float]] = []
        self.column_count = self.size = 0
        self.is_loaded = False

    def set_matrix(self, column_count: int, starts: list[int], columns: list[int], weights: list[float]) -> None:
        self.highs.clearModel()
        self.column_count, self.size = column_count, len(weights) + column_count + len(starts)
        self.row_bounds = [(-highspy.kHighsInf, highspy.kHighsInf)] * (len(starts) - 1)
        lows, highs = [low for low, _ in self.row_bounds], [high for _, high in self.row_bounds]
        self.highs.addVars(column_count, [0.0] * column_count, [0.0] * column_count)
        status = self.highs.addRows(len(lows), lows, highs, len(weights), starts[:-1], columns, weights)
        self.is_loaded = status != highspy.HighsStatus.kError
        self.highs.setOptionValue("simplex_iteration_limit", max(20, WORK_PER_SLICE // self.size))

    def set_bounds(self, lows: list[float], highs: list[float], row_bounds: list[tuple[float, float]]) -> None:
        self.highs.changeColsBounds(self.column_count, range(self.column_count), lows, highs)
        for row, bounds in enumerate(row_bounds if self.is_loaded else ()):
            if bounds != self.row_bounds[row]:
                self.highs.changeRowBounds(row, *bounds)
        self.row_bounds = row_bounds

    def solve(self, costs: list[float]) -> tuple[list[float], list[float]]:
        """An optimal point and the rows' multipliers; or no point and a ray that shows infeasibility; or neither."""
        self.highs.changeColsCost(self.column_count, range(self.column_count), [-cost for cost in costs])
        iterations, status = 0, "limit" if self.is_loaded else "failed"
        while status == "limit" and iterations <= MOST_ITERATIONS_PER_ROW * (len(self.row_bounds) + self.column_count):
            status, done = self.instance.run()
            self.engine.spend(20_000 + (20 + done) * self.size // 2)
            iterations += max(done, 1)
        if status == "optimal":
            solution = self.highs.getSolution()
            return solution.col_value, [-dual for dual in solution.row_dual]
        return [], [-entry for entry in self.instance.ray()] if status == "infeasible" else []
