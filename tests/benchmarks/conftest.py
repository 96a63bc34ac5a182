import subprocess
import sys

import pytest

from benchmarks.challenge.cli import main
from tests.benchmarks.support import MODEL, ROOT, write_files


@pytest.fixture(scope="session")
def solver_folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("solvers")
    subprocess.run([sys.executable, "-m", "fzsolver", "--register", folder], check=True, cwd=ROOT, capture_output=True)
    return folder


@pytest.fixture
def problems(tmp_path):
    return write_files(tmp_path / "problems", {"pair/pair.mzn": MODEL, "pair/3.dzn": "n = 3;"})


@pytest.fixture
def results_path(tmp_path):
    return tmp_path / "results.jsonl"


@pytest.fixture
def run_arguments(problems, results_path, solver_folder, monkeypatch):
    """The start of a command line. fzsolver is the checker, since Gecode may not be installed."""
    monkeypatch.setenv("MZN_SOLVER_PATH", str(solver_folder))
    return ["run", str(problems), str(results_path), "--checker", str(solver_folder / "fzsolver.msc")]


@pytest.fixture
def run(run_arguments):
    return lambda *arguments: main([*run_arguments, *arguments])
