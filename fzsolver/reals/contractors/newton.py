"""Interval Newton on the running equations, with preconditioned Gauss-Seidel, for systems of any shape.

Gauss-Jordan elimination on the Jacobian's midpoint picks as many pivots as its rank allows. The other variables act
as parameters. Where the preconditioned matrix is close to the identity, the equations define a contraction, which
bounds even an unbounded box and proves that a root exists and is unique.
"""

import cython
from cython.cimports.fzsolver.intervals.real import (
    Interval,
    add_up,
    cofactor_within,
    div_up,
    has_shrunk,
    is_empty,
    is_within,
    magnitude,
    meet,
    middle,
    minus,
    plus,
    point,
    times,
    width,
)
from cython.cimports.fzsolver.reals.contractors.banded import solve_banded
from cython.cimports.fzsolver.reals.contractors.contractor import Contractor
from cython.cimports.fzsolver.reals.expressions.system import ESSENTIAL, EXACTLY, System
from cython.cimports.libc.math import INFINITY, fabs
from cython.cimports.libcpp.vector import vector

from fzsolver.common import thresholds

MOST_CELLS = cython.declare(cython.size_t, 4_000_000)
MOST_DENSE_CELLS = cython.declare(cython.size_t, 1_000_000)
MOST_STEPS = cython.declare(cython.int, 12)
RATIO = cython.declare(cython.double, 0.7)
SMALLEST_PIVOT = cython.declare(cython.double, 1e-11)
INFLATIONS = cython.declare(cython.int, 4)
FIRST_INFLATION = cython.declare(cython.double, 1e-13)
INFLATION_FACTOR = cython.declare(cython.double, 100)


class Newton(Contractor):
    rows: vector[cython.int]
    columns: vector[cython.int]
    column_of: vector[cython.int]
    jacobian: vector[Interval]
    centre: vector[Interval]
    residuals: vector[Interval]
    tableau: vector[cython.double]
    pivot_rows: vector[cython.int]
    pivot_columns: vector[cython.int]
    matrix: vector[Interval]
    right: vector[Interval]
    steps: vector[Interval]

    def __init__(self, system: System) -> None:
        Contractor.__init__(self, system)
        self.fewest_banded = thresholds.FEWEST_BANDED
        self.centre.resize(system.leaf_count)

    def contract(self, box: cython.pointer[Interval]) -> cython.bint:
        before: vector[Interval] = vector[Interval](self.system.leaf_count)
        for _ in range(MOST_STEPS):
            if not self.linearise(box):
                break
            for leaf in self.columns:
                before[leaf] = box[leaf]
            if self.step_in_band():
                for column in range(self.columns.size()):
                    leaf = self.columns[column]
                    box[leaf] = self.system.rounded(leaf, meet(box[leaf], plus(self.centre[leaf], self.steps[column])))
                    if is_empty(box[leaf]):
                        return False
            elif not (self.eliminate(box) and self.precondition()):
                break
            elif not self.gauss_seidel(box):
                return False
            has_gained: cython.bint = False
            for leaf in self.columns:
                has_gained = has_gained or has_shrunk(before[leaf], box[leaf], RATIO)
            if not has_gained:
                break
        return True

    def linearise(self, box: cython.pointer[Interval]) -> cython.bint:
        """Finds the Jacobian over the box and the residuals at its centre. False if there is nothing to solve."""
        system = self.system
        self.rows.clear()
        self.columns.clear()
        self.column_of.assign(system.leaf_count, -1)
        for index in system.running:
            if system.requirements[index].relation == EXACTLY and system.requirements[index].role == ESSENTIAL:
                self.rows.push_back(index)
                for leaf in system.scopes[index]:
                    if leaf < system.leaf_count and box[leaf].low < box[leaf].high and self.column_of[leaf] < 0:
                        self.column_of[leaf] = self.columns.size()
                        self.columns.push_back(leaf)
        size = self.rows.size() * self.columns.size()
        if size == 0 or size > MOST_CELLS or not system.evaluate_running(box):
            return False
        self.jacobian.assign(size, point(0))
        for row in range(self.rows.size()):
            if not system.differentiate(self.rows[row]):
                return False
            for leaf in system.scopes[self.rows[row]]:
                if leaf < system.leaf_count and self.column_of[leaf] >= 0:
                    self.jacobian[row * self.columns.size() + self.column_of[leaf]] = system.adjoints[leaf]
        for leaf in range(system.leaf_count):
            self.centre[leaf] = point(middle(box[leaf]))
        self.residuals.clear()
        for index in self.rows:
            if not system.evaluate(index, self.centre.data()):
                return False
            requirement = cython.address(system.requirements[index])
            self.residuals.push_back(minus(requirement.limit, system.values[requirement.node]))
        return True

    def step_in_band(self) -> cython.bint:
        """For a large square system: sets `steps` to enclose each root's distance from the centre, if it can."""
        count: cython.int = self.columns.size()
        if count < self.fewest_banded or cython.cast(cython.int, self.rows.size()) != count:
            return False
        self.matrix, self.right = self.jacobian, self.residuals
        self.steps.resize(count)
        work = solve_banded(self.matrix.data(), self.right.data(), self.steps.data(), count)
        self.system.engine.spend(work + count * count // 4)
        self.pivot_columns.clear()
        for column in range(count):
            self.pivot_columns.push_back(column)
        return work > 0

    def is_inside_by_band(self, box: cython.pointer[Interval]) -> cython.bint:
        """Whether Newton's step maps the box into itself, which proves a root. The box then becomes that image."""
        if not self.step_in_band():
            return False
        for column in range(self.columns.size()):
            self.steps[column] = plus(self.centre[self.columns[column]], self.steps[column])
            if is_empty(self.steps[column]) or not is_within(self.steps[column], box[self.columns[column]]):
                return False
        for column in range(self.columns.size()):
            box[self.columns[column]] = self.steps[column]
        return True

    def eliminate(self, box: cython.pointer[Interval]) -> cython.bint:
        """Pivots on the entry with the greatest effect: its size, with rows scaled, times its variable's width."""
        height: cython.int = self.rows.size()
        count: cython.int = self.columns.size()
        stride = count + height
        if cython.cast(cython.size_t, height) * stride > MOST_DENSE_CELLS:
            return False
        self.tableau.assign(height * stride, 0)
        self.pivot_rows.clear()
        self.pivot_columns.clear()
        table = self.tableau.data()
        is_used: vector[cython.char] = vector[cython.char](height)
        for row in range(height):
            size: cython.double = 0
            for column in range(count):
                size = max(size, magnitude(self.jacobian[row * count + column]))
            is_used[row] = not 1e-150 < size < 1e150
            for column in range(0 if is_used[row] else count):
                table[row * stride + column] = middle(self.jacobian[row * count + column]) / size
            table[row * stride + count + row] = 0 if is_used[row] else 1 / size
        while True:
            best: cython.double = 0
            best_row = best_column = -1
            for column in range(count):
                weight = max(1e-100, min(width(box[self.columns[column]]), 1e100))
                for row in range(height):
                    size = fabs(table[row * stride + column])
                    if size * weight > best and size > SMALLEST_PIVOT and not is_used[row]:
                        best, best_row, best_column = size * weight, row, column
            if best_row < 0:
                return not self.pivot_rows.empty()
            is_used[best_row] = True
            self.pivot_rows.push_back(best_row)
            self.pivot_columns.push_back(best_column)
            pivot(table, height, stride, best_row, best_column)
            self.system.engine.spend(height * stride // 4)

    def precondition(self) -> cython.bint:
        height: cython.int = self.rows.size()
        count: cython.int = self.columns.size()
        self.matrix.assign(self.pivot_rows.size() * count, point(0))
        self.right.assign(self.pivot_rows.size(), point(0))
        for at in range(cython.cast(cython.int, self.pivot_rows.size())):
            for row in range(height):
                factor = self.tableau[self.pivot_rows[at] * (count + height) + count + row]
                if not fabs(factor) < INFINITY:
                    return False
                if factor == 0:
                    continue
                self.right[at] = plus(self.right[at], times(point(factor), self.residuals[row]))
                for column in range(count):
                    entry = self.jacobian[row * count + column]
                    if entry.low != 0 or entry.high != 0:
                        cell = cython.address(self.matrix[at * count + column])
                        cell[0] = plus(cell[0], times(point(factor), entry))
            self.system.engine.spend(height * count // 2)
        return True

    def radius(self) -> cython.double:
        """With `steps` set: how far from the centre a root's pivot variables can be, if the system contracts."""
        count: cython.int = self.columns.size()
        norm: cython.double = 0
        reach: cython.double = 0
        for column in self.pivot_columns:
            self.column_of[self.columns[column]] = -1
        for at in range(cython.cast(cython.int, self.pivot_rows.size())):
            total: cython.double = 0
            rest = self.right[at]
            for column in range(count):
                entry = self.matrix[at * count + column]
                if self.column_of[self.columns[column]] >= 0:
                    rest = minus(rest, times(entry, self.steps[column]))
                else:
                    total = add_up(total, magnitude(minus(entry, point(column == self.pivot_columns[at]))))
            norm, reach = max(norm, total), max(reach, magnitude(rest))
        return div_up(reach, -add_up(norm, -1)) if norm < 1 else INFINITY

    def gauss_seidel(self, box: cython.pointer[Interval]) -> cython.bint:
        count: cython.int = self.columns.size()
        self.steps.clear()
        for leaf in self.columns:
            self.steps.push_back(minus(box[leaf], self.centre[leaf]))
        radius = self.radius()
        for column in self.pivot_columns:
            self.steps[column] = meet(self.steps[column], Interval(-radius, radius))
        for at in range(cython.cast(cython.int, self.pivot_rows.size())):
            own, rest = self.pivot_columns[at], self.right[at]
            for column in range(count):
                if column != own:
                    rest = minus(rest, times(self.matrix[at * count + column], self.steps[column]))
            self.steps[own] = cofactor_within(self.steps[own], rest, self.matrix[at * count + own])
            if is_empty(self.steps[own]):
                return False
            leaf = self.columns[own]
            box[leaf] = self.system.rounded(leaf, meet(box[leaf], plus(self.centre[leaf], self.steps[own])))
            if is_empty(box[leaf]):
                return False
        return True

    def prove(self, box: cython.pointer[Interval], limits: cython.pointer[Interval]) -> cython.bint:
        """Widens a box of one point until it holds exactly one root of the equations. False if that fails.

        Only leaves that have room in `limits` move, and of those only as many as there are equations.
        """
        start: vector[Interval] = vector[Interval](self.system.leaf_count)
        for leaf in range(self.system.leaf_count):
            start[leaf] = box[leaf]
        inflation = FIRST_INFLATION
        for _ in range(INFLATIONS):
            for leaf in range(self.system.leaf_count):
                room: cython.double = inflation * max(1.0, fabs(start[leaf].low))
                wider = plus(start[leaf], Interval(-room, room))
                box[leaf] = wider if is_within(wider, limits[leaf]) else start[leaf]
            if not self.linearise(box):
                return False
            if self.is_inside_by_band(box):
                return self.restore_others(box, start.data())
            if not (self.eliminate(box) and self.precondition()):
                return False
            self.steps.clear()
            for leaf in self.columns:
                self.steps.push_back(minus(start[leaf], self.centre[leaf]))
            radius = self.radius()
            fits: cython.bint = self.pivot_rows.size() == self.rows.size()
            for column in self.pivot_columns:
                leaf = self.columns[column]
                enclosure = plus(self.centre[leaf], Interval(-radius, radius))
                fits = fits and is_within(enclosure, box[leaf])
                box[leaf] = enclosure
            if fits:
                return self.restore_others(box, start.data())
            inflation *= INFLATION_FACTOR
        return False

    def restore_others(self, box: cython.pointer[Interval], start: cython.pointer[Interval]) -> cython.bint:
        for leaf in range(self.system.leaf_count):
            if not is_pivot(self, leaf):
                box[leaf] = start[leaf]
        return True


@cython.cfunc
@cython.exceptval(check=False)
def is_pivot(newton: Newton, leaf: cython.int) -> cython.bint:
    for column in newton.pivot_columns:
        if newton.columns[column] == leaf:
            return True
    return False


@cython.cfunc
@cython.exceptval(check=False)
def pivot(
    table: cython.p_double, height: cython.int, stride: cython.int, row: cython.int, column: cython.int
) -> cython.void:
    scale: cython.double = 1 / table[row * stride + column]
    for at in range(stride):
        table[row * stride + at] *= scale
    for other in range(height):
        factor = table[other * stride + column]
        if other != row and factor != 0:
            for at in range(stride):
                table[other * stride + at] -= factor * table[row * stride + at]
            table[other * stride + column] = 0
