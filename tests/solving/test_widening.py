"""Unbounded integers in boxes: what lies outside a box must still be found, and only the rest may give a proof."""

import pytest

from tests.support.scaling import scaled_down
from tests.support.solving import solve, start

BOXED_AT_ONCE = {"LARGEST_UNBOXED": 0, "GENEROUS_BITS": 6}
FAR = """var int: x; var bool: far; constraint x >= 0 /\\ (far -> x mod 1000 = 999 /\\ x div 1000 > 5000000);
    solve minimize 10000000000000 * (1 - far) + x;"""
MACHINE = """include "globals.mzn"; array[1..6] of var int: s; array[1..6] of int: d = [2 + i mod 5 | i in 1..6];
    constraint forall(v in s)(v >= 0) /\\ disjunctive(s, d); solve minimize sum(i in 1..6)(s[i] + d[i]);"""


@pytest.mark.parametrize("parallel", [1, 2])
def test_an_optimum_outside_every_box_is_found(flatten, parallel):
    with scaled_down(**BOXED_AT_ONCE):
        run, _ = solve(flatten(FAR), parallel=parallel)
    assert (run.status, run.objective) == ("OPTIMAL", 5000001999)


@pytest.mark.parametrize("parallel", [1, 2])
def test_an_enumeration_gives_each_solution_once_across_boxes(flatten, parallel):
    model = flatten("var int: a; var int: b; constraint abs(a + b) <= 1 /\\ abs(2 * a + b) <= 300;")
    with scaled_down(**BOXED_AT_ONCE):
        run, solutions = solve(model, all_solutions=True, parallel=parallel, work_limit=10**9)
    assert sorted(solutions) == [(a, b) for a in range(-302, 303) for b in (-a - 1, -a, 1 - a) if abs(2 * a + b) <= 300]
    assert run.status == "ALL_SOLUTIONS"


def test_workers_search_an_unbounded_model(flatten):
    warnings = []
    with scaled_down(LARGEST_UNBOXED=0, FIRST_BOX_WORK=-(10**9)):
        run = start(flatten(MACHINE), warnings.append, parallel=2)
        searchers, choose = [], run.choose_searcher
        run.choose_searcher = lambda *arguments: searchers.append(choose(*arguments)) or searchers[-1]
        list(run.solutions())
    assert (run.status, run.objective, warnings) == ("OPTIMAL", 67, [])
    assert type(searchers[0]).__name__ == "Portfolio"


def test_a_box_gives_no_bound(flatten):
    model = flatten("var int: x; var int: y; constraint y * y <= x; solve maximize y;")
    run, _ = solve(model, work_limit=20_000_000)
    assert (run.status, run.statistics()["objectiveBound"]) == ("SATISFIED", float("inf"))


def test_a_tactic_that_leaves_the_annotation_out_still_fixes_its_wide_variables():
    model = f"var 0..{2**80}: x; var 0..{2**80}: y; constraint int_lt(x, y);"
    driver = start(model + "solve :: int_search([x, y], input_order, indomain_max, complete) satisfy;").prepare()
    driver.tree.brancher = driver.in_order()
    driver.tree.explore()
    assert all(driver.builder.lower(each) == driver.builder.upper(each) for each in driver.model.variables)
