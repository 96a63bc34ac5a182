"""The main program of a worker process."""

from __future__ import annotations

import _signal  # type: ignore[import-not-found]
import os
import sys

from fzsolver.common.type_names import Any, Callable
from fzsolver.errors import FzsolverError
from fzsolver.parallel.member import Member
from fzsolver.parallel.messages import SimpleQueue, read_messages, start_new_thread, write_message
from fzsolver.solving.driver import Driver
from fzsolver.solving.preparation import load_copy, resume_collecting


def serve(driver: Driver | None) -> None:
    """Never returns. Without a driver, the first message brings the model."""
    # MiniZinc signals the whole process group, and the solver needs no help in winding up.
    for number in (_signal.SIGINT, _signal.SIGTERM):
        _signal.signal(number, _signal.SIG_IGN)
    inbox: SimpleQueue[Any] = SimpleQueue()
    start_new_thread(listen, (inbox,))
    output = os.fdopen(1, "wb")
    try:
        try:
            work(driver or load_copy(*inbox.get()), inbox, lambda *message: write_message(output, message))
        except FzsolverError as error:
            write_message(output, ("error", str(error)))
        while True:
            inbox.get()
    except (OSError, MemoryError):
        pass  # the solver has gone, or will report the loss
    except Exception:
        sys.excepthook(*sys.exc_info())
    os._exit(1)


def listen(inbox: SimpleQueue[Any]) -> None:
    try:
        for message in read_messages(os.fdopen(0, "rb")):
            inbox.put(message)
    finally:
        os._exit(0)


def work(driver: Driver, inbox: SimpleQueue[Any], send: Callable[..., None]) -> None:
    # The time limit is the solver's business.
    driver.tree.engine.stop.deadline = float("inf")
    resume_collecting()
    kind, task = inbox.get()
    if kind == "role":
        member = Member(driver, *task)
        for message in member.play():
            if message is not None:
                send(*message)
            while not inbox.empty():
                member.receive(*inbox.get())
        return
    from fzsolver.parallel.pieces import PieceSolver

    solver = PieceSolver(driver)
    while True:
        send("result", solver.solve(*task))
        _, task = inbox.get()
