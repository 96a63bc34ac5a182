"""Answers that turn on a strict inequality, a single excluded point, or roots that lie close together."""

import math
from fractions import Fraction
from itertools import product
from random import Random

import pytest

from tests.support.models import ROUNDS
from tests.support.solving import solve, start

CUBE = "array [1..3] of var 0.0..10.0: x;"
PRICES = "var 1..3: i; var float: x; constraint x = {}[i]; output [show(x)];"


@pytest.mark.parametrize("parallel", [1, 2])
@pytest.mark.parametrize(
    ("model", "expected"),
    [
        ("var -5.0..5.0: x; constraint x*x = 4.0 /\\ x != 2.0;", [-2]),
        ("var -5.0..5.0: x; constraint x*x*x = x /\\ x != 0.0 /\\ x != 1.0;", [-1]),
        ("var 0.0..5.0: x; constraint x*x = x /\\ x != 0.0;", [1]),
        ("var 0.0..9.0: x; var 0.0..9.0: y; constraint x + y = 10.0 /\\ x - y = 2.0 /\\ x != 6.0;", []),
        ("var 0.0..1e15 union 1000000000000002.0..4e15: x; constraint x * x = 1e30;", [1e15]),
        (PRICES.format([19.97, 19.98, 19.99]), [19.97, 19.98, 19.99]),
        (PRICES.format([1000.001, 1000.002, 1000.003]), [1000.001, 1000.002, 1000.003]),
        ("var 9999.5..10004.5: x; constraint cos(6.283185307179586 * x) = 1.0;", range(10000, 10005)),
        ("var 100.0..160.0: x; constraint sin(x) = 0.0;", [turn * math.pi for turn in range(32, 51)]),
        ("var 100.0..120.0: x; constraint sin(x) * sin(x) = 0.0;", [turn * math.pi for turn in range(32, 39)]),
        (CUBE + "constraint x[1] < x[2] /\\ x[2] < x[3] /\\ x[3] < x[1];", []),
        (CUBE + "constraint x[1] < x[2] /\\ x[2] <= x[3] /\\ x[3] <= x[1];", []),
        ("array [1..3] of var 0.0..1e10: s; constraint forall(i in 1..3)(s[i] + 1.0 <= s[i mod 3 + 1]);", []),
    ],
)
def test_exactly_these_solutions(flatten, model, expected, parallel):
    run, solutions = solve(flatten(model), all_solutions=True, parallel=parallel)
    assert sorted(each[0] for each in solutions) == pytest.approx(list(expected), rel=1e-8)
    assert run.status == ("ALL_SOLUTIONS" if expected else "UNSATISFIABLE")


@pytest.mark.parametrize(
    "model",
    [
        "var 10000.0..10001.0: x;",
        "var 1e9..1000000500.0: x; var 0.0..2e9: y; constraint x + y = 2e9;",
        "var 0.0..1000.0: t; constraint t >= 293.1 /\\ t <= 293.2;",
        "var 2020.0..2020.5: t; var 0.0..5000.0: u; constraint u * u = 2.0 * t;",
        "var 0.0..10.0: x; var 0.0..10.0: y; constraint pow(x - 5.0, 2) + pow(y - 5.0, 2) <= 0.0000001;",
    ],
)
def test_a_narrow_continuum_is_not_called_one_solution(flatten, model):
    run, solutions = solve(flatten(model), all_solutions=True)
    assert (run.status, len(solutions), ["continuum" in each for each in run.warned]) == ("SATISFIED", 1, [True])


@pytest.mark.parametrize(
    ("model", "optimum"),
    [
        (CUBE + "solve maximize (x[1] < x[2]) + (x[2] <= x[3]) + (x[3] <= x[1]);", 2),
        (CUBE + "solve minimize sum(i in 1..3)(x[i] <= x[i mod 3 + 1]);", 1),
        (CUBE + "constraint sum(x) <= 0.7; solve maximize sum(x) + if sum(x) > 0.7 then 5.0 else 0.0 endif;", 0.7),
    ],
)
def test_a_tolerance_does_not_buy_a_strict_inequality(flatten, model, optimum):
    run, _ = solve(flatten(model))
    assert (run.status, run.objective) == ("OPTIMAL", pytest.approx(optimum))


def test_a_skipped_box_stays_within_the_reported_bound():
    run = start("var 0..9: x :: output_var; solve maximize x;")
    driver = run.prepare()
    driver.builder.store.forgo_proof()
    driver.builder.implies(0, driver.builder.at_least(driver.model.objective, 5) ^ 1)
    assert (driver.builder.upper(driver.model.objective), driver.objective_bound()) == (4, 9)


def is_feasible(rows):
    """Fourier elimination on `(weights, limit, is_strict)`, exactly."""
    for column in range(len(rows[0][0])):
        above, below = ([row for row in rows if sign * row[0][column] > 0] for sign in (1, -1))
        rows = [row for row in rows if row[0][column] == 0]
        for (first, limit, strict), (second, other_limit, other_strict) in product(above, below):
            a, b = Fraction(1, first[column]), Fraction(-1, second[column])
            rows.append(
                ([a * x + b * y for x, y in zip(first, second)], a * limit + b * other_limit, strict or other_strict)
            )
    return all(limit > 0 or (limit == 0 and not strict) for _, limit, strict in rows)


@pytest.mark.parametrize("batch", range(2))
def test_planes_through_one_point_cut_space_into_the_right_cells(batch):
    proved = 0
    for seed in range(25 * ROUNDS):
        random = Random(f"{batch} {seed}")
        centre = [random.randint(-2, 2) for _ in range(3)]
        normals = [[random.randint(-2, 2) for _ in centre] for _ in range(5)]
        planes = [(normal, sum(map(math.prod, zip(normal, centre)))) for normal in normals]
        domain = random.choice(["-9.0..9.0", "float"])
        lines = [f"var {domain}: x{axis};" for axis in range(3)] + [
            f"var bool: b{at} :: output_var;" for at in range(5)
        ]
        for at, (normal, limit) in enumerate(planes):
            lines.append(f"constraint float_lin_le_reif({list(map(float, normal))},[x0,x1,x2],{limit}.0,b{at});")
        expected = {
            sides
            for sides in product([False, True], repeat=5)
            if is_feasible(
                [(n, c, False) if below else ([-w for w in n], -c, True) for (n, c), below in zip(planes, sides)]
            )
        }
        run, solutions = solve("\n".join([*lines, "solve satisfy;"]), all_solutions=True, work_limit=2 * 10**8)
        assert sorted(solutions) == sorted(expected), lines
        proved += run.status == "ALL_SOLUTIONS"
    # Where rounding hides the proof that a cell is empty, no claim is made.
    assert proved >= 22 * ROUNDS
