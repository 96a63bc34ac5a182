"""At-most-ones among the objective's Booleans."""

from itertools import combinations
from random import Random

from fzsolver.tactics.recognition import RecognitionTactic
from fzsolver.tactics.tactic import Arena
from tests.support.models import ROUNDS
from tests.support.scaling import scaled_down
from tests.support.solving import Problem, solve, start


def menu(random):
    """Three courses of three dishes, each course with another way of saying that one dish is enough."""
    problem = Problem()
    dishes = [problem.new("int", (0, 1)) for _ in range(9)]
    problem.post("int_lin_eq", [1, 1, 1], dishes[:3], 1)
    problem.post("int_lin_le", [1, 1, 1], dishes[3:6], 1)
    for pair in combinations(dishes[6:], 2):
        problem.post("int_lin_le", [1, 1], pair, 1)
    for _ in range(3):
        problem.post("int_lin_le", [random.randint(-2, 3) for _ in range(4)], random.sample(dishes, 4), 2)
    return problem, [random.randint(-5, 20) for _ in dishes]


def test_the_grouped_sum_keeps_the_optimum_and_gives_a_tighter_bound():
    tighter = 0
    for seed in range(60 * ROUNDS):
        problem, gains = menu(Random(seed))
        if not (solutions := problem.brute_force()):
            continue
        best = max(sum(gain * taken for gain, taken in zip(gains, each)) for each in solutions)
        sign = (1, -1)[seed % 2]
        total = problem.new("int", range(-200, 201))
        problem.post("int_lin_eq", [*gains, -sign], problem.variables[:], 0)
        problem.solve = f"{'maximize' if sign > 0 else 'minimize'} {total}"
        driver = start(problem).prepare()
        assert driver.tree.settle()
        plain = sign * driver.objective_bound()
        RecognitionTactic(Arena(driver, {})).group()
        assert driver.tree.settle()
        assert best <= sign * driver.objective_bound() <= plain
        tighter += sign * driver.objective_bound() < plain
        with scaled_down():
            run, _ = solve(problem)
        assert (run.status, run.objective) == ("OPTIMAL", sign * best)
    assert tighter > 30 * ROUNDS
