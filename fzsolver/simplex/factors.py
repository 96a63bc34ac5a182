"""Sparse LU factors of a basis, with updates in product form.

Singletons are peeled off first, and the rest is eliminated column by column (Gilbert and Peierls, 1988). A variable
past the columns is a row's slack, whose column is a unit vector.
"""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.intervals.machine import append, bit, lowest_bit, u64
from cython.cimports.fzsolver.simplex.factors import Element, Eta
from cython.cimports.libc.math import fabs
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.libcpp.utility import pair
from cython.cimports.libcpp.vector import vector

NONE = cython.declare(cython.int, -1)
TINY = cython.declare(cython.double, 1e-14)
SMALLEST_PIVOT = cython.declare(cython.double, 1e-9)
# A pivot is at least this share of its column's largest candidate.
STABILITY = cython.declare(cython.double, 0.1)


class Factors:
    elements: vector[Element]
    lower: vector[Eta]
    upper: vector[Eta]
    updates: vector[Eta]
    owners: vector[cython.int]
    lower_places: vector[cython.int]
    row_counts: vector[cython.int]
    row_members: vector[vector[cython.int]]
    column_counts: vector[cython.int]
    dense: vector[cython.double]
    touched: vector[cython.int]
    due: vector[u64]

    def __init__(self) -> None:
        self.steps = self.factored_elements = 0

    def factor(
        self,
        columns: cython.pointer[vector[vector[Element]]],
        basis: cython.pointer[vector[cython.int]],
        size: cython.int,
    ) -> cython.bint:
        """Reorders the basis so that each variable stands at its pivot's row. Dependent ones go, and slacks fill up."""
        count: cython.int = columns.size()
        self.elements.clear()
        self.lower.clear()
        self.upper.clear()
        self.updates.clear()
        self.owners.assign(size, NONE)
        self.lower_places.assign(size, NONE)
        self.dense.assign(size, 0)
        self.due.assign(size // 64 + 1, 0)
        variables: vector[cython.int] = vector[cython.int]()
        for variable in basis[0]:
            if variable >= count:
                self.owners[variable - count] = variable
            else:
                variables.push_back(variable)
        self.peel(columns, cython.address(variables))
        ranked: vector[pair[cython.int, cython.int]] = vector[pair[cython.int, cython.int]]()
        for at in range(variables.size()):
            if self.column_counts[at] > 0:
                ranked.push_back(pair[cython.int, cython.int](self.column_counts[at], variables[at]))
        sort(ranked.begin(), ranked.end())
        for at in range(ranked.size()):
            self.eliminate(cython.address(columns[0][ranked[at].second]), ranked[at].second, NONE)
        basis.resize(size)
        for row in range(size):
            basis[0][row] = self.owners[row] if self.owners[row] != NONE else count + row
        self.factored_elements = self.elements.size()
        self.steps += 10 * size
        return True

    def peel(
        self, columns: cython.pointer[vector[vector[Element]]], variables: cython.pointer[vector[cython.int]]
    ) -> cython.bint:
        """Eliminates the columns with one open row, and then the rows with one open column. Neither makes fill."""
        size: cython.int = self.owners.size()
        self.row_members.resize(max(self.row_members.size(), self.owners.size()))
        for row in range(size):
            self.row_members[row].clear()
        self.column_counts.assign(variables.size(), 0)
        self.row_counts.assign(size, 0)
        stack: vector[cython.int] = vector[cython.int]()
        for at in range(cython.cast(cython.int, variables.size())):
            for element in columns[0][variables[0][at]]:
                if self.owners[element.index] == NONE:
                    self.row_members[element.index].push_back(at)
                    self.row_counts[element.index] += 1
                    self.column_counts[at] += 1
            self.steps += 8 * columns[0][variables[0][at]].size()
            if self.column_counts[at] == 1:
                stack.push_back(at)
        while not stack.empty():
            at = stack.back()
            stack.pop_back()
            if self.column_counts[at] == 1 and self.eliminate(
                cython.address(columns[0][variables[0][at]]), variables[0][at], NONE
            ):
                for other in self.row_members[self.upper.back().row]:
                    self.column_counts[other] -= 1
                    if self.column_counts[other] == 1:
                        stack.push_back(other)
        for row in range(size):
            if self.row_counts[row] == 1:
                stack.push_back(row)
        while not stack.empty():
            row = stack.back()
            stack.pop_back()
            for at in self.row_members[row]:
                if self.column_counts[at] > 0 and self.owners[row] == NONE and self.row_counts[row] == 1:
                    self.column_counts[at] = 0
                    self.eliminate(cython.address(columns[0][variables[0][at]]), variables[0][at], row)
                    for element in columns[0][variables[0][at]]:
                        if self.row_counts[element.index] == 1:
                            stack.push_back(element.index)
        return True

    def touch(self, row: cython.int, change: cython.double) -> cython.void:
        if self.dense[row] == 0:
            append(self.touched)[0] = row
            if self.lower_places[row] != NONE:
                self.due[self.lower_places[row] >> 6] |= bit(self.lower_places[row])
        self.dense[row] += change
        if self.dense[row] == 0:
            self.dense[row] = 1e-300

    def eliminate(self, column: cython.pointer[vector[Element]], variable: cython.int, row: cython.int) -> cython.bint:
        """Pivots on that row if it is stable enough, or else on the sparsest that is. Returns whether there is one."""
        self.touched.clear()
        for element in column[0]:
            self.touch(element.index, element.value)
            self.row_counts[element.index] -= 1
        for word in range((self.lower.size() + 63) // 64):
            while self.due[word] != 0:
                eta = self.lower[64 * word + lowest_bit(self.due[word])]
                self.due[word] &= self.due[word] - 1
                value = self.dense[eta.row]
                if fabs(value) > TINY:
                    for at in range(eta.start, eta.end):
                        self.touch(self.elements[at].index, -value * self.elements[at].value)
                    self.steps += 2 * (eta.end - eta.start)
        largest: cython.double = 0
        for index in self.touched:
            if self.owners[index] == NONE:
                largest = max(largest, fabs(self.dense[index]))
        if row == NONE or fabs(self.dense[row]) < 1e-4 * largest:
            row = NONE
            for index in self.touched:
                if self.owners[index] == NONE and fabs(self.dense[index]) >= STABILITY * largest:
                    if row == NONE or self.row_counts[index] < self.row_counts[row]:
                        row = index
        has_pivot: cython.bint = largest > SMALLEST_PIVOT
        for is_lower in range(2 if has_pivot else 0):
            inverse: cython.double = 1 / self.dense[row]
            start: cython.int = self.elements.size()
            for index in self.touched:
                if index != row and (self.owners[index] == NONE) == is_lower and fabs(self.dense[index]) > TINY:
                    append(self.elements)[0] = Element(self.dense[index] * (inverse if is_lower else 1), index)
            if not is_lower:
                self.upper.push_back(Eta(inverse, row, start, self.elements.size()))
            elif cython.cast(cython.int, self.elements.size()) > start:
                self.lower_places[row] = self.lower.size()
                self.lower.push_back(Eta(1, row, start, self.elements.size()))
        if has_pivot:
            self.owners[row] = variable
        for index in self.touched:
            self.dense[index] = 0
        self.steps += 10 * self.touched.size()
        return has_pivot

    def solve(self, values: cython.p_double) -> cython.void:
        """Multiplies by the basis's inverse."""
        elements = self.elements.data()
        for at in range(self.lower.size()):
            self.steps += scatter(cython.address(self.lower[at]), elements, values)
        for place in range(cython.cast(cython.int, self.upper.size()) - 1, -1, -1):
            self.steps += scatter(cython.address(self.upper[place]), elements, values)
        for at in range(self.updates.size()):
            self.steps += scatter(cython.address(self.updates[at]), elements, values)

    def solve_transposed(self, values: cython.p_double) -> cython.void:
        elements = self.elements.data()
        for place in range(cython.cast(cython.int, self.updates.size()) - 1, -1, -1):
            gather(cython.address(self.updates[place]), elements, values)
        for at in range(self.upper.size()):
            gather(cython.address(self.upper[at]), elements, values)
        for place in range(cython.cast(cython.int, self.lower.size()) - 1, -1, -1):
            gather(cython.address(self.lower[place]), elements, values)
        self.steps += self.elements.size() + 4 * self.upper.size()

    def update(self, column: cython.p_double, size: cython.int, row: cython.int) -> cython.bint:
        """The column, which has been through `solve`, takes the place at that row."""
        start: cython.int = self.elements.size()
        for index in range(size):
            if fabs(column[index]) > TINY and index != row:
                append(self.elements)[0] = Element(column[index], index)
        self.updates.push_back(Eta(1 / column[row], row, start, self.elements.size()))
        return True

    def undo_updates(self, kept: cython.size_t) -> cython.void:
        if kept < self.updates.size():
            self.elements.resize(self.updates[kept].start)
            self.updates.resize(kept)


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def scatter(eta: cython.pointer[Eta], elements: cython.pointer[Element], values: cython.p_double) -> cython.int:
    """Returns the number of steps."""
    value = values[eta.row]
    if fabs(value) <= TINY:
        values[eta.row] = 0
        return 1
    value *= eta.inverse_pivot
    values[eta.row] = value
    for at in range(eta.start, eta.end):
        values[elements[at].index] -= value * elements[at].value
    return 4 + eta.end - eta.start


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def gather(eta: cython.pointer[Eta], elements: cython.pointer[Element], values: cython.p_double) -> cython.void:
    # Two sums, so that the processor can overlap them
    even: cython.double = values[eta.row]
    odd: cython.double = 0
    at: cython.int = eta.start
    while at + 1 < eta.end:
        even -= elements[at].value * values[elements[at].index]
        odd -= elements[at + 1].value * values[elements[at + 1].index]
        at += 2
    if at < eta.end:
        even -= elements[at].value * values[elements[at].index]
    values[eta.row] = (even + odd) * eta.inverse_pivot
