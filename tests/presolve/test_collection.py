import itertools
from random import Random

import pytest

from tests.support.solving import all_solutions, start

VALUES = range(-3, 4)


def model(weights, exponent, relation, total):
    """`weights[0]*x*n^k + weights[1]*y*n^k + weights[2]*n^k`, as MiniZinc would flatten it."""
    lines = [f"var -3..3: {name} :: output_var;" for name in "xny"]
    lines += [f"var int: {name} :: var_is_introduced :: is_defined_var;" for name in "pab"]
    lines.append(f"constraint int_pow_fixed(n,{exponent},p) :: defines_var(p);")
    lines += [f"constraint int_times({each},p,{result}) :: defines_var({result});" for each, result in ("xa", "yb")]
    return "".join([*lines, f"constraint int_lin_{relation}({weights},[a,b,p],{total}); solve satisfy;"])


def test_terms_with_a_common_power_need_one_product():
    names = [each.name for each in start(model([3, -1, 0], 4, "eq", 16)).prepare().model.constraints]
    assert names.count("product") == 1


@pytest.mark.parametrize("learning", ["auto", "on"])
def test_collecting_keeps_the_solutions(learning):
    for random in map(Random, range(100)):
        a, b, c = weights = [random.randint(-4, 4) for _ in range(3)]
        exponent, relation = random.randint(2, 5), random.choice(["eq", "le"])
        sums = {(x, n, y): (a * x + b * y + c) * n**exponent for x, n, y in itertools.product(VALUES, repeat=3)}
        total = random.choice(list(sums.values()))
        expected = {point for point, value in sums.items() if value == total or (relation == "le" and value < total)}
        assert all_solutions(model(weights, exponent, relation, total), learning=learning) == expected
