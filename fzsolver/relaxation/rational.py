"""The last resort for a certificate on unbounded columns, where no rounding error is small.

It corrects the multipliers, in rational arithmetic, so that the weights of those columns cancel exactly. For that a
rounded weight must be one number, so it is read as the simplest fraction or decimal that it may stand for.
"""

from __future__ import annotations

from fractions import Fraction
from math import inf, nextafter

import cython
from cython.cimports.fzsolver.engine.store import spend
from cython.cimports.fzsolver.relaxation.combination import Combination
from cython.cimports.fzsolver.relaxation.pool import GOAL, OBJECTIVE, Pool
from gmpy2 import mpq

from fzsolver.common.type_names import Any

MOST_ROUNDS = 4
# In operations on rationals; the root can afford more.
MOST_STEPS, MOST_STEPS_AT_ROOT = 20_000, 3_000_000
WORK_PER_STEP = 150
Terms = dict[int, Any]


def as_rational(weight: float, fuzz: float) -> Any:
    if fuzz and abs(weight) < 2**53:
        for simple in (Fraction(f"{weight:.13g}"), Fraction(weight).limit_denominator(10**4)):
            if abs(simple - Fraction(weight)) <= fuzz * abs(weight):
                return mpq(simple)
    return mpq(weight)


@cython.cfunc
def terms_of(pool: Pool, index: cython.int) -> Terms:
    row = pool.rows[index]
    spend(pool.store, (WORK_PER_STEP + 3000 * (row.fuzz > 0)) * (row.end - row.start))
    return {pool.entries[at].column: as_rational(pool.entries[at].weight, row.fuzz) for at in range(row.start, row.end)}


def add_multiple(total: Terms, multiplier: Any, terms: Terms) -> None:
    for key, weight in terms.items():
        total[key] = total.get(key, 0) + multiplier * weight
        if not total[key]:
            del total[key]


def solve(pool: Pool, equations: list[Terms]) -> Terms | None:
    """Some values that make every sum zero, where the key -1 has the value one. None if that fails or takes long."""
    budget = MOST_STEPS if pool.store.level else MOST_STEPS_AT_ROOT
    pivots = []
    while equations:
        equations.sort(key=len, reverse=True)
        equation = equations.pop()
        unknowns = [key for key in equation if key >= 0]
        if not unknowns:
            if equation:
                return None
            continue
        unknown = max([(abs(equation[key]), key) for key in unknowns])[1]
        pivots.append((unknown, equation))
        others = [other for other in equations if unknown in other]
        for other in others:
            add_multiple(other, -other[unknown] / equation[unknown], equation)
        steps = len(equations) // 8 + len(others) * len(equation)
        spend(pool.store, WORK_PER_STEP * steps)
        if (budget := budget - steps) < 0:
            return None
    values = {-1: mpq(1)}
    for unknown, equation in reversed(pivots):
        values[unknown] = -sum([weight * values.get(key, 0) for key, weight in equation.items()]) / equation[unknown]
    return values


def cancel_exactly(total: Combination, multipliers: list[tuple[int, float]], with_objective: bool) -> bool:
    """Rewrites the combination, given each row's index and multiplier. Returns whether that has worked."""
    pool: Pool = total.pool
    factors = {index: mpq(multiplier) for index, multiplier in multipliers}
    if with_objective:
        factors[OBJECTIVE] = mpq(1)
    rows = {index: terms_of(pool, index) for index in factors}
    if any([pool.rows[index].fuzz > 0 and max(map(abs, rows[index].values()), default=0) >= 2**53 for index in rows]):
        return False  # a rounded integer is not open to reading
    cancelled: set[int] = set()
    for _ in range(MOST_ROUNDS):
        weights: Terms = {}
        for index, terms in rows.items():
            add_multiple(weights, factors[index], terms)
        leaning = {
            column for column, weight in weights.items() if column != GOAL and leans_out(pool, column, weight > 0)
        }
        if not leaning:
            return write(total, factors, weights)
        cancelled |= leaning
        equations = {column: {-1: weights[column]} if column in weights else {} for column in cancelled}
        for index, terms in rows.items():
            for column in cancelled & terms.keys() if index != OBJECTIVE else ():
                equations[column][index] = terms[column]
        changes = solve(pool, list(equations.values()))
        if changes is None:
            return False
        factors = {index: factor + changes.get(index, 0) for index, factor in factors.items()}
    return False


@cython.cfunc
def leans_out(pool: Pool, index: cython.int, is_positive: cython.bint) -> cython.bint:
    column = pool.columns[index]
    is_free: cython.bint = column.root_low == -inf and column.root_high == inf
    if is_free:
        return column.low == -inf or column.high == inf
    return column.low == -inf if is_positive else column.high == inf


@cython.cfunc
def write(total: Combination, factors: Terms, weights: Terms) -> cython.bint:
    limit = mpq(0)
    for index, factor in factors.items():
        side = total.pool.rows[index].high if factor > 0 else total.pool.rows[index].low
        if factor and abs(side) == inf:
            return False
        limit += factor * mpq(side) if factor else 0
    if max(map(abs, [limit, *weights.values()])) > 1e300:
        return False
    total.clear()
    for column, weight in weights.items():
        total.add_term(column, float(weight), 0 if column == GOAL else 2.3e-16)
    total.errors[GOAL] = 0
    return total.add_limit(1, nextafter(float(limit), inf))
