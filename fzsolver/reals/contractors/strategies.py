"""The contractors that `--contractor` names, and the adaptive combination."""

import cython
from cython.cimports.fzsolver.intervals.real import Interval, has_shrunk
from cython.cimports.fzsolver.reals.contractors.contractor import Contractor
from cython.cimports.fzsolver.reals.contractors.newton import Newton
from cython.cimports.fzsolver.reals.expressions.system import System
from cython.cimports.libcpp.vector import vector

from fzsolver.reals.contractors.fbpd import Fbpd
from fzsolver.reals.contractors.shaving import Shaving

FBPD_RATIO = 0.9
RATIO = cython.declare(cython.double, 0.8)
MOST_ROUNDS = cython.declare(cython.int, 10)
LONGEST_PAUSE = cython.declare(cython.int, 30)


@cython.final
@cython.cclass
class Adaptive(Contractor):
    """Runs the first contractor, then each costlier one, again while the box shrinks.

    A costly one that gains nothing sits out a number of boxes, which grows until it gains again.
    """

    parts: list[Contractor]
    misses: vector[cython.int]
    waited: vector[cython.int]
    before: vector[Interval]

    def __init__(self, parts: list[Contractor]) -> None:
        Contractor.__init__(self, parts[0].system)
        self.parts = parts
        self.misses.resize(len(parts), 0)
        self.waited.resize(len(parts), 0)
        self.before.resize(self.system.leaf_count)

    @cython.cfunc
    @cython.exceptval(-1)
    def contract(self, box: cython.pointer[Interval]) -> cython.bint:
        cheapest: Contractor = self.parts[0]
        for _ in range(MOST_ROUNDS):
            if not cheapest.contract(box):
                return False
            has_gained: cython.bint = False
            for index in range(1, len(self.parts)):
                self.waited[index] += 1
                if self.waited[index] <= min(self.misses[index] // 8, LONGEST_PAUSE):
                    continue
                part: Contractor = self.parts[index]
                for leaf in range(self.system.leaf_count):
                    self.before[leaf] = box[leaf]
                misses, self.misses[index], self.waited[index] = self.misses[index], 0, 0
                if not part.contract(box):
                    return False
                if self.has_shrunk(box):
                    has_gained = True
                else:
                    self.misses[index] = misses + 1
            if not has_gained:
                break
        return True

    @cython.cfunc
    @cython.exceptval(-1)
    def has_shrunk(self, box: cython.pointer[Interval]) -> cython.bint:
        for leaf in range(self.system.leaf_count):
            if has_shrunk(self.before[leaf], box[leaf], RATIO):
                return True
        return False


def make_contractor(system: System, name: str, slice_share: float, is_linear: bool) -> Contractor:
    if name in ("hc4", "box", "bc4"):
        from fzsolver.reals.contractors.local_consistency import LocalConsistency

        return LocalConsistency(system, name != "box", name != "hc4", slice_share)
    if name in ("3b", "bound"):
        return Shaving(make_contractor(system, "hc4" if name == "3b" else "box", slice_share, is_linear), False)
    fbpd = Fbpd(system, FBPD_RATIO)
    if name == "fbpd":
        return fbpd
    return Adaptive([fbpd, Newton(system)] if is_linear else [fbpd, Newton(system), Shaving(fbpd, True)])
