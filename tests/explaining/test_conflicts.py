import sys
from random import Random

import pytest

import fzsolver
from fzsolver.explaining.oracle import Oracle
from tests.support.models import ROUNDS
from tests.support.solving import Problem

SPACED = """array[1..4] of var 1..9: x; var 0..99: y;
constraint :: "spaced" forall(i in 1..3)(x[i] + 2 <= x[i + 1]);
constraint forall(i in 1..4)(x[i] * y != 12);
constraint x[4] - x[2] <= 3;
"""


def explained(model, **options):
    search = fzsolver.solve_text(model, explain=True, **options)
    assert (list(search), search.status) == ([], "UNSATISFIABLE")
    return search.explanation


def random_conflict(random, shift):
    problem = Problem()
    xs = [problem.new("int", [shift + each for each in random.sample(range(5), 3)]) for _ in range(4)]
    for index in range(random.randint(4, 14)):
        a, b, c = random.sample(xs, 3)
        constraint = random.choice(
            [
                ("int_lt", a, b),
                ("int_ne", a, b),
                ("int_ne", a, shift + random.randrange(5)),
                ("int_lin_le", (1, 1, -2), (a, b, c), random.randint(-2, 2)),
                ("int_max", a, b, c),
                ("fzn_all_different_int", (a, b, c)),
            ]
        )
        problem.post(*constraint, annotation=f'mzn_constraint_name("c{index}")')
    return problem


@pytest.mark.parametrize("shift", [0, 2**130])
def test_an_explanation_conflicts_and_needs_each_member(shift):
    count = 0
    for seed in range(60 * ROUNDS):
        problem = random_conflict(Random(seed), shift)
        if problem.brute_force():
            continue
        count, text = count + 1, explained(str(problem))
        members = [each for index, each in enumerate(problem.constraints) if f'"c{index}"' in text]
        assert "may not be minimal" not in text
        assert not Problem(problem.variables, members).brute_force(), problem
        for member in members:
            assert Problem(problem.variables, [each for each in members if each is not member]).brute_force(), problem
    assert count > 20 * ROUNDS


def test_floats_and_their_domains(flatten):
    text = explained(
        flatten("""var 0.0..1.0: x; var float: y; var float: z;
        constraint :: "sum" x + y >= 9.0; constraint :: "idle" z * z = x + 1.0; constraint :: "near" y - x <= 2.0;""")
    )
    assert ['"sum"' in text, '"near"' in text, '"idle"' in text, "x in 0.0..1.0" in text] == [True, True, False, True]
    assert "--keep-paths" in text and "-g" in text


@pytest.mark.parametrize("flags", [["--keep-paths"], *[[], ["--json-stream"]] * (sys.platform == "linux")])
def test_minizinc_shows_names_lines_and_loop_variables(minizinc, flags):
    printed = minizinc(SPACED, "--explain", *flags).stdout.replace('\\"', '"')
    for line in ('model.mzn:2 "spaced" for i=2: x[i] + 2 <= x[i + 1]', "for i=3", "model.mzn:4: x[4] - x[2] <= 3"):
        assert line in printed
    assert "UNSATISFIABLE" in printed and "i=1" not in printed and "model.mzn:3" not in printed


def test_the_output_file_is_left_to_the_first_run(minizinc, tmp_path):
    minizinc(SPACED, "--explain", "-o", tmp_path / "out")
    assert (tmp_path / "out").read_text().endswith("=====UNSATISFIABLE=====\n")


def test_merged_variables_are_named(minizinc):
    model = 'include "globals.mzn"; array[1..3] of var 1..3: x; constraint all_different(x) /\\ x[1] = x[3];'
    assert "x[1] = x[3]" in minizinc(model, "--explain").stdout


def test_a_stop_leaves_the_smallest_set_so_far(monkeypatch):
    verdicts, ask = [], Oracle.is_unsatisfiable

    def ask_until_one_conflicts(oracle, *arguments):
        oracle.stop.requested = True in verdicts
        verdicts.append(ask(oracle, *arguments))
        return verdicts[-1]

    monkeypatch.setattr(Oracle, "is_unsatisfiable", ask_until_one_conflicts)
    model = "var 1..9: x; var 1..9: y; constraint int_lt(x, y); constraint int_lt(y, x);"
    model += "".join(f"constraint int_ne(x, {value});" for value in range(6))
    assert explained(model + "solve satisfy;").startswith("These 4 constraints cannot hold. The set may not be minimal")


def test_a_model_with_a_solution_gets_no_explanation(fzsolver):
    assert fzsolver("var 1..1: x :: output_var; solve satisfy;", "--explain").stdout == "x = 1;\n----------\n"


def test_a_part_that_is_refused_stays_in_the_set():
    model = "var 1..3: x; var set of int: s; constraint set_subset(s, 1..1); constraint set_card(s, x);"
    assert "set_subset(s, 1..1)" in explained(model + "constraint int_lt(1, x); solve satisfy;")
