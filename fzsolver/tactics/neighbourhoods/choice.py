"""Chooses a neighbourhood: keeps part of the best solution as assumptions, and leaves the rest free."""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.branching.activity import Activity, best_value
from cython.cimports.fzsolver.branching.random import Random
from cython.cimports.fzsolver.engine.store import Store, contains, has_values, is_open, lower, upper, value_literal
from cython.cimports.fzsolver.engine.types import NO_LITERAL, NO_VIEW, View, bound_atom, literal_atom
from cython.cimports.fzsolver.flatzinc.model import Variable
from cython.cimports.fzsolver.intervals.machine import i64, u64
from cython.cimports.fzsolver.posting.builder import Builder, Image
from cython.cimports.fzsolver.search.tree import Tree
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.libcpp.utility import pair
from cython.cimports.libcpp.vector import vector

from fzsolver.common.type_names import Any
from fzsolver.flatzinc.model import FLOAT, SET, variables_in
from fzsolver.search.projection import set_members

SCATTERED, CONSECUTIVE, CONNECTED, SIMILAR_VALUES, AROUND_COSTS, ALONG_ROUTES = range(6)
PLAIN_KINDS = range(4)
MOST_RUNS = 4


@cython.final
@cython.cclass
class Neighbourhoods:
    builder: Builder
    store: Store
    random: Random
    activity: Activity
    # A kept variable is a view or a literal.
    members: vector[Image]
    values: vector[i64]
    order: vector[cython.int]
    is_free: vector[cython.char]
    free_count: cython.int
    # The model as a graph, whose nodes are its variables and then its constraints
    neighbours: vector[vector[cython.int]]
    nodes: vector[cython.int]
    members_at: vector[vector[cython.int]]
    # If set, only true literals are kept, or count as freed.
    keeps_ones = cython.declare(cython.bint, visibility="public")
    # If there are any, these are kept in place of values: each literal, with its two members
    orders: vector[pair[cython.int, pair[cython.int, cython.int]]]
    # The objective's terms: each one's node, and the subject whose least value is its best
    costs: vector[pair[cython.int, cython.int]]
    # For a tour: the member at each place or -1, and what turns a member's value into a place
    stops: vector[cython.int]
    shifts: vector[i64]

    def __init__(self, builder: Builder, variables: list[Variable], activity: Activity, random: Random) -> None:
        self.activity = activity
        self.builder, self.store, self.random = builder, builder.store, random
        self.members_at.resize(len(builder.model.variables))
        for variable in dict.fromkeys(variables):
            if variable.kind is SET:
                for literal in set_members(builder, variable).values():
                    self.include(variable, Image(0, NO_VIEW, literal))
            elif (
                variable.kind is FLOAT
                or builder.is_wide(variable)
                or builder.lower(variable) == builder.upper(variable)
            ):
                continue
            elif builder.is_binary(variable):
                self.include(variable, Image(0, NO_VIEW, builder.literal(variable)))
            else:
                self.include(variable, Image(0, builder.placed(variable).view, NO_LITERAL))

    def size(self) -> int:
        return self.members.size()

    def add_order(self, literal: cython.int, first: Variable, second: Variable) -> None:
        if not (self.members_at[first.index].empty() or self.members_at[second.index].empty()):
            ends = pair[cython.int, cython.int](self.members_at[first.index][0], self.members_at[second.index][0])
            self.orders.push_back(pair[cython.int, pair[cython.int, cython.int]](literal, ends))

    def add_cost(self, variable: Variable, sign: int) -> None:
        builder = self.builder
        subject = ~builder.literal(variable) if builder.is_binary(variable) else builder.placed(variable).view
        self.costs.push_back(pair[cython.int, cython.int](variable.index, subject ^ (sign < 0)))

    def follow(self, successors: tuple[Any, ...], first: int) -> None:
        self.shifts.resize(self.members.size(), 0)
        for each in successors:
            is_member = isinstance(each, Variable) and not self.members_at[each.index].empty()
            self.stops.push_back(-1)
            if is_member:
                self.stops[self.stops.size() - 1] = self.members_at[each.index][0]
                offset = 0 if self.builder.is_binary(each) else self.builder.term(each)[1]
                self.shifts[self.stops.back()] = offset - first

    def is_ready(self) -> bool:
        return self.has_choice() and self.activity.has_best()

    def has_choice(self) -> bool:
        return self.members.size() > 1

    @cython.cfunc
    @cython.exceptval(-1)
    def include(self, variable: Variable, image: Image) -> cython.bint:
        self.members_at[variable.index].push_back(self.members.size())
        self.order.push_back(self.members.size())
        self.members.push_back(image)
        self.nodes.push_back(variable.index)
        return True

    @cython.cfunc
    @cython.exceptval(-1)
    def load_best(self) -> cython.bint:
        self.values.clear()
        for member in self.members:
            if member.view == NO_VIEW:
                self.values.push_back(self.activity.best_truth[member.literal] > 0)
            else:
                self.values.push_back(self.activity.best_bounds[member.view])
        return True

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def draw(self, limit: cython.size_t) -> cython.int:
        return self.random.bits() % cython.cast(u64, limit)

    @cython.cfunc
    @cython.inline
    @cython.exceptval(-1)
    def free(self, member: cython.int) -> cython.bint:
        self.free_count += not self.is_free[member]
        self.is_free[member] = True
        return True

    def enter(self, tree: Tree, kind: int, free_share: cython.double) -> None:
        """Restarts the tree under the assumptions of a new neighbourhood."""
        count: cython.int = self.members.size()
        for index in range(count):
            other = self.draw(index + 1)
            self.order[index], self.order[other] = self.order[other], self.order[index]
        self.is_free.assign(count, False)
        self.free_count = 0
        self.load_best()
        counted: cython.int = count
        for member in range(count if self.keeps_ones else 0):
            self.is_free[member] = self.values[member] == 0
            counted -= self.values[member] == 0
        wanted: cython.int = min(
            counted, max(1, cython.cast(cython.int, free_share * counted + self.random.fraction()))
        )
        if kind == CONSECUTIVE or kind == SIMILAR_VALUES:  # noqa: SIM109
            self.free_runs(wanted, kind == SIMILAR_VALUES)
        elif kind == CONNECTED or kind == AROUND_COSTS:  # noqa: SIM109
            self.free_connected(wanted, self.costly_node() if kind == AROUND_COSTS else self.nodes[self.order[0]])
        elif kind == ALONG_ROUTES:
            self.free_stretches(wanted)
        for member in self.order:
            if self.free_count < wanted:
                self.free(member)
        tree.assume([], lenient=True)
        self.store.work += 4 * count
        if not self.orders.empty():
            self.keep_orders(tree)
            return
        for member in self.order:
            if not self.is_free[member]:
                self.keep(tree, self.members[member], self.values[member])

    @cython.cfunc
    @cython.exceptval(-1)
    def keep_orders(self, tree: Tree) -> cython.bint:
        """Those between near tasks go first, since they imply most of the others."""
        ranked: vector[pair[i64, cython.int]] = vector[pair[i64, cython.int]]()
        for order in self.orders:
            first, second = order.second.first, order.second.second
            if not (self.is_free[first] or self.is_free[second]) and is_open(self.store, order.first):
                if self.activity.truth_in_best(order.first) == 1:
                    ranked.push_back(pair[i64, cython.int](abs(self.values[first] - self.values[second]), order.first))
        sort(ranked.begin(), ranked.end())
        self.store.work += self.orders.size() + 5 * ranked.size()
        for entry in ranked:
            tree.assumptions.push_back(literal_atom(entry.second))
        return True

    @cython.cfunc
    @cython.exceptval(check=False)
    def costly_node(self) -> cython.int:
        """That of a term of the objective which is not at its best."""
        start = self.draw(self.costs.size())
        for step in range(self.costs.size()):
            cost = self.costs[(start + step) % self.costs.size()]
            if best_value(self.activity, cost.second) > (0 if cost.second < 0 else lower(self.store, cost.second)):
                return cost.first
        return self.nodes[self.order[0]]

    @cython.cfunc
    @cython.exceptval(-1)
    def free_stretches(self, wanted: cython.int) -> cython.bint:
        runs = 1 + self.draw(MOST_RUNS)
        for _ in range(runs):
            member = self.draw(self.members.size())
            for _ in range(wanted // runs):
                self.free(member)
                place: i64 = self.values[member] + self.shifts[member]
                is_stop: cython.bint = 0 <= place < cython.cast(i64, self.stops.size()) and self.stops[place] >= 0
                member = self.stops[place] if is_stop else self.draw(self.members.size())
        return True

    def force_change(self, tree: Tree) -> None:
        """After `enter`: assumes before all else that one of the free variables takes another value."""
        for index in self.order:
            if self.is_free[index]:
                member, value = self.members[index], self.values[index]
                if member.view == NO_VIEW:
                    change = literal_atom(member.literal ^ (value != 0))
                elif value == upper(self.store, member.view) or (
                    value > lower(self.store, member.view) and self.draw(2)
                ):
                    change = bound_atom(member.view ^ 1, 1 - value)
                else:
                    change = bound_atom(member.view, value + 1)
                tree.assumptions.insert(tree.assumptions.begin(), change)
                return

    @cython.cfunc
    @cython.exceptval(-1)
    def keep(self, tree: Tree, member: Image, value: i64) -> cython.bint:
        view: View = member.view
        if view == NO_VIEW:
            tree.assumptions.push_back(literal_atom(member.literal ^ (value == 0)))
        elif not contains(self.store, view, value):
            return True
        elif has_values(self.store, view):
            tree.assumptions.push_back(literal_atom(value_literal(self.store, view, value)))
        else:
            tree.assumptions.push_back(bound_atom(view, value))
            tree.assumptions.push_back(bound_atom(view ^ 1, -value))
        return True

    @cython.cfunc
    @cython.exceptval(-1)
    def free_runs(self, wanted: cython.int, by_value: cython.bint) -> cython.bint:
        """Frees a few stretches of the variables, as the model lists them or in order of their values."""
        count: cython.int = self.members.size()
        ranked: vector[pair[i64, cython.int]] = vector[pair[i64, cython.int]]()
        for member in range(count):
            # Not `values[member] if by_value else 0`: Cython makes that a reference to a dead temporary.
            ranked.push_back(pair[i64, cython.int](self.values[member] * by_value, member))
        if by_value:
            sort(ranked.begin(), ranked.end())
        runs = 1 + self.draw(MOST_RUNS)
        for _ in range(runs):
            start = self.draw(count)
            for step in range(wanted // runs):
                self.free(ranked[(start + step) % count].second)
        return True

    @cython.cfunc
    @cython.exceptval(-1)
    def free_connected(self, wanted: cython.int, start: cython.int) -> cython.bint:
        """Spreads from one variable through the constraints, in random order and through small ones sooner."""
        if self.neighbours.empty():
            self.build_graph()
        seen: vector[cython.char] = vector[cython.char](self.neighbours.size())
        frontier: vector[cython.int] = vector[cython.int]()
        frontier.push_back(start)
        while not frontier.empty() and self.free_count < wanted:
            at, rival = self.draw(frontier.size()), self.draw(frontier.size())
            if self.neighbours[frontier[rival]].size() < self.neighbours[frontier[at]].size():
                at = rival
            node = frontier[at]
            frontier[at] = frontier.back()
            frontier.pop_back()
            if cython.cast(cython.size_t, node) < self.members_at.size():
                for member in self.members_at[node]:
                    self.free(member)
            self.store.work += 2 + self.neighbours[node].size() // 2
            for neighbour in self.neighbours[node]:
                if not seen[neighbour]:
                    seen[neighbour] = True
                    frontier.push_back(neighbour)
        return True

    @cython.cfunc
    @cython.exceptval(-1)
    def build_graph(self) -> cython.bint:
        model = self.builder.model
        variable: Variable
        self.neighbours.resize(self.members_at.size())
        for constraint in model.constraints:
            self.builder.engine.spend(30)
            scope = variables_in(constraint.arguments)
            if constraint.defines is None or constraint.defines is not model.objective:
                node: cython.int = self.neighbours.size()
                self.neighbours.resize(node + 1)
                for variable in scope:
                    self.neighbours[node].push_back(variable.index)
                    self.neighbours[variable.index].push_back(node)
        return True
