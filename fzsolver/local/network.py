"""A model as a network of functions, which follows a change of its leaves and can take it back.

A constraint is a node with bounds. Arithmetic may wrap, which can only make a poor proposal.
"""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.intervals.machine import NARROW_LIMIT, i64
from cython.cimports.fzsolver.local.network import (
    ABSOLUTE,
    DISORDER,
    ELEMENT,
    INSIDE,
    LEAF,
    MAXIMUM,
    MINIMUM,
    MISMATCHES,
    OVERLOAD,
    PRODUCT,
    QUOTIENT,
    REJECTIONS,
    REMAINDER,
    REPEATS,
    SUBTOURS,
    SUM,
    Edge,
    Node,
    excess,
    violation,
)
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.libcpp.utility import pair
from cython.cimports.libcpp.vector import vector

from fzsolver.common.type_names import Any

MOST_TALLIES = 1 << 16


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def is_inside(ends: cython.pointer[vector[i64]], value: i64) -> cython.bint:
    for at in range(0, cython.cast(cython.int, ends.size()), 2):
        if value <= ends[0][at + 1]:
            return value >= ends[0][at]
    return False


class Network:
    nodes: vector[Node]
    inputs: vector[vector[Edge]]
    users: vector[vector[Edge]]
    data: vector[vector[i64]]
    tallies: vector[cython.int]
    broken: vector[cython.int]
    queues: vector[vector[cython.int]]
    journal: vector[pair[cython.int, i64]]
    tally_journal: vector[pair[cython.int, cython.int]]
    events: vector[pair[i64, i64]]

    def __init__(self) -> None:
        self.edge_count = self.work = self.highest_queued = 0
        self.rise = 0

    def add(self, kind: cython.int, inputs: Any = (), data: Any = (), factors: Any = None, span: i64 = 0) -> int:
        """A leaf or a sum has its constant as `data`. `span` is the number of values among which to count repeats."""
        index: cython.int = self.nodes.size()
        node = Node(0, -NARROW_LIMIT, NARROW_LIMIT, 0, 1, 1, kind, 0, -1, self.tallies.size(), 0, False, kind != LEAF)
        self.inputs.resize(index + 1)
        self.users.resize(index + 1)
        self.data.push_back(data)
        size: cython.double = 0
        for at in range(len(inputs)):
            edge = Edge(1 if factors is None else factors[at], inputs[at])
            self.inputs[index].push_back(edge)
            if not self.nodes[edge.node].is_constant:
                self.users[edge.node].push_back(Edge(edge.factor, index))
                node.is_constant = False
            node.level = max(node.level, self.nodes[edge.node].level + 1)
            size += abs(edge.factor)
        node.scale = len(inputs) / size if size > 0 else 1
        self.edge_count += 1 + len(inputs) + (len(data) >> 3)
        self.queues.resize(max(self.queues.size(), cython.cast(cython.size_t, node.level + 1)))
        self.nodes.push_back(node)
        if kind == OVERLOAD:
            self.events.reserve(len(inputs))
        elif kind == REPEATS:
            self.nodes[index].mask = min(1 << int(span).bit_length(), MOST_TALLIES) - 1
            self.tallies.resize(self.tallies.size() + self.nodes[index].mask + 1, 0)
            self.edge_count += self.nodes[index].mask >> 4
        self.nodes[index].value = self.nodes[index].total = self.compute(index)
        return index

    def confine(self, index: cython.int, low: Any, high: Any) -> None:
        node = cython.address(self.nodes[index])
        node.low, node.high = max(node.low, min(low, NARROW_LIMIT)), min(node.high, max(high, -NARROW_LIMIT))
        self.classify(index)

    def value_of(self, index: cython.int) -> int:
        return self.nodes[index].value

    def is_feasible(self) -> bool:
        return self.broken.empty()

    def assign(self, values: dict[int, int]) -> None:
        for index, value in values.items():
            self.change(index, value)
        self.settle()
        self.commit()

    def compute(self, index: cython.int) -> i64:
        kind, edges, nodes = self.nodes[index].kind, self.inputs[index].data(), self.nodes.data()
        count: cython.int = self.inputs[index].size()
        result: i64 = nodes[edges[0].node].value if count else 0
        if kind == INSIDE:
            return is_inside(cython.address(self.data[index]), result)
        if kind == ELEMENT:
            return nodes[edges[min(max(result, 1), count - 1)].node].value
        if kind == ABSOLUTE:
            return abs(result)
        self.work += count
        if kind == MAXIMUM or kind == MINIMUM:  # noqa: SIM109
            for at in range(1, count):
                if (nodes[edges[at].node].value > result) == (kind == MAXIMUM):
                    result = nodes[edges[at].node].value
        elif kind == PRODUCT:
            for at in range(1, count):
                result *= nodes[edges[at].node].value
        elif kind == QUOTIENT or kind == REMAINDER:  # noqa: SIM109
            divisor: i64 = nodes[edges[1].node].value
            result = 0 if divisor == 0 else result // divisor if kind == QUOTIENT else result % divisor
        elif kind == SUM or kind == LEAF:  # noqa: SIM109
            result = self.data[index][0]
            for at in range(count):
                result += edges[at].factor * nodes[edges[at].node].value
        else:
            result = self.count_faults(index)
        return min(max(result, -NARROW_LIMIT), NARROW_LIMIT)

    def count_faults(self, index: cython.int) -> i64:
        kind, edges, nodes = self.nodes[index].kind, self.inputs[index].data(), self.nodes.data()
        data, count = self.data[index].data(), cython.cast(cython.int, self.inputs[index].size())
        faults: i64 = 0
        if kind == REPEATS:
            for at in range(count):
                if (tally := self.tally_of(index, nodes[edges[at].node].value)) >= 0:
                    faults += self.tallies[tally] > 0
                    self.tallies[tally] += 1
        elif kind == SUBTOURS:
            # Data: the first index, and whether a node may loop. It counts the nodes off the tour through the first.
            start: i64 = -1
            for at in range(count):
                if not data[1] or nodes[edges[at].node].value != data[0] + at:
                    faults, start = faults + 1, at if start < 0 else start
            place: i64 = start
            while faults > 0 and 0 <= place < count:
                place, faults = nodes[edges[place].node].value - data[0], faults - 1
                if place == start:
                    return faults
            return start >= 0
        elif kind == MISMATCHES:
            faults = count
            for row in range(cython.cast(cython.int, self.data[index].size()) // count):
                distance: i64 = 0
                for at in range(count):
                    distance += nodes[edges[at].node].value != data[row * count + at]
                faults = min(faults, distance)
            self.work += self.data[index].size() >> 2
        elif kind == REJECTIONS:
            # Data: the first symbol, the number of symbols, the start, and for each state its acceptance and its moves
            state: i64 = data[2]
            for at in range(count):
                symbol: i64 = nodes[edges[at].node].value - data[0]
                target: i64 = data[4 + (state - 1) * (data[1] + 1) + symbol] if 0 <= symbol < data[1] else 0
                faults, state = faults + (target == 0), target or state
            faults += not data[3 + (state - 1) * (data[1] + 1)]
        elif kind == DISORDER:
            # The inputs are pairs, and the datum counts if they are all tied.
            for at in range(0, count, 2):
                if nodes[edges[at].node].value != nodes[edges[at + 1].node].value:
                    return nodes[edges[at].node].value > nodes[edges[at + 1].node].value
            return data[0]
        elif kind == OVERLOAD:
            return self.overload(index)
        return faults

    def overload(self, index: cython.int) -> i64:
        """The inputs are the capacity, and each task's start, duration and height."""
        edges, nodes = self.inputs[index].data(), self.nodes.data()
        self.events.clear()
        for at in range(1, cython.cast(cython.int, self.inputs[index].size()), 3):
            start, height = nodes[edges[at].node].value, nodes[edges[at + 2].node].value
            self.events.push_back(pair[i64, i64](start, height))
            self.events.push_back(pair[i64, i64](start + nodes[edges[at + 1].node].value, -height))
        sort(self.events.begin(), self.events.end())
        self.work += 3 * self.events.size()
        area: i64 = 0
        over: i64 = -nodes[edges[0].node].value
        for at in range(cython.cast(cython.int, self.events.size()) - 1):
            over += self.events[at].second
            area += max(over, 0) * (self.events[at + 1].first - self.events[at].first)
        return area

    def tally_of(self, index: cython.int, value: i64) -> cython.int:
        """Or -1 for a value that may repeat."""
        if is_inside(cython.address(self.data[index]), value):
            return -1
        return self.nodes[index].tallies + (value & self.nodes[index].mask)

    def what_if(self, index: cython.int, edge: Edge, value: i64) -> i64:
        """The node's value if only this input of it changed."""
        node, old = cython.address(self.nodes[index]), self.nodes[edge.node].value
        self.work += 1
        if node.kind == SUM:
            return min(max(node.value + edge.factor * (value - old), -NARROW_LIMIT), NARROW_LIMIT)
        if node.kind == REPEATS:
            left, taken = self.tally_of(index, old), self.tally_of(index, value)
            change: i64 = (taken >= 0 and self.tallies[taken] > 0) - (left >= 0 and self.tallies[left] > 1)
            return node.value + change * (left != taken)
        self.nodes[edge.node].value = value
        result = self.compute(index)
        self.nodes[edge.node].value = old
        return result

    def change(self, index: cython.int, value: i64) -> cython.bint:
        """Its users follow at the next `settle`."""
        node = cython.address(self.nodes[index])
        old = node.value
        if value == old:
            return True
        self.journal.push_back(pair[cython.int, i64](index, old))
        self.rise += node.weight * (violation(node, value) - violation(node, old))
        node.value = value
        self.work += 2 + self.users[index].size()
        for edge in self.users[index]:
            user = cython.address(self.nodes[edge.node])
            if user.kind == SUM:
                user.total += edge.factor * (value - old)
            elif user.kind == INSIDE:
                if not user.is_queued and is_inside(cython.address(self.data[edge.node]), value) == user.value:
                    continue
            elif user.kind == REPEATS:
                left, taken = self.tally_of(edge.node, old), self.tally_of(edge.node, value)
                self.tally_journal.push_back(pair[cython.int, cython.int](left, taken))
                if left >= 0:
                    self.tallies[left] -= 1
                    user.total -= self.tallies[left] > 0
                if taken >= 0:
                    user.total += self.tallies[taken] > 0
                    self.tallies[taken] += 1
            if not user.is_queued:
                user.is_queued = True
                self.queues[user.level].push_back(edge.node)
                self.highest_queued = max(self.highest_queued, user.level)
        return True

    def settle(self) -> cython.bint:
        level: cython.int = 0
        while level < self.highest_queued:
            level += 1
            for index in self.queues[level]:
                node = cython.address(self.nodes[index])
                node.is_queued = False
                if node.kind == SUM or node.kind == REPEATS:
                    self.change(index, min(max(node.total, -NARROW_LIMIT), NARROW_LIMIT))
                else:
                    self.change(index, self.compute(index))
            self.queues[level].clear()
        self.work += level >> 2
        self.highest_queued = 0
        return True

    def undo(self) -> cython.bint:
        for at in range(cython.cast(cython.int, self.journal.size()) - 1, -1, -1):
            node = cython.address(self.nodes[self.journal[at].first])
            node.value = node.total = self.journal[at].second
        for moved in self.tally_journal:
            if moved.first >= 0:
                self.tallies[moved.first] += 1
            if moved.second >= 0:
                self.tallies[moved.second] -= 1
        self.journal.clear()
        return self.commit()

    def commit(self) -> cython.bint:
        for entry in self.journal:
            self.classify(entry.first)
        self.journal.clear()
        self.tally_journal.clear()
        self.rise = 0
        return True

    def classify(self, index: cython.int) -> cython.bint:
        node = cython.address(self.nodes[index])
        is_broken: cython.bint = excess(node, node.value) != 0
        if is_broken and node.place < 0:
            node.place = self.broken.size()
            self.broken.push_back(index)
        elif not is_broken and node.place >= 0:
            self.broken[node.place] = self.broken.back()
            self.nodes[self.broken.back()].place = node.place
            self.broken.pop_back()
            node.place = -1
        return True
