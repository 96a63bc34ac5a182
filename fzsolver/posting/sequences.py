"""lex, value_precede and regular, as clauses that carry a state along the sequence."""

from __future__ import annotations

from fzsolver.common.type_names import Any
from fzsolver.engine.constants import FALSE, TRUE
from fzsolver.errors import InputError
from fzsolver.flatzinc.model import INT, Ranges
from fzsolver.posting.boolean import both, either
from fzsolver.posting.builder import Builder
from fzsolver.posting.extension import allow_rows
from fzsolver.posting.linear import Sum


def lex(builder: Builder, first: Any, second: Any, is_strict: bool) -> None:
    tied = TRUE
    for mine, theirs in zip(first, second):
        builder.engine.spend(300)
        difference = Sum(builder, (1, -1), (mine, theirs))
        difference.at_most(tied, 0)
        if builder.is_binary(mine) and builder.is_binary(theirs):
            below = both(builder, [builder.literal(mine) ^ 1, builder.literal(theirs)])
        else:
            below = difference.literal_at_most(-1)
        tied = both(builder, [tied, below ^ 1])
    if len(first) + is_strict > len(second):
        builder.implies(tied, FALSE)


def value_precede(builder: Builder, earlier: int, later: int, operands: Any) -> None:
    seen = FALSE
    for operand in operands:
        builder.implies(builder.equals(operand, later), seen)
        seen = either(builder, [seen, builder.equals(operand, earlier)])


def regular(builder: Builder, operands: Any, symbols: Ranges, moves: Any, start: int, accepting: Ranges) -> None:
    """`moves` lists the next state for each state and symbol in turn; zero is failure."""
    width = symbols.size
    if not 0 < width <= len(moves) or len(moves) % width != 0:
        raise InputError("the transitions must have one entry for each state and symbol")
    if not all(0 <= state <= len(moves) // width for state in (*moves, start)) or start == 0:
        raise InputError("a state is outside the automaton")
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
