"""On a real Dask cluster of two worker processes on loopback."""

import os
import signal
import socket

import pytest
from distributed import Client, LocalCluster

from tests.support.models import golomb, queens
from tests.support.scaling import scaled_down
from tests.support.solving import start


@pytest.fixture(scope="module")
def client():
    settings = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    with LocalCluster(**settings) as cluster, Client(cluster, set_as_default=False) as client:
        yield client


def solve_on(client, model, kills, **options):
    client.wait_for_workers(2)
    victim = next(iter(client.run(os.getpid).values()))
    run, solutions = start(model, cluster=client.scheduler.address, **options), []
    for solution in run.solutions():
        solutions.append(solution.values)
        if kills and len(solutions) == 3:
            os.kill(victim, signal.SIGKILL)
    return run, solutions


@pytest.mark.parametrize("kills", [False, True])
def test_the_same_count_as_one_process(client, kills):
    run, solutions = solve_on(client, queens(11), kills, all_solutions=True)
    assert (run.status, len(solutions), len(set(solutions))) == ("ALL_SOLUTIONS", 2680, 2680)


@pytest.mark.parametrize("kills", [False, True])
def test_the_same_optimum_as_one_process(client, kills):
    run, _ = solve_on(client, golomb(9), kills)
    assert (run.status, run.objective) == ("OPTIMAL", 44)


def test_unbounded_integers_are_searched_on_the_cluster(client):
    model = """var int: x :: output_var; var int: y :: output_var; var int: cost;
        constraint int_lin_le([-3, -2], [x, y], -1000003); constraint int_lin_le([-1, -4], [x, y], -700001);
        constraint int_lin_eq([5, 7, -1], [x, y, cost], 0); solve minimize cost;"""
    with scaled_down(LARGEST_UNBOXED=0, FIRST_BOX_WORK=-(10**9)):
        run, _ = solve_on(client, model, kills=False)
    costs = [5 * max(-((2 * y - 1000003) // 3), 700001 - 4 * y) + 7 * y for y in range(109_000, 111_000)]
    assert (run.status, run.objective, run.warned) == ("OPTIMAL", min(costs), set())


def test_an_absent_scheduler_gives_a_message(monkeypatch):
    monkeypatch.setattr("fzsolver.parallel.cluster.SECONDS_TO_CONNECT", 0.3)
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        with pytest.raises(Exception, match="cannot reach the cluster"):
            list(start(queens(6), cluster=f"tcp://127.0.0.1:{reserved.getsockname()[1]}").solutions())
