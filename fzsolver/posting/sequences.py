"""lex, value_precede and regular, as clauses that carry a state along the sequence."""

from __future__ import annotations

from itertools import pairwise

from fzsolver.common import thresholds
from fzsolver.common.type_names import Any
from fzsolver.engine.constants import FALSE, TRUE
from fzsolver.errors import InputError
from fzsolver.flatzinc.model import INT, Constraint, Ranges
from fzsolver.posting.boolean import both, either
from fzsolver.posting.builder import Builder
from fzsolver.posting.extension import allow_rows, is_large, share_rows
from fzsolver.posting.linear import Sum
from fzsolver.posting.sizes import model_total


def compare_next(builder: Builder, tied: int, mine: Any, theirs: Any) -> int:
    """Posts `tied -> mine <= theirs`, and returns the literal for a tie that goes on."""
    builder.engine.spend(300)
    difference = Sum(builder, (1, -1), (mine, theirs))
    difference.at_most(tied, 0)
    if builder.is_binary(mine) and builder.is_binary(theirs):
        below = both(builder, [builder.literal(mine) ^ 1, builder.literal(theirs)])
    else:
        below = difference.literal_at_most(-1)
    return both(builder, [tied, below ^ 1])


def lex(builder: Builder, first: Any, second: Any, is_strict: bool) -> None:
    tied = TRUE
    for mine, theirs in zip(first, second):
        tied = compare_next(builder, tied, mine, theirs)
    if len(first) + is_strict > len(second):
        builder.implies(tied, FALSE)


def value_precede(builder: Builder, earlier: int, later: int, operands: Any) -> None:
    seen = FALSE
    for operand in operands:
        builder.implies(builder.equals(operand, later), seen)
        seen = either(builder, [seen, builder.equals(operand, earlier)])


def value_precede_chain(builder: Builder, chain: Any, operands: Any) -> None:
    is_run = all(later == earlier + 1 for earlier, later in pairwise(chain))
    if is_run and len(chain) * len(operands) > thresholds.MOST_PRECEDENCE_STATES:
        precede_by_ranks(builder, chain[0], len(chain), operands)
        return
    for earlier, later in pairwise(chain):
        builder.engine.spend(100 * len(operands))
        value_precede(builder, earlier, later, operands)


def precede_by_ranks(builder: Builder, first: int, count: int, operands: Any) -> None:
    """An operand's rank is its place in the chain, or zero. None passes the highest rank before it by more than one."""
    from fzsolver.posting.selection import maximum

    highest: Any = 0
    for length, operand in enumerate(operands, 1):
        builder.engine.spend(1000)
        rank, new_highest = [builder.new_integer(0, min(length, count)) for _ in range(2)]
        inside = both(builder, [builder.at_least(operand, first), builder.at_least(operand, first + count) ^ 1])
        difference = Sum(builder, (1, -1), (operand, rank))
        difference.at_most(inside, first - 1)
        difference.at_most(inside, 1 - first, -1)
        builder.implies(builder.at_least(rank, 1), inside)
        Sum(builder, (1, -1), (new_highest, highest)).at_most(TRUE, 1)
        maximum(builder, new_highest, (highest, rank))
        highest = new_highest


def regular(builder: Builder, operands: Any, symbols: Ranges, moves: Any, start: int, accepting: Ranges) -> None:
    """`moves` lists the next state for each state and symbol in turn; zero is failure."""
    width = symbols.size
    if not 0 < width <= len(moves) or len(moves) % width != 0:
        raise InputError("the transitions must have one entry for each state and symbol")
    if not all(0 <= state <= len(moves) // width for state in (*moves, start)) or start == 0:
        raise InputError("a state is outside the automaton")
    if is_large(builder, len(moves)):
        from fzsolver.propagators.automaton import MOST_SYMBOLS

        is_huge = operands and width <= MOST_SYMBOLS and model_total(builder, state_count) > thresholds.MOST_STATES
        (track_states if is_huge else share_moves)(builder, operands, symbols, moves, start, accepting)
        return
    columns = list(enumerate(symbols))
    layers, reached = [], {start}
    for operand in operands:
        builder.engine.spend(20 * len(moves))
        allowed = [(column, symbol) for column, symbol in columns if builder.contains(operand, symbol)]
        arcs = [(state, symbol, moves[(state - 1) * width + at]) for state in sorted(reached) for at, symbol in allowed]
        layers.append([arc for arc in arcs if arc[2] != 0])
        reached = {arc[2] for arc in layers[-1]}
    # Each layer numbers its own states, and all accepting states at the end are one.
    numbers = {state: 0 for state in reached if state in accepting}
    builder.require(len(numbers) > 0)
    after: Any = 0
    for operand, arcs in zip(reversed(operands), reversed(layers)):
        futures: dict[int, list[tuple[int, int]]] = {}
        for state, symbol, target in arcs:
            if target in numbers:
                futures.setdefault(state, []).append((symbol, numbers[target]))
        classes = {future: number for number, future in enumerate(dict.fromkeys(map(tuple, futures.values())))}
        numbers = {state: classes[tuple(future)] for state, future in futures.items()}
        before = builder.model.add_auxiliary(INT, Ranges.between(0, len(classes) - 1))
        rows = [(number, *step) for future, number in classes.items() for step in future]
        allow_rows(builder, (before, operand, after), rows)
        after = before


def share_moves(builder: Builder, operands: Any, symbols: Ranges, moves: Any, start: int, accepting: Ranges) -> None:
    """One table of moves serves every position, and every use of the automaton."""
    key, alphabet = (share_moves, symbols, moves), list(symbols)
    if key not in builder.shared:
        arcs = [(at // len(alphabet) + 1, alphabet[at % len(alphabet)], target) for at, target in enumerate(moves)]
        builder.shared[key] = tuple([cell for arc in arcs if arc[2] != 0 for cell in arc])
    cells = builder.shared[key]
    before: Any = start
    for operand in operands:
        after = builder.new_integer(1, len(moves) // len(alphabet))
        share_rows(builder, (before, operand, after), cells)
        before = after
    builder.restrict(before, accepting)


def state_count(constraint: Constraint) -> int:
    if constraint.name != "fzsolver_regular" or not 0 < constraint.arguments[1].size <= len(constraint.arguments[2]):
        return 0
    operands, symbols, moves, *_ = constraint.arguments
    return int(len(operands) * len(moves) // symbols.size)


def track_states(builder: Builder, operands: Any, symbols: Ranges, moves: Any, start: int, accepting: Ranges) -> None:
    from fzsolver.propagators.automaton import Arcs, Automaton

    if (key := (Arcs, symbols.size, moves)) not in builder.shared:
        builder.shared[key] = Arcs(moves, symbols.size)
    literals = []
    for operand in operands:
        builder.engine.spend(50 * symbols.size)
        builder.restrict(operand, symbols)
        literals += builder.equals_each(operand, list(symbols))
    finals = list(accepting & Ranges.between(1, len(moves) // symbols.size))
    builder.add(Automaton(builder.shared[key], literals, start, finals))
