"""Finds the dense subsystems of a model. It visits every constraint, so it is compiled.

Two rows that share a single variable tell each other all they know through its bounds. Rows are therefore grouped when
they share at least two, and a group that is too large or too sparse is split again by asking for more.
"""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.common.stop import Stop
from cython.cimports.fzsolver.flatzinc.model import Constraint, Model, Variable
from cython.cimports.fzsolver.intervals.machine import i64
from cython.cimports.libcpp.vector import vector

# The most rows, and the most variables, of a subsystem
LARGEST_AUTOMATIC = cython.declare(cython.int, 64)
LARGEST_ON_REQUEST = cython.declare(cython.int, 256)
MOST_SHARED = cython.declare(cython.int, 8)
# More subsystems than this would not fit in the work budget of elimination.
MOST_AUTOMATIC = 500
VAST = 10**8
# In visits to a term, which take a nanosecond or two
AUTOMATIC_WORK = cython.declare(i64, 4_000_000)
WORK_ON_REQUEST = cython.declare(i64, 400_000_000)


@cython.final
@cython.cclass
class Incidence:
    """Which variables occur in which rows, for the equations or for the inequalities."""

    variables: list[Variable]
    constraints: list[Constraint]
    starts: vector[cython.int]
    columns: vector[cython.int]
    # The rows of each variable, laid out like the variables of each row
    column_starts: vector[cython.int]
    rows: vector[cython.int]
    # The round, named by its number of shared variables, in which each row may next join a group
    rounds: vector[cython.int]
    group: vector[cython.int]
    # Scratch: all zero between uses
    row_counts: vector[cython.int]
    column_marks: vector[cython.char]
    touched: vector[cython.int]
    of_equations: cython.bint
    automatic: cython.bint
    largest: cython.int
    work_left: i64
    stop: Stop

    def __init__(self, model: Model, of_equations: cython.bint, automatic: cython.bint, stop: Stop) -> None:
        self.variables = model.variables
        self.constraints = []
        self.starts.push_back(0)
        self.of_equations = of_equations
        self.automatic = automatic
        self.largest = LARGEST_AUTOMATIC if automatic else LARGEST_ON_REQUEST
        self.work_left = AUTOMATIC_WORK if automatic else WORK_ON_REQUEST
        self.stop = stop

    @cython.cfunc
    def add(self, constraint: Constraint) -> None:
        operands: tuple[object, ...] = constraint.arguments[1]
        shortest: cython.int = 2 if not self.automatic else 3 if self.of_equations else 4
        if shortest <= len(operands) <= self.largest and not isinstance(constraint.arguments[2], Variable):
            for operand in operands:
                if isinstance(operand, Variable):
                    variable: Variable = operand
                    self.columns.push_back(variable.index)
            self.starts.push_back(self.columns.size())
            self.constraints.append(constraint)

    @cython.cfunc
    def index_columns(self) -> None:
        variable_count: cython.int = len(self.variables)
        self.column_starts.resize(variable_count + 2, 0)
        self.column_marks.resize(variable_count, 0)
        self.row_counts.resize(len(self.constraints), 0)
        self.rows.resize(self.columns.size(), 0)
        for column in self.columns:
            self.column_starts[column + 2] += 1
        for index in range(variable_count):
            self.column_starts[index + 2] += self.column_starts[index + 1]
        row: cython.int
        for row in range(len(self.constraints)):
            for term in range(self.starts[row], self.starts[row + 1]):
                column = self.columns[term]
                self.rows[self.column_starts[column + 1]] = row
                self.column_starts[column + 1] += 1

    @cython.cfunc
    def count_rows_of(self, column: cython.int) -> None:
        """Adds one to the count of each row of the variable, unless it is a hub that ties much of the model."""
        first, last = self.column_starts[column], self.column_starts[column + 1]
        self.work_left -= 1
        if last - first <= 2 * self.largest:
            self.work_left -= last - first
            for index in range(first, last):
                row = self.rows[index]
                if self.row_counts[row] == 0:
                    self.touched.push_back(row)
                self.row_counts[row] += 1

    @cython.cfunc
    def groups(self) -> list[list[int]]:
        found: list[list[int]] = []
        shared: cython.int = 2 if self.automatic else 1
        self.rounds.resize(len(self.constraints), shared)
        seed: cython.int
        while shared <= MOST_SHARED:
            for seed in range(len(self.constraints)):
                if self.work_left < 0:
                    return found
                if self.rounds[seed] == shared:
                    self.grow(seed, shared)
                    if self.group.size() > 1 and self.is_dense():
                        found.append(sorted([row for row in self.group]))
                    elif self.group.size() > 2:
                        for row in self.group:
                            self.rounds[row] = 2 * shared
            shared *= 2
        return found

    @cython.cfunc
    def grow(self, seed: cython.int, shared: cython.int) -> None:
        """Collects and closes the rows that a chain of rows with `shared` variables in common links to the seed."""
        self.group.clear()
        self.group.push_back(seed)
        self.rounds[seed] = 0
        visited: cython.size_t = 0
        while visited < self.group.size() and self.work_left >= 0:
            row = self.group[visited]
            visited += 1
            if (row & 1023) == 0:
                self.stop.check()
            for term in range(self.starts[row], self.starts[row + 1]):
                self.count_rows_of(self.columns[term])
            for other in self.touched:
                if self.row_counts[other] >= shared and self.rounds[other] == shared:
                    self.rounds[other] = 0
                    self.group.push_back(other)
                self.row_counts[other] = 0
            self.touched.clear()

    @cython.cfunc
    @cython.exceptval(-1)
    def is_dense(self) -> cython.bint:
        height: i64 = self.group.size()
        if height > self.largest:
            return False
        width: i64 = 0
        terms: i64 = 0
        for row in self.group:
            terms += self.starts[row + 1] - self.starts[row]
            for term in range(self.starts[row], self.starts[row + 1]):
                width += not self.column_marks[self.columns[term]]
                self.column_marks[self.columns[term]] = 1
        for row in self.group:
            for term in range(self.starts[row], self.starts[row + 1]):
                self.column_marks[self.columns[term]] = 0
        if width > self.largest or not self.automatic:
            return width <= self.largest
        if not self.of_equations:
            return height >= 4 and 2 * terms >= height * width
        # An eliminated row has up to width - height + 1 terms: allow twice the mean of the given ones.
        if (width - height + 1) * height > 2 * terms:
            return False
        # Short rows, and variables in two rows or fewer, make chains and networks, which propagate well as they are.
        return (terms >= 4 * height and terms > 2 * width) or self.has_vast_domain()

    @cython.cfunc
    @cython.exceptval(-1)
    def has_vast_domain(self) -> cython.bint:
        """Search cannot exhaust such a domain, so even a small system is worth a test of divisibility."""
        for row in self.group:
            for term in range(self.starts[row], self.starts[row + 1]):
                variable: Variable = self.variables[self.columns[term]]
                pairs = variable.domain.pairs
                if pairs and (pairs[0][0] < -VAST or pairs[-1][1] > VAST):
                    return True
        return False

    @cython.cfunc
    def companions(self, columns: set[int]) -> list[Constraint]:
        """The rows that lie mostly on these variables."""
        for column in columns:
            self.count_rows_of(column)
        found: list[int] = []
        for row in self.touched:
            if 2 * self.row_counts[row] > self.starts[row + 1] - self.starts[row]:
                found.append(row)
            self.row_counts[row] = 0
        self.touched.clear()
        return [self.constraints[number] for number in sorted(found)[: self.largest]]

    @cython.cfunc
    def subsystems(self, groups: list[list[int]], other_kind: Incidence) -> list[list[Constraint]]:
        found = []
        row: cython.int
        for group in groups[: MOST_AUTOMATIC if self.automatic else None]:
            self.stop.check()
            columns = set()
            for row in group:
                for term in range(self.starts[row], self.starts[row + 1]):
                    columns.add(self.columns[term])
            found.append([self.constraints[number] for number in group] + other_kind.companions(columns))
        return found


def find_subsystems(
    model: Model, automatic: cython.bint, stop: Stop
) -> tuple[list[list[Constraint]], list[list[Constraint]]]:
    """The subsystems of equations and those of inequalities, each with the rows of the other kind that lie on it.

    Unless `automatic`, any connected system that is not too large counts as dense.
    """
    equations: Incidence = Incidence(model, True, automatic, stop)
    inequalities: Incidence = Incidence(model, False, automatic, stop)
    constraint: Constraint
    visited: cython.int = 0
    for constraint in model.constraints:
        visited += 1
        if (visited & 16383) == 0:
            stop.check()
        if constraint.name == "int_lin_eq":
            equations.add(constraint)
        elif constraint.name == "int_lin_le":
            inequalities.add(constraint)
    if len(equations.constraints) < 2 and len(inequalities.constraints) < 2:
        return [], []
    equations.index_columns()
    inequalities.index_columns()
    equation_groups, inequality_groups = equations.groups(), inequalities.groups()
    return equations.subsystems(equation_groups, inequalities), inequalities.subsystems(inequality_groups, equations)
