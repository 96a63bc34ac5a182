"""Solutions and statistics in the form that MiniZinc reads back."""

from __future__ import annotations

import cython

from fzsolver.common.type_names import Any
from fzsolver.flatzinc.model import Output, Ranges
from fzsolver.flatzinc.numerals import format_integer

SOLUTION_END = "----------\n"
# MiniZinc reads -2^63 as a minus sign and a number that is too large.
LARGEST_FOR_MINIZINC = 2**63 - 1
LONGEST_LISTED_RUN = 1000


@cython.ccall
def format_value(value: Any) -> str:
    if value is True or value is False:
        return "true" if value else "false"
    if isinstance(value, int):
        return str(value) if abs(value) <= LARGEST_FOR_MINIZINC else format_integer(value)
    if isinstance(value, Ranges):
        return format_set(value)
    return repr(value).replace("inf", "infinity") if isinstance(value, float) else str(value)


def format_set(members: Ranges) -> str:
    spans = [f"{format_value(low)}..{format_value(high)}" for low, high in members.pairs]
    if len(spans) == 1 or members.of_floats or members.size > LONGEST_LISTED_RUN * len(spans):
        return " union ".join(spans) or "{}"
    return "{" + ",".join([format_value(member) for member in members]) + "}"


def format_solution(outputs: list[Output], values: tuple[Any, ...]) -> str:
    lines = []
    for index in range(len(outputs)):
        output, value = outputs[index], values[index]
        if output.index_sets is None:
            lines.append(f"{output.name} = {format_value(value)};\n")
        else:
            index_sets = "".join(
                [f"{format_value(first)}..{format_value(last)}, " for first, last in output.index_sets]
            )
            elements = ", ".join([format_value(element) for element in value])
            lines.append(f"{output.name} = array{len(output.index_sets)}d({index_sets}[{elements}]);\n")
    return "".join(lines)


@cython.ccall
def fits_minizinc(value: Any) -> cython.bint:
    if isinstance(value, tuple):
        for element in value:
            if not fits_minizinc(element):
                return False
        return True
    if isinstance(value, int):
        return abs(value) <= LARGEST_FOR_MINIZINC
    return not isinstance(value, Ranges) or fits_minizinc(value.pairs)


def format_statistics(statistics: dict[str, Any]) -> str:
    """The IDE parses each value as MiniZinc, so anything that it could not read goes in quotes."""
    lines = []
    for name, value in statistics.items():
        text = value if isinstance(value, str) else format_value(value)
        if isinstance(value, str) or not fits_minizinc(value) or "inf" in text:
            text = f'"{text}"'
        lines.append(f"%%%mzn-stat: {name}={text}\n")
    return "".join(lines) + "%%%mzn-stat-end\n"
