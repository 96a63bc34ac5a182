"""Linear rows that every solution in a box satisfies, and the bounds that multipliers on them prove.

Row i is requirement i. The rest relax the nodes: tangents and chords where curvature is known, `x * ln(x)`
included; McCormick's rows for a product or a quotient; and otherwise mean-value forms at the box's corners.
"""

import cython
from cython.cimports.fzsolver.intervals.elementary import curvature, image
from cython.cimports.fzsolver.intervals.real import (
    ABS,
    CONSTANT,
    INTEGER_POWER,
    LN,
    MAXIMUM,
    MINIMUM,
    POWER,
    PRODUCT,
    QUOTIENT,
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
TANGENTS = cython.declare(cython.int, 6)
KEYS_PER_NODE = cython.declare(cython.int, 12)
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
    keys: vector[cython.int]
    first_keys: vector[cython.int]
    best: vector[cython.double]
    latest: vector[cython.double]
    earlier: vector[cython.double]
    bounds: vector[Interval]
    is_column: vector[cython.char]
    corner: vector[Interval]

    def __init__(self, system: System) -> None:
        self.system = system
        self.corner.resize(system.dag.size)
        self.is_flat = True
        self.best.resize(system.dag.size, INFINITY)
        self.latest = self.earlier = self.best
        self.key_count, self.next_key = system.requirements.size(), 0
        for node in range(system.dag.size):
            self.first_keys.push_back(self.key_count)
            if node >= system.leaf_count:
                is_sum: cython.bint = system.dag.nodes[node].operation == SUM
                self.key_count += (
                    1 if is_sum else KEYS_PER_NODE + system.dag.nodes[node].end - system.dag.nodes[node].first
                )

    def build(self, box: cython.pointer[Interval], has_ranges: cython.bint) -> cython.bint:
        """Unless the box has a range for each running node, it stops at finding that the rows are not flat."""
        system, dag = self.system, self.system.dag
        self.starts.assign(1, 0)
        self.columns.clear()
        self.weights.clear()
        self.ranges.clear()
        self.keys.clear()
        self.next_key = 0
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
                    self.next_key = self.first_keys[node]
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
        self.keys.push_back(self.next_key)
        self.next_key += 1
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
        if first == end:
            return True
        x, y = dag.children[first], dag.children[end - 1]
        if (argument := self.entropy_argument(node)) >= 0 and box[argument].low > 0:
            return self.add_curve_rows(node, argument, box, 1)
        if operation == PRODUCT and end - first == 2 and x != y:
            return self.add_bilinear_rows(node, x, y, box)
        if operation == QUOTIENT and x != y:
            return self.add_bilinear_rows(x, node, y, box)
        if not dag.is_defined(node, box):
            return True
        sign: cython.int = curvature(operation, box[x]) if operation > MAXIMUM else 0
        if operation == INTEGER_POWER:
            sign = 1 if box[x].low >= 0 or fmod(dag.nodes[node].constant.low, 2) == 0 else -1 if box[x].high <= 0 else 0
        if operation == POWER and box[x].low >= 0 and dag.nodes[y].operation == CONSTANT:
            exponent = dag.nodes[y].constant
            self.corner[y] = exponent
            sign = (
                1 if exponent.low >= 1 or exponent.high <= 0 else -1 if exponent.low >= 0 and exponent.high <= 1 else 0
            )
        if sign != 0:
            return self.add_curve_rows(node, x, box, sign)
        for edge in range(first, end):
            if magnitude(box[dag.children[edge]]) > LARGEST or (edge > first and dag.children[edge] == x):
                return True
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

    def add_bilinear_rows(
        self, product: cython.int, x: cython.int, y: cython.int, box: cython.pointer[Interval]
    ) -> cython.bint:
        """At each finite corner (a, b), the sign of `(x - a) * (y - b)` is known."""
        for corner in range(4):
            a: cython.double = box[x].high if corner & 1 else box[x].low
            b: cython.double = box[y].high if corner & 2 else box[y].low
            if max(fabs(a), fabs(b)) > LARGEST:
                self.end_row(entire())
                continue
            self.add_term(product, point(1))
            self.add_term(x, point(-b))
            self.add_term(y, point(-a))
            offset = times(point(-a), point(b))
            self.end_row(Interval(offset.low, INFINITY) if corner in (0, 3) else Interval(-INFINITY, offset.high))
        return True

    def entropy_argument(self, node: cython.int) -> cython.int:
        """The x of `x * ln(x)`, or -1."""
        dag = self.system.dag
        first = dag.nodes[node].first
        for side in range(2 if dag.nodes[node].operation == PRODUCT and dag.nodes[node].end == first + 2 else 0):
            other = dag.nodes[dag.children[first + 1 - side]]
            if other.operation == LN and dag.children[other.first] == dag.children[first + side]:
                return dag.children[first + side]
        return -1

    def evaluate_at(self, node: cython.int, child: cython.int, x: cython.double) -> Interval:
        if self.system.dag.nodes[node].operation == PRODUCT:
            return times(point(x), image(LN, point(x)))
        self.corner[child] = point(x)
        self.corner[node] = self.system.dag.evaluate(node, self.corner.data())
        return self.corner[node]

    def slope_at(self, node: cython.int, child: cython.int, x: cython.double) -> Interval:
        """After `evaluate_at`."""
        if self.system.dag.nodes[node].operation == PRODUCT:
            return plus(point(1), image(LN, point(x)))
        return self.system.dag.partial(node, self.system.dag.nodes[node].first, self.corner.data())

    def add_curve_rows(
        self, node: cython.int, child: cython.int, box: cython.pointer[Interval], sign: cython.int
    ) -> cython.bint:
        """The sign is 1 for a convex function, which lies above its tangents and below its chord."""
        span = box[child]
        if magnitude(span) < LARGEST and width(span) > 0:
            at_low, at_high = self.evaluate_at(node, child, span.low), self.evaluate_at(node, child, span.high)
            slope: cython.double = (middle(at_high) - middle(at_low)) / width(span)
            if fabs(slope) < LARGEST and not (is_empty(at_low) or is_empty(at_high)):
                from_low, from_high = times(point(slope), point(span.low)), times(point(slope), point(span.high))
                self.add_line(node, child, slope, hull(minus(at_low, from_low), minus(at_high, from_high)), sign < 0)
        for step in range(TANGENTS if width(span) > 0 else 0):
            self.next_key = self.first_keys[node] + 2 + step
            touch: cython.double = span.low if step == 0 else span.high if step == 1 else middle(span)
            if step > 2:
                touch = self.best[child] if step == 3 else self.latest[child] if step == 4 else self.earlier[child]
            if not (fabs(touch) < LARGEST and (step < 2 or span.low < touch < span.high)):
                continue
            offset = self.evaluate_at(node, child, touch)
            slopes = self.slope_at(node, child, touch)
            if magnitude(slopes) < LARGEST and not (is_empty(offset) or is_empty(slopes)):
                # On a half-line only one end of the slope's range is safe.
                slope = (
                    slopes.low
                    if span.high == INFINITY and sign > 0
                    else slopes.high
                    if magnitude(span) == INFINITY
                    else middle(slopes)
                )
                error = times(minus(slopes, point(slope)), minus(span, point(touch)))
                self.add_line(
                    node, child, slope, plus(minus(offset, times(point(slope), point(touch))), error), sign > 0
                )
        return True

    def add_line(
        self, node: cython.int, child: cython.int, slope: cython.double, offset: Interval, is_above: cython.bint
    ) -> cython.bint:
        """The node is above or below `slope * child + offset`."""
        if not fabs(offset.low if is_above else offset.high) < LARGEST_BOUND:
            return False
        self.add_term(node, point(1))
        self.add_term(child, point(-slope))
        return self.end_row(Interval(offset.low, INFINITY) if is_above else Interval(-INFINITY, offset.high))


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
