"""A user's program, written against commit 578cf2f. It must keep working as it is: add to it, but change nothing."""

import tempfile
from pathlib import Path

import fzsolver
from fzsolver import FzsolverError, Search, Solution, Status, minizinc_solver, solve_file, solve_text

PAIRS = "var 1..3: x :: output_var; var 1..3: y :: output_var; constraint int_lt(x, y);"
ROOT_OF_TWO = "var 0.0..2.0: x :: output_var; constraint float_times(x, x, 2.0); solve satisfy;"
EVERY_TYPE = """var bool: b :: output_var = true; var set of 1..2: s :: output_var; var 4..4: i;
    array [1..2] of var int: a :: output_array([0..0, 1..2]) = [i, 5]; constraint set_card(s, 2); solve satisfy;"""
AS_JSON = b'{"variables": {"x": {"type": "int", "domain": [[3, 3]]}}, "output": ["x"], "solve": {"method": "satisfy"}}'
CHOICES = {
    "all_solutions": [True],
    "num_solutions": [0],
    "intermediate": [True],
    "free_search": [True],
    "parallel": [0, 1],
    "time_limit": [0, 600_000],
    "random_seed": [-1, 2**64 - 1],
    "statistics": [True],
    "verbose": [True],
    "learning": ["auto", "on", "off"],
    "arithmetic": ["auto", "1a", "1b", "2a", "2b", "3a", "3b", "3c"],
    "schedule": ["hierarchical", "queue"],
    "dense": ["auto", "off", "gauss", "fourier", "all"],
    "dense_rows": ["auto", "exact", "ic", "ic-qz", "ii", "ii-qz"],
    "contractor": ["auto", "fbpd", "hc4", "box", "bc4", "3b", "bound"],
    "precision": [0, 1e-6],
    "tolerance": [1e-15],
    "gap": [1e-12],
    "box_width": [0.1],
    "cluster": [None],
    "verify": [True],
}
COUNTS = "initTime solveTime solutions variables propagators nodes failures restarts nogoods propagations peakDepth"


def enumerate_pairs():
    search = solve_text(text=PAIRS + "solve satisfy;", all_solutions=True)
    assert isinstance(search, Search) and search.status is Status.UNKNOWN
    solutions = list(search)
    assert all(isinstance(each, Solution) and each.objective is None for each in solutions)
    assert sorted((each["x"], each.values["y"]) for each in solutions) == [(1, 2), (1, 3), (2, 3)]
    assert search.status is Status.ALL_SOLUTIONS and search.statistics["solutions"] == 3
    assert set(COUNTS.split()) <= set(search.statistics)


def optimise_with_each_option():
    for name, values in CHOICES.items():
        for value in values:
            search = solve_text(PAIRS + "solve maximize x;", **{name: value})
            assert list(search)[-1].objective == 2 and search.status is Status.OPTIMAL, (name, value)
            assert search.statistics["objective"] == search.statistics["objectiveBound"] == 2


def stop_early():
    with solve_text(PAIRS + "solve satisfy;", all_solutions=True) as search:
        next(search)
        search.cancel()
        assert list(search) == []
    assert search.status is Status.SATISFIED


def read_values():
    assert next(solve_text(EVERY_TYPE)).values == {"b": True, "s": frozenset([1, 2]), "a": [4, 5]}
    assert next(solve_text(AS_JSON))["x"] == 3
    search = solve_text(ROOT_OF_TWO)
    low, high = next(search).enclosures["x"]
    assert low <= 2**0.5 <= high and {"boxes", "provedSolutions"} <= set(search.statistics)


def prove():
    for model, status in [
        (PAIRS + "constraint int_lt(y, x); solve satisfy;", Status.UNSATISFIABLE),
        ("var int: x :: output_var; solve maximize x;", Status.UNBOUNDED),
    ]:
        search = solve_text(model)
        list(search)
        assert search.status is status and search.status == status.name


def draw():
    with tempfile.TemporaryDirectory() as folder:
        picture = Path(folder, "disc.svg")
        search = solve_file(path=Path(__file__).with_name("disc.fzn"), pave=str(picture), pave_axes="y,x", precision=1)
        list(search)
        assert "<svg" in picture.read_text()
    assert {"innerBoxes", "innerVolume", "boundaryBoxes", "boundaryVolume"} <= set(search.statistics)


def catch_faults():
    for attempt in (lambda: list(solve_text("var")), lambda: solve_file("absent.fzn"), lambda: solve_text("", gap=-1)):
        try:
            attempt()
        except FzsolverError:
            continue
        raise AssertionError("a fault went unreported")


def use_minizinc():
    import minizinc

    instance = minizinc.Instance(minizinc_solver())
    instance.add_string("var 1..3: x; solve maximize x;")
    assert instance.solve()["x"] == 3


WITHOUT_EXTRAS = (enumerate_pairs, optimise_with_each_option, stop_early, read_values, prove, draw, catch_faults)

if __name__ == "__main__":
    for job in WITHOUT_EXTRAS:
        job()
    print(f"fzsolver {fzsolver.__version__} ran the program")
