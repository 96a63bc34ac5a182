"""Runs a solve for the command line: prints as MiniZinc expects, and winds up at once on a signal or the time limit."""

from __future__ import annotations

import _signal  # type: ignore[import-not-found]  # `signal` is this plus enums, which take 5 ms to import
import gc
import os
import sys
from time import monotonic

from fzsolver.common.options import Options
from fzsolver.common.stop import Stop, Stopped
from fzsolver.errors import FzsolverError
from fzsolver.flatzinc.output import SOLUTION_END, fits_minizinc, format_solution, format_statistics
from fzsolver.flatzinc.reader import Source
from fzsolver.frontend.job import Job
from fzsolver.running.run import ALL_SOLUTIONS, OPTIMAL, SATISFIED, Run
from fzsolver.solving.preparation import resume_collecting


class Console:
    def __init__(self, options: Options, started: float, under_minizinc: bool) -> None:
        self.options = options
        self.under_minizinc = under_minizinc
        self.stop = Stop(started + options.seconds())
        # While this is set, a signal only asks to stop, so that no line is left half written.
        self.is_busy = True
        self.was_interrupted = False
        self.printed: object = None
        # Solutions that workers have sent together are written together.
        self.unwritten: list[str] = []

    def solve(self, path: str) -> None:
        run = Job(Source(path, b""), self.options, self.stop, self.warn)
        if self.options.explain and self.under_minizinc:
            from fzsolver.frontend.recompiling import recompile

            run.recompile = recompile
        try:
            self.listen_for_signals()
            self.is_busy = False
            run.source = Source("<stdin>" if path == "-" else path, read_bytes(path))
            self.search(run)
            self.is_busy = True
        except Stopped:
            pass
        except Exception:
            self.is_busy = True
            # A library that a signal interrupts may turn Stopped into an error of its own.
            if not self.was_interrupted:
                self.print_unprinted(run)
                self.write("")
                raise
        self.is_busy = True
        self.print_unprinted(run)
        if run.progress is not None:
            run.progress.tick(is_last=True)
        if run.conflict is not None:
            self.write("".join([f"% {line}\n" for line in run.conflict.lines()]))
        if run.core is not None:
            self.write(f"%%%mzn-core: [{', '.join(run.core.names())}]\n")
        ending = "" if run.status == SATISFIED else f"====={run.status}=====\n"
        self.write("==========\n" if run.status in (OPTIMAL, ALL_SOLUTIONS) else ending)
        if self.options.statistics:
            self.write(format_statistics(run.statistics()))

    def search(self, run: Job) -> None:
        options = self.options
        prints_each = options.all_solutions or options.intermediate or options.num_solutions is not None
        # Nothing that is loaded is freed before the process ends, and a collection could delay a signal.
        gc.disable()
        for _ in run.solutions():
            self.is_busy = True
            if run.solution_count == 1:
                resume_collecting()
            if prints_each or not run.is_last_best:
                self.print_unprinted(run)
            self.is_busy = False
            if self.stop.requested:
                raise Stopped

    def print_unprinted(self, run: Run) -> None:
        if run.latest is None or run.latest is self.printed:
            return
        self.printed, values = run.latest, run.latest.values
        text = format_solution(run.outputs, values)
        if self.under_minizinc and not fits_minizinc(values):
            name = next(output.name for output, value in zip(run.outputs, values) if not fits_minizinc(value))
            self.write("".join([f"% {line}\n" for line in text.splitlines()]))
            raise FzsolverError(
                f"the value of '{name}' needs more than 64 bits, which MiniZinc cannot read. The whole solution is in"
                " the comment above. Leave the variable out of the output, or run fzsolver on the FlatZinc itself."
            )
        self.unwritten += text, SOLUTION_END
        if not run.has_solution_waiting():
            self.write("")

    def write(self, text: str) -> None:
        text, self.unwritten = "".join(self.unwritten) + text, []
        sys.stdout.write(text)
        sys.stdout.flush()

    def listen_for_signals(self) -> None:
        for name in ("SIGINT", "SIGTERM", "SIGALRM", "SIGBREAK"):
            if hasattr(_signal, name):
                _signal.signal(getattr(_signal, name), self.on_signal)
        if self.options.time_limit and hasattr(_signal, "setitimer"):
            _signal.setitimer(_signal.ITIMER_REAL, max(self.stop.deadline - monotonic(), 1e-6))

    def on_signal(self, number: int, frame: object) -> None:
        if number != getattr(_signal, "SIGALRM", None):
            # After Ctrl-C MiniZinc blocks on our standard error, and reads no solution until something arrives there.
            os.write(2, b"fzsolver: stopping\n")
        self.stop.requested = True
        if not self.is_busy:
            self.is_busy = self.was_interrupted = True
            raise Stopped

    def warn(self, message: str) -> None:
        print(f"fzsolver: warning: {message}", file=sys.stderr, flush=True)


def read_bytes(path: str) -> bytes:
    if path == "-":
        return sys.stdin.buffer.read()
    with open(path, "rb") as file:
        return file.read()
