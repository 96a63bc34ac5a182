"""`condition -> sum(weight * view) + sum(weight * literal) <= limit`, to bounds consistency.

This is the rule LINEAR INEQUALITY of Zoeteweij and Apt; LINEAR EQUALITY is two of them. The engine keeps the slack
in a gauge, so the propagator runs only when it can prune.
"""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.engine.propagator import Propagator, lazily
from cython.cimports.fzsolver.engine.store import (
    Store,
    cell,
    is_false,
    is_open,
    is_true,
    lower,
    lower_at,
    set_cell,
    upper,
    was_true,
)
from cython.cimports.fzsolver.engine.types import CHEAP, IMMEDIATE, TRUE, Lit, Position, Watcher, bound_channel
from cython.cimports.fzsolver.intervals.machine import i64
from cython.cimports.fzsolver.propagators.linear.inequality import Addend, Flag
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.libcpp.vector import vector

ASLEEP = cython.declare(i64, -1)
VIOLATED = cython.declare(cython.int, -1)


@cython.cfunc
@cython.exceptval(check=False)
def reaches_further(first: Addend, second: Addend) -> cython.bint:
    return first.root_reach > second.root_reach or (first.root_reach == second.root_reach and first.view < second.view)


@cython.cfunc
@cython.exceptval(check=False)
def weighs_more(first: Flag, second: Flag) -> cython.bint:
    return first.weight > second.weight or (first.weight == second.weight and first.literal < second.literal)


class Linear(Propagator):
    """Weights are positive, and no sum of terms may pass 2^62."""

    addends: vector[Addend]
    flags: vector[Flag]

    def __init__(self, condition: Lit, views: dict[int, int], literals: dict[int, int], limit: i64) -> None:
        self.condition = condition
        self.limit = limit
        self.priority = IMMEDIATE if len(views) + len(literals) <= 3 else CHEAP
        self.addends.reserve(len(views))
        for view, weight in views.items():
            self.addends.push_back(Addend(weight, 0, 0, 0, view))
        for literal, weight in literals.items():
            self.flags.push_back(Flag(weight, literal))

    def attach(self, store: Store) -> cython.bint:
        slack = self.limit
        self.gauge = store.new_cell(0)
        store.new_cell(0)
        for index in range(self.addends.size()):
            addend = cython.address(self.addends[index])
            addend.root_lower = lower(store, addend.view)
            addend.root_reach = addend.weight * (upper(store, addend.view) - addend.root_lower)
            slack -= addend.weight * addend.root_lower
            store.watchers[bound_channel(addend.view)].push_back(Watcher(addend.weight, self.identity, self.gauge))
        for flag in self.flags:
            slack -= flag.weight * is_true(store, flag.literal)
            store.add_watcher(flag.literal, Watcher(flag.weight, self.identity, self.gauge))
        sort(self.addends.begin(), self.addends.end(), reaches_further)
        sort(self.flags.begin(), self.flags.end(), weighs_more)
        if self.condition != TRUE:
            self.watch_literal(store, self.condition)
        return set_cell(store, self.gauge, slack)

    def propagate(self, store: Store) -> cython.bint:
        slack = cell(store, self.gauge)
        if slack < 0 or is_false(store, self.condition):
            set_cell(store, self.gauge + 1, ASLEEP)
            return store.assign(self.condition ^ 1, lazily(self, VIOLATED))
        if not is_true(store, self.condition):
            return True
        alarm: i64 = 0
        count: cython.int = self.addends.size()
        for index in range(count):
            addend = cython.address(self.addends[index])
            if addend.root_reach <= slack:
                alarm = max(alarm, addend.root_reach)
                break
            low = lower(store, addend.view)
            reach: i64 = addend.weight * (upper(store, addend.view) - low)
            if reach > slack:
                room: i64 = slack if addend.weight == 1 else slack // addend.weight
                store.raise_lower(addend.view ^ 1, -low - room, lazily(self, index))
                reach = addend.weight * room
            alarm = max(alarm, reach)
            store.work += 1
        for index in range(cython.cast(cython.int, self.flags.size())):
            flag = self.flags[index]
            if flag.weight <= slack:
                alarm = max(alarm, flag.weight)
                break
            if is_open(store, flag.literal) and not store.assign(flag.literal ^ 1, lazily(self, count + index)):
                return False
        return alarm == cell(store, self.gauge + 1) or set_cell(store, self.gauge + 1, alarm)

    def explain(self, store: Store, data: cython.int, needed: i64, position: Position) -> cython.bint:
        count: cython.int = self.addends.size()
        # How far the terms can fall and still break the limit.
        spare: i64 = -self.limit - 1
        for index in range(count):
            addend = cython.address(self.addends[index])
            addend.scratch = 1 - needed if index == data else lower_at(store, addend.view, position)
            spare += addend.weight * addend.scratch
        for flag in self.flags:
            spare += flag.weight * was_true(store, flag.literal, position)
        if data >= count:
            spare += self.flags[data - count].weight
        if data != VIOLATED:
            store.note_literal(self.condition)
        assert spare >= 0
        for index in range(cython.cast(cython.int, self.flags.size()) - 1, -1, -1):
            flag = self.flags[index]
            if was_true(store, flag.literal, position) and not was_true(store, flag.literal, 0):
                if flag.weight <= spare:
                    spare -= flag.weight
                else:
                    store.note_literal(flag.literal)
        for index in range(count - 1, -1, -1):
            addend = cython.address(self.addends[index])
            gain: i64 = addend.weight * (addend.scratch - addend.root_lower)
            if index != data and gain <= spare:
                spare -= gain
                addend.scratch = addend.root_lower
        for index in range(count):
            addend = cython.address(self.addends[index])
            if index != data and addend.scratch > addend.root_lower:
                drop: i64 = spare // addend.weight if spare >= addend.weight else 0
                spare -= drop * addend.weight
                store.note(addend.view, addend.scratch - drop)
        store.work += (count + self.flags.size()) >> 1
        return True

    def inequality(self, store: Store) -> object:
        if not is_true(store, self.condition):
            return None
        limit, grounds = self.limit, [self.condition]
        for flag in self.flags:
            if is_true(store, flag.literal):
                limit -= flag.weight
                grounds.append(flag.literal)
        return {addend.view: addend.weight for addend in self.addends}, limit, grounds
