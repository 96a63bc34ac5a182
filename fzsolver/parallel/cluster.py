"""Runs pieces on a Dask cluster. Dask runs a lost worker's tasks again, and a piece it gives up on is sent anew."""

from __future__ import annotations

import threading
import uuid
from contextlib import suppress
from queue import Empty, SimpleQueue
from time import monotonic

from fzsolver.common.options import Options
from fzsolver.common.type_names import Any
from fzsolver.common.version import VERSION
from fzsolver.errors import FzsolverError
from fzsolver.flatzinc.reader import Source
from fzsolver.parallel.pieces import PieceSolver, Result
from fzsolver.solving.preparation import load_copy

SECONDS_TO_CONNECT = 10
SECONDS_TO_WAIT = 0.02
SECONDS_BETWEEN_HEAD_COUNTS = 1.0
TASKS_PER_THREAD = 2
MOST_LOSSES_IN_A_ROW = 20
# A round trip through the scheduler is slow, so turns are longer than on one machine.
TURN_FACTOR = 3

# Each of a worker's threads keeps the model of the last run that it served.
loaded = threading.local()


def solve_piece(problem: Any, task: Any) -> Result:
    token, version, source, values = problem
    if version != VERSION:
        raise FzsolverError(f"a worker has fzsolver {VERSION}, but this is {version}")
    if getattr(loaded, "token", None) != token:
        loaded.solver = PieceSolver(load_copy(source, values))
    loaded.token = None  # a piece that fails leaves the solver unusable
    result: Result = loaded.solver.solve(*task[:-1], TURN_FACTOR * task[-1])
    loaded.token = token
    return result


class Opaque:
    """Keeps Dask from looking inside an argument for tasks and keys."""

    def __init__(self, content: Any) -> None:
        self.content = content

    def __iter__(self) -> Any:
        return iter(self.content)

    def __getitem__(self, index: Any) -> Any:
        return self.content[index]


class ClusterPool:
    def __init__(self, source: Source, options: Options) -> None:
        try:
            import distributed
        except ImportError:
            raise FzsolverError("--cluster needs Dask: pip install 'fzsolver[cluster]'") from None
        try:
            self.client: Any = distributed.Client(options.cluster, timeout=SECONDS_TO_CONNECT, set_as_default=False)  # type: ignore[no-untyped-call]
        except (OSError, ValueError) as error:
            raise FzsolverError(f"cannot reach the cluster at {options.cluster}: {error}") from None
        self.address = options.cluster
        self.lost = (distributed.KilledWorker, distributed.CancelledError)
        # As a task and not as scattered data, so that the scheduler can make it again if its worker is lost.
        problem = Opaque((uuid.uuid4().hex, VERSION, source, vars(options)))
        self.problem = self.client.submit(Opaque, problem, pure=False)
        self.running: dict[Any, Any] = {}
        self.ended: SimpleQueue[Any] = SimpleQueue()
        self.threads, self.counted_at, self.losses = 1, 0.0, 0

    def size(self) -> int:
        if self.client.status != "running":
            raise FzsolverError(f"lost the cluster at {self.address}")
        if monotonic() > self.counted_at + SECONDS_BETWEEN_HEAD_COUNTS:
            self.threads, self.counted_at = max(1, sum(self.client.nthreads().values())), monotonic()
        return self.threads

    def room(self) -> int:
        return TASKS_PER_THREAD * self.size() - len(self.running)

    def submit(self, task: Any) -> None:
        future = self.client.submit(solve_piece, self.problem, Opaque(task), pure=False)
        self.running[future] = task
        future.add_done_callback(self.ended.put)

    def collect(self) -> list[tuple[Any, Result | None]]:
        try:
            future = self.ended.get(timeout=SECONDS_TO_WAIT)
        except Empty:
            return []
        task = self.running.pop(future)
        try:
            result, self.losses = future.result(), 0
        except self.lost:
            result, self.losses = None, self.losses + 1
        except FzsolverError:
            raise
        except Exception as error:
            raise FzsolverError(f"the cluster failed: {error}; does every worker have fzsolver installed?") from None
        if self.losses > MOST_LOSSES_IN_A_ROW:
            raise FzsolverError(f"the cluster at {self.address} keeps losing work")
        return [(task, result)]

    def close(self) -> None:
        def close_quietly() -> None:
            with suppress(Exception):
                self.client.close()

        threading.Thread(target=close_quietly, daemon=True).start()
