"""Run the `minizinc` program and read its stream of messages.

The `minizinc` package finds the program and vouches for its version. Its `Instance.solve` is not used, as it
always asks for JSON output, where the Challenge's command asks for dzn, and it cannot stop a driver that hangs.
"""

import contextlib
import json
import subprocess
import sys
import time
import warnings
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from benchmarks.challenge.errors import BenchmarkError

OVERRUN_SECONDS = 10
"""How long past its time limit the driver may take to stop its solver."""
LONGEST_ERROR = 400


@dataclass(frozen=True)
class Transcript:
    messages: list[dict[str, Any]]
    seconds: float
    error: str

    def of_type(self, kind: str) -> list[dict[str, Any]]:
        return [message for message in self.messages if message.get("type") == kind]

    @property
    def status(self) -> str:
        statuses = self.of_type("status")
        return str(statuses[-1]["status"]) if statuses else "UNKNOWN"


def executable() -> str:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # The import warns of what the error below says.
        import minizinc
    if minizinc.default_driver is None:
        raise BenchmarkError("MiniZinc 2.6 or later is needed, and no such `minizinc` is on the PATH")
    return str(minizinc.default_driver.executable)


def solver_configuration(solver: str) -> dict[str, Any]:
    """What MiniZinc knows of a solver, given an id, a tag or a .msc file."""
    answer = subprocess.run([executable(), "--solver-json", solver], capture_output=True, text=True, errors="replace")
    try:
        return dict(json.loads(answer.stdout, strict=False))
    except ValueError:
        raise BenchmarkError(f"MiniZinc cannot load the solver {solver}: {one_line(answer.stderr)}") from None


def run_minizinc(arguments: Sequence[str | Path], time_limit: float) -> Transcript:
    command = [executable(), "--json-stream", "--time-limit", str(max(1, round(time_limit * 1000))), *arguments]
    start = time.monotonic()
    # In a session of its own it never sees Ctrl-C, so an interrupted run cannot pass for a finished one.
    process = subprocess.Popen(
        command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.PIPE, start_new_session=True
    )
    with tethered(process):
        try:
            output, complaints = process.communicate(timeout=time_limit + OVERRUN_SECONDS)
            overran = False
        except subprocess.TimeoutExpired as timeout:
            output, complaints, overran = timeout.stdout or b"", b"", True
    seconds = time.monotonic() - start

    messages = list(parse_messages(output))
    errors = [message for message in messages if message.get("type") == "error" and message.get("what") != "warning"]
    if overran:
        error = "it did not stop at the time limit"
    elif errors:
        error = f"{errors[0].get('what', 'error')}: {errors[0].get('message', '')}"
    elif process.returncode or any(message.get("status") == "ERROR" for message in messages):
        error = complaints.decode(errors="replace").strip()[-LONGEST_ERROR:] or "the solver failed without a message"
    else:
        error = ""
    return Transcript(messages, seconds, one_line(error))


@contextlib.contextmanager
def tethered(process: "subprocess.Popen[bytes]") -> Iterator[None]:
    """End `process` with this block, or when we are killed: left running, it would slow the resumed benchmark."""
    watcher = None
    if sys.platform != "win32":
        # The read returns only when our end of the pipe closes, which even SIGKILL brings about.
        script = ["sh", "-c", 'read _; kill "$0" 2>/dev/null', str(process.pid)]
        watcher = subprocess.Popen(script, stdin=subprocess.PIPE, start_new_session=True)
    try:
        yield
    finally:
        process.terminate()  # The driver passes this on to its solver, as it could not SIGKILL.
        try:
            process.communicate(timeout=3)
        except subprocess.TimeoutExpired:
            process.kill()
            process.wait()
        if watcher:
            watcher.kill()
            watcher.communicate()


def parse_messages(output: bytes) -> Iterator[dict[str, Any]]:
    for line in output.splitlines():
        # Solvers print lines of their own among the messages.
        with contextlib.suppress(ValueError):
            if isinstance(message := json.loads(line.decode(errors="replace"), strict=False), dict):
                yield message


def one_line(text: str) -> str:
    return " ".join(text.split())[:LONGEST_ERROR]
