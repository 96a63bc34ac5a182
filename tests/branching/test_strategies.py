from random import Random

import pytest

from fzsolver.branching.random import Random as RandomSource
from fzsolver.engine import inspection
from fzsolver.flatzinc.model import Ranges
from tests.support.harness import holds
from tests.support.models import ROUNDS, cover, golomb, queens
from tests.support.solving import all_solutions, solve, start


def order(domain, choice):
    model = f"var {domain}: x :: output_var; solve :: int_search([x],input_order,{choice},complete) satisfy;"
    return [x for (x,) in solve(model, all_solutions=True)[1]]


@pytest.mark.parametrize(
    ("choice", "expected"),
    [
        ("indomain", [1, 2, 3, 7, 9]),
        ("indomain_max", [9, 7, 3, 2, 1]),
        ("indomain_median", [3, 2, 7, 1, 9]),
        ("indomain_middle", [3, 7, 2, 1, 9]),
        ("indomain_split", [1, 2, 3, 7, 9]),
        ("indomain_reverse_split", [9, 7, 3, 2, 1]),
        ("indomain_interval", [1, 2, 3, 7, 9]),
        ("outdomain_min", [9, 7, 3, 2, 1]),
        ("outdomain_max", [1, 2, 3, 7, 9]),
        ("outdomain_median", [9, 1, 7, 2, 3]),
    ],
)
def test_value_choices(choice, expected):
    assert order("{1,2,3,7,9}", choice) == expected


def test_the_median_of_a_large_domain_comes_first():
    model = "var 0..1000000: x :: output_var; solve :: int_search([x],input_order,indomain_median,complete) satisfy;"
    assert solve(model)[1] == [(500_000,)]


@pytest.mark.parametrize(
    ("choice", "first"),
    [
        ("input_order", 0),
        ("first_fail", 1),
        ("anti_first_fail", 2),
        ("smallest", 2),
        ("largest", 3),
        ("occurrence", 4),
        ("most_constrained", 4),
        ("max_regret", 3),
        ("dom_w_deg", 4),
    ],
)
def test_variable_choices(choice, first):
    """Only one variable may leave its least value, and the one that is branched on first takes that chance."""
    domains = ["1..3", "1..2", "0..5", "{1,8,9}", "1..2"]
    lines = [f"var {domain}: x{i} :: output_var; var bool: b{i};" for i, domain in enumerate(domains)]
    lines += [f"constraint int_le_reif({2 - (i == 2)},x{i},b{i});" for i in range(5)]
    lines += [
        "constraint bool_lin_le([1,1,1,1,1],[b0,b1,b2,b3,b4],1); constraint int_le(x4,5); constraint int_le(x4,6);"
    ]
    [values] = solve("".join(lines) + f"solve :: int_search([x0,x1,x2,x3,x4],{choice},indomain_max,complete) satisfy;")[
        1
    ]
    assert [i for i, value in enumerate(values) if value >= 2 - (i == 2)] == [first]


def test_set_search_and_warm_starts():
    model = (
        "var set of 1..4: s :: output_var; var 1..9: x :: output_var; constraint set_card(s,2); solve :: {} satisfy;"
    )
    assert solve(model.format("set_search([s],input_order,outdomain_min,complete)"))[1][0][0] == Ranges.of([3, 4])
    warm = "warm_start_array([warm_start([x],[6]),warm_start([s],[{1,4}])])"
    assert solve(model.format(warm))[1] == [(Ranges.of([1, 4]), 6)]


def test_an_unknown_annotation_gives_one_warning():
    warnings = []
    solve("var 1..2: x; solve :: seq_search([magic(1), magic(2)]) satisfy;", warn=warnings.append)
    assert len(warnings) == 1
    assert "'magic'" in warnings[0]


@pytest.mark.parametrize("learning", ["auto", "on", "off"])
def test_long_runs_forget_clauses_and_stay_right(learning):
    assert len(all_solutions(queens(10), learning=learning, verify=False)) == 724
    run, _ = solve(golomb(9), learning=learning)
    assert (run.status, run.objective) == ("OPTIMAL", 44)


def test_restarts_without_learning_still_finish():
    model = golomb(7).replace("solve ::", "solve :: restart_constant(5) ::")
    run, _ = solve(model, learning="off")
    assert (run.status, run.objective) == ("OPTIMAL", 25)
    assert run.statistics()["restarts"] > 10


def subset_sum(random, count):
    weights = [random.randint(10**6, 10**7) for _ in range(count)]
    lines = [f"var 0..1: x{i};" for i in range(count)]
    names = ",".join(f"x{i}" for i in range(count))
    lines.append(f"constraint int_lin_eq({weights},[{names}],{sum(weights) // 2});")
    return "".join(lines) + f"solve :: int_search([{names}],input_order,indomain_min,complete) satisfy;"


def test_auto_stops_learning_where_clauses_do_not_prune():
    statistics = solve(subset_sum(Random(1), 23), all_solutions=True)[0].statistics()
    assert statistics["failures"] > 50_000
    assert statistics["nogoods"] < statistics["failures"] / 3


@pytest.mark.parametrize("emphasis", [{}, {"cores": 1000}, {"neighbourhoods": 10}], ids=["even", "cores", "lns"])
def test_free_search_proves_the_same_optimum(emphasis):
    for seed in range(8 * ROUNDS):
        model = cover(Random(seed))
        driver = start(model, free_search=True, verify=True, random_seed=seed).prepare()
        driver.emphasis = emphasis
        assert [each.objective for each in filter(None, driver.steps())][-1] == solve(model, learning="off")[
            0
        ].objective
        assert driver.is_proved()


def test_one_seed_gives_one_run():
    runs = [
        solve(cover(Random(1), 50), free_search=True, random_seed=seed)[0].statistics()["nodes"] for seed in (1, 1, 2)
    ]
    assert runs[0] == runs[1] != runs[2]


def test_the_objective_does_not_improve_by_one_at_a_time():
    model = "var 0..1000000000: x; solve :: int_search([x],input_order,indomain_min,complete) maximize x;"
    run, solutions = solve(model, free_search=True)
    assert run.objective == 10**9
    assert len(solutions) < 1000


def test_no_learnt_clause_excludes_the_next_solution():
    driver = start(queens(18), learning="on").prepare()
    next(filter(None, driver.steps()))
    solution = inspection.assignment(driver.tree.exact)
    clauses = inspection.learnt_clauses(driver.tree.engine, driver.tree.exact)
    assert len(clauses) > 100
    assert all(any(holds(fact, solution) for fact in clause) for clause in clauses)


def test_random_numbers_reach_past_64_bits():
    random = RandomSource(1)
    assert max(random.below(2**130) for _ in range(20)) > 2**128
