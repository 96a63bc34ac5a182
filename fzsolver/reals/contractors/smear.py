"""Which variable matters most, and where to split it."""

import cython
from cython.cimports.fzsolver.intervals.real import Interval, magnitude, negative, width
from cython.cimports.fzsolver.reals.expressions.system import REDUNDANT, System
from cython.cimports.libc.math import INFINITY, sqrt
from cython.cimports.libcpp.vector import vector

# Off centre, so that roots at round numbers seldom lie on a cut.
SPLIT_RATIO = cython.declare(cython.double, 0.4871)
HUGE = cython.declare(cython.double, 1e100)
LOPSIDED = cython.declare(cython.double, 1e4)


def measure_smear(
    system: System, box: cython.pointer[Interval], smear: cython.pointer[vector[cython.double]]
) -> cython.bint:
    """For each leaf, its share of each requirement's derivative times width, summed (Ibex's SmearSumRelative)."""
    smear.assign(system.leaf_count, 0)
    is_evaluated = system.evaluate_running(box)
    for index in system.running:
        node = system.requirements[index].node
        is_settled: cython.bint = (
            is_evaluated and system.entails(index, system.values[node]) and system.is_defined(index)
        )
        if is_settled and magnitude(system.values[node]) < INFINITY and system.requirements[index].role != REDUNDANT:
            continue
        has_gradient: cython.bint = is_evaluated and system.differentiate(index)
        total: cython.double = 0
        for adds in range(2):
            for leaf in system.scopes[index]:
                if leaf < system.leaf_count and box[leaf].low < box[leaf].high:
                    rate = min(magnitude(system.adjoints[leaf]), HUGE) if has_gradient else 1.0
                    effect: cython.double = rate * min(width(box[leaf]), HUGE)
                    if not adds:
                        total += effect
                    elif total > 0:
                        smear[0][leaf] += effect / total
    return True


def split_point(x: Interval) -> cython.double:
    """An interval that spans many orders of magnitude is split between them, and a half-line at a growing distance."""
    if x.low < 0 < x.high and width(x) > LOPSIDED * LOPSIDED:
        return 0
    if x.high <= 0 and x.low < 0:
        return -split_point(negative(x))
    if x.high == INFINITY:
        return min(max(16.0, x.low * max(16.0, sqrt(x.low))), 1.7e308)
    if x.low >= 0 and x.high > LOPSIDED * LOPSIDED * max(x.low, 1.0):
        return sqrt(max(x.low, 1.0)) * sqrt(x.high)
    return (1 - SPLIT_RATIO) * x.low + SPLIT_RATIO * x.high
