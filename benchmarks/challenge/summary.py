"""The scores and the flagged answers, for a terminal."""

from collections.abc import Iterator, Sequence

from benchmarks.challenge.scoring import Score
from benchmarks.challenge.standings import standings


def summary_lines(scores: Sequence[Score]) -> Iterator[str]:
    for search_class, rows in standings(scores).items():
        title = f"{search_class} class"
        width = max(len(title), *(len(row.solver) for row in rows))
        yield f"{title:<{width}}  complete  incomplete  runs  answered  finished  wrong  errors"
        for row in rows:
            yield (
                f"{row.solver:<{width}}{row.complete:10.2f}{row.incomplete:12.2f}{row.runs:6}{row.answered:10}"
                f"{len(row.finish_times):10}{row.wrong:7}{row.errors:8}"
            )
    for verdict in (score.verdict for score in scores):
        setup = verdict.result.setup
        if reasons := verdict.faults or verdict.disputes:
            yield f"{verdict.word}: {setup.solver} ({setup.search_class}) on {setup.instance}: {reasons[0]}"
    last_checks = [solution.check for score in scores for solution in score.verdict.result.solutions[-1:]]
    if unchecked := last_checks.count("unchecked"):
        yield f"runs whose last solution could not be checked: {unchecked}; the report says why"


def printable(text: str) -> str:
    """Spell out what a terminal would obey, or what has no encoding."""
    return "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in text)
