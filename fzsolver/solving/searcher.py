"""What a run asks of whatever searches: the driver, a portfolio or a splitter. Only the type checker imports it."""

from collections.abc import Generator
from typing import Any, Protocol

from fzsolver.search.solution import Solution


class Searcher(Protocol):
    def solutions(self) -> Generator[Solution, None, None]:
        """Each solution, or each improvement. Closing it ends any workers."""

    def has_solution_waiting(self) -> bool:
        """Whether the next solution is already at hand."""

    def is_proved(self) -> bool:
        """Whether the whole space has been searched, with nothing skipped."""

    def has_continuum(self) -> bool: ...

    def objective_bound(self) -> Any: ...

    def counts(self) -> dict[str, int]: ...
