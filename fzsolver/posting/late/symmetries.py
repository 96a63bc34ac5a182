"""Lex-leader constraints (Crawford et al., 1996): no solution may come after its image, in one order."""

from __future__ import annotations

from fzsolver.flatzinc.model import BOOL, INT, Variable
from fzsolver.posting.boolean import both
from fzsolver.posting.builder import Builder
from fzsolver.posting.sequences import compare_next
from fzsolver.presolve.automorphisms import Symmetry

LONGEST, MOST_IN_ALL = 100, 30_000


def break_symmetries(builder: Builder, condition: int, symmetries: list[Symmetry], first: list[Variable]) -> None:
    """Where the condition holds. The order starts with `first`."""
    everyone = [each for each in (*first, *builder.model.variables) if each.kind is INT or each.kind is BOOL]
    ranks = {variable: rank for rank, variable in enumerate(dict.fromkeys(everyone))}
    for symmetry in symmetries:
        moved = sorted(
            [each for each in {*symmetry.variables, *symmetry.labels} if each in ranks], key=ranks.__getitem__
        )
        tied = condition
        for variable in moved[: min(LONGEST, 1 + MOST_IN_ALL // len(symmetries))]:
            image, labels = symmetry.variables.get(variable, variable), symmetry.labels.get(variable)
            if labels is None:
                if symmetry.variables[image] is not variable or ranks[variable] < ranks[image]:
                    tied = compare_next(builder, tied, variable, image)
            elif image is variable:
                builder.engine.spend(200 * len(labels))
                for value in [value for value, other in labels.items() if value > other]:
                    builder.implies(tied, builder.equals(variable, value) ^ 1)
                tied = both(builder, [tied, *[builder.equals(variable, value) ^ 1 for value in labels]])
            else:
                break
