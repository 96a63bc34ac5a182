"""diffn by a sweep: a box's bound moves to the first line on which the other boxes leave its corner a place
(Beldiceanu and Carlsson, "Sweep as a generic pruning technique", 2001)."""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.engine.propagator import Propagator, lazily
from cython.cimports.fzsolver.engine.store import Store, is_fixed, lower_at, spend, upper
from cython.cimports.fzsolver.engine.types import MODERATE, Position, View
from cython.cimports.fzsolver.intervals.machine import LARGEST_I64, i64
from cython.cimports.fzsolver.propagators.on_demand.boxes import Region
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.libcpp.vector import vector


@cython.cfunc
@cython.exceptval(check=False)
def is_lower(first: Region, second: Region) -> cython.bint:
    return first.bottom < second.bottom


@cython.final
@cython.cclass
class Boxes(Propagator):
    """Unless it is strict, no size is negative and a box without area may lie anywhere."""

    # By `2 * box + axis`
    origins: vector[View]
    sizes: vector[View]
    is_strict: cython.bint
    regions: vector[Region]
    last_runs: vector[i64]
    run: i64

    def __init__(self, boxes: list[tuple[int, int, int, int]], is_strict: bool) -> None:
        self.origins = [view for box in boxes for view in box[:2]]
        self.sizes = [view for box in boxes for view in box[2:]]
        self.last_runs.resize(len(boxes), 0)
        self.is_strict = is_strict
        self.priority = MODERATE

    @cython.ccall
    @cython.exceptval(-1)
    def attach(self, store: Store) -> cython.bint:
        for at in range(self.origins.size()):
            self.watch_domain(store, self.origins[at], at >> 1)
            if not is_fixed(store, self.sizes[at]):
                self.watch_lower(store, self.sizes[at], at >> 1)
            self.changes.push_back(at >> 1)
        return True

    @cython.cfunc
    @cython.exceptval(-1)
    def propagate(self, store: Store) -> cython.bint:
        self.run += 1
        for box in self.changes:
            if self.last_runs[box] == self.run:
                continue
            self.last_runs[box] = self.run
            for edge in range(4 * box, 4 * box + 4):
                view: View = self.origins[edge >> 1] ^ (edge & 1)
                bound = self.sweep(store, edge, upper(store, view) + 1, store.trail.size(), False)
                if not store.raise_lower(view, bound, lazily(self, edge)):
                    return False
        return True

    @cython.cfunc
    @cython.exceptval(-1)
    def explain(self, store: Store, data: cython.int, needed: i64, position: Position) -> cython.bint:
        self.sweep(store, data, needed, position, True)
        return self.note_box(store, data >> 2, position, data ^ 1)

    @cython.cfunc
    @cython.exceptval(-1)
    def note_box(self, store: Store, box: cython.int, position: Position, skipped_edge: cython.int) -> cython.bint:
        for edge in range(4 * box, 4 * box + 4):
            view: View = self.origins[edge >> 1] ^ (edge & 1)
            if edge != skipped_edge:
                store.note(view, lower_at(store, view, position))
        for at in range(2 * box, 2 * box + 2):
            store.note(self.sizes[at], lower_at(store, self.sizes[at], position))
        return True

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def counts(self, store: Store, box: cython.int, position: Position) -> cython.bint:
        return self.is_strict or (
            lower_at(store, self.sizes[2 * box], position) > 0
            and lower_at(store, self.sizes[2 * box + 1], position) > 0
        )

    @cython.cfunc
    @cython.exceptval(-1)
    def is_corner_taken(self, store: Store, edge: cython.int, room: Region, position: Position) -> cython.bint:
        """Also gathers the regions that meet the room."""
        axis: cython.int = edge >> 1 & 1
        length = lower_at(store, self.sizes[edge >> 1], position)
        breadth = lower_at(store, self.sizes[edge >> 1 ^ 1], position)
        is_taken: cython.bint = False
        self.regions.clear()
        spend(store, self.last_runs.size())
        for other in range(cython.cast(cython.int, self.last_runs.size())):
            along, across = 2 * other + axis, 2 * other + 1 - axis
            low: i64 = 1 - length - lower_at(store, self.origins[along] ^ 1, position)
            high: i64 = (
                lower_at(store, self.origins[along], position) + lower_at(store, self.sizes[along], position) - 1
            )
            if edge & 1:
                low, high = -high, -low
            if max(low, room.low) > min(high, room.high) or other == room.box:
                continue
            bottom: i64 = 1 - breadth - lower_at(store, self.origins[across] ^ 1, position)
            top: i64 = (
                lower_at(store, self.origins[across], position) + lower_at(store, self.sizes[across], position) - 1
            )
            if max(bottom, room.bottom) <= min(top, room.top) and self.counts(store, other, position):
                self.regions.push_back(Region(low, high, bottom, top, other, False))
                is_taken |= low <= room.low and bottom <= room.bottom
        return is_taken

    @cython.cfunc
    @cython.exceptval(-1, check=True)
    def sweep(self, store: Store, edge: cython.int, goal: i64, position: Position, notes: cython.bint) -> i64:
        """The first line with a free place, or one from `goal` on. An edge is `4 * box + 2 * axis + side`."""
        line = lower_at(store, self.origins[edge >> 1] ^ (edge & 1), position)
        across = self.origins[edge >> 1 ^ 1]
        bottom, top = lower_at(store, across, position), -lower_at(store, across ^ 1, position)
        room = Region(line, goal - 1, bottom, top, edge >> 2, False)
        if not (self.counts(store, room.box, position) and self.is_corner_taken(store, edge, room, position)):
            return line
        sort(self.regions.begin(), self.regions.end(), is_lower)
        while line < goal:
            spend(store, self.regions.size())
            free: i64 = bottom
            last_blocked: i64 = LARGEST_I64
            at: cython.size_t = 0
            while free <= top:
                best: cython.pointer[Region] = cython.NULL
                while at < self.regions.size() and self.regions[at].bottom <= free:
                    region = cython.address(self.regions[at])
                    if region.low <= line <= region.high and region.top >= (free if best == cython.NULL else best.top):
                        best = region
                    at += 1
                if best == cython.NULL:
                    return line
                free, last_blocked = best.top + 1, min(last_blocked, best.high)
                if notes and not best.is_noted:
                    best.is_noted = self.note_box(store, best.box, position, -1)
            line = last_blocked + 1
        return line
