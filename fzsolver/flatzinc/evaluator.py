"""What each constraint means, written straight from its definition. It shares no code with the propagators."""

import operator
from collections.abc import Callable, Sequence
from typing import Any

from fzsolver.flatzinc import float_meanings
from fzsolver.flatzinc.global_meanings import GLOBALS
from fzsolver.flatzinc.model import FLOAT, SET, Constraint, Model, Ranges, Variable

Meaning = Callable[..., bool]
FLATTENING_MARGIN = 100
SHORT_ARRAY = 20
ORDERS = {
    "eq": operator.eq,
    "ne": operator.ne,
    "le": operator.le,
    "lt": operator.lt,
    "ge": operator.ge,
    "gt": operator.gt,
}


def weighted(order: Meaning) -> Meaning:
    return lambda weights, values, total: order(sum(map(operator.mul, weights, values)), total)


def truncated_quotient(x: int, y: int) -> int:
    return abs(x) // abs(y) * (1 if (x < 0) == (y < 0) else -1)


def is_power(x: int, y: int, z: int) -> bool:
    if abs(x) <= 1:
        return (x != 0 or y >= 0) and z == (1 if y == 0 else x ** (2 + y % 2))
    return z == 0 if y < 0 else y <= z.bit_length() and x**y == z


def is_element(index: int, entries: Sequence[Any], result: Any) -> bool:
    return 1 <= index <= len(entries) and entries[index - 1] == result


def agree_everywhere(combine: Meaning) -> Meaning:
    def check(first: Ranges, second: Ranges, result: Ranges) -> bool:
        ends = [end for each in (first, second, result) for pair in each.pairs for end in pair]
        probes = {end + step for end in ends for step in (-1, 0, 1)}
        return all(combine(value in first, value in second) == (value in result) for value in probes)

    return check


def set_order(first: Ranges, second: Ranges) -> int:
    """Compares the sorted lists of members, a run at a time. Negative if the first is less."""
    mine, theirs = list(first.pairs), list(second.pairs)
    while mine and theirs and mine[0] == theirs[0]:
        del mine[0], theirs[0]
    if not mine or not theirs:
        return len(mine) - len(theirs)
    if mine[0][0] != theirs[0][0]:
        return -1 if mine[0][0] < theirs[0][0] else 1
    if mine[0][1] < theirs[0][1]:
        return -1 if len(mine) == 1 else 1
    return 1 if len(theirs) == 1 else -1


RELATIONS: dict[str, Meaning] = {
    **{f"{kind}_{name}": order for kind in ("int", "bool") for name, order in ORDERS.items()},
    **{f"{kind}_lin_{name}": weighted(order) for kind in ("int", "bool") for name, order in ORDERS.items()},
    "bool2int": operator.eq,
    "bool_not": operator.ne,
    "bool_xor": operator.ne,
    "bool_and": operator.and_,
    "bool_or": operator.or_,
    **dict.fromkeys(["bool_clause", "fzsolver_clause"], lambda positive, negative: any(positive) or not all(negative)),
    "array_bool_and": all,
    "array_bool_or": any,
    "array_bool_xor": lambda values: sum(values) % 2 == 1,
    "set_in": lambda value, members: value in members,
    "set_eq": operator.eq,
    "set_ne": operator.ne,
    "set_le": lambda first, second: set_order(first, second) <= 0,
    "set_lt": lambda first, second: set_order(first, second) < 0,
    "set_subset": lambda first, second: first & second == first,
    "set_superset": lambda first, second: first & second == second,
}

MEANINGS: dict[str, Meaning] = {
    **RELATIONS,
    **{
        f"array{variety}_{kind}_element{suffix}": is_element
        for variety in ("", "_var")
        for kind in ("int", "bool", "set")
        for suffix in ("", "_nonshifted")
    },
    "int_plus": lambda x, y, z: x + y == z,
    "int_minus": lambda x, y, z: x - y == z,
    "int_negate": lambda x, z: -x == z,
    "int_times": lambda x, y, z: x * y == z,
    "int_div": lambda x, y, z: y != 0 and truncated_quotient(x, y) == z,
    "int_mod": lambda x, y, z: y != 0 and x - y * truncated_quotient(x, y) == z,
    "int_pow": is_power,
    "int_pow_fixed": is_power,
    "int_abs": lambda x, z: abs(x) == z,
    "int_max": lambda x, y, z: max(x, y) == z,
    "int_min": lambda x, y, z: min(x, y) == z,
    "array_int_maximum": lambda z, values: max(values, default=None) == z,
    "array_int_minimum": lambda z, values: min(values, default=None) == z,
    "set_card": lambda members, size: members.size == size,
    "set_union": agree_everywhere(operator.or_),
    "set_intersect": agree_everywhere(operator.and_),
    "set_diff": agree_everywhere(operator.gt),
    "set_symdiff": agree_everywhere(operator.ne),
    "fzn_assume": all,
    **GLOBALS,
}


def is_satisfied(name: str, arguments: Sequence[Any], slack: float = 0) -> bool:
    if name.startswith("fzn_on_restart_"):
        return True
    if "float" in name:
        return float_meanings.is_satisfied(name, arguments, slack)
    if name in MEANINGS:
        return bool(MEANINGS[name](*arguments))
    relation, _, form = name.rpartition("_")
    holds, control = bool(RELATIONS[relation](*arguments[:-1])), arguments[-1]
    return bool(holds == control if form == "reif" else holds or not control)


def substitute(argument: Any, values: dict[Variable, Any], arrays: dict[int, tuple[Any, ...]]) -> Any:
    """`arrays` keeps the long ones by identity, since many constraints may share one."""
    if id(argument) in arrays:
        return arrays[id(argument)]
    if isinstance(argument, tuple):
        array = tuple([values[each] if isinstance(each, Variable) else each for each in argument])
        return arrays.setdefault(id(argument), array) if len(array) > SHORT_ARRAY else array
    return values[argument] if isinstance(argument, Variable) else argument


def is_in_domain(variable: Variable, value: Any, slack: float) -> bool:
    if variable.kind is FLOAT:
        return float_meanings.is_satisfied("float_set_in", (value, variable.domain), slack)
    return bool(value & variable.domain == value if variable.kind is SET else value in variable.domain)


def first_violation(model: Model, values: dict[Variable, Any], tolerance: float) -> Constraint | Variable | None:
    """Flattening hides the size of an expression's terms, so the tolerance is taken of the largest float of all."""
    slack = (
        FLATTENING_MARGIN * tolerance * max([1.0, *[abs(each) for each in values.values() if isinstance(each, float)]])
    )
    for variable in model.variables:
        if not is_in_domain(variable, values[variable], slack):
            return variable
    arrays: dict[int, tuple[Any, ...]] = {}
    for constraint in model.constraints:
        if not is_satisfied(
            constraint.name, [substitute(each, values, arrays) for each in constraint.arguments], slack
        ):
            return constraint
    return None
