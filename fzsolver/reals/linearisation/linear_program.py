"""The rows of a box as an LP, scaled to the box. It stays warm from box to box, since each row keeps its place in the
basis when its weights change. Nothing that it returns is trusted until it is certified."""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.intervals.real import Interval, magnitude, middle, width
from cython.cimports.fzsolver.reals.linearisation.rows import Rows
from cython.cimports.fzsolver.simplex.dual import INFEASIBLE, UNDECIDED, DualSimplex
from cython.cimports.fzsolver.simplex.factors import Element
from cython.cimports.fzsolver.simplex.tableau import AT_LOW, BASIC
from cython.cimports.libc.math import INFINITY, fabs
from cython.cimports.libcpp.vector import vector

LARGEST_UNIT = cython.declare(cython.double, 1e4)
NEGLIGIBLE = cython.declare(cython.double, 1e-13)
# A row's idle side is given a bound where one is this near, so that the basis stays dual feasible by a flip.
LARGEST_IMPLIED = cython.declare(cython.double, 1e5)


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def shifted(bound: cython.double, offset: cython.double, at_origin: cython.bint) -> cython.double:
    return 0 if at_origin and fabs(bound) < INFINITY else bound - offset


class LinearProgram:
    """Maximises."""

    centres: vector[cython.double]
    units: vector[cython.double]
    origins: vector[cython.int]
    keys: vector[cython.int]
    scales: vector[cython.double]
    states: vector[cython.schar]

    def __init__(self, rows: Rows) -> None:
        self.rows, self.simplex, self.solves = rows, DualSimplex(rows.system.engine.store, True), 0
        self.simplex.primal_tolerance = 2e-9
        self.states.assign(rows.system.dag.size, AT_LOW)
        self.states.resize(rows.system.dag.size + rows.key_count, BASIC)

    def iterations(self) -> int:
        return self.simplex.iterations

    def load(self, at_origin: cython.bint) -> cython.bint:
        """At the origin, every finite bound is zero, which leaves the directions in which the region is endless."""
        rows, simplex, count = self.rows, self.simplex, self.rows.system.dag.size
        for variable in range(simplex.count + simplex.size):
            self.states[variable if variable < count else count + self.keys[variable - count]] = simplex.states[
                variable
            ]
        self.centres.assign(count, 0)
        self.units.assign(count, 1)
        simplex.reset(cython.address(self.centres))
        simplex.primal_tolerance = 1e-10 if rows.is_flat else 2e-9
        for node in range(count):
            span = rows.bounds[node]
            if not at_origin:
                is_narrow: cython.bint = width(span) < 2 * LARGEST_UNIT and not rows.is_flat
                self.centres[node] = middle(span) if is_narrow else min(max(0.0, span.low), span.high)
                self.units[node] = (
                    width(span) / 2 if is_narrow else 1 if rows.is_flat or magnitude(span) == INFINITY else LARGEST_UNIT
                )
            if self.units[node] > NEGLIGIBLE * fabs(self.centres[node]) + 1e-300 and width(span) > 0:
                simplex.lows[node] = shifted(span.low, self.centres[node], at_origin) / self.units[node]
                simplex.highs[node] = shifted(span.high, self.centres[node], at_origin) / self.units[node]
            else:
                self.units[node] = 0
        self.origins.clear()
        self.keys.clear()
        self.scales.clear()
        for row in range(cython.cast(cython.int, rows.ranges.size())):
            if rows.ranges[row].low > -INFINITY or rows.ranges[row].high < INFINITY:
                self.load_row(row, at_origin)
        simplex.basis.clear()
        for variable in range(count + simplex.size):
            simplex.states[variable] = self.states[
                variable if variable < count else count + self.keys[variable - count]
            ]
            if simplex.states[variable] == BASIC:
                simplex.basis.push_back(variable)
        return rows.system.engine.spend(2 * rows.columns.size() + 2 * count)

    def load_row(self, row: cython.int, at_origin: cython.bint) -> cython.bint:
        """Unless it always holds."""
        rows, simplex = self.rows, self.simplex
        offset: cython.double = 0
        largest: cython.double = 0
        size: cython.double = 0
        least: cython.double = 0
        most: cython.double = 0
        for at in range(rows.starts[row], rows.starts[row + 1]):
            node, weight = rows.columns[at], middle(rows.weights[at])
            offset += weight * self.centres[node]
            size += fabs(weight * self.centres[node])
            weight *= self.units[node]
            if weight != 0:
                largest = max(largest, fabs(weight))
                least += weight * (simplex.lows[node] if weight > 0 else simplex.highs[node])
                most += weight * (simplex.highs[node] if weight > 0 else simplex.lows[node])
        # In a tiny box the rounding of the offset would be all that the LP sees.
        noise: cython.double = 0 if rows.is_flat else 1e-15 * size
        low, high = (
            shifted(rows.ranges[row].low, offset, at_origin) - noise,
            shifted(rows.ranges[row].high, offset, at_origin) + noise,
        )
        if (low <= least and most <= high) or not largest < 1e200:
            return False
        scale: cython.double = 1 / largest if largest > 1e-200 else 1 / (size + 1)
        elements: vector[Element] = vector[Element]()
        for at in range(rows.starts[row], rows.starts[row + 1]):
            weight = scale * middle(rows.weights[at]) * self.units[rows.columns[at]]
            if fabs(weight) > NEGLIGIBLE:
                elements.push_back(Element(weight, rows.columns[at]))
        low, high, least, most = scale * low, scale * high, scale * least - 1, scale * most + 1
        low = max(low, min(least, high)) if least > -LARGEST_IMPLIED else low
        high = min(high, max(most, low)) if most < LARGEST_IMPLIED else high
        self.origins.push_back(row)
        self.keys.push_back(rows.keys[row])
        self.scales.push_back(scale)
        return simplex.add_row(cython.address(elements), low, high)

    def solve(
        self, costs: cython.pointer[vector[Interval]], duals: cython.pointer[vector[cython.double]]
    ) -> cython.int:
        """Leaves a multiplier for each row: at the optimum, or as a ray that shows infeasibility."""
        simplex = self.simplex
        largest: cython.double = 0
        for node in range(simplex.count):
            simplex.true_costs[node] = -middle(costs[0][node]) * self.units[node]
            largest = max(largest, fabs(simplex.true_costs[node]))
        duals.assign(self.rows.ranges.size(), 0)
        if not largest < 1e200:
            return UNDECIDED
        largest = largest / 16 if largest > 1e-200 else 1
        for node in range(simplex.count):
            simplex.true_costs[node] /= largest
        self.solves += 1
        outcome = simplex.solve(100 + 4 * simplex.size, INFINITY)
        for place in range(simplex.size if outcome != UNDECIDED else 0):
            if fabs(simplex.duals[place]) > 1e-14:
                duals[0][self.origins[place]] = (
                    -simplex.duals[place] * self.scales[place] * (1 if outcome == INFEASIBLE else largest)
                )
        return outcome

    def value(self, node: cython.int) -> cython.double:
        return self.centres[node] + self.units[node] * self.simplex.values[node]
