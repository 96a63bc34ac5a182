"""One test for each kind of fault that users report against other backends, through the real driver."""

import json
import os
import signal
import subprocess
from itertools import product

import pytest

from fzsolver.common.options import OPTIONS, STANDARD

HARD = """include "globals.mzn"; array [1..16] of var 0..256: m;
constraint m[1] = 0 /\\ increasing(m) /\\ all_different([m[j] - m[i] | i, j in 1..16 where i < j]);
solve :: int_search(m, input_order, indomain_min) minimize m[16];"""


def messages(text):
    decoder, at, found = json.JSONDecoder(strict=False), 0, []
    while (at := text.find('{"type"', at)) >= 0:
        message, at = decoder.raw_decode(text, at)
        found.append(message)
    return found


@pytest.fixture
def answer(minizinc):
    """The solutions as tuples, and the status."""

    def run(model, *flags):
        result = minizinc(model, "--json-stream", "--output-mode", "json", "--verify", *flags)
        assert result.returncode == 0, result.stdout + result.stderr
        found = messages(result.stdout)
        solutions = [tuple(each["output"]["json"].values()) for each in found if each["type"] == "solution"]
        return solutions, next((each["status"] for each in found if each["type"] == "status"), None)

    return run


def test_nothing_overflows_or_is_clipped(answer):
    model = "var 1..3000000000: x; var 1..3000000000: y; constraint x + y <= 4000000000; solve maximize x*y;"
    assert answer(model.replace("x + y <= 4000000000", "x <= y - 7")) == (
        [(2999999993, 3000000000)],
        "OPTIMAL_SOLUTION",
    )


def test_a_value_past_64_bits_is_named_and_shown(minizinc):
    result = minizinc("var int: x; var int: big; constraint x = 3 /\\ int_pow_fixed(x, 50, big);")
    assert result.returncode != 0
    assert "'big' needs more than 64 bits" in result.stderr
    assert f"% big = {3**50};" in result.stdout


def test_all_different_holds_on_large_domains(answer):
    model = 'include "globals.mzn"; array [1..3] of var 0..100000000: x; constraint all_different(x);'
    model += "solve minimize sum(x);"
    solutions, status = answer(model)
    assert (sorted(solutions[-1][0]), status) == ([0, 1, 2], "OPTIMAL_SOLUTION")


def test_small_float_models_are_satisfiable(answer):
    assert answer("var 0.0..2.0: x; constraint x >= 2.0 /\\ sqrt(x) >= 1.0;", "-a") == ([(2.0,)], "ALL_SOLUTIONS")


def test_float_search_ends_and_has_every_function(answer):
    solutions, status = answer("var float: x; constraint sinh(x) + atan(x) + pow(2.0, x) = 1.0;", "-a")
    assert (solutions, status) == ([(pytest.approx(0, abs=1e-9),)], "ALL_SOLUTIONS")


def test_div_mod_and_pow_take_any_signs(answer):
    model = "var -7..7: x; var -3..3: y; var int: q; var int: r; var int: p;"
    model += "constraint q = x div y /\\ r = x mod y /\\ p = pow(y, 3);"
    expected = {(x, y, int(x / y), x - y * int(x / y), y**3) for x, y in product(range(-7, 8), range(-3, 4)) if y}
    assert set(answer(model, "-a")[0]) == expected


def test_repeated_variables_constants_and_empty_arrays(answer):
    model = """include "globals.mzn"; var 0..3: x; var 0..3: y; array [1..0] of var int: none;
    constraint max(x, x) = [x, 2, y][x] /\\ all_different([x, 2, y]) /\\ all_different(none) /\\ x * x > 0;
    solve :: int_search(none, first_fail, indomain_min) satisfy;"""
    assert {each[:2] for each in answer(model, "-a")[0]} == {(1, 0), (1, 3)}


def test_auxiliary_variables_cause_no_repeats(answer):
    model = "var 1..3: x; constraint let { var 1..9: h } in h > x;"
    assert answer(model, "-a", "--non-unique") == ([(1,), (2,), (3,)], "ALL_SOLUTIONS")


def test_the_time_limit_keeps_the_solution_and_the_statistics(minizinc):
    result = minizinc(HARD, "--solver-time-limit", "1500", "-s")
    assert result.stdout.count("----------") == 1
    assert "%%%mzn-stat: objective=" in result.stdout


def test_ctrl_c_keeps_the_solution(minizinc_command, tmp_path):
    (tmp_path / "model.mzn").write_text(HARD)
    arguments = [*minizinc_command, "--verbose-solving", tmp_path / "model.mzn"]
    process = subprocess.Popen(arguments, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)
    next(
        line
        for line in process.stderr
        if line.startswith("%") and line.split()[2].isdigit() and line.split()[1][-1] == "s"
    )
    process.send_signal(signal.SIGINT)
    assert process.communicate(timeout=60)[0].count("----------") == 1


def test_the_ide_can_parse_every_statistic(minizinc):
    model = "var int: x; var 1..2: k :: add_to_output; constraint x * x * x < k - 10000; solve maximize x * x;"
    found = messages(minizinc(model, "--json-stream", "-s", "--solver-time-limit", "500").stdout)
    assert not [each for each in found if each["type"] == "error"]
    assert [each["statistics"]["objectiveBound"] for each in found if "nodes" in each.get("statistics", ())] == [
        "infinity"
    ]


def test_one_command_registers_the_solver(command, solver_folder, tmp_path):
    environment = {**os.environ, "HOME": str(tmp_path), "MZN_SOLVER_PATH": ""}
    (tmp_path / "model.mzn").write_text("var 4..4: x;")
    subprocess.run([*command, "--register"], env=environment, check=True, capture_output=True)
    solve = ["minizinc", "--solver", "fzsolver", tmp_path / "model.mzn"]
    assert subprocess.run(solve, env=environment, capture_output=True, text=True).stdout.startswith("x = 4;")
    subprocess.run([*command, "--unregister"], env=environment, check=True, capture_output=True)
    assert subprocess.run(solve, env=environment, capture_output=True).returncode != 0


@pytest.mark.parametrize("option", [each for each in OPTIONS if each.group != STANDARD], ids=lambda each: each.name)
def test_every_option_passes_through_the_driver(minizinc, option):
    value = [] if option.kind is bool else [option.kind[-1]] if isinstance(option.kind, tuple) else ["0.5"]
    result = minizinc("var 1..2: x;", "--verbose-solving", option.flags[-1], *value)
    assert " ".join([option.flags[-1], *value]) in next(
        line for line in result.stderr.splitlines() if "parameters" in line
    )


def test_the_compiler_keeps_a_contradiction_in_a_reified_clause(answer):
    assert (
        answer(
            "var bool: c; var bool: d; constraint not (c -> ((d -> c) xor false)); constraint not (true xor c) = c;"
        )[1]
        == "UNSATISFIABLE"
    )


def test_sets_are_ordered_as_their_sorted_lists(answer):
    solutions, _ = answer("array [1..4] of var set of 1..2: s; constraint forall(i in 1..3)(s[i] < s[i + 1]);", "-a")
    assert [[each["set"] for each in solution[0]] for solution in solutions] == [[[], [1], [[1, 2]], [2]]]
