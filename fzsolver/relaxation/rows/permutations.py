"""The degrees of circuit and subcircuit, whose subtours are left to cuts, and inverse."""

from __future__ import annotations

from fzsolver.common.type_names import Any
from fzsolver.engine.constants import FALSE, TRUE
from fzsolver.relaxation.cuts.subtours import Subtours
from fzsolver.relaxation.rows.collector import Collector
from fzsolver.relaxation.rows.distinct import each_value_once


def subcircuit(rows: Collector, successors: Any, first: int) -> None:
    if not each_value_once(rows, successors) or any(map(rows.builder.is_binary, successors)):
        return
    arcs = [
        (tail, head - first, TRUE if rows.builder.is_true(literal) else literal)
        for tail, successor in enumerate(successors)
        for head, literal in (rows.values(successor) or {}).items()
    ]
    subjects = [~literal for _, _, literal in arcs if literal != TRUE]
    rows.structures.append((subjects, lambda pool: Subtours(pool, len(successors), arcs).separate, True))


circuit = subcircuit


def inverse(rows: Collector, forward: Any, forward_first: int, backward: Any, backward_first: int) -> None:
    def add() -> None:
        used = [side for side in (forward, backward) if any(map(rows.is_encoded, side))]
        if not all([each_value_once(rows, side) for side in used]) or len(used) < 2:
            return
        preimages = [rows.values(each) or {} for each in backward]
        for index, image in enumerate(forward, forward_first):
            for value, literal in (rows.values(image) or {}).items():
                back = preimages[value - backward_first].get(index, FALSE)
                rows.equal(rows.sum().add_literal(1, literal).add_literal(-1, back), 0)

    rows.later.append(add)
