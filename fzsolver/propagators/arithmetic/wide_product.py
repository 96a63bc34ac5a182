"""Products and fixed powers in exact arithmetic, by the same rules as `product` and `power`."""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.engine.exact import Exact
from cython.cimports.fzsolver.engine.store import Store
from cython.cimports.fzsolver.engine.types import View
from cython.cimports.fzsolver.intervals.wide import power, product, roots_within, weak_quotient
from cython.cimports.fzsolver.propagators.arithmetic.wide_rule import WideRule

from fzsolver.intervals.infinity import Bound
from fzsolver.propagators.arithmetic.rules import BACKWARD, FORWARD


@cython.final
@cython.cclass
class WideProduct(WideRule):
    """MULTIPLICATION 1, MULTIPLICATION 2w and MULTIPLICATION 3w."""

    x: View
    y: View
    z: View
    forward: cython.bint
    backward: cython.bint

    def __init__(self, exact: Exact, x: View, y: View, z: View, rules: int) -> None:
        self.x, self.y, self.z = x, y, z
        self.forward, self.backward = bool(rules & FORWARD), bool(rules & BACKWARD)
        WideRule.__init__(self, exact, [x, y, z] if self.backward else [x, y])

    @cython.cfunc
    @cython.exceptval(-1)
    def propagate(self, store: Store) -> cython.bint:
        x, y, z = self.x, self.y, self.z
        if self.forward and not self.evaluate(z, product(self.interval(x), self.interval(y)), (x, y)):
            return False
        return not self.backward or (
            self.narrow(x, weak_quotient(self.interval(z), self.interval(y)), (z, y))
            and self.narrow(y, weak_quotient(self.interval(z), self.interval(x)), (z, x))
        )


@cython.final
@cython.cclass
class WidePower(WideRule):
    """EXPONENTIATION and ROOT EXTRACTION."""

    x: View
    exponent: Bound
    z: View
    forward: cython.bint
    backward: cython.bint

    def __init__(self, exact: Exact, x: View, exponent: Bound, z: View, rules: int) -> None:
        self.x, self.exponent, self.z = x, exponent, z
        self.forward, self.backward = bool(rules & FORWARD), bool(rules & BACKWARD)
        WideRule.__init__(self, exact, [x, z] if self.backward else [x])

    @cython.cfunc
    @cython.exceptval(-1)
    def propagate(self, store: Store) -> cython.bint:
        x, z = self.x, self.z
        powers = power(self.interval(x), self.exponent)
        if self.forward and not self.evaluate(z, powers, (x,)):
            return False
        if not self.backward or powers == self.interval(z):
            return True
        sources = tuple([z] if self.exponent % 2 else [z, x])
        return self.narrow(x, roots_within(self.interval(x), self.interval(z), self.exponent), sources)
