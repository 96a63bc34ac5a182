"""The growing windows that make search on unbounded integers fair."""

from __future__ import annotations

from fzsolver.branching.brancher import Brancher
from fzsolver.common import thresholds
from fzsolver.engine.constants import FALSE, TRUE
from fzsolver.intervals.infinity import INFINITY, MINUS_INFINITY, Bound
from fzsolver.posting.boolean import both
from fzsolver.posting.builder import Builder, Inconsistent


class Windows(Brancher):
    """Decides that every unbounded variable lies within a window, and tries a wider one when that is refuted.

    A window is a decision, never a fact, so a proof holds over all integers. It must be the first brancher.
    Under assumptions that rule it out, search goes on without one.
    """

    def __init__(self, builder: Builder, views: list[int]) -> None:
        super().__init__(builder.exact)
        self.builder = builder
        self.views = views
        self.bits = 0
        # Windows that are refuted at once would soon reach the last, so a search for bounds may hold them here.
        self.waits_at: Bound = INFINITY
        self.window = FALSE
        self.resumes = True

    def choose(self) -> bool:
        if self.truth(self.window) >= 0:
            return self.truth(self.window) == 0 and self.pick_literal(self.window)
        if self.store.level > 0 or (self.bits >= self.waits_at and self.open_sides()):
            return False
        self.bits = max(thresholds.FIRST_WINDOW_BITS, self.bits + self.bits // 4)
        if not self.open_sides():
            self.window = TRUE
            return False
        if self.bits > thresholds.LAST_WINDOW_BITS:
            return self.pick_literal(FALSE)
        try:
            self.window = both(self.builder, [self.limit(view, self.bits) for view in self.open_sides()])
        except Inconsistent:
            assert self.store.closed
        return self.pick_literal(TRUE)

    def open_sides(self) -> list[int]:
        return [
            view ^ side for view in self.views for side in (0, 1) if self.exact.lower(view ^ side) is MINUS_INFINITY
        ]

    def limit(self, view: int, bits: int) -> int:
        return self.exact.literal(view, min(self.exact.upper(view), 0) - (1 << bits))
