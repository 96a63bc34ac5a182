"""Ties, annotations, warnings and large systems."""

import pytest

from tests.support.scaling import scaled_down
from tests.support.solving import solve, start

HILLS = """array[1..3] of var -2.0..2.0: x; constraint sum(v in x)(v * v) <= 5.0;
    solve ANNOTATION minimize sum(i in 1..3)(x[i] * x[i mod 3 + 1] + sin(3.0 * x[i]));"""
BANDED = """array[0..N + 1] of var -100.0..100.0: x; constraint x[0] = 0.0 /\\ x[N + 1] = 1.0;
    constraint forall(i in 1..N)(3.0 * x[i] - x[i - 1] - x[i + 1] + 0.1 * pow(x[i], 3) = 1.0);"""


@pytest.mark.parametrize(
    ("condition", "values"),
    [("a / 3 > 2.0", [7, 8]), ("0.1 * a < 0.7", range(1, 7)), ("0.1 * a <= 0.7", range(1, 8)), ("0.1 * a > 0.7", [8])],
)
def test_a_strict_comparison_is_false_at_a_tie(flatten, condition, values):
    run, solutions = solve(flatten(f"var 1..8: a; constraint {condition};"), all_solutions=True)
    assert (run.status, sorted(solutions)) == ("ALL_SOLUTIONS", [(value,) for value in values])


@pytest.mark.parametrize("free_search", [False, True])
def test_an_annotation_does_not_keep_search_from_the_optimum(flatten, free_search):
    plain, _ = solve(flatten(HILLS.replace("ANNOTATION", "")))
    model = flatten(HILLS.replace("ANNOTATION", ":: float_search(x, 0.00001, input_order, indomain_split)"))
    run, solutions = solve(model, free_search=free_search, work_limit=100_000_000)
    assert (run.status, plain.status) == ("OPTIMAL", "OPTIMAL")
    assert run.objective == pytest.approx(plain.objective, rel=1e-5)
    assert len(solutions) < 30


def test_the_bound_moves_before_the_proof(flatten):
    model = flatten(HILLS.replace("ANNOTATION", "").replace("1..3", "1..9").replace("mod 3", "mod 9"))
    early, late = [solve(model, work_limit=work)[0] for work in (2_000_000, 40_000_000)]
    assert early.status == "SATISFIED"
    assert early.statistics()["objectiveBound"] < late.statistics()["objectiveBound"] <= late.objective


@pytest.mark.parametrize("size", [20, 800])
def test_the_root_of_a_banded_system_is_proved(flatten, size):
    with scaled_down("FEWEST_BANDED"):
        run, [(root,)] = solve(flatten(BANDED.replace("N", str(size))), all_solutions=True, work_limit=10**9)
    assert (run.status, run.proved_count) == ("ALL_SOLUTIONS", 1)
    assert root[size // 2] + 0.1 * root[size // 2] ** 3 == pytest.approx(1, abs=1e-3)


def test_the_warning_names_what_was_out_of_reach():
    warnings = []
    model = "var 9000000..9000001: n :: output_var; var int: p; constraint int_pow(3, n, p); solve satisfy;"
    assert list(start(model, warnings.append).solutions()) == []
    assert "the exponent n" in warnings[0]
    assert "Bound that exponent" in warnings[0]
