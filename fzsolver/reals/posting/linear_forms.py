"""A model whose floats are all linear needs no contractors. Each requirement becomes a propagator of its own, whose
short explanations let it learn as integers do."""

from __future__ import annotations

from math import inf

from fzsolver.common import thresholds
from fzsolver.common.type_names import Any
from fzsolver.engine.constants import TRUE
from fzsolver.flatzinc.model import FLOAT, Model, Variable
from fzsolver.intervals.real import CONSTANT, LEAF, SUM
from fzsolver.posting.builder import Builder
from fzsolver.reals.contractors.linear_rows import FloatInequality
from fzsolver.reals.expressions.graph import ONE, ZERO, Expression, Pair, add, multiply
from fzsolver.reals.expressions.link import cell_of, new_float

LINEAR_WORDS = frozenset(
    "float int2float lin eq ne le lt ge gt reif imp in dom set plus minus array var element"
    " nonshifted ceil floor round".split()
)
# Shared sums are written out in each row that uses them, which may take this many times the size of the graph.
MOST_GROWTH = 20


def has_linear_floats(model: Model) -> bool:
    for constraint in model.constraints:
        if "float" in constraint.name and not LINEAR_WORDS.issuperset(constraint.name.split("_")):
            if constraint.name != "float_times" or all(isinstance(each, Variable) for each in constraint.arguments[:2]):
                return False
    return True


class Form:
    def __init__(self, weights: dict[Variable, Pair], constant: Pair) -> None:
        self.weights, self.constant = weights, constant


def forms_of(nodes: list[Expression], leaves: list[Variable]) -> dict[Expression, Form]:
    """For each linear node. They come children first. Returns nothing if the forms grow too long."""
    forms: dict[Expression, Form] = {}
    budget = 100_000 + MOST_GROWTH * sum([len(node.children) for node in nodes])
    for number, node in enumerate(nodes):
        if node.operation == LEAF:
            forms[node] = Form({leaves[number]: ONE}, ZERO)
        elif node.operation == SUM and node.level == 1:
            forms[node] = Form(
                dict(zip([leaves[each.constant[0]] for each in node.children], node.weights)), node.constant
            )
        elif node.operation == CONSTANT or (node.operation == SUM and all([each in forms for each in node.children])):
            forms[node] = form = Form({}, node.constant)
            for weight, child in zip(node.weights, node.children):
                if forms[child].constant is not ZERO:
                    form.constant = add(form.constant, multiply(weight, forms[child].constant))
                for leaf, inner in forms[child].weights.items():
                    share = weight if inner is ONE else multiply(weight, inner)
                    form.weights[leaf] = add(form.weights[leaf], share) if leaf in form.weights else share
            if (budget := budget - len(form.weights)) < 0:
                return {}
    return forms


def post_inequality(
    builder: Builder,
    views: dict[Variable, int],
    condition: int,
    form: Form,
    sign: int,
    limit: float,
    is_strict: bool,
    goal: int = -1,
) -> bool:
    """`condition -> goal + sign * form <= limit`. Returns False if the propagator cannot take it."""
    weights = {
        each: (low, high) if sign > 0 else (-high, -low) for each, (low, high) in form.weights.items() if low or high
    }
    if any(
        [
            low <= 0 <= high or max(-low, high) == inf or builder.exact.is_wide(views[each])
            for each, (low, high) in weights.items()
        ]
    ):
        return False
    terms = [(goal, 1.0, 1.0)] if goal >= 0 else []
    if condition == TRUE and not is_strict:
        terms += [(view, 1.0, 1.0) for view in group_values(builder, weights)]
    terms += [
        (views[each], low, high) if low > 0 else (views[each] ^ 1, -high, -low) for each, (low, high) in weights.items()
    ]
    rest = add((limit, limit), multiply(form.constant, (-sign, -sign)))[not is_strict]
    return bool(builder.add(FloatInequality(condition, terms, rest, is_strict)))


def group_values(builder: Builder, weights: dict[Variable, Pair]) -> list[int]:
    """Takes out the flags `x = v` of each x that has many. Only one holds, so a float can stand for their cost."""
    groups: dict[int, dict[int, Any]] = {}
    for variable in weights:
        if (
            variable.kind is not FLOAT
            and builder.is_binary(variable)
            and (view := builder.valued_view(literal := builder.literal(variable))) >= 0
        ):
            groups.setdefault(view, {}).setdefault(literal, variable)
    costs = []
    for view, flags in groups.items():
        if len(flags) >= thresholds.FEWEST_GROUPED_VALUES:
            selectors: dict[float, list[int]] = {}
            for value in range(builder.exact.lower(view), builder.exact.upper(view) + 1):
                literal = builder.view_equals(view, value)
                if not builder.is_true(literal ^ 1):
                    selectors.setdefault(weights.pop(flags[literal])[0] if literal in flags else 0.0, []).append(
                        literal
                    )
            costs.append(least_cost(builder, selectors))
    return costs


def least_cost(builder: Builder, selectors: dict[float, list[int]]) -> int:
    """A float that is at least the cost of the selector that holds."""
    costs = sorted(selectors)
    view = new_float(builder.store, costs[0], costs[-1])
    reaches = [builder.exact.literal(view, cell_of(cost)) for cost in costs]
    for at, cost in enumerate(costs):
        for selector in selectors[cost]:
            builder.implies(selector, reaches[at])
        if at + 1 < len(costs):
            builder.clause([reaches[at] ^ 1, *selectors[cost], reaches[at + 1]])
    return view
