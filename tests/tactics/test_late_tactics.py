"""What search turns to only after a while, brought forward and checked against plainer ways."""

from itertools import product
from random import Random

import pytest

from fzsolver.common import thresholds
from fzsolver.search import payoff
from fzsolver.tactics import scheduler, wandering
from tests.support.models import ROUNDS, cover
from tests.support.scaling import SMALL
from tests.support.solving import all_solutions, solve, start

COUNT = 8


def packing(random, scale):
    """A model with three weighted sums of small integers, and each of its solutions with the sums."""
    rows = [[random.randint(-4, 9) * scale + random.randint(0, 5) for _ in range(COUNT)] for _ in range(3)]
    spans = [(random.randint(-9, 9) * scale, random.randint(14, 30) * scale) for _ in rows]
    names = ",".join(f"x{index}" for index in range(COUNT))
    model = "".join(f"var 0..2: x{index} :: output_var;" for index in range(COUNT))
    model += "".join(f"var {low}..{high}: s{index} :: output_var;" for index, (low, high) in enumerate(spans))
    model += "".join(f"constraint int_lin_eq({[*row, -1]},[{names},s{index}],0);" for index, row in enumerate(rows))
    model += "constraint int_lin_le([1,-1],[s1,s2],0);"
    model += f"var {scale}..{scale + 4}: far; constraint int_lin_eq([1,-1,-1],[far,x6,x7],{scale});"
    order = random.choice([names, f"x0,x1,far,{names}"])
    model += f"solve :: int_search([{order}],input_order,indomain_split,complete) satisfy;"
    solutions = set()
    for values in product(range(3), repeat=COUNT):
        sums = [sum([weight * value for weight, value in zip(row, values)]) for row in rows]
        if sums[1] <= sums[2] and all(low <= total <= high for total, (low, high) in zip(sums, spans)):
            solutions.add((*values, *sums))
    return model, solutions


@pytest.mark.parametrize("scale", [7, 2**70, 2**130])
def test_races_between_learning_and_backtracking(monkeypatch, scale):
    for name in ("FIRST_RACE_AFTER_FAILURES", "SMALLEST_SUBTREE", "FAILURES_BETWEEN_PAUSES"):
        monkeypatch.setattr(thresholds, name, SMALL[name])
    monkeypatch.setattr(payoff, "GROWTH_BETWEEN_RACES", 1.2)
    races, race = [], payoff.Payoff.race
    monkeypatch.setattr(payoff.Payoff, "race", lambda self: races.append(race(self)))
    for seed in range(8 * ROUNDS):
        monkeypatch.setattr(payoff, "HANDICAP", [0.5, 5][seed % 2])
        model, solutions = packing(Random(seed), scale)
        assert all_solutions(model, dense="off") == solutions
        run, _ = solve(model.replace("satisfy", "maximize s0"), dense="off")
        best = max([each[COUNT] for each in solutions], default=None)
        assert (run.status, run.objective) == ("OPTIMAL" if solutions else "UNSATISFIABLE", best)
    assert races


def test_wandering_keeps_the_optimum(monkeypatch):
    kind = wandering.WanderingTactic
    monkeypatch.setattr(thresholds, "LATE_AFTER_WORK", -1)
    monkeypatch.setattr(thresholds, "STUCK_WORK", -1)
    monkeypatch.setattr(thresholds, "STUCK_PER_POSTING", -1)
    monkeypatch.setattr(wandering, "SHARE", 20)
    monkeypatch.setattr(scheduler, "SUCCESS_BONUS", 0)
    adoptions, adopt = [], kind.adopt
    monkeypatch.setattr(kind, "adopt", lambda self, twin: adoptions.append(self) or adopt(self, twin))
    for seed in range(8 * ROUNDS):
        model = cover(Random(seed))
        if seed % 2:
            model = model.replace("var 0..9999: cost;", "var 0..9999: cost; var -9999..500: gain;")
            model = model.replace("solve", "constraint int_lin_eq([1,1],[cost,gain],500); solve")
            model = model.replace("minimize cost", "maximize gain")
        run, _ = solve(model, free_search=True, random_seed=seed, relaxation="off")
        assert (run.status, run.objective) == ("OPTIMAL", solve(model, learning="off")[0].objective)
    assert adoptions


def test_the_relaxation_proves_a_covering_that_clauses_cannot():
    """Shifts of four periods cover a cyclic demand."""
    demands = [Random(period).randint(20, 90) for period in range(24)]
    model = "".join(f"var 0..90: x{period};" for period in range(24)) + "var 0..9999: total :: output_var;"
    for period, demand in enumerate(demands):
        covering = ",".join(f"x{(period - back) % 24}" for back in range(4))
        model += f"constraint int_lin_le([-1,-1,-1,-1],[{covering}],{-demand});"
    model += f"constraint int_lin_eq({[1] * 24 + [-1]},[{','.join(f'x{period}' for period in range(24))},total],0);"
    run = start(model + "solve minimize total;")
    run.stop.work_limit = 10**7
    list(run.solutions())
    assert run.status == "OPTIMAL"
    assert run.objective >= max(sum(demands[first::4]) for first in range(4))


def test_cores_go_on_after_the_optimum_is_found():
    """Each triangle costs two of its corners, and only cores add those costs up."""
    weights = [1, 3, 10] * 12
    corners = [[f"c{index}_{corner}" for corner in range(3)] for index in range(len(weights))]
    model = "".join(f"var 0..1: {name};" for each in corners for name in each) + "var 0..999: cost :: output_var;"
    for a, b, c in corners:
        model += "".join(f"constraint int_lin_ne([1,1],[{x},{y}],0);" for x, y in ((a, b), (b, c), (a, c)))
    names = ",".join(name for each in corners for name in each)
    model += f"constraint int_lin_eq({[weight for weight in weights for _ in range(3)] + [-1]},[{names},cost],0);"
    run, _ = solve(model + "solve minimize cost;", work_limit=10**8, relaxation="off")
    assert (run.status, run.objective) == ("OPTIMAL", 2 * sum(weights))
