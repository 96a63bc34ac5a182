"""A model whose unbounded integers are confined to a box, or kept out of a box that has been searched."""

from __future__ import annotations

from fzsolver.common import thresholds
from fzsolver.common.type_names import Any
from fzsolver.flatzinc.model import BOOL, BOTH_BOOLEANS, Constraint, Model, Ranges, Variable
from fzsolver.flatzinc.reader import Edited, Source
from fzsolver.intervals.infinity import is_finite

# By the index of the variable
Box = dict[int, Ranges]


class Confined(Edited):
    """Within `domains` and outside `searched`."""

    def __init__(self, source: Source, domains: Box, searched: Box, wants_one: bool) -> None:
        super().__init__(source)
        self.domains, self.searched, self.wants_one = domains, searched, wants_one

    def edit(self, model: Model) -> None:
        for index, domain in self.domains.items():
            model.variables[index].domain &= domain
        escapes = []
        for index, domain in self.searched.items():
            for ends in (model.variables[index], domain.low - 1), (domain.high + 1, model.variables[index]):
                escapes.append(model.add_auxiliary(BOOL, BOTH_BOOLEANS))
                model.constraints.append(Constraint("int_le_reif", (*ends, escapes[-1])))
        if escapes:
            model.constraints.append(Constraint("bool_clause", (tuple(escapes), ())))

    def admits(self, values: list[Any]) -> bool:
        is_searched = all(values[index] in domain for index, domain in self.searched.items())
        return all(values[index] in each for index, each in self.domains.items()) and not (
            self.searched and is_searched
        )


def box_of(variables: list[Variable], bits: int) -> Box:
    """Each endless side stops so far past zero, or past the other side."""
    box = {}
    for variable in variables:
        low, high = variable.domain.low, variable.domain.high
        box[variable.index] = Ranges.between(
            low if is_finite(low) else min(high, 0) - (1 << bits),
            high if is_finite(high) else max(low, 0) + (1 << bits),
        )
    return box


def first_bits(model: Model, endless: list[Variable]) -> int:
    """The first box has room for all the numbers that stand beside those variables, end to end."""
    members, total = set(endless), len(endless)
    for constraint in model.constraints:
        operands = [each for part in constraint.arguments for each in (part if isinstance(part, tuple) else (part,))]
        if any([isinstance(each, Variable) and each in members for each in operands]):
            total += sum([abs(each) for each in operands if isinstance(each, int)])
    return min(max(total.bit_length() + 1, thresholds.FIRST_WINDOW_BITS), thresholds.GENEROUS_BITS)
