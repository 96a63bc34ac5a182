"""A model's symmetries, as the automorphisms of a coloured graph of its variables, labels and constraints."""

from __future__ import annotations

from collections import Counter

from fzsolver.common import thresholds
from fzsolver.common.type_names import Any, Callable
from fzsolver.flatzinc.model import Constraint, Model, Variable, variables_in
from fzsolver.presolve.labels import compared, counting_maximum, label_classes

# By constraint: the groups of arrays whose entries may be reordered together
UNORDERED: dict[str, Any] = {
    **dict.fromkeys(
        "array_bool_and array_bool_or array_bool_xor fzn_all_different_int fzsolver_count".split(), ((0,),)
    ),
    **dict.fromkeys("array_int_maximum array_int_minimum fzsolver_nvalue".split(), ((1,),)),
    **dict.fromkeys("bool_clause fzsolver_clause".split(), ((0,), (1,))),
    **dict.fromkeys("int_lin_eq int_lin_le int_lin_ne bool_lin_eq bool_lin_le".split(), ((0, 1),)),
    **dict.fromkeys("fzsolver_cumulative fzsolver_diffn".split(), ((0, 1, 2, 3),)),
    "fzsolver_all_different_except": ((0,),),
    "fzsolver_disjunctive": ((0, 1, 2),),
    "fzsolver_cardinality": ((0,), (1, 2)),
    "fzsolver_cardinality_between": ((0,), (1, 2, 3)),
    "fzsolver_bin_packing_load": ((0, 1), (2, 3)),
}
COMMUTATIVE = frozenset(
    "int_eq int_ne int_plus int_times product int_max int_min bool_eq bool_ne bool_xor bool_and bool_or set_eq set_ne"
    " set_intersect set_union".split()
)


class Label:
    """One value of a class of labels."""

    def __init__(self, leader: Variable, value: int) -> None:
        self.leader, self.value = leader, value


class Symmetry:
    """If `s` is a solution, then so is the one that gives `x` the value `labels[x][s[variables[x]]]`.

    Each map holds only what it moves.
    """

    def __init__(self, variables: dict[Variable, Variable], labels: dict[Variable, dict[int, int]]) -> None:
        self.variables, self.labels = variables, labels


def rows_of(role: Any, argument: Any) -> list[tuple[Any, Any]]:
    """Each entry of an ordered argument, at any depth, with the way to it as its role."""
    if isinstance(argument, tuple) and variables_in(argument):
        return [row for place, each in enumerate(argument) for row in rows_of((role, "entry", place), each)]
    return [(role, (argument,))]


class Picture:
    def __init__(self, model: Model, spend: Callable[[int], object]) -> None:
        self.palette: dict[Any, int] = {}
        self.colours: list[int] = []
        self.edges: list[tuple[int, int]] = []
        self.vertices: dict[Any, int] = {}
        constraints = [each for each in model.constraints if not each.redundant]
        spend(1000 * len(constraints))
        ignored = counting_maximum(model, constraints)
        constraints = [each for each in constraints if each is not ignored]
        self.classes = label_classes(model, constraints)
        leaders = dict.fromkeys(self.classes.values())
        self.labels: dict[Any, Label] = {
            (leader, value): Label(leader, value) for leader in leaders for value in leader.domain
        }
        for label in self.labels.values():
            self.vertices[label] = self.vertex(("label", label.leader))
        used = set(variables_in(tuple([each.arguments for each in constraints])))
        for variable in [each for each in model.variables if each in used]:
            colour = variable.kind, variable.domain, variable is model.objective, self.classes.get(variable)
            self.vertices[variable] = self.vertex(colour)
        for constraint in constraints:
            before = len(self.edges)
            self.draw(constraint)
            spend(1000 + 300 * (len(self.edges) - before))
            if self.is_too_large():
                return

    def is_too_large(self) -> bool:
        return len(self.colours) > thresholds.MOST_SYMMETRY_VERTICES

    def vertex(self, colour: Any) -> int:
        self.colours.append(self.palette.setdefault(colour, len(self.palette)))
        return len(self.colours) - 1

    def join(self, colour: Any, links: list[tuple[Any, int]]) -> int:
        """A vertex, with a port for each role. How often a vertex has a role is part of that role."""
        centre, ports = self.vertex(colour), {}
        for (role, vertex), count in Counter(links).items():
            if (role, count) not in ports:
                ports[role, count] = self.vertex(("port", role, count))
                self.edges.append((centre, ports[role, count]))
            self.edges.append((ports[role, count], vertex))
        return centre

    def draw(self, constraint: Constraint) -> None:
        name, arguments = self.spelt_with_labels(constraint)
        base = name.removesuffix("_reif").removesuffix("_imp")
        groups = UNORDERED.get(base, ())
        rows: list[tuple[Any, Any]] = [
            (group, row) for group in groups for row in zip(*[arguments[at] for at in group])
        ]
        for at, argument in enumerate(arguments):
            if any([at in group for group in groups]):
                continue
            rows += rows_of(0 if base in COMMUTATIVE and at < 2 else at, argument)
        constants, links = [], []
        for role, row in rows:
            shape = role, tuple([None if isinstance(each, (Variable, Label)) else each for each in row])
            named = [(at, self.vertices[each]) for at, each in enumerate(row) if isinstance(each, (Variable, Label))]
            if named:
                links.append((shape, named[0][1] if len(named) == 1 else self.join("row", named)))
            else:
                constants.append(shape)
        self.join(("constraint", name, frozenset(Counter(constants).items())), links)

    def spelt_with_labels(self, constraint: Constraint) -> tuple[str, list[Any]]:
        name, arguments, operands = constraint.name, list(constraint.arguments), compared(constraint)
        leader = next((self.classes.get(each) for each in variables_in(operands)), None)

        def named(values: Any) -> tuple[Any, ...]:
            return tuple([self.labels.get((leader, each), each) for each in values])

        if name == "fzsolver_bin_packing_load":
            loads, first, bins, weights = arguments
            return name, [loads, named(range(first, first + len(loads))), named(bins), weights]
        if operands and name.startswith("int_"):
            return name.replace("_lin", ""), [*named(operands), *arguments[3 if "_lin_" in name else 2 :]]
        if name == "fzsolver_nvalue":
            arguments[1] = named(operands)
        elif operands:
            arguments[0] = named(operands)
            if name.startswith("fzsolver_c"):
                arguments[1] = named(arguments[1]) if isinstance(arguments[1], tuple) else named(arguments[1:2])[0]
        return name, arguments


def symmetries(model: Model, spend: Callable[[int], object]) -> list[Symmetry]:
    """Generators of the group. The objective keeps its value, or gains."""
    picture = Picture(model, spend)
    counts = Counter(picture.colours)
    if picture.is_too_large() or all([counts[picture.colours[each]] == 1 for each in picture.vertices.values()]):
        return []
    from igraph import GraphBase  # its subclass would import NumPy

    things, found = list(picture.vertices), []
    members: dict[Variable, list[Variable]] = {}
    for variable, leader in picture.classes.items():
        members.setdefault(leader, []).append(variable)
    for images in GraphBase(len(picture.colours), picture.edges).automorphism_group(color=picture.colours):
        spend(20 * len(things) + 10 * len(images))
        moved = {thing: things[image] for thing, image in zip(things, images) if things[image] is not thing}
        maps: dict[Variable, dict[int, int]] = {}
        for thing, image in moved.items():
            if isinstance(thing, Label):
                maps.setdefault(thing.leader, {})[image.value] = thing.value
        variables = {thing: image for thing, image in moved.items() if isinstance(thing, Variable)}
        if moved:
            found.append(Symmetry(variables, {each: maps[leader] for leader in maps for each in members[leader]}))
    return found
