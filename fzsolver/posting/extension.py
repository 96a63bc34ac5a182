"""Constraints given by their allowed rows, as clauses on value literals. Unit propagation then keeps every value
supported (Bacchus, "GAC via unit propagation", 2007). In a model with too many cells for that, a propagator does."""

from __future__ import annotations

from itertools import product

import cython
from cython.cimports.fzsolver.engine.types import FALSE, Lit
from cython.cimports.fzsolver.flatzinc.model import Constraint, Ranges, Variable
from cython.cimports.fzsolver.posting.builder import Builder

from fzsolver.common import thresholds
from fzsolver.common.type_names import Any
from fzsolver.errors import InputError
from fzsolver.posting.sizes import model_total, total_span

SPAN_PER_VALUE = 8
# The propagator explains slowly with many values, so such tables are encoded up to a multiple of the limit.
MANY_VALUES, MORE_CELLS = 500, 10


def allow_rows(builder: Builder, operands: tuple[Any, ...], rows: list[tuple[Any, ...]]) -> None:
    rows = possible_rows(builder, operands, rows)
    builder.require(len(rows) > 0)
    columns = []
    for index in range(len(operands)):
        values = [row[index] for row in rows]
        literal_of = narrow_to(builder, operands[index], values)
        if len(literal_of) > 1:
            columns.append([literal_of[value] for value in values])
    if len(columns) < 2:
        return
    for column in columns:
        if len(set(column)) == len(rows):
            selectors = column
            break
    else:
        if len(columns) == 2:
            support(builder, columns[0], columns[1])
            support(builder, columns[1], columns[0])
            return
        selectors = [builder.store.new_literal() for _ in rows]
    for column in columns:
        if column is not selectors:
            for index in range(len(rows)):
                builder.implies(selectors[index], column[index])
            support(builder, column, selectors)


@cython.cfunc
def possible_rows(builder: Builder, operands: tuple[Any, ...], rows: list[tuple[Any, ...]]) -> list[tuple[Any, ...]]:
    rows = list(dict.fromkeys(rows))
    for index in range(len(operands)):
        builder.engine.spend(10 * len(rows))
        possible = {value for value in {row[index] for row in rows} if builder.contains(operands[index], value)}
        rows = [row for row in rows if row[index] in possible]
    return rows


@cython.cfunc
def narrow_to(builder: Builder, operand: Any, values: list[Any]) -> dict[Any, int]:
    """Leaves the operand only these values, and returns the literal of each."""
    distinct = set(values)
    low, high = min(distinct), max(distinct)
    builder.restrict(operand, Ranges.between(low, high) if len(distinct) > high - low else Ranges.of(distinct))
    if isinstance(operand, Variable) and not builder.is_binary(operand):
        builder.encode_values(builder.term(operand)[0], min(thresholds.WIDEST_COLUMN, SPAN_PER_VALUE * len(distinct)))
    return dict(zip(distinct, builder.equals_each(operand, list(distinct))))


@cython.cfunc
def support(builder: Builder, column: list[int], supporters: list[int]) -> cython.bint:
    clauses: dict[int, list[int]] = {}
    for index in range(len(column)):
        literal: Lit = column[index]
        if literal != FALSE:
            clauses.setdefault(literal, [literal ^ 1]).append(supporters[index])
    for clause in clauses.values():
        builder.clause(clause)
    builder.engine.spend(20 * len(column))
    return True


def support_equation(builder: Builder, weights: tuple[Any, ...], operands: tuple[Any, ...]) -> None:
    """Makes `sum(weight * operand) = 0` domain consistent, if it has few enough solutions."""
    sizes = [builder.upper(operand) - builder.lower(operand) + 1 for operand in operands]
    last = max([(sizes[index] if weights[index] else 0, index) for index in range(len(sizes))])[1]
    free = [index for index in range(len(sizes)) if index != last]
    count: Any = 1
    for index in free:
        count *= sizes[index]
    if weights[last] == 0 or count > thresholds.MOST_EQUATION_ROWS:
        return
    rows = []
    for row in product(*[builder.values(operands[index]) for index in free]):
        value, remainder = divmod(-sum([weights[free[at]] * row[at] for at in range(len(free))]), weights[last])
        if remainder == 0:
            rows.append((*row, value))
    allow_rows(builder, tuple([operands[index] for index in [*free, last]]), rows)


def table(builder: Builder, operands: tuple[Any, ...], cells: tuple[Any, ...]) -> None:
    width = len(operands)
    if len(cells) % width if width else cells:
        raise InputError("the cells must fill whole rows")
    if width and is_large(builder, len(cells) // width, total_span(builder, operands) > MANY_VALUES):
        share_rows(builder, operands, cells)
    elif width:
        allow_rows(builder, operands, [cells[start : start + width] for start in range(0, len(cells), width)])


def cell_count(constraint: Constraint) -> int:
    if constraint.name == "fzsolver_regular":
        return 3 * len(constraint.arguments[0]) * len(constraint.arguments[2])
    return len(constraint.arguments[1]) if constraint.name == "fzsolver_table" else 0


def is_large(builder: Builder, row_count: int, has_many_values: bool = False) -> bool:
    limit = thresholds.MOST_ENCODED_CELLS * (MORE_CELLS if has_many_values else 1)
    return row_count > thresholds.SHORT_TABLE and model_total(builder, cell_count) > limit


def share_rows(builder: Builder, operands: tuple[Any, ...], cells: tuple[Any, ...]) -> None:
    from fzsolver.propagators.compact_table import CompactTable, Supports

    builder.require(len(cells) > 0)
    key = (Supports, id(cells), len(operands))
    if key not in builder.shared:
        # The cells are kept, so that nothing else can get their identity.
        builder.shared[key] = Supports(builder.store, cells, len(operands)), cells
    supports = builder.shared[key][0]
    literals = []
    for operand, values in zip(operands, supports.values):
        builder.engine.spend(50 * len(values))
        literal_of = narrow_to(builder, operand, values)
        literals += [literal_of[value] for value in values]
    builder.add(CompactTable(supports, literals))
