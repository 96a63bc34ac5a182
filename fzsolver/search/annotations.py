"""Turns the solve item's annotations into branchers and a restart policy."""

from __future__ import annotations

from fzsolver.branching.brancher import Brancher
from fzsolver.branching.choices import SYNONYMS, VALUE_CHOICES, VARIABLE_CHOICES
from fzsolver.branching.labelling import Labelling
from fzsolver.branching.random import Random
from fzsolver.common.type_names import Any, Callable, Iterator
from fzsolver.errors import InputError
from fzsolver.flatzinc.assembler import as_float, kind_of
from fzsolver.flatzinc.model import BOOL, FLOAT, INT, SET, Annotation, Ranges, Variable, variables_in
from fzsolver.posting.builder import Builder
from fzsolver.search import restarts

NEEDING_DEGREES = ("occurrence", "most_constrained", "dom_w_deg")
HARMLESS = ("mzn_path", "mzn_expression_name", "mzn_constraint_name", "empty_annotation", "on_restart")


class Plan:
    """What the model asks of search."""

    def __init__(self, builder: Builder, random: Random, warn: Callable[[str], None]) -> None:
        self.builder = builder
        self.random = random
        self.warn = warn
        self.branchers: list[Brancher] = []
        self.float_guides: list[Brancher] = []
        self.variables: list[Variable] = []
        self.restart_limits: Iterator[int] | None = None
        self.warm_values: list[tuple[Variable, Any]] = []
        # From relax_and_reconstruct: the variables, the share of them to keep, and any first solution
        self.neighbourhood: tuple[list[Variable], float] | None = None
        self.degrees: dict[Variable, int] = {}
        self.follow(builder.model.annotations)

    def follow(self, annotations: tuple[Any, ...]) -> None:
        for annotation in annotations:
            if isinstance(annotation, tuple):
                self.follow(annotation)
            elif not isinstance(annotation, Annotation):
                raise InputError(f"a list of search annotations holds a value of the type {kind_of(annotation)}")
            elif annotation.name in ("seq_search", "warm_start_array"):
                self.follow(annotation.arguments)
            elif annotation.name in ("int_search", "bool_search", "set_search"):
                self.add_search(annotation)
            elif annotation.name == "float_search":
                self.add_float_search(annotation)
            elif annotation.name in restarts.POLICIES:
                self.restart_limits = restarts.from_annotation(annotation)
            elif annotation.name == "warm_start":
                self.add_warm_start(annotation.name, *expect(annotation, tuple, tuple))
            elif annotation.name == "relax_and_reconstruct":
                self.add_neighbourhood(annotation)
            elif annotation.name not in HARMLESS:
                self.warn(f"the annotation '{annotation.name}' is unknown and has no effect")

    def add_search(self, annotation: Annotation) -> None:
        operands, select, assign = expect(annotation, tuple, Annotation, Annotation)
        kinds = (SET,) if annotation.name == "set_search" else (INT, BOOL)
        if any(kind_of(operand) not in kinds for operand in operands):
            raise InputError(f"{annotation.name} is given variables of another type")
        variables = variables_in(operands)
        self.variables += variables
        choices = self.known(select.name, VARIABLE_CHOICES), self.known(assign.name, VALUE_CHOICES)
        self.branchers.append(self.labelling(variables, *choices))

    def add_float_search(self, annotation: Annotation) -> None:
        from fzsolver.reals.branchers.float_search import FloatLabelling

        operands, precision, select, assign = expect(annotation, tuple, float | int, Annotation, Annotation)
        if any(each.kind is not FLOAT for each in variables_in(operands)):
            raise InputError("float_search is given variables of another type")
        choices = self.known(select.name, VARIABLE_CHOICES), self.known(assign.name, VALUE_CHOICES)
        if (reals := self.builder.reals) and not self.builder.options.free_search:
            leaves = [reals.nodes[each] for each in variables_in(operands)]
            reals.annotated_leaves += leaves
            # When optimising, a point is looked for before each split.
            branchers = self.branchers if self.builder.model.goal == "satisfy" else self.float_guides
            branchers.append(FloatLabelling(reals.link, leaves, as_float(precision), *choices, self.random))

    def known(self, name: str, choices: tuple[str, ...]) -> str:
        name = SYNONYMS.get(name, name)
        if name not in choices:
            self.warn(f"the annotation '{name}' is unknown; using {choices[0]} in its place")
        return name if name in choices else choices[0]

    def labelling(self, variables: list[Variable], variable_choice: str, value_choice: str) -> Brancher:
        """The variables are all sets, or none is."""
        if variable_choice in NEEDING_DEGREES and not self.degrees:
            self.count_degrees()
        kind: Any = Labelling
        if variables and variables[0].kind is SET:
            from fzsolver.branching.set_labelling import SetLabelling as kind
        elif self.builder.exact.wide_views and any(map(self.builder.is_wide, variables)):
            from fzsolver.branching.wide_labelling import WideLabelling as kind
        brancher: Brancher = kind(self.builder, variables, variable_choice, value_choice, self.degrees, self.random)
        return brancher

    def count_degrees(self) -> None:
        for constraint in self.builder.model.constraints:
            self.builder.engine.spend(50)
            for variable in () if constraint.redundant else set(variables_in(constraint.arguments)):
                self.degrees[variable] = self.degrees.get(variable, 0) + 1

    def add_warm_start(self, name: str, operands: tuple[Any, ...], values: tuple[Any, ...]) -> None:
        """The values may run out early: MiniZinc's own library writes `warm_start(x, [])`."""
        if len(values) > len(operands):
            raise InputError(f"{name} has more values than variables: {len(values)} and {len(operands)}")
        for operand, value in zip(operands, values):
            if isinstance(operand, Variable) and isinstance(value, int | float | Ranges):
                if kind_of(value) is operand.kind or {kind_of(value), operand.kind} == {INT, BOOL}:
                    self.warm_values.append((operand, value))

    def add_neighbourhood(self, annotation: Annotation) -> None:
        operands, percent = expect(annotation, tuple, int)
        self.neighbourhood = variables_in(operands), min(max(percent, 0), 100) / 100
        for first_solution in annotation.arguments[2:3]:
            if isinstance(first_solution, tuple):
                self.add_warm_start(annotation.name, operands, first_solution)


def expect(annotation: Annotation, *types: Any) -> tuple[Any, ...]:
    arguments = annotation.arguments[: len(types)]
    if len(arguments) < len(types) or not all(map(isinstance, arguments, types)):
        raise InputError(f"the arguments of the annotation {annotation.name} are not of the right number and types")
    return arguments
