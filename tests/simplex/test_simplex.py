"""Linear programs of every shape, against HiGHS."""

import math
from random import Random

import highspy
import pytest

from tests.support.models import ROUNDS
from tests.support.scaling import scaled_down
from tests.support.solving import solve


def random_program(random, count):
    """Bounds, rows as `(weights by column, relation, limit)`, and costs. Small whole weights make it degenerate."""
    point = [random.randint(-3, 6) for _ in range(count)]
    ends = [0, 0, 1, 5, math.inf] if random.random() < 0.7 else [0, 2]
    bounds = [(value - random.choice(ends), value + random.choice(ends[1:])) for value in point]
    rows = []
    for _ in range(random.randint(1, 2 * count)):
        scale = random.choice([1, 1, 1, 1, 0.1, 1e4])
        columns = random.sample(range(count), random.randint(1, min(count, 7)))
        weights = {column: scale * random.choice([-2, -1, 1, 1, 3, 7]) for column in columns}
        is_equation = random.random() < 0.15 and scale != 0.1
        slack = 0 if is_equation else scale * random.choice([0, 0, 1, 4] * count + [-9])
        rows.append(
            (weights, "eq" if is_equation else "le", round(sum(w * point[c] for c, w in weights.items()) + slack, 6))
        )
    return bounds, rows, [random.choice([0, 1, -1, 2.5, -3]) for _ in point]


def as_flatzinc(bounds, rows, costs):
    lines = [f"var float: x{at};" for at in range(len(bounds))] + ["var float: cost :: output_var :: is_defined_var;"]
    for at, (low, high) in enumerate(bounds):
        lines += [f"constraint float_le({low:.1f},x{at});"] * (low > -math.inf)
        lines += [f"constraint float_le(x{at},{high:.1f});"] * (high < math.inf)
    for weights, relation, limit in rows:
        names = ",".join(f"x{column}" for column in weights)
        lines.append(
            f"constraint float_lin_{relation}({[round(float(w), 6) for w in weights.values()]},"
            f"[{names}],{float(limit)});"
        )
    names = ",".join(f"x{at}" for at in range(len(costs)))
    lines.append(f"constraint float_lin_eq({[*map(float, costs), -1.0]},[{names},cost],0.0) :: defines_var(cost);")
    return "\n".join([*lines, "solve minimize cost;"])


def by_highs(bounds, rows, costs):
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("presolve", "off")
    for (low, high), cost in zip(bounds, costs):
        highs.addCol(cost, low, high, 0, [], [])
    for weights, relation, limit in rows:
        highs.addRow(
            limit if relation == "eq" else -math.inf, limit, len(weights), list(weights), list(weights.values())
        )
    highs.run()
    highs.resetGlobalScheduler(True)
    names = {"kOptimal": "OPTIMAL", "kInfeasible": "UNSATISFIABLE", "kUnbounded": "UNBOUNDED"}
    return names.get(highs.getModelStatus().name), highs.getObjectiveValue()


@pytest.mark.parametrize("count", [2, 5, 15, 60])
@pytest.mark.parametrize("rows_from_cold", [1, 10_000])
def test_a_linear_program_is_settled_at_the_root(count, rows_from_cold):
    settled = 0
    for seed in range(15 * ROUNDS):
        program = random_program(Random(f"{count} {seed}"), count)
        status, optimum = by_highs(*program)
        with scaled_down(MOST_ROWS_FROM_COLD=rows_from_cold):
            run, _ = solve(as_flatzinc(*program), work_limit=10**8)
        if status == "OPTIMAL":
            assert (run.status, run.statistics()["nodes"]) == (status, 1), seed
            assert run.objective == pytest.approx(optimum, rel=1e-6, abs=1e-6)
            settled += 1
        elif status is not None:
            assert run.status == status, seed
    assert settled > 1
