"""A minimal set of a model's constraints that conflict: first whole constraints, then their instances, then domains.

A constraint that only defines a subexpression goes with whichever constraints use that, since MiniZinc shares it.
"""

from __future__ import annotations

from contextlib import suppress
from functools import partial
from typing import Any

from fzsolver.explaining.oracle import Oracle, Undecidable
from fzsolver.explaining.origins import Origin, origin_of
from fzsolver.explaining.shrinking import Shrinking
from fzsolver.explaining.wording import Wording
from fzsolver.flatzinc.assembler import WHOLE_DOMAINS
from fzsolver.flatzinc.model import SET, Constraint, Variable, variables_in

CONFIRMING_EFFORT = 16
MOST_DOMAIN_CHECKS, UNDECIDED_COST = 60, 25
MOST_DOMAINS_LISTED = 12


class Instance:
    def __init__(self, origin: Origin) -> None:
        self.origin = origin
        self.constraints: list[Constraint] = []


class Conflict:
    def __init__(self, oracle: Oracle) -> None:
        self.oracle, model = oracle, oracle.model
        self.notes = model.notes or {}
        self.definitions: dict[Variable, list[Constraint]] = {}
        for constraint in model.constraints:
            if constraint.defines is not None and constraint.defines.introduced:
                self.definitions.setdefault(constraint.defines, []).append(constraint)
        used = {each for user in model.constraints for each in variables_in(user.arguments) if each is not user.defines}
        self.definitions = {variable: each for variable, each in self.definitions.items() if variable in used}
        reached = set(
            self.with_definitions([each for each in model.constraints if each.defines not in self.definitions])
        )
        instances: dict[Any, Instance] = {}
        for index, constraint in enumerate(model.constraints):
            oracle.stop.check()
            if constraint.defines not in self.definitions or constraint not in reached:
                origin = origin_of(self.notes.get(index, []))
                key = origin if origin.item or origin.expression_name else constraint
                instances.setdefault(key, Instance(origin)).constraints.append(constraint)
        self.has_paths = any([each.origin.item for each in instances.values()])
        items: dict[Any, list[Instance]] = {}
        for each in instances.values():
            items.setdefault(each.origin.item or each.origin.name or each, []).append(each)
        self.items = Shrinking([tuple(each) for each in items.values()], self.items_conflict)
        self.instances: Shrinking[Instance] | None = None
        self.domains: list[Variable] = []
        self.freed: set[Variable] = set()
        self.checks = 0

    def with_definitions(self, constraints: list[Constraint]) -> list[Constraint]:
        found, seen = constraints[:], set(constraints)
        for constraint in found:
            for variable in variables_in(constraint.arguments):
                fresh = [each for each in self.definitions.get(variable, ()) if each not in seen]
                seen.update(fresh)
                found += fresh
        return found

    def constraints_of(self, instances: list[Instance]) -> list[Constraint]:
        return self.with_definitions([constraint for each in instances for constraint in each.constraints])

    def instances_conflict(self, instances: list[Instance], effort: int) -> bool | None:
        return self.oracle.is_unsatisfiable(self.constraints_of(instances), effort)

    def items_conflict(self, items: list[tuple[Instance, ...]], effort: int) -> bool | None:
        return self.instances_conflict([each for item in items for each in item], effort)

    def members(self) -> list[Instance]:
        return self.instances.members if self.instances else [each for item in self.items.members for each in item]

    def is_confirmed(self) -> bool:
        with suppress(Undecidable):
            return bool(self.instances_conflict(self.members(), CONFIRMING_EFFORT))
        return False

    def shrink(self) -> None:
        self.items.run(most_effort=1)
        self.instances = Shrinking(self.members(), self.instances_conflict)
        self.instances.needed = {item[0] for item in self.items.needed if len(item) == 1}
        self.instances.run()
        self.find_domains()

    def find_domains(self) -> None:
        """Subexpressions go first, since their bounds mostly follow from the others."""
        constraints = self.constraints_of(self.members())
        variables = dict.fromkeys([*self.oracle.empty, *variables_in(tuple([each.arguments for each in constraints]))])
        bounded = [each for each in variables if each.kind is not SET and each.domain != WHOLE_DOMAINS[each.kind]]

        for is_introduced in (True, False):
            group = [each for each in bounded if each.introduced == is_introduced]
            shrinking = Shrinking(group, partial(self.domains_conflict, constraints, group))
            shrinking.sweep(max(len(group), 1), 1)
            shrinking.run(most_effort=1)
            self.freed.update(set(group) - set(shrinking.members))
            self.domains += [each for each in shrinking.members if not is_introduced or each in shrinking.needed]

    def domains_conflict(
        self, constraints: list[Constraint], group: list[Variable], kept: list[Variable], effort: int
    ) -> bool | None:
        """Without bounds a check may never end, so they are few."""
        if self.checks > MOST_DOMAIN_CHECKS:
            return None
        verdict = self.oracle.is_unsatisfiable(constraints, effort, self.freed.union(group).difference(kept))
        self.checks += UNDECIDED_COST if verdict is None else 1
        return verdict

    def lines(self) -> list[str]:
        wording, members = Wording(self.oracle.model), self.members()
        count = "This constraint" if len(members) == 1 else f"These {len(members)} constraints"
        if self.instances is None or not self.instances.is_minimal():
            lines = [f"{count} cannot hold. The set may not be minimal:"]
        elif members:
            lines = [f"{count} cannot hold" + (":" if len(members) == 1 else " together, and any fewer of them can:")]
        else:
            lines = ["No constraint is to blame."]
        members = sorted(members, key=lambda each: (each.origin.place is None, each.origin.place or 0))
        lines += [f"  {wording.instance(each.origin, each.constraints[0])}" for each in members]
        if self.domains:
            lines.append("These domains take part:")
            listed = self.domains[:MOST_DOMAINS_LISTED]
            lines += [f"  {wording.domain(each, origin_of(self.notes.get(each, [])))}" for each in listed]
            lines += [f"  and {len(self.domains) - len(listed)} more"] * (len(listed) < len(self.domains))
        involved = variables_in(tuple([each.arguments for each in self.constraints_of(members)]))
        if merged := wording.merged(involved)[:MOST_DOMAINS_LISTED]:
            lines += [
                "MiniZinc has merged these variables, which some constraint makes equal:",
                *[f"  {each}" for each in merged],
            ]
        if not self.has_paths:
            lines.append("Compile with --keep-paths to see files, lines and loop variables.")
        if self.domains and not self.oracle.source.keeps_domains:
            lines.append("MiniZinc folds some constraints into domains. Compile with -g to keep them apart.")
        return lines
