"""Collects a model's float constraints, and rebuilds the expressions that MiniZinc has flattened."""

from __future__ import annotations

from fzsolver.common.type_names import Any, Callable
from fzsolver.engine.constants import FALSE, TRUE
from fzsolver.flatzinc.model import FLOAT, Variable, variables_in
from fzsolver.intervals.real import MAXIMUM, MINIMUM
from fzsolver.posting.builder import Builder
from fzsolver.reals.expressions.graph import MINUS_ONE, ONE, ZERO, Expression, Graph, Pair, divide, literal, multiply
from fzsolver.reals.expressions.link import integer_hull, new_float
from fzsolver.reals.expressions.system import (
    ABOVE,
    AT_LEAST,
    AT_MOST,
    BELOW,
    ESSENTIAL,
    EXACTLY,
    FOR_RELAXATION,
    REDUNDANT,
)

MIRRORED = {AT_MOST: AT_LEAST, AT_LEAST: AT_MOST, BELOW: ABOVE, ABOVE: BELOW}
# Weights and operands, whose weighted sum is compared with zero
Terms = list[tuple[Any, Any]]
Maker = Callable[[list[Expression]], Expression]


def float_model(builder: Builder) -> FloatModel:
    if FLOAT not in builder.shared:
        builder.shared[FLOAT] = FloatModel(builder)
    model: FloatModel = builder.shared[FLOAT]
    return model


def as_pair(number: Any) -> Pair:
    return literal(number) if isinstance(number, float) else integer_hull(number, number)


class FloatModel:
    def __init__(self, builder: Builder) -> None:
        self.builder = builder
        self.graph = Graph()
        model = builder.model
        # Variables that search or paving splits must be leaves.
        self.pinned = set(variables_in(model.annotations) + (model.output_variables() if builder.options.pave else []))
        self.definitions: dict[Variable, tuple[Any, Maker]] = {}
        self.equations: list[tuple[Any, Any, Maker]] = []
        self.comparisons: list[tuple[int, Terms, int, int]] = []
        self.enclosures: list[tuple[Any, Any]] = []
        self.uses: dict[Any, int] = {}
        self.expressions: dict[Variable, Expression] = {}
        # By leaf: its variable and its view
        self.leaves: list[tuple[Variable, int]] = []
        # `(expression, relation, limit, condition, role)`
        self.requirements: list[tuple[Expression, int, Pair, int, int]] = []
        self.results: list[Expression] = []

    def count_uses(self, operands: Any) -> None:
        for variable in variables_in(tuple(operands)):
            self.uses[variable] = self.uses.get(variable, 0) + 1

    def can_define(self, result: Any) -> bool:
        is_derived = isinstance(result, Variable) and result.kind is FLOAT and (result.introduced or result.defined)
        return is_derived and result not in self.definitions and result not in self.pinned

    def define(self, result: Any, inputs: Any, make: Maker) -> None:
        self.count_uses(inputs)
        if self.can_define(result):
            self.definitions[result] = (inputs, make)
        else:
            self.count_uses([result])
            self.equations.append((result, inputs, make))

    def equate(self, terms: Terms, defined: Any) -> None:
        own = [weight for weight, operand in terms if operand is defined]
        if len(own) != 1 or not 0 < abs(own[0]) < float("inf") or not self.can_define(defined):
            self.compare(TRUE, terms, EXACTLY)
            return
        others = [term for term in terms if term[1] is not defined]
        weights = [divide(literal(-weight), literal(own[0])) for weight, _ in others]
        inputs = [operand for _, operand in others]
        self.define(defined, inputs, lambda children: self.graph.linear(list(zip(weights, children))))

    def compare(self, condition: int, terms: Terms, relation: int, role: int = ESSENTIAL) -> None:
        if condition != FALSE:
            self.count_uses([operand for _, operand in terms])
            self.comparisons.append((condition, terms, relation, role))

    def imply_linear(self, terms: Terms, relation: int) -> None:
        """A constraint on integers that the engine enforces, and that the linear relaxation should know."""
        self.compare(TRUE, terms, relation, FOR_RELAXATION)

    def enclose(self, result: Any, entries: Any) -> None:
        self.enclosures.append((result, entries))

    def expression(self, operand: Any) -> Expression:
        if not isinstance(operand, Variable):
            return self.graph.constant(as_pair(operand))
        if operand not in self.expressions:
            self.expressions[operand] = self.graph.leaf()
            if operand.kind is FLOAT:
                self.builder.require(bool(operand.domain))
                view = new_float(self.builder.store, literal(operand.domain.low)[0], literal(operand.domain.high)[1])
            else:
                view = self.builder.view(operand)
            self.leaves.append((operand, view))
        return self.expressions[operand]

    def build(self) -> None:
        self.expand_definitions()
        for result, inputs, make in self.equations:
            self.results.append(make(list(map(self.expression, inputs))))
            self.require(TRUE, [(ONE, self.results[-1]), (MINUS_ONE, self.expression(result))], EXACTLY, ESSENTIAL)
        for condition, terms, relation, role in self.comparisons:
            self.builder.engine.spend(300 * len(terms))
            known = self.expressions
            self.require(
                condition,
                [(as_pair(weight), known.get(each) or self.expression(each)) for weight, each in terms],
                relation,
                role,
            )
        for result, entries in self.enclosures:
            for operation, relation in ((MINIMUM, AT_LEAST), (MAXIMUM, AT_MOST)):
                extreme = self.graph.node(operation, dict.fromkeys(map(self.expression, entries)))
                self.require(TRUE, [(ONE, self.expression(result)), (MINUS_ONE, extreme)], relation, REDUNDANT)

    def expand_definitions(self) -> None:
        """Depth first, without recursion. A definition that closes a cycle becomes an equation."""
        entered: set[Any] = set()
        stack = list(reversed(self.definitions))
        while stack:
            variable = stack[-1]
            self.builder.engine.spend(1000)
            if variable in self.expressions or variable not in self.definitions:
                stack.pop()
                continue
            inputs, make = self.definitions[variable]
            missing = [
                each
                for each in variables_in(tuple(inputs))
                if each in self.definitions and each not in self.expressions
            ]
            if not missing:
                self.expressions[variable] = expression = make(list(map(self.expression, inputs)))
                expression.is_shared |= self.uses.get(variable, 0) > 1
                self.results.append(expression)
            elif variable in entered or not entered.isdisjoint(missing):
                self.equations.append((variable, *self.definitions.pop(variable)))
            else:
                entered.add(variable)
                stack += missing

    def require(self, condition: int, terms: list[tuple[Pair, Expression]], relation: int, role: int) -> None:
        """Gives the sum a standard form, so that requirements on the same sum share its node."""
        terms, offset = self.graph.collect(terms, ZERO)
        limit = multiply(offset, MINUS_ONE)
        if terms and (terms[0][0][0] > 0 or terms[0][0][1] < 0):
            scale = terms[0][0] if len(terms) == 1 else ONE if terms[0][0][0] > 0 else MINUS_ONE
            if len(terms) == 1 or scale is MINUS_ONE:
                terms = [(ONE if len(terms) == 1 else (-high, -low), term) for (low, high), term in terms]
            limit, relation = divide(limit, scale), MIRRORED.get(relation, relation) if scale[0] < 0 else relation
        self.requirements.append((self.graph.sum_of(terms), relation, limit, condition, role))
