"""Shrinks a conflicting set by leaving out ever smaller runs of it. What is left is always proved to conflict."""

from __future__ import annotations

from collections.abc import Callable
from typing import Generic, TypeVar

from fzsolver.explaining.oracle import Undecidable

Member = TypeVar("Member")
GROWTH = 4


class Shrinking(Generic[Member]):
    def __init__(self, members: list[Member], conflicts: Callable[[list[Member], int], bool | None]) -> None:
        """`conflicts` takes some members and an effort, and returns None if it cannot tell with that."""
        self.members, self.conflicts = members, conflicts
        # Without one of the first there is a solution. About the second, nothing can be told.
        self.needed: set[Member] = set()
        self.doubtful: set[Member] = set()

    def is_minimal(self) -> bool:
        return self.needed.issuperset(self.members)

    def open_members(self) -> list[Member]:
        return [each for each in self.members if each not in self.needed and each not in self.doubtful]

    def run(self, most_effort: float = float("inf")) -> None:
        size = len(self.members)
        while size > 1:
            size = (min(size, len(self.members)) + 1) // 2
            self.sweep(size, 1)
        effort = 1 if len(self.members) == 1 else GROWTH
        while self.open_members() and effort <= most_effort:
            self.sweep(1, effort)
            effort *= GROWTH

    def sweep(self, size: int, effort: int) -> None:
        candidates = self.open_members()
        for start in range(0, len(candidates), size):
            dropped = set(candidates[start : start + size])
            rest = [each for each in self.members if each not in dropped]
            try:
                verdict = self.conflicts(rest, effort)
            except Undecidable:
                self.doubtful |= dropped if len(dropped) == 1 else set()
                continue
            if verdict:
                self.members = rest
            elif verdict is False and len(dropped) == 1:
                self.needed |= dropped
