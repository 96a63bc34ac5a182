import itertools

import pytest

from tests.support.solving import all_solutions, solve, start

LEARNING = pytest.mark.parametrize("learning", ["on", "off"])


def model(domain, *constraints, goal="satisfy", names="xyz"):
    declarations = "".join(f"var {domain}: {name} :: output_var;" for name in names)
    items = "".join(f"constraint {each};" for each in constraints)
    return f"var bool: b; var 0..1: k; {declarations}{items} solve {goal};"


ON_B = ":: seq_search([bool_search([b],input_order,indomain_max,complete)]) satisfy"
CYCLE = ["int_lt(x,y)", "int_lt(y,z)"]


@LEARNING
@pytest.mark.parametrize("domain", ["int", f"0..{10**15}", f"0..{10**30}"])
@pytest.mark.parametrize(
    "constraints",
    [
        [*CYCLE, "int_lt(z,x)"],
        [*CYCLE, "int_lt_reif(z,x,b)", "int_le_reif(z,y,c)", "bool_clause([b,c],[])"],
        ["int_max(x,y,z)", "int_lt(z,x)"],
        ["int_max(x,y,z)", "int_lt(x,z)", "int_lt(y,z)"],
        ["int_lin_eq([1,-2],[x,y],0)", "int_lin_eq([1,-2],[x,z],1)"],
        ["int_lin_eq([6,-10,14,2],[x,y,z,k],1)"],
        ["int_lin_eq([6,-9,15,1],[x,y,z,k],2)"],
        ["int_lin_le([3,-3,1],[x,y,k],2)", "int_lin_le([-3,3],[x,y],-1)"],
    ],
    ids=["cycle", "cycle_in_search", "max_below", "max_above", "parity", "gcd", "gcd_in_search", "rounding"],
)
def test_nothing_creeps(domain, constraints, learning):
    run, _ = solve("var bool: c;" + model(domain, *constraints, goal=ON_B), learning=learning, work_limit=200_000_000)
    assert run.status == "UNSATISFIABLE"


@LEARNING
def test_search_reaches_a_far_solution(learning):
    far = 10**40 + 7
    quadratic = model("int", "int_times(x,x,t)", f"int_lin_eq([1,-1],[t,x],{far * far - far})", names="x")
    assert all_solutions("var int: t :: var_is_introduced;" + quadratic, learning=learning) == {(far,), (1 - far,)}
    assert solve(model("int", "int_abs(x,y)", f"int_lin_eq([1,-1],[y,x],{2 * far})", names="xy"))[1] == [(-far, far)]


@LEARNING
def test_enumeration_of_infinitely_many_is_fair(learning):
    solutions = start(model("int", "int_ne(x,y)", names="xy"), all_solutions=True, learning=learning).solutions()
    found = [solution.values for solution in itertools.islice(solutions, 5000)]
    assert len(set(found)) == len(found)
    assert set(found) >= set(itertools.permutations(range(-20, 21), 2))


@pytest.mark.parametrize(
    ("constraints", "status"),
    [
        (["int_lin_eq([2,-3],[x,y],1)", "int_le(y,z)"], "UNBOUNDED"),
        (["int_times(y,z,x)", "int_le(1,y)", "int_le(1,z)"], "UNBOUNDED"),
        (["int_lin_le([1,1],[x,y],5)", "int_lin_le([1,-1],[x,y],1)"], "OPTIMAL"),
    ],
)
def test_unbounded_only_when_it_is(constraints, status):
    assert solve(model("int", *constraints, goal="maximize x"), work_limit=50_000_000)[0].status == status


@pytest.mark.parametrize("spread", [0, 3])
def test_exploding_bounds_end_without_a_claim(spread):
    warnings = []
    run, _ = solve(
        model("int", "int_pow(y,y,x)", "int_le(1000000000,y)", f"int_le(y,{10**9 + spread})", names="xy"),
        warn=warnings.append,
    )
    assert run.status == "UNKNOWN"
    assert "out of reach" in warnings[0]


def test_large_powers_are_exact():
    assert all_solutions(model("int", "int_pow(y,y,x)", "int_eq(y,2000)", names="xy")) == {(2000**2000, 2000)}


def test_all_different_on_huge_domains():
    for low in (10**12, 10**30):
        text = model(
            f"{low}..{2 * low}",
            "fzn_all_different_int([x,y,z])",
            "int_lin_eq([1,1,1,-1],[x,y,z,s],0)",
            goal="minimize s",
        )
        run, _ = solve("var int: s;" + text)
        assert (run.status, run.objective) == ("OPTIMAL", 3 * low + 3)


@pytest.mark.parametrize("limit", range(992_820, 992_850))
def test_variables_fixed_just_as_creeping_is_cut_off_are_still_checked(limit):
    text = f"""var 0..1000000: x; var 0..1000000: y; var 0..1000000: m; var 1..3: a; var 1..3: b;
    var bool: low; var bool: a_is_one; var bool: b_is_one;
    constraint int_le_reif(x,{limit},low); constraint int_eq_reif(a,1,a_is_one); constraint int_eq_reif(b,1,b_is_one);
    constraint bool_clause([a_is_one],[low]); constraint bool_clause([b_is_one],[low]);
    constraint fzn_all_different_int([a,b]);
    constraint int_lt(x,y); constraint int_max(x,10,m); constraint int_le(y,m); solve satisfy;"""
    assert solve(text)[0].status == "UNSATISFIABLE"


def test_a_bounded_objective_beside_an_unbounded_variable():
    run, solutions = solve("var 0..1000: o :: output_var; var int: x; constraint int_le(o,x); solve maximize o;")
    assert (run.status, solutions[-1]) == ("OPTIMAL", (1000,))
