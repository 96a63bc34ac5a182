"""Random instances of any predicate, from its signature: with holes, constants, repeats and negative values."""

import math
from itertools import pairwise

from fzsolver.flatzinc.model import Ranges
from fzsolver.loading.table import CONSTRAINTS, RELATIONS
from tests.support.solving import Problem

SIGNATURES = {name: signature for name, (_, signature) in CONSTRAINTS.items()}
for relation, (_, signature) in RELATIONS.items():
    SIGNATURES |= {
        relation: signature,
        f"{relation}_reif": f"{signature}, var bool",
        f"{relation}_imp": f"{signature}, var bool",
    }
SIGNATURES = {name: signature for name, signature in SIGNATURES.items() if "float" not in name}


class Generator:
    """Adds constraints to a problem. `shift` moves about half of the values, to make them large."""

    def __init__(self, random, shift=0, most_assignments=1500, reuse=0.15):
        self.random = random
        self.shift = shift
        self.most_assignments = most_assignments
        self.reuse = reuse
        self.problem = Problem()

    def numbers(self, low=-3, high=4, most=5):
        start = self.random.randint(low, high - 1)
        pool = range(start, high + 1) if self.random.random() < 0.5 else range(low, high + 1)
        size = self.random.randint(1, min(most, len(pool)))
        return list(pool)[:size] if self.random.random() < 0.5 else self.random.sample(pool, size)

    def shifted(self, numbers):
        style = self.random.random()
        if style < 0.15:
            return [number + self.shift * self.random.randint(-1, 1) for number in numbers]
        return [number + self.shift * (1 if style < 0.55 else -1 if style < 0.65 else 0) for number in numbers]

    def constant(self, kind):
        if kind == "set":
            return Ranges.of(self.numbers(-1, 3, 3) if self.random.random() < 0.85 else [])
        return self.random.random() < 0.5 if kind == "bool" else self.shifted([self.random.randint(-3, 4)])[0]

    def operand(self, kind, members=None):
        known = [each for each in self.problem.variables if each.kind == kind]
        is_full = math.prod(len(each.values()) for each in self.problem.variables) > self.most_assignments / 5
        if known and self.random.random() < (0.9 if is_full else self.reuse):
            return self.random.choice(known)
        if is_full or self.random.random() < 0.12:
            return self.random.choice(members) if members else self.constant(kind)
        if members is None:
            members = {"bool": [], "set": self.numbers(-1, 3, 3), "int": self.shifted(self.numbers())}[kind]
        return self.problem.new(kind, set(members))

    def integer(self, low, high):
        return self.operand("int", self.numbers(low, high))

    def argument(self, parameter, length):
        scalar, bracket, rest = parameter.partition("[")
        kind = scalar.removeprefix("var ")
        make = self.operand if scalar.startswith("var ") else self.constant
        return [make(kind) for _ in range(self.length() if rest == "]" else length)] if bracket else make(kind)

    def length(self):
        return self.random.choice([0, 1, 2, 2, 3, 3, 3, 4, 4, 5])

    def add(self, name):
        if name in SHAPED:
            arguments = SHAPED[name](self)
        else:
            length = self.length()
            arguments = [self.argument(parameter, length) for parameter in SIGNATURES[name].split(", ")]
        if "element" in name and self.random.random() < 0.8:
            arguments[0] = self.integer(0, 5)
        self.problem.post(name, *arguments, annotation=self.random.choice(["", "", "domain", "bounds"]))
        return self.problem


def power(generator):
    exponent = generator.problem.new("int", generator.numbers(-2, 4))
    return generator.operand("int"), exponent, generator.operand("int", generator.shifted(generator.numbers(-9, 9, 8)))


def fixed_power(generator):
    return (
        generator.operand("int"),
        generator.random.randint(-3, 5),
        generator.operand("int", generator.numbers(-9, 9, 9)),
    )


def times(generator):
    return (
        generator.operand("int"),
        generator.operand("int"),
        generator.operand("int", generator.shifted(generator.numbers(-9, 12, 14))),
    )


def sizes(generator, count, most=3):
    random = generator.random
    return [generator.integer(0, most) if random.random() < 0.25 else random.randint(0, most) for _ in range(count)]


def starts(generator, count):
    shift = generator.shift * generator.random.randint(0, 1)
    return [generator.operand("int", [shift + each for each in generator.numbers(-1, 6)]) for _ in range(count)]


def presences(generator, count):
    return [generator.operand("bool") if generator.random.random() < 0.25 else True for _ in range(count)]


def cumulative(generator):
    n = generator.length()
    there = presences(generator, n)
    return starts(generator, n), sizes(generator, n, 4), sizes(generator, n), there, generator.integer(0, 5)


def disjunctive(generator):
    n = generator.length()
    there = presences(generator, n)
    return starts(generator, n), sizes(generator, n), there, generator.constant("bool")


def diffn(generator):
    n = min(generator.length(), 3)
    return (
        starts(generator, n),
        starts(generator, n),
        sizes(generator, n),
        sizes(generator, n),
        generator.constant("bool"),
    )


def indices(generator, count, first, span):
    pool = range(first - (generator.random.random() < 0.2), first + max(span, 1))
    members = [[each for each in pool if generator.random.random() < 0.8] or [first] for _ in range(count)]
    return [generator.operand("int", each) for each in members]


def circuit(generator):
    n, first = generator.length(), generator.constant("int")
    return indices(generator, n, first, n), first


def inverse(generator):
    n, first, other = min(generator.length(), 3), generator.constant("int"), generator.constant("int")
    return (
        indices(generator, n, other, n),
        first,
        indices(generator, n + (generator.random.random() < 0.1), first, n),
        other,
    )


def table(generator):
    n, first = generator.length(), generator.constant("int")
    cells = [first + generator.random.randint(0, 2) for _ in range(n * generator.random.randint(0, 12))]
    return indices(generator, n, first, 3), cells


def regular(generator):
    random, first = generator.random, generator.constant("int")
    states, width = random.randint(1, 4), random.randint(1, 3)
    moves = [random.randint(0, states) for _ in range(states * width)]
    word = indices(generator, generator.length(), first, width)
    accepting = Ranges.of(generator.numbers(0, 4))
    return word, Ranges.between(first, first + width - 1), moves, random.randint(1, states), accepting


def cardinality(generator):
    first, n = generator.constant("int"), generator.random.randint(0, 3)
    cover = [first + generator.random.randint(0, 2) for _ in range(n)]
    return indices(generator, generator.length(), first, 3), cover, [generator.integer(0, 3) for _ in cover]


def cardinality_between(generator):
    operands, cover, _ = cardinality(generator)
    return operands, cover, *([generator.random.randint(low, low + 2) for _ in cover] for low in (-1, 1))


def bin_packing(generator):
    first, bins, items = generator.constant("int"), generator.random.randint(0, 3), generator.length()
    chosen = indices(generator, items, first, bins)
    return (
        [generator.integer(0, 5) for _ in range(bins)],
        first,
        chosen,
        [generator.random.randint(0, 3) for _ in chosen],
    )


def nvalue(generator):
    return generator.integer(0, 5), starts(generator, generator.length())


def count_variable(generator):
    first = generator.constant("int")
    return indices(generator, generator.length(), first, 3), *indices(generator, 1, first, 3), generator.integer(0, 4)


def arg_max(generator):
    n, first = generator.length(), generator.constant("int")
    return starts(generator, n), first, *indices(generator, 1, first, n), generator.constant("bool")


def value_precede_chain(generator):
    random, first = generator.random, generator.constant("int")
    steps = range(random.randint(0, 3)) if random.random() < 0.6 else random.choices(range(4), k=3)
    return [first + step for step in steps], indices(generator, generator.length(), first, 4)


def mdd(generator):
    random, first, n = generator.random, generator.constant("int"), generator.length()
    layers = [[1], *[[2 * depth, 2 * depth + 1] for depth in range(1, n)], [0]]
    ends = [(random.choice(nodes), random.choice(later)) for nodes, later in pairwise(layers) for _ in range(4)]
    labels = [Ranges.of(first + step for step in range(4) if random.random() < 0.4) for _ in ends]
    return indices(generator, n, first, 4), [source for source, _ in ends], labels, [target for _, target in ends]


# Predicates whose arguments must fit each other, or whose solutions would otherwise be too rare.
SHAPED = {
    "int_pow": power,
    "int_pow_fixed": fixed_power,
    "int_times": times,
    "fzsolver_cumulative": cumulative,
    "fzsolver_disjunctive": disjunctive,
    "fzsolver_diffn": diffn,
    "fzsolver_circuit": circuit,
    "fzsolver_subcircuit": circuit,
    "fzsolver_inverse": inverse,
    "fzsolver_table": table,
    "fzsolver_regular": regular,
    "fzsolver_cardinality": cardinality,
    "fzsolver_cardinality_between": cardinality_between,
    "fzsolver_bin_packing_load": bin_packing,
    "fzsolver_nvalue": nvalue,
    "fzsolver_count_variable": count_variable,
    "fzsolver_arg_max": arg_max,
    "fzsolver_value_precede_chain": value_precede_chain,
    "fzsolver_mdd": mdd,
}
