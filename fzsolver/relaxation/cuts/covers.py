"""Knapsack covers, lifted all at once (Balas, 1975): an item that outweighs the h heaviest of the cover counts h."""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.intervals.real import add_up
from cython.cimports.fzsolver.relaxation.combination import Combination
from cython.cimports.fzsolver.relaxation.cuts.knapsacks import Item, add_side, read_knapsack, weighs_more
from cython.cimports.fzsolver.relaxation.pool import CUT, Pool
from cython.cimports.libc.math import INFINITY
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.libcpp.vector import vector


@cython.cfunc
@cython.exceptval(check=False)
def is_cheaper(first: Item, second: Item) -> cython.bint:
    mine, theirs = (1.000001 - first.value) / first.weight, (1.000001 - second.value) / second.weight
    return mine < theirs or (mine == theirs and first.side < second.side)


def separate(pool: Pool) -> None:
    cut = Combination(pool)
    items: vector[Item] = vector[Item]()
    for index in range(1, cython.cast(cython.int, pool.rows.size())):
        if pool.rows[index].kind != CUT and pool.violation(index) > -0.5 * pool.rows[index].norm:
            for sign in range(-1, 2, 2):
                capacity = read_knapsack(pool, index, sign, cython.address(items))
                if items.size() > 2 and 0 < capacity < INFINITY:
                    cut_cover(cut, cython.address(items), capacity)


@cython.cfunc
def cut_cover(cut: Combination, items: cython.pointer[vector[Item]], capacity: cython.double) -> cython.bint:
    sort(items.begin(), items.end(), is_cheaper)
    cut.pool.store.work += 10 * items.size()
    load: cython.double = 0
    count: cython.size_t = 0
    while count < items.size() and load <= capacity:
        load = -add_up(-load, -items[0][count].weight)
        count += 1
    if load <= capacity or count < 3:
        return False
    cover: vector[Item] = vector[Item]()
    others: vector[Item] = vector[Item]()
    for at in range(cython.cast(cython.int, items.size()) - 1, -1, -1):
        item = items[0][at]
        lighter: cython.double = -add_up(-load, item.weight)
        if cython.cast(cython.size_t, at) < count and lighter <= capacity:
            cover.push_back(item)
        else:
            others.push_back(item)
            load = lighter if cython.cast(cython.size_t, at) < count else load
    sort(cover.begin(), cover.end(), weighs_more)
    cut.clear()
    cut.limit = cover.size() - 1
    for item in cover:
        add_side(cut, item.side, 1)
    for item in others:
        heaviest: cython.double = 0
        for lifted in range(cover.size() + 1):
            heaviest = add_up(heaviest, cover[lifted].weight) if lifted < cover.size() else INFINITY
            if heaviest > item.weight:
                if lifted > 0:
                    add_side(cut, item.side, lifted)
                break
    return cut.offer("cover")
