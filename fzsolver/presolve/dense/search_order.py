"""The order in which search is likely to fix the variables, and the end of each domain that it tries first."""

from __future__ import annotations

from fzsolver.common.type_names import Any
from fzsolver.flatzinc.model import Annotation, Model, Variable, variables_in

FROM_ABOVE = ("indomain_max", "indomain_reverse_split", "outdomain_min")


class SearchOrder:
    def __init__(self, model: Model) -> None:
        self.positions: dict[Variable, int] = {}
        self.descending: set[Variable] = set()
        self.variable_count = len(model.variables)
        self.follow(model.annotations)

    def follow(self, annotations: tuple[Any, ...]) -> None:
        for annotation in annotations:
            if isinstance(annotation, tuple):
                self.follow(annotation)
            elif isinstance(annotation, Annotation) and annotation.name == "seq_search":
                self.follow(annotation.arguments)
            elif isinstance(annotation, Annotation) and annotation.name == "int_search":
                fresh = [each for each in variables_in(annotation.arguments[:1]) if each not in self.positions]
                for variable in fresh:
                    self.positions.setdefault(variable, len(self.positions))
                if any(isinstance(each, Annotation) and each.name in FROM_ABOVE for each in annotation.arguments):
                    self.descending.update(fresh)

    def rank(self, variable: Variable) -> int:
        """Variables that the annotations leave out come after the others, and the defined ones last."""
        return self.positions.get(variable, (1 + variable.defined) * self.variable_count + variable.index)
