"""One subsystem as a matrix.

A row is a list of a weight for each variable, followed by the constant on the right of `=` or `<=`.
"""

from __future__ import annotations

from math import gcd

from fzsolver.common.type_names import Callable
from fzsolver.flatzinc.model import Constraint, Variable
from fzsolver.intervals.infinity import is_finite

Row = list[int]

# Heuristics, which work in doubles, take no bound to be further out than this.
FARTHEST = 2**50


class System:
    """The columns are the unfixed variables, sorted by `rank`. A missing bound is None."""

    def __init__(self, constraints: list[Constraint], rank: Callable[[Variable], int]) -> None:
        operands = {operand for constraint in constraints for operand in constraint.arguments[1]}
        self.variables = sorted([each for each in operands if is_open(each)], key=rank)
        self.width = len(self.variables)
        self.lows = [int(each.domain.low) if is_finite(each.domain.low) else None for each in self.variables]
        self.highs = [int(each.domain.high) if is_finite(each.domain.high) else None for each in self.variables]
        self.columns = {variable: column for column, variable in enumerate(self.variables)}
        self.equations = [self.row_of(each) for each in constraints if each.name == "int_lin_eq"]
        self.inequalities = [self.row_of(each) for each in constraints if each.name == "int_lin_le"]

    def row_of(self, constraint: Constraint) -> Row:
        weights, operands, constant = constraint.arguments
        row = [0] * self.width + [int(constant)]
        for weight, operand in zip(weights, operands):
            if not isinstance(operand, Variable):
                row[-1] -= int(weight * operand)
            elif operand in self.columns:
                row[self.columns[operand]] += int(weight)
            elif operand.domain:
                row[-1] -= int(weight * operand.domain.low)
        return row

    def as_inequalities(self) -> list[Row]:
        return self.inequalities + self.equations + [negated(row) for row in self.equations]

    def largest_number(self) -> int:
        return max([max(map(abs, row)) for row in self.equations + self.inequalities])

    def rough_box(self) -> tuple[list[float], list[float]]:
        lows = [-FARTHEST if low is None else max(-FARTHEST, min(low, FARTHEST)) for low in self.lows]
        highs = [FARTHEST if high is None else max(-FARTHEST, min(high, FARTHEST)) for high in self.highs]
        return list(map(float, lows)), list(map(float, highs))

    def reach(self, column: int) -> int | None:
        """The largest absolute value of a variable."""
        low, high = self.lows[column], self.highs[column]
        return None if low is None or high is None else max(-low, high)

    def magnitude(self, row: Row) -> int:
        """A bound on the sums that a propagator of the row forms. An unbounded variable counts as 1."""
        return abs(row[-1]) + sum([abs(row[column]) * (self.reach(column) or 1) for column in range(self.width)])


def is_open(operand: object) -> bool:
    """An empty domain makes the model unsatisfiable, so any row follows and the variable can be left out."""
    return isinstance(operand, Variable) and bool(operand.domain) and operand.domain.low != operand.domain.high


def negated(row: Row) -> Row:
    return [-entry for entry in row]


def length(row: Row) -> int:
    return len(row) - row.count(0) - (row[-1] != 0)


def reduced(row: Row) -> Row:
    divisor = gcd(*row)
    return [entry // divisor for entry in row] if divisor > 1 else row


def tightened(inequality: Row) -> Row:
    """Divides by the weights' common divisor, which rounds the constant down."""
    divisor = gcd(*inequality[:-1])
    return [entry // divisor for entry in inequality] if divisor > 1 else inequality


def eliminated(row: Row, other: Row, column: int) -> Row:
    """A positive multiple of `row`, plus the multiple of `other` that cancels the column."""
    keep, take = abs(other[column]), -row[column] if other[column] > 0 else row[column]
    return reduced([keep * mine + take * theirs for mine, theirs in zip(row, other)])


def normalised(row: Row) -> list[float]:
    """Roughly the row, with a largest weight of 1."""
    scale = max(map(abs, row[:-1]), default=0) or 1
    limit = scale * FARTHEST * len(row)
    return [weight / scale for weight in row[:-1]] + [max(-limit, min(row[-1], limit)) / scale]
