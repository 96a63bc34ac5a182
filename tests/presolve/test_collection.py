import itertools
from math import prod
from random import Random

import pytest

from tests.support.models import MODELS, ROUNDS
from tests.support.scaling import scaled_down
from tests.support.solving import all_solutions, solve, start

NAMES = "wxyz"


def model(domains, terms, relation, total):
    """As MiniZinc would flatten it, with the first half of the terms in a sum of their own."""
    lines = [f"var {{{str(list(each))[1:-1]}}}: {name} :: output_var;" for name, each in zip(NAMES, domains)]

    def define(call):
        name = f"t{len(lines)}"
        lines.append(f"var int: {name} :: var_is_introduced :: is_defined_var;")
        lines.append(f"constraint {call.format(name)} :: defines_var({name});")
        return name

    weights, names = [weight for weight, _ in terms], []
    for _, (name, *others) in terms:
        for other in others:
            name = define(f"int_times({name},{other},{{}})")
        names.append(name)
    half = define(f"int_lin_eq({[*weights[:2], -1]},[{','.join(names[:2])},{{}}],0)")
    last = f"constraint int_lin_{relation}({[1, *weights[2:]]},[{','.join([half, *names[2:]])}],{total});"
    return "".join([*lines, last, "solve satisfy;"])


def test_terms_with_a_common_power_need_one_product():
    text = "".join(f"var -3..3: {name} :: output_var;" for name in "xny")
    text += "".join(f"var int: {name} :: var_is_introduced :: is_defined_var;" for name in "pab")
    text += "constraint int_pow_fixed(n,4,p); constraint int_times(x,p,a); constraint int_times(y,p,b);"
    text += "constraint int_lin_eq([3,-1,0],[a,b,p],16); solve satisfy;"
    names = [each.name for each in start(text).prepare().model.constraints]
    assert names.count("product") == 1


def check(random, domains, scale, **options):
    terms = [(scale * random.randint(-4, 4), random.choices(NAMES, k=random.randint(1, 4))) for _ in range(5)]
    sums = {
        point: sum(weight * prod(point[NAMES.index(name)] for name in names) for weight, names in terms)
        for point in itertools.product(*domains)
    }
    total, relation = random.choice(list(sums.values())), random.choice(["eq", "le"])
    expected = {point for point, value in sums.items() if value == total or (relation == "le" and value < total)}
    assert all_solutions(model(domains, terms, relation, total), **options) == expected


@pytest.mark.parametrize("scale", [1, 2**70])
@pytest.mark.parametrize("learning", ["auto", "on"])
def test_factoring_keeps_the_solutions(learning, scale):
    for random in map(Random, range(80 * ROUNDS)):
        domains = [range(low := random.randint(-3, 2), low + random.randint(2, 5)) for _ in NAMES]
        check(random, domains, scale, learning=learning)


@pytest.mark.parametrize("learning", ["off", "on"])
def test_a_scheduled_propagator_forgets_the_changes_of_a_failed_node(learning):
    """What keeps a wide factor's holes joins the schedule of the first product that uses it."""
    for random in map(Random, range(100 * ROUNDS)):
        domains = [sorted(2**70 * each for each in random.sample(range(-3, 9), 4)) for _ in NAMES[:2]]
        with scaled_down(*random.choice([["CREEP_EVENTS", "CREEP_EVENTS_PER_VIEW"], ["CREEP_EVENTS"]])):
            check(random, [*domains, range(5), range(-2, 3)], 1, learning=learning)


@pytest.mark.parametrize(("name", "solutions", "most_nodes"), [("kyoto", 4, 500), ("fractions1", 1, 1000)])
def test_brackets_prune_what_the_terms_alone_do_not(flatten, name, solutions, most_nodes):
    text = flatten(MODELS / "integer" / f"{name}.mzn")
    factored, apart = (solve(text, all_solutions=True, arithmetic=each)[0].statistics() for each in ("auto", "3c"))
    assert factored["solutions"] == apart["solutions"] == solutions
    assert factored["nodes"] < most_nodes < apart["nodes"]
