import subprocess
import sys

import pytest

from fzsolver.common import thresholds
from fzsolver.loading.problem import IS_DEBUG_BUILD
from tests.support.models import ROOT, ROUNDS
from tests.support.scaling import SMALL

MODELS_PER_BATCH = (10 if IS_DEBUG_BUILD else 50) * ROUNDS


@pytest.mark.parametrize("batch", range(6))
def test_no_claim_contradicts_a_known_solution(batch):
    command = [sys.executable, "-m", "tests.fuzzing.campaign", str(batch * MODELS_PER_BATCH), str(MODELS_PER_BATCH)]
    result = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert (result.returncode, result.stderr) == (0, ""), result.stdout
    assert "OPTIMAL" in result.stdout


def test_every_threshold_has_a_small_value():
    assert set(SMALL) == {name for name in vars(thresholds) if name.isupper()}
