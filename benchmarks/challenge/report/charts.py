"""Lay out step charts. The template draws them as SVG, so the page needs no plotting script."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

WIDTH, HEIGHT = 520, 260
LEFT, RIGHT, TOP, BOTTOM = 84, 504, 12, 216
MOST_STEPS = 5

Point = tuple[float, float]


@dataclass(frozen=True)
class Line:
    solver: str
    path: str
    marks: list[tuple[float, float, str]]


@dataclass(frozen=True)
class Chart:
    x_ticks: list[tuple[float, str]]
    y_ticks: list[tuple[float, str]]
    lines: list[Line]


class Axis:
    """A linear scale between round numbers. It is exact, as large objectives can differ by less than a float does."""

    def __init__(self, values: Sequence[float], start: int, end: int) -> None:
        low, high = Fraction(min(values)), Fraction(max(values))
        if low == high:
            high += 1
        least_step = (high - low) / MOST_STEPS
        if all(isinstance(value, int) for value in values):
            least_step = max(least_step, Fraction(1))
        power = Fraction(10) ** math.floor(math.log10(least_step.numerator) - math.log10(least_step.denominator))
        step = next(power * factor for factor in (1, 2, 5, 10, 20) if power * factor >= least_step)
        self._values = [step * index for index in range(math.floor(low / step), math.ceil(high / step) + 1)]
        self._start, self._end = start, end

    def place(self, value: float | Fraction) -> float:
        share = (Fraction(value) - self._values[0]) / (self._values[-1] - self._values[0])
        return round(self._start + float(share) * (self._end - self._start), 1)

    def ticks(self) -> list[tuple[float, str]]:
        return [(self.place(value), str(value if value.denominator == 1 else float(value))) for value in self._values]


def step_chart(series: Mapping[str, Sequence[Point]], until: float, from_zero: bool = False) -> Chart:
    """A line for each solver through its (seconds, value) points, held level up to the time `until`."""
    points = [point for line in series.values() for point in line]
    x_axis = Axis([0.0, until, *(seconds for seconds, _ in points)], LEFT, RIGHT)
    y_axis = Axis([value for _, value in points] + ([0] if from_zero else []), BOTTOM, TOP)
    lines = []
    for solver, line in series.items():
        marks = [(x_axis.place(seconds), y_axis.place(value), f"{value} at {seconds:g} s") for seconds, value in line]
        first_x, first_y = (LEFT, BOTTOM) if from_zero else marks[0][:2]
        steps = "".join(f"H{x}V{y}" for x, y, _ in marks)
        lines.append(Line(solver, f"M{first_x} {first_y}{steps}H{x_axis.place(until)}", marks))
    return Chart(x_axis.ticks(), y_axis.ticks(), lines)
