"""Small models as users write them, with default flags."""

from pathlib import Path

import pytest

from tests.support.solving import solve

FOLDER = Path(__file__).with_name("everyday")
# The status, and the optimum or the number of solutions
ANSWERS = {
    "unbounded_distinct": ("SATISFIED", None),
    "unbounded_sequence": ("SATISFIED", None),
    "unbounded_makespan": ("OPTIMAL", 100),
    "unbounded_linear": ("OPTIMAL", 90000007),
    "unbounded_diet": ("OPTIMAL", 2290026),
    "unbounded_remainders": ("OPTIMAL", 956683355),
    "unbounded_product": ("ALL_SOLUTIONS", 108),
    "unbounded_line": ("OPTIMAL", 4),
    "floats_tour": ("OPTIMAL", 329.3603915),
    "floats_lot_sizing": ("OPTIMAL", 2482.0),
    "floats_tie": ("UNSATISFIABLE", None),
    "floats_annotated_lp": ("OPTIMAL", 310.0),
    "floats_annotated_moments": ("SATISFIED", None),
    "floats_entropy": ("OPTIMAL", 0.0),
    "floats_fixed_charge": ("OPTIMAL", 359.0),
    "floats_wide_roots": ("ALL_SOLUTIONS", 3),
    "floats_large_coefficients": ("OPTIMAL", 136.280193236715),
    "globals_nvalue_wide": ("OPTIMAL", 3),
    "globals_bin_counting": ("UNSATISFIABLE", None),
}


@pytest.mark.parametrize("name", ANSWERS)
def test_the_answer(flatten, name):
    status, number = ANSWERS[name]
    model = flatten((FOLDER / f"{name}.mzn").read_text())
    run, solutions = solve(model, work_limit=500_000_000, all_solutions=status == "ALL_SOLUTIONS")
    assert run.status == status
    if status == "OPTIMAL":
        assert run.objective == (number if isinstance(number, int) else pytest.approx(number, rel=1e-5, abs=1e-5))
    elif status == "ALL_SOLUTIONS":
        assert len(solutions) == number
