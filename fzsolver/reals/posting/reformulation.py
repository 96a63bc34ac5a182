"""Other ways to write a model's expressions, whose relaxations are tighter. All weights stay intervals, so each way
holds for every reading of the rounded literals."""

from __future__ import annotations

from math import inf, sqrt

from fzsolver.common.type_names import Any
from fzsolver.engine.constants import TRUE
from fzsolver.intervals.real import INTEGER_POWER, LEAF, LN, PRODUCT, QUOTIENT, SUM
from fzsolver.reals.expressions.graph import MINUS_ONE, ONE, ZERO, Expression, Graph, Pair, add, multiply
from fzsolver.reals.expressions.system import ABOVE, AT_LEAST, AT_MOST, BELOW, ESSENTIAL, EXACTLY, REDUNDANT

Terms = list[tuple[Pair, Expression]]
Requirement = tuple[Expression, int, Pair, int, int]
MOST_QUADRATIC = 150
MOST_EQUATIONS = 60
MOST_NEW_PRODUCTS = 200
# A row is multiplied by a variable if the model has at least this share of the products already.
LEAST_KNOWN_SHARE = 0.3
NEGLIGIBLE = 1e-9


def terms_of(expression: Expression) -> tuple[Terms, Pair]:
    """With nested sums written out."""
    if expression.operation != SUM:
        return [(ONE, expression)], ZERO
    terms: list[Any] = []
    constant = expression.constant
    for weight, child in zip(expression.weights, expression.children):
        inner, offset = (
            terms_of(child)
            if child.operation == SUM and child.level < 50 and len(terms) < 10_000
            else ([(ONE, child)], ZERO)
        )
        terms += [(multiply(weight, each), term) for each, term in inner]
        constant = add(constant, multiply(weight, offset))
    return terms, constant


def centre(pair: Pair) -> float:
    return pair[0] + (pair[1] - pair[0]) / 2


def factors_of(term: Expression) -> tuple[Expression, ...]:
    """The two factors of a product or a square, or none."""
    if term.operation == INTEGER_POWER and term.constant[0] == 2:
        return term.children * 2
    return term.children if term.operation == PRODUCT and len(term.children) == 2 else ()


class Reformulation:
    def __init__(self, graph: Graph, ranges: dict[Expression, Pair]) -> None:
        """`ranges` has each leaf's."""
        self.graph, self.ranges = graph, ranges

    def is_positive(self, expression: Expression) -> bool:
        terms, constant = terms_of(expression)
        return constant[0] >= 0 and all(
            [weight[0] > 0 and self.ranges.get(term, ZERO)[0] > 0 for weight, term in terms]
        )

    def gather_logarithms(self, expression: Expression) -> Expression:
        """Writes `a*ln(s) + b*ln(s)` as `(a + b)*ln(s)`, and as a multiple of `s*ln(s)` where `a + b` is one of s."""
        graph, (terms, constant) = self.graph, terms_of(expression)
        rest: Terms = []
        cofactors: dict[Expression, Terms] = {}
        for weight, term in terms:
            logarithm, cofactor = sorted(factors_of(term), key=lambda each: each.operation != LN) or (term, term)
            if logarithm.operation != LN or cofactor.operation not in (LEAF, SUM):
                rest.append((weight, term))
                continue
            [argument] = logarithm.children
            splits = argument.operation == QUOTIENT and all(map(self.is_positive, argument.children))
            for sign, part in zip((ONE, MINUS_ONE), argument.children if splits else [argument]):
                cofactors.setdefault(part, []).append((multiply(sign, weight), cofactor))
        for argument, parts in cofactors.items():
            logarithm = graph.node(LN, [argument])
            left, offset = self.flattened(parts)
            own, _ = self.flattened([(ONE, argument)])
            ratios = [centre(left.get(leaf, ZERO)) / centre(weight) for leaf, weight in own.items() if centre(weight)]
            if ratios and ratios[0] and max(ratios) - min(ratios) <= NEGLIGIBLE * abs(ratios[0]):
                rest.append(((ratios[0], ratios[0]), graph.node(PRODUCT, sorted([argument, logarithm], key=hash))))
                left, offset = self.flattened([*parts, ((-ratios[0], -ratios[0]), argument)])
            for leaf in [
                leaf
                for leaf in left
                if leaf is argument and left[leaf] != ZERO and abs(centre(left[leaf])) > NEGLIGIBLE
            ]:
                rest.append((left.pop(leaf), graph.node(PRODUCT, sorted([argument, logarithm], key=hash))))
            rest.append(
                (
                    ONE,
                    graph.product([graph.linear([(weight, leaf) for leaf, weight in left.items()], offset), logarithm]),
                )
            )
        return graph.linear(rest, constant) if cofactors else expression

    def flattened(self, terms: Terms) -> tuple[dict[Expression, Pair], Pair]:
        weights: dict[Expression, Pair] = {}
        constant = ZERO
        for weight, term in terms:
            inner, offset = terms_of(term)
            constant = add(constant, multiply(weight, offset))
            for each, leaf in inner:
                weights[leaf] = add(weights.get(leaf, ZERO), multiply(weight, each))
        return weights, constant

    def as_squares(self, expression: Expression, sign: int) -> tuple[Expression, bool] | None:
        """If `sign * expression` has a convex quadratic part with mixed products: a form with squares in its place.

        Also returns whether the two are equal. Otherwise, which serves unbounded leaves, the form is no greater.
        """
        terms, constant = terms_of(expression)
        rest: Terms = []
        matrix: dict[tuple[Expression, Expression], Pair] = {}
        for weight, term in terms:
            factors = factors_of(term)
            if not factors or any([each.operation != LEAF for each in factors]):
                rest.append((weight, term))
            for pair in (
                (factors, factors[::-1]) if factors and all([each.operation == LEAF for each in factors]) else ()
            ):
                matrix[pair[0], pair[1]] = add(
                    matrix.get((pair[0], pair[1]), ZERO), multiply(weight, (sign / 2, sign / 2))
                )
        leaves = sorted({first for first, _ in matrix}, key=hash)
        if all([first is second for first, second in matrix]) or len(leaves) > MOST_QUADRATIC:
            return None
        size = max([abs(centre(each)) for each in matrix.values()])
        reaches = [max(map(abs, self.ranges[leaf])) for leaf in leaves]
        is_bounded = max(reaches) < 1e6
        left = [[matrix.get((row, column), ZERO) for column in leaves] for row in leaves]
        margin = 0 if is_bounded else 1e-13 * size * len(leaves)
        for at in range(len(leaves)):
            pivot = centre(left[at][at]) - margin
            if pivot < -NEGLIGIBLE * size:
                return None
            if pivot > NEGLIGIBLE * size:
                row = [0.0] * at + [sqrt(pivot)] + [centre(each) / sqrt(pivot) for each in left[at][at + 1 :]]
                used = [(other, (each, each)) for other, each in enumerate(row) if each]
                for first, weight in used:
                    for second, other_weight in used:
                        left[first][second] = add(left[first][second], multiply((-weight[0], -weight[0]), other_weight))
                rest.append(
                    (
                        (sign, sign),
                        self.graph.power(self.graph.linear([(weight, leaves[other]) for other, weight in used]), 2),
                    )
                )
        sizes = [[max(map(abs, each)) for each in row] for row in left]
        if not is_bounded:
            is_dominant = all([left[at][at][0] >= 1.001 * (sum(row) - row[at]) for at, row in enumerate(sizes)])
            return (self.graph.linear(rest, constant), False) if is_dominant else None
        if max(map(max, sizes)) > NEGLIGIBLE * size:
            return None
        error = 1.001 * sum(
            [
                each * reaches[row] * reaches[column]
                for row in range(len(leaves))
                for column, each in enumerate(sizes[row])
            ]
        )
        return self.graph.linear(rest, add(constant, (-error, error))), True

    def convex_forms(self, requirements: list[Requirement]) -> list[Requirement]:
        found = []
        for expression, relation, limit, condition, role in requirements:
            for sign in (1, -1) if role == ESSENTIAL and expression.level == 2 else ():
                if relation in ((AT_MOST, BELOW, EXACTLY) if sign > 0 else (AT_LEAST, ABOVE, EXACTLY)):
                    if (squares := self.as_squares(expression, sign)) is not None:
                        found.append((squares[0], AT_MOST if sign > 0 else AT_LEAST, limit, condition, REDUNDANT))
        return found

    def products_of_rows(self, requirements: list[Requirement]) -> list[Requirement]:
        """RLT (Sherali and Adams, 1999): a linear row times a distance from a bound, in the model's products."""
        known = {
            frozenset(factors)
            for each in self.graph.numbered([each[0] for each in requirements])
            if (factors := factors_of(each))
        }
        multipliers = sorted({each for pair in known for each in pair if each.operation == LEAF}, key=hash)
        found: list[Requirement] = []
        budget = MOST_NEW_PRODUCTS
        for row, relation, limit in linear_rows(requirements) if len(multipliers) <= MOST_QUADRATIC else ():
            for leaf in multipliers:
                missing = [each for each in row.children if frozenset((leaf, each)) not in known]
                most_missing = (1 - LEAST_KNOWN_SHARE) * len(row.children) if relation == EXACTLY else 0
                floor = 0.0 if relation == EXACTLY else self.ranges[leaf][0]
                if len(missing) <= min(most_missing, budget) and abs(floor) < 1e9 and len(found) < MOST_NEW_PRODUCTS:
                    budget -= len({frozenset((leaf, each)) for each in missing if hash(each) >= hash(leaf)})
                    slack = add(row.constant, multiply(limit, MINUS_ONE))
                    terms = [
                        (weight, self.graph.product([leaf, each])) for weight, each in zip(row.weights, row.children)
                    ]
                    terms += [
                        (slack, leaf),
                        *[
                            (multiply(weight, (-floor, -floor)), each)
                            for weight, each in zip(row.weights, row.children)
                            if floor
                        ],
                    ]
                    found.append((self.graph.linear(terms), relation, multiply(slack, (floor, floor)), TRUE, REDUNDANT))
        return found

    def eliminated_equations(self, requirements: list[Requirement]) -> list[Requirement]:
        """Gauss-Jordan elimination on the linear equations. What rounding leaves of a weight stays, as a tiny one."""
        equations = [(row, limit) for row, relation, limit in linear_rows(requirements) if relation == EXACTLY]
        if not 2 <= len(equations) <= MOST_EQUATIONS:
            return []
        rows: list[dict[Any, Pair]] = [
            dict(zip(row.children, row.weights)) | {None: add(limit, multiply(row.constant, MINUS_ONE))}
            for row, limit in equations
        ]
        sums = [{at: 1.0} for at in range(len(rows))]
        plain = [{leaf: centre(weight) for leaf, weight in row.items() if leaf is not None} for row in rows]
        for at, row in enumerate(plain):
            pivot = max(row, key=lambda leaf: abs(row[leaf]))
            for other in [
                other
                for other, each in enumerate(plain)
                if other != at and pivot in each and abs(row[pivot]) > NEGLIGIBLE
            ]:
                factor = -plain[other][pivot] / row[pivot]
                for target, source in ((plain[other], row), (sums[other], sums[at])):
                    for key, weight in source.items():
                        target[key] = target.get(key, 0.0) + factor * weight
        lengths = [sum([abs(weight) > NEGLIGIBLE for weight in row.values()]) for row in plain]
        if sum(lengths) > 0.8 * sum([len(row) - 1 for row in rows]):
            return []
        found = []
        for multipliers in sums:
            total: dict[Any, Pair] = {}
            for at, factor in multipliers.items():
                for key, enclosure in rows[at].items():
                    total[key] = add(total.get(key, ZERO), multiply(enclosure, (factor, factor)))
            limit = total.pop(None)
            if all([max(map(abs, pair)) < inf for pair in (limit, *total.values())]):
                found.append(
                    (
                        self.graph.linear([(weight, leaf) for leaf, weight in total.items()]),
                        EXACTLY,
                        limit,
                        TRUE,
                        REDUNDANT,
                    )
                )
        return found


def linear_rows(requirements: list[Requirement]) -> list[tuple[Expression, int, Pair]]:
    return [
        (expression, relation, limit)
        for expression, relation, limit, condition, role in requirements
        if (role, condition, expression.operation, expression.level) == (ESSENTIAL, TRUE, SUM, 1)
        and relation in (AT_MOST, AT_LEAST, EXACTLY)
        and max(map(abs, limit)) < inf
    ]
