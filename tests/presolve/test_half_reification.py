"""Formulas that share comparisons in every context, as MiniZinc flattens them."""

import os
from itertools import product
from random import Random

import pytest

from tests.support.solving import solve

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", "1"))
DOMAIN = range(-1, 3)
CONNECTIVES = {
    "({} \\/ {})": lambda a, b: a or b,
    "({} /\\ {})": lambda a, b: a and b,
    "({} -> {})": lambda a, b: not a or b,
    "({} <-> {})": lambda a, b: a == b,
    "({} xor {})": lambda a, b: a != b,
    "((not {}) \\/ {})": lambda a, b: not a or b,
    "(bool2int({}) + bool2int({}) >= 1)": lambda a, b: a or b,
    "(bool2int({}) <= bool2int({}))": lambda a, b: a <= b,
}


def comparison(random):
    a, b, c = random.choices([-2, -1, 0, 1, 1, 3], k=3)
    limit, sign = random.randint(-2, 2), random.choice(["<=", "<", "==", "!=", ">="])
    text = f"({a} * x + {b} * y + {c} * z {sign} {limit})"
    return text, lambda values: eval(text, dict(zip("xyz", values)))


def formula(random, atoms, depth):
    if depth == 0:
        return random.choice(atoms)
    (left, first), (right, second) = [formula(random, atoms, random.randrange(depth)) for _ in range(2)]
    shape = random.choice(list(CONNECTIVES))

    def holds(values):
        return CONNECTIVES[shape](first(values), second(values))

    atoms.append((shape.format(left, right), holds))
    return atoms[-1]


def random_model(seed):
    random = Random(seed)
    atoms = [comparison(random) for _ in range(4)]
    formulas = [formula(random, atoms, 3) for _ in range(3)]
    text = "var -1..2: x; var -1..2: y; var -1..2: z;" + "".join(f"constraint {each};" for each, _ in formulas)
    return text, [each for each in product(DOMAIN, repeat=3) if all(holds(each) for _, holds in formulas)]


@pytest.mark.parametrize("seed", range(20 * ROUNDS))
def test_the_optimum_stays(flatten, seed):
    text, expected = random_model(seed)
    run, _ = solve(flatten(f"{text} solve maximize 16 * x - 4 * y + z;"), verify=True)
    assert run.objective == max([16 * x - 4 * y + z for x, y, z in expected], default=None)
    assert run.status == ("OPTIMAL" if expected else "UNSATISFIABLE")


@pytest.mark.parametrize(("options", "count"), [({}, 2), ({"presolve": "off"}, 0), ({"all_solutions": True}, 0)])
def test_sums_in_a_disjunction_are_half_reified(flatten, options, count):
    run, _ = solve(flatten("var 0..9: x; var 0..9: y; constraint x + 3 <= y \\/ y + 4 <= x;"), verify=True, **options)
    assert len(run.driver.model.halved) == count
