"""Regular, to domain consistency, with a bit set of the states that are left at each position (Pesant, 2004).

It serves automata whose states would take too many literals. A true explanation would cost two passes over all the
positions for each value that goes, so the decisions stand for one.
"""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.engine.propagator import Propagator
from cython.cimports.fzsolver.engine.store import Store, cell, is_false, set_cell, spend
from cython.cimports.fzsolver.engine.types import BY_PATH, COSTLY, Lit, reason_of
from cython.cimports.fzsolver.intervals.machine import bit, i64, lowest_bit, u64
from cython.cimports.libcpp.utility import pair
from cython.cimports.libcpp.vector import vector

MOST_SYMBOLS = 64


def along_chains(rows: list[tuple[int, ...]]) -> dict[int, int]:
    """Numbers the states from zero, so that many arcs lead to the next number."""
    numbers: dict[int, int] = {}
    for first in range(1, len(rows) + 1):
        state = first
        while state and state not in numbers:
            numbers[state] = len(numbers)
            onward = [target for target in rows[state - 1] if target and target not in numbers]
            state = onward[0] if onward else 0
    return numbers


@cython.final
@cython.cclass
class Arcs:
    """An automaton is mostly large because it counts. The arcs of such chains are followed 64 at a time, by a shift."""

    numbers: dict[int, int]
    width: cython.int
    words: cython.int
    # By word and symbol: the states that it takes to the next one
    chained: vector[u64]
    # The states that have other arcs, and each one's targets with their symbols as bits
    branching: vector[u64]
    others: vector[vector[pair[cython.int, u64]]]

    def __init__(self, moves: tuple[int, ...], width: cython.int) -> None:
        rows = [moves[start : start + width] for start in range(0, len(moves), width)]
        self.numbers, self.width, self.words = along_chains(rows), width, len(rows) // 64 + 1
        self.chained.resize(self.words * width, 0)
        self.branching.resize(self.words, 0)
        self.others.resize(len(rows))
        number: cython.int
        for state, number in self.numbers.items():
            symbols: dict[int, int] = {}
            for place in range(width):
                target = self.numbers.get(rows[state - 1][place])
                if target == number + 1:
                    self.chained[(number >> 6) * width + place] |= bit(number)
                elif target is not None:
                    symbols[target] = symbols.get(target, 0) | bit(place)
            for target, mask in symbols.items():
                self.branching[number >> 6] |= bit(number)
                self.others[number].push_back(pair[cython.int, u64](target, mask))


@cython.final
@cython.cclass
class Automaton(Propagator):
    """There is a literal for each position and symbol, and at each position exactly one is true."""

    graph: Arcs
    literals: vector[Lit]
    length: cython.int
    words: cython.int
    start: cython.int
    accepting: vector[u64]
    first_cell: cython.int
    is_due: vector[cython.char]
    reached: vector[u64]

    def __init__(self, graph: Arcs, literals: list[int], start: int, accepting: list[int]) -> None:
        self.graph, self.literals, self.start, self.priority = graph, literals, graph.numbers[start], COSTLY
        self.length, self.words = len(literals) // graph.width, graph.words
        self.accepting.resize(self.words, 0)
        for state in accepting:
            self.accepting[graph.numbers[state] >> 6] |= bit(graph.numbers[state])

    @cython.ccall
    @cython.exceptval(-1)
    def attach(self, store: Store) -> cython.bint:
        self.first_cell = store.cells.size()
        for word in range(self.words):
            store.new_cell(bit(self.start) if word == self.start >> 6 else 0)
        for position in range(self.length):
            self.changes.push_back(position)
            for word in range(self.words):
                store.new_cell(cython.cast(i64, self.accepting[word]) if position == self.length - 1 else -1)
            for symbol in range(self.graph.width):
                self.watch_literal(store, self.literals[position * self.graph.width + symbol] ^ 1, position)
        return True

    @cython.cfunc
    @cython.exceptval(-1)
    def propagate(self, store: Store) -> cython.bint:
        """The pass forwards comes first, which at the root clears the bits that are no state's."""
        self.is_due.assign(self.length + 2, False)
        for position in self.changes:
            self.is_due[position + 1] = True
        store.work += self.length >> 2
        for step in range(2 * self.length):
            position = step if step < self.length else 2 * self.length - 1 - step
            if self.is_due[position + 1] and not self.revise(store, position):
                return False
        return True

    @cython.cfunc
    @cython.exceptval(-1)
    def revise(self, store: Store, position: cython.int) -> cython.bint:
        literals = cython.address(self.literals[position * self.graph.width])
        here: cython.int = self.first_cell + position * self.words
        there: cython.int = here + self.words
        allowed: u64 = 0
        supported: u64 = 0
        visits: i64 = self.words * (1 + self.graph.width // 8)
        for symbol in range(self.graph.width):
            allowed |= 0 if is_false(store, literals[symbol]) else bit(symbol)
        self.reached.assign(self.words + 1, 0)
        self.is_due[position + 1] = False
        for word in range(self.words):
            left: u64 = cell(store, here + word)
            if left == 0:
                continue
            followed: u64 = cython.cast(u64, cell(store, there + word)) >> 1
            followed |= cython.cast(u64, cell(store, there + word + 1)) << 63 if word + 1 < self.words else 0
            kept: u64 = 0
            for symbol in range(self.graph.width):
                movers: u64 = self.graph.chained[word * self.graph.width + symbol] & left & followed
                kept |= movers * (allowed >> symbol & 1)
                supported |= cython.cast(u64, movers != 0) << symbol
            self.reached[word] |= kept << 1
            self.reached[word + 1] |= kept >> 63
            left &= self.graph.branching[word]
            while left:
                state: cython.int = 64 * word + lowest_bit(left)
                left &= left - 1
                visits += 1
                for arc in self.graph.others[state]:
                    if arc.second & allowed and cell(store, there + (arc.first >> 6)) & bit(arc.first):
                        kept |= bit(state)
                        supported |= arc.second
                        self.reached[arc.first >> 6] |= bit(arc.first)
            self.keep(store, here + word, kept, position - 1)
        for word in range(self.words):
            self.keep(store, there + word, self.reached[word], position + 1)
        spend(store, visits)
        if supported & allowed == 0:
            return store.fail(reason_of(BY_PATH, 0))
        for symbol in range(self.graph.width):
            if not supported & bit(symbol) and not store.assign(literals[symbol] ^ 1, reason_of(BY_PATH, 0)):
                return False
        return True

    @cython.cfunc
    @cython.inline
    @cython.exceptval(-1)
    def keep(self, store: Store, index: cython.int, states: i64, neighbour: cython.int) -> cython.bint:
        if states == cell(store, index):
            return True
        self.is_due[neighbour + 1] = True
        return set_cell(store, index, states)
