"""Runs the manual's examples, and holds its tables and links to the code. docs/architecture.md gives the markup."""

import doctest
import json
import os
import re
import shlex
import shutil
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path
from types import ModuleType

import pytest

from fzsolver.branching.choices import VALUE_CHOICES, VARIABLE_CHOICES
from fzsolver.frontend import registration
from fzsolver.frontend.usage import usage
from fzsolver.search.restarts import POLICIES
from fzsolver.tactics.scheduler import FREEDOM, TACTICS
from tests.support.models import golomb
from tests.support.solving import solve

ROOT = Path(__file__).resolve().parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
# The commands on these pages are benchmarks, which take too long to run here.
MEASUREMENTS = ("benchmarks.md", "benchmark-runner.md", "dense-linear.md")
MANUAL = [page for page in PAGES if page.name not in MEASUREMENTS]
# Only these may stand in a block that is not run. They install, build, or start a cluster.
SET_UP = ("pip install ", "scripts/", "python setup.py ", "python typings/generate.py", "dask ", "export SCHEDULER=")
FENCE = re.compile(r"^```(\w*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)


def name_of(page):
    return page.name


def text_of(page):
    return page.read_text(encoding="utf-8")


def blocks(page, *languages):
    return [body for language, body in FENCE.findall(text_of(page)) if language in languages]


@pytest.fixture
def shell(command, solver_folder, tmp_path):
    """Runs a line beside a copy of the examples, for a user with a fresh home who has registered the solver."""
    home, programs, folder = (tmp_path / name for name in ("home", "bin", "work"))
    shutil.copytree(ROOT / "examples", folder / "examples")
    (folder / "benchmarks").symlink_to(ROOT / "benchmarks")
    programs.mkdir()
    (programs / "fzsolver").write_text(f'#!/bin/sh\nexec {shlex.join(command)} "$@"\n')
    (programs / "fzsolver").chmod(0o755)
    environment = {name: value for name, value in os.environ.items() if name != "MZN_SOLVER_PATH"}
    environment |= {
        "HOME": str(home),
        "PATH": f"{programs}{os.pathsep}{os.environ['PATH']}",
        "PYTHONPATH": str(Path(registration.__file__).parent.parent),
    }

    def run(line, **variables):
        result = subprocess.run(
            ["bash", "-o", "pipefail", "-c", line],
            cwd=folder,
            env=environment | variables,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            timeout=300,
        )
        assert result.returncode == 0, f"$ {line}\n{result.stdout}"
        return result.stdout

    home.mkdir()
    assert Path(json.loads(run("minizinc --config-dirs"))["userSolverConfigDir"]).is_relative_to(home)
    run("fzsolver --register")
    run.folder = folder
    return run


@contextmanager
def variables_for(line):
    if "$SCHEDULER" not in line:
        yield {}
        return
    from distributed import LocalCluster

    with LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None) as cluster:
        yield {"SCHEDULER": cluster.scheduler_address}


@pytest.mark.parametrize("page", [page for page in MANUAL if blocks(page, "console")], ids=name_of)
def test_commands_print_what_is_shown(page, shell):
    for model in blocks(page, "minizinc", "flatzinc"):
        name = re.match(r"% (\S+)\n", model)[1]
        assert any(name in session for session in blocks(page, "console")), f"{name} is never run"
        (shell.folder / name).write_text(model)
    for session in blocks(page, "console"):
        assert session.startswith("$ ")
        for example in re.split(r"^\$ ", session, flags=re.MULTILINE)[1:]:
            line, _, shown = example.partition("\n")
            with variables_for(line) as variables:
                printed = shell(line, **variables)
            is_as_shown = doctest.OutputChecker().check_output(shown.strip(), printed.strip(), doctest.ELLIPSIS)
            assert is_as_shown, f"$ {line}\n{printed}"


@pytest.mark.parametrize("page", [page for page in MANUAL if blocks(page, "pycon")], ids=name_of)
def test_python_sessions_print_what_is_shown(page, shell):
    (shell.folder / "session.txt").write_text("\n".join(blocks(page, "pycon")))
    shell(shlex.join([sys.executable, "-m", "doctest", "-o", "ELLIPSIS", "session.txt"]))


@pytest.mark.parametrize("page", MANUAL, ids=name_of)
def test_only_set_up_commands_go_unrun(page):
    for language, body in FENCE.findall(text_of(page)):
        assert language in ("console", "pycon", "minizinc", "flatzinc", "sh", "python")
        assert language != "sh" or all(line.startswith(SET_UP) for line in body.splitlines())


def test_the_options_page_has_exactly_the_flags_of_the_help():
    flag = r"(?<![\w-])--?[a-z][a-z-]*"
    in_help = set(re.findall(flag, usage().partition("Examples:")[0]))
    rows = re.findall(r"^\| (`-.*?) \|", text_of(ROOT / "docs" / "options.md"), re.MULTILINE)
    assert set(re.findall(flag, " ".join(rows))) == in_help | {"-h"}


def test_every_search_choice_is_listed():
    page = text_of(ROOT / "docs" / "constraints.md")
    assert [name for name in (*VARIABLE_CHOICES, *VALUE_CHOICES, *POLICIES) if f"`{name}`" not in page] == []


def anchors(page):
    headings = re.findall(r"^#+ (.*)", FENCE.sub("", text_of(page)), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_relative_links_resolve(page):
    broken = []
    for link in re.findall(r"\]\((?!\w+:)([^)\s]+)\)", FENCE.sub("", text_of(page))):
        path, _, anchor = link.partition("#")
        target = page.parent / path if path else page
        if not target.exists() or (anchor and anchor not in anchors(target)):
            broken.append(link)
    assert broken == []


def test_the_readme_links_to_every_page():
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in text_of(PAGES[0])] == []


def test_the_example_of_a_tactic_takes_turns(monkeypatch):
    [code] = [
        body for language, body in FENCE.findall(text_of(ROOT / "docs" / "architecture.md")) if language == "python"
    ]
    module = ModuleType("fzsolver.tactics.lowest_first")
    exec(code, vars(module))
    monkeypatch.setitem(sys.modules, module.__name__, module)
    monkeypatch.setitem(TACTICS, "lowest_first.LowestFirst", FREEDOM)
    turns, take_turn = [], module.LowestFirst.take_turn
    module.LowestFirst.take_turn = lambda self: turns.append(self) or take_turn(self)
    run, _ = solve(golomb(7), free_search=True)
    assert (run.status, run.objective) == ("OPTIMAL", 25)
    assert turns
