"""Solves planted models in several modes, and checks every claim against every solution that is known.

python -m tests.fuzzing.campaign FIRST COUNT      runs those seeds; with COUNT 1 it also prints the model
"""

import os
import sys
import time
import traceback
from collections import Counter
from contextlib import suppress
from random import Random

from fzsolver.common.stop import Stopped
from fzsolver.solving.preparation import solution_values
from tests.fuzzing.planting import planted_model
from tests.support.scaling import SMALL, scaled_down
from tests.support.solving import start

MODES = [{}, {"free_search": True}, {"learning": "off"}, {"parallel": 2}]
TACTICS = ["plan", "activity", "neighbourhoods", "cores", "wandering", "relaxation", "bounding", "local search"]
TACTICS += ["symmetry", "optimism", "inprocessing"]
WORK_LIMIT = 500_000
MOST_SOLUTIONS = 60
# Workers count their own work, so a clock ends a parallel run.
PARALLEL_SECONDS = 0.04
FLOAT_MARGIN = 1e-4


def with_emphasis(run, emphasis):
    """Each tactic of free search should have runs in which it does most of the work."""
    load = run.load

    def load_with_emphasis(*arguments):
        driver = load(*arguments)
        driver.emphasis = emphasis
        return driver

    run.load = load_with_emphasis
    return run


def run_mode(model, known, options, emphasis):
    """The finished run, and the values of all variables in its last solution if this process held that."""
    run, values = start(model.text(), verify=True, **options), None
    run.known_solution = None if model.floats and options.get("all_solutions") else known
    if "parallel" in options:
        run.stop.deadline = time.monotonic() + PARALLEL_SECONDS
    else:
        run.stop.work_limit = WORK_LIMIT
    with suppress(Stopped):
        for _ in with_emphasis(run, emphasis).solutions():
            if run.solution_count == MOST_SOLUTIONS:
                break
            if (holder := run.searcher.holder()) is not None:
                found = solution_values(holder.model, holder)
                values = {each.name: value for each, value in found.items() if each.name in known}
    return run, values


def check_claims(model, runs):
    assert all(run.status != "UNSATISFIABLE" for run in runs), "a false proof that there is no solution"
    statuses = {run.status for run in runs}
    assert not {"OPTIMAL", "UNBOUNDED"} <= statuses, "both an optimum and none"
    if model.objective is None:
        counts = {run.solution_count for run in runs if run.status == "ALL_SOLUTIONS" and not model.floats}
        assert all(run.solution_count <= count for run in runs for count in counts), "solutions are missing"
        return
    sign, solved = 1 if model.goal == "maximize" else -1, [run for run in runs if run.objective is not None]
    best = max([sign * model.values[model.objective], *[sign * run.objective for run in solved]])
    margin = FLOAT_MARGIN * max(1, abs(best)) if isinstance(best, float) else 0
    for run in solved:
        assert sign * run.statistics()["objectiveBound"] >= best - margin, f"a false bound under {vars(run.options)}"
        assert run.status != "OPTIMAL" or sign * run.objective >= best - margin, "a false optimum"


def check_seed(seed):
    """Returns the statuses."""
    random = Random(seed)
    model, runs = planted_model(random), []
    known, sign = model.values, 1 if model.goal == "maximize" else -1
    enumerates = model.objective is None and random.random() < 0.5
    for mode in random.sample(MODES, len(MODES)):
        options = {**mode, "random_seed": random.randrange(1000), "all_solutions": enumerates}
        options["free_search"] = "free_search" in mode or ("parallel" in mode and random.random() < 0.5)
        options["relaxation"] = random.choice(["auto", "auto", "on"])
        options["arithmetic"] = random.choice(["auto"] * 9 + ["1a", "2a", "3b"])
        share = random.choice([0, 0.3, 0.7, 0.7, 1])
        with scaled_down("FIRST_WINDOW_BITS", *[name for name in SMALL if random.random() < share]):
            run, values = run_mode(model, known, options, {name: random.choice([0.02, 1, 30]) for name in TACTICS})
        runs.append(run)
        # The better the known solution, the longer it is checked. One with floats is only nearly a solution.
        if values and model.objective and not model.floats:
            known = max(known, values, key=lambda each: sign * each[model.objective])
    check_claims(model, runs)
    return [run.status for run in runs]


def main(first, count):
    statuses, faults = Counter(), 0
    if count == 1:
        print(planted_model(Random(first)).text())
    for seed in range(first, first + count):
        try:
            statuses.update(check_seed(seed))
        except Exception:
            faults += 1
            print(f"seed {seed}: {traceback.format_exc(limit=None if count == 1 else -2)}", flush=True)
    print(f"{count} models, {faults} faults, {dict(statuses)}")
    return faults > 0


if __name__ == "__main__":
    # With no other thread, workers are forked, and so have the same thresholds and the same known solution.
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    sys.exit(main(int(sys.argv[1]), int(sys.argv[2])))
