from tests.support.solving import all_solutions, solve

VARIABLES = "var 0..3: x :: output_var; var 0..3: y :: output_var; var 0..3: z :: output_var;"


def model(*limits):
    return VARIABLES + "".join(f"constraint int_lin_le([1,2,3],[x,y,z],{each});" for each in limits) + "solve satisfy;"


def test_a_repeated_constraint_is_posted_once():
    once, thrice = (solve(model(*limits))[0].statistics()["propagators"] for limits in ([9], [9, 9, 9]))
    assert once == thrice > 0


def test_a_constraint_with_other_arguments_stays():
    assert all_solutions(model(9, 9, 2)) == {(0, 0, 0), (1, 0, 0), (2, 0, 0), (0, 1, 0)}
