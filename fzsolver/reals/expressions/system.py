"""The requirements on a DAG. Those that are running pick out a partial DAG, without copying anything."""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.engine.engine import Engine
from cython.cimports.fzsolver.intervals.real import Interval, entire, is_empty, meet, plus, point, times
from cython.cimports.fzsolver.reals.expressions.dag import Dag
from cython.cimports.fzsolver.reals.expressions.system import (
    ABOVE,
    ANYTHING,
    AT_LEAST,
    AT_MOST,
    BELOW,
    EXACTLY,
    OTHER_THAN,
    Requirement,
)
from cython.cimports.libc.math import ceil, floor
from cython.cimports.libcpp.vector import vector

from fzsolver.common.type_names import Any


class System:
    is_integer: vector[cython.char]
    requirements: vector[Requirement]
    scopes: vector[vector[cython.int]]
    users: vector[vector[cython.int]]
    running: vector[cython.int]
    is_running: vector[cython.char]
    occurrences: vector[cython.int]
    values: vector[Interval]
    adjoints: vector[Interval]

    def __init__(self, engine: Engine, dag: Dag, is_integer: list[Any], requirements: list[Any]) -> None:
        """A requirement is `(node, relation, limit, condition, role)`. None runs at first."""
        self.engine = engine
        self.dag = dag
        self.leaf_count = len(is_integer)
        self.is_integer = is_integer
        self.is_integer.resize(dag.size, False)
        self.users.resize(self.leaf_count)
        self.is_running.resize(len(requirements), False)
        self.occurrences.resize(dag.size, 0)
        self.values.resize(dag.size)
        self.adjoints.resize(dag.size)
        for node, relation, (low, high), condition, role in requirements:
            allowed = entire()
            if relation in (AT_MOST, BELOW, EXACTLY):
                allowed.high = high
            if relation in (AT_LEAST, ABOVE, EXACTLY):
                allowed.low = low
            scope = nodes_below(dag, node)
            engine.spend(20 * len(scope))
            for member in scope:
                if member < self.leaf_count:
                    self.users[member].push_back(self.requirements.size())
            self.scopes.push_back(scope)
            self.requirements.push_back(Requirement(Interval(low, high), allowed, node, relation, role, condition))

    def set_running(self, index: cython.int, runs: cython.bint) -> cython.bint:
        """Call `list_running` after the last change."""
        if self.is_running[index] != runs:
            self.is_running[index] = runs
            for node in self.scopes[index]:
                self.occurrences[node] += 1 if runs else -1
        return True

    def list_running(self) -> cython.bint:
        self.running.clear()
        for index in range(self.requirements.size()):
            if self.is_running[index]:
                self.running.push_back(index)
        return True

    def evaluate(self, index: cython.int, box: cython.pointer[Interval]) -> cython.bint:
        """Evaluates one requirement's nodes on the box's leaves, into `values`. False if one has no value there."""
        self.engine.store.work += 2 * self.scopes[index].size()
        for node in self.scopes[index]:
            self.values[node] = box[node] if node < self.leaf_count else self.dag.evaluate(node, self.values.data())
            if is_empty(self.values[node]):
                return False
        return True

    def evaluate_running(self, box: cython.pointer[Interval]) -> cython.bint:
        self.engine.store.work += 2 * self.dag.size
        for node in range(self.dag.size):
            if node < self.leaf_count:
                self.values[node] = box[node]
            elif self.occurrences[node] > 0:
                self.values[node] = self.dag.evaluate(node, self.values.data())
                if is_empty(self.values[node]):
                    return False
        return True

    def is_defined(self, index: cython.int) -> cython.bint:
        """After an evaluation: whether the expression is defined at every point of the box."""
        for node in self.scopes[index]:
            if not self.dag.is_defined(node, self.values.data()):
                return False
        return True

    def differentiate(self, index: cython.int) -> cython.bint:
        """After an evaluation, leaves the gradient in the `adjoints` of the scope. False if there is none."""
        if not self.is_defined(index):
            return False
        scope = cython.address(self.scopes[index])
        self.engine.store.work += 4 * scope.size()
        for node in scope[0]:
            self.adjoints[node] = point(0)
        self.adjoints[scope.back()] = point(1)
        for at in range(cython.cast(cython.int, scope.size()) - 1, -1, -1):
            node = scope[0][at]
            for edge in range(self.dag.nodes[node].first, self.dag.nodes[node].end):
                share = times(self.adjoints[node], self.dag.partial(node, edge, self.values.data()))
                self.adjoints[self.dag.children[edge]] = plus(self.adjoints[self.dag.children[edge]], share)
        return True

    def refutes(self, index: cython.int, value: Interval) -> cython.bint:
        """Whether no value in the interval meets the requirement. Here strictness counts."""
        relation, limit = self.requirements[index].relation, self.requirements[index].limit
        if relation == OTHER_THAN:
            return value.low == value.high == limit.low == limit.high
        if (relation == BELOW and value.low >= limit.high) or (relation == ABOVE and value.high <= limit.low):
            return True
        return is_empty(meet(value, self.requirements[index].range))

    def entails(self, index: cython.int, value: Interval) -> cython.bint:
        relation, limit = self.requirements[index].relation, self.requirements[index].limit
        if relation in (AT_MOST, BELOW):
            return value.high < limit.low or (relation == AT_MOST and value.high == limit.low)
        if relation in (AT_LEAST, ABOVE):
            return value.low > limit.high or (relation == AT_LEAST and value.low == limit.high)
        if relation == OTHER_THAN:
            return is_empty(meet(value, limit))
        return relation == ANYTHING or value.low == value.high == limit.low == limit.high

    def rounded(self, node: cython.int, value: Interval) -> Interval:
        return Interval(ceil(value.low), floor(value.high)) if self.is_integer[node] else value

    def revise(self, index: cython.int, allowed: Interval, box: cython.pointer[Interval]) -> cython.bint:
        """HC4Revise: narrows the box's leaves so that the requirement's node may lie in `allowed`."""
        if not self.evaluate(index, box):
            return False
        scope = cython.address(self.scopes[index])
        self.engine.store.work += 4 * scope.size()
        self.values[scope.back()] = meet(self.values[scope.back()], allowed)
        for at in range(cython.cast(cython.int, scope.size()) - 1, -1, -1):
            node = scope[0][at]
            if is_empty(self.rounded(node, self.values[node])) or not self.dag.project(node, self.values.data()):
                return False
            if node < self.leaf_count:
                box[node] = self.rounded(node, self.values[node])
            first = self.dag.nodes[node].first
            for edge in range(first, self.dag.nodes[node].end):
                child = self.dag.children[edge]
                self.values[child] = meet(self.values[child], self.dag.projections[edge - first])
                if is_empty(self.values[child]):
                    return False
        return True


@cython.cfunc
def nodes_below(dag: Dag, root: cython.int) -> list[Any]:
    found, seen = [root], {root}
    for node in found:
        for edge in range(dag.nodes[node].first, dag.nodes[node].end):
            if dag.children[edge] not in seen:
                seen.add(dag.children[edge])
                found.append(dag.children[edge])
    return sorted(found)
