"""The worked examples and the theorems of Zoeteweij and Apt."""

from fractions import Fraction
from itertools import product

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from fzsolver.intervals import narrow, wide
from fzsolver.intervals.infinity import INFINITY, MINUS_INFINITY
from fzsolver.posting.builder import Inconsistent
from tests.support.solving import start

spans = st.tuples(st.integers(-12, 12), st.integers(-12, 12)).map(lambda ends: (min(ends), max(ends)))
seeded = settings(max_examples=400, derandomize=True, deadline=None, database=None)


def members(span):
    return range(span[0], span[1] + 1)


def is_empty(span):
    return span[0] > span[1]


@pytest.mark.parametrize(
    ("z", "y", "expected"),
    [
        ((3, 5), (-1, 2), (-5, 5)),
        ((-3, 5), (-1, 2), wide.EVERYTHING),
        ((-1, 100), (-2, 8), wide.EVERYTHING),
        ((10, 100), (0, 0), wide.EMPTY),
        ((-100, -10), (-2, 5), (-100, 100)),
        ((1, 100), (-7, 0), (-100, -1)),
        ((155, 161), (9, 11), (16, 16)),
        ((1, INFINITY), (2, INFINITY), (1, INFINITY)),
        ((MINUS_INFINITY, 7), (2, 3), (MINUS_INFINITY, 3)),
    ],
)
def test_division_examples(z, y, expected):
    assert wide.quotient(z, y) == expected


def test_weak_division_is_weaker():
    assert wide.weak_quotient((155, 161), (9, 11)) == (15, 17)


def test_root_examples():
    assert wide.roots((-30, 100), 3) == [(-3, 4)]
    assert wide.roots((-100, 9), 2) == [(-3, 3)]
    assert wide.roots((1, 9), 2) == [(-3, -1), (1, 3)]
    assert wide.roots((5, INFINITY), 2) == [(MINUS_INFINITY, -3), (3, INFINITY)]
    assert wide.roots_within((0, 10), (25, 100), 2) == (5, 10)


@seeded
@given(
    st.integers(0, 200).flatmap(lambda bits: st.integers(2**bits // 2, 2**bits)), st.integers(2, 9), st.integers(-1, 1)
)
def test_roots_are_exact_beside_perfect_powers(root, exponent, step):
    value = max(0, root**exponent + step)
    found = wide.floor_root(value, exponent)
    assert found**exponent <= value < (found + 1) ** exponent
    assert value > 2**61 or narrow.floor_root(value, exponent) == found


@seeded
@given(spans, spans)
def test_operations_match_their_definitions(z, y):
    products = [a * b for a in members(z) for b in members(y)]
    assert wide.product(z, y) == (min(products), max(products))
    powers = [a**2 for a in members(z)]
    assert wide.power(z, 2) == (min(powers), max(powers))
    assume(0 not in members(z) or 0 not in members(y))
    quotients = [x for x in range(-13, 14) if any(x * b in members(z) for b in members(y))]
    assert wide.quotient(z, y) == ((min(quotients), max(quotients)) if quotients else wide.EMPTY) or (
        not quotients and is_empty(wide.quotient(z, y))
    )
    weak = narrow.weak_quotient(*({"low": low, "high": high} for low, high in (z, y)))
    assert (weak["low"], weak["high"]) == wide.weak_quotient(z, y) or y == (0, 0)


def closure(x, y, z, divide):
    """The fixpoint of MULTIPLICATION 1, 2 and 3, or None if a domain empties."""
    while True:
        before = x, y, z
        if is_empty(z := wide.intersection(z, wide.product(x, y))):
            return None
        if is_empty(x := wide.intersection(x, divide(z, y))) or is_empty(y := wide.intersection(y, divide(z, x))):
            return None
        if (x, y, z) == before:
            return before


def is_bounds_consistent(x, y, z):
    def reaches(factor, other):
        return max(min(factor * end for end in other), z[0]) <= min(max(factor * end for end in other), z[1])

    corners = [Fraction(a * b) for a, b in product(x, y)]
    has_products = all(min(corners) <= end <= max(corners) for end in z)
    return has_products and all(reaches(end, y) for end in x) and all(reaches(end, x) for end in y)


def root_bounds(model, approach="auto"):
    try:
        builder = start(model, arithmetic=approach, dense="off").prepare().builder
    except Inconsistent:
        return None
    return tuple((builder.lower(output.value), builder.upper(output.value)) for output in builder.model.outputs)


def declare(**domains):
    return "".join(f"var {low}..{high}: {name} :: output_var;" for name, (low, high) in domains.items())


@seeded
@given(spans, spans, spans)
def test_the_theorems_on_bounds_consistency_and_weak_division(x, y, z):
    closed = closure(x, y, z, wide.quotient)
    assert closed == closure(x, y, z, wide.weak_quotient)
    assert root_bounds(declare(x=x, y=y, z=z) + "constraint int_times(x,y,z); solve satisfy;") == closed
    # The paper states this without the condition, but its own first example then refutes it.
    if is_bounds_consistent(x, y, z) and (0 in members(z) or not any(low <= 0 <= high for low, high in (x, y))):
        assert closed == (x, y, z)
    if closed and (0 in members(closed[2]) or not all(low < 0 < high for low, high in closed[:2])):
        assert is_bounds_consistent(*closed)


def test_closed_does_not_mean_bounds_consistent():
    domains = (-2, 1), (-3, 10), (8, 10)
    assert closure(*domains, wide.quotient) == domains
    assert not is_bounds_consistent(*domains)


def test_the_multiplication_examples():
    times = "constraint int_times(x,y,z); solve satisfy;"
    assert root_bounds(declare(x=(1, 20), y=(9, 11), z=(155, 161)) + times) == ((16, 16), (10, 10), (160, 160))
    assert root_bounds(declare(x=(-3, 3), y=(-1, 1), z=(1, 2)) + times)[0] == (-2, 2)
    assert is_bounds_consistent((-3, 3), (-1, 1), (1, 2))


def with_subterms(declarations, subterms, constraint):
    names = "".join(f"var int: {name} :: var_is_introduced :: is_defined_var;" for name in subterms)
    products = "".join(f"constraint int_times({a},{b},{name});" for name, (a, b) in subterms.items())
    return f"{declarations}{names}{products}constraint {constraint}; solve satisfy;"


def test_cancelling_common_powers_is_stronger():
    subterms = {"a": "xx", "b": "ax", "c": "by"}
    model = with_subterms(declare(x=(1, 100), y=(1, 100)), subterms, "int_lin_le([1,-1],[c,x],40)")
    assert root_bounds(model, "1a") == ((1, 3), (1, 43))
    assert root_bounds(model, "1b") == ((1, 3), (1, 41))


def test_simple_polynomials_are_stronger():
    model = with_subterms(
        declare(x=(1, 9), y=(1, 9), z=(1, 9)), {"u": "xy", "v": "yz"}, "int_lin_eq([100,-10],[u,v],212)"
    )
    assert root_bounds(model, "1a") == ((1, 9),) * 3
    assert root_bounds(model, "1b")[0] == (1, 3)
    assert root_bounds(model, "2a") is None


def test_atomic_constraints_are_stronger():
    subterms = {"w": "xy", "a": "uw", "b": "vw"}
    model = with_subterms(declare(x=(1, 4), y=(1, 4), u=(1, 2), v=(3, 4)), subterms, "int_lin_eq([1,-1],[a,b],-1)")
    solved = ((1, 1), (1, 1), (2, 2), (3, 3))
    assert [root_bounds(model, approach) == solved for approach in ("1a", "1b", "2a", "3a")] == [
        False,
        True,
        False,
        True,
    ]
