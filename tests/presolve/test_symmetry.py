"""Small models that are closed under a permutation of their variables or labels, or nearly so."""

from itertools import combinations
from random import Random

import pytest

from fzsolver.engine.constants import TRUE
from fzsolver.posting.builder import Inconsistent
from fzsolver.posting.late.symmetries import break_symmetries
from fzsolver.presolve.automorphisms import symmetries
from tests.support.models import ROUNDS
from tests.support.scaling import scaled_down
from tests.support.solving import Problem, solve, start


def mapped(argument, images):
    return (
        tuple(mapped(each, images) for each in argument)
        if isinstance(argument, tuple)
        else images.get(argument, argument)
    )


def any_constraint(random, xs, flags):
    a, b, c = random.sample(xs, 3)
    return random.choice(
        [
            ("int_ne", a, b),
            ("int_ne", a, b),
            ("int_lin_ne", (1, -1), (a, b), 0),
            ("int_eq_reif", a, random.choice([b, 1, 2]), random.choice(flags)),
            ("int_ne", a, random.randint(1, 3)),
            ("fzn_all_different_int", (a, b, random.choice([c, c, 2]))),
            ("fzsolver_count", (a, b, c), random.randint(1, 3), 1),
            ("fzsolver_cardinality_between", (a, b, c), (1, 2), (0, random.randint(0, 1)), (2, 2)),
            ("fzsolver_nvalue", 2, (a, b, c)),
            ("fzsolver_bin_packing_load", (2, random.randint(1, 2), 1), 1, (a, b, c), (2, random.randint(1, 2), 1)),
            ("bool_clause", (flags[0],), (flags[1],)),
            ("int_lin_le", (1, random.choice([1, 2, -1]), 1), (a, b, random.choice([a, c])), 6),
            ("int_max", a, b, c),
            ("fzsolver_disjunctive", (a, b), (1, random.randint(1, 2)), (True, flags[0]), False),
            ("fzsolver_table", (a, b), (1, 2, 2, 3, 3, 3, 2, 1)),
        ][: random.choice([3, 10, 10, 15])]
    )


def symmetric_problem(random):
    problem = Problem()
    xs, flags = [problem.new("int", range(1, 4)) for _ in range(5)], [problem.new("bool") for _ in range(2)]
    images = dict(zip(xs + flags, random.sample(xs, 5) + random.sample(flags, 2)))
    for _ in range(random.randint(1, 3)):
        constraint = any_constraint(random, xs, flags)
        for _ in range(random.choice([12, 12, 12, 1])):
            problem.post(*constraint)
            constraint = mapped(constraint, images)
    goal, kind = problem.new("int", range(1, 4)), random.randrange(3)
    problem.post(
        *[("array_int_maximum", goal, tuple(xs[random.randint(0, 1) :])), ("fzsolver_nvalue", goal, tuple(xs))][
            kind > 1
        ]
    )
    problem.solve = f"{random.choice(['minimize', 'minimize', 'maximize'])} {goal}"
    return problem


def test_breaking_every_symmetry_keeps_the_optimum():
    broken = 0
    for seed in range(300 * ROUNDS):
        problem = symmetric_problem(Random(seed))
        best = min if problem.solve.startswith("min") else max
        optimum, found = best([each[-1] for each in problem.brute_force()], default=None), []
        try:
            driver = start(problem, verify=True, presolve="off").prepare()
            generators = symmetries(driver.model, driver.builder.engine.spend)
            broken += bool(generators)
            break_symmetries(driver.builder, TRUE, generators, Random(seed).sample(driver.model.variables, 3))
            found = [each.objective for each in driver.steps() if each is not None]
        except Inconsistent:
            pass
        assert best(found, default=None) == optimum, problem
    assert broken > 100 * ROUNDS


def test_enumeration_keeps_every_solution():
    for seed in range(40 * ROUNDS):
        problem = symmetric_problem(Random(seed))
        problem.solve = "satisfy"
        with scaled_down():
            assert set(solve(problem, all_solutions=True, free_search=True)[1]) == problem.brute_force()


@pytest.mark.parametrize(("presolve", "status"), [("auto", "UNSATISFIABLE"), ("off", "UNKNOWN")])
def test_pigeons_do_not_fit(presolve, status):
    problem, holes = Problem(), range(12)
    pigeons = [[problem.new("bool") for _ in holes] for _ in range(13)]
    for pigeon in pigeons:
        problem.post("bool_clause", pigeon, ())
    for hole in holes:
        for pair in combinations([pigeon[hole] for pigeon in pigeons], 2):
            problem.post("bool_clause", (), pair)
    with scaled_down("SYMMETRY_AFTER_WORK", "SYMMETRY_PER_CONSTRAINT"):
        assert solve(problem, presolve=presolve, work_limit=20_000_000)[0].status == status


@pytest.mark.parametrize("arithmetic", ["auto", "1a", "1b", "2a", "2b", "3a", "3b", "3c"])
def test_the_variables_of_a_polynomial_keep_their_places(flatten, arithmetic):
    text = flatten("var 1..9: x; var 1..9: y; constraint x * y * y = 36;")
    assert symmetries(start(text, arithmetic=arithmetic).prepare().model, lambda work: None) == []
