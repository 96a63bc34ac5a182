"""MiniZinc's experimental features, on FlatZinc that 2.10 wrote from the models beside it."""

import pytest

import fzsolver
from tests.support.models import ROOT
from tests.support.solving import solve

FOLDER = ROOT / "tests" / "integration" / "written_by_2_10"
PAIR = "var 1..5: x :: output_var; var 1..5: y :: output_var; var bool: b :: output_var; constraint int_lt(x, y);"


def written(name):
    return (FOLDER / f"{name}.fzn").read_text()


def test_a_core_names_the_assumptions_that_conflict(fzsolver):
    assert fzsolver(written("assume")).stdout == "%%%mzn-core: [ordered, high, low]\n=====UNSATISFIABLE=====\n"


def test_assumptions_that_can_hold_do(fzsolver):
    model = PAIR + "constraint int_le_reif(4, x, b); constraint fzn_assume([b]); solve satisfy;"
    assert fzsolver(model, "-a", "--verify").stdout == "x = 4;\ny = 5;\nb = true;\n----------\n==========\n"


@pytest.mark.parametrize(
    ("assumptions", "status", "core"),
    [
        ({"x": 4}, "SATISFIED", None),
        ({"x": 3, "b": True, "y": 2}, "UNSATISFIABLE", ["x", "y"]),
        ({"y": 9}, "UNSATISFIABLE", ["y"]),
    ],
)
def test_assumptions_in_the_api(assumptions, status, core):
    search = fzsolver.solve_text(PAIR + "solve satisfy;", assumptions=assumptions)
    assert all(solution["x"] == 4 for solution in search)
    assert (search.status, search.core) == (status, core)


@pytest.mark.parametrize("assumptions", [{"z": 1}, {"x": True}, {"x": 1.5}, {"x": "1"}, ["x"]])
def test_a_bad_assumption_gets_a_message(assumptions):
    with pytest.raises(fzsolver.FzsolverError, match="assum"):
        list(fzsolver.solve_text(PAIR + "solve satisfy;", assumptions=assumptions))


@pytest.mark.parametrize("options", [{}, {"learning": "off"}, {"parallel": 2}])
def test_each_restart_sees_the_last_solution(options):
    run, solutions = solve(written("restart_sources"), work_limit=10**7, **options)
    assert [(x, b, list(s)) for x, b, _, s in solutions] == [(1, True, [2]), (2, False, [2]), (3, True, [2])]
    assert min(f for _, _, f, _ in solutions) >= 0.75 - 1e-9
    assert run.status == "ALL_SOLUTIONS"


def test_a_model_steps_through_its_stages_and_ends_itself(fzsolver):
    lines = fzsolver(written("restart_stages"), "-t", "60000").stdout.splitlines()
    assert (lines.count("----------"), lines[-1]) == (1, "==========")
    assert "x = array1d(1..2, [4, 8]);" in lines


def test_a_neighbourhood_of_the_model_improves_and_claims_no_false_proof():
    run, solutions = solve(written("restart_neighbourhood"), work_limit=5_000_000)
    assert (solutions[0], solutions[-1]) == (((1, 2, 3, 4, 5, 6, 7, 8),), ((8, 7, 6, 5, 4, 3, 2, 1),))
    assert run.objective == 120


@pytest.mark.parametrize("options", [{}, {"parallel": 2}])
def test_goals_are_optimised_in_turn(options):
    run, solutions = solve(written("hierarchy"), **options)
    assert (run.status, solutions[-1]) == ("OPTIMAL", (4, 2, pytest.approx(1, abs=1e-5)))


@pytest.mark.parametrize(
    ("model", "ending"),
    [
        ("var int: z; solve :: goal_hierarchy([min_goal(x), max_goal(z)]) satisfy;", "=====UNBOUNDED====="),
        ("constraint int_lt(y, x); solve :: goal_hierarchy([min_goal(x)]) satisfy;", "=====UNSATISFIABLE====="),
        (
            "solve :: goal_hierarchy([max_goal(x), min_goal(3)]) minimize y;",
            "x = 1;\ny = 2;\nb = false;\n----------\n==========",
        ),
        (
            "solve :: goal_hierarchy([x]) satisfy;",
            "goal_hierarchy takes a list of goals, such as [min_goal(x), max_goal(y)]",
        ),
    ],
)
def test_how_a_hierarchy_ends(fzsolver, model, ending):
    result = fzsolver(PAIR + model)
    assert (result.stdout + result.stderr).strip().endswith(ending)


def test_paths_of_2_10_give_lines_and_loop_variables(fzsolver):
    lines = fzsolver(written("conflict"), "--explain").stdout.splitlines()
    assert [line.split(": ")[0] for line in lines[1:4]] == [f'%   conflict.mzn:2 "spaced" for i={i}' for i in (1, 2, 3)]


def test_a_value_that_its_variable_cannot_take_refutes_the_restart():
    model = f"var 0..5: x; constraint fzn_on_restart_uniform_int({2**70}, {2**70}, x); solve satisfy;"
    assert solve(model, work_limit=100_000)[0].status == "UNKNOWN"


def test_all_solutions_of_a_hierarchy_end_with_the_best():
    run, found = solve(PAIR + "solve :: goal_hierarchy([min_goal(y), sat_goal(b)]) satisfy;", all_solutions=True)
    assert (run.status, len(found), len(set(found)), found[-1]) == ("ALL_SOLUTIONS", 20, 20, (1, 2, True))
