"""The rows prune as they should, and sparse models get none."""

import shutil

import pytest

from benchmarks.dense_instances import flatten, random_system
from fzsolver.common.options import Options
from fzsolver.common.stop import Stop, Stopped
from fzsolver.flatzinc.reader import Source
from fzsolver.presolve.dense import add_dense_rows
from fzsolver.presolve.dense.screening import find_subsystems
from tests.support.solving import solve

FORMS = ["auto", "exact", "ic", "ic-qz", "ii", "ii-qz"]
needs_minizinc = pytest.mark.skipif(shutil.which("minizinc") is None, reason="needs MiniZinc")


def flatzinc(domain, equations, relation="eq"):
    """A row is a dictionary from variable numbers to weights, and a constant."""
    numbers = sorted({number for weights, _ in equations for number in weights})
    lines = [f"var {domain}: x{number} :: output_var;" for number in numbers]
    for weights, total in equations:
        names = ",".join(f"x{number}" for number in weights)
        lines.append(f"constraint int_lin_{relation}({list(weights.values())},[{names}],{total});")
    return "\n".join([*lines, "solve satisfy;"])


def read(text):
    return Source("model.fzn", text.encode()).read(Stop())


def added(text, **options):
    model = read(text)
    add_dense_rows(model, Options(**options), Stop())
    return [constraint for constraint in model.constraints if constraint.redundant]


def failures(text, **options):
    run, solutions = solve(text, learning="off", **options)
    assert solutions
    return run.statistics()["failures"]


@pytest.mark.parametrize("form", FORMS)
def test_a_square_system_is_solved_without_failure(form):
    rows = [({1: 5, 2: 3, 3: 4}, 0), ({1: -1, 2: 2, 3: -2}, 7), ({1: 1, 2: -1, 3: 2}, -2)]
    run, solutions = solve(flatzinc("-10..10", rows), dense="gauss", dense_rows=form)
    assert solutions == [(-7, 5, 5)]
    assert run.statistics()["failures"] == 0


@pytest.mark.parametrize("form", FORMS)
def test_an_overdetermined_conflict_needs_no_search(form):
    rows = [({1: 1, 2: 1, 3: -1}, 0), ({1: 1, 2: -1, 3: 1}, 2), ({1: -1, 2: 1, 3: 1}, 4), ({1: 1, 2: 1, 3: 1}, 7)]
    run, _ = solve(flatzinc("-99..99", rows), dense="gauss", dense_rows=form)
    assert (run.status, run.statistics()["nodes"]) == ("UNSATISFIABLE", 0)


def test_a_parity_conflict_is_found_on_unbounded_variables():
    rows = [({1: 1, 2: 1, 3: -2}, 0), ({1: 1, 2: -1, 4: -2}, 1)]
    assert [row.arguments for row in added(flatzinc("int", rows))] == [((), (), 1)]


def test_an_inequality_is_carried_along():
    text = flatzinc("-10..10", [({1: -1, 2: 2, 3: -2}, 7), ({1: 1, 2: -1, 3: 2}, -2)])
    text = text.replace("solve", "constraint int_lin_le([5,3,4],[x1,x2,x3],0);\nsolve")
    assert [repr(row) for row in added(text, dense="gauss") if row.name == "int_lin_le"] == [
        "int_lin_le((1,), (x1,), -7)"
    ]


@pytest.mark.parametrize("form", ["ic", "ii"])
def test_quasi_zero_elimination_shortens_rows(form):
    text = random_system(1, 6, 6, 9, None)
    kept, dropped = (added(text, dense="gauss", dense_rows=each) for each in (form, form + "-qz"))
    assert {len(row.arguments[0]) for row in dropped} == {1}
    assert max(len(row.arguments[0]) for row in kept) > 1


@pytest.mark.parametrize("form", ["auto", "exact"])
def test_large_weights_do_not_stop_elimination(form):
    assert failures(random_system(1, 14, 14, 2**62, None), dense_rows=form) == 0


@pytest.mark.parametrize("form", FORMS)
def test_the_pool_finds_the_bound_of_the_papers_example(form):
    rows = [({1: 1, 0: 1}, 1), ({1: -3, 2: 1, 3: 2}, 3), ({1: -3, 4: -1, 3: -2}, 6)]
    text = flatzinc("-10..10", rows, "le").replace("satisfy", "maximize x0")
    text = text.replace("solve", "solve :: int_search([x0],input_order,indomain_max,complete)")
    run, solutions = solve(text, dense="fourier", dense_rows=form, learning="off", num_solutions=1)
    assert solutions[0][0] == 5
    assert run.statistics()["failures"] < failures(text, dense="off", num_solutions=1)


@pytest.mark.parametrize("direction", ["indomain_min", "indomain_max"])
def test_guided_rows_remove_most_failures_and_keep_the_first_solution(direction):
    texts = [random_system(seed, 8, 9, 10, (10, 20)).replace("indomain_min", direction) for seed in range(8)]
    assert 20 * sum(map(failures, texts)) < sum(failures(text, dense="off") for text in texts)
    assert all(solve(text)[1] == solve(text, dense="off", learning="off")[1] for text in texts)


def test_a_band_gets_no_rows():
    rows = [({number: 1, number + 1: 2, number + 2: -1, number + 3: 1}, 9) for number in range(300)]
    assert added(flatzinc("0..20", rows, "le")) == added(flatzinc("0..20", rows)) == []


def test_a_ring_of_flows_gets_rows_only_on_request():
    rows = [({(start + step) % 30: 1 if step < 3 else -1 for step in range(5)}, 1) for start in range(26)]
    assert added(flatzinc("0..20", rows)) == []
    assert added(flatzinc("0..20", rows), dense="gauss")


def test_a_dense_core_is_cut_from_the_band_that_hangs_on_it():
    core = [({number: (row + 2) ** number for number in range(6)}, 0) for row in range(4)]
    band = [({number: 1, number + 1: 2, number + 2: -1}, 0) for number in range(4, 200)]
    of_equations, _ = find_subsystems(read(flatzinc("-9..9", core + band)), True, Stop())
    assert list(map(len, of_equations)) == [4]


def test_elimination_ends_on_request():
    stop = Stop()
    stop.requested = True
    with pytest.raises(Stopped):
        add_dense_rows(read(random_system(1, 9, 9, 9, (1, 9))), Options(dense="all"), stop)


@needs_minizinc
@pytest.mark.parametrize(("name", "most"), [("eq10", 0), ("alpha", 10), ("overlap_alpha", 20), ("alpha_rev", 100)])
def test_the_papers_puzzles_need_few_failures(name, most):
    assert failures(flatten(name)) <= most


@needs_minizinc
def test_overlapping_puzzles_are_treated_apart_and_a_magic_square_not_at_all():
    of_equations, _ = find_subsystems(read(flatten("overlap_alpha")), True, Stop())
    assert list(map(len, of_equations)) == [20, 20, 20]
    assert added(flatten("magic_square5")) == []
