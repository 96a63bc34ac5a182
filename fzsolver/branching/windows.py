"""The growing windows that make search on unbounded integers fair."""

from __future__ import annotations

from fzsolver.branching.brancher import Brancher
from fzsolver.common import thresholds
from fzsolver.engine.constants import FALSE, TRUE
from fzsolver.intervals.infinity import MINUS_INFINITY
from fzsolver.posting.boolean import both
from fzsolver.posting.builder import Builder, Inconsistent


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
        self.bits = max(thresholds.FIRST_WINDOW_BITS, self.bits + self.bits // 4)
        if self.bits > thresholds.LAST_WINDOW_BITS:
            return self.pick_literal(FALSE)
        try:
            self.window = both(self.builder, [self.limit(view ^ side) for view in self.views for side in (0, 1)])
        except Inconsistent:
            assert self.store.closed
        return self.pick_literal(TRUE)

    def limit(self, view: int) -> int:
        if self.exact.lower(view) is not MINUS_INFINITY:
            return TRUE
        return self.exact.literal(view, min(self.exact.upper(view), 0) - (1 << self.bits))
