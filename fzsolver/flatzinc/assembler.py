"""Builds a `Model` from items, whichever reader found them, and checks what the grammar cannot."""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.flatzinc.model import Annotation, Constraint, Model, Ranges, Variable, new_constraint

from fzsolver.common.type_names import Any
from fzsolver.errors import InputError
from fzsolver.flatzinc import limits
from fzsolver.flatzinc.model import ALL_FLOATS, ALL_INTEGERS, BOOL, BOTH_BOOLEANS, FLOAT, INT, SET, Output
from fzsolver.intervals.infinity import INFINITY, MINUS_INFINITY

MEMBERSHIPS = {INT: "set_in", FLOAT: "float_set_in", SET: "set_subset"}
WHOLE_DOMAINS = {BOOL: BOTH_BOOLEANS, INT: ALL_INTEGERS, FLOAT: ALL_FLOATS, SET: ALL_INTEGERS}
CONSISTENCIES = {"domain": "domain", "domain_propagation": "domain", "bounds": "bounds", "bounds_propagation": "bounds"}
ARRAY_CALLS = frozenset([f"array{dimensions}d" for dimensions in "123456X"])


def kind_of(value: Any) -> str:
    if isinstance(value, Variable):
        return cython.cast(Variable, value).kind
    if isinstance(value, int):
        return BOOL if value is True or value is False else INT
    if isinstance(value, float):
        return FLOAT
    if isinstance(value, Ranges):
        return "set of float" if value.of_floats else SET
    if isinstance(value, tuple):
        return "array"
    return "string" if isinstance(value, str) else "annotation" if isinstance(value, Annotation) else "infinity"


def as_float(value: Any) -> float:
    try:
        return float(value)
    except OverflowError:
        raise InputError("an integer is too large to be a float") from None


class Assembler:
    def __init__(self) -> None:
        self.model = Model()
        self.names: dict[str, Any] = {"true": True, "false": False, "infinity": INFINITY}
        self.shared_ranges: dict[tuple[Any, Any], Ranges] = {}
        self.array_identities: set[int] = set()
        self.unlisted_elements = 0

    def lookup(self, name: str, in_annotation: cython.bint) -> Any:
        value = self.names.get(name)
        if value is not None:
            return value
        if in_annotation:
            return Annotation(name)
        raise InputError(f"the name '{name}' is not declared")

    def element(self, name: str, index: int) -> Any:
        array = self.lookup(name, False)
        if not isinstance(array, tuple):
            raise InputError(f"'{name}' is not an array")
        if not 1 <= index <= len(array):
            raise InputError(f"an index is outside 1..{len(array)}, the index set of '{name}'")
        return array[index - 1]

    def span(self, low: Any, high: Any) -> Ranges:
        if isinstance(low, float) or isinstance(high, float):
            return Ranges.between(as_float(low), as_float(high))
        key = (low, high)
        ranges = self.shared_ranges.get(key)
        if ranges is None:
            empty = low is INFINITY or high is MINUS_INFINITY
            ranges = self.shared_ranges[key] = Ranges(()) if empty else Ranges.between(low, high)
        return ranges

    def listed(self, members: list[Any]) -> Ranges:
        for member in members:
            if isinstance(member, float):
                return Ranges.of([as_float(each) for each in members])
        return Ranges.of(members)

    def declare(
        self,
        name: str,
        is_variable: cython.bint,
        kind: str,
        domain: Ranges | None,
        length: Any,
        annotations: list[Any],
        value: Any,
    ) -> cython.bint:
        """`length` is None for a scalar, and `value` is None if the item assigns none."""
        self.names[name] = self.define(name, is_variable, kind, domain, length, annotations, value)
        return True

    def define(
        self,
        name: str,
        is_variable: cython.bint,
        kind: str,
        domain: Ranges | None,
        length: Any,
        annotations: list[Any],
        value: Any,
    ) -> Any:
        """Returns the name's value, for a reader that keeps it itself."""
        if name in self.names:
            raise InputError(f"the name '{name}' is declared twice")
        if value is None and not is_variable:
            raise InputError(f"the parameter '{name}' has no value")
        if length is None and value is None:
            value = self.new_variable(name, kind, domain)
        elif length is None:
            value = self.coerce(name, is_variable, kind, domain, value)
        elif value is None:
            if length > limits.UNASSIGNED_ARRAY_LENGTH:
                raise InputError(f"'{name}' lists no elements and has more than {limits.UNASSIGNED_ARRAY_LENGTH:,}")
            self.count_unlisted(name, max(length, 0))
            value = tuple([self.new_variable(f"{name}[{index + 1}]", kind, domain) for index in range(length)])
        elif not isinstance(value, tuple):
            raise InputError(f"'{name}' is an array, but its value has the type {kind_of(value)}")
        elif len(value) != max(length, 0):
            raise InputError(f"the array '{name}' lists {len(value)} elements, which is not its declared length")
        else:
            if id(value) in self.array_identities:
                self.count_unlisted(name, len(value))
            value = tuple([self.coerce(name, is_variable, kind, domain, element) for element in value])
        if length is not None:
            self.array_identities.add(id(value))
        if self.model.notes is not None and isinstance(value, Variable):
            self.model.notes.setdefault(value, annotations)
        self.annotate(name, kind, value, annotations)
        return value

    def count_unlisted(self, name: str, length: int) -> None:
        """An array with no value, or with another array's name for one, takes memory that the file's size hides."""
        self.unlisted_elements += length
        if self.unlisted_elements > limits.UNLISTED_ELEMENTS_IN_ALL:
            most = limits.UNLISTED_ELEMENTS_IN_ALL
            raise InputError(f"with '{name}', the arrays that list no elements have more than {most:,} in all")

    def new_variable(self, name: str, kind: str, domain: Ranges | None) -> Variable:
        return self.model.add_variable(name, kind, WHOLE_DOMAINS[kind] if domain is None else domain)

    def coerce(self, name: str, is_variable: cython.bint, kind: str, domain: Ranges | None, value: Any) -> Any:
        """Checks an assigned value against its declaration, whose domain then constrains it."""
        found = kind_of(value)
        if isinstance(value, Variable):
            if not is_variable:
                raise InputError(f"the parameter '{name}' is given the variable '{value.name}'")
        elif kind is INT and found is BOOL:
            value, found = int(value), INT
        elif kind is FLOAT and (found is INT or found == "infinity"):
            value, found = as_float(value), FLOAT
        elif kind is SET and found == "set of float" and not is_variable:
            found = SET
        if found is not kind:
            raise InputError(f"'{name}' has the type {kind}, but is given a value of the type {found}")
        if domain is not None and not (isinstance(value, Variable) and cython.cast(Variable, value).domain is domain):
            self.model.constraints.append(Constraint(MEMBERSHIPS[kind], (value, domain)))
        return value

    def annotate(self, name: str, kind: str, value: Any, annotations: list[Any]) -> cython.bint:
        variable = cython.cast(Variable, value if isinstance(value, Variable) else None)
        is_own: cython.bint = variable is not None and variable.name == name
        for annotation in annotations:
            if not isinstance(annotation, Annotation):
                continue
            label: str = cython.cast(Annotation, annotation).name
            if label == "var_is_introduced" and is_own:
                variable.introduced = True
            elif label == "is_defined_var" and is_own:
                variable.defined = True
            elif label == "output_var" and not isinstance(value, tuple):
                self.model.outputs.append(Output(name, kind, value, None))
            elif label == "output_array":
                self.model.outputs.append(Output(name, kind, value, read_index_sets(name, value, annotation)))
        return True

    def constrain(self, name: str, arguments: tuple[Any, ...], annotations: list[Any], offset: Any) -> cython.bint:
        constraint = new_constraint(name, arguments, offset)
        if self.model.notes is not None:
            self.model.notes[len(self.model.constraints)] = annotations
        for each in annotations:
            if not isinstance(each, Annotation):
                continue
            annotation: Annotation = each
            if annotation.name != "defines_var":
                constraint.consistency = CONSISTENCIES.get(annotation.name, constraint.consistency)
            elif len(annotation.arguments) == 1 and isinstance(annotation.arguments[0], Variable):
                constraint.defines = annotation.arguments[0]
        self.model.constraints.append(constraint)
        return True

    def solve(self, goal: str, objective: Any, annotations: list[Any]) -> None:
        if self.model.goal:
            raise InputError("there is a second solve item")
        if goal != "satisfy" and kind_of(objective) not in (BOOL, INT, FLOAT):
            raise InputError(f"the objective has the type {kind_of(objective)}, not a number's")
        self.model.goal, self.model.objective = goal, objective
        self.model.annotations = without_array_calls(
            tuple([each for each in annotations if isinstance(each, Annotation)])
        )


def without_array_calls(value: Any) -> Any:
    """In an annotation, MiniZinc writes an array that does not start at 1 as `array1d(0..1, [x, y])`."""
    if isinstance(value, tuple) and any([isinstance(each, (tuple, Annotation)) for each in value]):
        return tuple([without_array_calls(each) for each in value])
    if not isinstance(value, Annotation) or not value.arguments:
        return value
    arguments = without_array_calls(value.arguments)
    if value.name not in ARRAY_CALLS:
        return Annotation(value.name, arguments)
    if not isinstance(arguments[-1], tuple):
        raise InputError(f"the last argument of {value.name} must be an array")
    return arguments[-1]


def read_index_sets(name: str, value: Any, annotation: Annotation) -> tuple[tuple[int, int], ...]:
    given = annotation.arguments[0] if len(annotation.arguments) == 1 else None
    if not isinstance(value, tuple) or not isinstance(given, tuple) or not given:
        raise InputError(f"output_array on '{name}' needs an array and a list of index sets")
    cells: Any = 1
    for index_set in given:
        if kind_of(index_set) is not SET or isinstance(index_set, Variable) or len(index_set.pairs) > 1:
            raise InputError(f"an index set in output_array on '{name}' is not a range of integers")
        cells *= index_set.size
    if cells != len(value) or any([index_set.size is INFINITY for index_set in given]):
        raise InputError(f"the index sets in output_array do not fit the {len(value)} elements of '{name}'")
    return tuple([index_set.pairs[0] if index_set else (1, 0) for index_set in given])
