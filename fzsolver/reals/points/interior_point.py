"""A primal-dual interior point method (after Wächter and Biegler, 2006), which only proposes points.

The Newton system is sparse. Its Hessian comes from differences of gradients, and is damped until the step has positive
curvature (Chiang and Zavala, 2016).
"""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.intervals.real import Interval, middle
from cython.cimports.fzsolver.reals.expressions.system import ABOVE, BELOW, ESSENTIAL, EXACTLY, System
from cython.cimports.fzsolver.reals.points.gradients import Gradients
from cython.cimports.fzsolver.reals.points.interior_point import Unknown
from cython.cimports.fzsolver.simplex.factors import Element, Factors
from cython.cimports.libc.math import INFINITY, fabs, log, sqrt
from cython.cimports.libcpp.vector import vector

MOST_ITERATIONS = cython.declare(cython.int, 80)
MOST_UNKNOWNS = cython.declare(cython.size_t, 6000)
LEAST_BARRIER = cython.declare(cython.double, 1e-11)
STEEPEST = cython.declare(cython.double, 100)
DIFFERENCE = cython.declare(cython.double, 1e-7)
# A start is moved this share of the way inside its bounds.
PUSH = cython.declare(cython.double, 1e-3)
STRICT_AIM = cython.declare(cython.double, 1e-9)
HALVINGS = cython.declare(cython.int, 14)
MOST_SHORT_STEPS = cython.declare(cython.int, 8)


@cython.cfunc
@cython.exceptval(check=False)
def new_unknown(
    index: cython.int, value: cython.double, low: cython.double, high: cython.double, scale: cython.double
) -> Unknown:
    push: cython.double = PUSH * min(high - low, max(1.0, fabs(value)))
    return Unknown(
        min(max(value, low + push), high - push),
        low,
        high,
        low > -INFINITY,
        high < INFINITY,
        0,
        0,
        0,
        scale,
        0,
        0,
        index,
    )


class InteriorPoint:
    unknowns: vector[Unknown]
    place_of: vector[cython.int]
    slopes: vector[cython.double]
    matrix: vector[vector[Element]]
    right: vector[cython.double]

    def __init__(self, system: System) -> None:
        self.system, self.gradients, self.factors = system, Gradients(system), Factors()
        self.count = self.goal = 0
        self.goal_scale = self.barrier = self.damping = 0.0

    def solve(
        self,
        x: cython.pointer[vector[cython.double]],
        limits: cython.pointer[Interval],
        goal: cython.int,
        barrier: cython.double,
    ) -> cython.bint:
        """Moves x toward a local maximum of the goal requirement's node, or with -1 toward any solution.

        The smaller the barrier, the nearer it stays. Returns whether it ends nearly feasible.
        """
        self.goal, self.barrier, self.damping = goal, barrier, 0.0
        if not self.begin(x, limits):
            return False
        short_steps: cython.int = 0
        for _ in range(MOST_ITERATIONS):
            self.differentiate(cython.address(self.slopes))
            while self.error() <= max(10 * self.barrier, 1e-9) and self.barrier >= LEAST_BARRIER:
                self.barrier *= min(0.1, sqrt(self.barrier))
            if self.barrier < LEAST_BARRIER or (goal < 0 and self.infeasibility() < 1e-12):
                break
            if not (self.build_matrix() and self.find_step()):
                break
            length = self.take_step()
            short_steps = short_steps + 1 if length < 1e-3 else 0
            if length == 0 and self.barrier > LEAST_BARRIER and self.infeasibility() < 1e-7:
                self.barrier *= 0.01
            elif length == 0 or short_steps > MOST_SHORT_STEPS:
                break
        for place in range(self.count):
            x[0][self.unknowns[place].index] = self.unknowns[place].value
        return self.move(0) and self.infeasibility() < 1e-4

    def begin(self, x: cython.pointer[vector[cython.double]], limits: cython.pointer[Interval]) -> cython.bint:
        system, gradients = self.system, self.gradients
        self.unknowns.clear()
        self.place_of.assign(system.leaf_count, -1)
        for leaf in range(system.leaf_count):
            gradients.values[leaf] = x[0][leaf]
            if limits[leaf].high - limits[leaf].low > 1e-12 * fabs(x[0][leaf]) + 1e-200 and not system.is_integer[leaf]:
                self.place_of[leaf] = self.unknowns.size()
                self.unknowns.push_back(new_unknown(leaf, x[0][leaf], limits[leaf].low, limits[leaf].high, 1))
        self.count = self.unknowns.size()
        wanted: vector[cython.int] = vector[cython.int]()
        for index in system.running:
            if (
                system.requirements[index].role == ESSENTIAL and system.requirements[index].relation <= EXACTLY
            ) or index == self.goal:
                wanted.push_back(index)
        if (
            self.count == 0
            or self.count + wanted.size() > MOST_UNKNOWNS
            or not (gradients.choose(cython.address(wanted)) and self.move(0))
        ):
            return False
        for index in wanted:
            requirement, scale = system.requirements[index], min(1.0, STEEPEST / max(self.steepest(index), 1e-300))
            limit = middle(requirement.limit)
            margin: cython.double = STRICT_AIM * (1 + fabs(limit)) * (requirement.relation in (BELOW, ABOVE))
            if index == self.goal:
                self.goal_scale = scale
            elif self.steepest(index) >= 0 and fabs(limit) < INFINITY:
                low: cython.double = scale * (limit + margin) if requirement.range.low > -INFINITY else -INFINITY
                high: cython.double = scale * (limit - margin) if requirement.range.high < INFINITY else INFINITY
                self.unknowns.push_back(
                    new_unknown(index, scale * gradients.values[requirement.node], low, high, scale)
                )
        return True

    def steepest(self, index: cython.int) -> cython.double:
        """Leaves the requirement's gradient in the adjoints. Returns its largest entry, or -1 if no leaf moves."""
        gradients, scope = self.gradients, cython.address(self.system.scopes[index])
        for node in scope[0]:
            gradients.adjoints[node] = 0
        gradients.adjoints[scope.back()] = 1
        gradients.pull_back(scope)
        largest: cython.double = -1
        for node in scope[0]:
            if node < self.system.leaf_count and self.place_of[node] >= 0:
                largest = max(largest, fabs(gradients.adjoints[node]))
        self.system.engine.store.work += scope.size()
        return largest

    def move(self, length: cython.double) -> cython.bint:
        """Evaluates the graph this far along the step."""
        for place in range(self.count):
            self.gradients.values[self.unknowns[place].index] = (
                self.unknowns[place].value + length * self.unknowns[place].step
            )
        return self.gradients.evaluate()

    def residual(self, slack: cython.pointer[Unknown]) -> cython.double:
        return slack.scale * self.gradients.values[self.system.requirements[slack.index].node] - slack.value

    def infeasibility(self) -> cython.double:
        total: cython.double = 0
        for place in range(self.count, cython.cast(cython.int, self.unknowns.size())):
            total += fabs(self.residual(cython.address(self.unknowns[place])))
        return total

    def cost(self, length: cython.double) -> cython.double:
        """After `move`: the goal's negative with the barrier."""
        total: cython.double = 0
        for unknown in self.unknowns:
            value: cython.double = unknown.value + length * unknown.step
            if unknown.low < unknown.high:
                total -= log(value - unknown.low) if unknown.low > -INFINITY else 0
                total -= log(unknown.high - value) if unknown.high < INFINITY else 0
        goal: cython.double = self.gradients.values[self.system.requirements[self.goal].node] if self.goal >= 0 else 0
        return self.barrier * total - self.goal_scale * goal

    def differentiate(self, slopes: cython.pointer[vector[cython.double]]) -> cython.void:
        """The Lagrangian, by the leaves that move."""
        gradients = self.gradients
        gradients.adjoints.assign(gradients.adjoints.size(), 0)
        if self.goal >= 0:
            gradients.adjoints[self.system.requirements[self.goal].node] = -self.goal_scale
        for place in range(self.count, cython.cast(cython.int, self.unknowns.size())):
            slack = cython.address(self.unknowns[place])
            gradients.adjoints[self.system.requirements[slack.index].node] += slack.scale * slack.multiplier
        gradients.pull_back(cython.address(gradients.nodes))
        slopes.resize(self.count)
        for place in range(self.count):
            slopes[0][place] = gradients.adjoints[self.unknowns[place].index]

    def error(self) -> cython.double:
        """How far the point is from the barrier problem's optimum. Also brings the barrier's derivatives up to date."""
        worst: cython.double = 0
        size: cython.double = 1
        for place in range(cython.cast(cython.int, self.unknowns.size())):
            unknown = cython.address(self.unknowns[place])
            size = max(size, 0.01 * fabs(unknown.multiplier))
            if place >= self.count:
                worst = max(worst, fabs(self.residual(unknown)))
            if unknown.low < unknown.high:
                below, above = unknown.value - unknown.low, unknown.high - unknown.value
                unknown.stiffness = unknown.low_multiplier / below + unknown.high_multiplier / above
                unknown.pull = self.barrier / above - self.barrier / below
                slope: cython.double = self.slopes[place] if place < self.count else -unknown.multiplier
                worst = max(worst, fabs(slope - unknown.low_multiplier + unknown.high_multiplier))
                worst = max(worst, fabs(unknown.low_multiplier * below - self.barrier) if below < INFINITY else 0.0)
                worst = max(worst, fabs(unknown.high_multiplier * above - self.barrier) if above < INFINITY else 0.0)
        return worst / size

    def build_matrix(self) -> cython.bint:
        """Each column starts with its diagonal element, which `find_step` completes."""
        gradients, count = self.gradients, self.count
        self.matrix.resize(self.unknowns.size())
        for place in range(cython.cast(cython.int, self.unknowns.size())):
            self.matrix[place].assign(1, Element(0, place))
        for place in range(count, cython.cast(cython.int, self.unknowns.size())):
            self.steepest(self.unknowns[place].index)
            for node in self.system.scopes[self.unknowns[place].index]:
                if node < self.system.leaf_count and self.place_of[node] >= 0 and gradients.adjoints[node] != 0:
                    rate: cython.double = self.unknowns[place].scale * gradients.adjoints[node]
                    self.matrix[place].push_back(Element(rate, self.place_of[node]))
                    self.matrix[self.place_of[node]].push_back(Element(rate, place))
        for place in range(count):
            unknown = self.unknowns[place]
            below, above = unknown.value - unknown.low, unknown.high - unknown.value
            shift: cython.double = min(DIFFERENCE * max(fabs(unknown.value), 1e-3), 0.5 * max(below, above))
            shift = shift if above > below else -shift
            gradients.values[unknown.index] += shift
            if gradients.evaluate():
                self.differentiate(cython.address(self.right))
                for other in range(count):
                    curvature: cython.double = (self.right[other] - self.slopes[other]) / shift
                    if other == place:
                        self.matrix[place][0].value = curvature
                    elif fabs(self.right[other] - self.slopes[other]) > 1e-15 * fabs(self.slopes[other]):
                        self.matrix[place].push_back(Element(curvature, other))
            gradients.values[unknown.index] = unknown.value
            self.system.engine.store.work += count
        return gradients.evaluate()

    def find_step(self) -> cython.bint:
        size: cython.int = self.unknowns.size()
        diagonal: vector[cython.double] = vector[cython.double]()
        order: vector[cython.int] = vector[cython.int]()
        for place in range(size):
            diagonal.push_back(self.matrix[place][0].value)
        self.damping = self.damping / 10 if self.damping > 1e-7 else 0
        while self.damping < 1e12:
            order.clear()
            self.right.resize(size)
            for place in range(size):
                unknown = cython.address(self.unknowns[place])
                order.push_back(place)
                if place < self.count:
                    self.matrix[place][0].value = diagonal[place] + unknown.stiffness + self.damping + 1e-8
                    self.right[place] = -self.slopes[place] - unknown.pull
                else:
                    give: cython.double = (
                        1 / (unknown.stiffness + self.damping + 1e-20) if unknown.low < unknown.high else 0
                    )
                    self.matrix[place][0].value = -give - 1e-8
                    self.right[place] = -self.residual(unknown) - give * (unknown.pull - unknown.multiplier)
            self.factors.factor(cython.address(self.matrix), cython.address(order), size)
            self.factors.solve(self.right.data())
            self.system.engine.spend(self.factors.steps // 6)
            self.factors.steps = 0
            for place in range(size):
                self.unknowns[place].step = self.unknowns[place].multiplier_step = 0
            for row in range(size):
                if order[row] < self.count:
                    self.unknowns[order[row]].step = self.right[row]
                elif order[row] < size:
                    self.unknowns[order[row]].multiplier_step = self.right[row]
            curvature: cython.double = 0
            for place in range(size):
                unknown = cython.address(self.unknowns[place])
                if place >= self.count and unknown.low < unknown.high:
                    unknown.step = (unknown.multiplier_step + unknown.multiplier - unknown.pull) / (
                        unknown.stiffness + self.damping + 1e-20
                    )
                    curvature += (unknown.stiffness + self.damping) * unknown.step * unknown.step
                for at in range(self.matrix[place].size() if place < self.count else 0):
                    element = self.matrix[place][at]
                    if element.index < self.count:
                        curvature += unknown.step * element.value * self.unknowns[element.index].step
            if 0 <= curvature < INFINITY:
                return True
            self.damping = max(1e-4, 10 * self.damping)
        return False

    def take_step(self) -> cython.double:
        """Returns its length. A step must lower the cost or the infeasibility, and not raise the latter much."""
        keep: cython.double = max(0.99, 1 - self.barrier)
        length: cython.double = 1
        for unknown in self.unknowns:
            room: cython.double = unknown.high - unknown.value if unknown.step > 0 else unknown.value - unknown.low
            if unknown.low < unknown.high and length * fabs(unknown.step) > keep * room:
                length = keep * room / fabs(unknown.step)
        cost, infeasibility = self.cost(0), self.infeasibility()
        for _ in range(HALVINGS):
            if self.move(length) and (reached := self.cost(length)) < INFINITY:
                missed: cython.double = 0
                for place in range(self.count, cython.cast(cython.int, self.unknowns.size())):
                    missed += fabs(
                        self.residual(cython.address(self.unknowns[place])) - length * self.unknowns[place].step
                    )
                is_nearer: cython.bint = infeasibility > 1e-10 and missed < (1 - 1e-4 * length) * infeasibility
                if is_nearer or (
                    reached <= cost + 1e-14 * fabs(cost) and missed <= max(2 * infeasibility, sqrt(self.barrier))
                ):
                    break
            length /= 2
        else:
            self.move(0)
            return 0
        for place in range(cython.cast(cython.int, self.unknowns.size())):
            moved = cython.address(self.unknowns[place])
            if moved.low < moved.high:
                moved.low_multiplier = next_multiplier(
                    moved.low_multiplier, moved.value - moved.low, moved.step, length, self.barrier
                )
                moved.high_multiplier = next_multiplier(
                    moved.high_multiplier, moved.high - moved.value, -moved.step, length, self.barrier
                )
            moved.value += length * moved.step
            moved.multiplier += length * moved.multiplier_step
        return length


@cython.cfunc
@cython.exceptval(check=False)
def next_multiplier(
    multiplier: cython.double,
    distance: cython.double,
    step: cython.double,
    length: cython.double,
    barrier: cython.double,
) -> cython.double:
    """Of a bound at this distance. It stays positive, and within reach of the central path."""
    if distance == INFINITY:
        return 0
    central: cython.double = barrier / max(distance + length * step, 1e-300)
    return min(
        max((barrier - multiplier * step) / distance, 0.01 * multiplier * (step > 0), 1e-6 * central), 1e9 * central
    )
