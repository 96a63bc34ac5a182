"""HiGHS is shared with the program that calls fzsolver. Each order runs in a new process, which has no pool yet."""

import subprocess
import sys

import highspy
import pytest

from fzsolver.common.stop import Stop
from fzsolver.engine.engine import Engine
from fzsolver.reals.linearisation.linear_program import LinearProgram
from tests.support.models import ROOT

SCRIPT = """
import sys, highspy
from tests.reals.test_highs import small_program
program = small_program()
for turn in sys.argv[1]:
    if turn == "f":
        print(list(program.solve([1.0])[0]))
    else:
        highs = highspy.Highs()
        highs.setOptionValue("output_flag", False)
        highs.setOptionValue("threads", int(turn))
        highs.addVar(0, 1)
        print(highs.run().name)
"""


def small_program():
    program = LinearProgram(Engine(Stop()))
    program.set_matrix(1, [0, 1], [0], [2.0])
    program.set_bounds([0.0], [9.0], [(0.0, 6.0)])
    return program


@pytest.mark.parametrize("turns", ["2f2f", "f2f2", "1f1f"])
def test_our_runs_and_the_callers_own_do_not_spoil_each_other(turns):
    result = subprocess.run([sys.executable, "-c", SCRIPT, turns], cwd=ROOT, capture_output=True, text=True)
    assert result.stdout.split() == ["[3.0]" if turn == "f" else "kOk" for turn in turns], result.stderr


def test_a_failed_run_does_not_pass_for_the_last_answer(monkeypatch):
    program = small_program()
    assert list(program.solve([1.0])[0]) == [3.0]
    monkeypatch.setattr(highspy.Highs, "run", lambda self: highspy.HighsStatus.kError)
    monkeypatch.setattr(highspy.Highs, "getModelStatus", lambda self: highspy.HighsModelStatus.kOptimal)
    assert program.solve([-1.0]) == ([], [])
