"""What each global constraint means, for the evaluator."""

from collections import Counter
from collections.abc import Callable, Sequence
from itertools import accumulate, pairwise
from typing import Any

from fzsolver.flatzinc.model import Ranges

Numbers = Sequence[int]


def all_different(values: Numbers, exceptions: Any = ()) -> bool:
    return all(count == 1 or value in exceptions for value, count in Counter(values).items())


def cumulative(starts: Numbers, durations: Numbers, heights: Numbers, present: Numbers, capacity: int) -> bool:
    tasks = [task[:3] for task in zip(starts, durations, heights, present) if task[3]]
    changes = sorted(
        change for start, length, height in tasks for change in ((start, height), (start + length, -height))
    )
    peak = max(accumulate((change for _, change in changes), initial=0))
    return min([*durations, *heights, 0]) == 0 and (peak <= capacity or not starts)


def are_apart(first: Numbers, second: Numbers) -> bool:
    return first[0] + first[1] <= second[0] or second[0] + second[1] <= first[0]


def disjunctive(starts: Numbers, durations: Numbers, present: Numbers, is_strict: bool) -> bool:
    tasks = [task for task in zip(starts, durations, present) if task[2] and (is_strict or task[1])]
    return min([*durations, 0]) == 0 and all(are_apart(*pair) for pair in pairwise(sorted(tasks)))


def diffn(xs: Numbers, ys: Numbers, widths: Numbers, heights: Numbers, is_strict: bool) -> bool:
    unfinished: list[Numbers] = []
    for box in sorted(box for box in zip(xs, widths, ys, heights) if is_strict or (box[1] and box[3])):
        unfinished = [other for other in unfinished if other[0] + other[1] > box[0]]
        if not all(are_apart(box[:2], other[:2]) or are_apart(box[2:], other[2:]) for other in unfinished):
            return False
        unfinished.append(box)
    return True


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
    return not values or tuple(values) in zip(*[iter(cells)] * len(values))


def regular(word: Numbers, symbols: Ranges, moves: Numbers, state: int, accepting: Ranges) -> bool:
    columns = {symbol: column for column, symbol in enumerate(symbols)}
    for symbol in word:
        state = moves[(state - 1) * len(columns) + columns[symbol]] if state and symbol in columns else 0
    return state != 0 and state in accepting


def value_precede(earlier: int, later: int, values: Numbers) -> bool:
    return later not in values or earlier in values[: values.index(later)]


def value_precede_chain(chain: Numbers, values: Numbers) -> bool:
    firsts = {value: place for place, value in reversed(list(enumerate(values)))}
    return all(
        firsts.get(earlier, len(values)) < firsts[later] for earlier, later in pairwise(chain) if later in firsts
    )


def mdd(word: Numbers, sources: Numbers, labels: Sequence[Ranges], targets: Numbers) -> bool:
    leaving: dict[int, list[tuple[Ranges, int]]] = {}
    for source, label, target in zip(sources, labels, targets):
        leaving.setdefault(source, []).append((label, target))
    reached = {1}
    for symbol in word:
        reached = {target for node in reached for label, target in leaving.get(node, ()) if symbol in label}
    return 0 in reached


def arg_max(values: Numbers, first: int, index: int, is_least: bool) -> bool:
    return bool(values) and index == first + values.index(min(values) if is_least else max(values))


def counts_of(values: Numbers, cover: Numbers) -> Numbers:
    return tuple(map(Counter(values).__getitem__, cover))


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
    "fzsolver_value_precede_chain": value_precede_chain,
    "fzsolver_mdd": mdd,
    "fzsolver_arg_max": arg_max,
    "fzsolver_nvalue": lambda total, values: len(set(values)) == total,
    "fzsolver_count_variable": lambda values, value, total: values.count(value) == total,
    "fzsolver_count": lambda values, value, total: values.count(value) == total,
    "fzsolver_cardinality": lambda values, cover, counts: counts_of(values, cover) == counts,
    "fzsolver_cardinality_between": lambda values, cover, lows, highs: all(
        low <= count <= high for count, low, high in zip(counts_of(values, cover), lows, highs)
    ),
    "fzsolver_bin_packing_load": bin_packing_load,
}
