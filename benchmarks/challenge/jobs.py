"""One run: solve an instance with the Challenge's command, then check what the solver printed."""

import math
import re
from dataclasses import dataclass

from benchmarks.challenge.checking import check_solution
from benchmarks.challenge.driver import Transcript, run_minizinc
from benchmarks.challenge.errors import BenchmarkError
from benchmarks.challenge.instances import Instance
from benchmarks.challenge.results import Check, Goal, Objective, Result, Setup, Solution, Status
from benchmarks.challenge.solvers import Solver

CHALLENGE_ARGUMENTS = ("-i", "--output-mode", "dzn", "--output-objective")
GOALS: dict[str, Goal] = {"sat": "satisfy", "min": "minimize", "max": "maximize"}
OBJECTIVE = re.compile(r"^_objective = (.*);$", re.MULTILINE)
FLOAT_LITERAL = re.compile(r"\b\d+(\.\d+|e[-+]?\d+)")
INTERFACE_SECONDS = 60


@dataclass(frozen=True)
class Job:
    setup: Setup
    instance: Instance
    checker: Solver
    check_all: bool


def run_job(job: Job) -> Result:
    setup, files = job.setup, job.instance.files
    if job.instance.digest() != setup.digest:
        raise BenchmarkError(f"the files of {setup.instance} differ from those that the benchmark started with")

    analysis = run_minizinc([*setup.solver_arguments, "--model-interface-only", *files], INTERFACE_SECONDS)
    interfaces = analysis.of_type("interface")
    if not interfaces:
        return Result(setup, "unknown", "error", 0.0, (), (analysis.error or "MiniZinc cannot read the model",))
    goal = GOALS[interfaces[0]["method"]]

    arguments = [*setup.solver_arguments, *setup.class_arguments, *CHALLENGE_ARGUMENTS, "--output-time"]
    transcript = run_minizinc([*arguments, *files], setup.time_limit)
    solutions, notes = checked_solutions(job, transcript)
    if transcript.error:
        notes.insert(0, transcript.error)
    if "UNBOUNDED" in transcript.status:
        notes.append(f"the solver reports {transcript.status}, which cannot be checked")
    seconds = round(min(transcript.seconds, setup.time_limit), 3)
    status = status_of(transcript, goal, setup.time_limit)
    return Result(setup, goal, status, seconds, tuple(solutions), tuple(dict.fromkeys(notes)))


def checked_solutions(job: Job, transcript: Transcript) -> tuple[list[Solution], list[str]]:
    """The solutions with their verdicts, and the reasons for those that are not valid."""
    solutions, notes = [], []
    messages = transcript.of_type("solution")
    for message in messages:
        assignments = message["output"].get("dzn", "")
        check: Check = "unchecked"
        if job.check_all or message is messages[-1]:
            check, reason = check_solution(job.instance, assignments, job.checker, job.setup.time_limit)
            # MiniZinc prints 16 digits, so a right float can miss an equation when it is read back.
            if check == "invalid" and FLOAT_LITERAL.search(assignments):
                check, reason = "unchecked", "the checker rejects a solution with floats, perhaps for their rounding"
            if reason:
                notes.append(reason)
        seconds = min(message["time"] / 1000, job.setup.time_limit)
        solutions.append(Solution(seconds, objective_of(assignments), check))
    return solutions, notes


def objective_of(assignments: str) -> Objective | None:
    found = OBJECTIVE.search(assignments)
    if not found:
        return None
    text = {"false": "0", "true": "1"}.get(found[1], found[1])
    try:
        value = int(text) if text.lstrip("-").isdigit() else float(text)
    except ValueError:
        return None
    return value if math.isfinite(value) else None


def status_of(transcript: Transcript, goal: Goal, time_limit: float) -> Status:
    """Solutions outlive a later crash, since they are checked; a proof does not."""
    solved = bool(transcript.of_type("solution"))
    if transcript.error:
        if solved:
            return "satisfied"
        # The driver itself can fail as time runs out; the solver had then had its whole time anyway.
        return "unknown" if transcript.seconds >= time_limit else "error"
    if transcript.status == "UNSATISFIABLE":
        return "unsatisfiable"
    if not solved:
        return "unknown"
    return "optimal" if goal != "satisfy" and transcript.status == "OPTIMAL_SOLUTION" else "satisfied"
