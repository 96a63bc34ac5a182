"""Looks constraints up in the table, and checks their arguments. Nothing unchecked may reach compiled propagators."""

from __future__ import annotations

import sys
from math import isinf

import cython
from cython.cimports.fzsolver.common.stop import Stop
from cython.cimports.fzsolver.engine.types import FALSE, TRUE, Lit
from cython.cimports.fzsolver.flatzinc.assembler import kind_of
from cython.cimports.fzsolver.flatzinc.model import Constraint, Model, Variable
from cython.cimports.fzsolver.posting.builder import Builder

from fzsolver.common.type_names import Any, Callable
from fzsolver.errors import InputError
from fzsolver.flatzinc.assembler import as_float
from fzsolver.flatzinc.model import BOOL, FLOAT, INT, SET
from fzsolver.loading.table import CONSTRAINTS, HOOKS, INTERNAL, REIFIED_BY_ARITY, RELATIONS

KINDS = {"bool": BOOL, "int": INT, "float": FLOAT, "set": SET, "floats": "set of float"}
LARGEST_FLOAT = sys.float_info.max
HINT = "compile the model with `minizinc --solver fzsolver`, so that it uses only what fzsolver has"


@cython.final
@cython.cclass
class Parameter:
    text: str
    kind: str
    may_vary: cython.bint
    is_array: cython.bint
    length: str

    def __init__(self, text: str) -> None:
        scalar, bracket, rest = text.partition("[")
        self.text = ("an array of " if bracket else "") + scalar.replace("floats", "set of float")
        self.may_vary = scalar.startswith("var ")
        self.kind = KINDS[scalar.removeprefix("var ")]
        self.is_array = bool(bracket)
        self.length = rest.removesuffix("]")

    @cython.cfunc
    def conform(self, value: Any) -> Any:
        """The value as the posting function expects it, or None if it does not fit."""
        if isinstance(value, Variable):
            return value if self.may_vary and cython.cast(Variable, value).kind is self.kind else None
        found = kind_of(value)
        if self.kind is FLOAT and (found is FLOAT or found is INT or found == "infinity"):
            # MiniZinc prints the largest double rounded up, so that it reads as infinite.
            return (
                max(-LARGEST_FLOAT, min(as_float(value), LARGEST_FLOAT))
                if found is not FLOAT or isinf(value)
                else value
            )
        if found is self.kind or found == self.kind:
            return value
        if self.kind == "set of float" and found is SET and not value:
            return value
        return int(value) if self.kind is INT and found is BOOL else None

    @cython.cfunc
    def conform_array(self, values: Any) -> Any:
        if not isinstance(values, tuple):
            return None
        for value in cython.cast(tuple, values):
            if self.conform(value) is not value:
                changed = tuple([self.conform(each) for each in values])
                return None if None in changed else changed
        return values


@cython.final
@cython.cclass
class Predicate:
    """`form` is "" for a constraint, and "plain", "reif" or "imp" for a relation."""

    path: str
    function: Callable[..., object] | None
    parameters: list[Parameter]
    form: str
    negated: cython.bint
    is_hook: cython.bint

    def __init__(self, path: str, signature: str, form: str) -> None:
        self.negated = path.startswith("not ")
        self.path = path.removeprefix("not ")
        self.function, self.is_hook = None, ".hooks." in path
        self.form = form
        self.parameters = [Parameter(text) for text in signature.split(", ") if text]
        if form in ("reif", "imp"):
            self.parameters.append(Parameter("var bool"))

    @cython.cfunc
    def check(self, constraint: Constraint) -> Constraint:
        arguments = constraint.arguments
        if len(arguments) != len(self.parameters):
            raise InputError(f"{constraint.name} takes {len(self.parameters)} arguments, not {len(arguments)}")
        length: cython.Py_ssize_t = -1
        for index in range(len(arguments)):
            parameter: Parameter = self.parameters[index]
            given = arguments[index]
            value = parameter.conform_array(given) if parameter.is_array else parameter.conform(given)
            if value is None:
                raise InputError(f"argument {index + 1} of {constraint.name} must be {parameter.text}")
            if parameter.length:
                if length >= 0 and len(value) != length:
                    raise InputError(f"the arrays of {constraint.name} differ in length: {length} and {len(value)}")
                length = len(value)
            if value is not given:
                arguments = (*arguments[:index], value, *arguments[index + 1 :])
        return constraint if arguments is constraint.arguments else constraint.with_arguments(arguments)

    @cython.cfunc
    def post(self, builder: Builder, arguments: tuple[Any, ...]) -> Any:
        if self.function is None:
            module, name = self.path.rsplit(".", 1)
            package = "fzsolver.reals.posting" if module == "floats" else "fzsolver.posting"
            self.function = getattr(__import__(f"{package}.{module}", fromlist=[name]), name)
        return self.function(builder, *self.expand(builder, arguments))

    @cython.cfunc
    def expand(self, builder: Builder, arguments: tuple[Any, ...]) -> tuple[Any, ...]:
        """A relation's function takes the literals under which it holds and does not, and then the other arguments."""
        if not self.form:
            return arguments
        when: Lit = TRUE
        unless: Lit = FALSE
        if self.form != "plain":
            when, arguments = builder.literal(arguments[-1]), arguments[:-1]
            unless = when ^ 1 if self.form == "reif" else FALSE
        return ((unless, when) if self.negated else (when, unless)) + arguments


@cython.final
@cython.cclass
class Predicates:
    known: dict[str, Predicate]

    def __init__(self, with_internal: bool = False) -> None:
        self.known = {name: Predicate(path, "", "") for name, path in INTERNAL.items()} if with_internal else {}

    @cython.cfunc
    def find(self, name: str) -> Predicate:
        if (known := self.known.get(name)) is not None:
            return known
        base, _, suffix = name.rpartition("_")
        if row := CONSTRAINTS.get(name) or HOOKS.get(name):
            self.known[name] = Predicate(*row, "")
        elif name in RELATIONS:
            self.known[name] = Predicate(*RELATIONS[name], "plain")
        elif base in RELATIONS and suffix in ("reif", "imp"):
            self.known[name] = Predicate(*RELATIONS[base], suffix)
        else:
            raise InputError(f"the predicate '{name}' is unknown; {HINT}")
        return self.known[name]

    def path_of(self, name: str) -> str:
        return self.find(name).path

    def expand(self, builder: Builder, constraint: Constraint) -> tuple[Any, ...]:
        return self.find(constraint.name).expand(builder, constraint.arguments)

    def check(self, model: Model, stop: Stop) -> None:
        """Raises InputError for the first constraint that is not well formed, and spells the others the one way."""
        constraints = model.constraints
        for index in range(len(constraints)):
            constraint: Constraint = constraints[index]
            if index & 1023 == 0:
                stop.check()
            try:
                predicate = self.find(constraint.name)
                if len(constraint.arguments) == len(predicate.parameters) + 1 and constraint.name in REIFIED_BY_ARITY:
                    constraint = constraint.with_arguments(constraint.arguments, constraint.name + "_reif")
                    predicate = self.find(constraint.name)
                constraints[index] = predicate.check(constraint)
                if predicate.is_hook:
                    model.hooks.append(constraints[index])
            except InputError as error:
                raise InputError(error.message, constraint.offset) from None

    def post(self, builder: Builder, constraints: list[Constraint]) -> None:
        constraint: Constraint
        variable: Variable
        has_subterms: cython.bint = False
        for variable in builder.model.variables:
            has_subterms |= variable.auxiliary
        for constraint in constraints:
            builder.constraint = constraint
            first = builder.engine.slots.size()
            try:
                self.find(constraint.name).post(builder, constraint.arguments)
            except InputError as error:
                raise InputError(f"{constraint.name}: {error.message}", constraint.offset) from None
            if has_subterms and builder.engine.slots.size() > first:
                builder.posted.append((constraint, first, builder.engine.slots.size()))
            builder.engine.spend(100)
