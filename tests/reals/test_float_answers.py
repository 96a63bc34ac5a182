import json
import math
from xml.etree import ElementTree

import pytest

from fzsolver.errors import FzsolverError
from tests.support.models import MODELS
from tests.support.solving import solve

CONTRACTORS = ["auto", "fbpd", "hc4", "box", "bc4", "3b", "bound"]


def roots(model, **options):
    run, solutions = solve(model, all_solutions=True, **options)
    assert run.status == ("ALL_SOLUTIONS" if solutions else "UNSATISFIABLE")
    return sorted(solutions)


def one(domain, *constraints, goal="satisfy", more=""):
    lines = [f"constraint {each};" for each in constraints]
    return "\n".join(
        [f"var {domain}: x :: output_var; var float: t :: var_is_introduced; {more}", *lines, f"solve {goal};"]
    )


@pytest.mark.parametrize("contractor", CONTRACTORS)
def test_each_contractor_finds_every_root_once(flatten, contractor):
    model = flatten("var -3.0..3.0: x; var -3.0..3.0: y; constraint x*x + y*y = 4.0 /\\ x*y = 1.0;")
    large, small = math.sqrt(2 + math.sqrt(3)), math.sqrt(2 - math.sqrt(3))
    expected = [(-large, -small), (-small, -large), (small, large), (large, small)]
    assert roots(model, contractor=contractor) == [pytest.approx(each, rel=1e-9) for each in expected]


@pytest.mark.parametrize(
    ("model", "expected"),
    [
        (one("float", "float_times(x,x,2.0)"), [-math.sqrt(2), math.sqrt(2)]),
        (one("float", "float_pow(x,3.0,t)", "float_lin_eq([1.0,-7.0],[t,x],-6.0)"), [-3, 1, 2]),
        (one("-5.0..5.0", "float_times(x,x,t)", "float_lin_eq([1.0,-2.0],[t,x],-1.0)"), [1]),
        (one("-4.0..4.0", "float_sin(x,0.0)"), [-math.pi, 0, math.pi]),
        (one("0.0..5.0", "float_tan(x,x)"), [0, 4.493409457909064]),
        (one("float", "float_abs(x,1.5)"), [-1.5, 1.5]),
        (one("float", "float_pow(-2.0,x,-8.0)"), [3]),
        (one("float", "float_div(1.0,x,0.0)"), []),
        (one("-1.0..0.0", "float_ln(x,t)"), []),
        (one("{0.5,2.0,7.25}", "float_ne(x,2.0)", "float_eq(x,t)"), [0.5, 7.25]),
        (one("0.0..1.0", "float_lt(x,t)", "float_lt(t,x)"), []),
        (one("0.0..1e-12", "float_times(x,x,t)", "float_lin_eq([1.0,-3e-13],[t,x],-2e-26)"), [1e-13, 2e-13]),
        (one("float", "array_float_element(i,[1.5,0.1,1.5],x)", "float_eq(x,t)", more="var 0..9: i;"), [0.1, 1.5]),
    ],
)
def test_awkward_roots(model, expected):
    assert [x for (x,) in roots(model)] == pytest.approx(expected, rel=1e-6, abs=1e-30)


@pytest.mark.parametrize(
    ("function", "expected"),
    [("ceil", [-2, -1, 0, 0, 1, 2, 3]), ("floor", [-3, -1, -1, 0, 0, 2, 2]), ("round", [-3, -1, -1, 0, 1, 2, 3])],
)
def test_rounding_to_integers(function, expected):
    model = "var {-2.5,-1.0,-0.5,0.0,0.5,2.0,2.5}: x :: output_var; var int: k :: output_var;"
    assert [k for _, k in roots(f"{model} constraint float_{function}(x,k); solve satisfy;")] == expected


def test_a_strict_inequality_holds_strictly():
    run, solutions = solve(one("0.0..1.0", "float_lt(x,0.5)", "float_eq(x,t)", goal="maximize x"))
    assert run.status == "OPTIMAL"
    assert 0.5 - 1e-6 < solutions[-1][0] < 0.5


def test_a_continuum_is_named_and_nothing_is_claimed():
    warnings = []
    run, solutions = solve(one("0.0..1.0", "float_times(x,x,t)"), all_solutions=True, warn=warnings.append)
    assert (run.status, len(solutions)) == ("SATISFIED", 1)
    assert len(warnings) == 1
    assert "--pave" in warnings[0]


def test_hidden_floats_may_be_free():
    model = (
        "var 1..3: k :: output_var; var 0.0..9.0: f; var float: g; constraint int2float(k,g); constraint float_le(g,f);"
    )
    assert roots(model + "solve satisfy;") == [(1,), (2,), (3,)]


def test_a_box_that_cannot_be_decided_forbids_a_proof():
    run, solutions = solve(
        one("0.0..1.0", "float_exp(x,t)", "float_lt(t,u)", "float_exp(1e-300,u)", more="var float: u;")
    )
    assert (run.status, solutions) == ("UNKNOWN", [])


LINEAR = "var float: x :: output_var; var float: y :: output_var; var float: z;"
LINEAR += "constraint float_lin_eq([0.3,0.7,-1.0],[x,y,z],0.0);"


def test_linear_programs_with_free_variables():
    rows = "constraint float_lin_le([-1.1,-0.3],[x,y],-1.0); constraint float_lin_le([0.2,-1.3],[x,y],-2.0);"
    run, _ = solve(LINEAR + rows + "solve minimize z;")
    assert (run.status, run.objective) == ("OPTIMAL", pytest.approx(1.89 / 1.49))
    assert 0 < run.objective - run.statistics()["objectiveBound"] < 2e-6
    assert solve(LINEAR + rows + "solve maximize z;")[0].status == "UNBOUNDED"
    assert solve(LINEAR + rows + "constraint float_le(z,1.0); solve satisfy;")[0].status == "UNSATISFIABLE"


@pytest.mark.parametrize(
    ("name", "optimum"),
    [("camel", -1.0316284535), ("hs71", 17.0140172891), ("pooling", 400), ("depots", 757.6), ("one_machine", 38.25)],
)
def test_global_optima(flatten, name, optimum):
    run, _ = solve(flatten(MODELS / "floats" / f"{name}.mzn"))
    assert (run.status, run.objective) == ("OPTIMAL", pytest.approx(optimum, rel=2e-6))


def test_float_search_sets_the_order():
    for choice, expected in [("indomain_split", -2), ("indomain_reverse_split", 2)]:
        goal = f":: float_search([x],0.001,input_order,{choice},complete) satisfy"
        assert solve(one("-9.0..9.0", "float_times(x,x,4.0)", goal=goal))[1] == [(expected,)]


@pytest.mark.parametrize(("name", "precision", "volume"), [("s04", 0.01, math.pi), ("p1_4", 0.1, 22 * math.pi / 3)])
def test_a_paving_encloses_the_volume(flatten, tmp_path, name, precision, volume):
    solve(flatten(MODELS / "real" / f"{name}.mzn"), pave=str(tmp_path / "out.json"), precision=precision)
    paving = json.loads((tmp_path / "out.json").read_text())
    inner, boundary = (sum(math.prod(b - a for a, b in box) for box in paving[kind]) for kind in ("inner", "boundary"))
    assert (paving["version"], paving["variables"][:2]) == (1, ["x", "y"])
    assert 0.8 * volume < inner <= volume <= inner + boundary


def test_no_inner_box_reaches_where_a_function_is_undefined(tmp_path):
    solve(one("-1.0..1.0", "float_sqrt(x,t)"), pave=str(tmp_path / "out.json"))
    paving = json.loads((tmp_path / "out.json").read_text())
    assert min(box[0][0] for box in paving["inner"]) >= 0


def test_a_picture_has_axes_and_a_legend(flatten, tmp_path):
    solve(flatten(MODELS / "real" / "p1_4.mzn"), pave=str(tmp_path / "out.svg"), pave_axes="z,x", precision=0.5)
    labels = [each.text for each in ElementTree.parse(tmp_path / "out.svg").iter() if each.text and each.text.strip()]
    assert {"z", "x", "0"} <= set(labels)
    assert [label.split(":")[0] for label in labels[-2:]] == ["inner", "boundary"]


@pytest.mark.parametrize(
    ("model", "file", "message"),
    [
        (one("float", "float_eq(x,t)"), "out.json", "'x' is unbounded"),
        (one("0.0..1.0", "float_eq(x,t)", more="var 1..2: k;"), "out.json", "'k' is not fixed"),
        (one("0.0..1.0"), "out.png", "ends in .json or .svg"),
        (one("0.0..1.0"), "out.svg", "needs two variables"),
    ],
)
def test_what_cannot_be_paved_is_refused(tmp_path, model, file, message):
    with pytest.raises(FzsolverError, match=message):
        solve(model, pave=str(tmp_path / file))
