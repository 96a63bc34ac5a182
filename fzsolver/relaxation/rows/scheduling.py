"""cumulative and disjunctive have no rows of their own, only cuts on the tasks that are surely there."""

from __future__ import annotations

from fzsolver.common.type_names import Any
from fzsolver.intervals.infinity import is_finite
from fzsolver.relaxation.cuts.completion_times import CompletionTimes, Job
from fzsolver.relaxation.rows.collector import Collector

MOST_JOBS = 300


def cumulative(rows: Collector, starts: Any, durations: Any, heights: Any, presences: Any, capacity: Any) -> None:
    builder, jobs = rows.builder, []
    for start, duration, height, present in zip(starts, durations, heights, builder.literals(presences)):
        time, length, load = rows.sum([1], [start]), int(builder.lower(duration)), int(builder.lower(height))
        if time.views and builder.is_true(present) and length > 0 and load > 0 and is_finite(builder.lower(start)):
            [(view, sign)] = time.views.items()
            jobs.append(Job(view, sign, int(time.constant), int(builder.lower(start)), length, load))
    most = builder.upper(capacity)
    if 2 <= len(jobs) <= MOST_JOBS and is_finite(most) and most > 0:
        rows.structures.append(
            ([job.view for job in jobs], lambda pool: CompletionTimes(pool, jobs, int(most)).separate, False)
        )


def disjunctive(rows: Collector, starts: Any, durations: Any, presences: Any, is_strict: bool) -> None:
    cumulative(rows, starts, durations, [1] * len(starts), presences, 1)
