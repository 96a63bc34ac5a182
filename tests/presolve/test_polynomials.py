from random import Random

import pytest

from tests.support.models import MODELS, ROUNDS
from tests.support.solving import Problem, Var, all_solutions, solve, start

APPROACHES = ["auto", "1a", "1b", "2a", "2b", "3a", "3b", "3c"]


def random_chains(random):
    """FlatZinc's chains of products and sums, and the solutions found by evaluating them."""
    problem = Problem()
    inputs = [problem.new("int", random.sample(range(-4, 5), random.randint(2, 5))) for _ in range(3)]
    rows = list(problem.assignments())
    operands, lines = list(inputs), []
    for number in range(random.randint(1, 6)):
        a, b, result = random.choice(operands), random.choice(operands), Var(f"t{number}", "int")
        weights, constant, style = (
            [random.randint(-3, 3), random.choice([0, 1, -2])],
            random.choice([0, 0, 5]),
            random.random(),
        )
        for row in rows:
            linear = weights[0] * row[a] + weights[1] * row[b] - constant
            row[result] = row[a] * row[b] if style < 0.5 else row[a] ** 3 if style < 0.65 else linear
        call = f"int_times({a},{b},{result})" if style < 0.5 else f"int_pow_fixed({a},3,{result})"
        call = call if style < 0.65 else f"int_lin_eq({[*weights, -1]},{[a, b, result]},{constant})"
        low, high = sorted(random.choice(rows)[result] for _ in range(2))
        is_bounded = random.random() < 0.2
        rows = [row for row in rows if not is_bounded or low <= row[result] <= high]
        lines.append(
            f"var {f'{low}..{high}' if is_bounded else 'int'}: {result} :: var_is_introduced :: is_defined_var;"
        )
        lines.append(f"constraint {call} :: defines_var({result});")
        operands.append(result)
    a, b = random.choice(operands[3:]), random.choice(operands)
    planted = random.choice(rows)
    name, test = random.choice([("eq", int.__eq__), ("le", int.__le__), ("ne", int.__ne__)])
    lines.append(f"constraint int_lin_{name}([2,-1],{[a, b]},{2 * planted[a] - planted[b]});")
    expected = {
        tuple(row[each] for each in inputs) for row in rows if test(2 * row[a] - row[b], 2 * planted[a] - planted[b])
    }
    return str(problem).replace("solve", "\n".join([*lines, "solve"])), expected


@pytest.mark.parametrize("schedule", ["hierarchical", "queue"])
@pytest.mark.parametrize("approach", APPROACHES)
def test_every_approach_keeps_the_solutions(approach, schedule):
    for seed in range(60 * ROUNDS):
        model, expected = random_chains(Random(seed))
        learning = ["on", "off"][seed % 2]
        assert all_solutions(model, arithmetic=approach, schedule=schedule, learning=learning) == expected, model


def presolved(model, **options):
    return sorted(constraint.name for constraint in start(model, **options).prepare().model.constraints)


def test_chains_become_powers_and_share_subterms(flatten):
    assert presolved(flatten("var -9..9: x; var 0..99: y; constraint x*x*x = y;")) == ["int_pow_fixed"]
    assert presolved(flatten("var -9..9: x; var 0..99: y; constraint (2*x)*x = y;")) == ["int_lin_eq", "int_pow_fixed"]
    shared = "var 2..9: x; var 2..9: y; var 2..9: z; constraint (x*y)*z + (z*x)*y <= 99;"
    assert presolved(flatten(shared)) == ["int_lin_le", "product", "product"]
    factored = presolved(flatten(shared.replace(" <= 99", " + x <= 99")))
    assert factored == ["int_lin_eq", "int_lin_le", "product", "product"]


def test_expansion_stops_before_it_blows_up(flatten):
    model = flatten("array [1..30] of var 0..2: x; var int: p; constraint p = product(i in 1..15)(x[i] + x[i+15] + 1);")
    assert len(presolved(model, arithmetic="3c")) < 2000


@pytest.mark.parametrize(
    ("name", "approach", "nodes"), [("cubes", "3c", 169_755), ("cubes", "3a", 206_405), ("sumprod14", "3c", 55_385)]
)
def test_node_counts_of_the_paper(flatten, name, approach, nodes):
    model = flatten(MODELS / "integer" / f"{name}.mzn")
    run, _ = solve(model, all_solutions=True, arithmetic=approach, learning="off", verify=False)
    assert run.statistics()["nodes"] == nodes
