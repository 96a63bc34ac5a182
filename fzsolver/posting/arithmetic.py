"""Products, powers, quotients and remainders of integers."""

from __future__ import annotations

from fzsolver.common.type_names import Any
from fzsolver.engine.constants import TRUE
from fzsolver.flatzinc.model import Ranges, Variable
from fzsolver.posting.boolean import some_true
from fzsolver.posting.builder import Builder
from fzsolver.posting.hierarchy import add_definition
from fzsolver.posting.linear import Sum

# A higher power of anything but -1, 0 and 1 is not narrow.
LARGEST_NARROW_EXPONENT = 64


def is_constant(builder: Builder, operand: Any) -> bool:
    return bool(builder.lower(operand) == builder.upper(operand))


def is_switch(builder: Builder, operand: Any) -> bool:
    return bool(builder.lower(operand) >= 0 and builder.upper(operand) <= 1)


def times(builder: Builder, x: Any, y: Any, z: Any) -> None:
    if x is y and isinstance(x, Variable):
        fixed_power(builder, x, 2, z)
    else:
        product(builder, x, y, z)


def product(builder: Builder, x: Any, y: Any, z: Any) -> None:
    """Treats the factors as unrelated, even if they are the same variable."""
    if is_constant(builder, y) or (is_switch(builder, y) and not is_constant(builder, x)):
        x, y = y, x
    if is_constant(builder, x):
        Sum(builder, (builder.lower(x), -1), (y, z)).equal(TRUE, 0)
    elif is_switch(builder, x) and is_switch(builder, y):
        builder.restrict(z, Ranges.between(0, 1))
        both_on = builder.at_least(z, 1)
        some_true(builder, both_on ^ 1, both_on, [builder.at_least(x, 1) ^ 1, builder.at_least(y, 1) ^ 1])
    elif any(map(builder.is_wide, (x, y, z))):
        from fzsolver.propagators.arithmetic.wide_product import WideProduct

        views = builder.view(x), builder.view(y), builder.view(z)
        add_definition(builder, z, (x, y), lambda rules: WideProduct(builder.exact, *views, rules))
    else:
        from fzsolver.propagators.arithmetic.product import Product

        views = builder.view(x), builder.view(y), builder.view(z)
        add_definition(builder, z, (x, y), lambda rules: Product(*views, rules))


def fixed_power(builder: Builder, x: Any, exponent: int, z: Any) -> None:
    if exponent in (0, 1):
        Sum(builder, (1, -1), (x if exponent else 1, z)).equal(TRUE, 0)
    elif exponent < 0:
        builder.restrict(z, Ranges.between(-1, 1))
        builder.implies(TRUE, builder.equals(x, 0) ^ 1)
        builder.implies(builder.equals(x, 1), builder.equals(z, 1))
        builder.implies(builder.equals(x, -1), builder.equals(z, -1 if exponent % 2 else 1))
        units = [builder.equals(x, 1), builder.equals(x, -1)]
        some_true(builder, builder.equals(z, 0) ^ 1, builder.equals(z, 0), units)
    elif exponent > LARGEST_NARROW_EXPONENT or builder.is_wide(x) or builder.is_wide(z):
        from fzsolver.propagators.arithmetic.wide_product import WidePower

        base, result = builder.view(x), builder.view(z)
        add_definition(builder, z, (x,), lambda rules: WidePower(builder.exact, base, exponent, result, rules))
    else:
        from fzsolver.propagators.arithmetic.power import Power

        base, result = builder.view(x), builder.view(z)
        add_definition(builder, z, (x,), lambda rules: Power(base, exponent, result, rules))


def power(builder: Builder, x: Any, y: Any, z: Any) -> None:
    if is_constant(builder, y):
        fixed_power(builder, x, builder.lower(y), z)
        return
    from fzsolver.propagators.arithmetic.exponential import Exponential

    builder.implies(builder.equals(x, 0), builder.at_least(y, 0))
    builder.add(Exponential(builder.exact, builder.view(x), builder.view(y), builder.view(z)))


def divide(builder: Builder, x: Any, y: Any, quotient: Any, remainder: Any) -> None:
    """`x = quotient * y + remainder`, where the remainder has the sign of x and is smaller in size than y."""
    low, high = builder.lower(x), builder.upper(x)
    size = max(-low, high)
    largest = max(-builder.lower(y), builder.upper(y)) - 1
    divisor = builder.lower(y) if is_constant(builder, y) else None
    remainders = Ranges.between(max(min(low, 0), -largest), min(max(high, 0), largest))
    builder.implies(TRUE, builder.equals(y, 0) ^ 1)
    builder.require(bool(remainders))
    if quotient is None:
        quotient = builder.new_integer(-size, size)
    if remainder is None:
        remainder = builder.new_integer(remainders.low, remainders.high)
    builder.restrict(quotient, Ranges.between(-size, size))
    builder.restrict(remainder, remainders)
    if divisor is not None:
        Sum(builder, (divisor, 1, -1), (quotient, remainder, x)).equal(TRUE, 0)
    else:
        multiple = builder.new_integer(min(low, 0), max(high, 0))
        product(builder, quotient, y, multiple)
        Sum(builder, (1, 1, -1), (multiple, remainder, x)).equal(TRUE, 0)
        positive = builder.at_least(y, 1)
        for sign in (1, -1):
            Sum(builder, (sign, -1), (remainder, y)).at_most(positive, -1)
            Sum(builder, (sign, 1), (remainder, y)).at_most(positive ^ 1, -1)
    builder.implies(builder.at_least(x, 0), builder.at_least(remainder, 0))
    builder.implies(builder.at_least(remainder, 1), builder.at_least(x, 1))


def quotient(builder: Builder, x: Any, y: Any, z: Any) -> None:
    divide(builder, x, y, z, None)


def remainder(builder: Builder, x: Any, y: Any, z: Any) -> None:
    divide(builder, x, y, None, z)
