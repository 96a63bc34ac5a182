"""A contractor narrows a box without losing a solution of the running requirements."""

import cython
from cython.cimports.fzsolver.intervals.real import Interval
from cython.cimports.fzsolver.reals.expressions.system import System


class Contractor:
    def __init__(self, system: System) -> None:
        self.system = system

    def contract(self, box: cython.pointer[Interval]) -> cython.bint:
        """Reads only the leaves. Returns False if the box holds no solution."""
        raise NotImplementedError

    def contract_after(self, box: cython.pointer[Interval], leaf: cython.int) -> cython.bint:
        """For a box that this contractor has left, in which only one leaf has since been narrowed by much."""
        return self.contract(box)
