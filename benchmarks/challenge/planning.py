"""Decide which runs are still to do, and refuse to mix results that cannot be compared."""

from collections.abc import Sequence
from dataclasses import replace

from benchmarks.challenge.errors import BenchmarkError
from benchmarks.challenge.instances import Instance
from benchmarks.challenge.results import Setup
from benchmarks.challenge.solvers import Solver, has_class_flag


def plan(
    instances: Sequence[Instance], solvers: Sequence[Solver], classes: Sequence[str], cores: int, time_limit: float
) -> list[tuple[Setup, Instance]]:
    """Every run, an instance at a time, so that an unfinished benchmark already compares all the solvers."""
    labels = [solver.label for solver in solvers]
    if repeated := [label for label in labels if labels.count(label) > 1]:
        raise BenchmarkError(f"two solvers are called {repeated[0]}; tell them apart with LABEL=SOLVER")
    runs = []
    for instance in instances:
        digest = instance.digest()
        for search_class in dict.fromkeys(classes):
            for solver in solvers:
                setup = Setup(
                    instance=instance.name,
                    digest=digest,
                    solver=solver.label,
                    solver_version=solver.version,
                    solver_arguments=solver.arguments,
                    search_class=search_class,
                    class_arguments=solver.class_arguments(search_class, cores),
                    time_limit=time_limit,
                )
                runs.append((setup, instance))
    return runs


def continuing(stored: Sequence[Setup], runs: Sequence[tuple[Setup, Instance]]) -> list[tuple[Setup, Instance]]:
    """A solver whose stored parallel runs had no flag goes on without -f, so that its runs stay comparable."""
    bare = {(setup.solver, setup.search_class) for setup in stored if not setup.class_arguments}
    return [
        (replace(setup, class_arguments=()), instance)
        if (setup.solver, setup.search_class) in bare and not has_class_flag(setup)
        else (setup, instance)
        for setup, instance in runs
    ]


def require_comparable(setups: Sequence[Setup]) -> None:
    seen: dict[str, str] = {}
    for setup in setups:
        facts = {
            "the time limit": f"{setup.time_limit:g} s",
            f"the fingerprint of {setup.instance}": setup.digest,
            f"the version of {setup.solver}": setup.solver_version,
            f"the command of {setup.solver}": " ".join(setup.solver_arguments),
            f"the flag of {setup.solver} in the {setup.search_class} class": " ".join(setup.class_arguments) or "none",
        }
        if has_class_flag(setup):
            facts[f"the {setup.search_class} class's flag"] = " ".join(setup.class_arguments)
        for subject, value in facts.items():
            if seen.setdefault(subject, value) != value:
                raise BenchmarkError(
                    f"{subject} was {seen[subject]} and is now {value}; such runs need results files of their own"
                )
