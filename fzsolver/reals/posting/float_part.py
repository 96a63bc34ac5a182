"""Turns the collected float constraints into a DAG and its propagators."""

from __future__ import annotations

from itertools import product

from fzsolver.common.type_names import Any
from fzsolver.engine.constants import FALSE, TRUE
from fzsolver.flatzinc.model import FLOAT, Variable, variables_in
from fzsolver.intervals.real import CONSTANT, INTEGER_POWER, LEAF, SUM
from fzsolver.posting.builder import Builder
from fzsolver.reals.contractors.fbpd import Fbpd
from fzsolver.reals.contractors.propagation import Conditional, Contraction
from fzsolver.reals.contractors.strategies import FBPD_RATIO, make_contractor
from fzsolver.reals.expressions.dag import Dag
from fzsolver.reals.expressions.graph import MINUS_ONE, ONE, ZERO, Expression, Pair, literal
from fzsolver.reals.expressions.link import Link, integer_hull
from fzsolver.reals.expressions.system import (
    ABOVE,
    ANYTHING,
    AT_LEAST,
    AT_MOST,
    BELOW,
    ESSENTIAL,
    EXACTLY,
    FOR_RELAXATION,
    OTHER_THAN,
    REDUNDANT,
    System,
)
from fzsolver.reals.linearisation.relaxation import Relaxation
from fzsolver.reals.linearisation.strictness import Strictness
from fzsolver.reals.posting.float_model import FloatModel, float_model
from fzsolver.reals.posting.floats import exclude_zero_end, within
from fzsolver.reals.posting.linear_forms import Form, forms_of, has_linear_floats, post_inequality

INFINITE = float("inf")
# MiniZinc derives bounds in plain floating point, so they may be off by this much and still say nothing new.
DERIVED_BOUND_ERROR = 1e-13
LARGEST_RELAXED_WEIGHT = 10**15
MOST_OPPOSITES = 8
EXCLUDED_BY = {BELOW: (AT_LEAST, ABOVE, EXACTLY), ABOVE: (AT_MOST, EXACTLY), OTHER_THAN: (EXACTLY,)}


class Reals:
    """The float part of a posted model."""

    def __init__(self, builder: Builder) -> None:
        self.builder = builder
        model = float_model(builder)
        options = builder.options
        enumerates = builder.model.goal == "satisfy" and (
            options.all_solutions or options.num_solutions not in (None, 1)
        )
        is_plain = not (enumerates or options.pave) and options.contractor == "auto" and options.relaxation != "off"
        # Whether the floats are left to linear propagators and the model's relaxation
        self.is_rowwise = is_plain and has_linear_floats(builder.model)
        # For that: `(condition, form, least, most)`, and the form that is maximised
        self.linear_rows: list[tuple[int, Form, float, float]] = []
        self.goal_form = Form({}, ZERO)
        self.annotated_leaves: list[int] = []
        # The variables of a constraint that a box too small to split left undecided, and their values there
        self.skipped: list[tuple[Variable, float]] = []
        self.complete(model)
        objective = self.add_objective(model)
        self.add_horner_forms(model)
        if not (self.is_rowwise or options.pave) and options.contractor == "auto":
            self.reformulate(model, objective)
        roots = [*model.expressions.values(), *model.results, *[each[0] for each in model.requirements]]
        numbers = model.graph.numbered(roots)
        dag = Dag(
            [(each.operation, [numbers[c] for c in each.children], each.weights, each.constant) for each in numbers]
        )
        self.nodes = {variable: numbers[expression] for variable, expression in model.expressions.items()}
        self.leaves = [variable for variable, _ in model.leaves]
        self.views = dict(model.leaves)
        self.declared = [self.declared_range(variable) for variable in self.leaves]
        requirements: list[Any] = [(numbers[expression], *rest) for expression, *rest in model.requirements]
        always = [each[0] for each in model.requirements if each[3] == TRUE and each[4] == ESSENTIAL]
        used = {numbers[each] for each in model.graph.numbered(always)}
        requirements += self.implicit_requirements(dag, [numbers[each] for each in model.results], used)
        strict_sides = [
            (node, relation, at_safe_end(relation, limit), *rest) for node, relation, limit, *rest in requirements
        ]
        self.system = System(builder.engine, dag, [each.kind is not FLOAT for each in self.leaves], strict_sides)
        self.is_linear = all(each.operation in (LEAF, CONSTANT, SUM) for each in numbers)
        self.has_goal = objective >= 0 and builder.model.objective.kind is FLOAT
        self.link = Link(
            self.system, builder.exact, [view for _, view in model.leaves], objective if self.has_goal else -1
        )
        self.contractor = make_contractor(
            self.system, builder.options.contractor, builder.options.box_width, self.is_linear
        )
        self.has_float_leaves = any(each.kind is FLOAT for each in self.leaves)
        has_strict = any(each[1] in (BELOW, ABOVE) for each in requirements)
        forms = forms_of(list(numbers), self.leaves) if self.is_rowwise or has_strict else {}
        self.is_rowwise = self.is_rowwise and (bool(forms) or not numbers)
        self.contraction = Contraction(self.link, self.contractor, self.is_rowwise)
        self.relaxation = self.add_propagators(
            strict_sides, objective, {numbers[node]: form for node, form in forms.items()}
        )
        self.strictness = Strictness(self.relaxation)
        builder.add(self.strictness)
        self.exclude_opposites(requirements)
        # By node, for the latest solution: its value, and an enclosure of a true solution if one is proved
        self.values: list[float] = []
        self.enclosures: list[tuple[float, float]] | None = None

    def complete(self, model: FloatModel) -> None:
        floats = [each for each in self.builder.model.variables if each.kind is FLOAT]
        for variable in floats:
            if len(variable.domain.pairs) != 1:
                within(self.builder, TRUE, FALSE, variable, variable.domain)
            else:
                exclude_zero_end(model, TRUE, variable, variable.domain)
        if not self.is_rowwise:
            self.relax_integer_rows(model)
        model.build()
        for variable in floats:
            model.expression(variable)

    def relax_integer_rows(self, model: FloatModel) -> None:
        """The linear constraints on integers that are connected to the floats."""
        rows: dict[Variable, list[Any]] = {}
        for constraint in self.builder.model.constraints:
            if constraint.name in ("int_lin_le", "int_lin_eq") and not constraint.redundant:
                row = [*zip(*constraint.arguments[:2]), (-1, constraint.arguments[2])]
            elif constraint.name in ("int_le", "int_eq", "bool2int"):
                row = list(zip((1, -1), constraint.arguments))
            else:
                continue
            if all(abs(each) < LARGEST_RELAXED_WEIGHT for term in row for each in term if isinstance(each, int)):
                for variable in variables_in(constraint.arguments):
                    rows.setdefault(variable, []).append((constraint, row))
        reached, added = list(model.uses), set()
        for variable in reached:
            for constraint, row in rows.pop(variable, []):
                if constraint not in added:
                    added.add(constraint)
                    reached += variables_in(constraint.arguments)
                    model.imply_linear(row, AT_MOST if constraint.name.endswith("le") else EXACTLY)

    def add_objective(self, model: FloatModel) -> int:
        """The index of a requirement on the node to be maximised, or -1 if the DAG knows nothing of the objective."""
        objective = self.builder.model.objective
        if objective not in model.expressions:
            return -1
        sign = ONE if self.builder.model.goal == "maximize" else MINUS_ONE
        model.expressions[objective].is_shared = False
        goal = model.graph.linear([(sign, model.expressions[objective])])
        role = REDUNDANT if objective.kind is FLOAT else FOR_RELAXATION
        model.requirements.append((goal, AT_LEAST, (-INFINITE, -INFINITE), TRUE, role))
        return len(model.requirements) - 1

    def add_horner_forms(self, model: FloatModel) -> None:
        leaves = zip(model.graph.leaves, model.leaves)
        unbounded = {leaf for leaf, (variable, _) in leaves if max(map(abs, self.declared_range(variable))) > 1e30}
        for expression, relation, limit, condition, role in model.requirements[:] if unbounded else ():
            if (
                role == ESSENTIAL
                and expression.operation == SUM
                and any(is_power_of(each, unbounded) for each in expression.children)
            ):
                if (nested := model.graph.horner_form(expression)) is not expression:
                    model.requirements.append((nested, relation, limit, condition, REDUNDANT))

    def reformulate(self, model: FloatModel, objective: int) -> None:
        from fzsolver.reals.posting.reformulation import Reformulation

        ranges = {leaf: self.declared_range(variable) for leaf, (variable, _) in zip(model.graph.leaves, model.leaves)}
        rewriting = Reformulation(
            model.graph, {leaf: (literal(low)[0], literal(high)[1]) for leaf, (low, high) in ranges.items()}
        )
        requirements = model.requirements
        if objective >= 0:
            goal, *rest = requirements[objective]
            goal = rewriting.gather_logarithms(goal)
            squares, is_equal = rewriting.as_squares(goal, -1) or (goal, True)
            if not is_equal:
                requirements.append(
                    (model.graph.linear([(ONE, squares), (MINUS_ONE, goal)]), AT_LEAST, ZERO, TRUE, REDUNDANT)
                )
            requirements[objective] = (squares if is_equal else goal, *rest)  # type: ignore[assignment]
            requirements += rewriting.convex_forms(requirements) + rewriting.products_of_rows(requirements)
        elif any(each[0].level > 1 for each in requirements):
            requirements += rewriting.eliminated_equations(requirements)

    def declared_range(self, variable: Variable) -> tuple[float, float]:
        if variable.kind is FLOAT:
            self.builder.require(bool(variable.domain))
            return variable.domain.low, variable.domain.high
        return integer_hull(self.builder.lower(variable), self.builder.upper(variable))

    def implicit_requirements(self, dag: Dag, results: list[int], used: set[int]) -> list[Any]:
        """The bounds of defined variables that say more than their definitions, and that every function is defined."""
        declared: dict[int, tuple[float, float]] = {}
        for variable, node in self.nodes.items():
            (low, high), known = self.declared_range(variable), declared.get(node, (-INFINITE, INFINITE))
            declared[node] = max(low, known[0]), min(high, known[1])
        ranges, is_defined = dag.ranges([(literal(low)[0], literal(high)[1]) for low, high in self.declared], declared)
        # A value must also fit a double, which no other requirement would check for a result that nothing uses.
        doubtful = [
            node
            for node in results
            if not is_defined[node] or (node not in used and max(map(abs, ranges[node])) > 1e300)
        ]
        requirements = [(node, ANYTHING, ZERO, TRUE, ESSENTIAL) for node in dict.fromkeys(doubtful)]
        for node, (low, high) in declared.items():
            least, most = self.declared[node] if node < len(self.leaves) else ranges[node]
            error = 0 if node < len(self.leaves) else DERIVED_BOUND_ERROR
            if low == high and (least, most) != (low, high):
                requirements.append((node, EXACTLY, literal(low), TRUE, ESSENTIAL))
                continue
            if low > -INFINITE and not least >= low - error * abs(low):
                requirements.append((node, AT_LEAST, literal(low), TRUE, ESSENTIAL))
            if high < INFINITE and not most <= high + error * abs(high):
                requirements.append((node, AT_MOST, literal(high), TRUE, ESSENTIAL))
        return requirements

    def exclude_opposites(self, requirements: list[Any]) -> None:
        """A rounded literal is one number wherever it is written, so `e <= 0.7` and `e > 0.7` leave no room."""
        groups: dict[Any, list[int]] = {}
        for node, relation, limit, condition, role in requirements:
            if role == ESSENTIAL:
                groups.setdefault((node, limit, relation), []).append(condition)
        for (node, limit, relation), conditions in groups.items():
            for opposite in EXCLUDED_BY.get(relation, ()):
                others = groups.get((node, limit, opposite), [])
                for condition, other in product(conditions[:MOST_OPPOSITES], others[:MOST_OPPOSITES]):
                    self.builder.implies(condition, other ^ 1)

    def wake(self) -> None:
        """Has the next propagation contract the box, which a rowwise model needs only where the LP's point fails."""
        self.contraction.wake()
        self.builder.engine.schedule(self.relaxation.identity)

    def add_row(self, form: Form, relation: int, limit: Pair, condition: int) -> bool:
        """Returns whether propagators of its own now enforce the requirement."""
        least = limit[0] if relation in (AT_LEAST, ABOVE, EXACTLY) else -INFINITE
        most = limit[1] if relation in (AT_MOST, BELOW, EXACTLY) else INFINITE
        sides = [(sign, end) for sign, end in ((1, most), (-1, -least)) if end < INFINITE]
        if sides:
            self.linear_rows.append((condition, form, least, most))
        is_strict = relation in (BELOW, ABOVE)
        return bool(sides) and all(
            [post_inequality(self.builder, self.views, condition, form, *side, is_strict) for side in sides]
        )

    def add_propagators(self, requirements: list[Any], objective: int, forms: dict[int, Form]) -> Relaxation:
        builder = self.builder
        builder.add(self.contraction)
        for index, (node, relation, limit, condition, role) in enumerate(requirements):
            is_row = role == ESSENTIAL and node in forms and (self.is_rowwise or relation in (BELOW, ABOVE))
            if role != ESSENTIAL or (is_row and self.add_row(forms[node], relation, limit, condition)):
                continue
            if condition != TRUE or self.is_rowwise:
                builder.add(Conditional(self.contraction, index))
        if self.has_goal and self.is_rowwise:
            self.goal_form = forms[requirements[objective][0]]
            post_inequality(builder, self.views, TRUE, self.goal_form, -1, 0.0, False, self.link.goal_view)
        view = self.link.goal_view
        if objective >= 0 and not self.has_goal:
            view = builder.view(builder.model.objective) ^ (builder.model.goal == "minimize")
        relaxation = Relaxation(self.link, Fbpd(self.system, FBPD_RATIO), objective, view)
        relaxation.always = self.is_linear or objective >= 0
        relaxation.is_active = (
            self.is_linear
            and objective >= 0
            and not (builder.options.pave or self.is_rowwise)
            and builder.options.relaxation != "off"
        )
        relaxation.is_dormant = self.is_rowwise
        builder.add(relaxation)
        return relaxation


def at_safe_end(relation: int, limit: Pair) -> Pair:
    """A strict comparison must hold for every reading of a rounded limit."""
    return (limit[0], limit[0]) if relation == BELOW else (limit[1], limit[1]) if relation == ABOVE else limit


def is_power_of(expression: Expression, bases: set[Expression]) -> bool:
    return expression.operation == INTEGER_POWER and expression.children[0] in bases
