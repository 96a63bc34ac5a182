"""Values and first derivatives of the graph at a point, in plain floating point."""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.intervals.real import (
    CONSTANT,
    INTEGER_POWER,
    PRODUCT,
    SUM,
    Interval,
    is_empty,
    middle,
    point,
)
from cython.cimports.fzsolver.reals.expressions.system import System
from cython.cimports.libc.math import INFINITY, fabs, pow
from cython.cimports.libcpp.vector import vector


class Gradients:
    nodes: vector[cython.int]
    values: vector[cython.double]
    adjoints: vector[cython.double]
    partials: vector[cython.double]
    thin: vector[Interval]

    def __init__(self, system: System) -> None:
        self.system, self.dag = system, system.dag
        self.values.resize(self.dag.size, 0)
        self.adjoints.resize(self.dag.size, 0)
        self.thin.resize(self.dag.size)
        for weight in self.dag.weights:
            self.partials.push_back(middle(weight))

    def choose(self, requirements: cython.pointer[vector[cython.int]]) -> cython.bint:
        """Only these requirements' nodes are evaluated from now on."""
        is_needed: vector[cython.char] = vector[cython.char](self.dag.size)
        for index in requirements[0]:
            for node in self.system.scopes[index]:
                is_needed[node] = True
        self.nodes.clear()
        for node in range(self.system.leaf_count, self.dag.size):
            if is_needed[node]:
                self.nodes.push_back(node)
        return True

    def evaluate(self) -> cython.bint:
        """From the leaves' `values`. Returns False if something is undefined there, or too large."""
        self.system.engine.spend(self.nodes.size() + self.partials.size() // 3)
        for node in self.nodes:
            self.evaluate_node(node)
            if not fabs(self.values[node]) < INFINITY:
                return False
        return True

    def evaluate_node(self, node: cython.int) -> cython.void:
        dag, data = self.dag, cython.address(self.dag.nodes[node])
        total: cython.double = middle(data.constant)
        if data.operation in (SUM, CONSTANT):
            for edge in range(data.first, data.end):
                total += self.partials[edge] * self.values[dag.children[edge]]
        elif data.operation == PRODUCT:
            total = 1
            for edge in range(data.first, data.end):
                self.partials[edge] = total
                total *= self.values[dag.children[edge]]
            after: cython.double = 1
            for edge in range(data.end - 1, data.first - 1, -1):
                self.partials[edge] *= after
                after *= self.values[dag.children[edge]]
        elif data.operation == INTEGER_POWER and total >= 1:
            base = self.values[dag.children[data.first]]
            lowered: cython.double = base if total == 2 else pow(base, total - 1)
            self.partials[data.first], total = total * lowered, lowered * base
        else:
            for edge in range(data.first, data.end):
                self.thin[dag.children[edge]] = point(self.values[dag.children[edge]])
            self.thin[node] = dag.evaluate(node, self.thin.data())
            is_defined: cython.bint = not is_empty(self.thin[node]) and dag.is_defined(node, self.thin.data())
            total = middle(self.thin[node]) if is_defined else INFINITY
            for edge in range(data.first, data.end if is_defined else 0):
                self.partials[edge] = min(max(middle(dag.partial(node, edge, self.thin.data())), -1e100), 1e100)
            self.system.engine.store.work += 10
        self.values[node] = total

    def pull_back(self, nodes: cython.pointer[vector[cython.int]]) -> cython.void:
        """Passes the `adjoints` of these nodes, which are in rising order, down to the leaves."""
        for at in range(cython.cast(cython.int, nodes.size()) - 1, -1, -1):
            node = nodes[0][at]
            if node >= self.system.leaf_count and self.adjoints[node] != 0:
                for edge in range(self.dag.nodes[node].first, self.dag.nodes[node].end):
                    self.adjoints[self.dag.children[edge]] += self.adjoints[node] * self.partials[edge]
                self.adjoints[node] = 0
