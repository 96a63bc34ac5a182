"""Turns the LP's multipliers into one true inequality, which then propagates like any other.

That gives the refutation of a node, the bound on the goal and the fixings by reduced cost. An explanation leaves out
the bounds that the inequality's slack can spare, so that conflict analysis learns short clauses from the LP.
"""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.engine.propagator import Propagator, lazily
from cython.cimports.fzsolver.engine.store import Store, cell, is_true, lower, set_cell
from cython.cimports.fzsolver.engine.types import COSTLY, TRUE, Atom, Lit, Position, bound_atom, literal_atom
from cython.cimports.fzsolver.intervals.machine import i64
from cython.cimports.fzsolver.intervals.real import add_up, div_up, key_of, mul_up
from cython.cimports.fzsolver.relaxation.certificates import Claim, Ground
from cython.cimports.fzsolver.relaxation.combination import Combination
from cython.cimports.fzsolver.relaxation.pool import GOAL, OBJECTIVE, Pool
from cython.cimports.libc.math import INFINITY, ceil, fabs, floor
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.libcpp.vector import vector

from fzsolver.common.type_names import Any

ROUNDING = cython.declare(cython.double, 2.3e-16)
# Explanations add up gains in plain floating point, so they use only this share of what they can spare.
SURELY = cython.declare(cython.double, 1 - 1e-7)
LEAST_MULTIPLIER = cython.declare(cython.double, 1e-100)
# A float's or a large integer's bound moves only if that takes this share off its domain.
WORTH_MOVING = cython.declare(cython.double, 0.1)


@cython.cfunc
@cython.exceptval(check=False)
def gains_less(first: Ground, second: Ground) -> cython.bint:
    return first.gain < second.gain or (first.gain == second.gain and first.atom.subject < second.atom.subject)


class Certificates(Propagator):
    guards: vector[Lit]
    grounds: vector[Ground]
    claims: vector[Claim]

    def __init__(self, pool: Pool) -> None:
        self.pool, self.total = pool, Combination(pool)
        self.priority = COSTLY

    def attach(self, store: Store) -> cython.bint:
        self.ground_count, self.claim_count = store.new_cell(0), store.new_cell(0)
        return True

    def combine(self, multipliers: cython.pointer[vector[cython.double]], with_objective: cython.bint) -> cython.bint:
        """Returns whether the sum is of use, which it is not if it leans on an infinite bound."""
        pool, total = self.pool, self.total
        total.clear()
        self.guards.clear()
        used: vector[cython.int] = vector[cython.int]()
        if with_objective and pool.rows[OBJECTIVE].norm > 0:
            total.add_row(OBJECTIVE, 1, pool.rows[OBJECTIVE].high)
            # Its weight is exactly one.
            total.errors[GOAL] = 0
        for place in range(multipliers.size()):
            row, multiplier = cython.address(pool.rows[pool.loaded[place]]), multipliers[0][place]
            side: cython.double = row.high if multiplier > 0 else row.low
            if (
                LEAST_MULTIPLIER < fabs(multiplier) < 1 / LEAST_MULTIPLIER
                and fabs(side) < INFINITY
                and is_true(pool.store, row.guard)
            ):
                total.add_row(pool.loaded[place], multiplier, side)
                used.push_back(place)
                if row.guard != TRUE:
                    self.guards.push_back(row.guard)
        if self.weigh():
            return True
        from fzsolver.relaxation.rational import cancel_exactly

        chosen: list[Any] = [(pool.loaded[place], multipliers[0][place]) for place in used]
        return cancel_exactly(total, chosen, total.is_listed[GOAL] != 0) and self.weigh()

    def weigh(self) -> cython.bint:
        """Works out `room` from the current bounds. Returns whether it is finite."""
        total = self.total
        total.settle()
        least: cython.double = 0
        size: cython.double = 0
        for index in total.support:
            column, weight = cython.address(self.pool.columns[index]), total.weights[index]
            if index != GOAL and (weight != 0 or total.errors[index] != 0):
                share: cython.double = weight * (column.low if weight > 0 else column.high)
                if total.errors[index] != 0:
                    share -= 1.5 * total.errors[index] * max(-column.low, column.high)
                least += share
                size += fabs(share) + fabs(least)
        self.room = add_up(add_up(total.limit, -least), 2 * ROUNDING * size + 1e-290)
        self.pool.store.work += 3 * total.support.size()
        return fabs(self.room) < INFINITY

    def conclude(self, store: Store) -> cython.bint:
        """After `combine`. Returns False on a conflict."""
        pool, total = self.pool, self.total
        has_goal: cython.bint = total.is_listed[GOAL]
        slack: cython.double = add_up(self.room, -pool.columns[GOAL].low) if has_goal else self.room
        if slack < 0:
            return store.fail(self.claim(store, self.list_grounds(store), -slack))
        start: cython.int = -1
        if has_goal and store.level == 0 and self.room < pool.columns[GOAL].high:
            start = self.list_grounds(store)
            goal = cython.address(pool.columns[GOAL])
            if not self.cap(store, goal.subject, -self.room, goal.is_integer, self.claim(store, start, 0)):
                return False
        for index in total.support:
            column, weight = cython.address(pool.columns[index]), fabs(total.weights[index])
            width: cython.double = column.high - column.low
            if index == GOAL or total.errors[index] != 0 or not weight * width > slack:
                continue
            reach: cython.double = div_up(slack, weight)
            if column.is_integer:
                reach = floor(reach)
            if not (reach < (1 - WORTH_MOVING) * width and reach < 1e15):
                continue
            rises: cython.bint = total.weights[index] > 0
            spare: cython.double = -add_up(slack, mul_up(-weight, reach + 1)) if column.is_integer else 0
            start = self.list_grounds(store) if start < 0 else start
            least: cython.double = -add_up(column.low if rises else -column.high, reach)
            if not self.cap(
                store, column.subject ^ (not rises), least, column.is_integer, self.claim(store, start, spare)
            ):
                return False
        return True

    def cap(
        self, store: Store, subject: cython.int, least: cython.double, is_integer: cython.bint, reason: i64
    ) -> cython.bint:
        """Gives the opposite of the subject this lower bound. A literal is made false."""
        if subject < 0:
            return store.assign(~subject ^ 1, reason)
        if not is_integer:
            return store.raise_lower(subject ^ 1, key_of(least), reason)
        if not store.sides[subject].opaque:
            return fabs(least) > 4e18 or store.raise_lower(subject ^ 1, cython.cast(i64, ceil(least)), reason)
        self.explain(store, self.claims.size() - 1, 0, store.trail.size())
        return self.pool.exact.raise_lower(subject ^ 1, int(ceil(least)), store.noted())

    def list_grounds(self, store: Store) -> cython.int:
        """Returns where they start. The bounds must be those that the pool has read."""
        self.grounds.resize(cell(store, self.ground_count))
        start: cython.int = self.grounds.size()
        if store.level == 0 or not store.explaining:
            return start
        for guard in self.guards:
            self.grounds.push_back(Ground(literal_atom(guard), INFINITY))
        for index in self.total.support:
            column, weight = cython.address(self.pool.columns[index]), self.total.weights[index]
            for side in range(2):
                gain: cython.double = weight * (
                    column.high - column.root_high if side else column.low - column.root_low
                )
                if self.total.errors[index] != 0:
                    gain = INFINITY
                elif not gain > 0:
                    continue
                subject: cython.int = column.subject ^ side
                atom: Atom = literal_atom(~subject) if subject < 0 else bound_atom(subject, lower(store, subject))
                self.grounds.push_back(Ground(atom, gain))
        sort(self.grounds.begin() + start, self.grounds.end(), gains_less)
        store.work += 8 * (self.grounds.size() - start)
        set_cell(store, self.ground_count, self.grounds.size())
        return start

    def claim(self, store: Store, start: cython.int, spare: cython.double) -> i64:
        """The reason for one change."""
        self.claims.resize(cell(store, self.claim_count))
        self.claims.push_back(Claim(SURELY * spare, start, self.grounds.size()))
        if store.level > 0:
            set_cell(store, self.claim_count, self.claims.size())
        return lazily(self, self.claims.size() - 1) if store.explaining else store.noted()

    def explain(self, store: Store, data: cython.int, needed: i64, position: Position) -> cython.bint:
        claim = self.claims[data]
        for at in range(claim.start, claim.end):
            ground = cython.address(self.grounds[at])
            if ground.gain < claim.spare:
                claim.spare -= ground.gain
            elif ground.atom.subject < 0:
                store.note_literal(~ground.atom.subject)
            else:
                store.note(ground.atom.subject, ground.atom.bound)
        return True
