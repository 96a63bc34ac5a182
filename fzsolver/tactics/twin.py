"""A second posting of the model, on an engine of its own, and the base of tactics that search one."""

from __future__ import annotations

from fzsolver.branching.warm_start import hints_for
from fzsolver.common.options import Options
from fzsolver.common.type_names import Generator
from fzsolver.loading.problem import post_model
from fzsolver.posting.builder import Inconsistent
from fzsolver.search.projection import read
from fzsolver.search.workspace import Workspace
from fzsolver.tactics.tactic import Arena, Tactic

ADOPTION_FAILURES = 10
MOST_CLAUSES = 10_000


class TwinTactic(Tactic):
    def __init__(self, arena: Arena) -> None:
        super().__init__(arena)
        self.is_possible = not arena.has_floats and not self.tree.exact.wide_views
        self.charged = 0

    def post_twin(self) -> Workspace | None:
        model = self.arena.builder.model.copy()
        del model.variables[self.arena.builder.given_count :]  # posting and search have added those
        options = Options(**vars(self.arena.builder.options) | {"learning": "on", "free_search": False})
        try:
            builder = post_model(model, options, self.tree.engine.stop)
        except Inconsistent:
            return None  # the other tactics will find that out themselves
        twin = Workspace(builder, False, lambda message: None)
        twin.tree.last_clause_limit = MOST_CLAUSES
        twin.random.reseed(self.arena.random.below(2**30))
        self.charge(twin)
        return twin

    def charge(self, twin: Workspace) -> None:
        """Counts the twin's work as this tactic's."""
        work = twin.tree.store.work
        self.tree.store.work += work - self.charged
        self.charged = work

    def adopt(self, twin: Workspace) -> Generator[int, None, int]:
        """Steers the main tree to the solution that the twin holds."""
        builder = self.arena.builder
        given = [
            each for each in builder.model.variables[: builder.given_count] if each not in builder.model.eliminated
        ]
        self.tree.brancher = self.arena.in_order(
            hints_for(builder, [(each, read(twin.builder, each)) for each in given])
        )
        return (yield from self.search(ADOPTION_FAILURES))
