"""Words the warning that part of the search space was out of reach."""

from __future__ import annotations

from fzsolver.flatzinc.model import INT, Model, Variable, element_names
from fzsolver.intervals.infinity import is_finite
from fzsolver.solving.driver import Driver

OPENING = "part of the search space was out of reach, so nothing is claimed about it"
MOST_NAMES = 3
LARGEST_EXPONENT = 64


def describe(model: Model, driver: Driver | None) -> str:
    names = {each: name for output in model.outputs for name, each in element_names(output)}

    def listed(variables: list[Variable]) -> str:
        return ", ".join(
            [names.get(each, each.name) for each in sorted(variables, key=lambda each: each not in names)[:MOST_NAMES]]
        )

    if driver is not None and driver.reals is not None and driver.reals.skipped:
        place = ", ".join([f"{listed([each])} = {value:.9g}" for each, value in driver.reals.skipped[:MOST_NAMES]])
        return (
            f"{OPENING}: rounding leaves a constraint undecided near {place}. Bound those variables,"
            " give a strict comparison a margin, or try a larger --tolerance or --gap"
        )
    powers = [
        each.arguments[1]
        for each in model.constraints
        if each.name == "int_pow" and isinstance(each.arguments[1], Variable)
    ]
    if powers := [each for each in powers if each.domain and each.domain.high > LARGEST_EXPONENT]:
        return f"{OPENING}: a power with the exponent {listed(powers)} is too large to work out. Bound that exponent"
    if endless := [
        each for each in model.variables if each.kind is INT and each.domain and not is_finite(each.domain.size)
    ]:
        return f"{OPENING}: the search gave up on ever larger values of {listed(endless)}. Give those variables bounds"
    if floats := [each for each in model.variables if each.kind == "float"]:
        return (
            f"{OPENING}: rounding or an overflow leaves a constraint on {listed(floats)} undecided."
            " Bound those variables, or give a strict comparison a margin"
        )
    return f"{OPENING}: a product or a power of {listed(model.variables)} is too large to work out. Use smaller bounds"
