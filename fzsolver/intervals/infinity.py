"""The two infinite bounds. They mix with integers of any size, where a float's infinity would overflow."""

from __future__ import annotations

from fzsolver.common.type_names import Any

# An int, a gmpy2 integer, or one of the two infinities.
Bound = Any


class Infinity:
    __slots__ = ("sign",)

    def __init__(self, sign: int) -> None:
        self.sign = sign

    def __repr__(self) -> str:
        return "infinity" if self.sign > 0 else "-infinity"

    def __reduce__(self) -> str:
        return "INFINITY" if self.sign > 0 else "MINUS_INFINITY"

    def __float__(self) -> float:
        return self.sign * float("inf")

    def __neg__(self) -> Bound:
        return MINUS_INFINITY if self.sign > 0 else INFINITY

    def __abs__(self) -> Bound:
        return INFINITY

    def __add__(self, other: Bound) -> Bound:
        if other is -self:
            raise ArithmeticError("the sum of opposite infinities")
        return self

    __radd__ = __add__

    def __sub__(self, other: Bound) -> Bound:
        return self + -other

    def __rsub__(self, other: Bound) -> Bound:
        return -self + other

    def __mul__(self, other: Bound) -> Bound:
        """Zero times an infinite bound is zero, since the values themselves are finite."""
        return 0 if other == 0 else self if other > 0 else -self

    __rmul__ = __mul__

    def __lt__(self, other: Bound) -> bool:
        return self.sign < 0 and other is not self

    def __le__(self, other: Bound) -> bool:
        return self.sign < 0 or other is self

    def __gt__(self, other: Bound) -> bool:
        return self.sign > 0 and other is not self

    def __ge__(self, other: Bound) -> bool:
        return self.sign > 0 or other is self


INFINITY: Bound = Infinity(1)
MINUS_INFINITY: Bound = Infinity(-1)


def is_finite(bound: Bound) -> bool:
    return bound is not INFINITY and bound is not MINUS_INFINITY
