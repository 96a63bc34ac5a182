"""Picks the way to search in parallel."""

from __future__ import annotations

from fzsolver.common.type_names import TYPE_CHECKING, Callable
from fzsolver.flatzinc.reader import Source
from fzsolver.parallel.processes import Workers
from fzsolver.solving.driver import Driver, has_own_restarts

if TYPE_CHECKING:
    from fzsolver.solving.searcher import Searcher


def parallel_searcher(source: Source, driver: Driver, warn: Callable[[str], None]) -> Searcher:
    options = driver.options
    splits = (
        driver.enumerates
        or (driver.reals is not None and not (driver.reals.is_rowwise and driver.sign))
        or options.cluster
    )
    may_be_unbounded = driver.sign != 0 and abs(driver.objective_bound()) == float("inf")
    if (
        may_be_unbounded
        or options.pave
        or has_own_restarts(driver.model)
        or (splits and driver.builder.exact.wide_views)
    ):
        warn("this model's search cannot be divided, so it runs in one process")
        return driver
    if not splits:
        from fzsolver.parallel.portfolio import Portfolio

        return Portfolio(driver, Workers(options.parallel - 1, source, driver, warn))
    from fzsolver.parallel.splitting import LocalPool, Splitter

    if not options.cluster:
        return Splitter(driver, LocalPool(Workers(options.parallel, source, driver, warn)))
    from fzsolver.parallel.cluster import ClusterPool

    return Splitter(driver, ClusterPool(source, options))
