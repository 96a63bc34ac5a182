"""Splitting in one process, with tiny turns and lost results, on random models."""

from random import Random

import pytest

from fzsolver.parallel import splitting
from fzsolver.parallel.pieces import PieceSolver
from fzsolver.posting.builder import Inconsistent
from tests.fuzzing.test_model_fuzzer import random_problem, random_search
from tests.support.models import ROUNDS, golomb, queens
from tests.support.solving import start


class FlakyPool:
    def __init__(self, model, options, random, work):
        self.solvers = [PieceSolver(start(model, **options).prepare()) for _ in range(3)]
        self.random, self.work, self.tasks = random, work, []

    def size(self):
        return 3

    def room(self):
        return 3 - len(self.tasks)

    def submit(self, task):
        self.tasks.append(task)

    def collect(self):
        task = self.tasks.pop(self.random.randrange(len(self.tasks)))
        result = self.random.choice(self.solvers).solve(*task[:-1], self.work)
        return [(task, None if self.random.random() < 0.2 else result)]

    def close(self):
        pass


def split_solutions(model, random, work, **options):
    try:
        driver = start(model, **options).prepare()
    except Inconsistent:
        return []
    splitter = splitting.Splitter(driver, FlakyPool(model, options, random, work))
    solutions = list(filter(None, splitter.steps()))
    assert splitter.is_proved()
    return solutions


@pytest.mark.parametrize("batch", range(3))
def test_each_solution_comes_once(batch):
    for seed in range(30 * ROUNDS):
        random = Random(f"{batch} {seed}")
        problem = random_problem(random)
        if all(abs(value) < 2**41 for each in problem.variables for value in each.members):
            problem.solve = f"{random_search(problem, random)}satisfy"
            options = {"all_solutions": True, "learning": random.choice(["on", "off"])}
            found = [each.values for each in split_solutions(problem, random, 5000, **options)]
            assert (len(found), set(found)) == (len(set(found)), problem.brute_force()), problem


@pytest.mark.parametrize("learning", ["auto", "on", "off"])
def test_longer_searches(learning):
    found = split_solutions(queens(10), Random(1), 50_000, all_solutions=True, learning=learning)
    assert len(found) == len({each.values for each in found}) == 724
    assert split_solutions(golomb(9), Random(1), 50_000, learning=learning)[-1].objective == 44


def test_a_root_on_a_cut_comes_once():
    model = "var -1e9..1e9: x :: output_var; var -9.0..9.0: t;"
    model += "constraint float_sin(t,0.0); constraint float_eq(x,t); solve satisfy;"
    assert len(split_solutions(model, Random(1), 1, all_solutions=True)) == 5


def test_a_turn_gets_on_even_if_propagation_uses_it_up(monkeypatch):
    monkeypatch.setattr("fzsolver.common.thresholds.WORK_BETWEEN_PAUSES", 1)
    monkeypatch.setattr("fzsolver.parallel.pieces.TURN_PER_DESCENT", 0)
    solver = PieceSolver(start(queens(8), all_solutions=True, learning="off").prepare())
    path = solver.solve([], None, set(), 0).rest
    assert solver.solve(path, None, set(), 0).rest != path
