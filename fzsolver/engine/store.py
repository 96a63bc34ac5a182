"""Domains and their history: one trail of events, each a Boolean or a bound of a view.

A literal `view >= bound` is only another name for a bound. It sits on the view's ladder, turns true with the event
that reaches it, and has no event of its own. A literal `x = v` has one, and is kept in step with the bounds here,
so a bound never rests on a hole.
"""

import cython
from cython.cimports.fzsolver.common.stop import Stop
from cython.cimports.fzsolver.engine.types import (
    AT_LEAST,
    BY_BOUNDS,
    BY_DECISION,
    BY_HOLES,
    BY_LITERAL,
    BY_NOTES,
    BY_PASSING,
    BY_PATH,
    EQUAL,
    FALSE,
    NO_VIEW,
    NOWHERE,
    ON_FIXED,
    ON_HOLE,
    PLAIN,
    PROPAGATORS_WAIT,
    TRUE,
    Atom,
    Cell,
    Event,
    Level,
    Lit,
    Meaning,
    Position,
    Reason,
    Rung,
    SavedCell,
    Side,
    Signal,
    ValueSet,
    View,
    Watcher,
    bound_atom,
    bound_channel,
    literal_atom,
    reason_of,
    variable_channel,
)
from cython.cimports.fzsolver.intervals.machine import append, bit, count_bits, highest_bit, i64, lowest_bit, u64
from cython.cimports.libcpp.vector import vector

from fzsolver.common.type_names import Any


class Store:
    bounds: vector[i64]
    sides: vector[Side]
    ladders: vector[vector[Rung]]
    truth: vector[cython.schar]
    meanings: vector[Meaning]
    literal_watchers: vector[vector[Watcher]]
    waiting: vector[cython.char]
    positions: vector[Position]
    last_signs: vector[cython.schar]
    spare_literals: vector[Lit]
    value_sets: vector[ValueSet]
    present: vector[u64]
    trail: vector[Event]
    levels: vector[Level]
    notes: vector[Atom]
    cells: vector[Cell]
    saved_cells: vector[SavedCell]
    watchers: vector[vector[Watcher]]
    fresh_literals: vector[Lit]
    signals: vector[Signal]

    def __init__(self, stop: Stop) -> None:
        self.stop = stop
        self.epoch = self.work = self.next_stop_check = 0
        self.level = self.lowest_level = self.open_notes = self.saved_count = 0
        self.explaining = True
        self.closed = self.incomplete = False
        self.witness: Any = None
        self.append_literal()
        self.truth[TRUE] = 1
        self.truth[FALSE] = -1

    def new_variable(self, low: i64, high: i64) -> View:
        view: View = self.bounds.size()
        self.bounds.push_back(low)
        self.bounds.push_back(-high)
        self.sides.push_back(Side(NOWHERE, NOWHERE, 0, -1, False, False))
        self.sides.push_back(Side(NOWHERE, NOWHERE, 0, -1, False, False))
        self.ladders.resize(view + 2)
        self.watchers.resize(2 * view + 4)
        return view

    def new_literal(self) -> Lit:
        if self.spare_literals.empty():
            return self.append_literal()
        literal = self.spare_literals.back()
        self.spare_literals.pop_back()
        self.meanings[literal] = self.meanings[literal ^ 1] = Meaning(0, NO_VIEW, PLAIN, True)
        return literal

    def append_literal(self) -> Lit:
        literal: Lit = self.truth.size()
        for _ in range(2):
            self.truth.push_back(0)
            self.meanings.push_back(Meaning(0, NO_VIEW, PLAIN, True))
            self.waiting.push_back(0)
            append(self.literal_watchers)
        self.positions.push_back(NOWHERE)
        self.last_signs.push_back(1)
        return literal

    def add_watcher(self, literal: Lit, watcher: Watcher) -> cython.bint:
        self.literal_watchers[literal].push_back(watcher)
        self.waiting[literal] |= PROPAGATORS_WAIT
        return True

    def new_cell(self, value: i64) -> cython.int:
        self.cells.push_back(Cell(value, -1))
        return self.cells.size() - 1

    def raise_lower(self, view: View, bound: i64, reason: Reason) -> cython.bint:
        old_bound = self.bounds[view]
        if bound <= old_bound:
            return True
        if bound > -self.bounds[view ^ 1]:
            return self.record_conflict(bound_atom(view, bound), reason)
        self.push_bound(view, bound, reason)
        if self.sides[view].values >= 0:
            self.settle_values(view, old_bound)
        return True

    def assign(self, literal: Lit, reason: Reason) -> cython.bint:
        if self.truth[literal] > 0:
            return True
        if self.truth[literal] < 0:
            return self.record_conflict(literal_atom(literal), reason)
        meaning = self.meanings[literal]
        if meaning.kind == PLAIN:
            return self.push_literal(literal, reason, -1)
        view, value = meaning.view, meaning.value
        if meaning.kind == AT_LEAST:
            return self.raise_lower(view, value, reason)
        if meaning.kind == EQUAL:
            self.push_literal(literal, reason, -1)
            by_literal = reason_of(BY_LITERAL, literal)
            return self.raise_lower(view, value, by_literal) and self.raise_lower(view ^ 1, -value, by_literal)
        values = cython.address(self.value_sets[self.sides[view].values])
        self.push_literal(literal, reason, values.first_bit + (value - values.first))
        if value == self.bounds[view]:
            return self.settle_values(view, value)
        if -value == self.bounds[view ^ 1]:
            return self.settle_values(view ^ 1, -value)
        return self.signal(variable_channel(view, ON_HOLE), 0)

    def remove(self, view: View, value: i64, reason: Reason) -> cython.bint:
        """Removes a value from a view that has value literals."""
        if value < self.bounds[view] or -value < self.bounds[view ^ 1]:
            return True
        return self.assign(self.literal_for(view, value) ^ 1, reason)

    def enforce(self, atom: Atom, reason: Reason) -> cython.bint:
        if atom.subject < 0:
            return self.assign(~atom.subject, reason)
        return self.raise_lower(atom.subject, atom.bound, reason)

    def fail(self, reason: Reason) -> cython.bint:
        return self.assign(FALSE, reason)

    def give_up(self) -> cython.bint:
        """Leaves this node without having refuted it, which forbids any later claim of a proof."""
        self.incomplete = True
        return self.fail(reason_of(BY_PATH, 0))

    def forgo_proof(self) -> None:
        """Part of the space is about to be skipped unproved."""
        self.incomplete = True

    def has_proof(self) -> bool:
        """The only source of "unsatisfiable", "optimal" and "all solutions"."""
        return self.closed and not self.incomplete

    def record_conflict(self, atom: Atom, reason: Reason) -> cython.bint:
        self.failed_atom, self.failed_reason = atom, reason
        if self.level == 0:
            self.closed = True
            if self.witness is not None:
                self.witness.check_conflict()
        return False

    def push_bound(self, view: View, bound: i64, reason: Reason) -> cython.bint:
        side = cython.address(self.sides[view])
        position: Position = self.trail.size()
        old_bound = self.bounds[view]
        append(self.trail)[0] = Event(bound, old_bound, reason, view, side.latest, self.level)
        side.latest = position
        self.bounds[view] = bound
        ladder = cython.address(self.ladders[view])
        rungs: cython.int = ladder.size()
        while side.climbed < rungs and ladder[0][side.climbed].bound <= bound:
            literal = ladder[0][side.climbed].literal
            side.climbed += 1
            self.truth[literal] = 1
            self.truth[literal ^ 1] = -1
            self.positions[literal >> 1] = position if self.level > 0 else NOWHERE
            self.last_signs[literal >> 1] = literal & 1
            if self.waiting[literal]:
                append(self.fresh_literals)[0] = literal
        if bound == -self.bounds[view ^ 1]:
            self.signal(variable_channel(view, ON_FIXED), 0)
        return self.signal(bound_channel(view), bound - old_bound)

    def push_literal(self, literal: Lit, reason: Reason, removed_bit: cython.int) -> cython.bint:
        self.truth[literal] = 1
        self.truth[literal ^ 1] = -1
        self.last_signs[literal >> 1] = literal & 1
        if removed_bit >= 0:
            self.present[removed_bit >> 6] &= ~bit(removed_bit)
        if self.level > 0:
            self.positions[literal >> 1] = self.trail.size()
            append(self.trail)[0] = Event(0, 0, reason, ~literal, removed_bit, self.level)
        else:
            self.positions[literal >> 1] = NOWHERE
        if self.waiting[literal]:
            append(self.fresh_literals)[0] = literal
        return True

    def signal(self, channel: cython.int, rise: i64) -> cython.bint:
        if not self.watchers[channel].empty():
            append(self.signals)[0] = Signal(rise, channel)
        return True

    def settle_values(self, view: View, old_bound: i64) -> cython.bint:
        """Moves the bound off any hole, and brings the value literals into line with it."""
        bound = self.bounds[view]
        if self.truth[self.literal_for(view, bound)] < 0:
            bound = self.next_value(view, bound)
            self.push_bound(view, bound, reason_of(BY_HOLES, view))
        if bound == -self.bounds[view ^ 1]:
            literal = self.literal_for(view, bound)
            if self.truth[literal] == 0:
                self.push_literal(literal, reason_of(BY_BOUNDS, literal), -1)
        if self.explaining or self.level == 0 or self.value_sets[self.sides[view].values].observed:
            self.falsify_passed(view, old_bound)
        return True

    def falsify_passed(self, view: View, old_bound: i64) -> cython.bint:
        values = self.value_sets[self.sides[view].values]
        bound = self.bounds[view]
        start: cython.int = (1 - bound if view & 1 else old_bound) - values.first
        reason = reason_of(BY_PASSING, view)
        for offset in range(start, start + cython.cast(cython.int, bound - old_bound)):
            literal: Lit = values.first_literal + 2 * offset
            if self.truth[literal] == 0:
                self.push_literal(literal ^ 1, reason, values.first_bit + offset)
        return True

    def decide(self, atom: Atom) -> cython.bint:
        self.levels.push_back(Level(atom, self.trail.size(), self.saved_count, self.notes.size()))
        self.level += 1
        self.epoch += 1
        return self.enforce(atom, reason_of(BY_DECISION, 0))

    def backtrack(self, level: cython.int) -> cython.bint:
        if level >= self.level:
            return True
        start = self.levels[level]
        position: Position = self.trail.size()
        self.work += position - start.events
        trail, truth = self.trail.data(), self.truth.data()
        while position > start.events:
            position -= 1
            event = cython.address(trail[position])
            if event.subject >= 0:
                self.undo_bound(event)
                continue
            literal: Lit = ~event.subject & ~1
            truth[literal] = truth[literal + 1] = 0
            if event.previous >= 0:
                self.present[event.previous >> 6] |= bit(event.previous)
        cells, saved = self.cells.data(), self.saved_cells.data()
        for index in range(self.saved_count - 1, start.saved_cells - 1, -1):
            cells[saved[index].index].value = saved[index].value
        self.trail.resize(start.events)
        self.saved_count = start.saved_cells
        self.notes.resize(start.notes)
        self.levels.resize(level)
        self.fresh_literals.clear()
        self.signals.clear()
        self.level = level
        self.lowest_level = min(self.lowest_level, level)
        self.open_notes = 0
        self.epoch += 1
        return True

    def undo_bound(self, event: cython.pointer[Event]) -> cython.void:
        view = event.subject
        side = cython.address(self.sides[view])
        self.bounds[view] = event.old_bound
        side.latest = event.previous
        while side.climbed > 0 and self.ladders[view][side.climbed - 1].bound > event.old_bound:
            side.climbed -= 1
            literal = self.ladders[view][side.climbed].literal
            self.truth[literal] = self.truth[literal ^ 1] = 0

    def forget_root_events(self) -> cython.void:
        for position in range(self.trail.size()):
            self.sides[self.trail[position].subject].latest = NOWHERE
        self.trail.clear()
        self.notes.clear()

    def note(self, view: View, bound: i64) -> cython.bint:
        """Adds the true bound `view >= bound` to the explanation that is being written."""
        if self.explaining:
            assert self.bounds[view] >= bound
            append(self.notes)[0] = bound_atom(view, bound)
            self.open_notes += 1
        return True

    def note_literal(self, literal: Lit) -> cython.bint:
        if self.explaining:
            assert self.truth[literal] > 0
            append(self.notes)[0] = literal_atom(literal)
            self.open_notes += 1
        return True

    def note_bounds(self, view: View) -> cython.bint:
        return self.note(view, self.bounds[view]) and self.note(view ^ 1, self.bounds[view ^ 1])

    def note_fixed(self, view: View) -> cython.bint:
        if self.sides[view].values >= 0:
            return self.note_literal(self.literal_for(view, self.bounds[view]))
        return self.note_bounds(view)

    def note_absent(self, view: View, value: i64) -> cython.bint:
        if value < self.bounds[view]:
            return self.note(view, value + 1)
        if -value < self.bounds[view ^ 1]:
            return self.note(view ^ 1, 1 - value)
        return self.note_literal(self.literal_for(view, value) ^ 1)

    def noted(self) -> Reason:
        """Closes the explanation. It may serve any number of changes until the next backtrack."""
        if not self.explaining:
            return reason_of(BY_PATH, 0)
        append(self.notes)[0] = Atom(0, self.open_notes)
        self.open_notes = 0
        return reason_of(BY_NOTES, self.notes.size() - 1)

    def literal_for(self, view: View, value: i64) -> Lit:
        values = cython.address(self.value_sets[self.sides[view].values])
        return values.first_literal + 2 * ((-value if view & 1 else value) - values.first)

    def next_value(self, view: View, value: i64) -> i64:
        """The least value of the view above `value`, which is not below its lower bound; past the end, `value + 1`."""
        if self.sides[view].values < 0 or value >= -self.bounds[view ^ 1]:
            return value + 1
        values = cython.address(self.value_sets[self.sides[view].values])
        origin: i64 = values.first_bit - values.first
        index: cython.int = origin + (-value - 1 if view & 1 else value + 1)
        at = index >> 6
        if view & 1:
            word: u64 = self.present[at] & (bit(index) | (bit(index) - 1))
            while word == 0:
                at -= 1
                word = self.present[at]
            return origin - (at * 64 + highest_bit(word))
        word = self.present[at] & ~(bit(index) - 1)
        while word == 0:
            at += 1
            word = self.present[at]
        return at * 64 + lowest_bit(word) - origin

    def count_values(self, view: View) -> i64:
        view &= ~1
        if self.sides[view].values < 0:
            return 1 - self.bounds[view ^ 1] - self.bounds[view]
        values = cython.address(self.value_sets[self.sides[view].values])
        first: cython.int = values.first_bit + (self.bounds[view] - values.first)
        last: cython.int = values.first_bit + (-self.bounds[view ^ 1] - values.first)
        word: u64 = self.present[first >> 6] & ~(bit(first) - 1)
        count: i64 = 0
        for at in range((first >> 6) + 1, (last >> 6) + 1):
            count += count_bits(word)
            word = self.present[at]
        return count + count_bits(word & (bit(last) | (bit(last) - 1)))
