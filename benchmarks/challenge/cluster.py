"""Spread runs over the workers of a Dask cluster. Dask gives a lost worker's runs to another."""

import contextlib
import logging
import pickle
from collections.abc import Generator, Iterator, Sequence
from typing import Any

from benchmarks.challenge.driver import one_line
from benchmarks.challenge.errors import BenchmarkError
from benchmarks.challenge.jobs import Job
from benchmarks.challenge.results import Result


def run_on_cluster(jobs: Sequence[Job], address: str) -> Generator[Result, None, None]:
    """The results in the order in which they finish."""
    dask: Any
    import distributed as dask

    # A nested function travels by value and its job as bytes, so the scheduler need not have this package.
    def run_pickled(job: bytes) -> bytes:
        from benchmarks.challenge.jobs import run_job

        return pickle.dumps(run_job(pickle.loads(job)))

    try:
        client = dask.Client(address, set_as_default=False)
    except (OSError, ValueError, RuntimeError, AssertionError) as error:
        raise BenchmarkError(f"cannot reach a Dask scheduler at {address}: {error}") from None

    with logging_disabled(), client:
        setups = {
            client.submit(run_pickled, pickle.dumps(job), pure=False, priority=-position): job.setup
            for position, job in enumerate(jobs)
        }
        failures = []
        for future in dask.as_completed(list(setups), loop=client.loop):
            setup = setups.pop(future)
            try:
                result = pickle.loads(future.result())
            except ImportError as error:
                raise BenchmarkError(f"a worker lacks the runner ({error}); put it on its PYTHONPATH") from None
            except Exception as error:  # Whatever a worker raises arrives here; the other runs are still good.
                failures.append(f"{setup.solver} on {setup.instance}: {one_line(str(error)) or type(error).__name__}")
            else:
                yield result
    if failures:
        raise BenchmarkError(f"the cluster failed to do {len(failures)} of the runs; the first was {failures[0]}")


@contextlib.contextmanager
def logging_disabled() -> Iterator[None]:
    """Dask logs tracebacks for a lost scheduler, which we report in a line."""
    logging.disable()
    try:
        yield
    finally:
        logging.disable(logging.NOTSET)
