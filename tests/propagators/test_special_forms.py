"""The harness on the forms that constraints take only in particular shapes."""

from random import Random

import pytest

from fzsolver.flatzinc.model import Ranges
from tests.support.harness import check, propagators_of
from tests.support.models import ROUNDS
from tests.support.scaling import scaled_down
from tests.support.solving import Problem


def counting_automaton(problem, random):
    """Most arcs lead to the next state, so the chains cross the words of the bit sets."""
    count = random.choice([3, 63, 64, 65, 130])
    moves = [
        random.choice([state % count + 1] * 3 + [0, state, random.randint(1, count)])
        for state in range(1, count + 1)
        for _ in range(3)
    ]
    letters = [problem.new("int", random.sample(range(5), random.randint(2, 4))) for _ in range(4)]
    word = [*letters, random.choice([*letters, 2])]
    first = random.choice([1, count, min(count, 62), random.randint(1, count)])
    accepting = Ranges.of(random.sample(range(1, count + 1), count // 2 + 1))
    problem.post("fzsolver_regular", word, Ranges.between(1, 3), moves, first, accepting)


def triples(problem, random):
    numbers = [problem.new("int", range(low := random.randint(-4, 2), low + random.randint(3, 6))) for _ in range(4)]
    for _ in range(2):
        problem.post("int_lin_eq", random.choices([1, -1], k=3), random.sample(numbers, 3), random.randint(-3, 3))


def differences(problem, random):
    numbers = [problem.new("int", random.sample(range(-2, 4), random.randint(1, 4))) for _ in range(4)]
    numbers.append(problem.new("int", range(-6, 8)))
    problem.post("int_lin_eq", [1, random.choice([1, -1])], [numbers[-1], numbers[0]], random.randint(-2, 2))
    for _ in range(6):
        weights = random.choice([(1, -1), (-1, 1)])
        problem.post("int_lin_ne", weights, random.choices(numbers, k=2), random.randint(-2, 2))


@pytest.mark.parametrize(
    ("shape", "propagator"), [(counting_automaton, "Automaton"), (triples, "Triple"), (differences, "Differences")]
)
def test_it_matches_brute_force_and_its_explanations_hold(shape, propagator):
    used = set()
    with scaled_down("MOST_STATES", "MOST_ENCODED_CELLS", "SHORT_TABLE"):
        for seed in range(80 * ROUNDS):
            random, problem = Random(seed), Problem()
            shape(problem, random)
            check(problem, random)
            used |= propagators_of(problem)
    assert propagator in used
