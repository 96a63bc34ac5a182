"""Each file of mznlib, against MiniZinc's own decomposition, Gecode, and the newest MiniZinc."""

import shutil
import subprocess
from random import Random

import pytest

from tests.support.generators import Generator
from tests.support.models import ROOT, ROUNDS
from tests.support.solving import all_solutions

X = "array [0..3] of var 0..3: x;"
TASKS = "array [0..2] of var 0..3: s; array [0..2] of var 0..2: d; constraint d[0] = 2;"
OPTIONAL = "array [0..2] of var opt 0..2: s; array [0..2] of var 1..2: d; constraint d[0] = 2;"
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


@pytest.mark.parametrize("form", ["fzn", "json"])
@pytest.mark.parametrize("name", ["globals", "floats"])
def test_what_minizinc_2_10_wrote(name, form):
    text = (ROOT / "tests" / "integration" / "written_by_2_10" / f"{name}.{form}").read_text()
    expected = {"globals": {((1, 2, 3, 0), (0, 2, 3)), ((1, 3, 0, 2), (0, 2, 3))}, "floats": {(2.5, 3, 2, 3)}}
    assert all_solutions(text) == expected[name]


@pytest.mark.skipif(not (NEWEST.exists() and shutil.which("node")), reason="MiniZinc 2.10 is not at hand")
def test_the_whole_library_compiles_under_minizinc_2_10(tmp_path, flatten):
    """One compilation, since each takes seconds: every global, on variables of its own."""
    parts = [f"constraint let {{ {text} }} in true;" for text in GLOBALS.values()]
    (tmp_path / "all.mzn").write_text('include "globals.mzn";\n' + "\n".join(parts))
    (tmp_path / "plain.msc").write_text(
        '{"id": "plain", "name": "plain", "version": "1", "executable": "none", "mznlib": ""}'
    )
    arguments = ["-c", "--solver", "plain.msc", "-I", ROOT / "mznlib", "--fzn", "all.fzn", "-O-", "all.mzn"]
    subprocess.run([NEWEST, *arguments], cwd=tmp_path, check=True)
    text = (tmp_path / "all.fzn").read_text()
    assert text.count("predicate fzsolver_") >= 14
    assert all_solutions(text) == {()}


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
