"""What a run asks of whatever searches, in one process or in several. Only the type checker imports it."""

from collections.abc import Generator
from typing import Any, Protocol

from fzsolver.search.solution import Solution
from fzsolver.search.workspace import Workspace


class Searcher(Protocol):
    def steps(self, is_free: bool = False) -> Generator[Solution | None, None, None]:
        """Each solution or improvement, and None every few milliseconds. Closing it ends any workers."""

    def holder(self) -> Workspace | None:
        """Whose store holds the latest solution, if that is in this process."""

    def has_solution_waiting(self) -> bool:
        """Whether the next solution is already at hand."""

    def is_proved(self) -> bool:
        """Whether the whole space has been searched, with nothing skipped."""

    def has_continuum(self) -> bool: ...

    def objective_bound(self) -> Any: ...

    def counts(self) -> dict[str, int]: ...
