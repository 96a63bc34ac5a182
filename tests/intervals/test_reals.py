"""Every operation on intervals of doubles must enclose what MPFR computes."""

import math
from random import Random

import gmpy2
import pytest
from gmpy2 import mpfr

from fzsolver.intervals import elementary, real
from fzsolver.reals.expressions import graph
from tests.support.models import ROUNDS

LARGEST = 1.7976931348623157e308
EDGES = [
    0.0,
    1.0,
    2.0,
    0.5,
    5e-324,
    1e-310,
    2.2250738585072014e-308,
    1e-160,
    1e160,
    709.8,
    1e15,
    1e22,
    LARGEST,
    math.inf,
]
EDGES += [math.pi, math.pi / 2, 3 * math.pi / 2, 1e6 * math.pi]
NAMES = "sqrt exp ln log2 log10 sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh abs".split()
EXACT = {name: {"ln": gmpy2.log, "abs": abs}.get(name) or getattr(gmpy2, name) for name in NAMES}


@pytest.fixture(autouse=True)
def high_precision():
    with gmpy2.context(precision=2200):
        yield


def number(random):
    style = random.random()
    size = (
        random.choice(EDGES)
        if style < 0.3
        else random.uniform(0, 8)
        if style < 0.7
        else 2 ** random.uniform(-1074, 1023)
    )
    for _ in range(random.choice([0, 0, 1, 2])):
        size = math.nextafter(size, random.choice([0, math.inf]))
    return size * random.choice([1, -1])


def interval(random):
    """An interval, and a finite point of it."""
    inside = max(-LARGEST, min(number(random), LARGEST))
    ends = [inside] + [random.choice([inside, number(random), inside + random.random()]) for _ in range(2)]
    return {"low": min(ends), "high": max(ends)}, inside


def holds(span, value):
    assert not (math.isnan(span["low"]) or math.isnan(span["high"]))
    return span["low"] <= value <= span["high"]


def around(value, random):
    """Some interval of doubles that holds a real."""
    nearest = max(-LARGEST, min(float(value), LARGEST))
    low = nearest if nearest <= value else math.nextafter(nearest, -math.inf)
    high = nearest if nearest >= value else math.nextafter(nearest, math.inf)
    other = random.choice([nearest, number(random)])
    return {"low": min(low, other), "high": max(high, other)}


def cases(name, count=1500):
    return (Random(f"{name} {seed}") for seed in range(count * ROUNDS))


def pair_of(operation):
    return lambda x, y: dict(zip(("low", "high"), operation(tuple(x.values()), tuple(y.values()))))


def test_sums_products_and_the_three_divisions():
    for random in cases("arithmetic", 6000):
        (x, a), (y, b) = interval(random), interval(random)
        assert holds(pair_of(graph.add)(x, y), mpfr(a) + b), (x, y)
        assert holds(pair_of(graph.multiply)(x, y), mpfr(a) * b), (x, y)
        product = around(mpfr(a) * b, random)
        assert holds(real.cofactor(product, y), a), (product, y)
        assert holds(real.cofactor_within(x, product, y), a), (x, product, y)
        for divide in (real.quotient, real.cofactor, real.total_quotient) if b != 0 else ():
            assert holds(divide(x, y), mpfr(a) / b), (x, y)


def test_the_divisions_differ_at_zero():
    zero, one, unit = ({"low": low, "high": high} for low, high in [(0, 0), (1, 1), (0, 1)])
    everything = {"low": -math.inf, "high": math.inf}
    assert [divide(unit, unit) for divide in (real.quotient, real.cofactor)] == [
        {"low": 0, "high": math.inf},
        everything,
    ]
    assert [divide(one, zero)["low"] for divide in (real.cofactor, real.total_quotient)] == [math.inf, -math.inf]


def test_exact_results_stay_exact():
    assert graph.add((1.0, 1.0), (2.0, 2.0)) == graph.multiply((1.5, 1.5), (2.0, 2.0)) == (3.0, 3.0)
    assert elementary.image(real.SQRT, {"low": 4, "high": 9}) == {"low": 2, "high": 3}


@pytest.mark.parametrize("name", NAMES)
def test_elementary_functions(name):
    function, checked = getattr(real, name.upper()), 0
    for random in cases(name, 500):
        x, a = interval(random)
        value = EXACT[name](mpfr(a))
        if not gmpy2.is_finite(value) or (name in ("exp", "tanh") and abs(a) > 700):
            continue
        checked += 1
        assert holds(elementary.image(function, x), value), (x, a)
        assert holds(elementary.preimage(function, x, around(value, random)), a), (x, a)
        other = max(-LARGEST, x["low"])
        if (
            other != a
            and elementary.is_defined(function, x)
            and 1e-100 < min(abs(a), abs(other)) <= max(abs(a), abs(other)) < 300
        ):
            assert holds(elementary.slope(function, x), (value - EXACT[name](mpfr(other))) / (mpfr(a) - other)), (x, a)
    assert checked > 20


def test_powers_and_roots():
    for random in cases("powers"):
        (x, a), exponent = interval(random), random.randint(-5, 17)
        if a != 0 or exponent >= 0:
            assert holds(real.integer_power(x, exponent), mpfr(a) ** exponent), (x, exponent)
            assert holds(real.root_within(x, around(mpfr(a) ** exponent, random), exponent), a), (x, a, exponent)
        b = random.choice([float(exponent), random.uniform(-4, 4)])
        y, value = around(b, random), mpfr(a) ** mpfr(b)
        if gmpy2.is_finite(value):
            assert holds(elementary.real_power(x, y), value), (x, y, a, b)
            assert holds(elementary.base_within(x, y, around(value, random)), a), (x, y, a, b)
            assert holds(elementary.exponent_within(x, y, around(value, random)), b), (x, y, a, b)


def test_only_literals_that_may_be_rounded_get_slack():
    assert [graph.literal(each) for each in (1.0, 0.25, -3e10)] == [(1.0, 1.0), (0.25, 0.25), (-3e10, -3e10)]
    low, high = graph.literal(1.414213562373095)
    assert low < 1.414213562373095 < gmpy2.sqrt(2) < high < 1.4142135623731
