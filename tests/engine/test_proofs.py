"""A proof comes only from a conflict at the root, and the check against a known solution names what breaks it."""

import math

import pytest

from fzsolver.engine.witness import Excluded
from fzsolver.flatzinc.model import Constraint
from fzsolver.parallel.sharing import export_bound, import_clauses, take_exports
from fzsolver.presolve import pipeline
from fzsolver.search.tree import PAUSED
from fzsolver.solving import preparation
from fzsolver.tactics.plan import PlanTactic
from tests.support.solving import solve, start

REMAINDERS = "x mod 1009 = 5 /\\ x mod 1013 = 77 /\\ x mod 1019 = 300"
CREEPING = {
    "mod": f"constraint {REMAINDERS};",
    "linear": "array[1..3] of var 0..2000000: q;"
    "constraint x = 1009*q[1] + 5 /\\ x = 1013*q[2] + 77 /\\ x = 1019*q[3] + 300;",
    "or the cap": f"var bool: b; constraint b -> ({REMAINDERS}); constraint b \\/ x = 2000000000;",
}
PAIR = "var 0..9: x :: output_var; var 0..9: y; constraint int_lin_le([1,1],[x,y],12); solve maximize x;"


@pytest.mark.parametrize("flags", [[], ["-f"], ["-p", "2"]], ids=str)
@pytest.mark.parametrize("name", CREEPING)
def test_stalled_propagation_is_no_refutation(minizinc, name, flags):
    output = minizinc(f"var 0..2000000000: x; {CREEPING[name]} solve minimize x;", *flags).stdout
    assert "x = 956683355;" in output
    assert output.endswith("==========\n")


@pytest.mark.parametrize(
    ("constraints", "goal"),
    [
        ("true", "maximize x"),
        ("x != 3.0", "maximize x"),
        ("x != 3.0", "minimize x"),
        ("x != y /\\ y >= 0.0", "maximize x - y"),
        ("x >= 1.0 \\/ x <= -1.0", "minimize 2.0 * x"),
        ("y >= 2.0 /\\ y <= 3.0", "maximize x * y"),
        ("x >= 1.0", "maximize x * x"),
        ("x >= 1.0", "maximize ln(x)"),
        ("x >= 1.0 /\\ x >= y", "maximize exp(x)"),
        ("x <= -1.0", "maximize abs(x) + 1.0"),
        ("x >= 2.0 /\\ y <= 1.0", "maximize max(x, y)"),
    ],
)
def test_a_plainly_endless_float_objective(minizinc, constraints, goal):
    assert (
        "=====UNBOUNDED====="
        in minizinc(f"var float: x; var float: y; constraint {constraints}; solve {goal};", "-t", "20000").stdout
    )


@pytest.mark.parametrize(
    ("constraints", "goal", "optimum"),
    [
        ("x != 3.0 /\\ x <= y /\\ y <= 5.0", "maximize x", 5),
        ("abs(x) <= y /\\ 2.0 * y <= 4.0 + x", "maximize x", 4),
        ("x + y <= 1.0", "maximize min(x, y)", 0.5),
    ],
)
def test_a_bounded_objective_on_endless_floats(flatten, constraints, goal, optimum):
    run, _ = solve(flatten(f"var float: x; var float: y; constraint {constraints}; solve {goal};"), work_limit=10**8)
    assert run.status != "UNBOUNDED"
    assert run.objective == pytest.approx(optimum, abs=1e-5)


@pytest.mark.parametrize("goal", ["maximize", "minimize"])
def test_an_overflow_gives_no_proof(monkeypatch, goal):
    monkeypatch.setattr("fzsolver.running.run.Run.is_unbounded", lambda self, driver: False)
    run, _ = solve(f"var float: x :: output_var; constraint float_ne(x, 3.0); solve {goal} x;", work_limit=10**8)
    assert run.status == "SATISFIED"
    assert abs(run.objective) > 1e300
    assert run.statistics()["objectiveBound"] == (math.inf if goal == "maximize" else -math.inf)


def test_only_a_solution_can_be_passed_over():
    tree = start(PAIR).prepare().tree
    with pytest.raises(RuntimeError):
        tree.leave_solution(0)
    assert not tree.exhausted


def test_a_tactic_that_gives_up_proves_nothing(monkeypatch):
    def pretend(self):
        from fzsolver.posting.builder import Inconsistent

        raise Inconsistent(self.tree.store)

    monkeypatch.setattr(PlanTactic, "take_turn", pretend)
    assert solve(PAIR)[0].status == "UNKNOWN"


def checked(model=PAIR, **options):
    run = start(model, **options)
    run.known_solution = {"x": 9, "y": 2}
    return run


def test_a_known_solution_passes_a_sound_search():
    run = checked()
    assert [each.objective for each in run.solutions()][-1] == 9
    assert run.status == "OPTIMAL"


def test_a_false_bound_names_its_tactic(monkeypatch):
    def overclaim(self):
        builder = self.arena.builder
        builder.clause([builder.at_least(builder.model.objective, 5) ^ 1])
        yield PAUSED

    monkeypatch.setattr(PlanTactic, "take_turn", overclaim)
    with pytest.raises(Excluded, match="PlanTactic: an added clause"):
        list(checked().solutions())


def test_a_false_shared_clause_is_named():
    driver = checked().prepare()
    export_bound(driver.tree, driver.tree.optimize.view ^ 1, -4)
    with pytest.raises(Excluded, match="a shared clause"):
        import_clauses(driver.tree, take_exports(driver.tree, *driver.posted_sizes))


def test_a_false_root_bound_is_named():
    driver = checked().prepare()
    driver.tree.store.raise_lower(driver.tree.optimize.view ^ 1, -4, -2)
    with pytest.raises(Excluded, match="set at the root"):
        driver.tree.engine.propagate()


def test_a_false_presolve_step_is_named(monkeypatch):
    def overclaim(model, options, stop):
        model.constraints.append(Constraint("int_lin_le", ((1, 1), tuple(model.variables[:2]), 10)))

    monkeypatch.setattr(pipeline, "add_dense_rows", overclaim)
    with pytest.raises(Excluded, match=r"^dense rows: .* by Linear"):
        list(checked().solutions())


def test_the_debug_build_reads_a_known_solution(monkeypatch, tmp_path):
    (tmp_path / "known.json").write_text('{"x": 9, "y": 9}')
    monkeypatch.setenv("FZSOLVER_KNOWN_SOLUTION", str(tmp_path / "known.json"))
    monkeypatch.setattr(preparation, "IS_DEBUG_BUILD", True)
    with pytest.raises(Excluded, match=r"^posting"):
        solve(PAIR)
