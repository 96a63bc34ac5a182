"""`--cluster` on a scheduler and two worker processes on loopback."""

import pytest

from benchmarks.challenge.storage import read_results
from tests.benchmarks.support import ROOT, mock_solver, needs_minizinc, printing, write_files

distributed = pytest.importorskip("distributed")
pytestmark = needs_minizinc


@pytest.fixture
def cluster(monkeypatch, tmp_path):
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "local_directory": str(tmp_path / "dask")}
    with distributed.LocalCluster(n_workers=2, threads_per_worker=1, **options) as cluster:
        yield cluster


def test_runs_spread_over_both_workers_and_outlive_one(run, cluster, problems, results_path, tmp_path):
    write_files(problems, {f"pair/{n}.dzn": f"n = {n};" for n in (4, 5, 6)})
    workers = {str(nanny.pid) for nanny in cluster.workers.values()}
    # The solver's parent is the driver, whose parent is the worker. The first run of all kills its worker.
    script = f"""
worker=$(ps -o ppid= -p $PPID | tr -d ' ')
echo $worker >> {tmp_path}/log
case $worker in {"|".join(workers)}) mkdir {tmp_path}/once 2>/dev/null && kill -9 $worker;; esac
{printing((3, 2, 8))}"""
    assert run("--solver", mock_solver(tmp_path, "spy", script), "--cluster", cluster.scheduler_address) == 0
    assert sorted(
        (each.setup.instance, each.objective, each.solutions[0].check) for each in read_results(results_path)
    ) == [(f"pair/{n}.dzn", 8, "valid") for n in (3, 4, 5, 6)]
    seen = (tmp_path / "log").read_text().split()
    assert workers <= set(seen)
    assert len(seen) > 4


def test_a_malformed_address_is_an_error(run, tmp_path, capsys):
    assert run("--solver", mock_solver(tmp_path, "idle", ""), "--cluster", "nonsense://127.0.0.1") == 2
    assert "cannot reach a Dask scheduler" in capsys.readouterr().err
