"""Local search for a point that meets the running requirements, and that is good. Nothing here removes any part of
the search space, so plain floating point is enough."""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.intervals.real import (
    PRODUCT,
    Interval,
    has_zero,
    is_empty,
    is_within,
    magnitude,
    meet,
    middle,
    point,
)
from cython.cimports.fzsolver.reals.contractors.newton import Newton
from cython.cimports.fzsolver.reals.expressions.system import (
    ABOVE,
    ANYTHING,
    AT_LEAST,
    AT_MOST,
    BELOW,
    ESSENTIAL,
    EXACTLY,
    OTHER_THAN,
    System,
)
from cython.cimports.libc.math import INFINITY, fabs, sqrt
from cython.cimports.libcpp.vector import vector

# Relative to the size of the terms: a strict inequality must hold by the first, and search aims for the second.
STRICT_MARGIN = cython.declare(cython.double, 4e-15)
STRICT_AIM = cython.declare(cython.double, 1e-10)
# The room that strict inequalities have must not be borrowed from the errors allowed elsewhere.
ROOM_PER_ERROR = cython.declare(cython.double, 16)
CONVERGED = cython.declare(cython.double, 4e-16)
# A variable at zero still has this size, or less if its whole domain is small.
LEAST_SIZE = cython.declare(cython.double, 1e-3)
LARGEST_SIZE = cython.declare(cython.double, 1e308)
STEEPEST = cython.declare(cython.double, 100)
MOST_CELLS = cython.declare(cython.size_t, 1_000_000)
DAMPING = cython.declare(cython.double, 1e-14)
HALVINGS = cython.declare(cython.int, 8)


class Points:
    x: vector[cython.double]
    limits: vector[Interval]
    declared: vector[Interval]
    least_sizes: vector[cython.double]
    is_held: vector[cython.char]
    thin: vector[Interval]
    step: vector[cython.double]
    sizes: vector[cython.double]
    targets: vector[cython.int]
    is_target: vector[cython.char]
    rows: vector[cython.double]
    errors: vector[cython.double]
    gram: vector[cython.double]

    def __init__(self, system: System, declared: list[tuple[float, float]], tolerance: cython.double) -> None:
        self.system = system
        self.newton = Newton(system)
        self.tolerance = tolerance
        for low, high in declared:
            self.declared.push_back(Interval(low, high))
            self.least_sizes.push_back(LEAST_SIZE * min(1.0, magnitude(self.declared.back())))
        self.limits = self.declared
        self.x.resize(system.leaf_count, 0)
        self.step.resize(system.leaf_count, 0)
        self.thin.resize(system.leaf_count)
        self.sizes.resize(system.dag.size, 0)

    def confine(self, box: cython.pointer[Interval]) -> cython.bint:
        """Lets the point move within a box, and brings it inside. Declared bounds go before their slack."""
        for leaf in range(self.system.leaf_count):
            self.limits[leaf] = meet(box[leaf], self.declared[leaf])
            if is_empty(self.limits[leaf]):
                self.limits[leaf] = point(min(max(box[leaf].low, self.declared[leaf].low), self.declared[leaf].high))
            self.x[leaf] = min(max(self.x[leaf], self.limits[leaf].low), self.limits[leaf].high)
        return True

    def evaluate(self) -> cython.bint:
        """Returns False if something is undefined at the point, or too large."""
        system, dag = self.system, self.system.dag
        system.engine.spend(4 * dag.size)
        for leaf in range(system.leaf_count):
            self.thin[leaf] = system.values[leaf] = point(self.x[leaf])
            self.sizes[leaf] = max(fabs(self.x[leaf]), 0.0 if system.is_integer[leaf] else self.least_sizes[leaf])
            if not fabs(self.x[leaf]) < INFINITY:
                return False
        for node in range(system.leaf_count, dag.size):
            if system.occurrences[node] > 0:
                value = dag.evaluate(node, system.values.data())
                size = magnitude(value)
                if is_empty(value) or size == INFINITY:
                    return False
                # Each node takes one value, so that what is printed is consistent however ill-conditioned it is.
                system.values[node] = point(middle(value))
                is_defined = dag.is_defined(node, system.values.data())
                for edge in range(dag.nodes[node].first, dag.nodes[node].end if is_defined else 0):
                    child = dag.children[edge]
                    rate = magnitude(dag.partial(node, edge, system.values.data()))
                    inherited: cython.double = rate * self.sizes[child]
                    if dag.nodes[node].operation > PRODUCT:
                        # A pole, or a huge argument, would otherwise excuse any error.
                        inherited = min(inherited, max(min(self.sizes[child], STEEPEST), STEEPEST * magnitude(value)))
                    size = max(size, inherited)
                self.sizes[node] = min(size, LARGEST_SIZE)
        return True

    def value(self, node: cython.int) -> cython.double:
        return middle(self.system.values[node])

    def shortfall(self, index: cython.int) -> cython.double:
        """How far the requirement's node should move."""
        requirement = cython.address(self.system.requirements[index])
        gap: cython.double = middle(requirement.limit) - self.value(requirement.node)
        margin: cython.double = STRICT_AIM * self.sizes[requirement.node]
        if requirement.relation in (AT_MOST, BELOW):
            return min(0.0, gap - (margin if requirement.relation == BELOW else 0))
        if requirement.relation in (AT_LEAST, ABOVE):
            return max(0.0, gap + (margin if requirement.relation == ABOVE else 0))
        if requirement.relation == OTHER_THAN:
            return 0 if self.is_met(index) else gap + margin
        return 0 if requirement.relation == ANYTHING else gap

    def is_met(self, index: cython.int) -> cython.bint:
        requirement = cython.address(self.system.requirements[index])
        if magnitude(requirement.limit) == INFINITY:
            return self.system.entails(index, self.system.values[requirement.node])
        size = self.sizes[requirement.node]
        gap: cython.double = middle(requirement.limit) - self.value(requirement.node)
        if requirement.relation in (BELOW, ABOVE, OTHER_THAN):
            room = fabs(gap) if requirement.relation == OTHER_THAN else gap if requirement.relation == BELOW else -gap
            return room > STRICT_MARGIN * size
        return fabs(self.shortfall(index)) <= self.tolerance * size

    def is_solution(self) -> cython.bint:
        if not self.evaluate():
            return False
        room: cython.double = INFINITY
        errors: cython.double = 0
        for index in self.system.running:
            requirement = cython.address(self.system.requirements[index])
            if requirement.role != ESSENTIAL:
                continue
            if not self.is_met(index):
                return False
            size: cython.double = self.sizes[requirement.node] + 1e-300
            if requirement.relation in (BELOW, ABOVE, OTHER_THAN):
                room = min(room, fabs(middle(requirement.limit) - self.value(requirement.node)) / size)
            elif magnitude(requirement.limit) < INFINITY:
                errors += fabs(self.shortfall(index)) / size
        return room >= ROOM_PER_ERROR * errors

    def has_clear_room(self) -> cython.bint:
        """After an evaluation: whether the strict inequalities' room is also large beside the largest terms' errors."""
        room: cython.double = INFINITY
        errors: cython.double = 0
        for index in self.system.running:
            requirement = cython.address(self.system.requirements[index])
            if requirement.role == ESSENTIAL and requirement.relation in (BELOW, ABOVE):
                room = min(room, fabs(middle(requirement.limit) - self.value(requirement.node)))
            elif requirement.role == ESSENTIAL and magnitude(requirement.limit) < INFINITY:
                errors += fabs(self.shortfall(index)) + CONVERGED * self.sizes[requirement.node]
        return room >= ROOM_PER_ERROR * errors

    def violation(self) -> cython.double:
        """The largest shortfall relative to its terms."""
        if not self.evaluate():
            return INFINITY
        worst: cython.double = 0
        for index in self.system.running:
            if self.system.requirements[index].role == ESSENTIAL and self.shortfall(index) != 0:
                worst = max(
                    worst, fabs(self.shortfall(index)) / (self.sizes[self.system.requirements[index].node] + 1e-300)
                )
        return worst

    def add_target(self, index: cython.int) -> cython.bint:
        if not self.is_target[index]:
            self.is_target[index] = True
            self.targets.push_back(index)
        return True

    def linearise(self) -> cython.bint:
        """After an evaluation: one row of unit length for each target. False if they are too many."""
        system, count = self.system, self.system.leaf_count
        if self.targets.size() * max(self.targets.size(), cython.cast(cython.size_t, count)) > MOST_CELLS:
            return False
        self.rows.assign(self.targets.size() * count, 0)
        self.errors.assign(self.targets.size(), 0)
        for row in range(self.targets.size()):
            index = self.targets[row]
            length: cython.double = 0
            if not system.differentiate(index):
                continue
            for leaf in system.scopes[index]:
                if leaf < count and not self.is_held[leaf]:
                    self.rows[row * count + leaf] = min(max(middle(system.adjoints[leaf]), -1e150), 1e150)
                    length += self.rows[row * count + leaf] * self.rows[row * count + leaf]
            if length > 0:
                self.errors[row] = self.shortfall(index) / sqrt(length)
                for leaf in range(count):
                    self.rows[row * count + leaf] /= sqrt(length)
        return True

    def solve_step(self) -> cython.bint:
        """Adds to `step` the shortest move after which `rows * step = errors`, by Cholesky on the rows' products."""
        height: cython.int = self.targets.size()
        count = self.system.leaf_count
        self.gram.assign(height * height, 0)
        gram, rows, solved = self.gram.data(), self.rows.data(), self.errors.data()
        # A row's leaves lie between `starts` and `ends`, and its factor is zero before the first row that they meet.
        starts: vector[cython.int] = vector[cython.int](height, count)
        ends: vector[cython.int] = vector[cython.int](height, 0)
        for row in range(height):
            for leaf in range(count):
                if rows[row * count + leaf] != 0:
                    solved[row] -= rows[row * count + leaf] * self.step[leaf]
                    starts[row], ends[row] = min(starts[row], leaf), leaf + 1
            first: cython.int = 0
            while first < row and (ends[first] <= starts[row] or ends[row] <= starts[first]):
                first += 1
            self.system.engine.spend((count + (row - first) * (max(ends[row] - starts[row], 0) + row - first)) // 8)
            for other in range(first, row + 1):
                total: cython.double = 0
                start: cython.int = starts[other]
                end: cython.int = ends[other]
                for leaf in range(start, end):
                    total += rows[row * count + leaf] * rows[other * count + leaf]
                for earlier in range(first, other):
                    total -= gram[row * height + earlier] * gram[other * height + earlier]
                if other < row:
                    gram[row * height + other] = total / gram[other * height + other]
                    solved[row] -= gram[row * height + other] * solved[other]
                else:
                    # A row that depends on earlier ones is left out.
                    gram[row * height + row] = sqrt(total) if total > DAMPING else INFINITY
            solved[row] /= gram[row * height + row]
        for row in range(height - 1, -1, -1):
            for other in range(row + 1, height):
                solved[row] -= gram[other * height + row] * solved[other]
            solved[row] /= gram[row * height + row]
            for leaf in range(starts[row], ends[row]):
                self.step[leaf] += solved[row] * rows[row * count + leaf]
        return True

    def hold_blocked(self) -> cython.bint:
        """Holds each variable that the step would push out of its limits from their edge. Returns whether any was."""
        found: cython.bint = False
        for leaf in range(self.system.leaf_count):
            edge = self.limits[leaf].low if self.step[leaf] < 0 else self.limits[leaf].high
            if self.step[leaf] != 0 and self.x[leaf] == edge:
                self.is_held[leaf] = found = True
        return found

    def move(self, origin: cython.pointer[vector[cython.double]], length: cython.double) -> cython.void:
        for leaf in range(self.system.leaf_count):
            moved: cython.double = origin[0][leaf] + length * self.step[leaf]
            self.x[leaf] = max(self.limits[leaf].low, min(self.limits[leaf].high, moved if moved == moved else 0.0))

    def repair(self, most_steps: cython.int) -> cython.bint:
        """Gauss-Newton steps onto the equations and the broken inequalities. Returns whether it ends at a solution."""
        system = self.system
        self.targets.clear()
        self.is_target.assign(system.requirements.size(), False)
        worst = self.violation()
        for _ in range(most_steps):
            if worst <= CONVERGED or worst == INFINITY:
                break
            for index in system.running:
                if system.requirements[index].role == ESSENTIAL:
                    if system.requirements[index].relation == EXACTLY or self.shortfall(index) != 0:
                        self.add_target(index)
            if not find_step(self, -1):
                break
            origin = self.x
            distance = remoteness(self)
            length: cython.double = 1
            for _ in range(HALVINGS):
                self.move(cython.address(origin), length)
                worst = self.violation()
                if worst < INFINITY and remoteness(self) < distance:
                    break
                length /= 2
            else:
                self.x = origin
                break
        return self.is_solution()

    def snap_to_zero(self) -> cython.bint:
        """Newton's method only nears a root at zero. Makes such values zero if that is no worse."""
        origin, before = self.x, self.violation()
        for leaf in range(self.system.leaf_count):
            if fabs(self.x[leaf]) < 1e-4 * self.least_sizes[leaf] and has_zero(self.limits[leaf]):
                self.x[leaf] = 0
        if not self.is_solution() or self.violation() > max(before, CONVERGED):
            self.x = origin
        return True

    def climb(self, goal: cython.int, most_steps: cython.int) -> cython.bint:
        """From a solution, raises the node of the goal requirement along the requirements that are tight."""
        system, node = self.system, self.system.requirements[goal].node
        length: cython.double = 0
        for _ in range(most_steps):
            origin, best = self.x, self.value(node)
            self.targets.clear()
            self.is_target.assign(system.requirements.size(), False)
            for index in system.running:
                requirement = cython.address(system.requirements[index])
                gap = fabs(middle(requirement.limit) - self.value(requirement.node))
                if requirement.role == ESSENTIAL and requirement.relation <= EXACTLY:
                    if gap <= 1e3 * STRICT_AIM * self.sizes[requirement.node]:
                        self.add_target(index)
            if not find_step(self, goal):
                break
            direction = self.step
            length = 4 * length if length > 0 else 1e-2 * (fabs(best) + 1) / (norm_squared(self) + 1e-300)
            for _ in range(HALVINGS):
                self.step = direction
                self.move(cython.address(origin), length)
                if self.repair(6) and self.value(node) > best:
                    break
                length /= 4
            else:
                self.x = origin
                break
        return self.evaluate()

    def prove(self) -> cython.bint:
        """Whether a true solution lies at or beside the point. If so, `thin` encloses it."""
        system = self.system
        if not (self.evaluate() and system.evaluate_running(self.thin.data())):
            return False
        needs_newton: cython.bint = False
        for index in system.running:
            if system.requirements[index].role == ESSENTIAL and system.requirements[index].relation == EXACTLY:
                needs_newton = needs_newton or not system.entails(index, system.values[system.requirements[index].node])
        if needs_newton and not self.newton.prove(self.thin.data(), self.limits.data()):
            return False
        if not system.evaluate_running(self.thin.data()):
            return False
        for index in system.running:
            requirement = cython.address(system.requirements[index])
            if requirement.role == ESSENTIAL and requirement.relation != EXACTLY:
                if not (system.is_defined(index) and system.entails(index, system.values[requirement.node])):
                    return False
        for leaf in range(system.leaf_count):
            if not is_within(self.thin[leaf], self.declared[leaf]):
                return False
        return True


@cython.cfunc
def find_step(points: Points, goal: cython.int) -> cython.bint:
    """Sets `step` to meet the targets, nearest to the goal's gradient if there is one, sliding along the limits."""
    system = points.system
    points.is_held.assign(system.leaf_count, False)
    for leaf in range(system.leaf_count):
        points.is_held[leaf] = points.limits[leaf].low == points.limits[leaf].high
    for _ in range(4):
        points.step.assign(system.leaf_count, 0)
        if not points.linearise() or (goal >= 0 and not system.differentiate(goal)):
            return False
        if goal >= 0:
            points.errors.assign(points.targets.size(), 0)
            for leaf in system.scopes[goal]:
                if leaf < system.leaf_count and not points.is_held[leaf]:
                    points.step[leaf] = middle(system.adjoints[leaf])
        points.solve_step()
        if not points.hold_blocked():
            break
    return 0 < norm_squared(points) < INFINITY


@cython.cfunc
@cython.exceptval(check=False)
def norm_squared(points: Points) -> cython.double:
    total: cython.double = 0
    for component in points.step:
        total += component * component
    return total


@cython.cfunc
@cython.exceptval(check=False)
def remoteness(points: Points) -> cython.double:
    total: cython.double = 0
    for index in points.targets:
        total += fabs(points.shortfall(index))
    return total
