"""Rebuilds polynomial constraints from the chains of products and sums into which MiniZinc flattens them."""

from __future__ import annotations

from fzsolver.common.stop import Stop
from fzsolver.common.type_names import Any
from fzsolver.flatzinc.model import Constraint, Model, Variable, variables_in
from fzsolver.presolve.polynomial import Polynomial, atom, degree, multiply, span_of_polynomial, weighted_sum

# A subterm whose expansion would pass these stays a variable.
MOST_MONOMIALS = 128
HIGHEST_DEGREE = 64
LARGEST_COEFFICIENT = 2**256


class Relation:
    """`sum(weight * product(factors)) = 0`, or `<= 0`. The factors are operands of the flat model."""

    def __init__(self, source: Constraint, is_equation: bool, terms: list[tuple[int, tuple[Any, ...]]]) -> None:
        self.source = source
        self.is_equation = is_equation
        self.terms = terms
        self.is_product = any(len(factors) > 1 for _, factors in terms)
        self.variables = variables_in(source.arguments)

    def solved_for(self, variable: Variable) -> list[tuple[int, tuple[Any, ...]]] | None:
        own = [weight for weight, factors in self.terms if factors == (variable,)]
        if not self.is_equation or own not in ([1], [-1]) or self.variables.count(variable) > 1:
            return None
        return [(-own[0] * weight, factors) for weight, factors in self.terms if factors != (variable,)]


def as_relation(constraint: Constraint, distributes: bool) -> Relation | None:
    name, arguments = constraint.name, constraint.arguments
    if name == "int_times":
        is_switch = any(each.domain.low >= 0 and each.domain.high <= 1 for each in variables_in(arguments[:2]))
        if distributes or not is_switch:
            return Relation(constraint, True, [(1, arguments[:2]), (-1, arguments[2:])])
    elif name in ("int_pow", "int_pow_fixed"):
        if isinstance(arguments[1], int) and 2 <= arguments[1] <= HIGHEST_DEGREE:
            return Relation(constraint, True, [(1, arguments[:1] * arguments[1]), (-1, arguments[2:])])
    elif name in ("int_lin_eq", "int_lin_le") and constraint.consistency != "domain":
        terms = [(weight, (operand,)) for weight, operand in zip(*arguments[:2])]
        return Relation(constraint, name == "int_lin_eq", [*terms, (-arguments[2], ())])
    elif name in ("int_eq", "int_le", "int_lt"):
        return Relation(constraint, name == "int_eq", [(1, arguments[:1]), (-1, arguments[1:]), (name == "int_lt", ())])
    return None


class Recovery:
    """`distributes` says whether products of sums are multiplied out; otherwise each such sum stays a variable."""

    def __init__(self, model: Model, distributes: bool, stop: Stop) -> None:
        self.distributes = distributes
        self.stop = stop
        # What each variable that is no longer needed stands for
        self.expansions: dict[Variable, Polynomial] = {}
        self.untouched: list[Constraint] = []
        self.relations = self.find_relations(model)
        self.pinned = set(variables_in((*model.annotations, model.objective, *[each.value for each in model.outputs])))
        for constraint in self.untouched:
            self.pinned.update(variables_in(constraint.arguments))
            stop.check()
        self.absorbed: set[Relation] = set()
        self.expand_all(self.find_definitions())

    def find_relations(self, model: Model) -> list[Relation]:
        """Products, and the linear constraints that mention an introduced variable of one."""
        products = {}
        for constraint in model.constraints:
            if constraint.name in ("int_times", "int_pow", "int_pow_fixed"):
                if relation := as_relation(constraint, self.distributes):
                    products[constraint] = relation
                    self.stop.check()
        linked = {each for relation in products.values() for each in relation.variables if each.introduced}
        for constraint in model.constraints if self.distributes else ():
            if constraint.name == "int_lin_eq" and not linked.isdisjoint(constraint.arguments[1]):
                linked.update(variables_in((constraint.defines,)))
        relations = []
        for constraint in model.constraints:
            relation = products.get(constraint)
            if relation is None and constraint.name.startswith(("int_l", "int_eq")):
                if not linked.isdisjoint(variables_in(constraint.arguments)):
                    relation = as_relation(constraint, self.distributes)
                    self.stop.check()
            if relation is None:
                self.untouched.append(constraint)
            else:
                relations.append(relation)
        return relations

    def find_definitions(self) -> dict[Variable, Relation]:
        factors = {each for relation in self.relations if relation.is_product for each in relation.terms[0][1]}
        mentions: dict[Variable, int] = {}
        for relation in self.relations:
            for each in relation.variables:
                mentions[each] = mentions.get(each, 0) + 1
        definitions: dict[Variable, Relation] = {}
        for relation in self.relations:
            defined = relation.terms[1][1][0] if relation.is_product else relation.source.defines
            if not isinstance(defined, Variable) or not defined.introduced or not relation.solved_for(defined):
                continue
            is_multiple = len(relation.variables) == 2 and relation.terms[-1][0] == 0
            # A sum that only one other sum uses is part of that one.
            is_summand = defined not in factors and mentions[defined] == 2
            if relation.is_product or self.distributes or is_summand or (defined in factors and is_multiple):
                definitions.setdefault(defined, relation)
        return definitions

    def expand_all(self, definitions: dict[Variable, Relation]) -> None:
        """Bottom-up. Variables on a cycle of definitions are never reached, and so stay."""
        waiting = {each: {*relation.variables} & definitions.keys() - {each} for each, relation in definitions.items()}
        users: dict[Variable, list[Variable]] = {}
        for variable, inputs in waiting.items():
            for each in inputs:
                users.setdefault(each, []).append(variable)
        ready = [variable for variable, inputs in waiting.items() if not inputs]
        for variable in ready:
            self.stop.check()
            self.try_to_absorb(variable, definitions[variable])
            for user in users.get(variable, []):
                waiting[user].remove(variable)
                if not waiting[user]:
                    ready.append(user)

    def try_to_absorb(self, variable: Variable, relation: Relation) -> None:
        terms = relation.solved_for(variable) or []
        low, high = span_of_polynomial(self.expand(terms, {}))
        # MiniZinc folds constraints into domains, so a domain that says more than the definition has to stay.
        says_more = len(variable.domain.pairs) != 1 or variable.domain.low > low or variable.domain.high < high
        if variable in self.pinned or says_more or not all(self.is_small(factors) for _, factors in terms):
            return
        expansion = self.expand(terms, self.expansions)
        fits = len(expansion) <= MOST_MONOMIALS and max(map(degree, expansion), default=0) <= HIGHEST_DEGREE
        if fits and all(abs(coefficient) <= LARGEST_COEFFICIENT for coefficient in expansion.values()):
            self.expansions[variable] = expansion
            self.absorbed.add(relation)

    def is_small(self, factors: tuple[Any, ...]) -> bool:
        size = 1
        for factor in factors:
            size *= len(self.expansions.get(factor, "1"))
        return size <= MOST_MONOMIALS * MOST_MONOMIALS // 8

    def expand(self, terms: list[tuple[int, tuple[Any, ...]]], known: dict[Variable, Polynomial]) -> Polynomial:
        parts = []
        for weight, factors in terms:
            part = atom(1)
            for factor in factors:
                part = multiply(part, known[factor] if factor in known else atom(factor))
            parts.append((weight, part))
        return weighted_sum(parts)

    def polynomials(self) -> list[tuple[Polynomial, bool]]:
        """The recovered constraints, as `(polynomial, is_equation)`. The others join `untouched`."""
        recovered = []
        for relation in self.relations:
            self.stop.check()
            if relation in self.absorbed:
                continue
            if not relation.is_product and self.expansions.keys().isdisjoint(relation.variables):
                self.untouched.append(relation.source)
            elif all(self.is_small(factors) for _, factors in relation.terms):
                recovered.append((self.expand(relation.terms, self.expansions), relation.is_equation))
            else:
                self.untouched.append(relation.source)
                for variable in self.expansions.keys() & relation.variables:
                    recovered.append((weighted_sum([(1, self.expansions[variable]), (-1, atom(variable))]), True))
                    self.pinned.add(variable)
        return recovered
