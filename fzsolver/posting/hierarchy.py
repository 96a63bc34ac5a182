"""Orders the rules of decomposed expressions as in Zoeteweij and Apt, section 5.9.2: for each constraint, evaluate
its subterms bottom-up, apply it, and propagate back top-down."""

from __future__ import annotations

from fzsolver.common.type_names import Any, Callable
from fzsolver.flatzinc.model import Variable, variables_in
from fzsolver.posting.builder import Builder
from fzsolver.propagators.arithmetic.rules import BACKWARD, BOTH, FORWARD


class Definition:
    def __init__(self, factors: tuple[Any, ...], forward: Any, backward: Any) -> None:
        self.factors = factors
        self.forward = forward
        self.backward = backward


def add_definition(builder: Builder, result: Any, factors: tuple[Any, ...], make: Callable[[int], Any]) -> None:
    """Posts `result = f(factors)`, given a way to make the propagator for some of its rules."""
    definitions = builder.shared.get(Definition, {})
    is_subterm = isinstance(result, Variable) and result.auxiliary and result not in definitions
    if not is_subterm or builder.options.schedule != "hierarchical":
        builder.add(make(BOTH))
        return
    if not definitions:
        builder.shared[Definition] = definitions
        builder.finishers.append(lambda: add_schedule(builder, definitions))
    definitions[result] = definition = Definition(factors, make(FORWARD), make(BACKWARD))
    builder.add(definition.forward)
    builder.add(definition.backward)


def add_schedule(builder: Builder, definitions: dict[Variable, Definition]) -> None:
    from fzsolver.engine.schedule import Schedule

    placed = {rule.identity for each in definitions.values() for rule in (each.forward, each.backward)}
    order = []
    for constraint, first, end in builder.posted:
        own = [identity for identity in range(first, end) if identity not in placed]
        subterms = bottom_up(variables_in(constraint.arguments), definitions) if own else []
        if subterms:
            order += [each.forward.identity for each in subterms] + own
            order += [each.backward.identity for each in reversed(subterms)]
    if order:
        builder.add(Schedule(builder.engine, order))


def bottom_up(roots: list[Variable], definitions: dict[Variable, Definition]) -> list[Definition]:
    ordered, seen = [], set()
    stack = [(root, False) for root in reversed(roots)]
    while stack:
        variable, expanded = stack.pop()
        if expanded:
            ordered.append(definitions[variable])
        elif variable in definitions and variable not in seen:
            seen.add(variable)
            stack.append((variable, True))
            stack += [(factor, False) for factor in variables_in(definitions[variable].factors)]
    return ordered
