"""Starts one worker process, which talks on its standard input and output."""

from __future__ import annotations

import os
import sys

from fzsolver.common.type_names import Any, Callable

PIPE_BYTES = 2**20


class Forked:
    """A copy of this process, so it has the loaded model at no cost. It answers like `subprocess.Popen`."""

    def __init__(self, main: Callable[[], None]) -> None:
        (child_input, to_child), (from_child, child_output) = wide_pipe(), wide_pipe()
        parent = os.getpid()
        try:
            self.pid = os.fork()
            if self.pid == 0:
                keep_only(child_input, child_output)
                main()
        finally:
            # However it ends, the copy must not return into the code of the solver.
            if os.getpid() != parent:
                os._exit(1)
        os.close(child_input)
        os.close(child_output)
        self.stdin, self.stdout = os.fdopen(to_child, "wb"), os.fdopen(from_child, "rb")

    def kill(self) -> None:
        os.kill(self.pid, 9)

    def wait(self) -> None:
        os.waitpid(self.pid, 0)


def can_fork() -> bool:
    """A lock that another thread holds would stay held in the copy. Only Linux tells of libraries' threads too."""
    return os.path.isdir("/proc/self/task") and len(os.listdir("/proc/self/task")) == 1


def wide_pipe() -> tuple[int, int]:
    """A busy reader gets a turn only every few milliseconds, and should then find a whole message."""
    import fcntl

    ends = os.pipe()
    try:  # noqa: SIM105
        fcntl.fcntl(ends[0], fcntl.F_SETPIPE_SZ, PIPE_BYTES)
    except OSError:
        pass  # the user's allowance is used up
    return ends


def keep_only(standard_input: int, standard_output: int) -> None:
    """A worker that held another's pipe open would keep it from noticing the solver's end."""
    os.dup2(standard_input, 0)
    os.dup2(standard_output, 1)
    os.closerange(3, 1 + max(map(int, os.listdir("/proc/self/fd"))))


def spawn() -> Any:
    """A fresh interpreter, which must be sent the model."""
    import subprocess

    start = f"import sys; sys.path[:] = {sys.path!a}; from fzsolver.parallel.worker import serve; serve(None)"
    return subprocess.Popen([sys.executable, "-S", "-c", start], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
