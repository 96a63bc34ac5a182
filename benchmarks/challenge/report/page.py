"""The report as one HTML file."""

import base64
import hashlib
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

import jinja2

from benchmarks.challenge.report import charts, table
from benchmarks.challenge.results import Result
from benchmarks.challenge.scoring import Score
from benchmarks.challenge.standings import Standing, standings

HERE = Path(__file__).parent


def render_page(scores: Sequence[Score]) -> str:
    verdicts = [score.verdict for score in scores]
    setups = [verdict.result.setup for verdict in verdicts]
    classes = standings(scores)
    script = (HERE / "sort.js").read_text(encoding="utf-8")
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(HERE), autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True
    )
    return environment.get_template("page.html").render(
        time_limit=setups[0].time_limit,
        instance_count=len({setup.instance for setup in setups}),
        solvers={setup.solver: setup for setup in sorted(setups, key=lambda setup: setup.solver)},
        classes=classes,
        cactus={name: cactus_chart(rows, setups[0].time_limit) for name, rows in classes.items()},
        objectives=objective_charts([verdict.result for verdict in verdicts if verdict.counts]),
        flagged=[verdict for verdict in verdicts if verdict.faults or verdict.disputes],
        rows=table.rows(scores),
        layout=charts,
        script=script,
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    )


def cactus_chart(rows: Sequence[Standing], time_limit: float) -> charts.Chart:
    series = {row.solver: [(seconds, n) for n, seconds in enumerate(row.finish_times, start=1)] for row in rows}
    return charts.step_chart(series, time_limit, from_zero=True)


def objective_charts(results: Sequence[Result]) -> dict[tuple[str, str, str], charts.Chart]:
    """A chart for each instance, class and goal in which some solver found an objective."""
    contests = defaultdict(list)
    for result in sorted(results, key=lambda result: result.setup.key):
        if result.objective is not None:
            contests[result.setup.instance, result.setup.search_class, str(result.goal)].append(result)
    return {
        name: charts.step_chart({run.setup.solver: progress(run) for run in runs}, max(run.seconds for run in runs))
        for name, runs in contests.items()
    }


def progress(result: Result) -> list[charts.Point]:
    return [(solution.seconds, solution.objective) for solution in result.solutions if solution.objective is not None]
