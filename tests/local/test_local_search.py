from random import Random

import pytest

from fzsolver.local.walker import walker_for
from fzsolver.search.tree import SOLUTION
from fzsolver.tactics.local_search import LocalSearchTactic
from tests.fuzzing.planting import planted_model
from tests.support.models import ROUNDS, queens
from tests.support.scaling import scaled_down
from tests.support.solving import solve, start

TOUR = """include "circuit.mzn"; array[1..14] of var 1..14: next; constraint circuit(next);
    solve minimize sum(i in 1..14)([abs((i * 5) mod 14 - (j * 5) mod 14) | j in 1..14][next[i]]);"""


def test_the_planted_solution_is_feasible_after_any_walk():
    walks = 0
    for seed in range(400 * ROUNDS):
        model = planted_model(Random(seed))
        driver = start(model.text(), presolve="off").prepare()
        if driver.floats or (walker := walker_for(driver.builder, set(), driver.random)) is None:
            continue
        walker.annealing.reheat(20_000, 0.3)
        walker.annealing.run(20_000)
        leaves, network = walker.translation.leaves, walker.translation.network
        if all(each.name in model.values for each in leaves):
            network.assign({leaf: model.values[each.name] for each, leaf in leaves.items()})
            assert network.is_feasible(), seed
            walks += 1
    assert walks > 40 * ROUNDS


@pytest.fixture
def outcomes(monkeypatch):
    """Local search does nearly all the work. This lists how its turns end."""
    found, take_turn = [], LocalSearchTactic.take_turn

    def watched(self):
        found.append((yield from take_turn(self)))
        return found[-1]

    monkeypatch.setattr(LocalSearchTactic, "take_turn", watched)
    monkeypatch.setattr(LocalSearchTactic, "share", lambda self: 1000)
    with scaled_down("RESTART_SCALE", "LATE_AFTER_WORK"):
        yield found


def test_it_finds_a_first_solution(outcomes):
    run, _ = solve(queens(60), free_search=True, work_limit=10**9)
    assert (run.status, outcomes[-1]) == ("SATISFIED", SOLUTION)


def test_it_improves_a_tour(flatten, outcomes):
    run, _ = solve(flatten(TOUR), relaxation="off", work_limit=20_000_000)
    assert run.objective == 26
    assert SOLUTION in outcomes
