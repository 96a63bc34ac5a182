"""Hold the runs on each instance against the checker and against each other, across all classes."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from benchmarks.challenge.results import Result, is_better


@dataclass(frozen=True)
class Verdict:
    result: Result
    faults: tuple[str, ...] = ()
    """Why the answer is certainly wrong."""
    disputes: tuple[str, ...] = ()
    """Contradictions in which either side may be right, since the solution is unchecked."""

    @property
    def counts(self) -> bool:
        return self.result.answered and not self.faults

    @property
    def word(self) -> str:
        if self.faults or self.disputes:
            return "wrong" if self.faults else "disputed"
        return self.result.status


def judge(results: Sequence[Result]) -> list[Verdict]:
    by_instance = defaultdict(list)
    for result in results:
        by_instance[result.setup.instance].append(result)
    return [verdict_on(result, by_instance[result.setup.instance]) for result in results]


def verdict_on(result: Result, peers: Sequence[Result]) -> Verdict:
    faults: list[str] = []
    disputes: list[str] = []
    if any(solution.check == "invalid" for solution in result.solutions):
        faults.append("it printed a solution that fails the check")
    for peer in peers:
        for certain, reason in contradictions(result, peer):
            (faults if certain else disputes).append(reason)
    return Verdict(result, tuple(faults), tuple(disputes))


def contradictions(claim: Result, witness: Result) -> Iterator[tuple[bool, str]]:
    """The strongest solution of `witness` that the proof in `claim` rules out: whether it is checked, and a reason."""
    who = f"{witness.setup.solver} ({witness.setup.search_class})"
    for check, adjective in (("valid", "a checked"), ("unchecked", "an unchecked")):
        for solution in reversed(witness.solutions):
            if solution.check != check:
                continue
            if claim.status == "unsatisfiable":
                yield check == "valid", f"it claims that there is no solution, but {who} has {adjective} one"
                return
            if claim.status == "optimal" and is_better(claim.goal, solution.objective, claim.objective):
                found = f"{who} has {adjective} solution of {solution.objective}"
                yield check == "valid", f"it calls {claim.objective} optimal, but {found}"
                return
