"""Reads one item with the lark grammar: the slow, complete reader, and the source of syntax errors."""

import re
from functools import cache
from pathlib import Path
from typing import Any

from lark import Lark, Token, Transformer, Tree, v_args
from lark.exceptions import UnexpectedCharacters, UnexpectedToken, VisitError

from fzsolver.errors import InputError
from fzsolver.flatzinc import limits
from fzsolver.flatzinc.assembler import Assembler, kind_of
from fzsolver.flatzinc.characters import first_character, name_character
from fzsolver.flatzinc.model import BOOL, FLOAT, INT, SET, Annotation, Ranges
from fzsolver.flatzinc.numerals import parse_float, parse_integer
from fzsolver.intervals.infinity import INFINITY, MINUS_INFINITY

LANDMARK = re.compile(rb'"(?:[^"\\\n]|\\.)*+"|%[^\r\n]*|/\*.*?(?:\*/|\Z)|[;()\[\]]', re.DOTALL)
ONLY_COMMENTS = re.compile(rb"(?:\s++|%[^\r\n]*+|/\*.*?\*/)*+\Z", re.DOTALL)
TERMINAL_WORDS = {
    "NAME": "a name",
    "INTEGER": "a number",
    "FLOAT": "a number",
    "INFINITY": "a number",
    "STRING": "a string",
}


@cache
def parser() -> Lark:
    grammar = Path(__file__).with_name("flatzinc.lark").read_text(encoding="utf-8")
    return Lark(grammar, start="item", parser="lalr", maybe_placeholders=True)


def read_item(assembler: Assembler, text: bytes, start: int) -> int:
    """Adds the item at `start` to the model, and returns the offset of its end."""
    if ONLY_COMMENTS.match(text, start):
        return len(text)
    end = find_end(text, start)
    # Latin-1 keeps characters and bytes in step. Only comments and strings may hold more than ASCII.
    tree = parse(text[start:end].decode("latin-1"), start)
    try:
        ItemBuilder(assembler, start).transform(tree)
    except VisitError as error:
        raise error.orig_exc from None
    return end


def find_end(text: bytes, start: int) -> int:
    depth = 0
    for landmark in LANDMARK.finditer(text, start):
        first = text[landmark.start()]
        if first == ord(";"):
            return landmark.end()
        depth += (first in b"([") - (first in b")]")
        if depth > limits.NESTING:
            raise InputError(f"brackets are nested more than {limits.NESTING} deep", landmark.start())
    return len(text)


def parse(item: str, start: int) -> Tree[Token]:
    try:
        return parser().parse(item)
    except UnexpectedCharacters as error:
        at = error.pos_in_stream or 0
        shown = name_character(first_character(item[at:]))
        raise InputError(f"syntax error: unexpected character {shown}", start + at) from None
    except UnexpectedToken as error:
        if error.token.type == "$END":
            raise InputError("the file ends in the middle of an item; is it cut off?", start + len(item)) from None
        wanted = " or ".join(sorted({describe(name) for name in error.accepts or error.expected}))
        found = error.token[:40].encode("ascii", "backslashreplace").decode()
        raise InputError(f"syntax error: found '{found}', expected {wanted}", start + error.token.start_pos) from None


def describe(terminal: str) -> str:
    return TERMINAL_WORDS.get(terminal) or f"'{parser().get_terminal(terminal).pattern.value}'"


@v_args(inline=True)
class ItemBuilder(Transformer[Token, None]):
    """One method for each rule of the grammar that means something."""

    def __init__(self, assembler: Assembler, start: int) -> None:
        super().__init__(visit_tokens=False)
        self.assembler = assembler
        self.start = start

    def declaration(self, length: Any, type: Any, name: Token, annotations: list[Any], value: Any) -> None:
        is_variable, kind, domain = type
        self.assembler.declare(str(name), is_variable, kind, domain, length, annotations, value)

    def constraint(self, name: Token, arguments: tuple[Any, ...], annotations: list[Any]) -> None:
        self.assembler.constrain(str(name), arguments, annotations, self.start)

    def solve(self, annotations: list[Any], goal: Token, objective: Any = None) -> None:
        self.assembler.solve(str(goal), objective, annotations)

    def array(self, index_set: Ranges) -> Any:
        if index_set and (kind_of(index_set) is not SET or index_set.low != 1 or index_set.high is INFINITY):
            raise InputError("an array's index set must be 1..n")
        return index_set.size

    def type(self, var: Token | None, base: tuple[str, Ranges | None]) -> tuple[bool, str, Ranges | None]:
        return var is not None, *base

    def bool_type(self) -> tuple[str, None]:
        return BOOL, None

    def int_type(self) -> tuple[str, None]:
        return INT, None

    def float_type(self) -> tuple[str, None]:
        return FLOAT, None

    def any_set_type(self) -> tuple[str, None]:
        return SET, None

    def domain_type(self, domain: Ranges) -> tuple[str, Ranges]:
        return FLOAT if domain.of_floats else INT, domain

    def set_type(self, members: Ranges) -> tuple[str, Ranges]:
        if kind_of(members) is not SET:
            raise InputError("the members of a set variable must be integers")
        return SET, members

    def expressions(self, *values: Any) -> tuple[Any, ...]:
        return values

    annotation_list = expressions

    def annotations(self, *values: Any) -> list[Any]:
        return list(values)

    def call(self, name: Token, arguments: tuple[Any, ...]) -> Annotation:
        return Annotation(str(name), arguments)

    def name(self, name: Token) -> Any:
        return self.resolve(name, in_annotation=False)

    def annotation_name(self, name: Token) -> Any:
        return self.resolve(name, in_annotation=True)

    def resolve(self, name: Token, in_annotation: bool) -> Any:
        try:
            return self.assembler.lookup(str(name), in_annotation)
        except InputError as error:
            raise InputError(error.message, self.start + (name.start_pos or 0)) from None

    def element(self, name: Token, index: Token) -> Any:
        return self.assembler.element(str(name), parse_integer(index))

    def range(self, low: Any, high: Any) -> Ranges:
        return self.assembler.span(low, high)

    def set(self, *members: Any) -> Ranges:
        return self.assembler.listed(list(members))

    def integer(self, token: Token) -> int:
        return parse_integer(str(token))

    def real(self, token: Token) -> float:
        return parse_float(str(token))

    def infinity(self, token: Token) -> Any:
        return MINUS_INFINITY if token.startswith("-") else INFINITY

    def string(self, token: Token) -> str:
        return token[1:-1].encode("latin-1").decode("utf-8", "replace")
