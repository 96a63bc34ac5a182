from pathlib import Path

import pytest

from benchmarks.challenge.errors import BenchmarkError
from benchmarks.challenge.report.table import rows
from benchmarks.challenge.scoring import score
from benchmarks.challenge.storage import HEADER, open_results, read_results
from benchmarks.challenge.verdicts import judge
from tests.benchmarks.support import result, store

# Never regenerate this file: it stands for those that users have kept.
VERSION_1 = Path(__file__).with_name("results-v1.jsonl")


def test_a_version_1_file_opens():
    assert rows(score(judge(read_results(VERSION_1)))) == [
        ("pair/3.dzn", "free", "quick", "maximize", "optimal", 8, 15.2, 2, 1, 1, 0.8, ""),
        (
            "pair/3.dzn",
            "free",
            "slow",
            "maximize",
            "satisfied",
            8,
            60,
            1,
            1,
            0,
            0.2,
            "it did not stop at the time limit",
        ),
    ]


def test_a_file_cut_anywhere_carries_on_to_the_same_results(results_path, monkeypatch):
    monkeypatch.setattr("os.fsync", lambda descriptor: None)
    results = [result("a", "optimal", 1, 2**62 + 1), result("é", "satisfied", 2, 0.5)]
    whole = store(results_path, results).read_bytes()
    for length in range(len(whole)):
        results_path.write_bytes(whole[:length])
        kept = read_results(results_path)
        assert kept == results[: max(0, whole[: length + 1].count(b"\n") - 1)]
        assert store(results_path, results[len(kept) :]).read_bytes() == whole


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (HEADER.replace(b"1", b"2") + b"{torn", "format version 2 .* newer release"),
        (b"my notes", "not a results file"),
        (b"\xff\x00\nmore", "not a results file"),
        (HEADER + b"{torn\n", "line 2 .* damaged"),
        (HEADER + b"{}\n", "no setup"),
        (VERSION_1.read_bytes().replace(b"15.2", b"NaN"), "line 2 .*unexpected nan"),
        (VERSION_1.read_bytes().replace(b'"satisfied"', b'"great"'), "line 3 .*unexpected 'great'"),
        (VERSION_1.read_bytes().replace(b'"slow"', b'"quick"'), "line 3 .* repeats"),
    ],
    ids=["newer", "text", "binary", "torn inside", "field missing", "not a time", "not a status", "repeat"],
)
def test_an_unreadable_file_is_refused_and_left_alone(results_path, content, message):
    results_path.write_bytes(content)
    with pytest.raises(BenchmarkError, match=message):
        store(results_path, [])
    assert results_path.read_bytes() == content


def test_two_runs_cannot_share_a_file(results_path):
    pytest.importorskip("fcntl")
    with open_results(results_path), pytest.raises(BenchmarkError, match="another run"):
        store(results_path, [])
