"""Small models as data, written out as FlatZinc, and solved by the engine or by brute force."""

import itertools
from contextlib import suppress
from dataclasses import dataclass, field

from fzsolver.common.options import Options
from fzsolver.common.stop import Stop, Stopped
from fzsolver.flatzinc.evaluator import is_satisfied
from fzsolver.flatzinc.model import Ranges
from fzsolver.flatzinc.output import format_value
from fzsolver.flatzinc.reader import Source
from fzsolver.frontend.job import Job


@dataclass(frozen=True)
class Var:
    name: str
    kind: str
    members: tuple = ()

    def values(self):
        if self.kind == "set":
            sizes = range(len(self.members) + 1)
            return [Ranges.of(chosen) for size in sizes for chosen in itertools.combinations(self.members, size)]
        return [False, True] if self.kind == "bool" else list(self.members)

    def type(self):
        listed = "{" + ",".join(map(str, self.members)) + "}"
        return {"bool": "bool", "int": listed, "set": f"set of {listed}"}[self.kind]

    def __repr__(self):
        return self.name


def write(argument):
    if isinstance(argument, Var):
        return argument.name
    return f"[{','.join(map(write, argument))}]" if isinstance(argument, tuple | list) else format_value(argument)


def substitute(argument, values):
    if isinstance(argument, tuple | list):
        return tuple(substitute(each, values) for each in argument)
    return values[argument] if isinstance(argument, Var) else argument


@dataclass(repr=False)
class Problem:
    variables: list = field(default_factory=list)
    constraints: list = field(default_factory=list)
    hidden: set = field(default_factory=set)
    introduced: set = field(default_factory=set)
    solve: str = "satisfy"

    def new(self, kind, members=()):
        self.variables.append(Var(f"v{len(self.variables)}", kind, tuple(sorted(members))))
        return self.variables[-1]

    def post(self, name, *arguments, annotation=""):
        self.constraints.append((name, arguments, annotation))

    def __repr__(self):
        lines = []
        for each in self.variables:
            marks = " :: output_var" * (each not in self.hidden)
            marks += " :: var_is_introduced :: is_defined_var" * (each in self.introduced)
            lines.append(f"var {each.type()}: {each.name}{marks};")
        for name, arguments, annotation in self.constraints:
            lines.append(f"constraint {name}({write(arguments)[1:-1]}){annotation and ' :: ' + annotation};")
        return "\n".join([*lines, f"solve {self.solve};\n"])

    def assignments(self):
        for chosen in itertools.product(*(each.values() for each in self.variables)):
            values = dict(zip(self.variables, chosen))
            if all(is_satisfied(name, substitute(arguments, values)) for name, arguments, _ in self.constraints):
                yield values

    def brute_force(self):
        return {
            tuple(values[each] for each in self.variables if each not in self.hidden) for values in self.assignments()
        }


def start(model, warn=None, **options):
    text = model if isinstance(model, bytes) else str(model).encode()
    return Job(Source("model.fzn", text), Options(**options), Stop(), warn or (lambda message: None))


def solve(model, work_limit=None, **options):
    """The finished run, and its solutions as tuples of the printed values."""
    run, solutions = start(model, **{"verify": True, **options}), []
    if work_limit is not None:
        run.stop.work_limit = work_limit
    with suppress(Stopped):
        for solution in run.solutions():
            solutions.append(solution.values)
    return run, solutions


def all_solutions(model, **options):
    run, solutions = solve(model, all_solutions=True, **options)
    assert run.status == ("ALL_SOLUTIONS" if solutions else "UNSATISFIABLE"), model
    assert len(set(solutions)) == len(solutions), f"a solution is repeated\n{model}"
    return set(solutions)
