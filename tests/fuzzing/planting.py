"""Mid-sized random models around a planted solution.

Floats are multiples of a small power of two, and meet only in exact operations, so the planted point is exact.
"""

from itertools import combinations

from fzsolver.branching.choices import VALUE_CHOICES, VARIABLE_CHOICES
from fzsolver.flatzinc.evaluator import is_satisfied, truncated_quotient
from fzsolver.flatzinc.model import Ranges
from fzsolver.flatzinc.output import format_value

SCALES = [3, 3, 10, 10, 30, 300, 10**4, 10**6, 10**9, 10**12, 10**12, 2**70, 2**130]
RESTARTS = ["restart_luby(2)", "restart_constant(5)", "restart_geometric(1.5,3)"]
DEFINED = " :: var_is_introduced :: is_defined_var"


class Name(str):
    """A variable, as opposed to a constant."""


def write(argument):
    if isinstance(argument, Name):
        return argument
    return f"[{','.join(map(write, argument))}]" if isinstance(argument, tuple | list) else format_value(argument)


class Planting:
    def __init__(self, random):
        self.random = random
        self.scale = random.choice(SCALES)
        self.unbounded_share = random.choice([0, 0, 0, 0, 0, 0.1, 0.5])
        self.values, self.declarations, self.constraints = {}, [], []
        self.integers, self.booleans, self.floats = [], [], []
        # Terms that a family of constraints would like to see in the objective
        self.costs, self.creeping = [], []
        self.goal, self.objective, self.annotations = "satisfy", None, []

    def value(self, operand):
        if isinstance(operand, tuple | list):
            return tuple(map(self.value, operand))
        return self.values[operand] if isinstance(operand, Name) else operand

    def declare(self, domain, value, pool, marks):
        name = Name(f"v{len(self.values)}")
        self.values[name] = value
        self.declarations.append(f"var {domain}: {name}{marks or ' :: output_var'};")
        pool.append(name)
        return name

    def within(self, low, high, value=None):
        return self.declare(
            f"{low}..{high}", self.random.randint(low, high) if value is None else value, self.integers, ""
        )

    def integer(self, value=None, marks=""):
        random = self.random
        scale = random.choice([self.scale, self.scale, 5])
        if value is None:
            value = random.randint(-scale if random.random() < 0.3 else 0, scale)
        reach = max(scale, abs(value) if marks else 0)
        low, high = value - random.randint(0, reach), value + random.randint(0, reach)
        if random.random() < self.unbounded_share:
            name = self.declare("int", value, self.integers, marks)
            for arguments in random.sample([(low, name), (name, high)], random.randint(0, 1)):
                self.post("int_le", *arguments)
            return name
        if not marks and random.random() < 0.1:
            members = sorted({value, *[random.randint(low, high) for _ in range(8)]})
            return self.declare("{" + ",".join(map(str, members)) + "}", value, self.integers, marks)
        return self.declare(f"{low}..{high}", value, self.integers, marks)

    def result(self, value):
        return self.integer(value, DEFINED if self.random.random() < 0.7 else "")

    def boolean(self, value=None):
        return self.declare("bool", self.random.random() < 0.5 if value is None else value, self.booleans, "")

    def real(self, value=None, marks=""):
        random = self.random
        value = random.randint(-40, 120) / 4 if value is None else float(value)
        reach = 4 * (abs(value) + 10) * bool(marks)
        domain = f"{value - reach - random.randint(0, 80) / 4!r}..{value + reach + random.randint(0, 80) / 4!r}"
        return self.declare(
            "float" if random.random() < self.unbounded_share + 0.3 * bool(marks) else domain, value, self.floats, marks
        )

    def some(self, count, pool=None, make=None):
        """Mostly old variables, so that constraints meet."""
        pool, make = (self.integers, self.integer) if pool is None else (pool, make)
        return [
            self.random.choice(pool) if len(pool) > 3 and self.random.random() < 0.8 else make() for _ in range(count)
        ]

    def flags(self, count):
        return self.some(count, self.booleans, self.boolean)

    def reals(self, count):
        return self.some(count, self.floats, self.real)

    def post(self, name, *arguments, defines=None):
        assert is_satisfied(name, self.value(arguments)), (name, arguments)
        marks = (
            f" :: defines_var({defines})" if defines else self.random.choice(["", "", "", " :: domain", " :: bounds"])
        )
        self.constraints.append(f"constraint {name}({write(arguments)[1:-1]}){marks};")

    def relate(self, name, *arguments):
        """Posts a relation plainly if it holds, or else reified or half-reified."""
        holds, form = (
            is_satisfied(name, self.value(arguments)),
            self.random.choice(["", "", "", "_reif", "_reif", "_imp"]),
        )
        if holds and not form:
            self.post(name, *arguments)
        elif form == "_imp":
            self.post(name + form, *arguments, self.boolean(holds and self.random.random() < 0.7))
        else:
            fitting = [each for each in self.booleans if self.values[each] == holds and self.random.random() < 0.1]
            self.post(f"{name}_reif", *arguments, fitting[0] if fitting else self.boolean(holds))

    def total(self, weights, operands):
        return sum([weight * self.value(operand) for weight, operand in zip(weights, operands)])

    def weights(self, count):
        largest = self.random.choice([1, 3, 20, 1000, 10**6 if self.scale > 10**5 else 7])
        return [self.random.choice([1, 1, -1]) * self.random.randint(1, largest) for _ in range(count)]

    def define_sum(self, weights, operands):
        total = self.result(self.total(weights, operands))
        self.post("int_lin_eq", [*weights, -1], [*operands, total], 0, defines=total)
        return total

    def as_integer(self, flag):
        number = self.declare("0..1", int(self.values[flag]), self.integers, DEFINED)
        self.post("bool2int", flag, number, defines=number)
        return number

    def as_real(self, number):
        converted = self.real(self.values[number], DEFINED)
        self.post("int2float", number, converted, defines=converted)
        return converted

    def choose_goal(self):
        random = self.random
        if random.random() < 0.15:
            return
        self.goal = random.choice(["minimize", "maximize"])
        if self.floats and random.random() < 0.8:
            operands = self.reals(random.randint(1, 6))
            operands += [self.as_real(each) for each in self.costs[:12] if abs(self.values[each]) < 10**6]
            weights = [random.randint(-8, 20) / 4 for _ in operands]
            self.objective = self.real(self.total(weights, operands), DEFINED)
            self.post("float_lin_eq", [*weights, -1.0], [*operands, self.objective], 0.0, defines=self.objective)
        elif random.random() < (0.5 if self.creeping else 0.2):
            self.objective = random.choice(self.creeping or self.some(1))
        else:
            operands = self.costs + self.some(random.randint(2, 8))
            weights = [random.randint(1, 30) * random.choice([1, 1, 1, -1]) for _ in operands]
            reach = 100 * len(operands) * max(self.scale, 30, *[abs(self.values[each]) for each in operands])
            self.objective = self.declare(
                f"{-reach}..{reach}" if random.random() < 0.8 else "int",
                self.total(weights, operands),
                self.integers,
                DEFINED,
            )
            self.post("int_lin_eq", [*weights, -1], [*operands, self.objective], 0, defines=self.objective)

    def choose_annotations(self):
        random = self.random
        chosen = random.sample(self.integers, random.randint(0, len(self.integers)))
        if chosen and random.random() < 0.5:
            self.annotations.append(
                f"int_search({write(chosen)},{random.choice(VARIABLE_CHOICES)},{random.choice(VALUE_CHOICES)},complete)"
            )
        if self.floats and random.random() < 0.2:
            self.annotations.append(f"float_search({write(self.floats[:3])},0.01,input_order,indomain_split,complete)")
        if chosen and random.random() < 0.2:
            values = [self.values[each] + random.choice([0, 0, 0, 1, -2]) for each in chosen]
            self.annotations.append(f"warm_start({write(chosen)},{write(values)})")
        if chosen and random.random() < 0.1:
            self.annotations.append(f"relax_and_reconstruct({write(chosen)},60)")
        if random.random() < 0.15:
            self.annotations.append(random.choice(RESTARTS))

    def text(self):
        solve = "solve " + "".join(f":: {each} " for each in self.annotations) + f"{self.goal} {self.objective or ''};"
        return "\n".join([*self.declarations, *self.constraints, solve, ""])


def linear(model):
    random = model.random
    operands = model.some(random.randint(2, 6))
    weights, relation = model.weights(len(operands)), random.choice(["le", "le", "le", "eq", "eq", "ne"])
    slack = {"eq": 0, "ne": random.choice([1, -1])}.get(relation, random.choice([0, 1, model.scale]))
    model.relate(
        f"int_lin_{relation}", weights, operands, model.total(weights, operands) + slack * random.choice([1] * 9 + [-1])
    )


def comparison(model):
    first, second = model.some(2)
    near = model.values[first] + model.random.randint(-1, 2)
    model.relate(
        model.random.choice(["int_le", "int_lt", "int_eq", "int_ne"]), first, model.random.choice([second, near])
    )


def membership(model):
    [operand], random = model.some(1), model.random
    model.relate("set_in", operand, Ranges.of([model.values[operand] + random.randint(-4, 4) for _ in range(6)]))


def remainders(model):
    """Coprime moduli on one number make its bounds creep."""
    [number], random = model.some(1), model.random
    model.creeping.append(number)
    for modulus in random.sample([7, 11, 13, 101, 103, 1009, 1013, 1019], random.randint(1, 4)):
        quotient = truncated_quotient(model.values[number], modulus)
        rest = model.values[number] - modulus * quotient
        if random.random() < 0.5:
            model.post("int_mod", number, modulus, rest)
        else:
            model.relate("int_lin_eq", [1, -modulus], [number, model.result(quotient)], rest)


def near_cycle(model):
    """Two inequalities that are almost opposite push each other in small steps."""
    operands, step = model.some(2), model.random.choice([10, 1000, 10**6])
    model.creeping += operands
    for weights in ([step, -step - 1], [-step - 1, step + model.random.randint(1, 3)]):
        model.relate("int_lin_le", weights, operands, model.total(weights, operands) + model.random.randint(0, step))


def arithmetic(model):
    x, y = model.some(2)
    a, b = model.value((x, y))
    meanings = {"int_times": a * b, "int_plus": a + b, "int_max": max(a, b), "int_min": min(a, b)}
    if b:
        meanings |= {"int_div": truncated_quotient(a, b), "int_mod": a - b * truncated_quotient(a, b)}
    name = model.random.choice([*meanings, "int_times"])
    if abs(meanings[name]) < 2**300:
        result = model.result(meanings[name])
        model.post(name, x, y, result, defines=result)


def power(model):
    [x], exponent = model.some(1), model.random.randint(1, 3)
    if exponent == 1:
        model.post("int_abs", x, model.result(abs(model.values[x])))
    elif abs(model.values[x]) < 2**80:
        model.post(
            "int_pow",
            x,
            model.random.choice([exponent, model.within(0, 4, exponent)]),
            model.result(model.values[x] ** exponent),
        )


def polynomial(model):
    """Nothing else uses its products, so presolve may rebuild and factor it."""
    random, terms = model.random, []
    factors = [*model.some(1), *[model.within(random.choice([0, 0, -9]), random.randint(1, 20)) for _ in range(3)]]
    factors = [each for each in factors if abs(model.values[each]) < 2**70]
    for _ in range(random.randint(2, 5)):
        term, *others = random.choices(factors, k=random.randint(1, 4))
        for other in others:
            product = model.declare("int", model.values[term] * model.values[other], [], DEFINED)
            model.post("int_times", term, other, product, defines=product)
            term = product
        terms.append(term)
    weights = model.weights(len(terms))
    model.post(random.choice(["int_lin_eq", "int_lin_le"]), weights, terms, model.total(weights, terms))


def extremum(model):
    operands, (name, best) = model.some(4), model.random.choice([("maximum", max), ("minimum", min)])
    model.post(f"array_int_{name}", model.result(best(model.value(operands))), operands)


def logic(model):
    random = model.random
    for _ in range(random.randint(1, 5)):
        model.relate("bool_clause", model.flags(random.randint(1, 3)), model.flags(random.randint(0, 2)))
    model.relate(random.choice(["bool_le", "bool_eq", "bool_ne"]), *model.flags(2))
    model.costs.append(model.as_integer(*model.flags(1)))


def lookup(model, index, length):
    entries = [model.random.randint(0, min(model.scale, 10**6)) for _ in range(length)]
    result = model.declare(f"0..{max(entries)}", entries[model.values[index] - 1], model.integers, DEFINED)
    model.post("array_int_element", index, entries, result, defines=result)
    model.costs.append(result)


def element(model):
    random, length = model.random, model.random.randint(2, 7)
    index = model.within(1, length)
    if random.random() < 0.4:
        lookup(model, index, length)
    elif random.random() < 0.3:
        entries = model.flags(length)
        chosen = model.values[entries[model.values[index] - 1]]
        model.post("array_var_bool_element", index, entries, random.choice([chosen, model.boolean(chosen)]))
    else:
        entries = model.some(length)
        model.post(
            "array_var_int_element", index, entries, model.result(model.values[entries[model.values[index] - 1]])
        )


def distinct(model):
    operands = list({model.values[each]: each for each in model.some(model.random.randint(3, 8))}.values())
    if model.random.random() < 0.7:
        model.post("fzn_all_different_int", operands)
    else:
        model.post("fzsolver_all_different_except", operands, Ranges.of([0]))


def permutation(model):
    random, count = model.random, model.random.randint(3, 8)
    kind = random.choice(["fzsolver_circuit", "fzsolver_circuit", "fzsolver_subcircuit", "fzsolver_inverse", ""])
    tour = random.sample(range(1, count + 1), random.randint(2, count) if "sub" in kind else count)
    following = dict(zip(tour, tour[1:] + tour[:1]))
    operands = [
        model.within(1, count + (not kind and count % 2), following.get(node, node)) for node in range(1, count + 1)
    ]
    if kind == "fzsolver_inverse":
        model.post(
            kind, operands, 1, [model.within(1, count, tour[tour.index(node) - 1]) for node in range(1, count + 1)], 1
        )
    else:
        model.post(kind or "fzn_all_different_int", operands, *[1] * bool(kind))
    for operand in operands:
        lookup(model, operand, count + 1)


def schedule(model):
    random, count = model.random, model.random.randint(3, 7)
    unit = random.choice([1, 1, min(model.scale, 10**9)])
    lengths, heights = [unit * random.randint(0, 5) for _ in range(count)], [random.randint(1, 3) for _ in range(count)]
    is_disjunctive, times, end = random.random() < 0.5, [], 0
    for length in lengths:
        times.append(end + random.randint(0, 1) if is_disjunctive else random.randint(0, sum(lengths) // 2))
        end = times[-1] + length
    starts = [model.within(random.randint(0, time), max(times) + 3 * unit, time) for time in times]
    durations = [each if random.random() < 0.8 else model.within(max(each - 2, 0), each + 1, each) for each in lengths]
    present = [random.random() < 0.85 or model.boolean(True) for _ in starts]
    model.costs += starts
    if is_disjunctive and random.random() < 0.3:
        model.post("fzsolver_diffn", starts, [model.within(0, 3) for _ in starts], durations, heights, False)
    elif is_disjunctive:
        model.post("fzsolver_disjunctive", starts, durations, present, random.random() < 0.5)
    else:
        peak = max(sum(h for s, d, h in zip(times, lengths, heights) if s <= time < s + d) for time in times)
        model.post(
            "fzsolver_cumulative",
            starts,
            durations,
            heights,
            present,
            random.choice([peak, model.within(0, peak + 2, peak)]),
        )


def machine(model):
    """A disjunctive, written out."""
    random, starts, end = model.random, {}, 0
    for _ in range(random.randint(3, 5)):
        starts[model.within(random.randint(0, end), 25, end)] = length = random.randint(1, 5)
        end += length + random.randint(0, 1)
    model.costs += starts
    for pair in combinations(starts, 2):
        orders = []
        for first, second in (pair, pair[::-1]):
            orders.append(model.declare("bool", model.values[first] < model.values[second], [], DEFINED))
            model.post("int_lin_le_reif", [1, -1], [first, second], -starts[first], orders[-1])
        model.post("bool_clause", orders, [])


def colouring(model):
    """Nothing else sees the colours, so they are interchangeable."""
    random = model.random
    colours = [model.declare("1..5", random.randint(1, 4), [], "") for _ in range(random.randint(4, 8))]
    for pair in combinations(colours, 2):
        if len(set(model.value(pair))) == 2 and random.random() < 0.8:
            model.post("int_ne", *pair)
    model.costs.append(used := model.within(1, 5, len(set(model.value(colours)))))
    model.post("fzsolver_nvalue", used, colours)


def parities(model):
    random = model.random
    flags = list(dict.fromkeys(model.flags(random.randint(4, 9))))
    model.costs += (bits := list(map(model.as_integer, flags)))
    for _ in range(random.randint(2, 6)):
        if random.random() < 0.7:
            chosen = random.sample(flags, random.randint(1, len(flags)))
            model.relate("array_bool_xor", chosen)
        else:
            chosen = random.sample(bits, random.randint(1, len(bits)))
            half, rest = divmod(sum(model.value(chosen)), 2)
            model.post("int_lin_eq", [*[1] * len(chosen), -2], [*chosen, model.within(0, 5, half)], rest)


def counting(model):
    random = model.random
    operands = [model.within(1, 4) for _ in range(random.randint(3, 7))]
    values, sizes = model.value(operands), [random.randint(1, 9) for _ in operands]
    if random.random() < 0.5:
        loads = [sum(size for size, value in zip(sizes, values) if value == each) for each in range(1, 5)]
        model.costs += (variables := [model.within(0, max(loads) + 1, load) for load in loads])
        model.post("fzsolver_bin_packing_load", variables, 1, operands, sizes)
    elif random.random() < 0.3:
        lows = [values.count(each) - random.randint(0, 1) for each in range(1, 5)]
        model.post("fzsolver_cardinality_between", operands, [1, 2, 3, 4], lows, [low + 1 for low in lows])
    elif random.random() < 0.7:
        model.post(
            "fzsolver_cardinality", operands, [1, 2, 3], [model.result(values.count(each)) for each in (1, 2, 3)]
        )
    else:
        model.post("fzsolver_count", operands, 2, model.result(values.count(2)))


def repeats(model):
    """Constraints on which operands are alike, or greatest."""
    random = model.random
    pool = model.value(model.some(3))
    operands = model.some(2) + [model.integer(random.choice(pool)) for _ in range(random.randint(1, 5))]
    random.shuffle(operands)
    values, kind = model.value(operands), random.choice(["nvalue", "nvalue", "count", "arg_max"])
    if kind == "nvalue":
        model.costs.append(total := model.within(0, len(values), len(set(values))))
        model.post("fzsolver_nvalue", random.choice([total, len(set(values))]), operands)
    elif kind == "count":
        value = model.integer(random.choice(values))
        model.costs.append(total := model.within(0, len(values), values.count(model.values[value])))
        model.post("fzsolver_count_variable", operands, value, total)
    else:
        best = random.choice([min, max])
        model.costs.append(index := model.within(0, len(values), values.index(best(values))))
        model.post("fzsolver_arg_max", operands, 0, index, best is min)


def paths(model):
    random = model.random
    word = [model.within(1, 5) for _ in range(random.randint(2, 6))]
    values = model.value(word)
    if random.random() < 0.4:
        chain = list(dict.fromkeys(values)) + [6]
        model.post("fzsolver_value_precede_chain", random.choice([chain, [values[0], values[0] + 1]]), word)
        return
    layers, edges = [[1], *[[2 * depth, 2 * depth + 1] for depth in range(1, len(word))], [0]], []
    for value, nodes, later in zip(values, layers, layers[1:]):
        edges.append((nodes[0], Ranges.of([value, random.randint(1, 5)]), later[0]))
        edges += [(random.choice(nodes), Ranges.of(random.sample(range(6), 2)), random.choice(later)) for _ in range(3)]
    model.costs += word
    model.post("fzsolver_mdd", word, *zip(*edges))


def boxes(model):
    random, placed = model.random, []
    for _ in range(12):
        box = (random.randint(0, 5), random.randint(0, 5), random.randint(0, 3), random.randint(1, 3))
        if is_satisfied("fzsolver_diffn", [*zip(*placed, box), True]):
            placed.append(box)
    xs, ys, widths, heights = zip(*placed)
    corners = [[model.within(0, 5, each) for each in axis] for axis in (xs, ys)]
    widths = [each if random.random() < 0.8 else model.within(0, 3, each) for each in widths]
    model.costs += corners[0]
    model.post("fzsolver_diffn", *corners, widths, heights, random.random() < 0.5)


def sequence(model):
    random = model.random
    first, second = sorted([model.some(3), model.some(3)], key=model.value)
    model.post("fzsolver_lex", first, second, model.value(first) < model.value(second))
    rows = [[value + random.randint(-2, 2) * bool(row) for value in model.value(first)] for row in range(12)]
    if random.random() < 0.5:
        model.post("fzsolver_table", first, [cell for row in rows for cell in row])
    word, moves, state = (
        [model.within(1, 2) for _ in range(random.randint(0, 4))],
        [random.randint(1, 3) for _ in range(6)],
        1,
    )
    for symbol in model.value(word):
        state = moves[2 * state + symbol - 3]
    model.post("fzsolver_regular", word, Ranges.between(1, 2), moves, 1, Ranges.of([state]))


def knapsacks(model):
    random = model.random
    items = [model.within(0, random.choice([1, 1, 1, 4])) for _ in range(random.randint(5, 12))]
    model.costs += items
    for _ in range(random.randint(1, 6)):
        chosen, sign = random.sample(items, random.randint(2, len(items))), random.choice([1, 1, -1])
        largest = random.choice([1, 1, 9, 99])
        weights = [sign * random.randint(1, largest) for _ in chosen]
        model.post("int_lin_le", weights, chosen, model.total(weights, chosen) + random.randint(0, largest // 2))


def fixed_charges(model):
    """Flows that need their switches on, in integers or in floats."""
    random, is_real = model.random, bool(model.floats)
    flows = []
    for _ in range(random.randint(2, 6)):
        switch, most = model.boolean(), random.randint(5, 40)
        amount, number = random.randint(0, most) * model.values[switch], model.as_integer(switch)
        flows.append(
            model.declare(f"0.0..{most}.0", float(amount), model.floats, "")
            if is_real
            else model.within(0, most, amount)
        )
        model.costs += [number] if is_real else [number, flows[-1]]
        if is_real:
            model.post("float_lin_le", [1.0, -float(most)], [flows[-1], model.as_real(number)], 0.0)
        elif random.random() < 0.5:
            model.post("int_lin_le", [1, -most], [flows[-1], number], 0)
        else:
            model.post("int_lt_reif", 0, flows[-1], used := model.boolean(amount > 0))
            model.post("bool_clause", [switch], [used])
    weights = [random.choice([1, 1, 1, -1]) * (1.0 if is_real else 1) for _ in flows]
    model.post("float_lin_eq" if is_real else "int_lin_eq", weights, flows, model.total(weights, flows))


def float_linear(model):
    random = model.random
    small = [each for each in model.some(2) if abs(model.values[each]) < 10**6]
    operands = model.reals(random.randint(1, 4)) + [model.as_real(each) for each in small if random.random() < 0.4]
    factor = random.choice([1.0] * 9 + [2.0**50, 2.0**-30])
    weights = [factor * random.choice([-3, -1, -0.5, 0.25, 1, 1, 2, 7]) for _ in operands]
    relation, slack = random.choice([("eq", 0), ("le", 0), ("le", 2), ("le", -1), ("lt", 0.5), ("ne", 1)])
    model.relate(f"float_lin_{relation}", weights, operands, model.total(weights, operands) + factor * slack)


def float_function(model):
    x, y = model.reals(2)
    a, b = model.value((x, y))
    name, value = model.random.choice(
        [("times", a * b), ("times", a * b), ("max", max(a, b)), ("min", min(a, b)), ("abs", abs(a))]
    )
    if abs(value) < 10**4 and (value * 64).is_integer():
        result = model.real(value, DEFINED)
        model.post(f"float_{name}", *[x, y][: 1 + (name != "abs")], result, defines=result)


def float_element(model):
    index = model.within(1, 4)
    entries = model.reals(4) if model.random.random() < 0.4 else [model.random.randint(0, 99) / 4 for _ in range(4)]
    result = model.real(model.value(entries[model.values[index] - 1]), DEFINED)
    model.post(f"array{'_var' * isinstance(entries[0], Name)}_float_element", index, entries, result, defines=result)


NUMERIC = [
    linear,
    linear,
    comparison,
    membership,
    remainders,
    near_cycle,
    arithmetic,
    arithmetic,
    power,
    extremum,
    polynomial,
]
COMBINATORIAL = [
    logic,
    element,
    distinct,
    permutation,
    schedule,
    machine,
    colouring,
    parities,
    counting,
    repeats,
    paths,
    boxes,
    sequence,
    knapsacks,
    knapsacks,
    fixed_charges,
]
WITH_FLOATS = [float_linear, float_linear, float_linear, float_function, float_element, fixed_charges]


def planted_model(random):
    model = Planting(random)
    families = random.sample(NUMERIC, random.randint(0, 6)) + random.sample(COMBINATORIAL, random.randint(1, 5))
    if random.random() < 0.15:
        families = [remainders, random.choice(NUMERIC)]
    elif random.random() < 0.3:
        model.reals(2)
        families = families[-3:] + random.sample(WITH_FLOATS, 3)
    size = random.randint(1, 6) if families[0] is remainders and random.random() < 0.7 else random.randint(8, 60)
    while len(model.values) < size and len(model.constraints) < 2 * size:
        random.choice(families)(model)
    model.choose_goal()
    model.choose_annotations()
    return model
