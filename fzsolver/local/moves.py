"""Moves on a network's leaves: plain ones, those that keep permutations and tours whole, and chains that mend what
they break (Davies, Didier and Perron, "ViolationLS", 2024). Each returns whether it was made."""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.branching.random import Random
from cython.cimports.fzsolver.intervals.machine import highest_bit, i64, u64
from cython.cimports.fzsolver.local.moves import Leaf
from cython.cimports.fzsolver.local.network import (
    ELEMENT,
    INSIDE,
    LEAF,
    MAXIMUM,
    MINIMUM,
    PRODUCT,
    REPEATS,
    SUM,
    Edge,
    Network,
    excess,
)
from cython.cimports.libcpp.vector import vector

from fzsolver.common.type_names import Any

PERMUTATION = cython.declare(cython.int, 0)
CIRCUIT = cython.declare(cython.int, 1)
SUBCIRCUIT = cython.declare(cython.int, 2)
MOST_TRIED_VALUES = cython.declare(cython.int, 64)
SAMPLED_VALUES = cython.declare(cython.int, 12)
LONGEST_STRETCH = cython.declare(cython.int, 3)
LONGEST_REVERSAL = cython.declare(cython.int, 50)


class Moves:
    leaves: vector[cython.int]
    roles: vector[Leaf]
    families: vector[vector[cython.int]]
    domains: vector[vector[i64]]
    groups: vector[vector[cython.int]]
    firsts: vector[i64]
    tour_kinds: vector[cython.char]
    path: vector[Edge]
    moved: vector[cython.int]
    stretch: vector[cython.int]

    def __init__(self, network: Network, random: Random, families: list[tuple[list[int], list[int]]]) -> None:
        """Each family is some leaves, and their values unless those are a range."""
        self.network, self.random = network, random
        self.roles.resize(network.nodes.size(), Leaf(-1, 0, -1))
        for leaves, values in families:
            for leaf in leaves:
                self.roles[leaf].family = self.families.size()
                self.leaves.push_back(leaf)
            self.families.push_back(leaves)
            self.domains.push_back(values)

    def add_group(self, nodes: list[int], first: Any = None, may_loop: bool = False) -> None:
        """Leaves and constants that all differ; or with `first`, that make a tour. A leaf has only one group."""
        if all([self.network.nodes[each].is_constant or self.roles[each].family >= 0 for each in nodes]):
            if all([self.roles[each].group < 0 for each in nodes]):
                for place, node in enumerate(nodes):
                    if self.roles[node].family >= 0:
                        self.roles[node].group, self.roles[node].place = self.groups.size(), place
                self.groups.push_back(nodes)
                self.firsts.push_back(int(first or 0))
                kind: cython.int = PERMUTATION if first is None else SUBCIRCUIT if may_loop else CIRCUIT
                self.tour_kinds.push_back(kind)

    def draw(self, limit: cython.size_t) -> cython.int:
        return ((self.random.bits() >> 32) * limit) >> 32

    def allows(self, leaf: cython.int, value: i64) -> cython.bint:
        if self.roles[leaf].family < 0 or excess(cython.address(self.network.nodes[leaf]), value) != 0:
            return False
        for each in self.domains[self.roles[leaf].family]:
            if each >= value:
                return each == value
        return self.domains[self.roles[leaf].family].empty()

    def put(self, leaf: cython.int, value: i64) -> cython.bint:
        if value == self.network.nodes[leaf].value:
            return True
        self.moved.push_back(leaf)
        return self.allows(leaf, value) and self.network.change(leaf, value)

    def other_value(self, leaf: cython.int) -> i64:
        """In a wide range, steps of every magnitude are alike in chance."""
        node, values = self.network.nodes[leaf], cython.address(self.domains[self.roles[leaf].family])
        if not values.empty():
            return values[0][self.draw(values.size())]
        span: i64 = node.high - node.low
        if span <= 0:
            return node.low
        if span < MOST_TRIED_VALUES:
            value: i64 = node.low + self.draw(span)
            return value + (value >= node.value)
        step: i64 = 1 + (self.random.bits() & ((cython.cast(u64, 1) << self.draw(highest_bit(span) + 2)) - 1))
        return min(max(node.value + (step if self.draw(2) else -step), node.low), node.high)

    def pick_input(self, index: cython.int, direction: cython.int) -> cython.int:
        """The place of an input that can move the node that way, if one can be told; or -1."""
        network = self.network
        node, edges = cython.address(network.nodes[index]), network.inputs[index].data()
        count: cython.int = network.inputs[index].size()
        if node.kind == ELEMENT:
            at: cython.int = min(max(network.nodes[edges[0].node].value, 1), count - 1)
            is_index: cython.bint = network.nodes[edges[at].node].is_constant or self.draw(2) == 0
            return 0 if is_index and not network.nodes[edges[0].node].is_constant else at
        at = self.draw(count)
        for _ in range(count):
            at = at + 1 if at + 1 < count else 0
            child = cython.address(network.nodes[edges[at].node])
            network.work += 1
            if child.is_constant or (not self.moved.empty() and edges[at].node == self.moved.back()):
                continue
            if node.kind == SUM and direction != 0:
                is_flag: cython.bint = child.kind == INSIDE
                if direction * edges[at].factor > 0:
                    if child.value < (1 if is_flag else child.high):
                        return at
                elif child.value > (0 if is_flag else child.low):
                    return at
            elif node.kind == REPEATS:
                tally = network.tally_of(index, child.value)
                if tally >= 0 and network.tallies[tally] > 1:
                    return at
            elif child.value == node.value or node.kind != (MAXIMUM if direction < 0 else MINIMUM) or direction == 0:
                return at
        return -1

    def descend(self, top: cython.int, direction: cython.int) -> cython.int:
        """Follows inputs down to a leaf, or to -1, and leaves the way in `path`."""
        network = self.network
        self.path.clear()
        while network.nodes[top].kind != LEAF:
            if network.nodes[top].is_constant or (at := self.pick_input(top, direction)) < 0:
                return -1
            edge, kind = network.inputs[top][at], network.nodes[top].kind
            if kind == SUM:
                direction = direction if edge.factor > 0 else -direction
            elif kind == INSIDE and network.data[top].size() == 2:
                value, ends = network.nodes[edge.node].value, network.data[top].data()
                direction = 1 if value < ends[0] or (value <= ends[1] and value - ends[0] > ends[1] - value) else -1
                direction *= ends[0] != ends[1] or value != ends[0]
            elif not (kind == MAXIMUM or kind == MINIMUM or kind == PRODUCT):  # noqa: SIM109
                direction = 0
            self.path.push_back(edge)
            top = edge.node
        return top

    def mending_value(self, top: cython.int, leaf: cython.int) -> i64:
        """The value that brings the top of the path nearest to its bounds, judged along the path alone."""
        network, values = self.network, cython.address(self.domains[self.roles[leaf].family])
        node = network.nodes[leaf]
        count: i64 = node.high - node.low + 1 if values.empty() else values.size()
        is_listed: cython.bint = 0 < count <= MOST_TRIED_VALUES
        start: cython.int = self.draw(count) if is_listed else 0
        best: i64 = node.value
        least: i64 = -1
        for trial in range(count if is_listed else SAMPLED_VALUES):
            value: i64 = (start + trial) % count if is_listed else self.other_value(leaf)
            if is_listed:
                value = node.low + value if values.empty() else values[0][value]
            elif trial == 0 and values.empty() and not self.path.empty() and self.path.back().factor != 0:
                owner: cython.int = self.path[self.path.size() - 2].node if self.path.size() > 1 else top
                fault = excess(cython.address(network.nodes[owner]), network.nodes[owner].value)
                factor = self.path.back().factor
                steps: i64 = (abs(fault) + abs(factor) - 1) // abs(factor)
                value = min(max(node.value + (-steps if (fault > 0) == (factor > 0) else steps), node.low), node.high)
            if value == node.value:
                continue
            result: i64 = value
            for at in range(cython.cast(cython.int, self.path.size()) - 1, -1, -1):
                result = network.what_if(self.path[at - 1].node if at else top, self.path[at], result)
            distance: i64 = abs(excess(cython.address(network.nodes[top]), result))
            if least < 0 or distance < least:
                best, least = value, distance
                if least == 0:
                    break
        return best

    def mend(self, top: cython.int) -> cython.bint:
        node = cython.address(self.network.nodes[top])
        leaf = self.descend(top, 1 if node.value < node.low else -1)
        if leaf < 0:
            return False
        for earlier in self.moved:
            if earlier == leaf:
                return False
        if self.moved.empty() and (self.draw(3) == 0 or (self.roles[leaf].group >= 0 and self.draw(4) > 0)):
            return self.shake(leaf)
        return self.take(leaf, self.mending_value(top, leaf))

    def follow_up(self) -> cython.bint:
        """Mends one of the nodes that the move so far has broken."""
        network = self.network
        chosen: cython.int = -1
        count: cython.int = 0
        for entry in network.journal:
            node = cython.address(network.nodes[entry.first])
            if node.place < 0 and excess(node, node.value) != 0:
                count += 1
                chosen = entry.first if self.draw(count) == 0 else chosen
        network.work += network.journal.size() >> 1
        return 0 < count <= LONGEST_STRETCH + 1 and self.mend(chosen)

    def shake(self, leaf: cython.int) -> cython.bint:
        role = self.roles[leaf]
        if role.group >= 0 and self.tour_kinds[role.group] != PERMUTATION and self.draw(20) > 0:
            return self.reroute(leaf)
        if role.group >= 0 and self.draw(4) == 0:
            return self.reorder(leaf)
        if role.group < 0 and self.draw(3) == 0:
            return self.swap(leaf, self.families[role.family][self.draw(self.families[role.family].size())])
        return self.take(leaf, self.other_value(leaf))

    def swap(self, leaf: cython.int, other: cython.int) -> cython.bint:
        mine, theirs = self.network.nodes[leaf].value, self.network.nodes[other].value
        return mine != theirs and self.put(other, mine) and self.put(leaf, theirs)

    def take(self, leaf: cython.int, value: i64) -> cython.bint:
        """In a group, whoever has that value gets this leaf's."""
        network, group = self.network, self.roles[leaf].group
        if group >= 0:
            network.work += self.groups[group].size() >> 2
            for other in self.groups[group]:
                if network.nodes[other].value == value:
                    return self.swap(leaf, other)
        return value != network.nodes[leaf].value and self.put(leaf, value)

    def reorder(self, leaf: cython.int) -> cython.bint:
        """Reverses or rotates a stretch of a permutation."""
        members, nodes = cython.address(self.groups[self.roles[leaf].group]), self.network.nodes.data()
        here, there = self.roles[leaf].place, self.draw(members.size())
        step: cython.int = 1 if there > here else -1
        there = here + step * min(abs(there - here), LONGEST_REVERSAL)
        is_reversal: cython.bint = self.draw(2)
        while (there - here) * step > 0:
            mine, other = members[0][here], members[0][there if is_reversal else here + step]
            if nodes[mine].value != nodes[other].value and not self.swap(mine, other):
                return False
            here, there = here + step, there - step * is_reversal
        return True

    def successor(self, group: cython.int, place: cython.int) -> cython.int:
        target: i64 = self.network.nodes[self.groups[group][place]].value - self.firsts[group]
        return target if 0 <= target < cython.cast(i64, self.groups[group].size()) else place

    def link(self, group: cython.int, place: cython.int, target: cython.int) -> cython.bint:
        return self.put(self.groups[group][place], target + self.firsts[group])

    def reroute(self, leaf: cython.int) -> cython.bint:
        """Or-opt or 2-opt. In a subcircuit, a node may also join or leave."""
        group, before = self.roles[leaf].group, self.roles[leaf].place
        anchor, first = self.draw(self.groups[group].size()), self.successor(group, before)
        after_anchor = self.successor(group, anchor)
        if first == before:
            return anchor != before and self.link(group, anchor, before) and self.link(group, before, after_anchor)
        if after_anchor == anchor:
            return self.link(group, before, self.successor(group, first)) and self.link(group, first, first)
        is_reversal: cython.bint = self.draw(3) == 0
        self.stretch.assign(1, first)
        for _ in range(1 + self.draw(LONGEST_REVERSAL) if is_reversal else self.draw(LONGEST_STRETCH)):
            following = self.successor(group, self.stretch.back())
            if following == before or following == first:  # noqa: SIM109
                break
            self.stretch.push_back(following)
        last = self.stretch.back()
        after = self.successor(group, last)
        for at in range(self.stretch.size()):
            if not is_reversal and self.stretch[at] == anchor:
                return False
            if is_reversal and not self.link(group, self.stretch[at], self.stretch[at - 1] if at else after):
                return False
        if is_reversal:
            return self.link(group, before, last)
        return (
            anchor != before
            and self.link(group, before, after)
            and self.link(group, anchor, first)
            and self.link(group, last, after_anchor)
        )
