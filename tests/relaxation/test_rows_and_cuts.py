"""Every row and every cut holds in every solution of small models."""

from collections import Counter
from fractions import Fraction
from random import Random

import pytest

from fzsolver.engine import inspection
from fzsolver.engine.witness import Excluded
from fzsolver.loading.predicates import Predicates
from fzsolver.posting.builder import Inconsistent
from fzsolver.relaxation.cuts import completion_times
from fzsolver.relaxation.rows import assembly
from fzsolver.search.tree import SOLUTION, Tree
from tests.support.generators import SIGNATURES, Generator
from tests.support.models import ROUNDS
from tests.support.solving import Problem, start


def has_rows(name):
    module, function = Predicates().path_of(name).split(".")
    return hasattr(assembly.family_of(module), function)


def check_pool(problem):
    """Cuts for several rounds with no solution known, so that all are still wanted. Returns the root, if any."""
    try:
        driver = start(problem, relaxation="on", dense="off").prepare()
        root = driver.relax()
    except Inconsistent:
        assert not problem.brute_force()
        return None
    if root is None:
        return None
    rows = root.pool.rows_as_data()[1:]
    for _ in root.strengthen(10**7):
        rows = root.pool.rows_as_data()[1:]
    tree, found = Tree(driver.tree.engine, driver.tree.exact), set()
    tree.brancher, tree.store.explaining = driver.in_order(), False
    while tree.explore() == SOLUTION:
        bounds, truth = inspection.assignment(tree.exact)
        found.add(driver.take_solution().values)
        for terms, low, high, guard in rows:
            shares = [
                Fraction(weight) * int(truth[~key] > 0 if key < 0 else bounds[key]) for key, weight in terms.items()
            ]
            error = sum(map(abs, shares)) / 2**51 if max(map(abs, terms.values()), default=0) > 2**53 else 0
            assert truth[guard] <= 0 or (low <= sum(shares) + error and sum(shares) - error <= high), (
                f"{terms, low, high}\n{problem}"
            )
        tree.leave_solution(tree.store.level)
    assert found == problem.brute_force(), problem
    return root


def with_objective(problem, random):
    """A sum of lookups, so that values have columns too."""
    costs = []
    for each in [each for each in problem.variables if each.kind == "int"]:
        if min(each.members) >= 1 and max(each.members) <= 9 and len(each.members) > 1:
            problem.extra += [
                f"var 0..99: {each}c;",
                f"constraint array_int_element({each},{random.sample(range(99), 9)},{each}c);",
            ]
            costs.append(f"{each}c")
        else:
            costs.append(each.name)
    for each in [each for each in problem.variables if each.kind == "bool"]:
        problem.extra += [f"var 0..1: {each}c;", f"constraint bool2int({each},{each}c);"]
        costs.append(f"{each}c")
    weights = [random.randint(5, 20) * problem.lean() for _ in costs]
    problem.extra += ["var int: cost;", f"constraint int_lin_eq({[*weights, -1]},[{','.join([*costs, 'cost'])}],0);"]
    problem.solve = "minimize cost"
    return problem


class Costed(Problem):
    def __init__(self, lean):
        super().__init__()
        self.extra, self.lean = [], lean

    def __repr__(self):
        lines = super().__repr__().splitlines()[:-1] + self.extra
        return "\n".join([*sorted(lines, key=lambda line: not line.startswith("var")), f"solve {self.solve};"])


@pytest.mark.parametrize("name", sorted(filter(has_rows, SIGNATURES)))
def test_rows_hold_in_every_solution(name):
    for seed in range(12 * ROUNDS):
        random = Random(f"{name} {seed}")
        generator = Generator(random, random.choice([0, 0, 0, 2**40, 2**70]), most_assignments=400)
        generator.problem = Costed(lambda random=random: random.choice([1, -1]))
        problem = generator.add(name)
        if name != "int_pow" or max(problem.constraints[0][1][1].members) < 100:
            check_pool(with_objective(problem, random))


def knapsacks(random):
    problem = Costed(lambda: -1)
    items = [problem.new("int", range(random.choice([2, 2, 2, 4]))) for _ in range(8)]
    for _ in range(2):
        weights = [random.randint(3, 30) for _ in items]
        problem.post("int_lin_le", weights, items, sum(weights) // 2)
    return problem


def packing(random):
    problem = Costed(lambda: -1)
    items = [problem.new("int", [0, 1]) for _ in range(10)]
    for _ in range(random.randint(10, 25)):
        problem.post("int_lin_le", [1, 1], random.sample(items, 2), 1)
    return problem


def flows(random):
    problem = Costed(lambda: 1)
    switches, amounts = [problem.new("int", [0, 1]) for _ in range(3)], [problem.new("int", range(7)) for _ in range(3)]
    for switch, amount in zip(switches, amounts):
        problem.post("int_lin_le", [1, -random.choice([5, 6, 50])], [amount, switch], 0)
    problem.post("int_lin_eq", [1, 1, random.choice([1, -1])], amounts, random.randint(2, 8))
    return problem


def tours(random):
    problem = Costed(lambda: 1)
    successors = [problem.new("int", random.sample(range(1, 7), 4)) for _ in range(6)]
    problem.post(random.choice(["fzsolver_circuit", "fzsolver_subcircuit"]), successors, 1)
    return problem


def schedules(random):
    problem = Costed(lambda: 1)
    starts, lengths = (
        [problem.new("int", range(-random.randint(0, 2), 6)) for _ in range(4)],
        [random.randint(1, 3) for _ in range(4)],
    )
    if random.random() < 0.5:
        problem.post("fzsolver_disjunctive", starts, lengths, [True] * 4, False)
    else:
        problem.post("fzsolver_cumulative", starts, lengths, [1, 2, 2, 1], [True] * 4, random.randint(2, 3))
    return problem


@pytest.mark.parametrize(
    ("make", "families"),
    [
        (knapsacks, {"cover", "Gomory", "rounding"}),
        (packing, {"clique", "zero-half"}),
        (flows, {"flow cover", "implied bound"}),
        (tours, {"subtour"}),
        (schedules, {"completion time"}),
    ],
)
def test_cuts_hold_in_every_solution(make, families):
    counts = Counter()
    for seed in range(20 * ROUNDS):
        random = Random(seed)
        if root := check_pool(with_objective(make(random), random)):
            counts.update(root.pool.cut_counts)
    assert families <= set(counts)


def test_a_false_cut_is_named(monkeypatch):
    build = completion_times.CompletionTimes.__init__
    monkeypatch.setattr(
        completion_times.CompletionTimes, "__init__", lambda self, pool, jobs, _: build(self, pool, jobs, 1)
    )
    model = "var 0..9: a; var 0..9: b; var 0..9: c; var 0..99: sum; constraint int_lin_eq([1,1,1,-1],[a,b,c,sum],0);"
    run = start(
        model + "constraint fzsolver_cumulative([a,b,c],[3,3,3],[1,1,1],[true,true,true],2); solve minimize sum;"
    )
    run.known_solution = {"a": 0, "b": 0, "c": 3, "sum": 3}
    with pytest.raises(Excluded, match="a completion time cut"):
        list(run.prepare().relax().strengthen(10**7))
