"""The main program of a worker process."""

from __future__ import annotations

import gc
import os
import pickle
import signal
import sys
import threading
from queue import SimpleQueue

from fzsolver.errors import FzsolverError
from fzsolver.hints import Any
from fzsolver.loading import make_driver, read_model
from fzsolver.options import Options
from fzsolver.posting.builder import Inconsistent
from fzsolver.stop import Stop


def listen(inbox: SimpleQueue[Any]) -> None:
    try:
        while True:
            inbox.put(pickle.load(sys.stdin.buffer))
    finally:
        os._exit(0)


def send(*message: Any) -> None:
    try:
        pickle.dump(message, sys.stdout.buffer)
        sys.stdout.buffer.flush()
    except OSError:
        os._exit(0)


def serve() -> None:
    # MiniZinc signals the whole process group, and the solver needs no help in winding up.
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, signal.SIG_IGN)
    inbox: SimpleQueue[Any] = SimpleQueue()
    listener = threading.Thread(target=listen, args=(inbox,), daemon=True)
    listener.start()
    try:
        work(inbox)
    except Inconsistent:
        pass  # the solver loads the same model, and reports this itself
    except FzsolverError as error:
        send("error", str(error))
    except MemoryError:
        os._exit(1)
    listener.join()


def work(inbox: SimpleQueue[Any]) -> None:
    source, values = inbox.get()
    stop, warnings = Stop(), list[str]()
    driver = make_driver(source, read_model(source, stop), Options(**values), stop, warnings.append)
    gc.freeze()
    kind, task = inbox.get()
    if kind == "role":
        from fzsolver.parallel.member import Member

        Member(driver, inbox, send).play(*task)
        return
    from fzsolver.parallel.pieces import PieceSolver

    solver = PieceSolver(driver, warnings)
    while True:
        send("result", solver.solve(*task))
        _, task = inbox.get()
