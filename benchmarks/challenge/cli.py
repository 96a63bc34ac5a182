"""The command line: `run` fills a results file and `report` presents one."""

import argparse
import contextlib
import sys
from collections.abc import Sequence
from pathlib import Path

from benchmarks.challenge.cluster import run_on_cluster
from benchmarks.challenge.errors import BenchmarkError
from benchmarks.challenge.instances import find_instances
from benchmarks.challenge.jobs import Job, run_job
from benchmarks.challenge.planning import continuing, plan, require_comparable
from benchmarks.challenge.report.table import render_csv
from benchmarks.challenge.results import Setup
from benchmarks.challenge.scoring import Score, score
from benchmarks.challenge.solvers import CLASS_FLAGS, has_class_flag, parse_solver, try_out
from benchmarks.challenge.storage import ResultsFile, open_results, read_results
from benchmarks.challenge.summary import printable, summary_lines
from benchmarks.challenge.verdicts import judge

FLAGGED, FAILED, INTERRUPTED = 1, 2, 130
LONGEST_TIME_LIMIT = 2_000_000  # MiniZinc keeps milliseconds in 32 bits.


def main(argv: Sequence[str] | None = None) -> int:
    arguments = make_parser().parse_args(argv)
    try:
        scores: list[Score] = arguments.command(arguments)
        for line in summary_lines(scores):
            print(printable(line))
    except (BenchmarkError, OSError) as error:
        complain(f"error: {error}")
        return FAILED
    except ModuleNotFoundError as error:
        complain(f"error: the package {error.name} is missing; in the checkout, pip install '.[benchmarks,cluster]'")
        return FAILED
    except KeyboardInterrupt:
        complain("interrupted; the same command carries on from here")
        return INTERRUPTED
    return FLAGGED if any(each.verdict.faults or each.verdict.disputes for each in scores) else 0


def complain(message: str) -> None:
    print(printable(message), file=sys.stderr)


def run(arguments: argparse.Namespace) -> list[Score]:
    instances = [instance for instance in find_instances(arguments.folder) if arguments.only in instance.name]
    if not instances:
        raise BenchmarkError(f"no instance in {arguments.folder} has {arguments.only!r} in its name")
    classes = arguments.classes or ["free"]
    solvers = [parse_solver(specification) for specification in arguments.solvers]
    try:
        checker = parse_solver(arguments.checker)
    except BenchmarkError as error:
        raise BenchmarkError(f"{error}; choose another checker with --checker") from None
    runs = plan(instances, solvers, classes, arguments.cores, arguments.time_limit)
    for solver in [*solvers, checker]:
        try_out(solver)

    with open_results(arguments.results) as store:
        stored = [result.setup for result in store.results]
        runs = continuing(stored, runs)
        require_comparable(stored + [setup for setup, _ in runs])
        note_missing_flags([setup for setup, _ in runs])
        done = {setup.key for setup in stored}
        check_all = arguments.check == "all"
        jobs = [Job(setup, instance, checker, check_all) for setup, instance in runs if setup.key not in done]
        if jobs:
            execute(jobs, store, arguments.cluster, total=len(runs))
        return score(judge(store.results))


def note_missing_flags(setups: Sequence[Setup]) -> None:
    for setup in {(setup.solver, setup.search_class): setup for setup in setups}.values():
        if (flag := CLASS_FLAGS[setup.search_class]) and not has_class_flag(setup):
            how = f"with {' '.join(setup.class_arguments)}" if setup.class_arguments else "without"
            complain(f"note: {setup.solver} does not declare {flag}, and runs in the {setup.search_class} class {how}")


def execute(jobs: Sequence[Job], store: ResultsFile, cluster: str | None, total: int) -> None:
    from tqdm import tqdm

    results = (run_job(job) for job in jobs) if cluster is None else run_on_cluster(jobs, cluster)
    with contextlib.closing(results), tqdm(total=total, initial=total - len(jobs), unit="run") as bar:
        for result in results:
            store.add(result)
            bar.set_postfix_str(printable(f"{result.setup.instance}: {result.status}"), refresh=False)
            bar.update()


def report(arguments: argparse.Namespace) -> list[Score]:
    results = read_results(arguments.results)
    if not results:
        raise BenchmarkError(f"{arguments.results} holds no results yet")
    require_comparable([result.setup for result in results])
    for output in (arguments.html, arguments.csv):
        if output and output.exists() and output.samefile(arguments.results):
            raise BenchmarkError(f"writing {output} would destroy the results")
    scores = score(judge(results))
    if arguments.html:
        from benchmarks.challenge.report.page import render_page

        arguments.html.write_bytes(render_page(scores).encode(errors="backslashreplace"))
    if arguments.csv:
        arguments.csv.write_bytes(render_csv(scores).encode(errors="backslashreplace"))
    return scores


def seconds(text: str) -> float:
    if not 0 < float(text) <= LONGEST_TIME_LIMIT:
        raise argparse.ArgumentTypeError(f"must be above 0 and at most {LONGEST_TIME_LIMIT}")
    return float(text)


def count(text: str) -> int:
    if int(text) < 1:
        raise argparse.ArgumentTypeError("must be at least 1")
    return int(text)


def make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="python -m benchmarks.challenge", description="Benchmark solvers by the MiniZinc Challenge's rules."
    )
    commands = parser.add_subparsers(required=True, metavar="{run,report}")

    # Without abbreviations, a flag added later cannot break a command that works today.
    runner = commands.add_parser("run", help="run solvers on a folder of problems", allow_abbrev=False)
    runner.set_defaults(command=run)
    option = runner.add_argument
    option("folder", type=Path, help="problems in the Challenge's layout")
    option("results", type=Path, help="the results file; the runs that it already holds are skipped")
    option(
        "--solver",
        dest="solvers",
        action="append",
        required=True,
        metavar="SOLVER",
        help="'[LABEL=]NAME [FLAG ...]', where NAME is an id, a tag or a .msc file; repeat for each solver",
    )
    option("--class", dest="classes", action="append", choices=CLASS_FLAGS, help="may be repeated (default: free)")
    option("--time-limit", type=seconds, default=1200.0, metavar="SECONDS", help="with compilation (default: 1200)")
    option("--cores", type=count, default=4, metavar="N", help="the parallel class's -p (default: 4)")
    option("--only", default="", metavar="TEXT", help="only the instances that have TEXT in their names")
    option("--checker", default="gecode", metavar="SOLVER", help="the solver that checks solutions (default: gecode)")
    option("--check", choices=("all", "last"), default="all", help="which solutions of a run to check (default: all)")
    option("--cluster", metavar="ADDRESS", help="run on the workers of this Dask scheduler")

    reporter = commands.add_parser("report", help="score a results file", allow_abbrev=False)
    reporter.set_defaults(command=report)
    reporter.add_argument("results", type=Path, help="a file that `run` wrote")
    reporter.add_argument("--html", type=Path, metavar="FILE", help="write the report, which needs no other file")
    reporter.add_argument("--csv", type=Path, metavar="FILE", help="write a row for each run")
    return parser
