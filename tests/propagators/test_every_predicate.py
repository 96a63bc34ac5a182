from random import Random

import pytest

from tests.support.generators import SIGNATURES, Generator
from tests.support.harness import check
from tests.support.models import ROUNDS

SHIFTS = (0, 2**31, 2**60, 2**64, 2**130)
CASES = [(name, shift) for name in sorted(SIGNATURES) for shift in SHIFTS if not shift or "int" in SIGNATURES[name]]


@pytest.mark.parametrize(("name", "shift"), CASES)
def test_solutions_match_brute_force_and_explanations_hold(name, shift):
    for seed in range((8 if shift else 25) * ROUNDS * (4 if name.startswith("fz") else 1)):
        random = Random(f"{name} {seed}")
        check(Generator(random, shift).add(name), random)
