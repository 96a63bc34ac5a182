"""Worked examples of the Challenge's rules."""

import pytest

from benchmarks.challenge.scoring import score
from benchmarks.challenge.standings import standings
from benchmarks.challenge.verdicts import judge
from tests.benchmarks.support import result

BIG = 2**62

# goal, two runs as (status, seconds, objective), their complete points, their incomplete points
PAIRS = {
    "solved beats unsolved": ("minimize", ("satisfied", 100, 9), ("unknown", 100), (1, 0), (1, 0)),
    "no answer scores nothing": ("minimize", ("unknown", 100), ("error", 0), (0, 0), (0, 0)),
    "a proof counts only when complete": ("minimize", ("optimal", 25, 5), ("satisfied", 100, 5), (1, 0), (0.8, 0.2)),
    "lower is better": ("minimize", ("satisfied", 100, 5), ("satisfied", 1, 6), (1, 0), (1, 0)),
    "higher is better": ("maximize", ("satisfied", 1, 5), ("satisfied", 100, 6), (0, 1), (0, 1)),
    "large objectives differ": ("maximize", ("satisfied", 9, BIG + 1), ("satisfied", 9, BIG), (1, 0), (1, 0)),
    "equal proofs share by time": ("minimize", ("optimal", 10, 5), ("optimal", 30, 5), (0.75, 0.25), (0.75, 0.25)),
    "equal at the limit": ("minimize", ("satisfied", 100, 5), ("satisfied", 100, 5), (0.5, 0.5), (0.5, 0.5)),
    "seconds are whole": ("satisfy", ("satisfied", 1.9), ("satisfied", 3.1), (0.75, 0.25), (0.75, 0.25)),
    "both under a second": ("satisfy", ("satisfied", 0.1), ("satisfied", 0.9), (0.5, 0.5), (0.5, 0.5)),
    "one under a second": ("satisfy", ("satisfied", 0.9), ("satisfied", 1.1), (1, 0), (1, 0)),
    "unsatisfiable is an answer": ("satisfy", ("unsatisfiable", 4), ("unsatisfiable", 1), (0.2, 0.8), (0.2, 0.8)),
    "a false optimum scores nothing": ("minimize", ("optimal", 1, 6), ("satisfied", 100, 5), (0, 1), (0, 1)),
    "a false refutation scores nothing": ("satisfy", ("unsatisfiable", 1), ("satisfied", 99), (0, 1), (0, 1)),
}


@pytest.mark.parametrize(("goal", "first", "second", "complete", "incomplete"), PAIRS.values(), ids=PAIRS)
def test_pair(goal, first, second, complete, incomplete):
    scores = score(judge([result("a", *first, goal=goal), result("b", *second, goal=goal)]))
    assert [each.complete for each in scores] == pytest.approx(complete)
    assert [each.incomplete for each in scores] == pytest.approx(incomplete)


def test_totals_add_up_over_rivals_and_instances_within_a_class():
    results = [
        result("a", "optimal", 10, 5),  # complete 30/40 + 1; incomplete 30/40 + 90/100
        result("b", "optimal", 30, 5),  # complete 10/40 + 1; incomplete 10/40 + 90/120
        result("c", "satisfied", 90, 5),  # complete 0; incomplete 10/100 + 30/120
        result("a", "unknown", 100, instance="q"),
        result("b", "optimal", 1, 2, instance="q", check="invalid"),
        result("c", "satisfied", 100, 7, instance="q"),  # 2 in both
        result("a", "optimal", 1, 5, search_class="fixed"),  # no rival
    ]
    totals = standings(score(judge(results)))
    assert [(row.solver, row.complete, row.incomplete, row.finish_times, row.wrong) for row in totals["free"]] == [
        ("c", 2, pytest.approx(2.35), (), 0),
        ("a", 1.75, pytest.approx(1.65), (10,), 0),
        ("b", 1.25, 1, (30,), 1),
    ]
    assert [row.complete for row in totals["fixed"]] == [0]


@pytest.mark.parametrize(("check", "word"), [("valid", "wrong"), ("unchecked", "disputed"), ("invalid", "optimal")])
def test_only_a_checked_solution_refutes_a_proof_even_from_another_class(check, word):
    claim, _ = judge([result("a", "optimal", 1, 6), result("b", "satisfied", 1, 5, check=check, search_class="fixed")])
    assert claim.word == word
    assert claim.counts == (word != "wrong")


def test_float_optima_that_differ_by_rounding_agree():
    verdicts = judge([result("a", "optimal", 1, 0.3), result("b", "optimal", 1, 0.1 + 0.2)])
    assert [verdict.word for verdict in verdicts] == ["optimal", "optimal"]
