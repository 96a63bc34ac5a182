"""Picks the way to search in parallel."""

from __future__ import annotations

from fzsolver.flatzinc.reader import Source
from fzsolver.hints import Any, Callable
from fzsolver.search.driver import Driver


def parallel_searcher(source: Source, driver: Driver, workers: Any, warn: Callable[[str], None]) -> Any:
    splits = driver.enumerates or driver.floats is not None or driver.options.cluster
    may_be_unbounded = driver.sign != 0 and abs(driver.objective_bound()) == float("inf")
    if may_be_unbounded or driver.options.pave or (splits and driver.builder.exact.wide_views):
        warn("this model's search cannot be divided, so it runs in one process")
        if workers is not None:
            workers.close()
        return driver
    if not splits:
        from fzsolver.parallel.portfolio import Portfolio

        return Portfolio(driver, workers, warn)
    from fzsolver.parallel.splitting import LocalPool, Splitter

    if workers is not None:
        return Splitter(driver, LocalPool(workers, warn), warn)
    from fzsolver.parallel.cluster import ClusterPool

    return Splitter(driver, ClusterPool(source, driver.options), warn)
