"""Lowers the solver's thresholds, so that small models reach the paths of large ones."""

from contextlib import contextmanager

from fzsolver.common import thresholds

SMALL = {
    "VALUE_BUDGET": 30,
    "WIDEST_FOR_ONE_VALUE": 3,
    "WIDEST_WITH_HOLES": 4,
    "WIDEST_FOR_EQUALITY": 3,
    "WIDEST_FOR_DISEQUALITY": 3,
    "WIDEST_DISTINCT_WITH_VALUES": 4,
    "WIDEST_INDEX": 3,
    "WIDEST_COLUMN": 3,
    "WIDEST_LABELLED_WITH_VALUES": 3,
    "WIDEST_ELEMENT_WITH_HOLES": 3,
    "MANY_RUNGS": 2,
    "MOST_LISTED_MEMBERS": 3,
    "MOST_COUNTED_VALUES": 3,
    "MOST_EQUATION_ROWS": 10,
    "LONGEST_PAIRWISE": 2,
    "MOST_TERMS_TO_MATCH": 4,
    "MOST_TASKS_IN_PAIRS": 2,
    "MOST_TASKS_FOR_ENERGY": 4,
    "WIDEST_FOR_SELECTION": 8,
    "WIDEST_WITHOUT_LATTICE": 8,
    "MOST_LATTICE_EQUATIONS": 2,
    "MOST_COUNTED_LITERALS": 16,
    "WIDEST_FOR_NVALUE": 2,
    "MOST_PRECEDENCE_STATES": 2,
    "LONGEST_WITH_VALUES": 1,
    "MOST_VALUES_IN_ONE": 1,
    "MOST_ENCODED_ENTRIES": 1,
    "SHORT_ARRAY": 1,
    "MOST_ENCODED_CELLS": 1,
    "SHORT_TABLE": 1,
    "MOST_TASKS_AT_ONCE": 1,
    "MOST_BOXES_IN_PAIRS": 1,
    "LONGEST_NVALUE_AT_ONCE": 2,
    "CREEP_EVENTS": 6,
    "CREEP_EVENTS_PER_VIEW": 0,
    "SHORTEST_CREEP_WATCH": 8,
    "CREEP_WATCH_PER_VIEW": 0,
    "HALL_STRIDE": 2,
    "HALL_LONG_MOVE": 1,
    "SHORT_PROFILE_SCAN": 1,
    "FIRST_CLAUSE_LIMIT": 8,
    "CLAUSE_LIMIT_STEP": 2,
    "LAST_CLAUSE_LIMIT": 60,
    "MOST_LEARNT_LITERALS": 400,
    "LITERALS_BETWEEN_SWEEPS": 2,
    "RESCALE_CLAUSES_AT": 1.01,
    "RESCALE_ACTIVITY_AT": 2.0,
    "FIRST_RACE_AFTER_FAILURES": 2,
    "FIRST_RACE_AFTER_WORK": 2000,
    "SMALLEST_SUBTREE": 10,
    "MOST_WIDE_LITERALS": 50,
    "MOST_WIDE_LITERALS_WITHOUT_RACES": 20,
    "WORK_BETWEEN_PAUSES": 300,
    "FAILURES_BETWEEN_PAUSES": 3,
    "WIDEST_TO_ENUMERATE": 3,
    "MOST_TO_COMPARE": 3,
    "FIRST_WINDOW_BITS": 4,
    "LAST_WINDOW_BITS": 24,
    "RESTART_SCALE": 2,
    "STRIDE_FAILURES": 3,
    "NEIGHBOURHOOD_FAILURES": 3,
    "CORES_AFTER_WORK": 0,
    "CORE_FAILURES": 10,
    "SHRINK_FAILURES": 2,
    "PROBE_AFTER_WORK": 10_000,
    "STUCK_WORK": -1,
    "STUCK_PER_POSTING": -1,
    "RELAX_AFTER_WORK": -1,
    "RELAXATION_START_WORK": 0,
    "MOST_RELAXED_ENTRIES": 600,
    "MOST_ROWS_LOADED_AT_ONCE": 0,
    "MOST_ROWS_FROM_COLD": 30,
    "OLDEST_ROW": 0,
    "RELAXED_TURN_WORK": 30_000,
    "FEWEST_GROUPED_VALUES": 2,
    "BOXES_BEFORE_RELAXING": 1,
    "BOXES_BETWEEN_PROBES": 2,
    "WORK_BEFORE_TIGHTENING": 0,
    "MOST_ROUGH_POINTS": 1,
    "SHORT_TURN": 300,
    "LONG_TURN": 3000,
    "SECONDS_BETWEEN_REPORTS": 0,
}


@contextmanager
def scaled_down(*names, **values):
    """The named thresholds, or all of them. Keywords give other values."""
    wanted = {name: SMALL[name] for name in names or (() if values else SMALL)} | values
    before = {name: getattr(thresholds, name) for name in wanted}
    vars(thresholds).update(wanted)
    try:
        yield
    finally:
        vars(thresholds).update(before)
