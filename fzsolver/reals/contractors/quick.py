"""Faster evaluation and projection of sums and products, for ranges that are wide compared with rounding errors.

They round to nearest and widen once, by a bound on the whole error. Narrow and unbounded ranges go to the DAG's own
operations, which keep exact results exact.
"""

import cython
from cython.cimports.fzsolver.intervals.real import (
    PRODUCT,
    SUM,
    Interval,
    cofactor_within,
    is_empty,
    is_within,
    magnitude,
    meet,
    width,
)
from cython.cimports.fzsolver.reals.expressions.dag import Dag, Node

# Twice the unit roundoff, and an absolute error that covers underflow.
ROUNDING = cython.declare(cython.double, 2.3e-16)
UNDERFLOW = cython.declare(cython.double, 1e-290)
WIDE = cython.declare(cython.double, 1e6)
MODERATE = cython.declare(cython.double, 1e100)


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def nearest_product(x: Interval, y: Interval) -> Interval:
    a, b, c, d = x.low * y.low, x.low * y.high, x.high * y.low, x.high * y.high
    return Interval(min(min(a, b), min(c, d)), max(max(a, b), max(c, d)))


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def nearest_sum(
    dag: Dag, node: cython.pointer[Node], box: cython.pointer[Interval], error: cython.p_double
) -> Interval:
    """Leaves each term in `dag.terms`. The error is infinite or NaN if anything is."""
    total, size = node.constant, magnitude(node.constant)
    for edge in range(node.first, node.end):
        child = box[dag.children[edge]]
        term = dag.terms[edge - node.first] = nearest_product(dag.weights[edge], child)
        total.low += term.low
        total.high += term.high
        size += magnitude(dag.weights[edge]) * magnitude(child)
    error[0] = (node.end - node.first + 4) * ROUNDING * size + UNDERFLOW
    return total


def quick_evaluate(dag: Dag, index: cython.int, box: cython.pointer[Interval]) -> Interval:
    node = cython.address(dag.nodes[index])
    error: cython.double = 0
    if node.operation == SUM:
        value = nearest_sum(dag, node, box, cython.address(error))
        if width(value) > WIDE * error:
            return Interval(value.low - error, value.high + error)
    elif node.operation == PRODUCT and node.end - node.first == 2:
        x, y = box[dag.children[node.first]], box[dag.children[node.first + 1]]
        value = nearest_product(x, y)
        if magnitude(x) + magnitude(y) < MODERATE and value.low != 0 != value.high:
            error = 2 * ROUNDING * magnitude(value) + UNDERFLOW
            if width(value) > WIDE * error and min(abs(value.low), abs(value.high)) > error:
                return Interval(value.low - error, value.high + error)
    return dag.evaluate(index, box)


def quick_project(dag: Dag, index: cython.int, box: cython.pointer[Interval]) -> cython.bint:
    node = cython.address(dag.nodes[index])
    result = box[index]
    if node.operation == PRODUCT and node.end - node.first == 2:
        x, y = box[dag.children[node.first]], box[dag.children[node.first + 1]]
        dag.projections[0], dag.projections[1] = cofactor_within(x, result, y), cofactor_within(y, result, x)
        return not (is_empty(dag.projections[0]) or is_empty(dag.projections[1]))
    if node.operation != SUM:
        return dag.project(index, box)
    error: cython.double = 0
    total = nearest_sum(dag, node, box, cython.address(error))
    if not width(total) > WIDE * error:
        return dag.project(index, box)
    result = meet(result, Interval(total.low - 2 * error, total.high + 2 * error))
    rise, fall = (result.high - total.low) + 4 * error, (total.high - result.low) + 4 * error
    for at in range(node.end - node.first):
        term, child = dag.terms[at], box[dag.children[node.first + at]]
        room = Interval(term.high - fall, term.low + rise)
        if is_within(term, room):
            dag.projections[at] = child
        elif min(rise, fall, width(room)) <= WIDE * error:
            return dag.project(index, box)
        else:
            dag.projections[at] = cofactor_within(child, room, dag.weights[node.first + at])
            if is_empty(dag.projections[at]):
                return False
    return True
