import subprocess
import sys

import pytest

from benchmarks import contractors, dense_tables, integer_table, pavings, sizes
from tests.benchmarks.support import ROOT, needs_minizinc

pytestmark = needs_minizinc


def test_the_integer_table_sets_the_paper_beside_a_run(capsys):
    integer_table.main(["--only", "fractions2/3b"])
    cells = capsys.readouterr().out.splitlines()[-1].split(" | ")
    assert (cells[1], cells[2], cells[4]) == ("3b", "1", "1,525")


def test_contractors_are_compared_with_fbpd(capsys):
    contractors.main(["--only", "win3", "--contractors", "hc4", "--limit", "600"])
    printed = capsys.readouterr().out
    assert "| T1/win3 | 2 | 2 | 2 |" in printed
    assert "| T1 | fbpd | 1 of 1 | 1.00 | - | 1.00 |" in printed


def test_the_dense_tables_hold_only_the_chosen_problems(capsys):
    dense_tables.main(["--only", "eq10"])
    printed = capsys.readouterr().out
    assert printed.count("| eq10 |") == 2 and "alpha" not in printed


def test_a_large_model_is_measured_at_two_sizes(capsys):
    sizes.main(["--only", "round_trip", "--limit", "600"])
    name, size, *figures = capsys.readouterr().out.splitlines()[-1].strip("| ").split(" | ")
    assert (name, size, [float(each) > 0 for each in figures]) == ("round_trip", "2,000", [True] * 4)


def test_a_paving_must_enclose_the_true_volume(capsys, monkeypatch):
    pavings.main(["--only", "s04"])
    assert "| yes |" in capsys.readouterr().out
    for wrong in (3.0, 3.3):
        monkeypatch.setitem(pavings.PROBLEMS, "s04", pavings.Problem(0.01, wrong))
        with pytest.raises(SystemExit, match=r"not between .*: s04"):
            pavings.main(["--only", "s04"])


def test_a_pattern_that_matches_nothing_lists_the_cases():
    with pytest.raises(SystemExit, match="matches none of: f2_2"):
        pavings.main(["--only", "absent"])


def test_overheads_prints_its_three_tables(tmp_path):
    """In a process of its own, since it takes over the alarm signal."""
    endless = tmp_path / "endless.fzn"
    endless.write_text("".join(f"var 1..1000: x{at} :: output_var;\n" for at in range(9)) + "solve satisfy;\n")
    flags = ["--runs", "1", "--read", endless, "--interrupt", endless, "--after", "0.3"]
    command = [sys.executable, "-m", "benchmarks.overheads", *flags]
    printed = subprocess.run(command, cwd=ROOT, check=True, capture_output=True, text=True).stdout
    assert all(row in printed for row in ("| python -c pass |", "| fzsolver, until ready to search |", "| 0.3 |"))
