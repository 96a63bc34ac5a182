"""What a user asks for: one run, or one for each goal of a hierarchy, and then the reasons if there is no solution.

The command line and the API are thin layers on this.
"""

from __future__ import annotations

from fzsolver.common.options import Options
from fzsolver.common.stop import Stop
from fzsolver.common.type_names import TYPE_CHECKING, Any, Callable, Generator
from fzsolver.flatzinc.reader import Source
from fzsolver.running.run import UNSATISFIABLE, Run
from fzsolver.search.solution import Solution
from fzsolver.solving.preparation import ends_itself, read_model

if TYPE_CHECKING:
    from fzsolver.explaining.conflict import Conflict
    from fzsolver.explaining.core import Core
    from fzsolver.running.hierarchy import Hierarchy


class Job(Run):
    def __init__(self, source: Source, options: Options, stop: Stop, warn: Callable[[str], None]) -> None:
        super().__init__(source, options, stop, warn)
        self.hierarchy: Hierarchy | None = None
        # Each holds its best answer so far, should the job be stopped.
        self.core: Core | None = None
        self.conflict: Conflict | None = None
        # Gives the same model with more of its origins in it, or None
        self.recompile: Callable[[Stop], Source | None] = lambda stop: None

    @property
    def is_last_best(self) -> bool:
        return self.optimises or self.hierarchy is not None or ends_itself(self.model)

    def solutions(self) -> Generator[Solution, None, None]:
        self.model = read_model(self.source, self.stop)
        if any([each.name == "goal_hierarchy" for each in self.model.annotations]):
            from fzsolver.running.hierarchy import Hierarchy

            self.hierarchy = Hierarchy(self)
            yield from self.hierarchy.solutions()
        else:
            yield from super().solutions()
        if self.status == UNSATISFIABLE and (self.options.explain or self.model.hooks):
            self.find_reasons()

    def find_reasons(self) -> None:
        from fzsolver.explaining.conflict import Conflict
        from fzsolver.explaining.core import Core
        from fzsolver.explaining.oracle import Oracle

        work = self.driver.tree.store.work if self.driver else 0
        if any([each.name == "fzn_assume" for each in self.model.hooks]):
            self.core = Core(Oracle(self.source, self.options, self.stop, work))
            self.core.shrink()
        if self.options.explain:
            self.conflict = Conflict(Oracle(self.source, self.options, self.stop, work))
            if not self.conflict.has_paths and (source := self.recompile(self.stop)) is not None:
                richer = Conflict(Oracle(source, self.options, self.stop, work))
                self.conflict = richer if richer.is_confirmed() else self.conflict
            self.conflict.shrink()

    def statistics(self) -> dict[str, Any]:
        return super().statistics() | (self.hierarchy.statistics() if self.hierarchy else {})
