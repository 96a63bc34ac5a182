"""Paths that only long arrays and large domains take."""

from fzsolver.common import thresholds
from tests.support.solving import all_solutions, solve


def names(count):
    return f"[{','.join(f'v{index}' for index in range(count))}]"


def test_circuit_after_the_budget_for_value_literals_is_overdrawn(monkeypatch):
    monkeypatch.setattr(thresholds, "VALUE_BUDGET", -100)
    model = "".join(f"var 1..5: v{index} :: output_var;" for index in range(5))
    assert len(all_solutions(model + f"constraint fzsolver_circuit({names(5)},1); solve satisfy;")) == 24


def test_a_domain_with_many_wide_holes():
    members = [1000 * index + index % 3 for index in range(900)]
    model = f"var {{{','.join(map(str, members))}}}: x :: output_var; var 0..500000: y;"
    model += "constraint int_lin_eq([1,-2],[x,y],0); solve satisfy;"
    assert all_solutions(model) == {(member,) for member in members if member % 2 == 0}


def test_a_long_array_of_scattered_constants():
    entries = [index * index * 7919 % 1000003 for index in range(900)]
    model = f"var int: i :: output_var; var 5000..900000: x :: output_var; constraint array_int_element(i,{entries},x);"
    expected = {(index, entry) for index, entry in enumerate(entries, 1) if 5000 <= entry <= 900000}
    assert all_solutions(model + "solve satisfy;") == expected


def test_hall_intervals_far_out_of_order():
    count = 800
    model = "".join(f"var 1..{count - index}: v{index} :: output_var;" for index in range(count))
    run, solutions = solve(model + f"constraint fzn_all_different_int({names(count)}) :: bounds; solve satisfy;")
    assert (solutions, run.statistics()["failures"]) == ([tuple(range(count, 0, -1))], 0)


def test_a_long_profile():
    """Fixed tasks leave gaps of two, and one of three."""
    starts = [5 * index + (index > 150) for index in range(200)]
    ones = [1] * 201
    model = f"var 0..900: x :: output_var; constraint fzsolver_cumulative([x,{str(starts)[1:]},{[3] * 201},{ones},"
    assert all_solutions(model + f"[{','.join(['true'] * 201)}],1); solve satisfy;") == {(753,)}
