"""Whole random models, under every search mode, against brute force."""

from random import Random

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from fzsolver.branching.choices import VALUE_CHOICES, VARIABLE_CHOICES
from fzsolver.flatzinc.evaluator import is_satisfied
from tests.support.generators import SIGNATURES, Generator
from tests.support.models import ROUNDS
from tests.support.solving import all_solutions, solve, substitute, write

NAMES = sorted(SIGNATURES)
RESTARTS = ["", "", "restart_luby(1)", "restart_constant(1)", "restart_linear(2)", "restart_geometric(1.5,1)"]


def random_problem(random):
    """Most constraints are kept only if a planted assignment satisfies them, or nearly every model would fail."""
    generator = Generator(random, random.choice([0, 0, 0, 2**40, 2**70, 2**130]), most_assignments=3000, reuse=0.6)
    problem, planted = generator.problem, {}
    for _ in range(random.randint(1, 20)):
        name, arguments, _ = generator.add(random.choice(NAMES)).constraints[-1]
        planted |= {each: random.choice(each.values()) for each in problem.variables if each not in planted}
        too_large = name == "int_pow" and max(arguments[1].members) > 100
        if too_large or (not is_satisfied(name, substitute(arguments, planted)) and random.random() < 0.95):
            problem.constraints.pop()
    problem.hidden = {each for each in problem.variables if random.random() < 0.25}
    problem.introduced = {each for each in problem.hidden if random.random() < 0.5}
    return problem


def random_search(problem, random):
    annotations = [random.choice(RESTARTS)]
    for kind in ("int", "bool", "set"):
        chosen = [each for each in problem.variables if each.kind == kind and random.random() < 0.7]
        random.shuffle(chosen)
        if chosen and random.random() < 0.2:
            annotations.append(
                f"warm_start({write(chosen)},{write([random.choice(each.values()) for each in chosen])})"
            )
        if random.random() < 0.7:
            choices = f"{random.choice(VARIABLE_CHOICES)},{random.choice(VALUE_CHOICES)}"
            annotations.append(f"{kind}_search({write(chosen)},{choices},complete)")
        if kind == "int" and random.random() < 0.1:
            annotations.append(f"relax_and_reconstruct({write(chosen)},60)")
    return "".join(f":: {annotation} " for annotation in annotations if annotation)


def check_model(random):
    problem = random_problem(random)
    search = random_search(problem, random)
    options = {"learning": random.choice(["auto", "on", "off"]), "free_search": random.random() < 0.3}
    options["random_seed"] = random.randint(0, 9)
    problem.solve = f"{search}satisfy"
    expected = problem.brute_force()
    assert all_solutions(problem, **options) == expected, (options, problem)
    assert set(solve(problem, **options)[1]) <= expected
    for objective in [each for each in problem.variables if each.kind == "int"][:2]:
        goal, best = random.choice([("minimize", min), ("maximize", max)])
        problem.solve = f"{search}{goal} {objective.name}"
        run, solutions = solve(problem, **options)
        optimum = best((values[objective] for values in problem.assignments()), default=None)
        assert (run.status, run.objective) == ("OPTIMAL" if expected else "UNSATISFIABLE", optimum), (options, problem)
        assert set(solutions) <= expected


@pytest.mark.parametrize("batch", range(10))
def test_seeded_models_agree_with_brute_force(batch):
    for seed in range(30 * ROUNDS):
        check_model(Random(f"{batch} {seed}"))


@settings(max_examples=60 * ROUNDS, derandomize=True, deadline=None, database=None, suppress_health_check=HealthCheck)
@given(st.randoms(use_true_random=False))
def test_shrinkable_models_agree_with_brute_force(random):
    check_model(random)
