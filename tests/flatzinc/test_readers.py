import json
from random import Random

import pytest

from fzsolver.common.stop import Stop
from fzsolver.errors import FzsolverError, InputError
from fzsolver.flatzinc import limits
from fzsolver.flatzinc.assembler import Assembler
from fzsolver.flatzinc.grammar import read_item
from fzsolver.flatzinc.model import Ranges
from fzsolver.flatzinc.reader import Source
from fzsolver.flatzinc.scanner import read_text
from tests.support.models import ROUNDS
from tests.support.mutation import EVERY_SHAPE, EVERY_SHAPE_JSON, mutate
from tests.support.solving import all_solutions, solve, start


def describe(model):
    variables = [(each.name, each.kind, each.domain, each.introduced, each.defined) for each in model.variables]
    constraints = [(each, each.defines, each.consistency) for each in model.constraints]
    return repr(
        (variables, constraints, [vars(each) for each in model.outputs], model.goal, model.objective, model.annotations)
    )


def by_grammar(assembler, text, stop):
    at = 0
    while at < len(text):
        at = read_item(assembler, text, at)


def outcome(read, text):
    assembler = Assembler()
    try:
        read(assembler, text, Stop())
    except InputError as error:
        return error.message
    return describe(assembler.model)


def test_the_scanner_takes_everything_that_minizinc_writes():
    assert read_text(Assembler(), EVERY_SHAPE, Stop()) == 0


@pytest.mark.parametrize("batch", range(4))
def test_the_scanner_and_the_grammar_agree(batch):
    accepted = 0
    for seed in range(100 * ROUNDS):
        text = mutate(EVERY_SHAPE, Random(f"{batch} {seed}"))
        scanned = outcome(read_text, text)
        parsed = outcome(by_grammar, text)
        # Of two faults in one item, the scanner meets an oversized literal first.
        assert scanned == parsed or ("largest double" in scanned and not parsed.startswith("(")), text
        accepted += scanned.startswith("(")
    assert accepted > 0


@pytest.mark.parametrize("sample", [EVERY_SHAPE, EVERY_SHAPE_JSON], ids=["text", "json"])
@pytest.mark.parametrize("batch", range(4))
def test_damaged_files_are_solved_rightly_or_refused(sample, batch):
    outcomes = set()
    for seed in range(250 * ROUNDS):
        text = mutate(sample, Random(f"{batch} {seed}"))
        try:
            outcomes.add(solve(text, num_solutions=2, work_limit=3_000_000)[0].status)
        except FzsolverError as error:
            assert "internal error" not in str(error), text
            outcomes.add("refused")
    assert {"refused", "OPTIMAL"} <= outcomes


def test_the_rarer_forms_of_the_grammar():
    model = """/* block */ array [1..2] of var 0x1..0o2: a :: output_array([0..1]); int: k = +1;
        array [1..2] of int: w = [k, -1,]; var 1..infinity: z :: output_var = a[2];
        constraint int_lin_eq(w, [a[1], z], w[2]) :: note("a;b", [1.5, {1, 2}]); solve satisfy;"""
    assert all_solutions(model) == {((1, 2), 2)}


@pytest.mark.parametrize(
    "items",
    [
        "var 1..2: {0}; var 1..3: {0};",
        "var 1..2: {0}; var 0x1..3: {0};",
        "var 0x1..2: {0}; var 1..3: {0};",
        "var 1..2: {0}; constraint int_le({0}, 0x1); constraint int_le(1, {0});",
        "var 0x1..2: {0}; constraint int_le({0}, 1);",
        "var 1..2: {0}; var 1..3: X_INTRODUCED_01_; constraint int_le({0}, X_INTRODUCED_01_);",
        "var 1..2: {0}; constraint int_le({0}, X_INTRODUCED_0_);",
        "int: {0} = 0; array [1..1] of int: a = [{0}]; constraint int_le({0}, a[1]);",
    ],
)
def test_numbered_names_mean_the_same_to_the_scanner_and_the_grammar(items):
    """A hexadecimal number hands its item to the grammar."""
    text = (items.format("X_INTRODUCED_1_") + " solve satisfy;").encode()
    assert outcome(read_text, text) == outcome(by_grammar, text)


def test_json_gives_the_same_solutions_as_text():
    assert solve(EVERY_SHAPE_JSON)[1][-1] == solve(EVERY_SHAPE)[1][-1] == (4, True, Ranges.of([1, 3]), (4, 2, 7), 2.0)


def test_json_takes_fixed_booleans_and_long_integers():
    variables = {"b": {"type": "bool", "domain": [[True, True]]}, "x": {"type": "int", "domain": [[10**30, 10**30]]}}
    model = {"variables": variables, "constraints": [], "output": ["b", "x"], "solve": {"method": "satisfy"}}
    assert all_solutions(json.dumps(model)) == {(True, 10**30)}


@pytest.mark.parametrize(("escaped", "encoding"), [(False, "utf-8"), (True, "utf-8"), (False, "latin-1")])
def test_json_keeps_names_that_are_not_ascii(escaped, encoding):
    model = {"variables": {"größe": {"type": "bool"}}, "output": ["größe"], "solve": {"method": "satisfy"}}
    source = Source("model.json", json.dumps(model, ensure_ascii=escaped).encode(encoding))
    assert [output.name for output in source.read(Stop()).outputs] == ["größe"]


def test_a_json_fault_is_located_in_characters():
    source = Source("model.json", '{"größe": ?}'.encode())
    with pytest.raises(InputError) as caught:
        source.read(Stop())
    assert str(source.located(caught.value)).startswith("model.json:1:11: ")


def test_a_literal_may_have_more_digits_than_python_converts():
    digits = "7" * 20_000
    [(value,)] = all_solutions(f"var int: x :: output_var; constraint int_eq(x, {digits}); solve satisfy;")
    assert value == (10**20_000 - 1) // 9 * 7


PLAIN = "% café\nvar 1..3: x :: output_var;\nconstraint int_le(3, x);\nsolve satisfy;\n"
PLAIN_JSON = (
    '{"variables": {"x": {"type": "int", "domain": [[3, 3]]}},\n"output": ["x"], "solve": {"method": "satisfy"}}\n'
)


@pytest.mark.parametrize("text", [PLAIN, PLAIN_JSON], ids=["text", "json"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "latin-1"])
def test_files_as_people_save_them(text, newline, encoding):
    assert all_solutions(text.replace("\n", newline).encode(encoding)) == {(3,)}
    assert all_solutions(text.rstrip().replace("\n", newline).encode(encoding)) == {(3,)}


X = "var 1..3: x;\n"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (X + "constraint int_le(x 2);", "model.fzn:2:21: syntax error: found '2', expected"),
        (X + "constraint int_le(x, y);", "model.fzn:2:22: the name 'y' is not declared"),
        (
            X + "constraint gecode_foo(x);\nsolve satisfy;",
            "2:1: the predicate 'gecode_foo' is unknown; compile .* --solver fzsolver",
        ),
        (X + "constraint int_le(x);\nsolve satisfy;", "2:1: int_le takes 2 arguments, not 1"),
        (X + "constraint int_le(x, 1.5);\nsolve satisfy;", "2:1: argument 2 of int_le must be var int"),
        (X + "constraint int_lin_le([x], [x], 1);\nsolve satisfy;", "argument 1 of int_lin_le must be an array of int"),
        (
            X + "constraint int_lin_le([1, 2], [x], 1);\nsolve satisfy;",
            "2:1: the arrays of int_lin_le differ in length",
        ),
        (
            X + "constraint fzsolver_table([x, x], [1]);\nsolve satisfy;",
            "2:1: fzsolver_table: the cells must fill whole rows",
        ),
        (X + "constraint int_le(x,", "2:21: the file ends in the middle of an item"),
        (X, "2:1: there is no solve item"),
        (X + X, "2:1: the name 'x' is declared twice"),
        ("array [1..3] of int: a = [1, 2];", "1:1: the array 'a' lists 2 elements"),
        ("var set of int: s;\nsolve satisfy;", "the set variable 's' must have at most 1,000,000 possible members"),
        ("var set of 1..9999999999: s;\nsolve satisfy;", "at most 1,000,000 possible members"),
        ("array [1..99999999999] of var int: a;", "has more than 1,000,000"),
        (
            "".join(f"var set of 1..1000000: s{index};" for index in range(300)) + "solve satisfy;",
            "with 's20', the set variables have more than 20,000,000 possible members",
        ),
        ("var\u00a01..3: x;", r"1:4: syntax error: unexpected character U\+00A0 \(no-break space\)"),
        (b"var\xa01..3: x;", r"1:4: syntax error: unexpected character U\+00A0 \(no-break space\)"),
        ("int: k = \u22121;", r"1:10: syntax error: unexpected character U\+2212 \(minus sign\)"),
        ("int: k = \x01;", r"unexpected character U\+0001$"),
        ("int: k = ?;", r"unexpected character '\?'"),
        ('{"variables":\u00a0{}}', r"1:14: JSON syntax error.*found U\+00A0 \(no-break space\)"),
        ("int: k = " + "9" * 1_000_001 + ";", "more than 1,000,000 digits"),
        ("solve :: a(" + "[" * 100_000, "nested more than 100 deep"),
        ('{"variables": ' + "[" * 100_000, "nested more than 100 deep"),
        ('{"variables": {\n"x": ', "2:6: JSON syntax error.*cut off"),
        ('{"variables": {"x": {"type": "real"}}}', "the variable 'x' has the unknown type 'real'"),
    ],
    ids=lambda value: value[-25:],
)
def test_faults_are_located_and_named(text, message):
    with pytest.raises(FzsolverError, match=message):
        list(start(text).solutions())


@pytest.mark.parametrize("value", ["", " = a"], ids=["no value", "another array"])
def test_arrays_that_list_no_elements_are_limited_in_all(monkeypatch, value):
    monkeypatch.setattr(limits, "UNLISTED_ELEMENTS_IN_ALL", 6)
    model = "array [1..3] of var 1..2: a; array [1..7] of int: listed = [1, 2, 3, 4, 5, 6, 7];"
    model += f"array [1..3] of var 1..2: b{value};"
    assert solve(model + "solve satisfy;")[0].status == "SATISFIED"
    with pytest.raises(FzsolverError, match="with 'c', the arrays that list no elements have more than 6 in all"):
        solve(model + f"array [1..3] of var 1..2: c{value}; solve satisfy;")


@pytest.mark.parametrize("literal", ["1e400", "-1.8e308", "0x1p2000"])
def test_a_float_beyond_the_doubles_is_refused(literal):
    with pytest.raises(FzsolverError, match="larger than the largest double"):
        solve(f"var float: x; constraint float_le(x,{literal}); solve satisfy;")


def test_the_largest_double_is_read_as_minizinc_prints_it():
    run, _ = solve("var float: x; constraint float_le(x,1.79769313486232e+308); solve satisfy;")
    assert run.status == "SATISFIED"


def test_names_that_resemble_minizincs_own_stay_apart():
    endings = ["1_", "01_", "1", "1__", "1_1", "_", "0_", "99999999999999999999_", "5000000_"]
    model = "".join(f"var {at}..{at}: X_INTRODUCED_{ending};" for at, ending in enumerate(endings))
    names = ",".join(f"X_INTRODUCED_{ending}" for ending in endings)
    model += f"array[1..9] of var int: x :: output_array([1..9]) = [{names}]; solve satisfy;"
    assert solve(model)[1] == [(tuple(range(9)),)]
