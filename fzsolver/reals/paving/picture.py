"""Draws a two-dimensional paving as SVG."""

import math
from collections.abc import Sequence
from html import escape

Box = Sequence[tuple[float, float]]

WIDTH, HEIGHT = 640, 520
LEFT, RIGHT, TOP, BOTTOM = 76, 616, 44, 464
INNER, INNER_EDGE, BOUNDARY = "#9ecae1", "#3182bd", "#e6550d"
MARGIN = 0.04
MOST_TICKS = 8


class Axis:
    def __init__(self, spans: list[tuple[float, float]], start: int, end: int) -> None:
        low, high = min((span[0] for span in spans), default=0.0), max((span[1] for span in spans), default=1.0)
        margin = MARGIN * (high - low) or max(abs(low), 1.0) / 2
        self.low, self.high = low - margin, high + margin
        self.start, self.end = start, end

    def place(self, value: float) -> float:
        return round(self.start + (value - self.low) / (self.high - self.low) * (self.end - self.start), 2)

    def ticks(self) -> list[float]:
        power = 10.0 ** math.floor(math.log10((self.high - self.low) / MOST_TICKS))
        step = next(power * each for each in (1, 2, 5, 10) if (self.high - self.low) / (power * each) <= MOST_TICKS)
        return [step * count for count in range(math.ceil(self.low / step), math.floor(self.high / step) + 1)]


def outline(boxes: Sequence[Box], across: Axis, upward: Axis) -> str:
    corners = [(*map(across.place, x), *map(upward.place, y)) for x, y in boxes]
    return "".join(f"M{left} {low}H{right}V{high}H{left}Z" for left, right, low, high in dict.fromkeys(corners))


def text(x: float, y: float, content: str, anchor: str = "middle", more: str = "") -> str:
    return f'<text x="{x}" y="{y}" text-anchor="{anchor}"{more}>{escape(content)}</text>'


def frame(names: list[str], across: Axis, upward: Axis) -> list[str]:
    parts = [f'<path d="M{LEFT} {TOP}H{RIGHT}V{BOTTOM}H{LEFT}Z" fill="none" stroke="#333"/>']
    for value in across.ticks():
        parts.append(f'<path d="M{across.place(value)} {BOTTOM}v5" stroke="#333"/>')
        parts.append(text(across.place(value), BOTTOM + 20, f"{value:.10g}"))
    for value in upward.ticks():
        parts.append(f'<path d="M{LEFT} {upward.place(value)}h-5" stroke="#333"/>')
        parts.append(text(LEFT - 9, upward.place(value) + 4, f"{value:.10g}", "end"))
    middle = (TOP + BOTTOM) / 2
    parts.append(text((LEFT + RIGHT) / 2, HEIGHT - 12, names[0]))
    return [*parts, text(18, middle, names[1], more=f' transform="rotate(-90 18 {middle})"')]


def draw(names: list[str], inner: Sequence[Box], boundary: Sequence[Box]) -> str:
    """Inner boxes go on top: where other variables are left out of the picture, they show that a solution exists."""
    boxes = [*inner, *boundary]
    across, upward = Axis([box[0] for box in boxes], LEFT, RIGHT), Axis([box[1] for box in boxes], BOTTOM, TOP)
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {HEIGHT}" width="{WIDTH}" height="{HEIGHT}"'
        ' font-family="sans-serif" font-size="13">',
        '<rect width="100%" height="100%" fill="white"/>',
        f'<path d="{outline(boundary, across, upward)}" fill="{BOUNDARY}" stroke="{BOUNDARY}" stroke-width="1.2"/>',
        f'<path d="{outline(inner, across, upward)}" fill="{INNER}" stroke="{INNER_EDGE}" stroke-width="0.3"/>',
        *frame(names, across, upward),
    ]
    legend = (INNER, f"inner: only solutions ({len(inner):,})"), (BOUNDARY, f"boundary: undecided ({len(boundary):,})")
    for left, (colour, label) in zip((LEFT, LEFT + 270), legend):
        parts += [
            f'<rect x="{left}" y="16" width="14" height="14" fill="{colour}"/>',
            text(left + 20, 28, label, "start"),
        ]
    return "\n".join([*parts, "</svg>\n"])
