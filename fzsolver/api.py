"""The Python interface. What `fzsolver` exports is public and stable; everything else in the package is not."""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path
from time import monotonic
from types import TracebackType
from typing import TYPE_CHECKING, Any, Self

from fzsolver.common.options import Options
from fzsolver.common.stop import Stop, Stopped
from fzsolver.errors import FzsolverError
from fzsolver.flatzinc.model import Ranges
from fzsolver.flatzinc.reader import Source
from fzsolver.frontend.assumptions import Assuming
from fzsolver.frontend.job import Job

if TYPE_CHECKING:
    import minizinc


class Status(StrEnum):
    UNKNOWN = "UNKNOWN"
    SATISFIED = "SATISFIED"
    ALL_SOLUTIONS = "ALL_SOLUTIONS"
    OPTIMAL = "OPTIMAL"
    UNSATISFIABLE = "UNSATISFIABLE"
    UNBOUNDED = "UNBOUNDED"


@dataclass(frozen=True)
class Solution:
    """`values` maps each output name to an int, bool, float or frozenset, or to a flat list of those for an array.

    `enclosures` is None unless a true solution is proved to exist. Then it maps each float output to `(low, high)`, or
    to a list of those.
    """

    values: Mapping[str, Any]
    objective: int | float | None
    enclosures: Mapping[str, Any] | None

    def __getitem__(self, name: str) -> Any:
        return self.values[name]


class Search:
    """An iterator over solutions, or over improvements when optimising. Work is done only while it is advanced,
    except by parallel workers, which go on until the time limit or `cancel`."""

    def __init__(self, name: str, data: bytes, options: Mapping[str, Any]) -> None:
        checked = Options(**{key: value for key, value in options.items() if key != "assumptions"})
        source = Source(name, data)
        if options.get("assumptions") is not None:
            source = Assuming(source, options["assumptions"])
        self._stop = Stop(monotonic() + checked.seconds())
        self._run = Job(source, checked, self._stop, lambda message: warnings.warn(message, stacklevel=2))
        self._solutions = self._run.solutions()

    def __iter__(self) -> Iterator[Solution]:
        return self

    def __next__(self) -> Solution:
        try:
            self._stop.check()
            found = next(self._solutions)
        except Stopped:
            self._solutions.close()
            raise StopIteration from None
        outputs = self._run.outputs
        values = {output.name: _plain(value) for output, value in zip(outputs, found.values)}
        enclosures = {
            output.name: spans if output.index_sets is None else list(spans)
            for output, spans in zip(outputs, found.enclosures or ())
            if output.kind == "float"
        }
        return Solution(values, found.objective, None if found.enclosures is None else enclosures)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: type | None, error: BaseException | None, traceback: TracebackType | None) -> None:
        self.cancel()
        self._solutions.close()

    @property
    def status(self) -> Status:
        """What is known so far. It is final once the iterator is exhausted."""
        return Status(self._run.status)

    @property
    def statistics(self) -> dict[str, Any]:
        return self._run.statistics()

    @property
    def core(self) -> list[str] | None:
        """Once UNSATISFIABLE under assumptions: the names of some that cannot all hold. If empty, none is to blame."""
        return None if self._run.core is None else self._run.core.names()

    @property
    def explanation(self) -> str | None:
        """Once UNSATISFIABLE with `explain=True`: the constraints that conflict, for people to read."""
        return None if self._run.conflict is None else "\n".join(self._run.conflict.lines())

    def cancel(self) -> None:
        """Ends the iteration soon. Any thread may call it."""
        self._stop.requested = True


def _plain(value: Any) -> Any:
    if isinstance(value, tuple):
        return [_plain(each) for each in value]
    return frozenset(value) if isinstance(value, Ranges) else value


def solve_text(text: str | bytes, **options: Any) -> Search:
    """Solves FlatZinc, as text or JSON. Options are named like the long flags: `all_solutions=True, time_limit=500`."""
    return Search("<text>", text.encode() if isinstance(text, str) else text, options)


def solve_file(path: str | os.PathLike[str], **options: Any) -> Search:
    try:
        return Search(os.fspath(path), Path(path).read_bytes(), options)
    except OSError as error:
        raise FzsolverError(f"{os.fspath(path)}: {error.strerror}") from None


def minizinc_solver() -> minizinc.Solver:
    """A solver for the `minizinc` package, which needs no registration."""
    from fzsolver.frontend.registration import configuration

    try:
        import minizinc
    except ImportError:
        raise FzsolverError("this needs the minizinc package: pip install 'fzsolver[minizinc]'") from None
    return minizinc.Solver(**{key: value for key, value in configuration().items() if key != "description"})
