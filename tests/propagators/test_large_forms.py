"""The harness on the forms that only large models get, and on tighter instances than random arguments make."""

from random import Random

import pytest

from tests.support.generators import Generator
from tests.support.harness import check, propagators_of
from tests.support.models import ROUNDS
from tests.support.scaling import scaled_down
from tests.support.solving import Problem

LARGE = (
    "LONGEST_WITH_VALUES MOST_VALUES_IN_ONE MOST_ENCODED_ENTRIES SHORT_ARRAY MOST_ENCODED_CELLS SHORT_TABLE"
    " MOST_TASKS_IN_PAIRS MOST_TASKS_AT_ONCE MOST_BOXES_IN_PAIRS LONGEST_NVALUE_AT_ONCE WIDEST_FOR_NVALUE"
    " MOST_COUNTED_LITERALS MOST_PRECEDENCE_STATES WIDEST_FOR_ONE_VALUE WIDEST_WITH_HOLES"
).split()
# A predicate, and a propagator that its large form must use
FORMS = {
    "fzn_all_different_int": "DistinctOnDemand",
    "fzsolver_all_different_except": "DistinctOnDemand",
    "fzsolver_circuit": "Paths",
    "fzsolver_subcircuit": "Paths",
    "fzsolver_inverse": "Lookups",
    "array_int_element": "Lookups",
    "array_bool_element": "Lookups",
    "array_var_int_element": "Lookups",
    "array_var_bool_element": "Lookups",
    "fzsolver_table": "CompactTable",
    "fzsolver_regular": "CompactTable",
    "fzsolver_cumulative": "Profile",
    "fzsolver_disjunctive": "Profile",
    "fzsolver_diffn": "Boxes",
    "fzsolver_nvalue": "NValue",
    "fzsolver_count_variable": "Linear",
    "fzsolver_value_precede_chain": "Maximum",
}


@pytest.mark.parametrize(("shift", "budget"), [(0, 0), (0, 12), (2**31, 0), (2**60, 0), (2**64, 0)])
@pytest.mark.parametrize("name", FORMS)
def test_a_large_form_matches_brute_force_and_its_explanations_hold(name, shift, budget):
    used = set()
    with scaled_down(*LARGE, VALUE_BUDGET=budget):
        for seed in range((20 if shift else 100) * ROUNDS):
            random = Random(f"{name} {seed} {budget}")
            generator = Generator(random, shift)
            for _ in range(1 + (seed % 4 == 0)):
                problem = generator.add(name)
            check(problem, random)
            used |= propagators_of(problem)
    assert shift or budget or FORMS[name] in used


def ranges(problem, random, count, low, high):
    ends = [(low + random.choice([0, 0, 1]), high - random.choice([0, 0, 1])) for _ in range(count)]
    return [problem.new("int", range(first, last + 1)) for first, last in ends]


def tour(problem, random):
    problem.post(random.choice(["fzsolver_circuit", "fzsolver_subcircuit"]), ranges(problem, random, 5, 1, 5), 1)


def shared_array(problem, random):
    entries = ranges(problem, random, 3, 0, 3) + [random.randint(0, 3)]
    for index in ranges(problem, random, 2, 1, 4):
        problem.post("array_var_int_element", index, entries, random.choice([*entries, index]))


def tasks(problem, random):
    lengths, heights = [[random.randint(1, 3) for _ in range(4)] for _ in range(2)]
    problem.post("fzsolver_cumulative", ranges(problem, random, 4, 0, 5), lengths, heights, [True] * 4, 3)


def boxes(problem, random):
    sizes = [[random.randint(1, 3) for _ in range(3)] for _ in range(2)]
    problem.post("fzsolver_diffn", ranges(problem, random, 3, 0, 3), ranges(problem, random, 3, 0, 3), *sizes, True)


def many_rows(problem, random):
    cells = [random.randint(0, 5) for _ in range(4 * 150)]
    problem.post("fzsolver_table", ranges(problem, random, 4, 0, 5), cells)


def flow(problem, random):
    operands = [problem.new("int", random.sample(range(5), random.randint(2, 3))) for _ in range(6)]
    lows = [random.choice([0, 1, 1, 2]) for _ in range(4)]
    problem.post("fzsolver_cardinality_between", operands, [0, 1, 2, 3], lows, [max(low, 1) for low in lows])


def packing(problem, random):
    weights = [random.randint(2, 6) for _ in range(5)]
    room = sum(weights) // 3 + random.randint(1, 2)
    loads = [problem.new("int", range(room - 3, room + 1)) for _ in range(3)]
    problem.post("fzsolver_bin_packing_load", loads, 1, [problem.new("int", (1, 2, 3)) for _ in weights], weights)


@pytest.mark.parametrize("shape", [tour, shared_array, tasks, boxes, many_rows, flow, packing])
def test_tight_instances(shape):
    explanations = 0
    with scaled_down(*LARGE, VALUE_BUDGET=0, MOST_COUNTED_LITERALS=1000):
        for seed in range(12 * ROUNDS):
            random, problem = Random(seed), Problem()
            shape(problem, random)
            explanations += check(problem, random)
    assert explanations > 0
