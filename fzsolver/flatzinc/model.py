"""A FlatZinc model as plain objects.

An argument is a `bool`, `int`, `float`, `str`, `Ranges` (a set), `Variable`, `Annotation`, or a tuple of those (an
array). Named arrays are shared, not copied. The module is compiled because there may be a million of each object.
"""

from __future__ import annotations

import cython

from fzsolver.common.type_names import Any, Iterable, Iterator
from fzsolver.intervals.infinity import INFINITY, MINUS_INFINITY, Bound

# The kinds of variable and of constant. Compare them with `is`.
BOOL, INT, FLOAT, SET = "bool", "int", "float", "set of int"


class Ranges:
    """A set of integers or floats, as sorted and disjoint closed ranges. Integer ends may be infinite."""

    def __init__(self, pairs: tuple[tuple[Bound, Bound], ...], of_floats: cython.bint = False) -> None:
        self.pairs = pairs
        self.of_floats = of_floats or (len(pairs) > 0 and isinstance(pairs[0][0], float))

    @staticmethod
    def between(low: Bound, high: Bound) -> Ranges:
        return Ranges(((low, high),) if low <= high else (), isinstance(low, float))

    @staticmethod
    def union(pairs: Iterable[tuple[Bound, Bound]]) -> Ranges:
        merged: list[tuple[Bound, Bound]] = []
        for low, high in sorted(pairs):
            if low > high:
                continue
            if merged and low <= (merged[-1][1] if isinstance(low, float) else merged[-1][1] + 1):
                merged[-1] = (merged[-1][0], max(high, merged[-1][1]))
            else:
                merged.append((low, high))
        return Ranges(tuple(merged))

    @staticmethod
    def of(values: Iterable[Bound]) -> Ranges:
        return Ranges.union([(value, value) for value in values])

    @property
    def low(self) -> Bound:
        return self.pairs[0][0]

    @property
    def high(self) -> Bound:
        return self.pairs[-1][1]

    @property
    def size(self) -> Bound:
        return sum([high - low + 1 for low, high in self.pairs])

    def __and__(self, other: Ranges) -> Ranges:
        common = []
        mine = theirs = 0
        while mine < len(self.pairs) and theirs < len(other.pairs):
            (low, high), (other_low, other_high) = self.pairs[mine], other.pairs[theirs]
            if max(low, other_low) <= min(high, other_high):
                common.append((max(low, other_low), min(high, other_high)))
            if high < other_high:
                mine += 1
            else:
                theirs += 1
        return Ranges(tuple(common), self.of_floats)

    def __contains__(self, value: Bound) -> bool:
        start: cython.Py_ssize_t = 0
        end: cython.Py_ssize_t = len(self.pairs)
        while start < end:
            middle = (start + end) // 2
            if self.pairs[middle][1] < value:
                start = middle + 1
            else:
                end = middle
        return start < len(self.pairs) and bool(self.pairs[start][0] <= value)

    def __iter__(self) -> Iterator[int]:
        return iter([value for low, high in self.pairs for value in range(low, high + 1)])

    def __bool__(self) -> bool:
        return len(self.pairs) > 0

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Ranges) and self.pairs == other.pairs

    def __hash__(self) -> int:
        return hash(self.pairs)

    def __reduce__(self) -> tuple[Any, ...]:
        return Ranges, (self.pairs, self.of_floats)

    def __repr__(self) -> str:
        return f"Ranges({self.pairs})"


ALL_INTEGERS = Ranges.between(MINUS_INFINITY, INFINITY)
ALL_FLOATS = Ranges.between(float("-inf"), float("inf"))
BOTH_BOOLEANS = Ranges.between(0, 1)


class Variable:
    """The domain of a set variable is the set of its possible members.

    `introduced` and `defined` are FlatZinc's annotations. Presolve makes `auxiliary` variables, which the others
    determine and which search therefore leaves alone.
    """

    def __init__(self, name: str, kind: str, domain: Ranges, index: cython.int) -> None:
        self.name = name
        self.kind = kind
        self.domain = domain
        self.index = index
        self.introduced = self.defined = self.auxiliary = False

    def __hash__(self) -> int:
        return self.index

    def __repr__(self) -> str:
        return self.name


class Annotation:
    def __init__(self, name: str, arguments: tuple[Any, ...] = ()) -> None:
        self.name = name
        self.arguments = arguments

    def __repr__(self) -> str:
        return f"{self.name}{self.arguments}" if self.arguments else self.name


class Constraint:
    """`consistency` is "domain", "bounds" or "". A `redundant` one follows from the rest. `offset` is in bytes."""

    def __init__(self, name: str, arguments: tuple[Any, ...], offset: int | None = None) -> None:
        self.name = name
        self.arguments = arguments
        self.offset = offset
        self.defines: Variable | None = None
        self.consistency = ""
        self.redundant = False

    def with_arguments(self, arguments: tuple[Any, ...], name: str = "") -> Constraint:
        other = new_constraint(name or self.name, arguments, self.offset)
        other.defines, other.consistency, other.redundant = self.defines, self.consistency, self.redundant
        return other

    def __repr__(self) -> str:
        return f"{self.name}{self.arguments}"


def new_annotation(name: str, arguments: tuple[Any, ...]) -> Annotation:
    """This and `new_constraint` spare the reader a call through Python."""
    annotation: Annotation = Annotation.__new__(Annotation)
    annotation.name, annotation.arguments = name, arguments
    return annotation


def new_constraint(name: str, arguments: tuple[Any, ...], offset: Any) -> Constraint:
    constraint: Constraint = Constraint.__new__(Constraint)
    constraint.name, constraint.arguments, constraint.offset, constraint.consistency = name, arguments, offset, ""
    return constraint


class Output:
    """A name to print. For an array, `index_sets` has one `(first, last)` for each dimension."""

    def __init__(self, name: str, kind: str, value: Any, index_sets: tuple[tuple[int, int], ...] | None) -> None:
        self.name = name
        self.kind = kind
        self.value = value
        self.index_sets = index_sets


class Model:
    """`goal` is "satisfy", "minimize" or "maximize"; `annotations` are the solve item's."""

    def __init__(self) -> None:
        self.variables: list[Variable] = []
        self.constraints: list[Constraint] = []
        self.outputs: list[Output] = []
        # Variables that presolve has taken out, each with the polynomial that gives its value
        self.eliminated: dict[Variable, Any] = {}
        # The reified constraints of which presolve has kept one direction
        self.halved: list[Constraint] = []
        # The constraints that ask something of search
        self.hooks: list[Constraint] = []
        # Only for an explanation: the annotations of each constraint by its index, and of each variable
        self.notes: dict[int | Variable, list[Any]] | None = None
        self.goal = ""
        self.objective: Any = None
        self.annotations: tuple[Annotation, ...] = ()

    def add_variable(self, name: str, kind: str, domain: Ranges) -> Variable:
        variable: Variable = Variable.__new__(Variable)
        variable.name, variable.kind, variable.domain, variable.index = name, kind, domain, len(self.variables)
        self.variables.append(variable)
        return variable

    def add_auxiliary(self, kind: str, domain: Ranges) -> Variable:
        variable = self.add_variable(f"_auxiliary{len(self.variables)}", kind, domain)
        variable.introduced = variable.defined = variable.auxiliary = True
        return variable

    def output_variables(self) -> list[Variable]:
        return variables_in(tuple([output.value for output in self.outputs]))

    def copy(self) -> Model:
        """A model whose lists can change without touching this one. The variables and constraints are shared."""
        other = Model()
        other.variables, other.constraints, other.outputs = self.variables[:], self.constraints[:], self.outputs
        other.goal, other.objective, other.annotations = self.goal, self.objective, self.annotations
        other.eliminated, other.halved, other.hooks = dict(self.eliminated), self.halved[:], self.hooks
        return other


def element_names(output: Output) -> list[tuple[str, Any]]:
    """Each value of an output with its name, such as `x[2]`."""
    if output.index_sets is None:
        return [(output.name, output.value)]
    from itertools import product

    indices = product(*[range(first, last + 1) for first, last in output.index_sets])
    return [(f"{output.name}[{','.join(map(str, index))}]", each) for index, each in zip(indices, output.value)]


def variables_in(arguments: tuple[Any, ...]) -> list[Variable]:
    """Every variable among the arguments, at any depth, in order and with repeats."""
    found: list[Variable] = []
    for argument in arguments:
        if isinstance(argument, Variable):
            found.append(argument)
        elif isinstance(argument, tuple):
            found += variables_in(argument)
        elif isinstance(argument, Annotation):
            found += variables_in(argument.arguments)
    return found
