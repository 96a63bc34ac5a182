"""Made-up results, small problems, and solvers that print what they are told to."""

import json
import os
import shutil
import subprocess
import sys
import time
from pathlib import Path

import pytest

from benchmarks.challenge.results import Result, Setup, Solution
from benchmarks.challenge.storage import open_results

ROOT = Path(__file__).parents[2]
COMMAND = [sys.executable, "-m", "benchmarks.challenge"]

needs_minizinc = pytest.mark.skipif(
    not (shutil.which("minizinc") and shutil.which("sh")), reason="needs `minizinc` and `sh` on the PATH"
)

# With n = 3 the optimum is 8, at x = 3 and y = 2.
MODEL = """
include "all_different.mzn";
int: n;
var 1..n: x;
var 1..n: y;
constraint all_different([x, y]);
var int: gain = 2 * x + y;
solve maximize gain;
"""


def result(solver, status, seconds=1.0, objective=None, *, goal="minimize", check="valid", **setup):
    solutions = (Solution(seconds, objective, check),) if status in ("optimal", "satisfied") else ()
    defaults = {
        "instance": "p/1.dzn",
        "digest": "0",
        "solver_version": "1",
        "solver_arguments": ("--solver", solver),
        "search_class": "free",
        "class_arguments": ("-f",),
        "time_limit": 100.0,
    }
    return Result(Setup(solver=solver, **defaults | setup), goal, status, seconds, solutions, ())


def store(path, results):
    with open_results(path) as file:
        for each in results:
            file.add(each)
    return path


def write_files(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)
    return folder


def mock_solver(folder, name, script, flags=("-i", "-f", "-p")):
    """The .msc file of a solver that runs the shell `script` on any model that has an objective."""
    program = folder / f"{name}.sh"
    program.write_text(f'#!/bin/sh\nfor model; do :; done\ngrep -q "imize" "$model" || exit 0\n{script}\n')
    program.chmod(0o755)
    configuration = {"id": f"test.{name}", "name": name, "version": "1", "executable": str(program), "stdFlags": flags}
    (folder / f"{name}.msc").write_text(json.dumps(configuration))
    return str(folder / f"{name}.msc")


def printing(*solutions, then=""):
    """A script that prints solutions of MODEL, each as (x, y, gain), and then a status line."""
    blocks = [f"x = {x};\ny = {y};\ngain = {gain};\n----------\n" for x, y, gain in solutions]
    return f"cat <<'END'\n{''.join(blocks)}{then}\nEND"


def start(command, **options):
    return subprocess.Popen(list(map(str, command)), env=os.environ | {"PYTHONPATH": str(ROOT)}, **options)


def wait_until(condition):
    """The bound only keeps a broken test from hanging."""
    for _ in range(6000):
        if condition():
            return
        time.sleep(0.02)
    pytest.fail("what the test waits for never happened")
