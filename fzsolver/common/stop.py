"""Ends a run from outside: at a deadline, on a signal, or from another thread."""

from time import monotonic, sleep

import cython
from cython.cimports.cpython.exc import PyErr_CheckSignals

# Compiled loops never release the interpreter lock by themselves.
SECONDS_BETWEEN_PAUSES = 0.005


class Stopped(BaseException):
    """Unwinds a run that was asked to stop. Like KeyboardInterrupt, it passes through `except Exception`."""


class Stop:
    def __init__(self, deadline: cython.double = float("inf")) -> None:
        """The deadline is on the clock of `time.monotonic`."""
        self.requested = False
        self.deadline = deadline
        self.work_limit = 2**62
        self.next_pause = monotonic() + SECONDS_BETWEEN_PAUSES

    def check(self, work: cython.longlong = 0) -> cython.bint:
        """Every long loop calls this each millisecond or so."""
        PyErr_CheckSignals()
        now: cython.double = monotonic()
        if now >= self.next_pause:
            self.next_pause = now + SECONDS_BETWEEN_PAUSES
            sleep(0)
        if self.requested or now >= self.deadline or work > self.work_limit:
            raise Stopped
        return True
