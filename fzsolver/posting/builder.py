"""Gives a model's operands their views and literals, as constraints come to need them.

An operand is a `Variable` or a constant. A variable within 0..1 is a literal, and gets a view only on demand.
"""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.engine.clauses import PERMANENT
from cython.cimports.fzsolver.engine.engine import Engine
from cython.cimports.fzsolver.engine.exact import Exact
from cython.cimports.fzsolver.engine.ladder import add_rung, add_rungs, add_value_literals
from cython.cimports.fzsolver.engine.propagator import Propagator
from cython.cimports.fzsolver.engine.store import (
    Store,
    contains,
    has_values,
    is_false,
    is_open,
    is_true,
    lower,
    upper,
    value_literal,
)
from cython.cimports.fzsolver.engine.types import BY_FACT, EQUAL, FALSE, NO_LITERAL, NO_VIEW, TRUE, Lit, View, reason_of
from cython.cimports.fzsolver.flatzinc.model import Constraint, Model, Ranges, Variable
from cython.cimports.fzsolver.intervals.machine import i64
from cython.cimports.fzsolver.posting.builder import Image
from cython.cimports.fzsolver.propagators.linear.inequality import Linear
from cython.cimports.libcpp.vector import vector

from fzsolver.common import thresholds
from fzsolver.common.type_names import Any, Callable
from fzsolver.intervals.infinity import Bound

SPAN_PER_MEMBER = cython.declare(i64, 8)


class Inconsistent(Exception):
    """Unwinds from a conflict at the root. It claims nothing: the store knows whether that is a proof."""

    def __init__(self, store: Store) -> None:
        self.store = store


class Builder:
    images: vector[Image]
    scratch: vector[Lit]

    def __init__(self, model: Model, engine: Engine, options: Any) -> None:
        self.model = model
        self.given_count = len(model.variables)
        self.options = options
        self.engine = engine
        self.store = engine.store
        self.exact = Exact(engine)
        self.case_splits: list[int] = []
        self.reals: Any = None
        self.constraint = Constraint("", ())
        self.shared: dict[Any, Any] = {}
        self.finishers: list[Callable[[], object]] = []
        self.posted: list[tuple[Constraint, int, int]] = []
        self.boolean_sources: dict[Variable, Any] = {}
        self.constant_views: dict[Bound, int] = {}
        self.plain_views: dict[tuple[int, int], int] = {}
        self.sparse_literals: dict[int, dict[Bound, int]] = {}
        self.sparse_domains: dict[int, list[Ranges]] = {}
        self.value_budget = thresholds.VALUE_BUDGET

    def image(self, variable: Variable) -> cython.pointer[Image]:
        if cython.cast(cython.size_t, variable.index) >= self.images.size():
            self.images.resize(len(self.model.variables), Image(0, NO_VIEW, NO_LITERAL))
        return cython.address(self.images[variable.index])

    def is_placed(self, variable: Variable) -> cython.bint:
        image = self.image(variable)
        return image.view != NO_VIEW or image.literal != NO_LITERAL

    def is_binary(self, operand: Any) -> cython.bint:
        """Whether the operand is a variable that `literal` can stand for."""
        if not isinstance(operand, Variable):
            return False
        variable: Variable = operand
        if self.is_placed(variable):
            return self.image(variable).literal != NO_LITERAL
        pairs = variable.domain.pairs
        return (len(pairs) == 1 and pairs[0][0] >= 0 and pairs[0][1] <= 1) or variable in self.boolean_sources

    def place_term(self, variable: Variable, view: View, offset: i64) -> cython.bint:
        self.image(variable)[0] = Image(offset, view, NO_LITERAL)
        return self.restrict(variable, variable.domain)

    def place_literal(self, variable: Variable, literal: Lit) -> cython.bint:
        self.image(variable).literal = literal
        return variable.domain.pairs == ((0, 1),) or self.restrict(variable, variable.domain)

    def literal(self, operand: Any) -> Lit:
        if not isinstance(operand, Variable):
            return TRUE if operand else FALSE
        if not self.is_placed(operand):
            source = self.boolean_sources.get(operand)
            self.place_literal(operand, self.store.new_literal() if source is None else self.literal(source))
        literal = self.image(operand).literal
        return self.at_least(operand, 1) if literal == NO_LITERAL else literal

    def literals(self, operands: tuple[Any, ...]) -> list[int]:
        return [self.literal(operand) for operand in operands]

    def placed(self, variable: Variable) -> cython.pointer[Image]:
        if self.image(variable).view != NO_VIEW:
            return self.image(variable)
        if self.is_binary(variable):
            literal = self.literal(variable)
            view = self.store.new_variable(is_true(self.store, literal), not is_false(self.store, literal))
            self.image(variable).view = view
            if is_open(self.store, literal) and self.store.meanings[literal].view == NO_VIEW:
                add_rung(self.store, view, 1, literal)
            else:
                self.implies(literal, self.exact.literal(view, 1))
                self.implies(self.exact.literal(view, 1), literal)
            return self.image(variable)
        domain = variable.domain
        self.require(len(domain.pairs) > 0)
        view = self.exact.new_variable(domain.pairs[0][0], domain.pairs[-1][1])
        self.image(variable).view = view
        if len(domain.pairs) > 1:
            self.restrict_view(view, domain)
        return self.image(variable)

    def term(self, operand: Any) -> tuple[int, int]:
        """The operand as `(view, offset)`."""
        if isinstance(operand, Variable):
            image = self.placed(operand)
            return image.view, image.offset
        if operand not in self.constant_views:
            self.constant_views[operand] = self.exact.new_variable(operand + 0, operand + 0)
        return self.constant_views[operand], 0

    def view(self, operand: Any) -> View:
        view, offset = key = self.term(operand)
        if offset == 0:
            return view
        if key not in self.plain_views:
            self.plain_views[key] = plain = self.store.new_variable(self.lower(operand), self.upper(operand))
            self.add(Linear(TRUE, {view: 1, plain ^ 1: 1}, {}, -offset))
            self.add(Linear(TRUE, {view ^ 1: 1, plain: 1}, {}, offset))
        return self.plain_views[key]

    def lower(self, operand: Any) -> Bound:
        if not isinstance(operand, Variable):
            return operand + 0
        if self.is_binary(operand):
            return 1 if is_true(self.store, self.literal(operand)) else 0
        image = self.placed(operand)
        return self.exact.lower(image.view) + image.offset

    def upper(self, operand: Any) -> Bound:
        if not isinstance(operand, Variable):
            return operand + 0
        if self.is_binary(operand):
            return 0 if is_false(self.store, self.literal(operand)) else 1
        image = self.placed(operand)
        return self.exact.upper(image.view) + image.offset

    def is_wide(self, operand: Any) -> cython.bint:
        return not self.is_binary(operand) and self.exact.is_wide(self.term(operand)[0])

    def contains(self, operand: Any, value: Bound) -> cython.bint:
        """False only if the operand cannot take the value."""
        if not self.lower(operand) <= value <= self.upper(operand):
            return False
        if not isinstance(operand, Variable) or self.is_binary(operand):
            return True
        image = self.placed(operand)
        if has_values(self.store, image.view):
            return contains(self.store, image.view, value - image.offset)
        return value in operand.domain

    def at_least(self, operand: Any, value: Bound) -> Lit:
        if not isinstance(operand, Variable):
            return TRUE if operand >= value else FALSE
        if self.is_binary(operand):
            return TRUE if value <= 0 else FALSE if value > 1 else self.literal(operand)
        image = self.placed(operand)
        return self.exact.literal(image.view, value - image.offset)

    def equals(self, operand: Any, value: Bound) -> Lit:
        if not isinstance(operand, Variable):
            return TRUE if operand == value else FALSE
        if self.is_binary(operand):
            return self.literal(operand) ^ (value == 0) if 0 <= value <= 1 else FALSE
        image = self.placed(operand)
        return self.view_equals(image.view, value - image.offset)

    def equals_each(self, operand: Any, values: list[Bound]) -> list[int]:
        if len(values) > thresholds.MANY_RUNGS and isinstance(operand, Variable) and not self.is_wide(operand):
            view, offset = self.term(operand)
            if not self.encode_values(view, thresholds.WIDEST_FOR_ONE_VALUE):
                add_rungs(self.store, view, [value - offset + step for value in values for step in range(2)])
        return [self.equals(operand, value) for value in values]

    def view_equals(self, view: View, value: Bound) -> Lit:
        if view & 1:
            view, value = view ^ 1, -value
        low, high = self.exact.lower(view), self.exact.upper(view)
        if low == high or not low <= value <= high:
            return TRUE if low == value else FALSE
        if self.encode_values(view, thresholds.WIDEST_FOR_ONE_VALUE):
            self.store.value_sets[self.store.sides[view].values].observed = True
            return value_literal(self.store, view, value)
        known = self.sparse_literals.setdefault(view, {})
        if value not in known:
            from_below, from_above = self.exact.literal(view, value), self.exact.literal(view ^ 1, -value)
            if from_below == TRUE or from_above == TRUE:
                return from_above if from_below == TRUE else from_below
            known[value] = literal = self.store.new_literal()
            self.implies(literal, from_below)
            self.implies(literal, from_above)
            self.clause([literal, from_below ^ 1, from_above ^ 1])
        return known[value]

    def encode_values(self, view: View, widest: i64) -> cython.bint:
        """Gives the view value literals, and so holes, unless it has more than `widest` values between its bounds."""
        view &= ~1
        if has_values(self.store, view) or self.exact.is_wide(view):
            return has_values(self.store, view)
        span: i64 = upper(self.store, view) - lower(self.store, view) + 1
        if span > min(widest, max(self.value_budget, 2)):
            return False
        self.value_budget -= span
        add_value_literals(self.store, view)
        for value, literal in self.sparse_literals.pop(view, {}).items():
            self.implies(literal, self.view_equals(view, value))
            self.implies(self.view_equals(view, value), literal)
        for domain in self.sparse_domains.pop(view, []):
            self.restrict_view(view, domain)
        return True

    def insist_on_values(self, view: View) -> None:
        """For a propagator that cannot work without them."""
        self.value_budget = max(self.value_budget, 0) + upper(self.store, view) - lower(self.store, view) + 1
        self.encode_values(view, self.value_budget)

    def restrict(self, operand: Any, domain: Ranges) -> cython.bint:
        if not isinstance(operand, Variable):
            return self.require(operand in domain)
        if self.is_binary(operand):
            for value in range(2):
                if value not in domain:
                    self.implies(TRUE, self.equals(operand, value) ^ 1)
            return True
        image = self.placed(operand)[0]
        if image.offset != 0:
            domain = Ranges(tuple([(low - image.offset, high - image.offset) for low, high in domain.pairs]))
        return self.restrict_view(image.view, domain)

    def restrict_view(self, view: View, domain: Ranges) -> cython.bint:
        if view & 1:
            view, domain = view ^ 1, Ranges(tuple([(-high, -low) for low, high in reversed(domain.pairs)]))
        exact, fact = self.exact, reason_of(BY_FACT, 0)
        domain = domain & Ranges.between(exact.lower(view), exact.upper(view))
        pairs = domain.pairs
        self.require(len(pairs) > 0)
        self.require(exact.raise_lower(view, pairs[0][0], fact) and exact.raise_lower(view ^ 1, -pairs[-1][1], fact))
        if len(pairs) == 1:
            return True
        widest = max(thresholds.WIDEST_FOR_ONE_VALUE, min(thresholds.WIDEST_WITH_HOLES, SPAN_PER_MEMBER * domain.size))
        dense = self.encode_values(view, widest)
        if not dense:
            self.sparse_domains.setdefault(view, []).append(domain)
            if len(pairs) > thresholds.MANY_RUNGS and not exact.is_wide(view):
                add_rungs(self.store, view, [high + 1 for _, high in pairs[:-1]] + [low for low, _ in pairs[1:]])
        for index in range(1, len(pairs)):
            self.engine.spend(20)
            gap_start, gap_end = pairs[index - 1][1] + 1, pairs[index][0]
            if dense:
                for value in range(cython.cast(i64, gap_start), cython.cast(i64, gap_end)):
                    self.require(self.store.remove(view, value, fact))
            else:
                self.implies(exact.literal(view, gap_start), exact.literal(view, gap_end))
        return True

    def clause(self, literals: list[Any]) -> cython.bint:
        self.scratch.clear()
        for literal in literals:
            self.scratch.push_back(literal)
        return self.require(self.engine.clauses.add(cython.address(self.scratch), PERMANENT))

    def implies(self, condition: Lit, literal: Lit) -> cython.bint:
        self.scratch.clear()
        self.scratch.push_back(condition ^ 1)
        self.scratch.push_back(literal)
        return self.require(self.engine.clauses.add(cython.address(self.scratch), PERMANENT))

    def add(self, propagator: Propagator) -> cython.bint:
        return self.require(self.engine.add(propagator))

    def require(self, consistent: cython.bint) -> cython.bint:
        if not consistent:
            if self.store.level > 0:
                raise RuntimeError("constraints are posted only at the root")
            self.store.fail(reason_of(BY_FACT, 0))
            raise Inconsistent(self.store)
        return True

    def gather(self, finish: Callable[[Builder, list[Any]], object]) -> list[Any]:
        """A list to add to, which is handed to `finish` once every constraint is posted."""
        if finish not in self.shared:
            gathered: list[Any] = []
            self.shared[finish] = gathered
            self.finishers.append(lambda: finish(self, gathered))
        return self.shared[finish]

    def new_integer(self, low: Bound, high: Bound) -> Variable:
        return self.model.add_auxiliary("int", Ranges.between(low, high))

    def as_variable(self, literal: Lit) -> Variable:
        """A 0..1 variable that is 1 when the literal is true."""
        variable: Variable = self.new_integer(0, 1)
        self.place_literal(variable, literal)
        return variable

    def is_true(self, literal: Lit) -> bool:
        return is_true(self.store, literal)

    def valued_view(self, literal: Lit) -> int:
        """The view of a literal `view = value`, or NO_VIEW for any other literal."""
        return self.store.meanings[literal].view if self.store.meanings[literal].kind == EQUAL else NO_VIEW

    def values(self, operand: Any) -> list[int]:
        """The operand's values, or at least those. The caller must know that they are few."""
        domain = Ranges.between(self.lower(operand), self.upper(operand))
        if isinstance(operand, Variable):
            domain = domain & operand.domain
        return [value for value in domain if self.contains(operand, value)]

    def counts(self) -> str:
        return f"{self.store.bounds.size() // 2:,} numbers and {self.store.positions.size() - 1:,} Booleans"
