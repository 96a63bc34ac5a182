"""One instance of HiGHS, set up for warm linear programs."""

from __future__ import annotations

import highspy

SETTINGS = {"output_flag": False, "presolve": "off", "threads": 1, "small_matrix_value": 1e-12}
EXACTING = {"primal_feasibility_tolerance": 1e-9, "dual_feasibility_tolerance": 1e-9}
ANY_POOL = 0
Status = highspy.HighsModelStatus
OUTCOMES = {
    Status.kOptimal: "optimal",
    Status.kModelEmpty: "optimal",
    Status.kObjectiveBound: "cut off",
    Status.kInfeasible: "infeasible",
    Status.kIterationLimit: "limit",
}


class Highs:
    def __init__(self, exacting: bool) -> None:
        """It is `exacting` where its points are to be solutions, and not only guides."""
        self.solver = highspy.Highs()
        for name, value in (SETTINGS | EXACTING if exacting else SETTINGS).items():
            self.solver.setOptionValue(name, value)

    def start(self, costs: list[float]) -> None:
        """A new program to minimise, with every column at zero and no row."""
        count = len(costs)
        self.solver.clearModel()
        self.solver.addVars(count, [0.0] * count, [0.0] * count)
        self.solver.changeColsCost(count, range(count), costs)

    def run(self) -> tuple[str, int]:
        """One of OUTCOMES or "failed", and the number of iterations.

        HiGHS keeps the thread pool of its first run, and refuses a later run that asks for another size. So this
        borrows a pool that the calling program has made, and leaves none of its own behind.
        """
        solver, error = self.solver, highspy.HighsStatus.kError
        succeeded, borrowed = solver.run() != error, False
        if not succeeded:
            solver.setOptionValue("threads", ANY_POOL)
            borrowed = solver.run() != error
            solver.setOptionValue("threads", SETTINGS["threads"])
        if not borrowed:
            solver.resetGlobalScheduler(True)
        if not (succeeded or borrowed):
            return "failed", 0
        return OUTCOMES.get(solver.getModelStatus(), "failed"), solver.getInfoValue("simplex_iteration_count")[1]

    def ray(self) -> list[float]:
        """After "infeasible": multipliers on the rows that show it, or none."""
        _, has_ray, ray = self.solver.getDualRay()
        return list(ray.tolist()) if has_ray else []

    def basic_variables(self) -> list[int]:
        status, variables = self.solver.getBasicVariables()
        return list(variables.tolist()) if status == highspy.HighsStatus.kOk else []

    def inverse_row(self, place: int) -> list[float]:
        status, row = self.solver.getBasisInverseRow(place)
        return list(row.tolist()) if status == highspy.HighsStatus.kOk else []
