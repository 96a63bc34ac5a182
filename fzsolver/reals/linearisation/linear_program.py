"""HiGHS, as a source of points and multipliers. Nothing that it returns is trusted until it is certified."""

from __future__ import annotations

import highspy

from fzsolver.engine.engine import Engine

SETTINGS = {
    "output_flag": False,
    "presolve": "off",
    "threads": 1,
    "simplex_strategy": 0,  # primal after a change of costs, dual after a change of bounds
    "primal_feasibility_tolerance": 1e-9,
    "dual_feasibility_tolerance": 1e-9,
    "small_matrix_value": 1e-12,
}
ANY_POOL = 0
# A solve goes in slices, so that a stop request gets through.
WORK_PER_SLICE = 20_000_000
MOST_ITERATIONS_PER_ROW = 50


class LinearProgram:
    """Maximises. It keeps its basis for as long as only bounds and costs change."""

    def __init__(self, engine: Engine) -> None:
        self.engine = engine
        self.highs = highspy.Highs()
        for name, value in SETTINGS.items():
            self.highs.setOptionValue(name, value)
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

    def run(self) -> bool:
        """HiGHS keeps the thread pool of its first run, and refuses a later run that asks for another size.

        So this borrows a pool that the calling program has made, and leaves none of its own behind.
        """
        highs, error = self.highs, highspy.HighsStatus.kError
        succeeded: bool = highs.run() != error
        if not succeeded:
            highs.setOptionValue("threads", ANY_POOL)
            borrowed = highs.run() != error
            highs.setOptionValue("threads", SETTINGS["threads"])
            if borrowed:
                return True
        highs.resetGlobalScheduler(True)
        return succeeded

    def solve(self, costs: list[float]) -> tuple[list[float], list[float]]:
        """An optimal point and the rows' multipliers; or no point and a ray that shows infeasibility; or neither."""
        highs, statuses = self.highs, highspy.HighsModelStatus
        highs.changeColsCost(self.column_count, range(self.column_count), [-cost for cost in costs])
        iterations, status = 0, statuses.kIterationLimit
        while self.is_loaded and status == statuses.kIterationLimit:
            if not self.run():
                self.engine.spend(20_000 + 10 * self.size)
                return [], []
            status, done = highs.getModelStatus(), highs.getInfoValue("simplex_iteration_count")[1]
            self.engine.spend(20_000 + (20 + done) * self.size // 2)
            iterations += max(done, 1)
            if iterations > MOST_ITERATIONS_PER_ROW * (len(self.row_bounds) + self.column_count):
                break
        if status == statuses.kOptimal:
            solution = highs.getSolution()
            return solution.col_value, [-dual for dual in solution.row_dual]
        if status == statuses.kInfeasible:
            _, has_ray, ray = highs.getDualRay()
            if has_ray:
                return [], [-float(entry) for entry in ray]
        return [], []
