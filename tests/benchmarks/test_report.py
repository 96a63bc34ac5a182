import csv
import html
import json
import os
import re
import shutil
import subprocess

import pytest

from benchmarks.challenge.cli import main
from benchmarks.challenge.report import charts
from tests.benchmarks.support import result, store

MARKUP = '"></title></svg></script><img src=x onerror="document.title=1">'
BIG = 2**62


def report(tmp_path, results):
    page, table = tmp_path / "report.html", tmp_path / "report.csv"
    main(["report", str(store(tmp_path / "results.jsonl", results)), "--html", str(page), "--csv", str(table)])
    with table.open(newline="", encoding="utf-8") as file:
        return page.read_text(encoding="utf-8"), list(csv.DictReader(file))


def test_names_stay_text_in_a_page_that_loads_nothing(tmp_path):
    names = {"instance": MARKUP, "search_class": MARKUP, "solver_version": MARKUP}
    page, _ = report(tmp_path, [result(MARKUP, "optimal", 1, 5, **names), result("b", "optimal", 1, 6, **names)])
    assert MARKUP in html.unescape(page)
    assert "<img" not in page
    assert not re.search(r"<[^>]*\b(src|href)=\"|url\(|@import", page)
    assert "it calls 6 optimal" in page


@pytest.mark.parametrize("name", ["=1+1", "+1", "-1", "@SUM(A1)", "\t=1", " =1", '=A1,"\n=2'])
def test_names_are_no_formulas_and_numbers_stay_numbers(tmp_path, name):
    _, (row,) = report(tmp_path, [result(name, "optimal", 1, -5, instance=name)])
    assert (row["instance"], row["solver"], row["objective"]) == ("'" + name, "'" + name, "-5")


def test_names_cannot_drive_the_terminal_or_break_the_encoding(tmp_path, capsys):
    _, (row,) = report(tmp_path, [result("\x1b[2J\udcff", "unknown")])
    assert r"\x1b[2J\udcff" in capsys.readouterr().out
    assert row["solver"].endswith(r"\udcff")


def test_a_chart_tells_large_objectives_apart():
    chart = charts.step_chart({"a": [(0.0, BIG + 2), (5.0, BIG)]}, until=10.0)
    middle = (charts.LEFT + charts.RIGHT) / 2
    assert [mark[:2] for mark in chart.lines[0].marks] == [(charts.LEFT, charts.TOP), (middle, charts.BOTTOM)]
    assert [label for _, label in chart.y_ticks] == [str(BIG + step) for step in range(3)]


def test_the_cactus_plot_counts_only_right_and_finished_runs(tmp_path):
    results = [
        result("a", "satisfied", 7, goal="satisfy", instance="1"),
        result("a", "unsatisfiable", 3, instance="2"),
        result("a", "satisfied", 1, 50, instance="3"),
        result("a", "optimal", 2, 60, instance="4", check="invalid"),
    ]
    page, _ = report(tmp_path, results)
    cactus, objective = (re.findall("<title>(.*?)</title>", figure) for figure in page.split("<figure>")[1:])
    assert (cactus, objective) == (["a: 1 at 3 s", "a: 2 at 7 s"], ["a: 50 at 1 s"])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["report", "absent.jsonl"], "No such file"),
        (["report", "empty.jsonl"], "no results yet"),
        (["report", "one.jsonl", "--csv", "one.jsonl"], "would destroy"),
        (["report", "one.jsonl", "--html", "absent/report.html"], "No such file"),
        (["run", "absent", "new.jsonl", "--solver", "a"], "not a folder"),
        (["run", ".", "new.jsonl", "--solver", "a"], "no .mzn model"),
    ],
)
def test_bad_paths_are_errors(tmp_path, monkeypatch, capsys, arguments, message):
    monkeypatch.chdir(tmp_path)
    store(tmp_path / "empty.jsonl", [])
    store(tmp_path / "one.jsonl", [result("a", "unknown")])
    assert main(arguments) == 2
    assert message in capsys.readouterr().err


CLICKS = """
<iframe src="report.html" onload="
  const table = this.contentDocument.getElementById('runs');
  const orders = ['Objective', 'Objective', 'Instance'].map((name) => {
    [...table.querySelectorAll('button')].find((button) => button.textContent === name).click();
    return [...table.tBodies[0].rows].map((row) => row.cells[0].textContent);
  });
  document.getElementById('orders').textContent = JSON.stringify(orders);
"></iframe><pre id="orders"></pre>
"""


@pytest.mark.skipif(not shutil.which("chromium"), reason="needs `chromium` on the PATH")
def test_a_browser_sorts_the_table(tmp_path):
    objectives = {"p1": BIG + 1, "p2": BIG, "p3": None, "p10": 9, MARKUP: -10.5}
    statuses = {name: "unknown" if objective is None else "satisfied" for name, objective in objectives.items()}
    report(tmp_path, [result("a", statuses[name], 1, objectives[name], instance=name) for name in objectives])
    (tmp_path / "clicks.html").write_text(CLICKS)
    flags = [
        *("--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking"),
        *("--disable-component-update", "--disable-sync", "--allow-file-access-from-files", "--dump-dom"),
        f"--user-data-dir={tmp_path / 'profile'}",
        *(["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []),
    ]
    command = ["chromium", *flags, (tmp_path / "clicks.html").as_uri()]
    dom = subprocess.run(command, capture_output=True, text=True, check=True, timeout=120).stdout
    assert json.loads(html.unescape(re.search('<pre id="orders">(.*)</pre>', dom)[1])) == [
        [MARKUP, "p10", "p2", "p1", "p3"],
        ["p1", "p2", "p10", MARKUP, "p3"],
        [MARKUP, "p1", "p2", "p3", "p10"],
    ]
