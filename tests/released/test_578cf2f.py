"""Programs and files from commit 578cf2f keep working. Nothing in the folder of that name may be made anew."""

import csv
import hashlib
import json
import math
import os
import re
import runpy
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import fzsolver as package
from benchmarks.challenge.cli import main as runner
from benchmarks.challenge.storage import read_results
from fzsolver import cli
from fzsolver.frontend import registration
from tests.benchmarks.support import needs_minizinc

STORED = Path(__file__).with_name("578cf2f")
PROGRAM = runpy.run_path(str(STORED / "program.py"))
SOLUTIONS = json.loads((STORED / "solutions.json").read_text())
OPTIMISATION = PROGRAM["PAIRS"] + "solve maximize x;"
BEST = "x = 2;\ny = 3;\n----------\n==========\n"


@pytest.mark.parametrize("job", PROGRAM["WITHOUT_EXTRAS"], ids=lambda job: job.__name__)
def test_the_program_passes_its_own_assertions(job):
    job()


@needs_minizinc
def test_the_program_solves_a_minizinc_model():
    PROGRAM["use_minizinc"]()


def test_each_long_flag_keeps_its_meaning():
    given = PROGRAM["CHOICES"] | {"cluster": ["tcp://scheduler:8786"], "pave": ["a.svg"], "pave_axes": ["x,y"]}
    for name, values in given.items():
        flag = "--" + name.replace("_", "-")
        for value in values:
            for words in [[flag]] if value is True else [[flag, str(value)], [f"{flag}={value}"]]:
                assert getattr(cli.parse([*words, "model.fzn"])[1], name) == value, words


def test_the_short_flags_and_the_printed_statistics(fzsolver):
    flags = "-a -i -f -s -v -n 0 -p 1 -t 600000 -r 7".split()
    spelt = "--all-solutions --intermediate --free-search --statistics --verbose --num-solutions 0 --parallel 1"
    spelt += " --time-limit 600000 --random-seed 7"
    assert vars(cli.parse([*flags, "-"])[1]) == vars(cli.parse([*spelt.split(), "-"])[1])
    output = fzsolver(OPTIMISATION, *flags).stdout
    assert BEST in output
    assert {*PROGRAM["COUNTS"].split(), "objective", "objectiveBound"} <= set(re.findall(r"mzn-stat: (\w+)=", output))


def test_the_commands_that_solve_nothing(tmp_path, capsys):
    assert [cli.main([flag]) for flag in ("--version", "-h", "--help")] == [0, 0, 0]
    assert capsys.readouterr().out.startswith(f"fzsolver {package.__version__}\n")
    assert cli.main(["--register", str(tmp_path)]) == 0 and (tmp_path / "fzsolver.msc").exists()
    assert cli.main(["--unregister", str(tmp_path)]) == 0 and not (tmp_path / "fzsolver.msc").exists()


@pytest.mark.parametrize("name", SOLUTIONS)
def test_stored_flatzinc_has_the_same_solutions(name):
    search = package.solve_file(STORED / "flatzinc" / f"{name}.fzn", all_solutions=True, verify=True)
    found = sorted(json.dumps(dict(each.values), sort_keys=True) for each in search)
    assert {"count": len(found), "sha256": hashlib.sha256("\n".join(found).encode()).hexdigest()} == SOLUTIONS[name]


def test_a_model_may_still_call_each_predicate_of_the_library(minizinc):
    text = "".join(path.read_text() for path in (STORED / "flatzinc").iterdir())
    declarations = set(re.findall(r"^predicate (fzsolver_\w+)\((.*)\);", text, re.MULTILINE))
    assert len(declarations) == 16
    samples = {"bool": "true", "int": "1", "set of int": "{1}"}
    model = 'include "fzsolver_natives.mzn";'
    for name, parameters in declarations:
        types = re.findall(r"(array \[int\] of )?(?:var )?(bool|int|set of int):", parameters)
        arguments = [f"[{samples[kind]}]" if array else samples[kind] for array, kind in types]
        model += f"constraint {name}({', '.join(arguments)});\n"
    result = minizinc(model, "--model-check-only")
    assert (result.returncode, result.stderr) == (0, "")


def test_a_paving_is_written_in_the_stored_form(fzsolver, tmp_path):
    assert fzsolver((STORED / "disc.fzn").read_text(), "--pave", "paving.json", "--precision", "0.25").returncode == 0
    for folder in (STORED, tmp_path):
        paving = json.loads((folder / "paving.json").read_text())
        assert (paving["version"], paving["variables"]) == (1, ["x", "y"])
        inner, boundary = (
            sum((right - left) * (top - bottom) for (left, right), (bottom, top) in paving[kind])
            for kind in ("inner", "boundary")
        )
        assert 2 < inner < math.pi < inner + boundary < 4


def test_stored_results_give_the_same_report(tmp_path):
    outputs = ["--csv", str(tmp_path / "report.csv"), "--html", str(tmp_path / "report.html")]
    assert runner(["report", str(STORED / "results.jsonl"), *outputs]) == 0
    old, new = (list(csv.DictReader((folder / "report.csv").read_text().splitlines())) for folder in (STORED, tmp_path))
    assert [{column: row[column] for column in old[0]} for row in new] == old
    assert "(without -p)" in (tmp_path / "report.html").read_text()


def test_the_runner_carries_on_with_stored_results(solver_folder, tmp_path, monkeypatch):
    current = json.loads((solver_folder / "fzsolver.msc").read_text()) | {"version": "0.1.0"}
    sequential = current | {"id": "test.sequential", "name": "sequential", "tags": [], "stdFlags": ["-i", "-f"]}
    for each in (current, sequential):
        (tmp_path / f"{each['name']}.msc").write_text(json.dumps(each))
    monkeypatch.setenv("MZN_SOLVER_PATH", str(tmp_path))
    monkeypatch.setenv("HOME", str(tmp_path))
    results = tmp_path / "results.jsonl"
    results.write_bytes(b"".join((STORED / "results.jsonl").read_bytes().splitlines(keepends=True)[:-1]))
    flags = "--solver sequential --class fixed --class free --class parallel --cores 2 --time-limit 60 --only pair"
    flags += " --checker fzsolver --check last"
    arguments = [str(STORED / "problems"), str(results), "--solver", "learning=fzsolver --learning on", *flags.split()]
    assert runner(["run", *arguments]) == 0
    old, new = read_results(STORED / "results.jsonl"), read_results(results)
    assert new[:-1] == old[:-1] and (new[-1].status, new[-1].objective) == ("optimal", 8)
    # The missing run was the sequential solver's only parallel one, so nothing ties it to fixed search.
    assert new[-1].setup.class_arguments == ("-f",)
    shutil.copy(STORED / "results.jsonl", results)
    assert runner(["run", *arguments]) == 0 and read_results(results) == old


@needs_minizinc
def test_the_stored_solver_configuration_still_solves(tmp_path):
    """On the layout of an installed package. .ci/install-routes does the same on a real wheel."""
    installed = tmp_path / "packages" / "fzsolver"
    installed.mkdir(parents=True)
    for each in {*Path(package.__file__).resolve().parent.iterdir(), registration.library_folder()}:
        (installed / each.name).symlink_to(each)
    text = (STORED / "fzsolver.msc").read_text()
    dependencies = Path(pytest.__file__).parents[1]
    for name, path in {"PYTHON": sys.executable, "PACKAGES": installed.parent, "DEPENDENCIES": dependencies}.items():
        text = text.replace(f"@{name}@", Path(path).as_posix())
    (tmp_path / "old.msc").write_text(text)
    problem = STORED / "problems" / "pair"
    command = ["minizinc", "--solver", tmp_path / "old.msc", "--verify", "-f", problem / "pair.mzn", problem / "3.dzn"]
    environment = os.environ | {"HOME": str(tmp_path), "PYTHONPATH": ""}
    result = subprocess.run(command, capture_output=True, text=True, env=environment)
    assert result.stdout == "x = 3;\ny = 2;\n----------\n==========\n", result.stderr
