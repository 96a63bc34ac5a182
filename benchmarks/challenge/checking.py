"""Check a solution without trusting its solver: hand it back to the model as data, for another solver to accept.

The claimed objective goes back too, as `_objective`, so it is held to even when the output omits some variables.
"""

import tempfile
from pathlib import Path

from benchmarks.challenge.driver import run_minizinc
from benchmarks.challenge.instances import Instance
from benchmarks.challenge.results import Check
from benchmarks.challenge.solvers import Solver

LEAST_CHECK_SECONDS = 60


def check_solution(instance: Instance, assignments: str, checker: Solver, time_limit: float) -> tuple[Check, str]:
    """The verdict on a solution in dzn form and, unless that is 'valid', the reason."""
    with tempfile.TemporaryDirectory() as folder:
        solution = Path(folder, "solution.dzn")
        solution.write_text(assignments, encoding="utf-8")
        # A solver's own library may be at fault, or may not compile; the standard decompositions define the globals.
        arguments = [*checker.arguments, "-G", "std", "--allow-multiple-assignments", "--output-mode", "dzn"]
        transcript = run_minizinc([*arguments, *instance.files, solution], max(time_limit, LEAST_CHECK_SECONDS))
    if transcript.error:
        return "unchecked", f"the checker failed: {transcript.error}"
    if transcript.of_type("solution"):
        return "valid", ""
    if transcript.status == "UNSATISFIABLE":
        return "invalid", "the checker rejects a solution or its objective"
    return "unchecked", "the checker ran out of time"
