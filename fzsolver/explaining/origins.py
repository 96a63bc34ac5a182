"""Where a FlatZinc constraint came from, by its `mzn_path` and its names."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import Any

from fzsolver.flatzinc.model import Annotation

FRAME = re.compile(r"([^|]*)\|(\d+)\|(\d+)\|(\d+)\|(\d+)\|(.*?);(?=[^|]*\|\d+\||$)", re.DOTALL)
LOOP_VARIABLE = re.compile(r"[\w']+=")
# Below these, each part is a constraint of its own.
CONJUNCTIONS = re.compile(r"ac|al|let|ite|bin\|'/\\'|ca\|.*(forall|_constraint|assert|trace)")
ESCAPES = {"n": "\n", "t": "\t"}


@dataclass(frozen=True, order=True)
class Place:
    file: str
    line: int
    column: int
    last_line: int
    last_column: int


@dataclass(frozen=True)
class Origin:
    """`item` is the model's constraint, and `place` the part of it that this is an instance of."""

    item: Place | None = None
    place: Place | None = None
    loops: tuple[str, ...] = ()
    name: str = ""
    expression_name: str = ""


def text_of(annotations: list[Any], name: str) -> str:
    for each in annotations:
        if isinstance(each, Annotation) and each.name == name and each.arguments and isinstance(each.arguments[0], str):
            return re.sub(r"\\(.)", lambda match: ESCAPES.get(match[1], match[1]), each.arguments[0])
    return ""


def origin_of(annotations: list[Any]) -> Origin:
    frames = [
        (Place(file, *map(int, ends)), what) for file, *ends, what in FRAME.findall(text_of(annotations, "mzn_path"))
    ]
    frames = [frame for frame in frames if frame[0].line > 0]
    item = place = frames[0][0] if frames else None
    loops = []
    for at, what in frames:
        if item is not None and at.file != item.file:
            continue
        if LOOP_VARIABLE.match(what):
            loops.append(what)
            continue
        place = at
        if not CONJUNCTIONS.fullmatch(what):
            break
    names = text_of(annotations, "mzn_constraint_name"), text_of(annotations, "mzn_expression_name")
    return Origin(item, place, tuple(loops), *names)
