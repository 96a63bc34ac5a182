import json
import os
import signal
import subprocess
import sys

import pytest

from fzsolver.common.options import OPTIONS
from tests.support.models import golomb, queens, statistics_of

SMALL = "var 1..3: x :: output_var; solve satisfy;"
RISING = "var 1..3: x :: output_var; solve :: int_search([x],input_order,indomain_min,complete) maximize x;"


def blocks(*values):
    return "".join(f"x = {value};\n----------\n" for value in values)


@pytest.mark.parametrize(
    ("model", "flags", "expected"),
    [
        (SMALL, [], blocks(1)),
        (SMALL, ["-a"], blocks(1, 2, 3) + "==========\n"),
        (SMALL, ["-a", "-n", "2"], blocks(1, 2)),
        (SMALL, ["-n", "0", "-r", "18446744073709551615", "-t", "0"], blocks(1, 2, 3) + "==========\n"),
        (SMALL, ["-t", "-5"], "=====UNKNOWN=====\n"),
        (RISING, [], blocks(3) + "==========\n"),
        (RISING, ["-i"], blocks(1, 2, 3) + "==========\n"),
        ("var 1..0: x; solve satisfy;", [], "=====UNSATISFIABLE=====\n"),
        ("int: k = 4; var 1..1: x :: output_var; solve minimize k;", [], blocks(1) + "==========\n"),
        (f"var int: x :: output_var = {10**30}; solve satisfy;", [], blocks(10**30)),
        ("array [1..0] of var int: x :: output_array([1..0]) = []; solve satisfy;", [], blocks("array1d(1..0, [])")),
    ],
)
def test_output(fzsolver, model, flags, expected):
    result = fzsolver(model, *flags)
    assert (result.returncode, result.stdout, result.stderr) == (0, expected, "")


def test_standard_input(command):
    assert subprocess.run([*command, "-"], input=SMALL, capture_output=True, text=True).stdout == blocks(1)


def test_statistics_and_progress(fzsolver):
    result = fzsolver(golomb(6), "-s", "-v")
    statistics = statistics_of(result.stdout)
    assert statistics["objective"] == statistics["objectiveBound"] == "17"
    assert {"initTime", "solveTime", "nodes", "failures", "propagations", "peakDepth"} <= statistics.keys()
    assert result.stdout.endswith("%%%mzn-stat-end\n")
    assert "presolve" in result.stderr
    assert result.stderr.splitlines()[-1].split()[2:5] == ["17", "17", "0.00%"]


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--learning", "maybe"], "--learning must be one of auto, on, off, not 'maybe'"),
        (["-n", "many"], "-n/--num-solutions must be a whole number, at least 0, not 'many'"),
        (["--gap=nan"], "--gap must be a number"),
        (["--colour"], "there is no flag --colour"),
        (["other.fzn"], "give one FlatZinc file"),
    ],
)
def test_bad_flags(fzsolver, flags, message):
    result = fzsolver(SMALL, *flags)
    assert (result.returncode, result.stdout) == (2, "")
    assert message in result.stderr


def test_bad_files(fzsolver, command):
    result = fzsolver('include "globals.mzn";', name="model.mzn")
    assert result.returncode == 1
    assert result.stderr.startswith("fzsolver: error: model.mzn:1:1: syntax error")
    assert "minizinc --solver fzsolver model.mzn" in result.stderr
    missing = subprocess.run([*command, "nowhere.fzn"], capture_output=True, text=True)
    assert (missing.returncode, missing.stderr) == (1, "fzsolver: error: nowhere.fzn: No such file or directory\n")


def test_help_names_every_option(command):
    text = subprocess.run([*command, "--help"], capture_output=True, text=True, check=True).stdout
    assert all(flag in text for option in OPTIONS for flag in option.flags)
    assert "Examples:" in text


def running(command, tmp_path, model, *flags, **more):
    (tmp_path / "model.fzn").write_text(model)
    arguments = [*command, *flags, tmp_path / "model.fzn"]
    return subprocess.Popen(arguments, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True, **more)


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_prints_the_best_solution_and_the_statistics(command, tmp_path, number):
    process = running(command, tmp_path, golomb(16), "-v", "-s")
    next(line for line in process.stderr if line.split()[1].endswith("s") and line.split()[2].isdigit())
    process.send_signal(number)
    output, _ = process.communicate()
    assert (process.returncode, output.count("----------"), "==========" in output) == (0, 1, False)
    assert f"m15 = {statistics_of(output)['objective']};" in output


def test_a_signal_while_reading_ends_the_run(command, tmp_path):
    os.mkfifo(tmp_path / "pipe.fzn")
    process = subprocess.Popen([*command, tmp_path / "pipe.fzn"], stdout=subprocess.PIPE, text=True)
    with open(tmp_path / "pipe.fzn", "w"):
        process.terminate()
        assert (process.communicate()[0], process.returncode) == ("=====UNKNOWN=====\n", 0)


def test_a_closed_pipe_ends_quietly(command, tmp_path):
    process = running(command, tmp_path, queens(14), "-a")
    process.stdout.readline()
    process.stdout.close()
    assert (process.stderr.read(), process.wait()) == ("", 0)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the limit")
def test_running_out_of_memory_gives_a_message(command, tmp_path):
    import resource

    model = "".join(f"var set of 1..900000: s{i};" for i in range(20)) + "solve satisfy;"
    process = running(
        command, tmp_path, model, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (2**29, 2**29))
    )
    assert (process.communicate()[1], process.returncode) == ("fzsolver: error: out of memory\n", 1)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the limit")
@pytest.mark.parametrize("kind", ["RLIMIT_AS", "RLIMIT_DATA"])
def test_a_limit_on_memory_is_not_used_up_by_reserving_the_heap(command, tmp_path, kind):
    import resource

    limit = 2**30 + 2**26
    model = "var set of 1..300000: s;" + SMALL
    process = running(
        command, tmp_path, model, preexec_fn=lambda: resource.setrlimit(getattr(resource, kind), (limit, limit))
    )
    assert (process.communicate(), process.returncode) == ((blocks(1), ""), 0)


def test_a_small_integer_model_imports_nothing_heavy(command, tmp_path):
    process = running([command[0], "-X", "importtime", *command[1:]], tmp_path, SMALL)
    imported = {line.rpartition("|")[2].strip() for line in process.communicate()[1].splitlines()}
    assert "fzsolver.running.run" in imported
    assert not imported & {"lark", "gmpy2", "highspy", "numpy", "re", "typing", "json", "fzsolver.reals"}


def test_registering_without_minizinc_says_so_and_can_be_undone(command, tmp_path):
    def run(*arguments):
        environment = {"HOME": str(tmp_path), "PATH": ""}
        return subprocess.run(
            [*command, *arguments], env=environment, capture_output=True, text=True, check=True
        ).stdout

    written = tmp_path / ".minizinc" / "solvers" / "fzsolver.msc"
    report = run("--register")
    assert str(written) in report
    assert "MiniZinc is not on the PATH" in report
    assert "fzsolver" in json.loads(written.read_text())["tags"]
    assert "Removed" in run("--unregister")
    assert not written.exists()


def with_ending(command, tmp_path, body):
    """Runs the command with these lines in place of `Run.conclude`."""
    *interpreter, code = command
    patch = f"""
import os, sys
sys.path += {sys.path!a}
from fzsolver.running.run import Run
def stop():
    os.kill(os.getpid(), 15)
    while True: pass
def conclude(*arguments):{body}
Run.conclude = conclude
"""
    (tmp_path / "model.fzn").write_text("var 1..3: x :: output_var; solve maximize x;")
    result = subprocess.run([*interpreter, patch + code, tmp_path / "model.fzn"], capture_output=True, text=True)
    return result.returncode, result.stdout, result.stderr


def test_a_stop_that_a_library_turns_into_an_error_is_still_a_stop(command, tmp_path):
    body = """
    try:
        stop()
    except BaseException:
        raise TypeError("incompatible function arguments")"""
    assert with_ending(command, tmp_path, body) == (0, blocks(3), "fzsolver: stopping\n")


def test_a_stop_that_lands_in_a_finaliser_prints_no_traceback(command, tmp_path):
    body = "type('Doomed', (), {'__del__': lambda self: stop()})()"
    assert with_ending(command, tmp_path, body) == (0, blocks(3), "fzsolver: stopping\n")
