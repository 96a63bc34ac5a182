"""The MiniZinc Challenge's Borda count: on each instance, each pair of solvers plays for one point."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from benchmarks.challenge.results import is_better
from benchmarks.challenge.verdicts import Verdict


@dataclass(frozen=True)
class Score:
    verdict: Verdict
    complete: float
    incomplete: float


def score(verdicts: Sequence[Verdict]) -> list[Score]:
    """Each run's points against the other solvers' runs on its instance and in its class."""
    contests = defaultdict(list)
    for verdict in verdicts:
        contests[verdict.result.setup.instance, verdict.result.setup.search_class].append(verdict)
    scores = []
    for contest in contests.values():
        for own in contest:
            rivals = [other for other in contest if other is not own]
            complete = sum(points(own, other, proofs_count=True) for other in rivals)
            incomplete = sum(points(own, other, proofs_count=False) for other in rivals)
            scores.append(Score(own, complete, incomplete))
    return scores


def points(own: Verdict, other: Verdict, *, proofs_count: bool) -> float:
    if not own.counts:
        return 0.0
    if not other.counts:
        return 1.0
    ours, theirs = own.result, other.result
    if proofs_count and ours.finished != theirs.finished:
        return float(ours.finished)
    if is_better(ours.goal, ours.objective, theirs.objective):
        return 1.0
    if is_better(ours.goal, theirs.objective, ours.objective):
        return 0.0
    our_time, their_time = int(ours.seconds), int(theirs.seconds)
    return their_time / (our_time + their_time) if our_time + their_time else 0.5
