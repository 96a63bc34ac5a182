"""The base of tactics that search a second posting of the model, on an engine of its own."""

from __future__ import annotations

from fzsolver.flatzinc.model import Model
from fzsolver.hints import TYPE_CHECKING, Any, Generator
from fzsolver.options import Options
from fzsolver.posting.builder import Inconsistent
from fzsolver.posting.problem import post_model
from fzsolver.search.projection import read
from fzsolver.search.tactics import Tactic

if TYPE_CHECKING:
    from fzsolver.search.driver import Driver

ADOPTION_FAILURES = 10
MOST_CLAUSES = 10_000


class TwinTactic(Tactic):
    def __init__(self, driver: Driver) -> None:
        super().__init__(driver, driver.in_order())
        self.is_possible = not driver.floats and not self.tree.exact.wide_views
        self.twin: Any = None
        self.charged = 0

    def fresh_model(self) -> Model:
        """Without the variables that posting and search have added."""
        model: Model = self.driver.model.copy()
        del model.variables[self.driver.builder.given_count :]
        return model

    def post_twin(self, model: Model) -> bool:
        options = Options(**vars(self.driver.options) | {"learning": "on", "free_search": False})
        try:
            builder = post_model(model, options, self.tree.engine.stop)
        except Inconsistent:
            return False  # the other tactics will find that out themselves
        self.twin = type(self.driver)(builder, False, lambda message: None)
        self.twin.tree.last_clause_limit = MOST_CLAUSES
        self.twin.random.reseed(self.driver.random.below(2**30))
        self.charge()
        return True

    def charge(self) -> None:
        """Counts the twin's work as this tactic's."""
        work = self.twin.tree.store.work
        self.tree.store.work += work - self.charged
        self.charged = work

    def adopt(self) -> Generator[int, None, int]:
        """Steers the main tree to the solution that the twin holds."""
        from fzsolver.search.warm_start import hints_for

        builder = self.driver.builder
        variables = [
            each for each in builder.model.variables[: builder.given_count] if each not in builder.model.eliminated
        ]
        self.tree.brancher = self.driver.in_order(
            hints_for(builder, [(each, read(self.twin.builder, each)) for each in variables])
        )
        return (yield from self.search(ADOPTION_FAILURES))
