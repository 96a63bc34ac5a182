"""Expressions as one directed acyclic graph, with forward evaluation and backward propagation at a single node
(Vu, Schichl and Sam-Haroud, definitions 8 and 9). A box is an array with an interval for each node."""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.intervals.elementary import (
    base_within,
    exponent_within,
    image,
    is_defined,
    preimage,
    real_power,
    slope,
)
from cython.cimports.fzsolver.intervals.machine import i64
from cython.cimports.fzsolver.intervals.real import (
    CONSTANT,
    INTEGER_POWER,
    LEAF,
    LN,
    MAXIMUM,
    MINIMUM,
    POWER,
    PRODUCT,
    QUOTIENT,
    SUM,
    Interval,
    cofactor_within,
    entire,
    has_zero,
    integer_power,
    is_empty,
    is_within,
    meet,
    minus,
    negative,
    plus,
    point,
    quotient,
    root_within,
    times,
    total_quotient,
)
from cython.cimports.fzsolver.reals.expressions.dag import Node
from cython.cimports.libc.math import INFINITY, floor
from cython.cimports.libcpp.vector import vector

from fzsolver.common.type_names import Any


class Dag:
    nodes: vector[Node]
    children: vector[cython.int]
    weights: vector[Interval]
    parents: vector[vector[cython.int]]
    projections: vector[Interval]
    terms: vector[Interval]

    def __init__(self, nodes: list[Any]) -> None:
        """A node is `(operation, children, weights, constant)`, with intervals as pairs. Children come first."""
        self.size = len(nodes)
        self.parents.resize(self.size)
        for operation, children, weights, (low, high) in nodes:
            first: cython.int = self.children.size()
            for index in range(len(children)):
                self.parents[children[index]].push_back(self.nodes.size())
                self.children.push_back(children[index])
                self.weights.push_back(Interval(weights[index][0], weights[index][1]) if weights else point(1))
            self.nodes.push_back(Node(Interval(low, high), operation, first, self.children.size()))
            self.projections.resize(max(self.projections.size(), self.children.size() - first))
        self.terms.resize(self.projections.size())

    def ranges(self, leaves: list[Any], declared: dict[int, Any]) -> tuple[list[Any], list[Any]]:
        """Each node's range, given that the nodes below keep to what is declared; and whether it is surely defined."""
        box: vector[Interval] = vector[Interval](self.size)
        ranges, is_defined = [], []
        for node in range(self.size):
            value = (
                Interval(leaves[node][0], leaves[node][1]) if node < len(leaves) else self.evaluate(node, box.data())
            )
            is_defined.append(self.is_defined(node, box.data()) and not is_empty(value))
            box[node] = entire() if is_empty(value) else value
            ranges.append((box[node].low, box[node].high))
            if node in declared and not is_empty(
                narrower := meet(box[node], Interval(declared[node][0], declared[node][1]))
            ):
                box[node] = narrower
        return ranges, is_defined

    def evaluate(self, index: cython.int, box: cython.pointer[Interval]) -> Interval:
        node = cython.address(self.nodes[index])
        operation, total = node.operation, node.constant
        if operation == SUM:
            for edge in range(node.first, node.end):
                total = plus(total, times(self.weights[edge], box[self.children[edge]]))
            return total
        if operation <= CONSTANT:
            return box[index] if operation == LEAF else total
        total = box[self.children[node.first]]
        if operation == INTEGER_POWER:
            return integer_power(total, cython.cast(i64, node.constant.low))
        if operation > MAXIMUM:
            return image(operation, total)
        for edge in range(node.first + 1, node.end):
            other = box[self.children[edge]]
            if operation == PRODUCT:
                total = times(total, other)
            elif operation == MINIMUM:
                total = Interval(min(total.low, other.low), min(total.high, other.high))
            elif operation == MAXIMUM:
                total = Interval(max(total.low, other.low), max(total.high, other.high))
            else:
                total = quotient(total, other) if operation == QUOTIENT else real_power(total, other)
        return total

    def project(self, index: cython.int, box: cython.pointer[Interval]) -> cython.bint:
        """Fills `projections` with what the node's range leaves of each child. Returns False if one is empty."""
        node = cython.address(self.nodes[index])
        operation, result = node.operation, box[index]
        if node.first == node.end:
            return True
        x, y = box[self.children[node.first]], box[self.children[node.end - 1]]
        if operation in (SUM, PRODUCT):
            self.project_n_ary(node, result, box)
        elif operation == INTEGER_POWER:
            self.projections[0] = root_within(x, result, cython.cast(i64, node.constant.low))
        elif operation == QUOTIENT:
            self.projections[0], self.projections[1] = meet(x, times(result, y)), cofactor_within(y, x, result)
        elif operation == POWER:
            self.projections[0], self.projections[1] = base_within(x, y, result), exponent_within(x, y, result)
        elif operation <= MAXIMUM:
            self.project_extremum(node, result, box)
        else:
            self.projections[0] = preimage(operation, x, result)
        for child in range(node.end - node.first):
            if is_empty(self.projections[child]):
                return False
        return True

    def project_n_ary(self, node: cython.pointer[Node], result: Interval, box: cython.pointer[Interval]) -> cython.void:
        """Each child is set against the others: those before it, kept in `projections`, and those after."""
        is_sum: cython.bint = node.operation == SUM
        count = node.end - node.first
        before = node.constant if is_sum else point(1)
        for at in range(count):
            term = self.terms[at] = times(self.weights[node.first + at], box[self.children[node.first + at]])
            self.projections[at] = before
            if at + 1 < count:
                before = plus(before, term) if is_sum else times(before, term)
        after = point(1)
        for at in range(count - 1, -1, -1):
            child = box[self.children[node.first + at]]
            if is_sum:
                room = minus(result, self.projections[at])
                weight = self.weights[node.first + at]
                self.projections[at] = (
                    child if is_within(self.terms[at], room) else cofactor_within(child, room, weight)
                )
                result = minus(result, self.terms[at])
            else:
                self.projections[at] = cofactor_within(child, result, times(after, self.projections[at]))
                after = times(after, self.terms[at]) if at > 0 else after

    def project_extremum(
        self, node: cython.pointer[Node], result: Interval, box: cython.pointer[Interval]
    ) -> cython.void:
        allowed = Interval(-INFINITY, result.high) if node.operation == MAXIMUM else Interval(result.low, INFINITY)
        supports: cython.int = 0
        support: cython.int = 0
        for at in range(node.end - node.first):
            self.projections[at] = meet(box[self.children[node.first + at]], allowed)
            if not is_empty(meet(self.projections[at], result)):
                supports, support = supports + 1, at
        if supports <= 1:
            self.projections[support] = meet(self.projections[support], result)

    def is_defined(self, index: cython.int, box: cython.pointer[Interval]) -> cython.bint:
        """Whether the node's operation is defined and continuous all over its children's ranges."""
        node = cython.address(self.nodes[index])
        if node.operation <= PRODUCT or node.operation in (MINIMUM, MAXIMUM):
            return True
        x, y = box[self.children[node.first]], box[self.children[node.end - 1]]
        if node.operation == POWER:
            is_whole: cython.bint = y.low == y.high == floor(y.low)
            return x.low > 0 or (x.low == 0 and y.low > 0) or (is_whole and (y.low >= 0 or x.high < 0))
        if node.operation > MAXIMUM:
            return is_defined(node.operation, x)
        return not has_zero(y) or (node.operation == INTEGER_POWER and node.constant.low >= 0)

    def partial(self, index: cython.int, edge: cython.int, box: cython.pointer[Interval]) -> Interval:
        """The derivative along one edge, where the node `is_defined` and the box holds its true range."""
        node = cython.address(self.nodes[index])
        operation, child = node.operation, box[self.children[edge]]
        if operation == SUM:
            return self.weights[edge]
        if operation == INTEGER_POWER:
            return times(node.constant, integer_power(child, cython.cast(i64, node.constant.low) - 1))
        if operation > MAXIMUM:
            return slope(operation, child)
        x, y = box[self.children[node.first]], box[self.children[node.end - 1]]
        if operation == QUOTIENT:
            return total_quotient(point(1) if edge == node.first else negative(box[index]), y)
        if operation == POWER:
            if edge > node.first:
                return times(box[index], image(LN, x)) if x.low > 0 else point(0) if y.low == y.high else entire()
            lowered = real_power(x, minus(y, point(1)))
            return entire() if is_empty(lowered) else times(y, lowered)
        total = point(1)
        for other in range(node.first, node.end):
            rival = box[self.children[other]]
            if other == edge:
                continue
            if operation == PRODUCT:
                total = times(total, rival)
            elif rival.low > child.high if operation == MAXIMUM else rival.high < child.low:
                return point(0)
            elif not is_empty(meet(rival, child)):
                total = Interval(0, 1)
        return total
