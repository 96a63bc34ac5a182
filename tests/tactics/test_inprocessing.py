from fzsolver.tactics.inprocessing import InprocessingTactic
from tests.support.models import golomb
from tests.support.scaling import scaled_down
from tests.support.solving import solve


def test_learnt_clauses_are_shortened_and_the_optimum_stays():
    with scaled_down("FAILURES_BETWEEN_VIVIFYING"):
        run, _ = solve(golomb(8), free_search=True)
    [tactic] = [each for each in run.driver.free_search.tactics if isinstance(each, InprocessingTactic)]
    assert (run.status, run.objective) == ("OPTIMAL", 34)
    assert tactic.vivifier.shortened > 0
