"""What `-v` prints on standard error."""

from __future__ import annotations

import sys
from time import monotonic

from fzsolver.common.type_names import Any, Callable
from fzsolver.flatzinc.model import Model
from fzsolver.flatzinc.output import format_value
from fzsolver.solving.driver import Driver

SECONDS_BETWEEN_LINES = 1.0
SECONDS_BETWEEN_NEWS = 0.05
COLUMNS = {"time": 8, "objective": 16, "bound": 16, "gap": 8, "conflicts": 12, "solutions": 10}


def say(line: str) -> None:
    print(f"% {line}", file=sys.stderr, flush=True)


def brief(number: Any) -> str:
    text = "-" if number is None else f"{number:.9g}" if isinstance(number, float) else format_value(number)
    return text if len(text) <= COLUMNS["bound"] else f"{text[:5]}..({len(text)})"


def gap(objective: Any, bound: Any) -> str:
    if objective is None or abs(bound) == float("inf"):
        return "-"
    return "0.00%" if objective == bound else f"{abs(objective - bound) / max(abs(objective), abs(bound)):.2%}"


class Progress:
    def __init__(self, model: Model, driver: Driver, started: float, statistics: Callable[[], dict[str, Any]]) -> None:
        self.started = started
        self.statistics = statistics
        self.last_line = 0.0
        self.last_figures: list[str] = []
        self.has_news = False
        engine, presolved = driver.tree.engine, driver.model
        derived = sum([constraint.redundant for constraint in presolved.constraints])
        say(f"read {len(model.variables):,} variables and {len(model.constraints):,} constraints")
        say(f"presolve removed {len(presolved.eliminated):,} variables and derived {derived:,} rows")
        say(
            f"posted {driver.builder.counts()} with {len(engine.propagators):,} propagators"
            f" and {engine.clauses.permanent_count:,} clauses in {monotonic() - started:.2f} s"
        )
        self.print_row(list(COLUMNS))

    def print_row(self, cells: list[str]) -> None:
        say(" ".join([cell.rjust(width) for cell, width in zip(cells, COLUMNS.values())]))

    def tick(self, is_news: bool = False, is_last: bool = False) -> None:
        now = monotonic()
        self.has_news |= is_news
        if not is_last and now - self.last_line < (SECONDS_BETWEEN_NEWS if self.has_news else SECONDS_BETWEEN_LINES):
            return
        self.last_line, self.has_news = now, False
        counts = self.statistics()
        objective, bound = counts.get("objective"), counts.get("objectiveBound")
        figures = [brief(objective), brief(bound), gap(objective, bound)]
        figures += [f"{counts['failures']:,}", f"{counts['solutions']:,}"]
        if not is_last or figures != self.last_figures:
            self.print_row([f"{now - self.started:.2f}s", *figures])
        self.last_figures = figures
