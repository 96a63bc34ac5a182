"""A model's own meta-search (Dekker et al., "Solver-independent large neighbourhood search", 2018).

At each restart, `status()`, `sol(x)`, `last_val(x)` and `uniform_on_restart` get values, as assumptions.
"""

from __future__ import annotations

from fzsolver.branching.hints import Hints
from fzsolver.common import thresholds
from fzsolver.common.type_names import Any, Iterator
from fzsolver.engine.constants import FALSE
from fzsolver.flatzinc.model import FLOAT, SET, Ranges, Variable
from fzsolver.propagators.recorder import Recorder
from fzsolver.search.projection import read, set_members
from fzsolver.search.tree import EXHAUSTED, PAUSED, REFUTED, SOLUTION
from fzsolver.search.workspace import Workspace

PREFIX = "fzn_on_restart_"
START, UNKNOWN, UNSAT, SAT = range(1, 5)
IMPOSSIBLE = [(~FALSE, 0)]
# What decides the neighbourhood comes first, so that `last_val` sees it even if the rest then fails.
ORDER = "last_val", "status", "uniform", "sol"


class OnRestart:
    def __init__(self, space: Workspace) -> None:
        self.space, self.builder, self.tree = space, space.builder, space.tree
        hooks = [(each.name.removeprefix(PREFIX), each.arguments) for each in space.model.hooks]
        self.hooks = [(kind, arguments) for kind in ORDER for name, arguments in hooks if name.startswith(kind)]
        self.markers = [self.builder.literal(arguments[0]) for name, arguments in hooks if name == "complete"]
        self.status = START
        self.solution: dict[Any, Any] = {}
        # Whether the model itself has called its search complete
        self.is_complete = False
        self.recorder = Recorder()
        # By variable of `last_val`: the recorder's place for each of its parts
        self.places: dict[Any, dict[Any, int]] = {}
        for kind, arguments in self.hooks:
            if kind == "last_val" and isinstance(variable := arguments[0], Variable) and variable.kind is not FLOAT:
                self.places[variable] = {
                    part: self.recorder.add(subject) for part, subject in self.parts(variable).items()
                }
        self.builder.add(self.recorder)

    def parts(self, variable: Variable) -> dict[Any, int]:
        builder = self.builder
        if variable.kind is SET:
            return {member: ~literal for member, literal in set_members(builder, variable).items()}
        if builder.is_wide(variable):
            return {}
        return {None: ~builder.literal(variable) if builder.is_binary(variable) else builder.term(variable)[0]}

    def last_value(self, variable: Any) -> Any:
        """For a float or a wide integer, that is its value in the last solution."""
        if not self.places.get(variable):
            return self.solution.get(variable)
        values: dict[Any, Any] = {part: self.recorder.value(place) for part, place in self.places[variable].items()}
        if None in values.values():
            return None
        if variable.kind is SET:
            return Ranges.of([member for member in values if values[member]])
        return values[None] + (0 if self.builder.is_binary(variable) else self.builder.term(variable)[1])

    def value_for(self, kind: str, arguments: tuple[Any, ...]) -> Any:
        if kind != "uniform":
            return (
                self.status if kind == "status" else (self.solution.get, self.last_value)[kind != "sol"](arguments[0])
            )
        low, high, _ = arguments
        if low > high:
            return None
        random = self.space.random
        return (
            min(low + random.fraction() * (high - low), high)
            if isinstance(low, float)
            else low + random.below(high - low + 1)
        )

    def atoms_for(self, result: Any, value: Any) -> list[tuple[int, int]]:
        builder = self.builder
        if value is None:
            return []
        if not isinstance(result, Variable):
            return [] if result == value else IMPOSSIBLE
        if result.kind is not FLOAT and not (
            value & result.domain == value if result.kind is SET else value in result.domain
        ):
            return IMPOSSIBLE
        if result.kind is SET:
            return [(~(literal ^ (member not in value)), 0) for member, literal in set_members(builder, result).items()]
        if result.kind is FLOAT:
            from fzsolver.reals.expressions.link import cell_of

            view = builder.reals.views.get(result)
            return [] if view is None else [(view, cell_of(value)), (view ^ 1, -cell_of(value))]
        if builder.is_binary(result) or builder.is_wide(result):
            return [(~builder.at_least(result, value), 0), (~(builder.at_least(result, value + 1) ^ 1), 0)]
        if not builder.lower(result) <= value <= builder.upper(result):
            return IMPOSSIBLE
        view, offset = builder.term(result)
        return [(view, value - offset), (view ^ 1, offset - value)]

    def run(self) -> Iterator[int]:
        tree, limits = self.tree, self.space.plan.restart_limits
        # A marker is only implied by its condition, so search must not pick it to be true.
        doubts = Hints(tree.exact)
        for marker in self.markers:
            doubts.add_literal(marker ^ 1)
        tree.brancher = self.space.in_order(*self.space.plan.branchers, doubts)
        while not self.is_complete and tree.settle():
            atoms = [atom for kind, each in self.hooks for atom in self.atoms_for(each[-1], self.value_for(kind, each))]
            self.builder.engine.spend(200 + 50 * len(atoms))
            self.is_complete = self.status != START and tree.implies_any(atoms, self.markers)
            tree.assume(atoms)
            end = tree.failures + next(limits) if limits else 2**62
            outcome = PAUSED
            while outcome == PAUSED and tree.failures < end:
                failures = min(end - tree.failures, thresholds.FAILURES_BETWEEN_PAUSES)
                if (outcome := tree.explore(failures, thresholds.WORK_BETWEEN_PAUSES)) == SOLUTION:
                    self.is_complete |= any(map(self.builder.is_true, self.markers))
                    sources = [each[0] for kind, each in self.hooks if kind in ("sol", "last_val")]
                    self.solution = {each: read(self.builder, each) for each in sources}
                yield SOLUTION if outcome == SOLUTION else PAUSED
            self.status = SAT if outcome == SOLUTION else UNSAT if outcome == REFUTED else UNKNOWN
        yield EXHAUSTED
