"""What each float constraint means, for the evaluator. `slack` is the absolute error that a comparison allows."""

import math
import operator
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any

FUNCTIONS: dict[str, Callable[..., float]] = {
    **{f"float_{name}": getattr(math, name) for name in ("sqrt", "exp", "log2", "log10", "pow")},
    **{
        f"float_{prefix}{name}{suffix}": getattr(math, prefix + name + suffix)
        for prefix in ("", "a")
        for name in ("sin", "cos", "tan")
        for suffix in ("", "h")
    },
    "float_ln": math.log,
    "float_abs": abs,
    "float_plus": operator.add,
    "float_minus": operator.sub,
    "float_times": operator.mul,
    "float_div": operator.truediv,
    "float_max": max,
    "float_min": min,
    "int2float": float,
}
# The least and greatest value of `x - result`, and whether each is excluded
ROUNDINGS = {"float_ceil": (-1, 0, True, False), "float_floor": (0, 1, False, True)}
NEGATIONS = {"eq": "ne", "ne": "eq", "le": "gt", "gt": "le", "lt": "ge", "ge": "lt"}


def compare(order: str, left: Any, right: Any, slack: Any) -> bool:
    if order in ("ne", "lt", "gt"):
        return bool(getattr(operator, order)(left, right))
    return bool((order == "ge" or left <= right + slack) and (order == "le" or left >= right - slack))


def relation_holds(name: str, arguments: Sequence[Any], wanted: bool, slack: float) -> bool:
    """With a tolerance, both a relation and its negation may hold, so the caller says which it wants."""
    order = name.rpartition("_")[2]
    if order in NEGATIONS:
        pairs: Any = zip(*arguments[:2]) if "_lin_" in name else [(1, arguments[0])]
        terms = [(Fraction(weight), Fraction(value)) for weight, value in pairs]
        left = sum(weight * value for weight, value in terms)
        size = max([Fraction(1)] + [abs(weight) * max(Fraction(1), abs(value)) for weight, value in terms])
        return compare(order if wanted else NEGATIONS[order], left, Fraction(arguments[-1]), Fraction(slack) * size)
    if name == "float_set_in":
        pairs = arguments[1].pairs
    else:
        pairs = [arguments[1:]] if name == "float_in" else list(zip(arguments[1][::2], arguments[1][1::2]))
    if name == "float_dom" and any(end == start == arguments[0] for (_, end), (start, _) in zip(pairs, pairs[1:])):
        return not wanted
    return any(low - slack * wanted <= arguments[0] <= high + slack * wanted for low, high in pairs) == wanted


def function_holds(name: str, arguments: Sequence[Any], slack: float) -> bool:
    if name in ("float_ceil", "float_floor", "float_round"):
        x, result = arguments
        low, high, low_open, high_open = ROUNDINGS.get(name, (-0.5, 0.5, result <= 0, result >= 0))
        above = compare("gt" if low_open else "ge", x, result + low, slack)
        return above and compare("lt" if high_open else "le", x, result + high, slack)
    if "element" in name:
        index, entries, result = arguments
        return 1 <= index <= len(entries) and compare("eq", entries[index - 1], result, slack)
    if name.startswith("array"):
        extreme = max if name.endswith("maximum") else min
        return bool(arguments[1]) and compare("eq", extreme(arguments[1]), arguments[0], slack)
    try:
        return compare("eq", FUNCTIONS[name](*arguments[:-1]), arguments[-1], slack)
    except (ValueError, ArithmeticError):
        return False


def is_satisfied(name: str, arguments: Sequence[Any], slack: float) -> bool:
    relation, _, form = name.rpartition("_")
    if form in ("reif", "imp"):
        return (form == "imp" and not arguments[-1]) or relation_holds(relation, arguments[:-1], arguments[-1], slack)
    if form in (*NEGATIONS, "in", "dom"):
        return relation_holds(name, arguments, True, slack)
    return function_holds(name, arguments, slack)
