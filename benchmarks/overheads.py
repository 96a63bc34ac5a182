"""Measures what a run costs besides search: `python -m benchmarks.overheads [--read FILE] [--interrupt FILE]`.

The cases are start-up, reading and interrupt; the last two run when their FlatZinc file is given. Each figure is of a
whole process, in wall time, with fzsolver started as MiniZinc starts it. It needs a POSIX system.
"""

import os
import shutil
import signal
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from statistics import median
from time import perf_counter, sleep
from typing import NamedTuple

from benchmarks.harness import choose, make_parser, print_heading, print_row
from fzsolver.frontend.registration import command

SMALLEST = "var 1..3: x :: output_var;\nconstraint int_le(2, x);\nsolve satisfy;\n"
MEMORY_UNITS_PER_MEBIBYTE = 2**20 if sys.platform == "darwin" else 2**10
# No flag ends a run before its search, so this goes before the command's own code and ends it there.
END_AFTER = """
import os, sys
sys.path += {path!a}
import fzsolver.solving.preparation as stages
step = stages.{step}
stages.{step} = lambda *arguments: (step(*arguments), os._exit(0))
"""


class Cost(NamedTuple):
    """The peak memory is never less than this script's own, which a child process inherits."""

    seconds: float
    mebibytes: float


@contextmanager
def running(arguments: list[str], limit: float) -> Iterator[subprocess.Popen[bytes]]:
    """An alarm enforces the limit, since waiting with a timeout polls, and would blur the measurement."""
    with subprocess.Popen(arguments, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        previous = signal.signal(signal.SIGALRM, lambda number, frame: os.kill(process.pid, signal.SIGKILL))
        signal.setitimer(signal.ITIMER_REAL, limit)
        try:
            yield process
        finally:
            signal.setitimer(signal.ITIMER_REAL, 0)
            signal.signal(signal.SIGALRM, previous)
            process.kill()


def failure(label: str, status: int) -> SystemExit:
    reason = "was killed, at the time limit or for memory" if status == -signal.SIGKILL else f"exited with {status}"
    return SystemExit(f"{label} {reason}")


def cost(label: str, arguments: list[str], limit: float) -> Cost:
    started = perf_counter()
    with running(arguments, limit) as process:
        _, status, usage = os.wait4(process.pid, 0)
        seconds = perf_counter() - started
        process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        raise failure(label, process.returncode)
    return Cost(seconds, usage.ru_maxrss / MEMORY_UNITS_PER_MEBIBYTE)


def median_costs(commands: dict[str, list[str]], runs: int, limit: float) -> dict[str, Cost]:
    """The commands take turns, so that a change in the machine's load falls on all alike."""
    rounds = [[cost(label, arguments, limit) for label, arguments in commands.items()] for _ in range(runs)]
    return {label: Cost(*map(median, zip(*costs))) for label, costs in zip(commands, zip(*rounds))}


def gecode(*flags: str) -> dict[str, list[str]]:
    """The last flag is the file. Empty where Gecode is not installed."""
    arguments = ["fzn-gecode", *flags]
    return {" ".join(arguments[:-1]): arguments} if shutil.which(arguments[0]) else {}


def ending_after(step: str, file: Path) -> list[str]:
    *interpreter, code = command()
    return [*interpreter, END_AFTER.format(path=sys.path, step=step) + code, str(file)]


def print_start_up(runs: int, limit: float) -> None:
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "smallest.fzn")
        file.write_text(SMALLEST)
        commands = {
            "fzsolver": [*command(), str(file)],
            "python -c pass": [sys.executable, "-c", "pass"],
            "python -S -c pass": [sys.executable, "-S", "-c", "pass"],
        }
        costs = median_costs(commands | gecode(str(file)), runs, limit)
    print_heading(f"Start-up on a three-line file, median of {runs}", ["Command", "Milliseconds"])
    for label, each in costs.items():
        print_row([label, f"{1000 * each.seconds:.1f}"])


def print_reading(file: Path, runs: int, limit: float) -> None:
    commands = {
        "fzsolver, until read": ending_after("read_model", file),
        "fzsolver, until ready to search": ending_after("make_driver", file),
    }
    costs = median_costs(commands | gecode("-node", "1", str(file)), runs, limit)
    title = f"Reading {file.name} ({file.stat().st_size / 2**20:.1f} MiB), median of {runs}"
    print_heading(title, ["Command", "Seconds", "Peak MiB"])
    for label, each in costs.items():
        print_row([label, f"{each.seconds:.2f}", f"{each.mebibytes:.0f}"])


def interrupt_delay(file: Path, after: float, limit: float) -> float:
    with running([*command(), "-a", str(file)], after + limit) as process:
        sleep(after)
        if process.poll() is not None:
            raise SystemExit(f"the run ended within {after} s, with status {process.returncode}; it must last longer")
        sent = perf_counter()
        process.send_signal(signal.SIGINT)
        if process.wait() == -signal.SIGKILL:
            raise failure("the interrupted run", process.returncode)
        return perf_counter() - sent


def print_interrupts(file: Path, moments: list[float], runs: int, limit: float) -> None:
    print_heading(f"From SIGINT to exit on {file.name}, {runs} runs", ["Sent after seconds", "Median ms", "Worst ms"])
    for after in moments:
        delays = [1000 * interrupt_delay(file, after, limit) for _ in range(runs)]
        print_row([f"{after:g}", f"{median(delays):.1f}", f"{max(delays):.1f}"])


def main(command_line: list[str] | None = None) -> None:
    parser = make_parser(__doc__, limit=120)
    parser.add_argument("--read", type=Path, metavar="FILE", help="a large file")
    parser.add_argument("--interrupt", type=Path, metavar="FILE", help="a file that takes long to solve with -a")
    parser.add_argument("--after", type=float, nargs="+", default=[0.2, 1, 3], help="seconds before each SIGINT")
    parser.add_argument("--runs", type=int, help="for each figure (default: 101 for start-up, otherwise 5)")
    arguments = parser.parse_args(command_line)
    files = {case: file for case, file in (("reading", arguments.read), ("interrupt", arguments.interrupt)) if file}
    for file in files.values():
        if not file.is_file():
            parser.error(f"there is no file {file}")
    cases = choose(["start-up", *files], arguments.only)
    if "start-up" in cases:
        print_start_up(arguments.runs or 101, arguments.limit)
    if "reading" in cases:
        print_reading(arguments.read, arguments.runs or 5, arguments.limit)
    if "interrupt" in cases:
        print_interrupts(arguments.interrupt, arguments.after, arguments.runs or 5, arguments.limit)


if __name__ == "__main__":
    main()
