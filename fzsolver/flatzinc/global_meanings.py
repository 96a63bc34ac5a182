"""What each global constraint means, for the evaluator."""

from collections.abc import Callable, Sequence
from itertools import combinations
from typing import Any

from fzsolver.flatzinc.model import Ranges

Numbers = Sequence[int]


def all_different(values: Numbers, exceptions: Any = ()) -> bool:
    return all(a != b or a in exceptions for a, b in combinations(values, 2))


def cumulative(starts: Numbers, durations: Numbers, heights: Numbers, present: Numbers, capacity: int) -> bool:
    tasks = [task[:3] for task in zip(starts, durations, heights, present) if task[3]]
    peaks = [sum(height for start, length, height in tasks if start <= time < start + length) for time in starts]
    return min([*durations, *heights, 0]) == 0 and all(peak <= capacity for peak in peaks)


def are_apart(first: Numbers, second: Numbers) -> bool:
    return first[0] + first[1] <= second[0] or second[0] + second[1] <= first[0]


def disjunctive(starts: Numbers, durations: Numbers, present: Numbers, is_strict: bool) -> bool:
    tasks = [task for task in zip(starts, durations, present) if task[2] and (is_strict or task[1])]
    return min([*durations, 0]) == 0 and all(are_apart(*pair) for pair in combinations(tasks, 2))


def diffn(xs: Numbers, ys: Numbers, widths: Numbers, heights: Numbers, is_strict: bool) -> bool:
    boxes = [box for box in zip(xs, widths, ys, heights) if is_strict or (box[1] and box[3])]
    return all(are_apart(a[:2], b[:2]) or are_apart(a[2:], b[2:]) for a, b in combinations(boxes, 2))


def subcircuit(successors: Numbers, first: int) -> bool:
    if sorted(successors) != list(range(first, first + len(successors))):
        return False
    moving = [node for node, successor in enumerate(successors, first) if successor != node]
    tour = moving[:1]
    while tour and successors[tour[-1] - first] != tour[0]:
        tour.append(successors[tour[-1] - first])
    return len(tour) == len(moving)


def circuit(successors: Numbers, first: int) -> bool:
    return subcircuit(successors, first) and all(node != each for node, each in enumerate(successors, first))


def inverse(forward: Numbers, forward_first: int, backward: Numbers, backward_first: int) -> bool:
    return set(enumerate(forward, forward_first)) == {pair[::-1] for pair in enumerate(backward, backward_first)}


def table(values: Numbers, cells: Numbers) -> bool:
    return not values or any(cells[at : at + len(values)] == values for at in range(0, len(cells), len(values)))


def regular(word: Numbers, symbols: Ranges, moves: Numbers, state: int, accepting: Ranges) -> bool:
    alphabet = list(symbols)
    for symbol in word:
        state = moves[(state - 1) * len(alphabet) + alphabet.index(symbol)] if state and symbol in alphabet else 0
    return state != 0 and state in accepting


def value_precede(earlier: int, later: int, values: Numbers) -> bool:
    return later not in values or earlier in values[: values.index(later)]


def bin_packing_load(loads: Numbers, first: int, bins: Numbers, weights: Numbers) -> bool:
    totals = dict.fromkeys(range(first, first + len(loads)), 0)
    for chosen, weight in zip(bins, weights):
        totals[chosen] = totals.get(chosen, 0) + weight
    return list(totals.values()) == list(loads)


GLOBALS: dict[str, Callable[..., bool]] = {
    "fzn_all_different_int": all_different,
    "fzsolver_all_different_except": all_different,
    "fzsolver_cumulative": cumulative,
    "fzsolver_disjunctive": disjunctive,
    "fzsolver_diffn": diffn,
    "fzsolver_circuit": circuit,
    "fzsolver_subcircuit": subcircuit,
    "fzsolver_inverse": inverse,
    "fzsolver_table": table,
    "fzsolver_regular": regular,
    "fzsolver_lex": lambda first, second, is_strict: first < second if is_strict else first <= second,
    "fzsolver_value_precede": value_precede,
    "fzsolver_count": lambda values, value, total: values.count(value) == total,
    "fzsolver_cardinality": lambda values, cover, counts: tuple(map(values.count, cover)) == counts,
    "fzsolver_cardinality_between": lambda values, cover, lows, highs: all(
        low <= values.count(value) <= high for value, low, high in zip(cover, lows, highs)
    ),
    "fzsolver_bin_packing_load": bin_packing_load,
}
