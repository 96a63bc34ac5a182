"""The relaxation of one model: made at the root, strengthened there by rounds of cuts, and judged by what it gains."""

from __future__ import annotations

from math import inf

from fzsolver.branching.random import Random
from fzsolver.common.type_names import Callable, Iterator
from fzsolver.intervals.infinity import Bound, is_finite
from fzsolver.posting.builder import Builder
from fzsolver.relaxation.pool import Pool
from fzsolver.relaxation.relaxation import Relaxation
from fzsolver.relaxation.rows.assembly import assemble

LARGEST = 10**300
GUESSED_GAP, UNPROMISING_GAP, TIGHTNESS_FACTOR = 0.9, 0.2, 3
MOST_ROUNDS = 60
# Rounds stop once the last few have gained less than these shares: of what all have gained, or of the gap.
STALLED_ROUNDS, LEAST_OF_GAIN, LEAST_OF_GAP = 3, 0.03, 0.01
ROUNDS_PER_PROBING = 5


class Root:
    def __init__(
        self,
        builder: Builder,
        pool: Pool,
        separators: list[tuple[Callable[[], bool], bool]],
        random: Random,
        first_bound: Bound,
    ) -> None:
        self.engine, self.pool, self.random = builder.engine, pool, random
        # The goal's bound before any search, and the LP's latest at the root
        self.plain_bound, self.bound = (
            pool.goal_bounds()[1]
            if builder.reals and builder.reals.has_goal
            else float(min(max(first_bound, -LARGEST), LARGEST)),
            inf,
        )
        self.relaxation = Relaxation(builder.engine, pool)
        self.relaxation.separators = [separate for separate, is_constant in separators if is_constant]
        self.separators = [separate for separate, is_constant in separators if not is_constant]
        # By family of cuts: the round in which it is due, and its last pause
        self.waits: dict[int, tuple[int, int]] = {}
        self.rounds = 0
        builder.add(self.relaxation)

    def solve(self) -> bool:
        """Returns whether the LP has a point."""
        has_point = self.relaxation.solve_at_root()
        if has_point:
            self.bound = min(self.bound, self.relaxation.program.value)
        return has_point

    def gap_closed(self, demanded: Bound, is_promising: bool) -> float:
        """The share of the gap that the LP has closed, given the demand on the goal. With no solution it guesses."""
        if self.bound == inf or (self.bound >= self.plain_bound and not is_promising):
            return 0
        if not is_finite(demanded):
            return GUESSED_GAP if is_promising else UNPROMISING_GAP
        best = self.pool.goal_value(min(max(demanded, -LARGEST), LARGEST))
        closed = (
            1 if self.plain_bound >= LARGEST else (self.plain_bound - self.bound) / max(self.plain_bound - best, 1e-9)
        )
        # Presolve may have had a good bound already, which does not make a tight LP useless.
        tightness = 1 - TIGHTNESS_FACTOR * (self.bound - best) / max(abs(best), 1e-9) if is_promising else 0
        return min(1, max(0, closed, tightness))

    def strengthen(self, budget: float) -> Iterator[None]:
        """Yields after each round of cuts."""
        store, bounds = self.engine.store, []
        end = store.work + budget
        for _ in range(MOST_ROUNDS):
            if not (self.solve() and (self.relaxation.fractional_count() or self.separators)) or store.work > end:
                return
            bounds.append(self.relaxation.program.value)
            if len(bounds) > STALLED_ROUNDS:
                recent, gap = bounds[-1 - STALLED_ROUNDS] - bounds[-1], bounds[-1] - self.pool.goal_bounds()[0]
                if recent <= LEAST_OF_GAIN * (bounds[0] - bounds[-1]) and recent <= LEAST_OF_GAP * gap + 1e-9:
                    return
            before = sum(self.pool.cut_counts.values())
            self.separate()
            if sum(self.pool.cut_counts.values()) == before:
                return
            yield None
        self.solve()

    def separate(self) -> None:
        from fzsolver.relaxation.cuts import aggregation, cliques, covers, gomory, implied_bounds, zero_half

        pool, relaxation = self.pool, self.relaxation
        pool.read_bounds()
        relaxation.measure_rows()
        families: list[Callable[[], object]] = [
            lambda: gomory.separate(relaxation),
            lambda: zero_half.ZeroHalf(pool).separate(),
            lambda: aggregation.Aggregation(pool, self.random).separate(),
            lambda: covers.separate(pool),
            lambda: cliques.Cliques(pool).separate(),
            *self.separators,
            lambda: implied_bounds.separate(relaxation),
        ]
        for family, separate in enumerate(families):
            # A family that finds nothing sits out twice as many rounds each time.
            due, pause = self.waits.get(family, (0, 0))
            if self.rounds >= due:
                before = sum(pool.cut_counts.values())
                separate()
                pause = 0 if sum(pool.cut_counts.values()) > before else 2 * pause + 1
                self.waits[family] = self.rounds + 1 + pause + (family == len(families) - 1) * ROUNDS_PER_PROBING, pause
        self.rounds += 1

    def counts(self) -> dict[str, int]:
        program = self.relaxation.program
        return {"lpSolves": program.solves, "lpIterations": program.iterations(), "cuts": self.relaxation.loaded_cuts}


def relax(builder: Builder, goal_view: int | None, sign: int, random: Random, first_bound: Bound) -> Root | None:
    """At the root. None if the model has no rows, or too many."""
    builder.require(builder.engine.propagate())
    assembled = assemble(builder, goal_view, sign)
    builder.require(builder.engine.propagate())
    return None if assembled is None else Root(builder, *assembled, random, first_bound)
