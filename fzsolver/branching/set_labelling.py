"""`set_search`: picks a set, then puts one of its undecided members in or leaves it out."""

from __future__ import annotations

from fzsolver.branching.brancher import Brancher
from fzsolver.branching.random import Random
from fzsolver.flatzinc.model import Variable
from fzsolver.posting.builder import Builder
from fzsolver.posting.sets import members

Members = list[tuple[int, int]]


class SetLabelling(Brancher):
    def __init__(
        self,
        builder: Builder,
        variables: list[Variable],
        variable_choice: str,
        value_choice: str,
        degrees: dict[Variable, int],
        random: Random,
    ) -> None:
        super().__init__(builder.exact)
        self.sets = [(list(members(builder, variable).items()), degrees.get(variable, 0)) for variable in variables]
        self.variable_choice = variable_choice
        self.value_choice = value_choice
        self.random = random

    def choose(self) -> bool:
        candidates = []
        for possible, degree in self.sets:
            self.store.work += 10 * len(possible)
            if undecided := [member for member in possible if self.truth(member[1]) == 0]:
                candidates.append((undecided, degree))
                if self.variable_choice == "input_order":
                    break
        return bool(candidates) and self.pick_member(min(candidates, key=self.rank)[0])

    def rank(self, candidate: tuple[Members, int]) -> tuple[float, int]:
        undecided, degree = candidate
        size, least = len(undecided), undecided[0][0]
        ranks = {
            "anti_first_fail": -size,
            "smallest": least,
            "largest": -undecided[-1][0],
            "occurrence": -degree,
            "max_regret": least - undecided[min(1, size - 1)][0],
            "dom_w_deg": size / (degree + 1),
        }
        return ranks.get(self.variable_choice, size), -degree * (self.variable_choice == "most_constrained")

    def pick_member(self, undecided: Members) -> bool:
        direction, _, which = self.value_choice.partition("_")
        if which.endswith("random"):
            index = self.random.below(len(undecided))
        elif which == "middle":
            twice_mean = undecided[0][0] + undecided[-1][0]
            index = min(range(len(undecided)), key=lambda at: abs(2 * undecided[at][0] - twice_mean))
        else:
            index = {"max": -1, "reverse_split": -1, "median": (len(undecided) - 1) // 2}.get(which, 0)
        return self.pick_literal(undecided[index][1] ^ (direction == "outdomain"))
