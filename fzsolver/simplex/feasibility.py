"""Whether linear rows have a rational solution, in exact arithmetic (Dutertre and de Moura, 2006)."""

from __future__ import annotations

from gmpy2 import mpq

from fzsolver.common.stop import Stop
from fzsolver.common.type_names import Any

Row = dict[Any, Any]
# Bland's rule is slow but cannot cycle, so it takes over after this many pivots for each row.
GREEDY_PIVOTS = 3


def is_feasible(rows: Row, limits: dict[Any, tuple[float, float]], most_steps: int, stop: Stop) -> bool:
    """Each of `rows` names a sum of other keys. `limits` has every key, and allows zero for those that name no sum.

    False also if the steps run out.
    """
    sums = {key: {each: mpq(weight) for each, weight in row.items() if weight} for key, row in rows.items()}
    values, order = dict.fromkeys(limits, mpq(0)), {key: at for at, key in enumerate(limits)}
    pivots = 0
    while broken := [key for key in sums if not limits[key][0] <= values[key] <= limits[key][1]]:
        stop.check()
        is_greedy = pivots < GREEDY_PIVOTS * len(sums)
        leaving = min(broken, key=lambda key: (is_greedy * len(sums[key]), order[key]))
        rises, row = values[leaving] < limits[leaving][0], sums.pop(leaving)
        movable = [key for key, weight in row.items() if values[key] != limits[key][(weight > 0) == rises]]
        if not movable or most_steps < 0:
            return False
        entering = min(movable, key=order.__getitem__)
        weight = row.pop(entering)
        move = (mpq(limits[leaving][not rises]) - values[leaving]) / weight
        values[leaving] += move * weight
        values[entering] += move
        solved = {key: -other / weight for key, other in row.items()} | {leaving: 1 / weight}
        for key, other in sums.items():
            if factor := other.pop(entering, 0):
                values[key] += factor * move
                substitute(other, factor, solved)
                most_steps -= len(solved)
        sums[entering] = solved
        pivots, most_steps = pivots + 1, most_steps - len(sums)
    return True


def substitute(row: Row, factor: Any, terms: Row) -> None:
    for key, weight in terms.items():
        if total := row.get(key, 0) + factor * weight:
            row[key] = total
        else:
            del row[key]
