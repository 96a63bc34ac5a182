"""Prints Tables 1 to 4 of Feydy and Stuckey for our instances: `python -m benchmarks.dense_tables`.

Each entry is for the first solution, with the model's search and no learning. Times are CPU milliseconds from reading
the FlatZinc, elimination included. A run that passes the time limit shows as -.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from random import Random
from unittest.mock import patch

from benchmarks.dense_instances import flatten
from benchmarks.harness import MODELS, make_parser, print_heading, print_row, solve
from fzsolver.common.options import Options
from fzsolver.common.stop import Stop
from fzsolver.flatzinc.model import Model
from fzsolver.presolve.dense import add_dense_rows
from fzsolver.presolve.dense.budget import Budget
from fzsolver.presolve.dense.collector import Collector
from fzsolver.presolve.dense.fourier import Pool
from fzsolver.presolve.dense.rounding import Enclosure
from fzsolver.presolve.dense.strategy import POOL_WORK
from fzsolver.presolve.dense.system import System

Step = Callable[[Model, Options, Stop], None]

VARIANTS = ("ic", "ic-qz", "ii", "ii-qz", "exact")
# The paper does not print its three redundant inequalities. These have its lengths, and hold at the one solution.
INEQUALITIES = """
constraint sum(letter in A..I)(x[letter]) <= 140;
constraint sum(letter in J..R)(x[letter]) <= 112;
constraint sum(letter in S..Z)(x[letter]) <= 108;
"""


@dataclass
class Result:
    milliseconds: str
    failures: str


def eliminate(mode: str, form: str, model: Model, options: Options, stop: Stop) -> None:
    add_dense_rows(model, Options(dense=mode, dense_rows=form), stop)


def eliminate_equations_only(form: str, model: Model, options: Options, stop: Stop) -> None:
    inequalities = [each for each in model.constraints if each.name == "int_lin_le"]
    model.constraints = [each for each in model.constraints if each.name != "int_lin_le"]
    eliminate("gauss", form, model, options, stop)
    model.constraints += inequalities


def eliminate_at_random(model: Model, options: Options, stop: Stop) -> None:
    random = Random(0)
    system = System(model.constraints, lambda variable: variable.index)
    collector = Collector(system, "ii-qz")
    # Scores are spread widely, so that the pool's margin for a gain does not favour the earlier row.
    for row in Pool(system, False, lambda room: random.uniform(0, 1e9)).stabilise(Budget(POOL_WORK, stop)):
        collector.add_enclosure(Enclosure.of_intervals(row))
    model.constraints += collector.constraints


PLAIN: Step = partial(eliminate, "off", "auto")
AUTOMATIC: Step = partial(eliminate, "auto", "auto")


def measure(text: str, steps: dict[str, Step], seconds: float) -> dict[str, Result]:
    results = {}
    for label, step in steps.items():
        # Two of the paper's experiments match no option, so the step stands in for the solver's own.
        with patch("fzsolver.presolve.pipeline.add_dense_rows", step):
            result = solve(text, Options(learning="off"), seconds)
        if result.timed_out:
            results[label] = Result("-", "-")
        elif result.statistics["solutions"]:
            results[label] = Result(f"{1000 * result.seconds:.0f}", str(result.statistics["failures"]))
        else:
            raise SystemExit(f"the variant {label} lost the solution")
    return results


def gauss_results(only: re.Pattern[str], seconds: float) -> dict[str, dict[str, Result]]:
    whole, apart = partial(eliminate, "gauss"), partial(eliminate, "auto")
    with_inequalities, overlap = flatten("alpha_rev", INEQUALITIES), flatten("overlap_alpha")
    others = ["crypta", "magic_square5", *sorted(path.stem for path in MODELS.glob("linear/dense_eq_*.mzn"))]
    problems: list[tuple[str, str, Callable[..., None]]] = [
        *[(name, flatten(name), whole) for name in ("eq10", "alpha", "alpha_rev")],
        ("ineq_alpha_rev", with_inequalities, eliminate_equations_only),
        ("ineq_alpha_rev2", with_inequalities, whole),
        ("overlap_alpha", overlap, whole),
        ("partial_overlap_alpha", overlap, apart),
        *[(name, flatten(name), whole) for name in others],
    ]
    results = {}
    for name, text, step in problems:
        if only.search(name):
            variants: dict[str, Step] = {form: partial(step, form) for form in VARIANTS}
            results[name] = measure(text, {"fd": PLAIN, **variants, "auto": AUTOMATIC}, seconds)
    return results


def fourier_results(only: re.Pattern[str], seconds: float) -> dict[str, dict[str, Result]]:
    steps: dict[str, Step] = {
        "fd": PLAIN,
        "fourier": partial(eliminate, "fourier", "ii-qz"),
        "random": eliminate_at_random,
    }
    names = sorted(path.stem for path in MODELS.glob("linear/dense_ineq_*.mzn") if only.search(path.stem))
    return {name: measure(flatten(name), steps | {"auto": AUTOMATIC}, seconds) for name in names}


def print_table(title: str, results: dict[str, dict[str, Result]], labels: list[str], *fields: str) -> None:
    columns = [(label, field) for field in fields for label in labels]
    headings = [label + " ms" * (field == "milliseconds") for label, field in columns]
    print_heading(title, ["Problem", *headings])
    for name, row in results.items():
        print_row([name, *(getattr(row[label], field) for label, field in columns)])


def main(command_line: list[str] | None = None) -> None:
    arguments = make_parser(__doc__, limit=10).parse_args(command_line)
    gauss, labels = gauss_results(arguments.only, arguments.limit), ["fd", *VARIANTS, "auto"]
    print_table("Table 1. Gauss-Jordan elimination: times", gauss, labels, "milliseconds")
    print_table("Table 2. Gauss-Jordan elimination: failures", gauss, labels, "failures")
    fourier, labels = fourier_results(arguments.only, arguments.limit), ["fd", "fourier", "auto"]
    print_table("Table 3. Fourier elimination: times and failures", fourier, labels, "milliseconds", "failures")
    print_table(
        "Table 4. Failures with a random pool and with the heuristic", fourier, ["random", "fourier"], "failures"
    )


if __name__ == "__main__":
    main()
