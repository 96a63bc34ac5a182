import subprocess
import time
from random import Random

import psutil
import pytest

from fzsolver import solve_text
from tests.support.models import ROUNDS, cover, golomb, queens, statistics_of
from tests.support.solving import all_solutions, solve


@pytest.mark.parametrize("free_search", [False, True])
def test_a_portfolio_proves_the_optimum(free_search):
    run, solutions = solve(golomb(9), parallel=3, free_search=free_search)
    assert (run.status, run.objective) == ("OPTIMAL", 44)
    assert [each[-1] for each in solutions] == sorted({each[-1] for each in solutions}, reverse=True)


def test_a_portfolio_on_satisfaction():
    assert solve(queens(3), parallel=2)[0].status == "UNSATISFIABLE"
    assert len(solve(queens(12), parallel=2)[1]) == 1


def test_enumeration_gives_each_solution_once():
    assert all_solutions(queens(10), parallel=2) == all_solutions(queens(10))


def started(command, tmp_path, model, *flags):
    """The solver and its workers, once the first solution is out."""
    (tmp_path / "model.fzn").write_text(model)
    arguments = [*command, "-a", "-s", "-p", "3", *flags, tmp_path / "model.fzn"]
    process = subprocess.Popen(arguments, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True, bufsize=1)
    first = process.stdout.readline()
    return process, psutil.Process(process.pid).children(), first


@pytest.mark.parametrize(
    ("model", "name", "value"),
    [(queens(11), "solutions", "2680"), (golomb(10), "objective", "55")],
    ids=["split", "portfolio"],
)
def test_a_dead_worker_costs_only_its_work(command, tmp_path, model, name, value):
    process, workers, first = started(command, tmp_path, model)
    workers[0].kill()
    output = first + process.stdout.read()
    assert (process.wait(), statistics_of(output)[name]) == (0, value)
    assert len(set(output.split("----------"))) == output.count("----------") + 1
    assert "==========" in output
    assert "a worker has died" in process.stderr.read()


def test_no_worker_outlives_a_killed_solver(command, tmp_path):
    process, workers, _ = started(command, tmp_path, golomb(16))
    process.kill()
    process.wait()
    deadline = time.monotonic() + 60
    while (alive := [each for each in workers if is_alive(each)]) and time.monotonic() < deadline:
        time.sleep(0.05)
    assert (len(workers), alive) == (2, [])


def is_alive(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def test_splitting_keeps_the_progress_of_creeping_bounds():
    model = "var int: x :: output_var; var int: y :: output_var; constraint int_le(2,x); constraint int_le(x,y);"
    model += f"constraint int_times(x,y,{1000003 * 998244353}); solve satisfy;"
    run, solutions = solve(model, all_solutions=True, parallel=2)
    assert (run.status, solutions) == ("ALL_SOLUTIONS", [(1000003, 998244353)])


def test_cancelling_a_resting_search_ends_its_workers():
    before = set(psutil.Process().children())
    search = solve_text(golomb(16), parallel=2)
    next(search)
    [worker] = set(psutil.Process().children()) - before
    search.cancel()
    deadline = time.monotonic() + 60
    while is_alive(worker) and time.monotonic() < deadline:
        time.sleep(0.05)
    assert (is_alive(worker), list(search)) == (False, [])


def test_shared_clauses_keep_the_optimum(fzsolver):
    for seed in range(3 * ROUNDS):
        model = cover(Random(seed), 36)
        together, alone = (statistics_of(fzsolver(model, "-f", "-s", "--verify", "-p", n).stdout) for n in "31")
        assert together["objective"] == together["objectiveBound"] == alone["objectiveBound"]
