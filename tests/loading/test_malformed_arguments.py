"""Whatever arguments a predicate is given, it is refused with a message or solved rightly."""

from random import Random

import pytest

from fzsolver.errors import FzsolverError
from fzsolver.loading.table import CONSTRAINTS, RELATIONS
from tests.support.models import ROUNDS
from tests.support.solving import solve

SIGNATURES = {name: row[1] for name, row in (CONSTRAINTS | RELATIONS).items()}
SIGNATURES |= {f"{name}_reif": f"{row[1]}, var bool" for name, row in RELATIONS.items()}
DECLARATIONS = """var 1..3: i; var -2..2: j; var int: u; var 0..1: k; var -2305843009213693952..2305843009213693952: e;
var {0,1000000000000}: h; var bool: b; var bool: c; var set of 1..3: s; var -1.0..2.0: f; var float: g;
"""
CONSTANTS = {
    "int": ["0", "1", "2", "3", "-1", "70", "2305843009213693952", "-9223372036854775808", "1" + "0" * 30],
    "bool": ["true", "false"],
    "set": ["{}", "1..3", "{0,2}", "1..1000000000000", "-infinity..infinity"],
    "float": ["0.0", "1.0", "-2.5", "0.1", "1e308", "-1.79769313486232e+308", "5e-324"],
    "floats": ["0.0..1.0", "{0.5,2.0}", "{}", "1.0..0.0"],
}
VARIABLES = {"int": list("iijjukeh"), "bool": list("bc"), "set": ["s"], "float": list("fg")}


def argument(parameter, length, random):
    if random.random() < 0.02:
        parameter = random.choice(["var int", "var bool[]", "set", "float", "int[]"])
    scalar, bracket, _ = parameter.partition("[")
    kind = scalar.removeprefix("var ")

    def one():
        return random.choice(VARIABLES[kind] if scalar != kind and random.random() < 0.7 else CONSTANTS[kind])

    length = length if "[n]" in parameter and random.random() < 0.97 else random.randint(0, 6)
    return f"[{','.join(one() for _ in range(length))}]" if bracket else one()


@pytest.mark.parametrize("name", sorted(SIGNATURES))
def test_posting_never_crashes(name):
    answered = 0
    for seed in range(30 * ROUNDS):
        random = Random(f"{name} {seed}")
        length = random.randint(0, 4)
        arguments = ",".join(argument(each, length, random) for each in SIGNATURES[name].split(", "))
        declared = [
            each for each in DECLARATIONS.split(";") if each[-1] in arguments.replace("true", "").replace("false", "")
        ]
        model = f"{';'.join([*declared, ''])}\nconstraint {name}({arguments});\nsolve satisfy;"
        try:
            solve(model, work_limit=1_000_000)
            answered += 1
        except FzsolverError as error:
            # Such a literal stands for a range some 1e293 wide, but the evaluator takes it for one point.
            is_blurred = "308" in arguments and "a solution violates" in str(error)
            assert is_blurred or "internal error" not in str(error), model
    assert answered > 0 or name == "fzsolver_regular"
