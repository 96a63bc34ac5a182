"""Each file of mznlib, against MiniZinc's own decomposition, Gecode, and the newest MiniZinc."""

import shutil
import subprocess
from random import Random

import pytest

from tests.support.generators import Generator
from tests.support.models import ROOT, ROUNDS
from tests.support.solving import all_solutions, solve

X = "array [0..3] of var 0..3: x;"
TASKS = "array [0..2] of var 0..3: s; array [0..2] of var 0..2: d; constraint d[0] = 2;"
OPTIONAL = "array [0..2] of var opt 0..2: s; array [0..2] of var 1..2: d; constraint d[0] = 2;"
DIAGRAM = "3, [1, 2, 2], 4, [1, 1, 2, 3], [{0, 2}, {3}, 1..2, {0, 3}], [2, 3, 0, 0]"
GLOBALS = {
    "all_different": X + "constraint all_different(x) :: domain;",
    "all_different_except": X + "constraint alldifferent_except(x, {0, 2}) /\\ alldifferent_except_0(x[0..2]);",
    "cumulative": TASKS + "var 2..3: b; constraint cumulative(s, d, array1d(0..2, [1, 2, 1]), b);",
    "cumulative_opt": OPTIONAL + "constraint cumulative(s, d, array1d(0..2, [1, 2, 1]), 2);",
    "disjunctive": TASKS + "constraint disjunctive(s, d);",
    "disjunctive_strict": TASKS + "constraint disjunctive_strict(s, d);",
    "disjunctive_opt": OPTIONAL + "constraint disjunctive(s, d);",
    "absent_task": "var 0..3: a; var 0..3: b; constraint disjunctive([a, <>, b], [1, 2, 2])"
    "/\\ disjunctive_strict([<>, a, b], [1, 0, 2]) /\\ cumulative([a, b, <>], [3, 2, 1], [1, 2, 2], 2);",
    "diffn": TASKS + "constraint diffn(s, d, d, array1d(0..2, [1, 2, 1]));",
    "diffn_nonstrict": TASKS + "constraint diffn_nonstrict(s, d, d, array1d(0..2, [1, 2, 0]));",
    "circuit": X + "constraint circuit(x);",
    "subcircuit": X + "constraint subcircuit(x);",
    "inverse": "array [0..2] of var 0..9: f; array [5..7] of var 0..9: g; constraint inverse(f, g);",
    "table": "array [1..2] of var 0..3: x; array [1..2] of var bool: b; constraint table(x, [|0, 1|3, 3|4, 0|]);"
    "constraint table(b, [|true, false|false, false|]);",
    "regular": X + "constraint regular(x, 2, 2, [|2, 1|0, 1|], 1, {1});",
    "regular_set": X + "constraint regular(x, 2, 0..1, array2d(1..2, 0..1, [2, 1, 0, 1]), 1, {2});",
    "lex": X
    + "constraint lex_less([x[0], x[1]], [x[2], x[3], 0]) /\\ lex_lesseq([x[0] > 1, x[3] > 1], [x[1] > 1, true]);",
    "value_precede": X + "constraint value_precede(2, 1, x);",
    "count": X + "var 0..3: y; constraint count(x, 2, x[0]) /\\ count(x, y, 2);",
    "cardinality": X
    + "constraint global_cardinality(x, [1, 3], [x[0], 1]) /\\ global_cardinality(x, [0, 2], [1, 0], [2, 1]);",
    "bin_packing_load": X
    + "array [0..2] of var 0..4: load; constraint bin_packing_load(load, x, array1d(0..3, [2, 0, 1, 3]));",
    "bin_packing": X + "constraint bin_packing(3, x, array1d(0..3, [2, 0, 2, 1]));",
    "bin_packing_far_apart": "array [1..3] of var {0, 1, 999}: x; constraint bin_packing(3, x, [2, 2, 1]);",
    "bin_packing_capa": X + "constraint bin_packing_capa(array1d(1..3, [1, 4, 2]), x, array1d(0..3, [2, 0, 2, 1]));",
    "bin_packing_capa_many": "array [1..2] of var {0, 1, 2, 199}: x;"
    "constraint bin_packing_capa([1 + i mod 3 | i in 1..200], x, [2, 1]);",
    "nvalue": X + "constraint nvalue(x[0], x);",
    "arg_max": X + "constraint arg_max(x) = x[1] /\\ minimum_arg(x, x[2]);",
    "value_precede_chain": X + "constraint value_precede_chain([3, 0, 2], x);",
    "value_precede_chain_from_1": X + "constraint value_precede_chain([1, 2, 3], x);",
    "mdd": X + f"constraint mdd([x[0], x[1]], {DIAGRAM}) /\\ mdd_nondet([x[2], x[3]], {DIAGRAM});",
    "all_equal": X + "constraint all_equal(x[1..3]) /\\ (x[1] > 1 <-> all_equal([x[0], x[1], 2]));",
    "all_disjoint": "array [0..2] of var set of 1..3: s; constraint all_disjoint(s);",
    "partition_set": "array [0..2] of var set of 1..4: s; constraint partition_set(s, {1, 2, 4});",
    "diffn_k": X + "constraint diffn_k([|x[0], x[1]|x[2], x[3]|], [|2, 1|1, x[0]|])"
    "/\\ diffn_k([|x[0], 1, x[3]|x[2], x[1], 0|], [|2, 1, 3|1, 2, 2|]);",
    "builtins": X + "constraint max(x) = 2 /\\ min(x) = pow(x[0], 3) /\\ (x[1] = 0 \\/ x[2] > 1) = (x[3] = 1);",
}
NEWEST = ROOT.parent / "shared" / "tools" / "minizinc-2.10"


def printed(result):
    assert result.stdout.endswith("==========\n"), result.stderr
    return set(result.stdout.split("----------\n")[:-1])


@pytest.mark.parametrize("name", GLOBALS)
def test_a_native_global_means_what_its_decomposition_means(minizinc, name):
    model = f'include "globals.mzn"; {GLOBALS[name]}'
    assert printed(minizinc(model, "-a", "--verify")) == printed(minizinc(model, "-a", "-G", "std"))


def test_regular_on_a_set_of_symbols_is_native(flatten):
    assert "constraint fzsolver_regular(" in flatten(f'include "globals.mzn"; {GLOBALS["regular_set"]}')


@pytest.mark.parametrize("form", ["fzn", "json"])
@pytest.mark.parametrize("name", ["globals", "floats"])
def test_what_minizinc_2_10_wrote(name, form):
    text = (ROOT / "tests" / "integration" / "written_by_2_10" / f"{name}.{form}").read_text()
    expected = {"globals": {((1, 2, 3, 0), (0, 2, 3)), ((1, 3, 0, 2), (0, 2, 3))}, "floats": {(2.5, 3, 2, 3)}}
    assert all_solutions(text) == expected[name]


@pytest.fixture
def flatten_newest(tmp_path):
    if not (NEWEST.exists() and shutil.which("node")):
        pytest.skip("MiniZinc 2.10 is not at hand")
    (tmp_path / "plain.msc").write_text(
        '{"id": "plain", "name": "plain", "version": "1", "executable": "none", "mznlib": ""}'
    )

    def run(model):
        (tmp_path / "all.mzn").write_text(f'include "globals.mzn";\n{model}')
        arguments = ["-c", "--solver", "plain.msc", "-I", ROOT / "mznlib", "--fzn", "all.fzn", "-O-", "all.mzn"]
        command = [NEWEST, "--warn-non-authoritative-names", *arguments]
        result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
        assert result.returncode == 0 and "mznlib" not in result.stderr, result.stderr
        return (tmp_path / "all.fzn").read_text()

    return run


def test_the_whole_library_compiles_under_minizinc_2_10(flatten_newest):
    """One compilation, since each takes seconds: every global, on variables of its own."""
    text = flatten_newest("\n".join(f"constraint let {{ {text} }} in true;" for text in GLOBALS.values()))
    assert text.count("predicate fzsolver_") >= 19
    assert text.count("constraint fzsolver_regular(") == 2
    assert all_solutions(text) == {()}


# Calls on i in 0..6 and f = i / 2, and when each holds
REIFIED = {
    "float_in(f, 1.0, 2.0)": lambda i: 2 <= i <= 4,
    "float_dom(f, [0.5, 1.0, 2.5, 2.5])": lambda i: i in (1, 2, 5),
    "array_float_maximum(1.0, [f, 1.0])": lambda i: i <= 2,
    "array_float_minimum(1.0, [f, 1.0])": lambda i: i >= 2,
    "array_int_maximum(i, [3, 6 - i])": lambda i: i == 3,
    "array_int_minimum(2, [i, 2])": lambda i: i >= 2,
    "int_pow_fixed(i, 3, 8)": lambda i: i == 2,
    "bool_clause_reif([i = 1], [i < 5], i > 3)": lambda i: (i == 1 or i >= 5) == (i > 3),
    "all_different([i, 2, 6 - i])": lambda i: i not in (2, 3, 4),
    "table([i, 1], [|2, 1|3, 0|5, 1|])": lambda i: i in (2, 5),
    "all_different([i] ++ [4 + at | at in 1..70])": lambda i: i < 5,
    "table([i > 2, i > 4], [|true, false|false, true|])": lambda i: i in (3, 4),
    "table([i, 1, i, 0, 1000000 * i, 2], [|2, 1, 2, 0, 2000000, 2|3, 1, 3, 0, 0, 2|])": lambda i: i == 2,
    "nvalue(2, [i, 2, 6 - i])": lambda i: i in (2, 3, 4),
    "count([i, 2, 3], 6 - i, 1)": lambda i: i == 4,
    "maximum_arg([i, 3, 6 - i], 1)": lambda i: i >= 3,
    "minimum_arg([2, i], 2)": lambda i: i < 2,
    "bin_packing(3, [i, 2], [2, 2])": lambda i: i != 2,
    "bin_packing_capa([2, 3, 1], [i, 2], [2, 2])": lambda i: i == 1,
    f"mdd([i, 2], {DIAGRAM})": lambda i: i in (0, 2),
    "lex_less([i, 1], [3, 2])": lambda i: i <= 3,
    "disjunctive([i, 2], [2, 2])": lambda i: i == 0 or i >= 4,
    "regular([i], 2, 2, [|2, 1|0, 1|], 1, {1})": lambda i: i == 2,
    "regular([i], 2, 0..1, array2d(1..2, 0..1, [2, 1, 0, 1]), 1, {2})": lambda i: i == 0,
    "regular([i, 0, i], 2, 0..1, array2d(1..2, 0..1, [2, 1, 1, 2]), 1, {2})": lambda i: i <= 1,
}
REIFIED_SINCE_2_7 = {
    "float_ceil(f, 2)": lambda i: i in (3, 4),
    "float_floor(f, 2)": lambda i: i in (4, 5),
    "float_round(f, 2)": lambda i: i in (3, 4),
}


def check_reified(flatten, calls):
    model = f"var 0..6: i; var float: f = int2float(i) / 2.0; array [1..{len(calls)}] of var bool: r;"
    model += "".join(f"constraint r[{at}] <-> {call};" for at, call in enumerate(calls, start=1))
    assert all_solutions(flatten(model)) == {(i, tuple(holds(i) for holds in calls.values())) for i in range(7)}


def test_reified_calls(flatten):
    check_reified(lambda model: flatten(f'include "globals.mzn"; {model}'), REIFIED)


def test_reified_calls_under_minizinc_2_10(flatten_newest):
    check_reified(flatten_newest, REIFIED | REIFIED_SINCE_2_7)


def test_a_float_domain_with_a_gap_and_no_end_under_minizinc_2_10(flatten_newest):
    run, solutions = solve(flatten_newest("var {0.0} union 5.0..infinity: x; constraint x >= 1.0; solve minimize x;"))
    assert run.status == "OPTIMAL" and solutions[-1] == (pytest.approx(5.0),)


GECODE_KNOWS = (
    "int_lin_eq int_lin_le_reif int_ne int_times int_div int_mod int_abs int_max int_eq_reif bool_clause".split()
)


@pytest.mark.skipif(shutil.which("fzn-gecode") is None, reason="Gecode is not installed")
def test_random_models_have_as_many_solutions_as_in_gecode():
    solved = 0
    for seed in range(100 * ROUNDS):
        random = Random(seed)
        generator = Generator(random, most_assignments=10**6, reuse=0.4)
        for name in random.choices(GECODE_KNOWS, k=3):
            problem = generator.add(name)
        result = subprocess.run(["fzn-gecode", "-a", "-"], input=str(problem), capture_output=True, text=True)
        if result.returncode == 0 and problem.variables:
            solved += "----------" in result.stdout
            assert len(all_solutions(problem)) == result.stdout.count("----------"), problem
    assert solved > 10
