"""Worker processes on this machine. Messages are pickled tuples on their standard input and output.

A worker exits as soon as its input closes, which happens however the solver ends.
"""

from __future__ import annotations

import pickle
import subprocess
import sys
import threading
from contextlib import suppress
from queue import Empty, SimpleQueue

from fzsolver.errors import FzsolverError
from fzsolver.flatzinc.reader import Source
from fzsolver.hints import Any
from fzsolver.options import Options

LOST = "lost"
SECONDS_TO_WAIT = 0.02


class Workers:
    def __init__(self, source: Source, options: Options) -> None:
        self.inbox: SimpleQueue[tuple[int, Any]] = SimpleQueue()
        self.outboxes: dict[int, SimpleQueue[Any]] = {}
        self.processes: list[subprocess.Popen[bytes]] = []
        start = f"import sys; sys.path[:] = {sys.path!a}; from fzsolver.parallel.worker import serve; serve()"
        for number in range(options.parallel):
            process = subprocess.Popen(
                [sys.executable, "-S", "-c", start], stdin=subprocess.PIPE, stdout=subprocess.PIPE
            )
            self.processes.append(process)
            self.outboxes[number] = SimpleQueue()
            self.send(number, source, vars(options))
            threading.Thread(target=self.listen, args=(number, process.stdout), daemon=True).start()
            threading.Thread(target=speak, args=(self.outboxes[number], process.stdin), daemon=True).start()

    @property
    def alive(self) -> list[int]:
        return list(self.outboxes)

    def send(self, number: int, *message: Any) -> None:
        self.outboxes[number].put(message)

    def listen(self, number: int, pipe: Any) -> None:
        with pipe, suppress(EOFError, OSError, pickle.UnpicklingError):
            while True:
                self.inbox.put((number, pickle.load(pipe)))
        self.inbox.put((number, (LOST,)))

    def receive(self) -> tuple[int, Any] | None:
        """The next message and its sender, or None after a moment's wait."""
        try:
            number, message = self.inbox.get(timeout=SECONDS_TO_WAIT)
        except Empty:
            return None
        if message[0] == "error":
            raise FzsolverError(message[1])
        if message[0] == LOST:
            self.outboxes.pop(number).put(None)
            if not self.outboxes:
                raise FzsolverError("every worker has died; is memory short?")
        return number, message

    def close(self) -> None:
        for process in self.processes:
            process.kill()
        for outbox in self.outboxes.values():
            outbox.put(None)
        # Reaping a large process takes a while, which the last solution should not wait for.
        threading.Thread(target=lambda: [process.wait() for process in self.processes], daemon=True).start()


def speak(outbox: SimpleQueue[Any], pipe: Any) -> None:
    with suppress(OSError), pipe:
        while (message := outbox.get()) is not None:
            pickle.dump(message, pipe)
            pipe.flush()
