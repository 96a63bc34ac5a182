"""Worker processes on this machine. A worker exits as soon as its input closes, however the solver ends."""

from __future__ import annotations

from time import monotonic, sleep

from fzsolver.common.type_names import Any, Callable
from fzsolver.errors import FzsolverError
from fzsolver.flatzinc.reader import Source
from fzsolver.parallel.launch import Forked, can_fork, spawn
from fzsolver.parallel.messages import Empty, SimpleQueue, read_messages, start_new_thread, write_message
from fzsolver.parallel.worker import serve
from fzsolver.solving.driver import Driver

LOST = "lost"
SECONDS_TO_WAIT = 0.02
MOST_UNREAD = 2000


class Workers:
    """Numbered from 1. The driver must not have searched yet."""

    def __init__(self, count: int, source: Source, driver: Driver, warn: Callable[[str], None]) -> None:
        self.warn = warn
        self.stop = driver.tree.engine.stop
        self.inbox: SimpleQueue[tuple[int, Any]] = SimpleQueue()
        self.outboxes: dict[int, SimpleQueue[Any]] = {}
        self.processes: list[Any] = []
        forks = can_fork()
        try:
            for _ in range(count):
                self.processes.append(Forked(lambda: serve(driver)) if forks else spawn())
        except OSError as error:
            self.close()
            raise FzsolverError(f"cannot start {count} workers: {error.strerror}") from None
        for number, process in enumerate(self.processes, 1):
            self.outboxes[number] = SimpleQueue()
            if not forks:
                self.send(number, source, vars(driver.options))
            start_new_thread(self.listen, (number, process.stdout))
            start_new_thread(speak, (self.outboxes[number], process.stdin))

    @property
    def alive(self) -> list[int]:
        return list(self.outboxes)

    def send(self, number: int, *message: Any) -> None:
        self.outboxes[number].put(message)

    def listen(self, number: int, pipe: Any) -> None:
        with pipe:
            for message in read_messages(pipe):
                self.inbox.put((number, message))
                # The API's iterator may rest for any time, and nothing else would then hold the workers back.
                while self.inbox.qsize() > MOST_UNREAD and self.processes and not self.is_over():
                    sleep(SECONDS_TO_WAIT)
                if self.is_over():
                    self.close()
                    return
        self.inbox.put((number, (LOST,)))

    def is_over(self) -> bool:
        return bool(self.stop.requested or monotonic() >= self.stop.deadline)

    def receive(self, waits: bool = True) -> tuple[int, Any] | None:
        """The next message and its sender, or None after at most a moment's wait."""
        try:
            number, message = self.inbox.get(waits, SECONDS_TO_WAIT)
        except Empty:
            return None
        if message[0] == "error":
            raise FzsolverError(message[1])
        if message[0] == LOST:
            self.stop.check()
            self.outboxes.pop(number).put(None)
            self.warn("a worker has died; the search carries on without it")
        return number, message

    def close(self) -> None:
        processes, self.processes = self.processes, []
        for process in processes:
            ignoring_absence(process.kill)
        for outbox in list(self.outboxes.values()):
            outbox.put(None)
        # Reaping a large process takes a while, which the last solution should not wait for.
        start_new_thread(reap, (processes,))


def reap(processes: list[Any]) -> None:
    for process in processes:
        ignoring_absence(process.wait)


def ignoring_absence(action: Callable[[], Any]) -> None:
    """A program that uses the API may reap its children itself."""
    try:  # noqa: SIM105
        action()
    except (ProcessLookupError, ChildProcessError):
        pass


def speak(outbox: SimpleQueue[Any], pipe: Any) -> None:
    try:
        with pipe:
            while (message := outbox.get()) is not None:
                write_message(pipe, message)
    except OSError:
        pass  # `listen` reports the loss
