"""Solves with the installed fzsolver: FlatZinc, and a MiniZinc model if MiniZinc is there."""

import shutil
import subprocess
import tempfile
from pathlib import Path

import fzsolver
from fzsolver.frontend.registration import FILE_NAME, library_folder, register

EXAMPLES = Path(__file__).resolve().parent.parent / "examples"

assert next(fzsolver.solve_file(EXAMPLES / "factor.fzn"))["p"] == 193707721
assert (library_folder() / "experimental" / "assume" / "fzn_assume.mzn").exists()
if shutil.which("minizinc"):
    with tempfile.TemporaryDirectory() as folder:
        register(folder)
        printed = subprocess.check_output(["minizinc", "--solver", Path(folder, FILE_NAME), EXAMPLES / "queens.mzn"])
    assert b"q = [1, 5, 8, 6, 3, 7, 2, 4];" in printed
