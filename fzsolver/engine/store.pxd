cimport cython
from libcpp.vector cimport vector

from fzsolver.engine.types cimport (
    Atom, Cell, Event, Level, Lit, Meaning, Position, Reason, Rung, SavedCell, Side, Signal, ValueSet, View, Watcher,
)
from fzsolver.intervals.machine cimport append, i64, u64
from fzsolver.common.stop cimport Stop

cdef enum:
    WORK_BETWEEN_STOP_CHECKS = 20000


@cython.final
cdef class Store:
    # By view
    cdef vector[i64] bounds
    cdef vector[Side] sides
    cdef vector[vector[Rung]] ladders
    # By literal: 1 true, -1 false, 0 open
    cdef vector[signed char] truth
    cdef vector[Meaning] meanings
    cdef vector[vector[Watcher]] literal_watchers
    # Bits that spare a cache miss on each list that is empty
    cdef vector[char] waiting
    # By Boolean variable
    cdef vector[Position] positions
    cdef vector[signed char] last_signs
    cdef vector[Lit] spare_literals
    # Holes
    cdef vector[ValueSet] value_sets
    cdef vector[u64] present
    # History
    cdef vector[Event] trail
    cdef vector[Level] levels
    cdef vector[Atom] notes
    cdef vector[Cell] cells
    # Only the first `saved_count` are in use
    cdef vector[SavedCell] saved_cells
    cdef int saved_count
    cdef i64 epoch
    cdef int open_notes
    cdef readonly int level
    cdef int lowest_level
    # Changes that propagation has yet to see
    cdef vector[vector[Watcher]] watchers
    cdef vector[Lit] fresh_literals
    cdef vector[Signal] signals
    # The last conflict: `failed_reason` implies `failed_atom`, whose negation holds
    cdef Reason failed_reason
    cdef Atom failed_atom
    cdef public bint explaining
    # Set by a conflict at the root, and by nothing else
    cdef readonly bint closed
    # Set once part of the search space was skipped unproved
    cdef readonly bint incomplete
    # A known solution that nothing may exclude, or None
    cdef public object witness
    # A machine-independent measure of effort, for budgets
    cdef public i64 work
    cdef Stop stop
    cdef i64 next_stop_check

    cpdef View new_variable(self, i64 low, i64 high) except -1
    cpdef Lit new_literal(self) except -1
    cdef Lit append_literal(self) except -1
    cdef bint add_watcher(self, Lit literal, Watcher watcher) except -1
    cdef int new_cell(self, i64 value) except -1

    # Each change returns False on a conflict.
    cpdef bint raise_lower(self, View view, i64 bound, Reason reason) except -1
    cpdef bint assign(self, Lit literal, Reason reason) except -1
    cdef bint remove(self, View view, i64 value, Reason reason) except -1
    cdef bint enforce(self, Atom atom, Reason reason) except -1
    cpdef bint fail(self, Reason reason) except -1
    cpdef bint give_up(self) except -1
    cdef bint record_conflict(self, Atom atom, Reason reason) except -1

    cdef bint push_bound(self, View view, i64 bound, Reason reason) except -1
    cdef inline bint push_literal(self, Lit literal, Reason reason, int removed_bit) except -1
    cdef inline bint signal(self, int channel, i64 rise) except -1
    cdef bint settle_values(self, View view, i64 old_bound) except -1
    cdef bint falsify_passed(self, View view, i64 old_bound) except -1

    cdef bint decide(self, Atom atom) except -1
    cpdef bint backtrack(self, int level) except -1
    cdef inline void undo_bound(self, Event* event) noexcept
    cdef void forget_root_events(self) noexcept

    cpdef bint note(self, View view, i64 bound) except -1
    cpdef bint note_literal(self, Lit literal) except -1
    cdef bint note_bounds(self, View view) except -1
    cdef bint note_fixed(self, View view) except -1
    cdef bint note_absent(self, View view, i64 value) except -1
    cpdef Reason noted(self) except? 0

    cdef inline Lit literal_for(self, View view, i64 value) noexcept
    cdef i64 next_value(self, View view, i64 value) noexcept
    cdef i64 count_values(self, View view) noexcept


# Counts work, and now and then lets a stop request through. A loop that may be long must count this way.
cdef inline bint spend(Store store, i64 work) except -1:
    store.work += work
    if store.work < store.next_stop_check:
        return True
    store.next_stop_check = store.work + WORK_BETWEEN_STOP_CHECKS
    return store.stop.check(store.work)


cdef inline i64 lower(Store store, View view) noexcept:
    return store.bounds[view]


cdef inline i64 upper(Store store, View view) noexcept:
    return -store.bounds[view ^ 1]


cdef inline bint is_fixed(Store store, View view) noexcept:
    return store.bounds[view] == -store.bounds[view ^ 1]


cdef inline bint is_true(Store store, Lit literal) noexcept:
    return store.truth[literal] > 0


cdef inline bint is_false(Store store, Lit literal) noexcept:
    return store.truth[literal] < 0


cdef inline bint is_open(Store store, Lit literal) noexcept:
    return store.truth[literal] == 0


cdef inline bint holds(Store store, Atom atom) noexcept:
    return store.truth[~atom.subject] > 0 if atom.subject < 0 else store.bounds[atom.subject] >= atom.bound


cdef inline bint has_values(Store store, View view) noexcept:
    return store.sides[view].values >= 0


# The view must have value literals, and the value must lie within its bounds at the time they were made.
cdef inline Lit value_literal(Store store, View view, i64 value) noexcept:
    cdef ValueSet* values = &store.value_sets[store.sides[view].values]
    return values.first_literal + 2 * <int>((-value if view & 1 else value) - values.first)


cdef inline bint contains(Store store, View view, i64 value) noexcept:
    if value < store.bounds[view] or -value < store.bounds[view ^ 1]:
        return False
    return store.sides[view].values < 0 or store.truth[value_literal(store, view, value)] >= 0


# Skips the part of a long history that conflict analysis has already passed.
cdef inline Position shortcut(Store store, View view, Position at) noexcept:
    cdef Position cursor = store.sides[view].cursor
    return cursor if 0 <= cursor < at and store.trail[cursor].subject == view else at


# The view's bound just before the event at `position`.
cdef inline i64 lower_at(Store store, View view, Position position) noexcept:
    cdef Position at = store.sides[view].latest
    cdef i64 bound = store.bounds[view]
    if at >= position and shortcut(store, view, at) >= position:
        at = shortcut(store, view, at)
    while at >= position:
        bound = store.trail[at].old_bound
        at = store.trail[at].previous
    return bound


# The first event that made `view >= bound` true.
cdef inline Position position_of(Store store, View view, i64 bound) noexcept:
    cdef Position at = store.sides[view].latest
    if at < 0 or store.trail[at].old_bound < bound:
        return at
    if store.trail[shortcut(store, view, at)].bound >= bound:
        at = shortcut(store, view, at)
    while at >= 0 and store.trail[at].old_bound >= bound:
        at = store.trail[at].previous
    return at


cdef inline bint was_true(Store store, Lit literal, Position position) noexcept:
    return store.truth[literal] > 0 and store.positions[literal >> 1] < position


cdef inline i64 cell(Store store, int index) noexcept:
    return store.cells[index].value


cdef inline bint make_room_to_save(Store store, size_t count) except -1:
    if store.saved_count + count > store.saved_cells.size():
        store.saved_cells.resize(2 * (store.saved_count + count))
    return True


# Cells are integers that backtracking restores. Whether one must be saved is hard to predict, so no branch asks.
cdef inline bint set_cell(Store store, int index, i64 value) except -1:
    make_room_to_save(store, 1)
    cdef Cell* target = &store.cells[index]
    store.saved_cells[store.saved_count].value = target.value
    store.saved_cells[store.saved_count].index = index
    store.saved_count += (target.saved_in != store.epoch) & (store.level > 0)
    target.saved_in = store.epoch
    target.value = value
    return True
