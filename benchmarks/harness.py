"""What the table scripts share: their flags, flattening, one measured solve, and Markdown."""

import argparse
import json
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from time import monotonic, process_time
from typing import Any

from fzsolver.common.options import BY_NAME, Options
from fzsolver.common.stop import Stop, Stopped
from fzsolver.flatzinc.reader import Source
from fzsolver.frontend.registration import library_folder
from fzsolver.running.run import Run

MODELS = Path(__file__).parent / "models"
CONTRACTORS: tuple[str, ...] = BY_NAME["contractor"].kind


@dataclass(frozen=True)
class Measurement:
    """`seconds` is CPU time from reading the FlatZinc. Solutions are counted, not printed."""

    seconds: float
    statistics: dict[str, Any]
    status: str
    timed_out: bool


def make_parser(description: str | None, limit: float) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--only", type=pattern, default="", metavar="REGEX", help="run only the cases that match")
    parser.add_argument("--limit", type=float, default=limit, help="seconds for each run (default: %(default)s)")
    return parser


def pattern(text: str) -> re.Pattern[str]:
    try:
        return re.compile(text)
    except re.error as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def choose(names: Iterable[str], only: re.Pattern[str]) -> list[str]:
    cases = list(names)
    if chosen := [name for name in cases if only.search(name)]:
        return chosen
    raise SystemExit(f"--only matches none of: {', '.join(cases)}")


def flatten_stored(family: str, name: str, more: str = "") -> str:
    """A stored model, with `more` MiniZinc after it, compiled against this checkout's library."""
    with tempfile.TemporaryDirectory() as folder:
        solver, model, output = (Path(folder, file) for file in ("solver.msc", "model.mzn", "model.fzn"))
        identity = {"id": "fzsolver.flatten", "name": "flatten", "version": "0"}
        solver.write_text(json.dumps(identity | {"executable": sys.executable, "mznlib": str(library_folder())}))
        model.write_text((MODELS / family / f"{name}.mzn").read_text() + more)
        subprocess.run(
            ["minizinc", "-c", "-O-", "-I", MODELS / family, "--solver", solver, "--fzn", output, model], check=True
        )
        return output.read_text()


def solve(text: str, options: Options, limit: float) -> Measurement:
    run = Run(Source("model.fzn", text.encode()), options, Stop(monotonic() + limit), warn)
    started, timed_out = process_time(), False
    try:
        for _ in run.solutions():
            pass
    except Stopped:
        timed_out = True
    return Measurement(process_time() - started, run.statistics(), run.status, timed_out)


def warn(message: str) -> None:
    print(f"warning: {message}", file=sys.stderr)


def print_heading(title: str, headings: list[str]) -> None:
    print(f"\n{title}\n")
    print_row(headings)
    print(f"|---|{'--:|' * (len(headings) - 1)}")


def print_row(cells: list[str]) -> None:
    print(f"| {' | '.join(cells)} |", flush=True)
