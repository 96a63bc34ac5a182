"""What the MiniZinc IDE needs of the solver configuration."""

import json
import shutil
import subprocess

import pytest

from fzsolver.frontend.registration import FILE_NAME, configuration, register

# How the IDE turns a default into JSON, by the flag's type. Every other type stays text.
CONVERSIONS = {"bool": json.loads, "int": int, "float": float}


@pytest.mark.skipif(not shutil.which("minizinc"), reason="needs `minizinc` on the PATH")
def test_a_model_runs_after_adding_all_known_parameters(tmp_path):
    register(str(tmp_path))
    values = {flag: CONVERSIONS.get(kind, str)(default) for flag, _, kind, default in configuration()["extraFlags"]}
    parameters, model = tmp_path / "all.mpc", tmp_path / "model.mzn"
    parameters.write_text(json.dumps({"solver": str(tmp_path / FILE_NAME)} | values))
    model.write_text("var 1..3: x; constraint x * x = 4;")
    result = subprocess.run(["minizinc", parameters, model], capture_output=True, text=True)
    assert "x = 2;" in result.stdout, result.stderr


def test_a_label_names_its_option_and_leaves_room_for_the_value():
    for flag, label, _, _ in configuration()["extraFlags"]:
        assert label.lower().startswith(flag.removeprefix("--").replace("-", " ") + ": ")
        assert len(label) <= 90
