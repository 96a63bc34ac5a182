"""Set variables as one literal for each possible member, and the set builtins as clauses on those."""

from __future__ import annotations

from fzsolver.common import thresholds
from fzsolver.common.type_names import Any, Callable
from fzsolver.engine.constants import FALSE, TRUE
from fzsolver.flatzinc.model import Ranges, Variable
from fzsolver.intervals.infinity import is_finite
from fzsolver.posting.boolean import both, differ, either, exclusive, some_true
from fzsolver.posting.builder import Builder
from fzsolver.posting.linear import Sum
from fzsolver.posting.selection import positions


def members(builder: Builder, variable: Variable) -> dict[int, int]:
    known: dict[Variable, dict[int, int]] = builder.shared.setdefault(members, {})
    if variable not in known:
        known[variable] = {value: builder.store.new_literal() for value in variable.domain}
    return known[variable]


def has(builder: Builder, operand: Any, value: int) -> int:
    if isinstance(operand, Variable):
        return members(builder, operand).get(value, FALSE)
    return TRUE if value in operand else FALSE


def columns(builder: Builder, *operands: Any) -> list[list[int]]:
    """The operands' membership literals, in order of value. One value stands for a run on which all are constant."""
    values = set()
    for operand in operands:
        ranges = [(value, value) for value in operand.domain] if isinstance(operand, Variable) else operand.pairs
        values |= {end for low, high in ranges for end in (low, high + 1) if is_finite(end)}
    values.add(min(values, default=0) - 1)
    builder.engine.spend(50 * len(values))
    return [[has(builder, operand, value) for operand in operands] for value in sorted(values)]


def contains(builder: Builder, when: int, unless: int, operand: Any, container: Any) -> None:
    if isinstance(container, Variable):
        contains(builder, when, FALSE, operand, container.domain)
        for value, member in members(builder, container).items():
            if builder.contains(operand, value):
                builder.clause([when ^ 1, builder.equals(operand, value) ^ 1, member])
                builder.clause([unless ^ 1, builder.equals(operand, value) ^ 1, member ^ 1])
        if isinstance(operand, Variable):
            possible = [
                member for value, member in members(builder, container).items() if builder.contains(operand, value)
            ]
            builder.clause([when ^ 1, *possible])
    elif when == TRUE and unless == FALSE:
        builder.restrict(operand, container)
    elif len(container.pairs) > 1 and builder.upper(operand) - builder.lower(operand) < thresholds.MOST_LISTED_MEMBERS:
        values = builder.values(operand)
        some_true(builder, when, unless, [builder.equals(operand, value) for value in values if value in container])
        some_true(builder, unless, when, [builder.equals(operand, value) for value in values if value not in container])
    else:
        inside = [
            builder.equals(operand, low)
            if low == high
            else both(
                builder,
                [builder.at_least(operand, low), builder.at_least(operand, high + 1) ^ 1 if is_finite(high) else TRUE],
            )
            for low, high in container.pairs
        ]
        some_true(builder, when, unless, inside)


def cardinality(builder: Builder, operand: Any, size: Any) -> None:
    total = Sum(builder).add(-1, size)
    if isinstance(operand, Variable):
        for member in members(builder, operand).values():
            total.add_literal(1, member)
    else:
        builder.require(is_finite(operand.size))
        total.add(1, operand.size)
    total.equal(TRUE, 0)


def subset(builder: Builder, when: int, unless: int, first: Any, second: Any) -> None:
    pairs = columns(builder, first, second)
    for mine, theirs in pairs:
        builder.clause([when ^ 1, mine ^ 1, theirs])
    if unless != FALSE:
        some_true(builder, unless, when, [both(builder, [mine, theirs ^ 1]) for mine, theirs in pairs])


def superset(builder: Builder, when: int, unless: int, first: Any, second: Any) -> None:
    subset(builder, when, unless, second, first)


def equal(builder: Builder, when: int, unless: int, first: Any, second: Any) -> None:
    pairs = columns(builder, first, second)
    if unless == FALSE:
        for mine, theirs in pairs:
            differ(builder, FALSE, when, mine, theirs)
    else:
        some_true(builder, unless, when, [exclusive(builder, mine, theirs) for mine, theirs in pairs])


def less(builder: Builder, when: int, unless: int, first: Any, second: Any) -> None:
    """Sets are ordered as their sorted lists are, a proper prefix first."""
    is_less = first_goes_on = second_goes_on = FALSE
    for mine, theirs in reversed(columns(builder, first, second)):
        same = both(builder, [exclusive(builder, mine, theirs) ^ 1, is_less])
        only_mine = both(builder, [mine, theirs ^ 1, second_goes_on])
        only_theirs = both(builder, [mine ^ 1, theirs, first_goes_on ^ 1])
        is_less = either(builder, [same, only_mine, only_theirs])
        first_goes_on = either(builder, [first_goes_on, mine])
        second_goes_on = either(builder, [second_goes_on, theirs])
    some_true(builder, when, unless, [is_less])


def at_most(builder: Builder, when: int, unless: int, first: Any, second: Any) -> None:
    less(builder, unless, when, second, first)


def memberwise(post: Callable[[Builder, int, int, int], object]) -> Callable[..., None]:
    def post_sets(builder: Builder, first: Any, second: Any, result: Any) -> None:
        for mine, theirs, combined in columns(builder, first, second, result):
            post(builder, mine, theirs, combined)

    return post_sets


union = memberwise(lambda builder, a, b, result: some_true(builder, result, result ^ 1, [a, b]))
intersection = memberwise(lambda builder, a, b, result: some_true(builder, result ^ 1, result, [a ^ 1, b ^ 1]))
difference = memberwise(lambda builder, a, b, result: some_true(builder, result ^ 1, result, [a ^ 1, b]))
symmetric_difference = memberwise(lambda builder, a, b, result: differ(builder, result, result ^ 1, a, b))


def element(builder: Builder, index: Any, entries: tuple[Ranges | Variable, ...], result: Any) -> None:
    possible = positions(builder, index, len(entries))
    selectors = [builder.equals(index, position) for position in possible]
    for member, *offered in columns(builder, result, *[entries[position - 1] for position in possible]):
        for selector, literal in zip(selectors, offered):
            differ(builder, FALSE, selector, member, literal)
        for sign in (0, 1):
            able = [selector for selector, literal in zip(selectors, offered) if literal ^ sign != FALSE]
            builder.clause([member ^ sign ^ 1, *able])
