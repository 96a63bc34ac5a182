"""HiGHS is shared with the program that calls fzsolver. Each order runs in a new process, which has no pool yet."""

import subprocess
import sys

import highspy
import pytest

from fzsolver.simplex.highs import Highs
from tests.support.models import ROOT

SCRIPT = """
import sys, highspy
from tests.simplex.test_highs import small_program
program = small_program()
for turn in sys.argv[1]:
    if turn == "f":
        print(program.run()[0])
    else:
        highs = highspy.Highs()
        highs.setOptionValue("output_flag", False)
        highs.setOptionValue("threads", int(turn))
        highs.addVar(0, 1)
        print(highs.run().name)
"""


def small_program():
    program = Highs()
    program.solver.addVar(0, 9)
    program.solver.addRow(0, 6, 1, [0], [2.0])
    program.solver.changeColCost(0, -1)
    return program


@pytest.mark.parametrize("turns", ["2f2f", "f2f2", "1f1f"])
def test_our_runs_and_the_callers_own_do_not_spoil_each_other(turns):
    result = subprocess.run([sys.executable, "-c", SCRIPT, turns], cwd=ROOT, capture_output=True, text=True)
    assert result.stdout.split() == ["optimal" if turn == "f" else "kOk" for turn in turns], result.stderr


def test_a_failed_run_does_not_pass_for_the_last_answer(monkeypatch):
    program = small_program()
    assert program.run()[0] == "optimal"
    monkeypatch.setattr(highspy.Highs, "run", lambda self: highspy.HighsStatus.kError)
    monkeypatch.setattr(highspy.Highs, "getModelStatus", lambda self: highspy.HighsModelStatus.kOptimal)
    assert program.run() == ("failed", 0)
