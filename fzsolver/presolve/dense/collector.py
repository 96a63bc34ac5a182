"""Turns the derived rows of one subsystem into constraints, leaving out those that say nothing new."""

from __future__ import annotations

from fzsolver.common.type_names import Any
from fzsolver.flatzinc.model import Constraint
from fzsolver.presolve.dense.rounding import Enclosure
from fzsolver.presolve.dense.system import Row, System, length, negated, reduced, tightened

# Sums below these sizes, with room for rounding, suit the fastest linear propagator and the interval one.
INTEGER_BITS = 58
INTERVAL_BITS = 118


class Collector:
    """`form` is a value of `--dense-rows`. Integer rows with more than `longest` terms are dropped."""

    def __init__(self, system: System, form: str, longest: float = float("inf")) -> None:
        self.system = system
        self.form = form
        self.longest = longest
        self.known = {tuple(tightened(row)) for row in system.as_inequalities()}
        self.constraints: list[Constraint] = []

    def post(self, name: str, *arguments: Any) -> None:
        self.constraints.append(Constraint(name, arguments))
        self.constraints[-1].redundant = True

    def add_conflict(self) -> None:
        self.post("int_lin_eq", (), (), 1)

    def add_equation(self, row: Row) -> None:
        if self.keeps_exact(row):
            self.add_row("int_lin_eq", reduced(row))
        else:
            self.add_inequality(row)
            self.add_inequality(negated(row))

    def add_inequality(self, row: Row) -> None:
        row = tightened(row)
        if self.keeps_exact(row):
            self.add_row("int_lin_le", row)
        else:
            self.add_enclosure(Enclosure.of_exact(row))

    def keeps_exact(self, row: Row) -> bool:
        if self.form != "auto":
            return self.form == "exact"
        # A weight on an unbounded variable cannot be rounded, and its propagator is the slow one in any case.
        unbounded = any(row[column] and self.system.reach(column) is None for column in range(self.system.width))
        return unbounded or self.system.magnitude(row).bit_length() <= INTEGER_BITS

    def add_enclosure(self, enclosure: Enclosure) -> None:
        if self.form not in ("ic", "ii"):
            enclosure = enclosure.without_quasi_zeros(self.system)
        if self.form in ("ic", "ic-qz"):
            self.add_intervals(enclosure.coarsened(self.system, INTERVAL_BITS))
        elif row := enclosure.to_integers(self.system, INTEGER_BITS):
            self.add_row("int_lin_le", tightened(row))

    def add_intervals(self, enclosure: Enclosure) -> None:
        terms = [term for term in zip(enclosure.lows, enclosure.highs, self.system.variables) if term[0] or term[1]]
        if terms:
            self.post("interval_linear", *zip(*terms), enclosure.limit)
        elif enclosure.limit < 0:
            self.add_conflict()

    def add_row(self, name: str, row: Row) -> None:
        sides = [row, negated(row)] if name == "int_lin_eq" else [row]
        news = {tuple(tightened(side)) for side in sides if not self.always_holds(side)} - self.known
        if news and length(row) <= self.longest:
            self.known |= news
            variables = tuple([variable for variable, weight in zip(self.system.variables, row) if weight])
            self.post(name, tuple([weight for weight in row[:-1] if weight]), variables, row[-1])

    def always_holds(self, row: Row) -> bool:
        most = 0
        for weight, low, high in zip(row, self.system.lows, self.system.highs):
            if weight:
                end = high if weight > 0 else low
                if end is None:
                    return False
                most += weight * end
        return most <= row[-1]
