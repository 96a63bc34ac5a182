"""Compares the contractors at finding all roots: `python -m benchmarks.contractors`.

The test cases T1 to T3, the precision and the ratios follow Tables 1 and 2 of Vu, Schichl and Sam-Haroud, "Interval
propagation and search on directed acyclic graphs" (2009), though our precision is relative. Times are CPU seconds from
reading the FlatZinc. A case is named like T1/eco5. A run that passes the time limit shows its figures so far, after >,
and enters the time ratios with the time that it had, as in the paper.
"""

from collections.abc import Callable
from statistics import fmean

from benchmarks.harness import (
    CONTRACTORS,
    Measurement,
    choose,
    flatten_stored,
    make_parser,
    print_heading,
    print_row,
    solve,
)
from fzsolver.common.options import Options

Row = dict[str, Measurement]

BASELINE = "fbpd"
# The number of real roots of each problem. The last group is not in the paper.
ROOTS = {
    "T1": {"bif3": 12, "eco5": 3, "eco6": 3, "eco7": 5, "eco8": 4, "neu6": 1, "rei3": 4, "win3": 2},
    "T2": {"cyc5": 10, "gs5_1": 1, "kol2": 1, "yam60": 2},
    "T3": {"cap4": 18, "did9": 8, "gs5_0": 4, "kat8": 44, "kin9": 8, "rei4": 8, "rei5": 24, "rei6": 72},
    "other": {"broyden10": 1, "broyden40": 1},
}
CASES = {f"{group}/{name}": count for group, problems in ROOTS.items() for name, count in problems.items()}
# The paper's Table 2
PAPER_TIME_RATIOS = {
    "box": {"T1": 24.21, "T2": 28.98, "T3": 13.45},
    "hc4": {"T1": 94.42, "T2": 691.24, "T3": 68.17},
}


def boxes(result: Measurement) -> int:
    return int(result.statistics.get("boxes", 0))


def cells(row: Row, show: Callable[[Measurement], str]) -> list[str]:
    return [">" * result.timed_out + show(result) for result in row.values()]


def mean_ratio(rows: list[Row], contractor: str, figure: Callable[[Measurement], float]) -> str:
    ratios = [figure(row[contractor]) / figure(row[BASELINE]) for row in rows if figure(row[BASELINE])]
    return f"{fmean(ratios):.2f}" if ratios else "-"


def print_summary(results: dict[str, Row], contractors: list[str]) -> None:
    title = f"Mean ratios to {BASELINE}. Those of boxes are over the problems that both finished."
    print_heading(title, ["Test case", "Contractor", "Finished", "Time", "Paper's time", "Boxes"])
    for group in ROOTS:
        rows = [row for case, row in results.items() if case.startswith(f"{group}/")]
        for contractor in contractors if rows else []:
            finished = [row for row in rows if not row[contractor].timed_out]
            time_ratio = mean_ratio(rows, contractor, lambda result: result.seconds)
            paper_ratio = str(PAPER_TIME_RATIOS.get(contractor, {}).get(group, "-"))
            box_ratio = mean_ratio([row for row in finished if not row[BASELINE].timed_out], contractor, boxes)
            print_row([group, contractor, f"{len(finished)} of {len(rows)}", time_ratio, paper_ratio, box_ratio])


def main(command_line: list[str] | None = None) -> None:
    parser = make_parser(__doc__, limit=10)
    parser.add_argument("--contractors", nargs="+", choices=CONTRACTORS, default=CONTRACTORS, help="beside fbpd")
    parser.add_argument("--precision", type=float, default=1e-4, help="as the solver's flag (default: %(default)s)")
    arguments = parser.parse_args(command_line)
    contractors = [each for each in CONTRACTORS if each == BASELINE or each in arguments.contractors]
    options = {
        each: Options(all_solutions=True, contractor=each, precision=arguments.precision) for each in contractors
    }
    cases = choose(CASES, arguments.only)

    # Modules are imported on first use, and the first problem should not pay for that.
    warm_up = flatten_stored("real", "win3")
    for each in contractors:
        solve(warm_up, options[each], arguments.limit)

    results: dict[str, Row] = {}
    print_heading("Seconds", ["Problem", *contractors])
    for case in cases:
        text = flatten_stored("real", case.split("/")[1])
        results[case] = {each: solve(text, options[each], arguments.limit) for each in contractors}
        print_row([case, *cells(results[case], lambda result: f"{result.seconds:.3f}")])
    print_heading("Boxes searched", ["Problem", *contractors])
    for case, row in results.items():
        print_row([case, *cells(row, lambda result: f"{boxes(result):,}")])
    print_heading("Roots found", ["Problem", "True", *contractors])
    for case, row in results.items():
        print_row([case, str(CASES[case]), *cells(row, lambda result: str(result.statistics["solutions"]))])
    print_summary(results, contractors)


if __name__ == "__main__":
    main()
