"""Checks the engine's reasoning against a known solution, as CaDiCaL's solution checker does.

While the solution is still wanted, no clause, root bound or propagation may exclude it. The first that does is named.
Views and literals whose values are not known are given the benefit of the doubt.
"""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.engine.exact import Exact
from cython.cimports.fzsolver.engine.store import Store, cell, is_true, set_cell
from cython.cimports.fzsolver.engine.types import (
    AT_LEAST,
    BY_DECISION,
    EQUAL,
    PLAIN,
    UNUSED,
    Atom,
    Lit,
    Reason,
    kind_of,
    literal_atom,
)
from cython.cimports.fzsolver.intervals.real import double_of

from fzsolver.common.type_names import Any

ASTRAY = -1
CAUSES = {-2: "a fact", -3: "a flipped decision", -4: "a binary clause", -5: "a clause", -6: "a propagator's notes"}


class Excluded(AssertionError):
    """The solver has ruled out a solution that is still wanted."""


@cython.final
@cython.cclass
class Witness:
    exact: Exact
    store: Store
    # A cell: how much of the trail has been checked, or ASTRAY below a decision that the solution does not share
    checked: cython.int
    # By positive view, and by plain literal
    values = cython.declare(dict, visibility="readonly")
    truths = cython.declare(dict, visibility="readonly")
    is_wanted = cython.declare(cython.bint, visibility="readonly")
    # Who is at work, for the message
    actor = cython.declare(str, visibility="public")

    def __init__(self, exact: Exact, actor: str) -> None:
        self.exact, self.store, self.actor = exact, exact.store, actor
        self.values, self.truths = {}, {0: True, 1: False}
        self.is_wanted = True
        self.checked = self.store.new_cell(0)

    def value(self, view: int) -> Any:
        value = self.values.get(view & ~1)
        return value if value is None or view & 1 == 0 else -value

    def truth(self, literal: Lit) -> bool | None:
        meaning = self.store.meanings[literal]
        if meaning.kind == PLAIN:
            return self.truths.get(literal)
        value = None if meaning.kind == UNUSED else self.value(meaning.view)
        if value is None:
            return None
        return bool(
            value >= meaning.value if meaning.kind == AT_LEAST else (value == meaning.value) == (meaning.kind == EQUAL)
        )

    def define_view(self, view: int, value: Any) -> None:
        self.values[view & ~1] = -value if view & 1 else value

    def define_literal(self, literal: Lit, truth: bool) -> None:
        meaning = self.store.meanings[literal]
        if meaning.kind == PLAIN:
            self.truths[literal], self.truths[literal ^ 1] = truth, not truth

    def define_bound_literal(self, literal: Lit, view: int, bound: Any) -> None:
        if self.value(view) is not None:
            self.define_literal(literal, self.value(view) >= bound)

    def take_rest(self) -> None:
        """The store holds the solution, and so tells the values of the engine's own variables."""
        for view in range(0, self.store.bounds.size(), 2):
            if self.exact.lower(view) == self.exact.upper(view):
                self.values.setdefault(view, self.exact.lower(view))
        for literal in range(cython.cast(Lit, self.store.truth.size())):
            if is_true(self.store, literal):
                self.define_literal(literal, True)

    def demand(self, view: int, bound: Any) -> None:
        self.is_wanted = self.is_wanted and self.value(view) is not None and self.value(view) >= bound

    def pass_over(self, levels: cython.int) -> None:
        """The solutions below so many decisions are no longer wanted."""
        for level in range(levels):
            atom = self.store.levels[level].decision
            if self.agrees(atom) is False:
                return
        self.is_wanted = False

    def check_clause(self, literals: list[int], kind: str) -> None:
        for literal in literals:
            if self.truth(literal) is not False:
                return
        self.accuse(f"{kind}, {' or '.join([self.describe(literal_atom(each)) for each in literals]) or 'false'},")

    def check_row(self, terms: dict[int, float], limit: float, kind: str, guard: Lit = 0, fuzz: float = 0) -> None:
        """`guard -> sum(weight * subject) <= limit`, where a subject is a view or `~literal`."""
        from fractions import Fraction

        values: dict[int, Any] = {
            subject: self.truth(~subject) if subject < 0 else self.number(subject) for subject in terms
        }
        if self.truth(guard) and None not in values.values() and limit < float("inf"):
            shares = [Fraction(weight) * Fraction(values[subject]) for subject, weight in terms.items()]
            if sum(shares) - Fraction(fuzz) * sum(map(abs, shares)) > limit:
                self.accuse(f"{kind}, {terms} <= {limit},")

    def number(self, view: cython.int) -> Any:
        value = self.value(view)
        return value if value is None else double_of(value) if self.store.sides[view].continuous else int(value)

    def check_conflict(self) -> None:
        self.check_trail(False)

    def check_trail(self, is_consistent: cython.bint) -> None:
        """As long as every decision agrees with the solution, so must all that follows."""
        store = self.store
        if not self.is_wanted or cell(store, self.checked) == ASTRAY:
            return
        for position in range(cell(store, self.checked), cython.cast(cython.int, store.trail.size())):
            event = store.trail[position]
            agrees = self.agrees(Atom(event.bound, event.subject))
            if kind_of(event.reason) == BY_DECISION:
                if not agrees:
                    set_cell(store, self.checked, ASTRAY)
                    return
            elif agrees is False:
                where = "at the root " if event.level == 0 else ""
                self.accuse(
                    f"{self.describe(Atom(event.bound, event.subject))}, set {where}by {self.cause(event.reason)},"
                )
        if store.level == 0:
            self.check_root()
        else:
            set_cell(store, self.checked, store.trail.size())
        if not is_consistent and store.level == self.agreeing_levels():
            self.accuse(f"a conflict from {self.cause(store.failed_reason)}")

    @cython.cfunc
    def agreeing_levels(self) -> cython.int:
        """A decision that fails at once leaves no event."""
        for level in range(self.store.level):
            if not self.agrees(self.store.levels[level].decision):
                return level
        return self.store.level

    @cython.cfunc
    def check_root(self) -> None:
        for view in range(cython.cast(cython.int, self.store.bounds.size())):
            if self.agrees(Atom(self.store.bounds[view], view)) is False:
                self.accuse(f"the root bound {self.describe(Atom(self.store.bounds[view], view))}")
        for literal in range(cython.cast(Lit, self.store.truth.size())):
            if is_true(self.store, literal) and self.truth(literal) is False:
                self.accuse(f"the root fact {self.describe(literal_atom(literal))}")

    @cython.cfunc
    def agrees(self, atom: Atom) -> Any:
        if atom.subject < 0:
            return self.truth(~atom.subject)
        value = self.value(atom.subject)
        bound = None if value is None else self.exact.value_of(atom.subject, atom.bound)
        return None if bound is None else bool(value >= bound)

    @cython.cfunc
    def describe(self, atom: Atom) -> str:
        if atom.subject >= 0:
            return f"view {atom.subject} >= {self.exact.value_of(atom.subject, atom.bound)}"
        meaning = self.store.meanings[~atom.subject]
        relation = ">=" if meaning.kind == AT_LEAST else "=" if meaning.kind == EQUAL else "!="
        return (
            f"literal {~atom.subject}" if meaning.kind == PLAIN else f"view {meaning.view} {relation} {meaning.value}"
        )

    @cython.cfunc
    def cause(self, reason: Reason) -> str:
        kind = kind_of(reason)
        return type(self.exact.engine.propagators[kind]).__name__ if kind >= 0 else CAUSES.get(kind, "a domain")

    @cython.cfunc
    def accuse(self, what: str) -> None:
        if self.is_wanted and not self.store.incomplete:
            self.is_wanted = False
            raise Excluded(f"{self.actor}: {what} excludes the known solution")
