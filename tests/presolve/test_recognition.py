"""Globals that a model writes out. Each model is out of reach within its work unless they are found."""

from random import Random

import pytest

from fzsolver.presolve.cliques import distinct_sets, machines
from tests.support.models import ROUNDS
from tests.support.scaling import scaled_down
from tests.support.solving import Problem, solve, start

COLOURING = """array[1..60] of var 1..30: colour; solve minimize max(colour);
    constraint forall(a, b in 1..60 where a < b /\\ b - a < 15)(colour[a] != colour[b]);"""
MACHINE = """array[1..14] of var 0..200: s; array[1..14] of int: d = [3 + i * i mod 7 | i in 1..14];
    constraint forall(i, j in 1..14 where i < j)(s[i] + d[i] <= s[j] \\/ s[j] + d[j] <= s[i]);"""
MAKESPAN = MACHINE + "solve minimize max(i in 1..14)(s[i] + d[i]);"
COMPLETION = MACHINE + "solve minimize sum(i in 1..14)(s[i] + d[i]);"
DURATIONS = sorted(3 + i * i % 7 for i in range(1, 15))


@pytest.mark.parametrize(
    ("model", "optimum"),
    [(COLOURING, 15), (MAKESPAN, sum(DURATIONS)), (COMPLETION, sum((14 - at) * d for at, d in enumerate(DURATIONS)))],
    ids=["colouring", "makespan", "completion"],
)
def test_a_written_out_global_gives_the_proof(flatten, model, optimum):
    run, _ = solve(text := flatten(model), work_limit=20_000_000, relaxation="off")
    assert (run.status, run.objective) == ("OPTIMAL", optimum)
    assert solve(text, work_limit=20_000_000, relaxation="off", presolve="off")[0].status == "SATISFIED"


def test_what_is_found(flatten):
    model = start(flatten(COLOURING + MACHINE)).prepare().model
    assert len(distinct_sets(model, lambda work: None)[0]) == 15
    assert [sorted(each.values()) for each in machines(model, lambda work: None)] == [DURATIONS]


def parity_problem(random, count, rows):
    problem = Problem()
    flags = [problem.new("bool") for _ in range(count)]
    for _ in range(rows):
        problem.post("array_bool_xor", [*random.sample(flags, count // 2), random.random() < 0.5])
    return problem


def test_parities_are_solved_by_elimination():
    problem = parity_problem(Random(1), 70, 90)
    assert solve(problem, work_limit=10_000_000)[0].status == "UNSATISFIABLE"
    assert solve(problem, work_limit=10_000_000, presolve="off")[0].status == "UNKNOWN"


def test_elimination_keeps_the_lightest_solution():
    for seed in range(40 * ROUNDS):
        problem = parity_problem(random := Random(seed), 9, random.randint(2, 8))
        lightest = min(map(sum, problem.brute_force()), default=None)
        problem.post("bool_lin_eq", [1] * 9, problem.variables[:], weight := problem.new("int", range(10)))
        problem.solve = f"minimize {weight}"
        with scaled_down():
            run, _ = solve(problem)
        assert (run.status, run.objective) == ("UNSATISFIABLE" if lightest is None else "OPTIMAL", lightest)


@pytest.mark.parametrize(
    "beside",
    [
        "var 1..3: i; constraint array_set_element(i, [{1}, {2}, {1}], {1});",
        "".join(f"var 0..{10**400}: {name};" for name in "abc")
        + "constraint int_ne(a, b); constraint int_ne(b, c); constraint int_ne(a, c);",
    ],
    ids=["constant sets", "a clique of huge numbers"],
)
def test_late_tactics_pass_over_what_they_cannot_take(beside):
    problem = parity_problem(Random(1), 30, 45)
    with scaled_down(
        "LATE_AFTER_WORK", "LOCAL_AFTER_WORK", "LOCAL_PER_POSTING", "RESTART_SCALE", RECOGNISE_AFTER_WORK=50_000
    ):
        assert solve(beside + str(problem), work_limit=10**8)[0].status == "UNSATISFIABLE"
