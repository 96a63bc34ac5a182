"""The branchers that finish what the model's annotation leaves open."""

from __future__ import annotations

from fzsolver.branching.brancher import Brancher, Leftovers
from fzsolver.common import thresholds
from fzsolver.common.type_names import TYPE_CHECKING, Any
from fzsolver.flatzinc.model import FLOAT, INT, SET, Variable, variables_in
from fzsolver.intervals.infinity import is_finite
from fzsolver.posting.builder import Builder
from fzsolver.posting.sizes import FIRST_IN_SEARCH, ON_DEMAND
from fzsolver.search.annotations import Plan
from fzsolver.search.projection import read

if TYPE_CHECKING:
    from fzsolver.branching.windows import Windows
    from fzsolver.reals.branchers.float_completion import FloatCompletion


def discrete_variables(builder: Builder) -> list[Variable]:
    model = builder.model
    return [each for each in model.variables if each.kind is not FLOAT and each not in model.eliminated]


def windows(builder: Builder) -> list[Windows]:
    """These go before everything else, and make search on unbounded integers fair."""
    integers = (
        [each for each in discrete_variables(builder) if each.kind is not SET] if builder.exact.wide_views else []
    )
    unbounded = [each for each in integers if not is_finite(builder.upper(each) - builder.lower(each))]
    if not unbounded:
        return []
    from fzsolver.branching.windows import Windows

    free = [each for each in unbounded if not (each.defined and each.introduced)]
    return [Windows(builder, [builder.view(each) for each in free or unbounded])]


class CycleBreaker(Brancher):
    """When bounds creep through a maximum or an element, decides which operand counts. That makes the cycle linear."""

    def __init__(self, builder: Builder, literals: list[int]) -> None:
        super().__init__(builder.exact)
        self.engine, self.literals, self.resumes = builder.engine, literals, True

    def choose(self) -> bool:
        undecided = [literal for literal in self.literals if self.truth(literal) == 0] if self.engine.stalled else []
        return bool(undecided) and self.pick_literal(undecided[0])


def cycle_breakers(builder: Builder) -> list[Brancher]:
    return [CycleBreaker(builder, builder.case_splits)] if builder.case_splits else []


def discrete_completion(builder: Builder, plan: Plan, enumerates: bool) -> list[Brancher]:
    """When enumerating, printed variables go first, so that few solutions come twice."""
    model, searched = builder.model, set(plan.variables)
    printed = set(model.output_variables()) if enumerates else set()
    first: list[Any] = []
    second: list[Any] = []
    wide = []
    for variable in discrete_variables(builder):
        if variable is model.objective:
            continue
        if variable not in searched and (variable in printed or not (variable.introduced or variable.defined)):
            (first if variable in printed else second).append(variable)
        elif builder.exact.wide_views and variable.kind is not SET and builder.is_wide(variable):
            # A tactic may leave the annotation out, and `Leftovers` takes no wide variable.
            wide.append(variable)
    branchers = default_labelling(plan, first) + suggested_labelling(plan) + default_labelling(plan, second)
    if isinstance(model.objective, Variable) and model.objective.kind is not FLOAT:
        toward_best = "indomain_reverse_split" if model.goal == "maximize" else "indomain_split"
        branchers.append(own_labelling(plan, [model.objective], "input_order", toward_best))
    return [*branchers, *default_labelling(plan, wide), *asking_labelling(plan), Leftovers(builder.exact)]


def suggested_labelling(plan: Plan) -> list[Brancher]:
    variables = variables_in(tuple(plan.builder.shared.get(FIRST_IN_SEARCH, ())))
    return [own_labelling(plan, variables, "input_order", "indomain_min")] if variables else []


def asking_labelling(plan: Plan) -> list[Brancher]:
    """Only a labelling asks for the bounds that are moved on demand, so none of those should be left over."""
    builder, views = plan.builder, plan.builder.shared.get(ON_DEMAND)
    if not views:
        return []
    integers = [each for each in discrete_variables(builder) if each.kind is INT and not builder.is_binary(each)]
    waiting = [each for each in integers if builder.term(each)[0] & ~1 in views]
    return [own_labelling(plan, waiting, "input_order", "indomain_min")]


def default_labelling(plan: Plan, variables: list[Variable]) -> list[Brancher]:
    small, large, sets = [], [], []
    for variable in variables:
        if variable.kind is SET:
            sets.append(variable)
        elif plan.builder.upper(variable) - plan.builder.lower(variable) < thresholds.WIDEST_TO_ENUMERATE:
            small.append(variable)
        else:
            large.append(variable)
    order = "first_fail" if len(variables) < thresholds.MOST_TO_COMPARE else "input_order"
    ways = (small, order, "indomain_min"), (sets, "input_order", "indomain_min"), (large, order, "indomain_split")
    return [own_labelling(plan, *way) for way in ways if way[0]]


def own_labelling(plan: Plan, variables: list[Variable], variable_choice: str, value_choice: str) -> Brancher:
    brancher: Any = plan.labelling(variables, variable_choice, value_choice)
    if hasattr(brancher, "tries_ends"):
        brancher.tries_ends = True
    return brancher


def float_completion(builder: Builder, enumerates: bool) -> FloatCompletion:
    printed = builder.model.output_variables()
    floats = [builder.reals.nodes[each] for each in printed if each.kind is FLOAT]
    if builder.reals.is_rowwise:
        from fzsolver.relaxation.completion import LinearCompletion

        return LinearCompletion(builder.reals, builder.options)
    if builder.reals.has_goal and builder.options.contractor == "auto":
        from fzsolver.reals.branchers.best_first import BestFirst

        return BestFirst(builder.reals, builder.options)
    if not (enumerates and floats):
        from fzsolver.reals.branchers.float_completion import FloatCompletion

        return FloatCompletion(builder.reals, builder.options)
    from fzsolver.reals.branchers.roots import Roots

    discrete = tuple([each for each in printed if each.kind is not FLOAT])
    return Roots(builder.reals, builder.options, floats, lambda: read(builder, discrete))
