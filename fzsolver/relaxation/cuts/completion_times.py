"""Completion-time cuts (Queyranne, 1993). Tasks that are released at r and have the energy E on a capacity C cannot
have their centre of mass before `r + E / 2C`."""

from __future__ import annotations

from typing import NamedTuple

from fzsolver.relaxation.combination import Combination
from fzsolver.relaxation.pool import Pool

MOST_RELEASES = 20
LARGEST_EXACT = 2**53


class Job(NamedTuple):
    """It starts at `sign * view + offset`."""

    view: int
    sign: int
    offset: int
    release: int
    length: int
    load: int


class CompletionTimes:
    def __init__(self, pool: Pool, jobs: list[Job], capacity: int) -> None:
        self.pool, self.jobs, self.capacity = pool, jobs, capacity
        releases = sorted({job.release for job in jobs})
        self.releases = releases[:: 1 + len(releases) // MOST_RELEASES]
        self.cut = Combination(pool)

    def separate(self) -> bool:
        if max([abs(job.offset) + abs(job.release) + job.length * job.load for job in self.jobs]) > LARGEST_EXACT:
            return False
        middles = sorted(
            [(job.sign * self.pool.value_of(job.view) + job.offset + job.length / 2, job) for job in self.jobs]
        )
        self.pool.store.work += 100 * len(self.jobs) * len(self.releases)
        return any(
            [
                self.cut_after(release, [each for each in middles if each[1].release >= release])
                for release in self.releases
            ]
        )

    def cut_after(self, release: int, middles: list[tuple[float, Job]]) -> bool:
        """The prefix that is furthest from its bound."""
        energy, moment, squares, best, count = 0, 0.0, 0, 0.0, 0
        for at, (middle, job) in enumerate(middles, 1):
            energy += (own := job.length * job.load)
            moment += own * (middle - release)
            squares += own * own
            if (efficacy := (energy * energy / (2 * self.capacity) - moment) / squares**0.5) > best:
                best, count = efficacy, at
        jobs = [job for _, job in middles[:count]]
        twice_moment = sum([job.length * job.load * (2 * (job.offset - release) + job.length) for job in jobs])
        limit = (self.capacity * twice_moment - sum([job.length * job.load for job in jobs]) ** 2) // (
            2 * self.capacity
        )
        if not jobs or abs(limit) > LARGEST_EXACT:
            return False
        self.cut.clear()
        self.cut.add_limit(1, limit)
        for job in jobs:
            self.cut.add_term(self.pool.column_of[job.view], -job.sign * job.length * job.load)
        return bool(self.cut.offer("completion time"))
