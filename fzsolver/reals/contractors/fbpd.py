"""FBPD, forward-backward propagation on a partial DAG (Vu, Schichl and Sam-Haroud, algorithm 6).

Nodes are numbered by level, so each waiting list is a set of bits: the lowest is evaluated first, and the highest
is propagated back first. Backward propagation has priority, as in the paper.
"""

import cython
from cython.cimports.fzsolver.intervals.machine import bit, highest_bit, i64, lowest_bit, u64
from cython.cimports.fzsolver.intervals.real import Interval, entire, has_shrunk, is_empty, is_within, meet
from cython.cimports.fzsolver.reals.contractors.contractor import Contractor
from cython.cimports.fzsolver.reals.contractors.quick import quick_evaluate, quick_project
from cython.cimports.fzsolver.reals.expressions.dag import Dag
from cython.cimports.fzsolver.reals.expressions.system import System
from cython.cimports.libcpp.vector import vector

# Bounds that run off toward infinity shrink for ever by the thresholds' measure.
STEPS_PER_NODE = cython.declare(i64, 60)


@cython.final
@cython.cclass
class Fbpd(Contractor):
    """A change counts if it leaves less than `ratio` of the width: the paper's r_f and r_b, with d_f = d_b = 0."""

    dag: Dag
    ratio: cython.double
    forward: vector[u64]
    backward: vector[u64]
    lowest_forward: cython.int
    highest_backward: cython.int

    def __init__(self, system: System, ratio: cython.double) -> None:
        Contractor.__init__(self, system)
        self.dag = system.dag
        self.ratio = ratio

    @cython.cfunc
    @cython.exceptval(-1)
    def contract(self, box: cython.pointer[Interval]) -> cython.bint:
        system = self.system
        self.clear()
        for node in range(system.leaf_count, self.dag.size):
            box[node] = entire()
        for index in system.running:
            node = system.requirements[index].node
            box[node] = system.rounded(node, meet(box[node], system.requirements[index].range))
            if is_empty(box[node]):
                return False
        for node in range(system.leaf_count, self.dag.size):
            if system.occurrences[node] > 0:
                value = quick_evaluate(self.dag, node, box)
                if not is_within(value, box[node]) or not self.dag.is_defined(node, box):
                    self.wait_backward(node)
                box[node] = meet(box[node], value)
                if is_empty(box[node]):
                    return False
        return self.propagate(box)

    @cython.cfunc
    @cython.exceptval(-1)
    def contract_after(self, box: cython.pointer[Interval], leaf: cython.int) -> cython.bint:
        return self.clear() and self.wait_for_parents(leaf, -1) and self.propagate(box)

    @cython.cfunc
    @cython.exceptval(-1)
    def clear(self) -> cython.bint:
        self.forward.assign(self.dag.size // 64 + 1, 0)
        self.backward.assign(self.dag.size // 64 + 1, 0)
        self.lowest_forward, self.highest_backward = self.forward.size(), -1
        return True

    @cython.cfunc
    @cython.inline
    @cython.exceptval(-1)
    def wait_backward(self, node: cython.int) -> cython.bint:
        self.backward[node >> 6] |= bit(node)
        self.highest_backward = max(self.highest_backward, node >> 6)
        return True

    @cython.cfunc
    @cython.inline
    @cython.exceptval(-1)
    def wait_for_parents(self, node: cython.int, skipped: cython.int) -> cython.bint:
        for parent in self.dag.parents[node]:
            if parent != skipped and self.system.occurrences[parent] > 0:
                self.forward[parent >> 6] |= bit(parent)
                self.lowest_forward = min(self.lowest_forward, parent >> 6)
        return True

    @cython.cfunc
    @cython.exceptval(-1)
    def propagate(self, box: cython.pointer[Interval]) -> cython.bint:
        words: cython.int = self.forward.size()
        steps: i64 = 0
        consistent: cython.bint = True
        while consistent and steps < STEPS_PER_NODE * self.dag.size:
            while self.highest_backward >= 0 and self.backward[self.highest_backward] == 0:
                self.highest_backward -= 1
            while self.lowest_forward < words and self.forward[self.lowest_forward] == 0:
                self.lowest_forward += 1
            if self.highest_backward >= 0:
                node = 64 * self.highest_backward + highest_bit(self.backward[self.highest_backward])
                self.backward[node >> 6] &= ~bit(node)
                consistent = self.propagate_back(node, box)
            elif self.lowest_forward < words:
                node = 64 * self.lowest_forward + lowest_bit(self.forward[self.lowest_forward])
                self.forward[node >> 6] &= ~bit(node)
                consistent = self.evaluate(node, box)
            else:
                break
            steps += 1
        self.system.engine.spend(6 * steps)
        return consistent

    @cython.cfunc
    @cython.inline
    @cython.exceptval(-1)
    def evaluate(self, node: cython.int, box: cython.pointer[Interval]) -> cython.bint:
        value, old = quick_evaluate(self.dag, node, box), box[node]
        box[node] = meet(old, value)
        if is_empty(box[node]):
            return False
        if not is_within(value, old):
            self.wait_backward(node)
        return not has_shrunk(old, box[node], self.ratio) or self.wait_for_parents(node, -1)

    @cython.cfunc
    @cython.inline
    @cython.exceptval(-1)
    def propagate_back(self, node: cython.int, box: cython.pointer[Interval]) -> cython.bint:
        if not quick_project(self.dag, node, box):
            return False
        first = self.dag.nodes[node].first
        for edge in range(first, self.dag.nodes[node].end):
            child = self.dag.children[edge]
            old, new = box[child], self.dag.projections[edge - first]
            if is_within(old, new):
                continue
            box[child] = meet(old, new)
            if self.system.is_integer[child]:
                box[child] = self.system.rounded(child, box[child])
            if is_empty(box[child]):
                return False
            if has_shrunk(old, box[child], self.ratio):
                self.wait_for_parents(child, node)
                if child >= self.system.leaf_count:
                    self.wait_backward(child)
        return True
