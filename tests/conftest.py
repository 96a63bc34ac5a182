import os
import shutil
import subprocess
from pathlib import Path

import pytest

from fzsolver.frontend import registration

ROOT = Path(__file__).resolve().parent.parent


@pytest.fixture(scope="session")
def solver_folder(tmp_path_factory):
    if shutil.which("minizinc") is None:
        pytest.skip("MiniZinc is not installed")
    folder = tmp_path_factory.mktemp("solvers")
    registration.register(str(folder))
    return folder


@pytest.fixture
def minizinc_command(solver_folder):
    return ["minizinc", "--solver", str(solver_folder / "fzsolver.msc")]


@pytest.fixture
def minizinc(minizinc_command, tmp_path):
    """Runs a model, given as text or as a path, through the real driver."""

    def run(model, *flags):
        if isinstance(model, str):
            (tmp_path / "model.mzn").write_text(model)
            model = tmp_path / "model.mzn"
        return subprocess.run([*minizinc_command, *flags, model], capture_output=True, text=True, timeout=300)

    return run


@pytest.fixture
def flatten(minizinc):
    def run(model):
        result = minizinc(model, "-c", "-O-", "--output-fzn-to-stdout")
        assert result.returncode == 0, result.stderr
        return result.stdout

    return run


@pytest.fixture
def command():
    return registration.command()


@pytest.fixture
def fzsolver(command, tmp_path):
    """Runs the command on FlatZinc, given as text or bytes."""

    def run(model, *flags, name="model.fzn"):
        (tmp_path / name).write_bytes(model.encode() if isinstance(model, str) else model)
        environment = {**os.environ, "PYTHONWARNINGS": "error"}
        arguments = [*command, *flags, name]
        return subprocess.run(arguments, cwd=tmp_path, capture_output=True, text=True, env=environment, timeout=300)

    return run
