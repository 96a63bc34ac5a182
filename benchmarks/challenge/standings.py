"""Each class's totals, best solver first."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from benchmarks.challenge.scoring import Score
from benchmarks.challenge.solvers import CLASS_FLAGS, has_class_flag


@dataclass(frozen=True)
class Standing:
    solver: str
    complete: float
    incomplete: float
    runs: int
    answered: int
    finish_times: tuple[float, ...]
    wrong: int
    errors: int
    missing_flag: str


def standings(scores: Sequence[Score]) -> dict[str, list[Standing]]:
    entries: dict[str, dict[str, list[Score]]] = defaultdict(lambda: defaultdict(list))
    for score in scores:
        setup = score.verdict.result.setup
        entries[setup.search_class][setup.solver].append(score)
    return {
        search_class: sorted(map(total, entries[search_class].values()), key=lambda row: (-row.complete, row.solver))
        for search_class in sorted(entries)
    }


def total(scores: Sequence[Score]) -> Standing:
    verdicts = [score.verdict for score in scores]
    setups = [verdict.result.setup for verdict in verdicts]
    answers = [verdict.result for verdict in verdicts if verdict.counts]
    had_flag = all(map(has_class_flag, setups))
    return Standing(
        solver=setups[0].solver,
        complete=sum(score.complete for score in scores),
        incomplete=sum(score.incomplete for score in scores),
        runs=len(scores),
        answered=len(answers),
        finish_times=tuple(sorted(result.seconds for result in answers if result.finished)),
        wrong=sum(bool(verdict.faults) for verdict in verdicts),
        errors=sum(verdict.result.status == "error" for verdict in verdicts),
        missing_flag="" if had_flag else CLASS_FLAGS.get(setups[0].search_class, ""),
    )
