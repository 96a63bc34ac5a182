from random import Random

from fzsolver.tactics.probing import probe
from fzsolver.tactics.recognition import RecognitionTactic
from tests.support.solving import solve


def test_probing_passes_over_literals_that_were_freed(monkeypatch):
    random, names = Random(1), [f"x{index}" for index in range(12)]
    planted = [random.randrange(3000) for _ in names]
    text = "".join(f"var 0..3000: {name} :: output_var;" for name in names)
    for _ in range(5):
        weights = [random.randrange(1, 1000) for _ in names]
        total = sum(weight * value for weight, value in zip(weights, planted))
        text += f"constraint int_lin_eq({weights},[{','.join(names)}],{total});"
    outcomes = []

    def probe_after_a_sweep(search):
        if search.tree.learnt > 4500 and not outcomes:
            search.tree.assume([])
            outcomes.append(probe(search.tree.engine, 6_000_000))

    monkeypatch.setattr(RecognitionTactic, "share", lambda tactic: probe_after_a_sweep(tactic) or 0)
    run, _ = solve(text + "solve satisfy;", free_search=True, dense="off", work_limit=60_000_000)
    assert outcomes == [True]
    assert run.status != "UNSATISFIABLE"
