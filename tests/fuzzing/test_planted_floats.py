"""Random float models that have a known solution must never be called unsatisfiable, nor lose it."""

import math
from random import Random

import pytest

from fzsolver.flatzinc.float_meanings import FUNCTIONS
from tests.support.models import ROUNDS
from tests.support.solving import solve

BINARY = ["float_plus", "float_times", "float_times", "float_div", "float_max", "float_min", "float_pow"]
UNARY = [name for name in FUNCTIONS if name not in (*BINARY, "float_minus", "int2float")]
CONTRACTORS = ["auto", "auto", "auto", "auto", "fbpd", "hc4", "box", "bc4", "3b", "bound"]


class Planted:
    def __init__(self, random):
        self.random = random
        self.declarations, self.constraints, self.values = [], [], {}

    def new(self, value, marks):
        name, random = f"v{len(self.values)}", self.random
        bounded = f"{value - random.choice([0.5, 3, 50]):.3f}..{value + random.choice([0.5, 3, 50]):.3f}"
        self.declarations.append(
            f"var {bounded if random.random() < (0.9 if 'output' in marks else 0.3) else 'float'}: {name} {marks};"
        )
        self.values[name] = value
        return name

    def add_integer(self):
        value, name = self.random.randint(-3, 3), f"i{len(self.values)}"
        self.declarations.append(f"var -4..4: {name};")
        self.constraints.append(f"int2float({name},{self.new(float(value), ':: var_is_introduced')})")

    def add_function(self):
        name = self.random.choice(BINARY if self.random.random() < 0.6 else UNARY)
        inputs = [self.random.choice(list(self.values)) for _ in range(1 + (name in BINARY))]
        arguments = [self.values[each] for each in inputs]
        if name == "float_pow" and self.random.random() < 0.7:
            arguments[1] = inputs[1] = self.random.choice([2.0, 3.0, -1.0, 0.5])
        elif name == "float_pow" and arguments[0] < 0.01:
            return
        try:
            value = FUNCTIONS[name](*arguments)
            # Far from trouble, so that the rounded values here lie near a true solution.
            nearby = [FUNCTIONS[name](arguments[0] + step, *arguments[1:]) for step in (-1e-4, 1e-4)]
        except (ValueError, ArithmeticError):
            return
        if abs(value) < 100 and all(abs(each - value) < 0.01 for each in nearby):
            result = self.new(value, ":: var_is_introduced" * (self.random.random() < 0.9))
            self.constraints.append(f"{name}({','.join(map(str, inputs))},{result})")

    def add_comparison(self):
        random = self.random
        names = random.sample(list(self.values), min(len(self.values), random.randint(1, 3)))
        weights = [random.choice([1.0, -1.0, 2.5, -0.3]) for _ in names]
        total = math.fsum(weight * self.values[name] for weight, name in zip(weights, names))
        relation, margin = random.choice([("le", 1e-7), ("le", 0.1), ("lt", 1e-6), ("ne", 0.5), ("le", -0.2)])
        call = f"{weights},[{','.join(names)}],{total + margin!r}"
        if margin > 0 and random.random() < 0.7:
            self.constraints.append(f"float_lin_{relation}({call})")
        else:
            flag = f"b{len(self.constraints)}"
            self.declarations.append(f"var bool: {flag};")
            self.constraints.append(f"float_lin_{relation}_reif({call},{flag})")
            self.constraints += [f"bool_eq({flag},{str(margin > 0).lower()})"] * (random.random() < 0.6)

    def add_equation(self):
        """A spare variable takes up the rounding error."""
        name = self.random.choice(list(self.values))
        spare = f"e{len(self.constraints)}"
        self.declarations.append(f"var -1e-7..1e-7: {spare};")
        self.constraints.append(f"float_lin_eq([1.0,1.0],[{name},{spare}],{self.values[name]!r})")

    def text(self, goal):
        return "\n".join([*self.declarations, *[f"constraint {each};" for each in self.constraints], f"solve {goal};"])


@pytest.mark.parametrize("batch", range(6))
def test_a_planted_solution_is_never_ruled_out(batch):
    statuses = []
    for seed in range(25 * ROUNDS):
        random = Random(f"{batch} {seed}")
        model = Planted(random)
        for _ in range(random.randint(1, 3)):
            model.new(round(random.uniform(-3, 3), 2), ":: output_var")
        for step in random.choices(
            ["integer", "function", "comparison", "equation"], [1, 6, 3, 1], k=random.randint(2, 12)
        ):
            getattr(model, f"add_{step}")()
        options = {"contractor": random.choice(CONTRACTORS), "learning": random.choice(["auto", "on", "off"])}
        objective, sign = random.choice(list(model.values)), random.choice([1, -1])
        for goal in ("satisfy", f"{'maximize' if sign > 0 else 'minimize'} {objective}"):
            run, _ = solve(model.text(goal), work_limit=10_000_000, **options)
            assert run.status != "UNSATISFIABLE", (options, model.text(goal))
            statuses.append(run.status)
        if run.status == "OPTIMAL":
            planted = model.values[objective]
            assert sign * run.objective >= sign * planted - 1e-5 * max(1, abs(planted)), (options, model.text(goal))
    assert statuses.count("OPTIMAL") > len(statuses) / 4
