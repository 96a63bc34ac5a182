"""Every option, defined once. The command line, `--help`, the solver configuration and the API all come from here."""

from __future__ import annotations

from fzsolver.common.type_names import Any
from fzsolver.errors import FzsolverError

STANDARD, INTEGERS, FLOATS, OTHER = "Standard FlatZinc flags", "Integer reasoning", "Floats", "Other"
LONGEST_LIMIT = 10**11
# The solver configuration passes this, so that output can keep within what MiniZinc reads.
DRIVER_FLAG = "--under-minizinc"


class Option:
    """`kind` is bool, int, float, str, or the tuple of allowed words. `least` and `most` bound a number."""

    def __init__(
        self,
        group: str,
        flags: str,
        kind: Any,
        default: Any,
        help: str,
        least: float | None = None,
        most: float = 1e300,
    ) -> None:
        self.group = group
        self.flags = flags.split()
        self.name = self.flags[-1].removeprefix("--").replace("-", "_")
        self.kind = kind
        self.default = default
        self.help = help
        self.least = least
        self.most = most

    def parse(self, text: str) -> Any:
        try:
            return self.check(self.kind(text) if self.kind in (int, float) else text)
        except ValueError:
            return self.check(text)

    def check(self, value: Any) -> Any:
        if isinstance(self.kind, tuple):
            wanted, fits = "one of " + ", ".join(self.kind), value in self.kind
        else:
            wanted = {bool: "true or false", int: "a whole number", float: "a number", str: "text"}[self.kind]
            fits = type(value) is self.kind or (self.kind is float and type(value) is int)
            if self.least is not None:
                wanted += f", at least {self.least:g}" + (f" and at most {self.most:g}" if self.most < 1e300 else "")
                fits = fits and self.least <= value <= self.most
        if not fits:
            raise FzsolverError(f"{'/'.join(self.flags)} must be {wanted}, not {value!r}")
        return value


OPTIONS = (
    Option(STANDARD, "-a --all-solutions", bool, False, "print every solution, or every improvement when optimising"),
    Option(STANDARD, "-n --num-solutions", int, None, "stop after this many solutions; 0 means no limit", least=0),
    Option(STANDARD, "-i --intermediate", bool, False, "print every improvement when optimising"),
    Option(STANDARD, "-f --free-search", bool, False, "search freely, using the search annotation only as a guide"),
    Option(STANDARD, "-p --parallel", int, 1, "search in this many processes", least=0, most=1024),
    Option(STANDARD, "-t --time-limit", int, 0, "stop after this many milliseconds; 0 means no limit"),
    Option(STANDARD, "-r --random-seed", int, 0, "the seed of every random choice"),
    Option(STANDARD, "-s --statistics", bool, False, "print statistics"),
    Option(STANDARD, "-v --verbose", bool, False, "report progress on standard error"),
    Option(
        INTEGERS, "--learning", ("auto", "on", "off"), "auto", "clause learning; auto drops it where it does not pay"
    ),
    Option(
        INTEGERS,
        "--arithmetic",
        ("auto", "1a", "1b", "2a", "2b", "3a", "3b", "3c"),
        "auto",
        "how polynomials propagate: whole (1), as simple polynomials (2) or as products and powers (3)",
    ),
    Option(INTEGERS, "--schedule", ("hierarchical", "queue"), "hierarchical", "the order of a polynomial's rules"),
    Option(
        INTEGERS,
        "--dense",
        ("auto", "off", "gauss", "fourier", "all"),
        "auto",
        "add redundant rows to dense linear systems, by Gauss-Jordan or Fourier elimination",
    ),
    Option(
        INTEGERS,
        "--dense-rows",
        ("auto", "exact", "ic", "ic-qz", "ii", "ii-qz"),
        "auto",
        "the form of those rows: exact, interval coefficients (ic) or rounded to integers (ii); qz drops quasi-zeros",
    ),
    Option(
        FLOATS,
        "--contractor",
        ("auto", "fbpd", "hc4", "box", "bc4", "3b", "bound"),
        "auto",
        "how boxes are narrowed; auto combines FBPD, interval Newton, shaving and a linear relaxation",
    ),
    Option(
        FLOATS,
        "--precision",
        float,
        None,
        "stop splitting at this width: relative in search (1e-8 if not given), absolute in a paving; 0 means not given",
        least=0,
    ),
    Option(FLOATS, "--tolerance", float, 1e-9, "the error allowed in a constraint, relative to its terms", least=1e-15),
    Option(FLOATS, "--gap", float, 1e-6, "prove an optimum to this gap, relative or absolute", least=1e-12),
    Option(FLOATS, "--box-width", float, 0.01, "box consistency's narrowest slice, as a share of the domain", least=0),
    Option(FLOATS, "--pave", str, None, "enclose all solutions in boxes, and write them to this .json or .svg file"),
    Option(FLOATS, "--pave-axes", str, None, "the two variables to draw, as x,y; the first two if not given"),
    Option(
        OTHER,
        "--relaxation",
        ("auto", "off", "on"),
        "auto",
        "the linear relaxation; auto starts it where and when it pays",
    ),
    Option(
        OTHER, "--presolve", ("auto", "off"), "auto", "in free search: recognise globals, probe, and break symmetries"
    ),
    Option(OTHER, "--cluster", str, None, "divide the search over the Dask cluster whose scheduler has this address"),
    Option(OTHER, "--explain", bool, False, "if there is no solution, print a minimal set of conflicting constraints"),
    Option(OTHER, "--verify", bool, False, "check each solution against the model with an independent evaluator"),
)
BY_NAME = {option.name: option for option in OPTIONS}


class Options:
    """The value of every option, as an attribute named like its long flag."""

    def __init__(self, **values: Any) -> None:
        for name in values.keys() - BY_NAME.keys():
            raise FzsolverError(f"there is no option '{name}'; the options are {', '.join(BY_NAME)}")
        for name, option in BY_NAME.items():
            setattr(self, name, option.default if values.get(name) is None else option.check(values[name]))

    def seconds(self) -> float:
        """The time limit. MiniZinc passes a negative one when compiling has used it all."""
        return min(max(self.time_limit, -1), LONGEST_LIMIT) / 1000 if self.time_limit else float("inf")

    def __getattr__(self, name: str) -> Any:
        raise AttributeError(name)
