"""Gives a posted model a known solution to check itself against, for tests and the debug build."""

from __future__ import annotations

from fzsolver.branching.brancher import Brancher, InOrder, Leftovers
from fzsolver.common.options import Options
from fzsolver.common.stop import Stop
from fzsolver.common.type_names import Any
from fzsolver.engine.witness import Excluded, Witness
from fzsolver.flatzinc.model import FLOAT, SET, Model, Variable
from fzsolver.loading.problem import post_model
from fzsolver.posting.builder import Builder, Inconsistent
from fzsolver.search.projection import set_members
from fzsolver.search.tree import Tree


class Steering(Brancher):
    """Decides only what the witness knows."""

    def __init__(self, builder: Builder, literals: list[int]) -> None:
        super().__init__(builder.exact)
        witness = self.store.witness
        self.literals = literals
        self.bounds = [(view ^ side, witness.value(view ^ side)) for view in witness.values for side in (0, 1)]

    def choose(self) -> bool:
        while self.literals:
            if self.truth(literal := self.literals.pop()) == 0:
                return self.pick_literal(literal)
        while self.bounds:
            view, bound = self.bounds.pop()
            if self.exact.lower(view) < bound:
                return self.pick_bound(view, bound)
        return False


def make_known(builder: Builder, variable: Variable, value: Any) -> list[int]:
    """Returns the literals that the value makes true."""
    witness, literals = builder.store.witness, []
    if variable.kind is SET:
        literals = [literal ^ (member not in value) for member, literal in set_members(builder, variable).items()]
    elif variable.kind is FLOAT:
        from fzsolver.reals.expressions.link import cell_of

        if variable in builder.reals.views:
            witness.define_view(builder.reals.views[variable], cell_of(value))
        if variable is builder.model.objective:
            witness.define_view(
                builder.reals.link.goal_view, cell_of(value if builder.model.goal == "maximize" else -value)
            )
    elif builder.is_binary(variable):
        literals = [builder.literal(variable) ^ (not value)]
    else:
        view, offset = builder.term(variable)
        witness.define_view(view, value - offset)
    for literal in literals:
        witness.define_literal(literal, True)
    return literals


def post_checked(
    model: Model, options: Options, stop: Stop, values: dict[str, Any], actor: str, refuses_endless: bool = False
) -> Builder:
    """Posts the model with a witness in its store. `values` has a solution's value for each variable, by name."""
    try:
        builder = post_model(model, options, stop, refuses_endless)
    except Inconsistent:
        raise Excluded(f"{actor}: a conflict at the root excludes the known solution") from None
    builder.store.witness = witness = Witness(builder.exact, actor)
    given = [each for each in model.variables if each.name in values and each not in model.eliminated]
    literals = [literal for each in given for literal in make_known(builder, each, values[each.name])]
    for literal in literals:
        witness.check_clause([literal], "an alias")
    # Posting adds variables of its own. Any values that complete the solution will do for them.
    tree = Tree(builder.engine, builder.exact)
    tree.brancher = InOrder(builder.exact, [Steering(builder, literals), Leftovers(builder.exact)])
    work, builder.store.explaining = builder.store.work, False
    tree.explore()
    if not builder.store.incomplete and any(tree.brancher.truth(literal) < 0 for literal in literals):
        raise Excluded(f"{actor}: the Booleans of the known solution cannot all hold")
    witness.take_rest()
    builder.engine.backtrack(0)
    builder.store.work, builder.store.explaining, witness.actor = work, True, "search"
    return builder
