"""Says whether a part of a model has a solution, by solving that part afresh."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from fzsolver.common.options import Options
from fzsolver.common.stop import Stop, Stopped
from fzsolver.errors import FzsolverError
from fzsolver.flatzinc.assembler import WHOLE_DOMAINS
from fzsolver.flatzinc.model import SET, Constraint, Model, Variable
from fzsolver.flatzinc.reader import Source
from fzsolver.running.run import SATISFIED, UNSATISFIABLE, Run
from fzsolver.solving.preparation import read_model

LEAST_WORK = 3_000_000
WORK_PER_CONSTRAINT = 2000


class Part(Source):
    """Some constraints, on copies of their variables. Those in `freed` lose their domains."""

    def __init__(
        self, source: Source, constraints: list[Constraint], kept: list[Variable], freed: set[Variable]
    ) -> None:
        self.name, self.text = source.name, source.text
        self.constraints, self.kept, self.freed = constraints, kept, freed

    def read(self, stop: Stop, keeps_notes: bool = False) -> Model:
        model = Model()
        copies: dict[Any, Variable] = {}
        arrays: dict[int, tuple[Any, ...]] = {}

        def copy(argument: Any) -> Any:
            if isinstance(argument, tuple):
                if id(argument) not in arrays:
                    arrays[id(argument)] = tuple(map(copy, argument))
                return arrays[id(argument)]
            if not isinstance(argument, Variable):
                return argument
            if argument not in copies:
                domain = WHOLE_DOMAINS[argument.kind] if argument in self.freed else argument.domain
                copies[argument] = twin = model.add_variable(argument.name, argument.kind, domain)
                twin.introduced, twin.defined = argument.introduced, argument.defined
            return copies[argument]

        for variable in self.kept:
            copy(variable)
        for constraint in self.constraints:
            stop.check()
            model.constraints.append(constraint.with_arguments(tuple(map(copy, constraint.arguments))))
            model.constraints[-1].defines = copies.get(constraint.defines)
        model.goal = "satisfy"
        return model


class Oracle:
    """`work` is what the whole model's proof took."""

    def __init__(self, source: Source, options: Options, stop: Stop, work: int) -> None:
        self.source, self.stop = source, stop
        self.model = read_model(source, stop, keeps_notes=True)
        # The one that last gave an answer goes first.
        self.modes = [
            Options(tolerance=options.tolerance, random_seed=options.random_seed, relaxation=mode)
            for mode in (("auto", "on") if options.relaxation == "auto" else (options.relaxation,))
        ]
        self.budget = LEAST_WORK + work
        self.empty = [each for each in self.model.variables if not each.domain and each.kind is not SET]

    def is_unsatisfiable(
        self, constraints: list[Constraint], effort: int, freed: Iterable[Variable] = ()
    ) -> bool | None:
        """None if that many budgets do not tell."""
        constraints = [each for each in constraints if not each.name.startswith("fzn_on_restart_")]
        part, work = (
            Part(self.source, constraints, self.empty, set(freed)),
            self.budget + WORK_PER_CONSTRAINT * len(constraints),
        )
        for mode in self.modes:
            if (verdict := self.solve(part, mode, int(effort * work))) is not None:
                self.modes.sort(key=lambda each: each is not mode)
                return verdict
        return None

    def solve(self, part: Part, options: Options, work: int) -> bool | None:
        run, limit = Run(part, options, self.stop, lambda message: None), self.stop.work_limit
        self.stop.work_limit = min(limit, work)
        is_last_try = self.stop.work_limit == limit
        try:
            list(run.solutions())
        except FzsolverError:
            raise Undecidable from None  # a part may lack the bounds that kept the whole within our limits
        except Stopped:
            if is_last_try:
                raise
            self.stop.check()
            return None
        finally:
            self.stop.work_limit = limit
        if run.status not in (SATISFIED, UNSATISFIABLE):
            raise Undecidable
        return bool(run.status == UNSATISFIABLE)


class Undecidable(Exception):
    """The search ended with neither a solution nor a proof, so more work would not help."""
