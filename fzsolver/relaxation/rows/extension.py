"""table: where other rows speak of two columns' values, a value of one needs a support in the other."""

from __future__ import annotations

from itertools import permutations

from fzsolver.common.type_names import Any
from fzsolver.engine.constants import FALSE
from fzsolver.relaxation.rows.collector import Collector

MOST_CELLS = 20_000


def table(rows: Collector, operands: Any, cells: Any) -> None:
    def add() -> None:
        width = len(operands)
        encodings = {at: rows.values(each) or {} for at, each in enumerate(operands) if rows.is_encoded(each)}
        for mine, theirs in permutations(encodings, 2) if len(cells) * len(encodings) <= MOST_CELLS else ():
            supports: dict[int, set[int]] = {value: set() for value in encodings[mine]}
            for value, other in zip(cells[mine::width], cells[theirs::width]):
                supports.get(value, set()).add(encodings[theirs].get(other, FALSE))
            for value, literals in supports.items() if encodings[theirs] else ():
                rows.clause([encodings[mine][value] ^ 1, *sorted(literals)])

    rows.later.append(add)
