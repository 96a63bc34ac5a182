"""The table of runs, which the page and the CSV file share."""

import csv
import io
from collections.abc import Sequence
from typing import NamedTuple

from benchmarks.challenge.results import Objective
from benchmarks.challenge.scoring import Score

FORMULA_STARTS = ("=", "+", "-", "@")


class Row(NamedTuple):
    instance: str
    search_class: str
    solver: str
    goal: str
    status: str
    objective: Objective | None
    seconds: float
    solutions: int
    checked: int
    complete: float
    incomplete: float
    notes: str


def rows(scores: Sequence[Score]) -> list[Row]:
    return [row_of(score) for score in sorted(scores, key=lambda score: score.verdict.result.setup.key)]


def row_of(score: Score) -> Row:
    verdict, result = score.verdict, score.verdict.result
    return Row(
        *result.setup.key,
        goal=result.goal,
        status=verdict.word,
        objective=result.objective,
        seconds=result.seconds,
        solutions=len(result.solutions),
        checked=sum(solution.check != "unchecked" for solution in result.solutions),
        complete=round(float(score.complete), 4),
        incomplete=round(float(score.incomplete), 4),
        notes="; ".join(verdict.faults + verdict.disputes + result.notes),
    )


def render_csv(scores: Sequence[Score]) -> str:
    text = io.StringIO()
    # Quoted, a name stays one cell in a spreadsheet that also splits at semicolons or tabs.
    writer = csv.writer(text, quoting=csv.QUOTE_NONNUMERIC)
    writer.writerow(Row._fields)
    writer.writerows([inert(cell) if isinstance(cell, str) else cell for cell in row] for row in rows(scores))
    return text.getvalue()


def inert(text: str) -> str:
    """A leading apostrophe keeps a spreadsheet from running the text as a formula."""
    return "'" + text if text.lstrip().startswith(FORMULA_STARTS) or text.startswith(("\t", "\r")) else text
