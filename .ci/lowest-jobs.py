"""A job for each way in which fzsolver uses a dependency. With --pins, prints the lowest versions that it declares."""

import math
import sys
from importlib.metadata import requires

import fzsolver
from fzsolver.common import thresholds

FREE = "var float: x :: output_var; var float: y :: output_var;"


def outcome(model: str) -> tuple[str, fzsolver.Solution | None]:
    search = fzsolver.solve_text(model, verify=True, time_limit=60_000)
    solutions = [None, *search]
    return search.status, solutions[-1]


def at_most(*rows: tuple[float, float, float]) -> str:
    return "".join(f"constraint float_lin_le([{a:f}, {b:f}], [x, y], {bound:f});" for a, b, bound in rows)


def run_jobs() -> None:
    # highspy: the basis of an optimum and of an infeasible program, which only a large one would ask for
    thresholds.MOST_ROWS_FROM_COLD = 0
    status, best = outcome(FREE + at_most((1, 1, 4), (1, -1, 2)) + "solve maximize x;")
    assert status == "OPTIMAL" and best and math.isclose(best["x"], 3, rel_tol=1e-5), (status, best)
    status, _ = outcome(FREE + at_most((1, 2, 1), (-3, 1, -4), (1, -2, 1)) + "solve satisfy;")
    assert status == "UNSATISFIABLE", status
    # gmpy2: an elementary function, and a root of a long integer
    _, found = outcome("var 0.0..1.0: x :: output_var; constraint float_sin(x, 0.5); solve satisfy;")
    assert found and math.isclose(found["x"], math.pi / 6, rel_tol=1e-6), found
    _, found = outcome(f"var int: x :: output_var; constraint int_pow(x, 3, {7**900}); solve satisfy;")
    assert found and found["x"] == 7**300, found
    # igraph: the symmetries of pigeons, which do not fit
    thresholds.LATE_AFTER_WORK = thresholds.SYMMETRY_AFTER_WORK = thresholds.SYMMETRY_PER_CONSTRAINT = -1
    pigeons = "".join(
        f"var 1..7: p{a};" + "".join(f"constraint int_ne(p{a}, p{b});" for b in range(a)) for a in range(8)
    )
    assert outcome(pigeons + "solve satisfy;")[0] == "UNSATISFIABLE"
    # lark: a form that only the grammar reads, and a syntax error
    _, found = outcome("/* block */ var 0x2..0o2: x :: output_var; solve satisfy;")
    assert found and found["x"] == 2, found
    try:
        outcome("constraint int_le(1 2);")
    except fzsolver.FzsolverError as error:
        assert "found '2', expected" in str(error), error
    else:
        raise AssertionError("a syntax error went unreported")
    assert {"highspy", "gmpy2", "igraph", "lark"} <= set(sys.modules)


if sys.argv[1:] == ["--pins"]:
    print(*[each.replace(">=", "==") for each in requires("fzsolver") or () if "extra ==" not in each], sep="\n")
else:
    run_jobs()
