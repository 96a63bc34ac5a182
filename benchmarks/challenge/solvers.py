"""A solver as the user names it, and the flags that each class of the Challenge gives it."""

import re
import shlex
import tempfile
from dataclasses import dataclass
from pathlib import Path

from benchmarks.challenge.driver import run_minizinc, solver_configuration
from benchmarks.challenge.errors import BenchmarkError
from benchmarks.challenge.results import Setup

CLASS_FLAGS = {"fixed": "", "free": "-f", "parallel": "-p"}
LABEL = re.compile(r"([\w.+-]+)=(.*)", re.DOTALL)
TRIAL_SECONDS = 60


@dataclass(frozen=True)
class Solver:
    label: str
    version: str
    arguments: tuple[str, ...]
    """What selects it on the command line of `minizinc`, with the user's flags."""
    standard_flags: tuple[str, ...]

    def class_arguments(self, search_class: str, cores: int) -> tuple[str, ...]:
        flag = CLASS_FLAGS[search_class]
        if flag not in self.standard_flags:
            # The Challenge enters a sequential solver in the parallel class with its free search.
            return self.class_arguments("free", cores) if search_class == "parallel" else ()
        return (flag, str(cores)) if flag == "-p" else (flag,)


def has_class_flag(setup: Setup) -> bool:
    return setup.class_arguments[:1] == (CLASS_FLAGS.get(setup.search_class),)


def parse_solver(specification: str) -> Solver:
    """Read `[LABEL=]SOLVER [FLAG ...]`, where SOLVER is an id, a tag or a .msc file."""
    labelled = LABEL.fullmatch(specification)
    try:
        words = shlex.split(labelled[2] if labelled else specification)
    except ValueError as error:
        raise BenchmarkError(f"cannot read the solver {specification!r}: {error}") from None
    if not words:
        raise BenchmarkError(f"{specification!r} names no solver")
    name, *flags = words
    label = name
    if name.endswith(".msc"):
        if not Path(name).is_file():
            raise BenchmarkError(f"there is no solver configuration {name}")
        label, name = Path(name).stem, str(Path(name).resolve())
    configuration = solver_configuration(name)
    return Solver(
        label=labelled[1] if labelled else " ".join([label, *flags]),
        version=str(configuration.get("version", "")),
        arguments=("--solver", name, *flags),
        standard_flags=tuple(configuration.get("stdFlags", ())),
    )


def try_out(solver: Solver) -> None:
    """Refuse a solver that cannot start or that rejects its flags, before it fills the results with errors."""
    with tempfile.TemporaryDirectory() as folder:
        model = Path(folder, "trial.mzn")
        model.write_text("var 1..2: x; solve satisfy;")
        if error := run_minizinc([*solver.arguments, model], TRIAL_SECONDS).error:
            raise BenchmarkError(f"the solver {solver.label} fails on a trivial model: {error}")
