"""No derived row may cut off a solution."""

import itertools
from math import gcd
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fzsolver.common.options import Options
from fzsolver.common.stop import Stop
from fzsolver.flatzinc.model import ALL_INTEGERS, INT, Constraint, Model, Ranges
from fzsolver.intervals.infinity import INFINITY
from fzsolver.presolve.dense import add_dense_rows
from fzsolver.presolve.dense.budget import Budget
from fzsolver.presolve.dense.exact_gauss import has_integer_solution, reduce_exactly
from fzsolver.presolve.dense.guided_fourier import Descent
from fzsolver.presolve.dense.system import System, reduced
from tests.support.harness import check
from tests.support.solving import Problem

FORMS = ["auto", "exact", "ic", "ic-qz", "ii", "ii-qz"]


def dot(weights, values):
    return sum(weight * value for weight, value in zip(weights, values))


def model_of(domains, rows):
    model = Model()
    variables = tuple(model.add_variable(f"x{index}", INT, domain) for index, domain in enumerate(domains))
    model.constraints = [Constraint(name, (tuple(weights), variables, total)) for name, weights, total in rows]
    return model


def derived(model, **options):
    extended = model.copy()
    add_dense_rows(extended, Options(**options), Stop())
    assert extended.constraints[: len(model.constraints)] == model.constraints
    rows = extended.constraints[len(model.constraints) :]
    assert all(row.redundant for row in rows)
    return rows


def holds(constraint, point):
    *weights, variables, total = constraint.arguments
    values = [point[variable.index] for variable in variables]
    if constraint.name == "interval_linear":
        return sum(min(low * value, high * value) for low, high, value in zip(*weights, values)) <= total
    return dot(weights[0], values) == total if constraint.name == "int_lin_eq" else dot(weights[0], values) <= total


def nearly_collinear_rows(random, point, largest):
    """Rows through or near the point that differ from one row, or from its opposite, by little."""
    base = [random.randint(-largest, largest) for _ in point]
    noise = random.choice([1, 3, 1000, largest])
    share_of_equations = random.choice([0, 0.3, 0.7, 1])
    for _ in range(random.randint(2, 7)):
        sign = random.choice([-1, 1])
        weights = [max(-largest, min(sign * each + random.randint(-noise, noise), largest)) for each in base]
        if random.random() < share_of_equations:
            yield "int_lin_eq", weights, dot(weights, point)
        else:
            yield "int_lin_le", weights, dot(weights, point) + random.choice([0, 0, 1, noise, largest])


@pytest.mark.parametrize("form", FORMS)
@settings(max_examples=60, deadline=None)
@given(seed=st.integers(0, 2**32), largest=st.sampled_from([3, 2**31, 2**53, 2**62, 2**62]))
def test_every_solution_satisfies_the_rows_of_a_nearly_collinear_system(form, seed, largest):
    random = Random(seed)
    point = [random.randint(-3, 3) + random.choice([0, 0, 0, 10**9]) for _ in range(random.randint(2, 5))]
    ranges = [range(value - random.randint(0, 2), value + random.randint(1, 3)) for value in point]
    model = model_of(map(Ranges.of, ranges), nearly_collinear_rows(random, point, largest))
    solutions = [each for each in itertools.product(*ranges) if all(holds(row, each) for row in model.constraints)]
    assert tuple(point) in solutions
    for mode in ("auto", "all"):
        for row in derived(model, dense=mode, dense_rows=form):
            assert all(holds(row, solution) for solution in solutions), (row, model.constraints)


@pytest.mark.parametrize("form", FORMS)
@settings(max_examples=60, deadline=None)
@given(seed=st.integers(0, 2**32), largest=st.sampled_from([3, 2**62, 2**200, 2**1100]))
def test_a_planted_point_survives_vast_domains_and_weights(form, seed, largest):
    random = Random(seed)
    point = [random.randint(-9, 9) * random.choice([1, 1, 2**40, 2**70]) for _ in range(random.randint(2, 5))]
    domains = [
        random.choice(
            [ALL_INTEGERS, Ranges.between(value, INFINITY), Ranges.between(value - 2**80, value), Ranges.of([value, 0])]
        )
        for value in point
    ]
    model = model_of(domains, nearly_collinear_rows(random, point, largest))
    for mode in ("auto", "all"):
        assert all(holds(row, point) for row in derived(model, dense=mode, dense_rows=form))


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("seed", range(12))
def test_solutions_and_explanations_agree_with_brute_force(form, seed):
    random, problem = Random(seed), Problem()
    domains = [random.choice([[0, 1], [2], range(-3, 3), range(-4, 0), [-2, 0, 1, 4]]) for _ in range(4)]
    operands = [problem.new("int", domain) for domain in domains]
    point = [random.choice(domain) for domain in domains]
    # A constant and a repeated variable
    operands, point = [*operands, 3, operands[0]], [*point, 3, point[0]]
    rows = nearly_collinear_rows(random, point, random.choice([4, 2**62]))
    for name, weights, total in itertools.islice(rows, 3):
        problem.post(name, weights, operands, total + (seed % 4 == 0))
    check(problem, random, dense="all", dense_rows=form)


def test_divisibility_agrees_with_the_determinantal_divisors():
    """Two independent equations have an integer solution just if the constants leave the minors' divisor unchanged."""
    random, verdicts = Random(1), set()
    for _ in range(1500):
        width = random.randint(2, 4)
        first, second = ([random.randint(-6, 6) for _ in range(width + 1)] for _ in range(2))
        without, extended = (
            gcd(*(first[i] * second[j] - first[j] * second[i] for i, j in itertools.combinations(range(count), 2)))
            for count in (width, width + 1)
        )
        if without:
            model = model_of([ALL_INTEGERS] * width, [("int_lin_eq", row[:-1], row[-1]) for row in (first, second)])
            budget = Budget(10**9, Stop())
            reduction = reduce_exactly(System(model.constraints, lambda variable: variable.index), budget)
            assert has_integer_solution(reduction, budget) == (without == extended), (first, second)
            verdicts.add(without == extended)
    assert verdicts == {False, True}


def test_a_negative_multiplier_on_an_inequality_is_ignored():
    rows = [("int_lin_le", weights, 5) for weights in ([1, 0], [0, 1], [1, -1])]
    system = System(model_of([Ranges.between(0, 9)] * 2, rows).constraints, lambda variable: variable.index)
    descent = Descent(system, [1, 1], Budget(10**9, Stop()))
    assert reduced(descent.combination({0: 1.0, 1: 1.0, 2: -1.0})) == [1, 1, 10]
