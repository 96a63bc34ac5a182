import math
import threading

import pytest

import fzsolver
from tests.support.models import ROOT, golomb, queens


def test_solutions_status_and_statistics():
    search = fzsolver.solve_text(queens(4), all_solutions=True)
    assert search.status == fzsolver.Status.UNKNOWN
    assert [solution["q"] for solution in search] == [[2, 4, 1, 3], [3, 1, 4, 2]]
    assert (search.status, search.statistics["solutions"]) == (fzsolver.Status.ALL_SOLUTIONS, 2)


def test_a_file_and_python_values():
    [solution] = fzsolver.solve_file(ROOT / "examples" / "factor.fzn")
    assert (solution.values, solution.enclosures) == ({"p": 193707721, "q": 761838257287}, None)
    [solution] = fzsolver.solve_text("var set of 1..2: s :: output_var; constraint set_card(s,2); solve satisfy;")
    assert solution["s"] == frozenset([1, 2])


def test_an_enclosure_holds_the_true_root():
    [solution] = fzsolver.solve_text("var 0.0..9.0: x :: output_var; constraint float_times(x,x,2.0); solve satisfy;")
    low, high = solution.enclosures["x"]
    assert 0 < high - low < 1e-12
    assert low <= math.sqrt(2) <= high


def test_another_thread_can_cancel():
    search = fzsolver.solve_text(golomb(16))
    first = next(search)
    threading.Timer(0.2, search.cancel).start()
    assert [first, *search][-1].objective <= first.objective
    assert search.status == fzsolver.Status.SATISFIED


def test_two_solves_can_be_interleaved():
    with (
        fzsolver.solve_text(queens(6), all_solutions=True) as first,
        fzsolver.solve_text(queens(5), all_solutions=True) as second,
    ):
        assert [(len(a["q"]), len(b["q"])) for a, b in zip(first, second)] == [(6, 5)] * 4


def test_errors():
    with pytest.raises(fzsolver.FzsolverError, match="there is no option 'colour'"):
        fzsolver.solve_text("", colour=True)
    with pytest.raises(fzsolver.FzsolverError, match=r"<text>:1:1: syntax error"):
        list(fzsolver.solve_text("what"))
    with pytest.raises(fzsolver.FzsolverError, match="No such file"):
        fzsolver.solve_file("nowhere.fzn")


def test_the_minizinc_package_needs_no_registration(solver_folder):
    import minizinc

    instance = minizinc.Instance(fzsolver.minizinc_solver(), minizinc.Model(ROOT / "examples" / "queens.mzn"))
    result = instance.solve(all_solutions=True, learning="off")
    assert (result.status, len(result), result.statistics["nogoods"]) == (minizinc.Status.ALL_SOLUTIONS, 92, 0)
    instance.add_string("constraint q[1] = 8;")
    assert instance.solve(free_search=True, processes=2)["q"][0] == 8
