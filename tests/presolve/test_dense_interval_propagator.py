"""Wide interval weights, which elimination seldom produces, put straight into a model."""

import itertools
from random import Random

import pytest

import fzsolver.presolve.pipeline
from fzsolver.flatzinc.model import Constraint
from tests.support.harness import check_explanations
from tests.support.solving import Problem, all_solutions


@pytest.mark.parametrize("scale", [1, 2**100])
def test_solutions_and_explanations_agree_with_brute_force(monkeypatch, scale):
    random, explained = Random(0), 0
    for _ in range(80):
        problem = Problem()
        domains = [random.choice([range(2), range(-4, 4), range(-6, -1), range(2, 7)]) for _ in range(3)]
        for domain in domains:
            problem.new("int", domain)
        columns = [0, 1, 2, random.randrange(3)]
        lows = tuple(scale * random.randint(-6, 5) for _ in columns)
        highs = tuple(low + scale * random.randint(0, 3) for low in lows)
        limit = scale * random.randint(-20, 8)

        def add_row(model, options, stop, columns=columns, lows=lows, highs=highs, limit=limit):
            variables = tuple(model.variables[column] for column in columns)
            model.constraints.append(Constraint("interval_linear", (lows, highs, variables, limit)))

        monkeypatch.setattr(fzsolver.presolve.pipeline, "add_dense_rows", add_row)
        expected = {
            point
            for point in itertools.product(*domains)
            if sum(min(low * point[at], high * point[at]) for low, high, at in zip(lows, highs, columns)) <= limit
        }
        for learning in ("on", "off"):
            assert all_solutions(problem, learning=learning) == expected
        explained += check_explanations(problem, random)
    assert explained > 100
