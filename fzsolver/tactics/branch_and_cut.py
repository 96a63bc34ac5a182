"""What the relaxed tactic does with a turn: cuts at the root, a dive or a neighbourhood, or a stretch of the proof."""

from __future__ import annotations

from math import inf

from fzsolver.common import thresholds
from fzsolver.common.type_names import Generator
from fzsolver.relaxation.branching import GUIDED, HIGHEST, NEAREST, NEIGHBOURHOOD, PROVE, ByRelaxation
from fzsolver.relaxation.neighbourhoods import assumptions
from fzsolver.relaxation.root import Root
from fzsolver.search.tree import PAUSED, REFUTED, SOLUTION
from fzsolver.tactics.tactic import Tactic

FIRST_CUTTING_WORK, LATER_CUTTING_WORK = 100_000_000, 20_000_000
# Cuts wait until the LP alone has closed this share of the gap, or has had its share of work.
WORTH_CUTTING = 0.2
DIVE_FAILURES, NEIGHBOURHOOD_FAILURES, LEAST_PROOF_FAILURES = 10, 100, 100
# A stretch of the proof lasts this share of the work so far, so that going down its path again costs little.
PROOF_GROWTH = 0.1
# Looking for solutions gets between these shares of the proof's work, by its recent success.
LEAST_LOOKING, MOST_LOOKING = 0.15, 2.0
LONGEST_SOLVE_SHARE, LARGEST_WORK = 0.2, 2**62
AIMING = 0.3
FADING = 0.85


class BranchAndCut:
    def __init__(self, tactic: Tactic, root: Root) -> None:
        arena = tactic.arena
        self.tactic, self.arena, self.tree, self.root = tactic, arena, arena.tree, root
        self.by_point = ByRelaxation(root.relaxation, arena.activity, arena.random)
        self.brancher = arena.in_order(self.by_point, arena.activity, *arena.plan.branchers)
        self.cutting_work = FIRST_CUTTING_WORK
        self.is_cut = False
        self.proof_work = self.first_solve_work = self.looks = 0
        self.looking_credit = 0.0
        self.success = 1.0
        self.free_share = 0.0
        self.aimed_share, self.aim_failures = 0.3, NEIGHBOURHOOD_FAILURES

    def is_on_trial(self) -> bool:
        """A promising model's LP is not judged before its first cuts, dives and stretch of proof."""
        has_bound = self.looks < 3 or not self.arena.sign or self.root.bound < inf
        return self.proof_work == 0 and has_bound and self.arena.is_promising()

    def take_turn(self) -> Generator[int, None, int]:
        """A float model has no other way to a point, so only an integer model's LP is made to pause."""
        program, work = self.root.relaxation.program, self.tree.store.work
        if not self.arena.has_floats:
            program.limit_work(work + int(max(thresholds.LONGEST_SOLVE_WORK, LONGEST_SOLVE_SHARE * work)))
        outcome = yield from self.advance()
        program.limit_work(LARGEST_WORK)
        return outcome

    def advance(self) -> Generator[int, None, int]:
        store, root = self.tree.store, self.root
        if root.relaxation.tidy() and self.looks:
            self.is_cut = False
        self.tree.brancher = self.brancher
        if self.looks == 0:
            start = store.work
            if not root.solve() and root.relaxation.program.is_out_of_work():
                return PAUSED
            self.first_solve_work = store.work - start
            if not self.tactic.has_solution():
                root.relaxation.set_phases()
        elif not self.is_cut:
            self.is_cut = True
            self.by_point.forget_path()
            is_worthwhile = self.arena.is_promising() or (
                self.arena.sign and root.gap_closed(self.tree.optimize.demanded, False) > WORTH_CUTTING
            )
            for _ in root.strengthen(self.cutting_work if is_worthwhile else LATER_CUTTING_WORK // 3):
                yield PAUSED
            self.cutting_work = LATER_CUTTING_WORK
            return PAUSED
        start = store.work
        if self.looking_credit < 0 and self.looks > 2:
            outcome = yield from self.prove()
            self.proof_work += store.work - start
            self.looking_credit += (store.work - start) * max(LEAST_LOOKING, MOST_LOOKING * self.success)
        else:
            if self.arena.is_promising():
                # A dive that is cut short gives nothing, and one costs about as much as the first solve.
                self.arena.turn_end = max(self.arena.turn_end, start + self.first_solve_work)
            outcome = yield from self.look()
            self.looking_credit -= store.work - start
            self.success = min(1.0, FADING * self.success + 0.3 * (outcome == SOLUTION))
        return outcome

    def prove(self) -> Generator[int, None, int]:
        tree = self.tree
        self.root.solve()
        self.by_point.mode = PROVE
        end = tree.store.work + max(thresholds.RELAXED_TURN_WORK, PROOF_GROWTH * self.proof_work)
        least_failures = tree.failures + LEAST_PROOF_FAILURES
        while (outcome := tree.explore(work=thresholds.WORK_BETWEEN_PAUSES)) == PAUSED:
            if tree.store.work > end and (
                tree.failures > least_failures or tree.store.work > end + 10 * thresholds.RELAXED_TURN_WORK
            ):
                break
            yield PAUSED
        self.by_point.suspend()
        tree.protect_reasons()
        return outcome

    def look(self) -> Generator[int, None, int]:
        """Dives first, then RENS, and then mostly RINS."""
        random, has_solution = self.arena.random, self.tactic.has_solution()
        self.looks += 1
        if self.looks == 1 or (self.looks > 3 and random.fraction() < (0.2 if has_solution else 0.7)):
            self.by_point.mode = HIGHEST if self.looks == 1 else (NEAREST, HIGHEST, GUIDED)[random.below(3)]
            return (yield from self.tactic.search(DIVE_FAILURES))
        if (
            has_solution
            and self.looks > 3
            and random.fraction() < AIMING
            and not self.tree.exact.is_wide(self.tree.optimize.view)
        ):
            return (yield from self.aim())
        # Otherwise the point of the last node serves, which varies.
        if self.looks <= 3 or random.fraction() < 0.3:
            self.root.solve()
        is_rins = has_solution and self.looks != 2 and random.fraction() < 0.9
        kept = assumptions(
            self.root.relaxation, self.arena.activity if is_rins else None, random, self.free_share * is_rins
        )
        self.tree.assume(kept, lenient=True)
        self.by_point.mode = NEIGHBOURHOOD
        outcome = yield from self.tactic.search(NEIGHBOURHOOD_FAILURES)
        if is_rins and outcome != SOLUTION:
            self.free_share = min(0.9, 1.3 * self.free_share + 0.02) if outcome == REFUTED else 0.7 * self.free_share
        return outcome

    def aim(self) -> Generator[int, None, int]:
        """Assumes an objective near the LP's bound. Reduced costs then fix much, and a refutation moves the bound."""
        tree, optimize = self.tree, self.tree.optimize
        bound = tree.root_upper(optimize.view)
        if not self.root.solve() or bound <= optimize.demanded:
            return PAUSED
        tree.assume_first(optimize.view, bound - int(self.aimed_share * (bound - optimize.demanded)))
        self.by_point.mode = NEIGHBOURHOOD
        outcome = yield from self.tactic.search(self.aim_failures)
        self.aimed_share = min(0.7, self.aimed_share * (1.5 if outcome == REFUTED else 0.8))
        self.aim_failures += self.aim_failures // 3 * (outcome == PAUSED)
        self.success += 0.15 * (outcome == REFUTED)
        return outcome
