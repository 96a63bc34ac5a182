"""Linear rows that every solution in a box satisfies, and the bounds that multipliers on them prove.

Row i is requirement i. The rest relax the nodes: tangents and chords where curvature is known, and otherwise
mean-value forms at the box's corners, which for a product are McCormick's.
"""

import cython
from cython.cimports.fzsolver.intervals.elementary import curvature
from cython.cimports.fzsolver.intervals.real import (
    ABS,
    INTEGER_POWER,
    MAXIMUM,
    MINIMUM,
    SUM,
    Interval,
    add_up,
    entire,
    hull,
    is_empty,
    magnitude,
    middle,
    minus,
    plus,
    point,
    times,
    width,
)
from cython.cimports.fzsolver.reals.expressions.system import FOR_RELAXATION, System
from cython.cimports.fzsolver.reals.linearisation.rows import Certificate
from cython.cimports.libc.math import INFINITY, fabs, fmod
from cython.cimports.libcpp.vector import vector

# A row with a larger slope or offset would only upset the LP solver.
LARGEST = cython.declare(cython.double, 1e12)
LARGEST_BOUND = cython.declare(cython.double, 1e15)
TANGENTS = cython.declare(cython.int, 5)
ALTERNATING = cython.declare(cython.int, 0x55555555)


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def tamed(x: Interval) -> Interval:
    """Widened so that each end is infinite or of a size that the LP solver can work with."""
    low = -INFINITY if x.low < -LARGEST_BOUND else min(x.low, LARGEST_BOUND)
    return Interval(low, INFINITY if x.high > LARGEST_BOUND else max(x.high, -LARGEST_BOUND))


class Rows:
    starts: vector[cython.int]
    columns: vector[cython.int]
    weights: vector[Interval]
    ranges: vector[Interval]
    bounds: vector[Interval]
    is_column: vector[cython.char]
    corner: vector[Interval]

    def __init__(self, system: System) -> None:
        self.system = system
        self.corner.resize(system.dag.size)
        self.is_flat = True

    def build(self, box: cython.pointer[Interval], has_ranges: cython.bint) -> cython.bint:
        """Unless the box has a range for each running node, it stops at finding that the rows are not flat."""
        system, dag = self.system, self.system.dag
        self.starts.assign(1, 0)
        self.columns.clear()
        self.weights.clear()
        self.ranges.clear()
        self.is_column.assign(dag.size, False)
        self.is_flat = True
        for index in range(system.requirements.size()):
            requirement = cython.address(system.requirements[index])
            applies: cython.bint = system.is_running[index] or requirement.role == FOR_RELAXATION
            # A linear row that does not apply stays in as a free one, so that the matrix and the basis can be kept.
            if applies or self.is_linear(index):
                self.add_expression(requirement.node, requirement.range if applies else entire())
            else:
                self.end_row(entire())
        self.bounds.assign(dag.size, point(0))
        for node in range(dag.size - 1, -1, -1):
            if self.is_column[node]:
                self.bounds[node] = tamed(box[node])
                if node >= system.leaf_count:
                    self.is_flat = False
                    if not has_ranges:
                        break
                    self.relax(node, box)
        system.engine.spend(4 * self.columns.size())
        return True

    def is_linear(self, index: cython.int) -> cython.bint:
        for node in self.system.scopes[index]:
            is_top_sum: cython.bint = (
                node == self.system.scopes[index].back() and self.system.dag.nodes[node].operation == SUM
            )
            if node >= self.system.leaf_count and not is_top_sum:
                return False
        return True

    def add_term(self, node: cython.int, weight: Interval) -> cython.bint:
        self.is_column[node] = True
        self.columns.push_back(node)
        self.weights.push_back(weight)
        return True

    def end_row(self, allowed: Interval) -> cython.bint:
        self.starts.push_back(self.columns.size())
        self.ranges.push_back(tamed(allowed))
        return True

    def add_expression(self, node: cython.int, allowed: Interval) -> cython.bint:
        dag = self.system.dag
        if dag.nodes[node].operation != SUM:
            return self.add_term(node, point(1)) and self.end_row(allowed)
        for edge in range(dag.nodes[node].first, dag.nodes[node].end):
            self.add_term(dag.children[edge], dag.weights[edge])
        return self.end_row(minus(allowed, dag.nodes[node].constant))

    def relax(self, node: cython.int, box: cython.pointer[Interval]) -> cython.bint:
        dag = self.system.dag
        operation, first, end = dag.nodes[node].operation, dag.nodes[node].first, dag.nodes[node].end
        if operation == SUM:
            return self.add_term(node, point(-1)) and self.add_expression(node, point(0))
        if operation in (MINIMUM, MAXIMUM, ABS):
            for side in range(2 if operation == ABS else end - first):
                self.add_term(node, point(-1 if operation == MINIMUM else 1))
                flips: cython.bint = operation == MINIMUM or (operation == ABS and side == 1)
                self.add_term(dag.children[first if operation == ABS else first + side], point(1 if flips else -1))
                span = box[dag.children[first]]
                is_tight: cython.bint = operation == ABS and (span.high <= 0 if flips else span.low >= 0)
                self.end_row(Interval(0, 0 if is_tight else INFINITY))
        if first == end or not dag.is_defined(node, box):
            return True
        for edge in range(first, end):
            if magnitude(box[dag.children[edge]]) > LARGEST or (
                edge > first and dag.children[edge] == dag.children[first]
            ):
                return True
        child = box[dag.children[first]]
        sign: cython.int = curvature(operation, child) if operation > MAXIMUM else 0
        if operation == INTEGER_POWER:
            sign = 1 if child.low >= 0 or fmod(dag.nodes[node].constant.low, 2) == 0 else -1 if child.high <= 0 else 0
        if sign != 0:
            return self.add_curve_rows(node, box, sign)
        self.add_corner_rows(node, box, 0)
        self.add_corner_rows(node, box, -1)
        return end - first == 1 or (
            self.add_corner_rows(node, box, ALTERNATING) and self.add_corner_rows(node, box, ~ALTERNATING)
        )

    def add_corner_rows(self, node: cython.int, box: cython.pointer[Interval], pattern: cython.int) -> cython.bint:
        """The pattern's bits say which children are at their upper bounds."""
        dag = self.system.dag
        first, end = dag.nodes[node].first, dag.nodes[node].end
        for edge in range(first, end):
            child = dag.children[edge]
            self.corner[child] = point(box[child].high if pattern >> ((edge - first) & 31) & 1 else box[child].low)
        value = dag.evaluate(node, self.corner.data())
        # Derivatives need the node's true range, not what constraints have left of it.
        narrowed, box[node] = box[node], dag.evaluate(node, box)
        for from_above in range(2):
            offset = value
            self.add_term(node, point(1))
            for edge in range(first, end):
                child, slopes = dag.children[edge], dag.partial(node, edge, box)
                slope = slopes.high if from_above != pattern >> ((edge - first) & 31) & 1 else slopes.low
                offset = minus(offset, times(point(slope), self.corner[child])) if fabs(slope) < LARGEST else entire()
                self.add_term(child, point(-slope if fabs(slope) < LARGEST else 0))
            if is_empty(value) or magnitude(offset) > LARGEST:
                offset = entire()
            self.end_row(Interval(-INFINITY, offset.high) if from_above else Interval(offset.low, INFINITY))
        box[node] = narrowed
        return True

    def evaluate_at(self, node: cython.int, child: cython.int, x: cython.double) -> Interval:
        self.corner[child] = point(x)
        self.corner[node] = self.system.dag.evaluate(node, self.corner.data())
        return self.corner[node]

    def add_curve_rows(self, node: cython.int, box: cython.pointer[Interval], sign: cython.int) -> cython.bint:
        """The sign is 1 for a convex function, which lies above its tangents and below its chord."""
        dag = self.system.dag
        edge = dag.nodes[node].first
        child = dag.children[edge]
        span = box[child]
        at_low, at_high = self.evaluate_at(node, child, span.low), self.evaluate_at(node, child, span.high)
        for step in range(TANGENTS + 1 if width(span) > 0 else 0):
            is_chord: cython.bint = step == TANGENTS
            slope: cython.double = (middle(at_high) - middle(at_low)) / width(span)
            if is_chord and fabs(slope) < LARGEST:
                offset = hull(
                    minus(at_low, times(point(slope), point(span.low))),
                    minus(at_high, times(point(slope), point(span.high))),
                )
            elif not is_chord:
                touch = min(span.high, span.low + step * width(span) / (TANGENTS - 1))
                offset = self.evaluate_at(node, child, touch)
                slopes = dag.partial(node, edge, self.corner.data())
                slope = middle(slopes) if magnitude(slopes) < LARGEST else INFINITY
                if fabs(slope) < LARGEST:
                    error = times(minus(slopes, point(slope)), minus(span, point(touch)))
                    offset = plus(minus(offset, times(point(slope), point(touch))), error)
            if fabs(slope) < LARGEST and magnitude(offset) < LARGEST:
                self.add_term(node, point(1))
                self.add_term(child, point(-slope))
                self.end_row(
                    Interval(-INFINITY, offset.high) if is_chord == (sign > 0) else Interval(offset.low, INFINITY)
                )
        return True


def certify(
    rows: Rows, costs: cython.pointer[vector[Interval]], duals: cython.pointer[vector[cython.double]]
) -> Certificate:
    """An upper bound on `costs * x`, from any multipliers (Neumaier and Shcherbina, 2004).

    It leaves the reduced costs in `costs`, and clears each multiplier that would use a row's infinite side.
    """
    bound: cython.double = 0
    leak: cython.double = 0
    for row in range(rows.ranges.size()):
        share = times(point(duals[0][row]), rows.ranges[row]).high if fabs(duals[0][row]) < INFINITY else INFINITY
        if share == INFINITY or duals[0][row] == 0:
            duals[0][row] = 0
            continue
        bound = add_up(bound, share)
        for at in range(rows.starts[row], rows.starts[row + 1]):
            column = rows.columns[at]
            costs[0][column] = minus(costs[0][column], times(point(duals[0][row]), rows.weights[at]))
    for column in range(costs.size()):
        share = times(costs[0][column], rows.bounds[column]).high
        if share == INFINITY:
            leak = add_up(leak, magnitude(costs[0][column]))
        else:
            bound = add_up(bound, share)
    return Certificate(bound, leak)
