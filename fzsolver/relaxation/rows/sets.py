"""The size of a set, and whether it has a given member."""

from __future__ import annotations

from fzsolver.common.type_names import Any
from fzsolver.flatzinc.model import Variable
from fzsolver.posting.sets import has, members
from fzsolver.relaxation.rows.collector import Collector


def cardinality(rows: Collector, operand: Any, size: Any) -> None:
    if isinstance(operand, Variable):
        rows.equal(rows.sum_of_literals(members(rows.builder, operand).values()).add(-1, size), 0)


def contains(rows: Collector, when: int, unless: int, operand: Any, container: Any) -> None:
    if isinstance(container, Variable) and not isinstance(operand, Variable):
        member = has(rows.builder, container, operand)
        rows.clause([when ^ 1, member])
        rows.clause([unless ^ 1, member ^ 1])
