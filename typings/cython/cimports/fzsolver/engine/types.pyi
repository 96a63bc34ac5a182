from typing import Any, TypeAlias
from cython import pointer
from cython.cimports.fzsolver.intervals.machine import i64
Lit: TypeAlias = int
View: TypeAlias = int
Position: TypeAlias = int
Reason: TypeAlias = int
TRUE: int
FALSE: int
NOWHERE: int
NO_LITERAL: int
NO_VIEW: int
NO_TAG: int
BY_DECISION: int
BY_FACT: int
BY_PATH: int
BY_LITERAL: int
BY_CLAUSE: int
BY_NOTES: int
BY_HOLES: int
BY_BOUNDS: int
BY_PASSING: int
PLAIN: int
AT_LEAST: int
EQUAL: int
UNEQUAL: int
UNUSED: int
ON_FIXED: int
ON_HOLE: int
CLAUSES_WAIT: int
PROPAGATORS_WAIT: int
IMMEDIATE: int
CHEAP: int
MODERATE: int
COSTLY: int
PRIORITIES: int
class Atom:
    bound: i64
    subject: int
    def __init__(self, bound: i64, subject: int) -> None: ...
class Event:
    bound: i64
    old_bound: i64
    reason: Reason
    subject: int
    previous: Position
    level: int
    def __init__(self, bound: i64, old_bound: i64, reason: Reason, subject: int, previous: Position, level: int) -> None: ...
class Meaning:
    value: i64
    view: View
    kind: int
    pinned: int
    def __init__(self, value: i64, view: View, kind: int, pinned: int) -> None: ...
class Rung:
    bound: i64
    literal: Lit
    def __init__(self, bound: i64, literal: Lit) -> None: ...
class Side:
    latest: Position
    cursor: Position
    climbed: int
    values: int
    continuous: int
    opaque: int
    def __init__(self, latest: Position, cursor: Position, climbed: int, values: int, continuous: int, opaque: int) -> None: ...
class ValueSet:
    first: i64
    first_literal: Lit
    first_bit: int
    observed: Any
    def __init__(self, first: i64, first_literal: Lit, first_bit: int, observed: Any) -> None: ...
class Watcher:
    weight: i64
    propagator: int
    tag: int
    def __init__(self, weight: i64, propagator: int, tag: int) -> None: ...
class Signal:
    rise: i64
    channel: int
    def __init__(self, rise: i64, channel: int) -> None: ...
class Cell:
    value: i64
    saved_in: i64
    def __init__(self, value: i64, saved_in: i64) -> None: ...
class SavedCell:
    value: i64
    index: int
    def __init__(self, value: i64, index: int) -> None: ...
class Level:
    decision: Atom
    events: int
    saved_cells: int
    notes: int
    def __init__(self, decision: Atom, events: int, saved_cells: int, notes: int) -> None: ...
class Term:
    offset: i64
    view: View
    def __init__(self, offset: i64, view: View) -> None: ...
def reason_of(kind: int, data: int) -> Reason: ...
def kind_of(reason: Reason) -> int: ...
def data_of(reason: Reason) -> int: ...
def bound_atom(view: View, bound: i64) -> Atom: ...
def literal_atom(literal: Lit) -> Atom: ...
def negated(atom: Atom) -> Atom: ...
def bound_channel(view: View) -> int: ...
def variable_channel(view: View, which: int) -> int: ...
