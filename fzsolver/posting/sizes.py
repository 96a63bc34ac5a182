"""Which constraints are too large for their encodings, and what search must know about the propagators they get."""

from __future__ import annotations

from fzsolver.common import thresholds
from fzsolver.common.type_names import Any, Callable
from fzsolver.flatzinc.model import Annotation, Constraint, Variable
from fzsolver.posting.builder import Builder

# Keys of `Builder.shared`: the positive views whose bounds are moved on demand, and the variables that the default
# search should take first and in this order.
ON_DEMAND = "on demand"
FIRST_IN_SEARCH = "first in search"
# And each literal that puts one start before another, with those two
ORDERS = "orders"
COUNTING_CHOICES = ("first_fail", "anti_first_fail", "most_constrained", "dom_w_deg")


def move_on_demand(builder: Builder, views: list[int]) -> None:
    builder.shared.setdefault(ON_DEMAND, set()).update([view & ~1 for view in views])


def model_total(builder: Builder, measure: Callable[[Constraint], int]) -> int:
    if measure not in builder.shared:
        builder.engine.spend(10 * len(builder.model.constraints))
        builder.shared[measure] = sum(map(measure, builder.model.constraints))
    return int(builder.shared[measure])


def value_count(builder: Builder, operand: Any) -> Any:
    """At least as many as it has."""
    span = builder.upper(operand) - builder.lower(operand) + 1
    return min(span, operand.domain.size) if isinstance(operand, Variable) else 1


def lacking_values(builder: Builder, operands: Any) -> dict[int, Any]:
    """The open operands without value literals, by their positive views."""
    views = {builder.term(each)[0] & ~1: each for each in operands if builder.lower(each) < builder.upper(each)}
    return {view: operand for view, operand in views.items() if not builder.encode_values(view, 0)}


def total_span(builder: Builder, operands: Any) -> Any:
    return sum([builder.upper(operand) - builder.lower(operand) + 1 for operand in operands])


def has_many_values(builder: Builder, operands: Any) -> bool:
    if len(operands) <= thresholds.LONGEST_WITH_VALUES or any(map(builder.is_wide, operands)):
        return False
    lacking = lacking_values(builder, operands).values()
    return bool(
        sum([value_count(builder, operand) for operand in lacking]) > thresholds.MOST_VALUES_IN_ONE
        or total_span(builder, lacking) > thresholds.VALUE_BUDGET
    )


def post_by_size(builder: Builder, operands: Any, with_values: Callable[[], None], without: Callable[[], None]) -> None:
    """A constraint with many values waits until it is known what the rest of the model does with its variables."""
    if has_many_values(builder, operands):
        builder.gather(post_waiting).append((builder.constraint, operands, with_values, without))
    else:
        with_values()


def post_waiting(builder: Builder, waiting: list[Any]) -> None:
    """Holes are worth their memory, while it lasts, where constraints pass them to each other or search counts them."""
    groups = [lacking_values(builder, operands) for _, operands, _, _ in waiting]
    lacking = {view: operand for group in groups for view, operand in group.items()}
    needs_holes = sum(map(len, groups)) > len(lacking) or counts_values(builder.model.annotations)
    keeps_holes = needs_holes and total_span(builder, lacking.values()) <= thresholds.VALUE_BUDGET
    for builder.constraint, operands, with_values, without in waiting:
        (with_values if keeps_holes or not has_many_values(builder, operands) else without)()


def counts_values(annotation: Any) -> bool:
    if isinstance(annotation, Annotation):
        return annotation.name in COUNTING_CHOICES or counts_values(annotation.arguments)
    return isinstance(annotation, tuple) and any(map(counts_values, annotation))
