"""The `run` command through the real MiniZinc driver."""

import subprocess

import pytest

from benchmarks.challenge.driver import Transcript
from benchmarks.challenge.jobs import status_of
from benchmarks.challenge.scoring import score
from benchmarks.challenge.standings import standings
from benchmarks.challenge.storage import read_results
from benchmarks.challenge.verdicts import judge
from tests.benchmarks.support import COMMAND, mock_solver, needs_minizinc, printing, start, wait_until, write_files

pytestmark = needs_minizinc


def test_a_real_solver_on_each_kind_of_instance(run, problems, results_path, capsys):
    files = {
        "pair/data/1.json": '{"n": 1}',
        "alone/colours.mzn": "enum C = {R, G}; array[0..1] of var C: c; constraint c[0] < c[1]; solve satisfy;",
        "broken/broken.mzn": "var 1..3 x",
    }
    write_files(problems, files)
    assert run("--solver", "fzsolver") == 0
    results = read_results(results_path)
    assert {each.setup.instance: (each.goal, each.status, each.objective) for each in results} == {
        "alone/colours.mzn": ("satisfy", "satisfied", None),
        "broken/broken.mzn": ("unknown", "error", None),
        "pair/3.dzn": ("maximize", "optimal", 8),
        "pair/data/1.json": ("maximize", "unsatisfiable", None),
    }
    assert {solution.check for each in results for solution in each.solutions} == {"valid"}
    assert "syntax error" in results[1].notes[0]
    assert "4/4" in capsys.readouterr().err


def test_each_class_passes_its_flag_if_the_solver_has_it(run, tmp_path, results_path, capsys):
    able = mock_solver(tmp_path, "able", f'echo "$@" >> {tmp_path}/log')
    plain = mock_solver(tmp_path, "plain", "", flags=[])
    classes = ["--class", "fixed", "--class", "free", "--class", "parallel"]
    assert run("--solver", able, "--solver", plain, *classes, "--cores", "3") == 0
    flags = [set(line.split()[:-1]) for line in (tmp_path / "log").read_text().splitlines()]
    assert flags == [{"-i"}, {"-i", "-f"}, {"-i", "-p", "3"}]
    assert [each.setup.class_arguments for each in read_results(results_path)[1::2]] == [(), (), ()]
    assert "plain does not declare -p" in capsys.readouterr().err


def test_a_sequential_solver_enters_the_parallel_class_with_free_search(run, tmp_path, results_path, capsys):
    able = mock_solver(tmp_path, "able", "")
    sequential = mock_solver(tmp_path, "sequential", f'echo "$@" >> {tmp_path}/log', flags=["-i", "-f"])
    assert run("--solver", able, "--solver", sequential, "--class", "parallel") == 0
    assert set((tmp_path / "log").read_text().split()[:-1]) == {"-i", "-f"}
    assert "sequential does not declare -p, and runs in the parallel class with -f" in capsys.readouterr().err
    rows = standings(score(judge(read_results(results_path))))["parallel"]
    assert {row.solver: row.missing_flag for row in rows} == {"able": "", "sequential": "-p"}


def test_lies_are_caught(run, tmp_path, results_path, capsys):
    scripts = {
        "crashes": printing((3, 2, 8), then="==========") + "\nexit 1",
        "violates": printing((1, 1, 3), (3, 2, 8)),
        "inflates": printing((3, 2, 9)),
        "stops": printing((2, 1, 5), then="=========="),
        "denies": printing(then="=====UNSATISFIABLE====="),
    }
    assert run(*(f"--solver={mock_solver(tmp_path, name, script)}" for name, script in scripts.items())) == 1
    verdicts = judge(read_results(results_path))
    assert [(verdict.word, [each.check for each in verdict.result.solutions]) for verdict in verdicts] == [
        ("satisfied", ["valid"]),
        ("wrong", ["invalid", "valid"]),
        ("wrong", ["invalid"]),
        ("wrong", ["valid"]),
        ("wrong", []),
    ]
    assert "stops (free) on pair/3.dzn: it calls 5 optimal, but crashes (free)" in capsys.readouterr().out


@pytest.mark.parametrize(("seconds", "status"), [(9.0, "error"), (10.5, "unknown")])
def test_a_failure_past_the_limit_is_a_timeout(seconds, status):
    assert status_of(Transcript([], seconds, "Error in communication with solver"), "minimize", 10.0) == status


def test_a_failing_checker_convicts_nobody(run, tmp_path, results_path):
    # The output leaves y open, so that the compiler cannot settle the check alone.
    model = "var 1..3: x :: add_to_output; var 1..3: y; constraint x != y; solve maximize x;"
    write_files(tmp_path / "problems", {"open/open.mzn": model})
    solver = mock_solver(tmp_path, "solver", "echo 'x = 2;\n----------\nx = 3;\n----------'")
    checker = mock_solver(tmp_path, "checker", "echo out of memory >&2; exit 1")
    assert run("--solver", solver, "--checker", checker, "--only", "open", "--check", "last") == 0
    (only,) = read_results(results_path)
    assert [solution.check for solution in only.solutions] == ["unchecked", "unchecked"]
    assert only.notes == ("the checker failed: out of memory",)


def test_a_killed_run_takes_its_solver_along_and_resumes(run, run_arguments, problems, results_path, tmp_path):
    psutil = pytest.importorskip("psutil")
    write_files(problems, {"pair/4.dzn": "n = 4;"})
    log = tmp_path / "log"
    log.touch()
    solver = mock_solver(
        tmp_path, "stalls", f"echo $$ >> {log}\nif [ $(wc -l < {log}) -eq 2 ]; then exec sleep 600; fi"
    )
    with start([*COMMAND, *run_arguments, "--solver", solver], stderr=subprocess.DEVNULL) as runner:
        try:
            wait_until(lambda: len(log.read_text().split()) == 2)
        finally:
            runner.kill()
    wait_until(lambda: not psutil.pid_exists(int(log.read_text().split()[1])))
    with results_path.open("a") as file:
        file.write('{"setup": {"inst')

    assert run("--solver", solver) == 0
    assert [each.setup.instance for each in read_results(results_path)] == ["pair/3.dzn", "pair/4.dzn"]
    assert len(log.read_text().split()) == 3


def test_resuming_with_other_settings_or_files_is_refused(run, tmp_path, problems, capsys):
    solver = mock_solver(tmp_path, "idle", "")
    assert run("--solver", solver) == 0
    assert run("--solver", solver, "--time-limit", "5") == 2
    assert "the time limit was 1200 s and is now 5 s" in capsys.readouterr().err
    write_files(problems, {"pair/3.dzn": "n = 30;"})
    assert run("--solver", solver) == 2
    assert "the fingerprint of pair/3.dzn" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--solver", "no-such-solver"], "cannot load the solver no-such-solver"),
        (["--solver", "absent.msc"], "no solver configuration"),
        (["--solver", "a="], "names no solver"),
        (["--solver", "'open"], "cannot read the solver"),
        (["--solver", "fzsolver --no-such-flag"], "fails on a trivial model"),
        (["--solver", "fzsolver", "--solver", "fzsolver"], "two solvers are called"),
        (["--solver", "fzsolver", "--only", "zebra"], "no instance"),
    ],
)
def test_bad_arguments_are_refused_before_anything_is_stored(run, results_path, capsys, arguments, message):
    assert run(*arguments) == 2
    assert message in capsys.readouterr().err
    assert not results_path.exists()
