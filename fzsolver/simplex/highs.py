"""One instance of HiGHS, set up to solve by the simplex method in slices."""

from __future__ import annotations

import highspy

SETTINGS = {
    "output_flag": False,
    "presolve": "off",
    "threads": 1,
    "small_matrix_value": 1e-12,
    "primal_feasibility_tolerance": 1e-9,
    "dual_feasibility_tolerance": 1e-9,
}
ANY_POOL = 0
Status = highspy.HighsModelStatus
OUTCOMES = {
    Status.kOptimal: "optimal",
    Status.kModelEmpty: "optimal",
    Status.kInfeasible: "infeasible",
    Status.kIterationLimit: "limit",
}


class Highs:
    def __init__(self) -> None:
        self.solver = highspy.Highs()
        for name, value in SETTINGS.items():
            self.solver.setOptionValue(name, value)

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
