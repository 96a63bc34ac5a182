"""Arrays reach annotations in the forms that MiniZinc really writes."""

import json
from pathlib import Path

import pytest

from fzsolver.errors import FzsolverError
from tests.support.solving import solve, start

MODELS = Path(__file__).with_name("annotations")


def answers(minizinc, model, *flags):
    result = minizinc(model, "--verify", "--output-mode", "json", "--output-objective", *flags)
    assert (result.returncode, result.stderr) == (0, "")
    *solutions, status = result.stdout.split("----------\n")
    return [json.loads(each) for each in solutions], status.strip()


def test_neighbourhoods_on_a_slice(minizinc):
    assert answers(minizinc, MODELS / "slice_lns.mzn") == ([{"x": [[3, 3], [3, 3]], "_objective": 12}], "==========")


def test_a_sequence_of_searches_from_0(minizinc):
    assert answers(minizinc, MODELS / "sequence_from_0.mzn") == ([{"x": [3, 3]}], "")


def test_a_warm_start_with_no_values(minizinc):
    solutions, status = answers(minizinc, MODELS / "empty_warm.mzn", "-a")
    assert (len(solutions), status) == (27, "==========")


def test_a_reified_float_domain(minizinc):
    solutions, status = answers(minizinc, MODELS / "reified_float_domain.mzn", "-a")
    assert sorted((each["i"], each["b"]) for each in solutions) == [(i, i in (1, 2, 4)) for i in range(7)]
    assert status == "=========="


def test_warm_starts_on_slices(minizinc):
    model = """array [0..1, 0..1] of var 1..5: x;
        solve :: warm_start_array(array1d(0..1, [warm_start(x[i, ..], array1d(0..1, [2 + i, 4])) | i in 0..1]))
        satisfy;"""
    assert answers(minizinc, model) == ([{"x": [[2, 4], [3, 4]]}], "")


VARIABLES = """var 1..5: x :: output_var; var 1..5: y :: output_var; var bool: b :: output_var;
    var set of 1..1: s :: output_var; var 0.0..1.0: f :: output_var; array [1..2] of var int: named = [x, y];"""
ANNOTATIONS = [
    "int_search(<x, y>, input_order, indomain_max, complete)",
    "bool_search(<b, b>, input_order, indomain_max, complete)",
    "set_search(<s, s>, input_order, indomain_max, complete)",
    "float_search(<f, f>, 0.1, input_order, indomain_reverse_split, complete)",
    "seq_search(<int_search(<y, y>, input_order, indomain_median, complete), warm_start(<x, y>, <2, 3>)>)",
    "warm_start_array(<warm_start(<x, y>, <4, 2>), warm_start(<b, b>, <true, true>)>)",
    "relax_and_reconstruct(<x, y>, 50, <3, 4>)",
]


@pytest.mark.parametrize("call", ["array1d(0..1, [", "array2d(0..0, 3..4, [", "array3d(1..1, 1..1, 0..1, ["])
@pytest.mark.parametrize("annotation", ANNOTATIONS)
def test_an_array_call_means_its_list(annotation, call):
    def outcome(opening, closing):
        warnings = []
        text = annotation.replace("<", opening).replace(">", closing)
        run = start(f"{VARIABLES} solve :: {text} satisfy;", warnings.append)
        return next(run.solutions()).values, repr(run.model.annotations), warnings

    assert outcome(call, "])") == (*outcome("[", "]")[:2], [])


def test_an_array_call_in_json():
    def from_0(*elements):
        return {"id": "array1d", "args": [{"set": [[0, len(elements) - 1]]}, elements]}

    goal = {"method": "satisfy", "ann": [{"id": "warm_start", "args": [from_0("x"), from_0(4)]}]}
    model = {"variables": {"x": {"type": "int", "domain": [[1, 5]]}}, "output": ["x"], "solve": goal}
    assert solve(json.dumps(model))[1] == [(4,)]


def test_a_warm_start_may_give_values_to_the_first_variables_only():
    assert solve(VARIABLES + "solve :: warm_start(array1d(0..1, named), [4]) satisfy;")[1][0][0] == 4


@pytest.mark.parametrize(
    ("annotation", "message"),
    [
        ("warm_start([x], [1, 2])", "warm_start has more values than variables: 2 and 1"),
        ("warm_start(array1d(0..1, x), [1])", "the last argument of array1d must be an array"),
    ],
)
def test_malformed_arrays_are_refused(annotation, message):
    with pytest.raises(FzsolverError, match=message):
        solve(f"{VARIABLES} solve :: {annotation} satisfy;")
