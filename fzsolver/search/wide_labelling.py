"""`int_search` where some variable is wide, and the growing windows that make search on unbounded ones fair."""

from __future__ import annotations

from fzsolver.engine.constants import FALSE, TRUE
from fzsolver.flatzinc.model import Variable
from fzsolver.intervals.infinity import INFINITY, MINUS_INFINITY, Bound, is_finite
from fzsolver.posting.boolean import both
from fzsolver.posting.builder import Builder, Inconsistent
from fzsolver.search.brancher import Brancher
from fzsolver.search.random import Random

FIRST_WINDOW_BITS = 4
LAST_WINDOW_BITS = 8192


class WideLabelling(Brancher):
    """Wide variables have no value literals, so a choice of an inner value splits at that value."""

    def __init__(
        self,
        builder: Builder,
        variables: list[Variable],
        variable_choice: str,
        value_choice: str,
        degrees: dict[Variable, int],
        random: Random,
    ) -> None:
        super().__init__(builder.exact)
        self.candidates = [(*builder.term(variable), degrees.get(variable, 0)) for variable in variables]
        self.variable_choice = variable_choice
        self.value_choice = value_choice
        self.random = random

    def choose(self) -> bool:
        exact = self.exact
        undecided = (each for each in self.candidates if exact.lower(each[0]) != exact.upper(each[0]))
        if self.variable_choice == "input_order":
            chosen = next(undecided, None)
        else:
            chosen = min(undecided, key=self.rank, default=None)
        return chosen is not None and self.pick_value(chosen[0], exact.lower(chosen[0]), exact.upper(chosen[0]))

    def rank(self, candidate: tuple[int, int, int]) -> Bound:
        view, offset, degree = candidate
        low, high = self.exact.lower(view) + offset, self.exact.upper(view) + offset
        ranks = {"anti_first_fail": low - high, "smallest": low, "largest": -high, "occurrence": -degree}
        return ranks.get(self.variable_choice, high - low), -degree * (self.variable_choice == "most_constrained")

    def pick_value(self, view: int, low: Bound, high: Bound) -> bool:
        choice = self.value_choice
        if low is MINUS_INFINITY and high is INFINITY:
            return self.pick_bound(view, 0)
        if not is_finite(low):
            view, low, high = view ^ 1, -high, -low
        if not is_finite(high):
            return self.pick_bound(view ^ 1, -(low + abs(low) + 1))
        if choice in ("indomain_min", "outdomain_max"):
            return self.pick_bound(view ^ 1, -low if choice == "indomain_min" else 1 - high)
        if choice in ("indomain_max", "outdomain_min"):
            return self.pick_bound(view, high if choice == "indomain_max" else low + 1)
        cut = low + self.random.below(high - low) if choice.endswith("domain_random") else (low + high) // 2
        upward = choice == "indomain_reverse_split" or (choice.endswith("random") and self.random.below(2))
        return self.pick_bound(view, cut + 1) if upward else self.pick_bound(view ^ 1, -cut)


class Windows(Brancher):
    """Decides that every unbounded variable lies within a window, and tries a wider one when that is refuted.

    A window is a decision, never a fact, so a proof holds over all integers. It must be the first brancher.
    """

    def __init__(self, builder: Builder, views: list[int]) -> None:
        super().__init__(builder.exact)
        self.builder = builder
        self.views = views
        self.bits = 0
        self.window = FALSE
        self.resumes = True

    def choose(self) -> bool:
        if self.truth(self.window) >= 0:
            return self.truth(self.window) == 0 and self.pick_literal(self.window)
        assert self.store.level == 0
        self.bits = max(FIRST_WINDOW_BITS, self.bits + self.bits // 4)
        if self.bits > LAST_WINDOW_BITS:
            self.store.incomplete = True
            return self.pick_literal(FALSE)
        try:
            self.window = both(self.builder, [self.limit(view ^ side) for view in self.views for side in (0, 1)])
        except Inconsistent:
            return self.pick_literal(FALSE)
        return self.pick_literal(TRUE)

    def limit(self, view: int) -> int:
        if self.exact.lower(view) is not MINUS_INFINITY:
            return TRUE
        return self.exact.literal(view, min(self.exact.upper(view), 0) - (1 << self.bits))
