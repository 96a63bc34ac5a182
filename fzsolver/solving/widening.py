"""Search on unbounded integers, by way of ever wider boxes.

In a box the model has machine integers, its native globals and every tactic. A box's solutions are the model's, but
only the *rest* can end the search: the model with no box, less what is no better than the best solution and less a box
that has been searched to the end. The best solution often bounds the rest. While it does not, the two take turns.
"""

from __future__ import annotations

from fzsolver.common import thresholds
from fzsolver.common.options import Options
from fzsolver.common.type_names import TYPE_CHECKING, Any, Callable, Generator
from fzsolver.flatzinc.model import INT, Model, Ranges, Variable
from fzsolver.flatzinc.reader import Source
from fzsolver.intervals.infinity import INFINITY, MINUS_INFINITY, is_finite
from fzsolver.loading.problem import Endless
from fzsolver.posting.builder import Inconsistent
from fzsolver.search.solution import Solution
from fzsolver.search.workspace import Workspace
from fzsolver.solving.boxes import Box, Confined, box_of, first_bits
from fzsolver.solving.driver import Driver
from fzsolver.solving.preparation import is_enumeration

if TYPE_CHECKING:
    from fzsolver.solving.searcher import Searcher

Steps = Generator[Solution | None, None, None]
# Of the work, beside a box. Until there is a solution, the rest's small windows are the better bet for products.
REST_SHARE, NONLINEAR_REST_SHARE = 0.05, 1.0
BUDGET_PER_POSTING = 5
WORK_PER_PROPAGATION = 10
LAST_BITS_PER_GENEROUS = 1.6


class Lane:
    def __init__(self, driver: Driver, searcher: Searcher, is_free: bool) -> None:
        self.driver, self.searcher, self.steps = driver, searcher, searcher.steps(is_free)

    def work(self) -> int:
        own = self.driver.tree.store.work
        return (
            own if self.searcher is self.driver else own + WORK_PER_PROPAGATION * self.searcher.counts()["propagations"]
        )


class Widening:
    """`load` posts a source, and may be told to raise Endless. `divide` gives a driver its workers, if any."""

    def __init__(
        self,
        source: Source,
        model: Model,
        options: Options,
        endless: list[Variable],
        load: Callable[[Confined, bool], Driver],
        divide: Callable[[Source, Driver], Searcher],
    ) -> None:
        self.source, self.model, self.endless, self.load, self.divide = source, model, endless, load, divide
        self.sign = {"maximize": 1, "minimize": -1}.get(model.goal, 0)
        self.seen: set[Any] | None = set() if is_enumeration(model, options) else None
        self.is_nonlinear = any([each.name.startswith(("int_times", "int_pow")) for each in model.constraints])
        self.best: Any = None
        self.searched: Box = {}
        # After each box, an enumeration first asks for just one solution of the rest, with every tactic.
        self.wants_one = False
        self.box: Lane | None = None
        self.rest: Lane | None = None
        self.latest: Lane | None = None
        # The work that the rest is owed
        self.credit = 0.0
        self.is_over = self.has_proof = False
        self.past_counts: dict[str, int] = {}

    def steps(self, is_free: bool = False) -> Steps:
        try:
            bits = first_bits(self.model, self.endless)
            if sum([len(self.model.variables), len(self.model.constraints)]) <= thresholds.LARGEST_UNBOXED:
                self.credit = thresholds.WORK_BEFORE_BOXES
            is_first = True
            while not self.is_over and bits <= LAST_BITS_PER_GENEROUS * thresholds.GENEROUS_BITS:
                count = len(self.seen or ())
                yield from self.search_box(bits, is_first)
                self.wants_one = self.seen is not None
                self.post_rest(refuses_endless=True)
                if self.rest is not None and not self.rest.driver.windows:
                    break
                is_first = False
                if len(self.seen or ()) > count:
                    bits += 1
                else:
                    bits = max(
                        thresholds.GENEROUS_BITS,
                        int(LAST_BITS_PER_GENEROUS * bits) * (bits >= thresholds.GENEROUS_BITS),
                    )
            while not self.is_over:
                yield self.advance_rest()
        finally:
            for lane in filter(None, (self.box, self.rest)):
                lane.steps.close()

    def search_box(self, bits: int, is_first: bool) -> Steps:
        """The first box is small, and has a budget. An enumeration renews that with each solution."""
        while self.credit > 0 and not self.is_over:
            yield self.advance_rest()
        if self.is_over:
            return
        box = box_of(self.endless, bits)
        try:
            self.box = lane = self.open(box, False, is_divided=not is_first or self.seen is not None)
        except Inconsistent as failure:
            self.searched = box if failure.store.has_proof() else self.searched
            return
        before = lane.work()
        budget = thresholds.FIRST_BOX_WORK + BUDGET_PER_POSTING * before if is_first else INFINITY
        end = before + budget
        for step in lane.steps:
            yield self.take(lane, step)
            work = lane.work()
            end = work + budget if step is not None and self.seen is not None else end
            is_blind = self.is_nonlinear and self.best is None and not self.seen
            self.credit += (work - before) * (NONLINEAR_REST_SHARE if is_blind else REST_SHARE) * (not is_first)
            before = work
            while self.credit > (0 if self.rest else budget_to_post(lane)) and not self.is_over:
                yield self.advance_rest()
            if self.is_over or work > end:
                break
        else:
            self.searched = box if lane.searcher.is_proved() else self.searched
        self.box = self.retire(lane)

    def post_rest(self, refuses_endless: bool) -> None:
        if self.is_over:
            return
        self.rest = self.retire(self.rest)
        try:
            self.rest = self.open({}, refuses_endless, is_divided=refuses_endless)
        except Endless:
            pass
        except Inconsistent as failure:
            self.is_over, self.has_proof = True, failure.store.has_proof()

    def advance_rest(self) -> Solution | None:
        if self.rest is None:
            self.post_rest(refuses_endless=False)
            return None
        lane, before = self.rest, self.rest.work()
        try:
            step = next(lane.steps)
        except StopIteration:
            self.is_over, self.has_proof = True, lane.searcher.is_proved()
            return None
        self.credit -= lane.work() - before + thresholds.WORK_BEFORE_BOXES // 100
        if step is not None and self.seen is not None and not lane.driver.enumerates:
            self.rest, self.wants_one = self.retire(lane), False
        return self.take(lane, step)

    def open(self, box: Box, refuses_endless: bool, is_divided: bool) -> Lane:
        domains = {each.index: each.domain for each in self.endless} | box
        objective = self.model.objective
        if self.best is not None and isinstance(objective, Variable) and objective.kind is INT:
            better = Ranges.between(*[(MINUS_INFINITY, self.best - 1), (self.best + 1, INFINITY)][self.sign > 0])
            domains[objective.index] = domains.get(objective.index, better) & better
        source = Confined(self.source, domains, self.searched, self.wants_one and not (box or refuses_endless))
        driver = self.load(source, refuses_endless)
        if self.best is not None:
            driver.demand_better_than(self.best)
        # Past the boxes, an annotation has no order left to keep.
        is_free = bool(driver.windows and (self.searched or self.box))
        self.latest = Lane(driver, self.divide(source, driver) if is_divided else driver, is_free)
        return self.latest

    def retire(self, lane: Lane | None) -> Lane | None:
        if lane is not None:
            lane.steps.close()
            self.past_counts = summed([self.past_counts, lane.searcher.counts()])
        return None

    def take(self, lane: Lane, solution: Solution | None) -> Solution | None:
        """The solution, if it is new or better."""
        self.latest = lane
        if solution is None:
            return None
        if self.seen is not None:
            if solution.values in self.seen:
                return None
            self.seen.add(solution.values)
        elif self.sign:
            if self.best is not None and self.sign * solution.objective <= self.sign * self.best:
                return None
            self.best = solution.objective
            for other in (self.box, self.rest):
                if other is not None and other is not lane and other.searcher is other.driver:
                    other.driver.demand_better_than(self.best)
        return solution

    def holder(self) -> Workspace | None:
        return None if self.latest is None else self.latest.searcher.holder()

    def has_solution_waiting(self) -> bool:
        return False

    def is_proved(self) -> bool:
        return self.has_proof

    def has_continuum(self) -> bool:
        return False

    def objective_bound(self) -> Any:
        objective, sign = self.model.objective, self.sign
        if self.has_proof and self.latest is not None and self.latest.driver.has_float_goal:
            return self.latest.driver.objective_bound(is_proved=True)
        if self.rest is not None:
            bound = self.rest.searcher.objective_bound()
        elif isinstance(objective, Variable):
            bound = objective.domain.high if sign > 0 else objective.domain.low
        else:
            bound = objective + 0
        bound = bound if self.best is None else sign * max(sign * bound, sign * self.best)
        return bound if isinstance(bound, float) else int(bound) if is_finite(bound) else float(bound)

    def counts(self) -> dict[str, int]:
        return summed([self.past_counts, *[lane.searcher.counts() for lane in (self.box, self.rest) if lane]])


def budget_to_post(box: Lane) -> int:
    """Without bounds, posting takes more than it does in a box."""
    return BUDGET_PER_POSTING * box.driver.outlook.posting_work


def summed(counts: list[dict[str, int]]) -> dict[str, int]:
    return {name: sum([each.get(name, 0) for each in counts]) for some in counts for name in some}
