"""What the relaxation proves, within limits on work that search without it would far exceed."""

import subprocess
import sys
from random import Random
from types import SimpleNamespace

import pytest

from fzsolver.relaxation.root import Root
from fzsolver.simplex import rescue
from fzsolver.tactics import branch_and_cut
from tests.support.models import MODELS, cover, queens
from tests.support.scaling import scaled_down
from tests.support.solving import solve

# Sizes, and the optima that HiGHS's MIP solver proves for seed 3
OPTIMA = {
    "set_cover": (120, 592),
    "warehouses": (20, 11205),
    "generalised_assignment": (30, 514),
    "assignment": (30, 1181),
    "transport": (10, 2207804),
    "tour": (12, 3009),
    "knapsacks": (35, 15151),
    "lot_sizing": (8, 8523),
    "auction": (40, 4945),
    "shifts": (1, 34241),
    "network_design": (14, 132447),
    "blending": (60, 634.1239),
    "plants": (8, 4062),
    "power_plants": (5, 500933.16),
    "p_median": (30, 4003),
    "partitioning": (40, 5311),
    "commodities": (20, 6033),
    "cutting": (12, 289),
}
ENDLESS = "var float: x; var float: y; var float: z;"


@pytest.fixture
def operations(minizinc):
    def flatten(name, size):
        flags = "-c", "-O-", "--output-fzn-to-stdout", "-D", f"n={size};seed=3"
        return minizinc(MODELS / "operations" / f"{name}.mzn", *flags).stdout

    return flatten


@pytest.mark.parametrize("name", OPTIMA)
def test_textbook_problems_are_proved(operations, name):
    size, optimum = OPTIMA[name]
    run, _ = solve(operations(name, size), work_limit=3 * 10**8)
    assert (run.status, run.objective) == ("OPTIMAL", pytest.approx(optimum, rel=1e-6))


@pytest.mark.parametrize("flags", [{"parallel": 2}, {"relaxation": "on", "learning": "off"}], ids=str)
@pytest.mark.parametrize("name", ["assignment", "plants"])
def test_other_modes_reach_the_same_optimum(operations, name, flags):
    size, optimum = OPTIMA[name]
    run, _ = solve(operations(name, size), **flags)
    assert (run.status, run.objective) == ("OPTIMAL", pytest.approx(optimum, rel=1e-6))
    assert run.statistics()["lpSolves"] > 0


@pytest.mark.parametrize("rows_from_cold", [10, 10_000], ids=["by HiGHS", "by our simplex"])
def test_an_lp_that_pauses_goes_on_to_the_same_proof(operations, monkeypatch, rows_from_cold):
    unfinished, solve_root = [], Root.solve
    monkeypatch.setattr(Root, "solve", lambda root: solve_root(root) or unfinished.append(root))
    monkeypatch.setattr(rescue, "WORK_PER_SLICE", 0)
    monkeypatch.setattr(branch_and_cut, "LONGEST_SOLVE_SHARE", 0.01)
    text = operations("assignment", 120)
    optimum = solve(text)[0].objective
    with scaled_down("LONGEST_SOLVE_WORK", MOST_ROWS_FROM_COLD=rows_from_cold):
        run, _ = solve(text, work_limit=10**9, relaxation="on")
    assert (run.status, run.objective) == ("OPTIMAL", optimum)
    assert unfinished


def test_a_dive_on_a_costly_lp_is_not_cut_short(operations):
    run, _ = solve(operations("tour", 90), work_limit=4 * 10**8)
    assert run.status == "OPTIMAL"


def test_float_costs_are_searched_like_integer_costs(flatten):
    model = """include "circuit.mzn"; array[1..25] of var 1..25: next; constraint circuit(next);
        function float: apart(int: a, int: b) =
            sqrt(pow(a*a*7 mod 53 - b*b*7 mod 53, 2) + pow(a*17 mod 41 - b*17 mod 41, 2));
        solve minimize sum(a in 1..25)([COST | b in 1..25][next[a]]);"""
    real, whole = (
        solve(flatten(model.replace("COST", cost)), work_limit=10**8)[0]
        for cost in ("apart(a, b)", "round(1000 * apart(a, b))")
    )
    assert real.status == whole.status == "OPTIMAL"
    assert real.objective == pytest.approx(whole.objective / 1000, abs=0.02)


@pytest.mark.parametrize("scale", ["1e14", "1e-12", "1e40", "1e200"])
def test_a_badly_scaled_row_does_not_turn_the_lp_off(flatten, scale):
    model = """array[1..12] of var 0.0..10.0: x;
        constraint forall(i in 1..8)(let { float: s = if i = 1 then SCALE else 1.0 endif } in
          sum(j in 1..12)(s * ((i*j*7 + i*i + 3*j*j) mod 11 + 1) * x[j]) <= s * (100.0 + i*7));
        solve maximize sum(j in 1..12)((j*5 mod 7 + 1) * x[j]);"""
    run, _ = solve(flatten(model.replace("SCALE", scale)), work_limit=10**7)
    assert (run.status, run.objective) == ("OPTIMAL", pytest.approx(136.280193236715, rel=1e-6))


@pytest.mark.parametrize(
    ("constraints", "cost", "optimum"),
    [
        ("x - y >= 0.3 /\\ y >= 0.0 /\\ z >= x", "x - y", 0.3),
        ("0.1*x + 0.7*y - 0.3*z >= 1.0 /\\ x + y <= z + 5.0", "0.2*x + 1.4*y - 0.6*z", 2),
        ("3.0*x + y = 1.0 /\\ y + 7.0*z >= 2.0 /\\ z <= x", "x", 0.25),
    ],
)
def test_unbounded_variables_and_optimal_faces(flatten, constraints, cost, optimum):
    run, _ = solve(flatten(f"{ENDLESS} constraint {constraints}; solve minimize {cost};"), work_limit=10**7)
    assert (run.status, run.objective, run.statistics()["nodes"]) == ("OPTIMAL", pytest.approx(optimum), 1)


@pytest.mark.parametrize("seed", range(5))
def test_pruning_keeps_the_order_of_an_annotation(seed):
    with_lp, without = (solve(cover(Random(seed)), relaxation=mode) for mode in ("on", "off"))
    assert with_lp[1] == without[1]
    assert with_lp[0].statistics()["lpSolves"] > 0
    assert "lpSolves" not in without[0].statistics()


def test_an_easy_model_imports_nothing_of_it(tmp_path):
    (tmp_path / "easy.fzn").write_text(queens(6, "").replace("satisfy", "minimize q0"))
    program = "import sys, fzsolver; list(fzsolver.solve_file('easy.fzn')); print(*sys.modules)"
    modules = subprocess.run([sys.executable, "-c", program], cwd=tmp_path, capture_output=True, text=True).stdout
    assert "fzsolver.tactics.relaxed" in modules
    assert not any(name in modules for name in ("fzsolver.relaxation", "fzsolver.simplex", "highspy"))


def test_a_bound_that_has_closed_nothing_still_gives_a_share():
    root = SimpleNamespace(bound=50.0, plain_bound=10.0, pool=SimpleNamespace(goal_value=float))
    assert Root.gap_closed(root, 1, is_promising=True) == 0
