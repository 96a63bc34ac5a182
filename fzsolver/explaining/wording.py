"""Constraints and domains, written for the modeller."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from fzsolver.explaining.origins import Origin, Place
from fzsolver.flatzinc.model import BOOL, Constraint, Model, Ranges, Variable, element_names
from fzsolver.flatzinc.output import format_value

SIGNS = {"eq": "=", "ne": "!=", "le": "<=", "lt": "<"}
LONGEST = 120
SMALL_FILE = 10_000_000


def shortened(text: str) -> str:
    text = " ".join(text.split())
    return text if len(text) <= LONGEST else text[: LONGEST - 3] + "..."


class Wording:
    def __init__(self, model: Model) -> None:
        self.names: dict[Any, list[str]] = {}
        for output in model.outputs:
            for name, each in element_names(output):
                self.names.setdefault(each, []).append(name)
        self.files: dict[str, list[str]] = {}

    def operand(self, operand: Any) -> str:
        if isinstance(operand, tuple):
            return f"[{', '.join(map(self.operand, operand[:LONGEST]))}]"
        if isinstance(operand, Ranges) and operand:
            return " union ".join([f"{low}..{high}" for low, high in operand.pairs[:LONGEST]])
        return self.names.get(operand, [operand.name])[0] if isinstance(operand, Variable) else format_value(operand)

    def merged(self, variables: list[Variable]) -> list[str]:
        return [
            shortened(" = ".join(self.names[each]))
            for each in dict.fromkeys(variables)
            if len(self.names.get(each, ())) > 1
        ]

    def flat(self, constraint: Constraint) -> str:
        (kind, *_, word), arguments = ("", *constraint.name.split("_"))[-3:], constraint.arguments
        if word in SIGNS and "_lin_" in constraint.name:
            terms = [
                f"{'-' if weight < 0 else '+'} {'' if abs(weight) == 1 else f'{abs(weight)}*'}{self.operand(each)}"
                for weight, each in zip(*arguments[:2])
            ]
            return f"{' '.join(terms).removeprefix('+ ')} {SIGNS[word]} {self.operand(arguments[2])}"
        if word in SIGNS and not kind:
            return f"{self.operand(arguments[0])} {SIGNS[word]} {self.operand(arguments[1])}"
        return f"{constraint.name}({self.operand(arguments)[1:-1]})"

    def quoted(self, place: Place) -> str:
        """The model's own text, if its file is still there."""
        if place.file not in self.files:
            try:
                path = Path(place.file)
                is_model = path.suffix in (".mzn", ".dzn") and path.is_file() and path.stat().st_size < SMALL_FILE
                self.files[place.file] = path.read_text("utf-8-sig", "replace").split("\n") if is_model else []
            except (OSError, ValueError):
                self.files[place.file] = []
        lines = self.files[place.file][place.line - 1 : place.last_line]
        if not lines:
            return ""
        lines[-1] = lines[-1][: place.last_column]
        return " ".join([line.partition("%")[0] for line in [lines[0][place.column - 1 :], *lines[1:]]])

    def instance(self, origin: Origin, constraint: Constraint) -> str:
        place = origin.place
        parts = [f"{Path(place.file).name}:{place.line}"] if place else []
        parts += [f'"{name}"' for name in (origin.name, origin.expression_name) if name]
        parts += [f"for {', '.join(origin.loops)}"] if origin.loops else []
        text = shortened((place and self.quoted(place)) or self.flat(constraint))
        return " ".join(f"{' '.join(parts)}: {text}".split()) if parts else text

    def domain(self, variable: Variable, origin: Origin) -> str:
        name = self.operand(variable)
        if variable.introduced and origin.item and (place := origin.place):
            name = f"{Path(place.file).name}:{place.line} {shortened(self.quoted(place))}: its subexpression {name}"
        if variable.kind is BOOL and variable.domain:
            return f"{name} = {format_value(bool(variable.domain.low))}"
        return f"{name} in {shortened(self.operand(variable.domain))}"
