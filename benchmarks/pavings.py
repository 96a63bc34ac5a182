"""Paves the 13 continuum problems of Vu, Schichl and Sam-Haroud (2009): `python -m benchmarks.pavings`.

The precisions are the paper's, for its test cases T4 and T5. The inner share is inner / (inner + boundary). Times are
CPU seconds, writing the JSON file included. The exit status is 1 if a paving contradicts the true volume.
"""

import math
import tempfile
from dataclasses import dataclass
from pathlib import Path
from statistics import fmean

from benchmarks.harness import CONTRACTORS, choose, flatten_stored, make_parser, print_heading, print_row, solve
from fzsolver.common.options import Options

PAPER_SHARE = 0.922  # Table 1, FBPD
SAMPLING_ERROR = 0.0003
SUMMING_ERROR = 1e-9


@dataclass(frozen=True)
class Problem:
    """A volume without a closed form has three digits. Sobol sampling and quadrature agree on it to SAMPLING_ERROR."""

    precision: float
    volume: float
    is_closed_form: bool = False

    @property
    def error(self) -> float:
        if self.is_closed_form:
            return SUMMING_ERROR * self.volume
        last_digit = 10.0 ** (math.floor(math.log10(self.volume)) - 2)
        return last_digit / 2 + SAMPLING_ERROR * self.volume

    def is_between(self, inner: float, outer: float) -> bool:
        return inner - self.error <= self.volume <= outer + self.error

    def volume_text(self) -> str:
        return f"{self.volume:.6g}" + ("" if self.is_closed_form else f" ± {self.error:.2g}")


PROBLEMS = {
    "f2_2": Problem(0.01, 1.31),
    "f2_3": Problem(0.01, 0.249),
    "s04": Problem(0.01, math.pi, is_closed_form=True),
    "s05": Problem(0.01, 14.2),
    "s06": Problem(0.01, 3340),
    "s07": Problem(0.01, 15 * math.pi, is_closed_form=True),
    "wp": Problem(0.01, 2070),
    "g1_1": Problem(0.1, 85.4),
    "g1_2": Problem(0.1, 227),
    "h1_1": Problem(0.1, 71.8),
    "p1_4": Problem(0.1, 22 * math.pi / 3, is_closed_form=True),
    "p2": Problem(0.1, 19800),
    "p3": Problem(0.1, 958),
}


def pave(name: str, contractor: str, limit: float) -> tuple[float, bool]:
    """Prints the row. Returns the inner share, and whether the paving agrees with the true volume."""
    problem = PROBLEMS[name]
    with tempfile.TemporaryDirectory() as folder:
        options = Options(pave=str(Path(folder, "paving.json")), precision=problem.precision, contractor=contractor)
        result = solve(flatten_stored("real", name), options, limit)
    found = result.statistics
    if "innerVolume" not in found:
        raise SystemExit(f"{name} was stopped before its paving began; raise --limit")
    inner, outer = found["innerVolume"], found["innerVolume"] + found["boundaryVolume"]
    share, holds = inner / outer if outer else 0, problem.is_between(inner, outer)
    volumes = [f"{inner:.6g}", problem.volume_text(), f"{outer:.6g}"]
    boxes = f"{found['innerBoxes'] + found['boundaryBoxes']:,}"
    seconds = f"{result.seconds:.2f}" + " (stopped)" * result.timed_out
    print_row([name, str(problem.precision), *volumes, f"{share:.3f}", boxes, seconds, "yes" if holds else "NO"])
    return share, holds


def main(command_line: list[str] | None = None) -> None:
    parser = make_parser(__doc__, limit=60)
    parser.add_argument("--contractor", choices=CONTRACTORS, default="auto", help="as the solver's flag")
    arguments = parser.parse_args(command_line)
    names = choose(PROBLEMS, arguments.only)
    volumes = ["Inner", "True", "Inner + boundary"]
    print_heading("Pavings", ["Problem", "Precision", *volumes, "Inner share", "Boxes", "Seconds", "Encloses"])
    results = {name: pave(name, arguments.contractor, arguments.limit) for name in names}
    mean = fmean(share for share, _ in results.values())
    print(f"\nMean inner share: {mean:.3f} on {len(names)} problems. The paper has {PAPER_SHARE} on {len(PROBLEMS)}.")
    if wrong := [name for name, (_, holds) in results.items() if not holds]:
        raise SystemExit(f"the true volume is not between inner and inner + boundary: {', '.join(wrong)}")


if __name__ == "__main__":
    main()
