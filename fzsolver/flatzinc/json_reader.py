"""Reads FlatZinc-JSON, which MiniZinc writes from version 2.8 on."""

import json
import re
from typing import Any

from fzsolver.common.stop import Stop
from fzsolver.errors import InputError
from fzsolver.flatzinc import limits
from fzsolver.flatzinc.assembler import Assembler, as_float, kind_of
from fzsolver.flatzinc.characters import name_character
from fzsolver.flatzinc.model import BOOL, FLOAT, INT, SET, Annotation, Output, Ranges, Variable
from fzsolver.flatzinc.numerals import parse_float, parse_integer
from fzsolver.intervals.infinity import INFINITY, MINUS_INFINITY

KINDS = {kind: kind for kind in (BOOL, INT, FLOAT, SET)}
TYPE_WORDS: dict[type, str] = {dict: "an object", list: "a list", str: "a string"}
ANNOTATION_KEYS = ("ann", "anns")
BARE_INFINITY = re.compile(r'"(?:[^"\\]|\\.)*+"|infinity')


def read_json(assembler: Assembler, text: bytes, stop: Stop) -> None:
    JsonReader(assembler, stop).read(decode(text, stop))


def decode(text: bytes, stop: Stop) -> Any:
    def poll(value: dict[str, Any]) -> dict[str, Any]:
        stop.check()
        return value

    try:
        source, encoding = text.decode("utf-8"), "utf-8"
    except UnicodeDecodeError:
        source, encoding = text.decode("latin-1"), "latin-1"
    if "infinity" in source:
        source = BARE_INFINITY.sub(lambda found: "Infinity" if found[0] == "infinity" else found[0], source)
    try:
        return json.loads(
            source, parse_int=parse_integer, parse_float=parse_float, parse_constant=constant, object_hook=poll
        )
    except json.JSONDecodeError as error:
        cut_off = error.pos >= len(source.rstrip()) or error.msg.startswith("Unterminated")
        offset = len(source[: error.pos].encode(encoding))
        found = source[error.pos : error.pos + 1]
        hint = f"; found {name_character(found)}" if not found.isascii() else "; is the file cut off?" * cut_off
        raise InputError(f"JSON syntax error: {error.msg}{hint}", offset) from None
    except RecursionError:
        raise InputError(f"brackets are nested more than {limits.NESTING} deep") from None


def constant(name: str) -> Any:
    if name == "NaN":
        raise InputError("NaN is not a number that FlatZinc allows")
    return INFINITY if name == "Infinity" else MINUS_INFINITY


def field(holder: Any, key: str, wanted: type, place: str, default: Any = None) -> Any:
    if not isinstance(holder, dict):
        raise InputError(f"{place} must be an object")
    value = holder.get(key, default)
    if not isinstance(value, wanted):
        raise InputError(f'{place} needs "{key}" to be {TYPE_WORDS[wanted]}')
    return value


class JsonReader:
    def __init__(self, assembler: Assembler, stop: Stop) -> None:
        self.assembler = assembler
        self.stop = stop

    def read(self, document: Any) -> None:
        variables = field(document, "variables", dict, "the file")
        arrays = field(document, "arrays", dict, "the file", {})
        for assigned in (False, True):
            for name, variable in variables.items():
                if (isinstance(variable, dict) and "rhs" in variable) == assigned:
                    self.variable(name, variable)
        for name, array in arrays.items():
            self.array(name, array)
        for constraint in field(document, "constraints", list, "the file", []):
            self.constraint(constraint)
        printed = {output.name for output in self.assembler.model.outputs}
        for name in field(document, "output", list, "the file", []):
            if not isinstance(name, str):
                raise InputError('"output" must list names')
            if name not in printed:
                printed.add(name)
                self.output(name)
        self.solve(field(document, "solve", dict, "the file"))

    def variable(self, name: str, variable: Any) -> None:
        self.stop.check()
        place = f"the variable '{name}'"
        kind = KINDS.get(field(variable, "type", str, place))
        if kind is None:
            raise InputError(f"{place} has the unknown type '{variable['type']}'")
        domain = self.ranges(variable["domain"], kind is FLOAT) if "domain" in variable else None
        if domain is not None and domain.of_floats and kind is not FLOAT:
            raise InputError(f"{place} has floats in its domain")
        value = self.value(variable["rhs"]) if "rhs" in variable else None
        if kind is BOOL and domain is not None and value is None:
            value = self.assembler.model.add_variable(name, BOOL, domain & Ranges.between(0, 1))
        flags = {"introduced": "var_is_introduced", "defined": "is_defined_var"}
        annotations = [Annotation(label) for key, label in flags.items() if variable.get(key)]
        self.assembler.declare(name, True, kind, None if kind is BOOL else domain, None, annotations, value)

    def array(self, name: str, array: Any) -> None:
        elements = self.value(field(array, "a", list, f"the array '{name}'"))
        kind = element_kind(elements)
        self.assembler.declare(name, True, kind, None, len(elements), self.annotations(array), elements)

    def constraint(self, constraint: Any) -> None:
        self.stop.check()
        name = field(constraint, "id", str, "a constraint")
        arguments = self.value(field(constraint, "args", list, f"the constraint {name}"))
        annotations = self.annotations(constraint)
        defined = constraint.get("defines")
        for each in defined if isinstance(defined, list) else [defined]:
            if isinstance(each, str):
                annotations.append(Annotation("defines_var", (self.assembler.lookup(each, True),)))
        self.assembler.constrain(name, arguments, annotations, None)

    def output(self, name: str) -> None:
        value = self.assembler.lookup(name, False)
        if isinstance(value, tuple):
            self.assembler.model.outputs.append(Output(name, element_kind(value), value, ((1, len(value)),)))
        elif kind_of(value) in KINDS:
            self.assembler.model.outputs.append(Output(name, kind_of(value), value, None))

    def solve(self, solve: dict[str, Any]) -> None:
        goal = field(solve, "method", str, '"solve"')
        if goal not in ("satisfy", "minimize", "maximize"):
            raise InputError(f"\"solve\" has the unknown method '{goal}'")
        objective = None if goal == "satisfy" else self.value(solve.get("objective"))
        self.assembler.solve(goal, objective, self.annotations(solve))

    def annotations(self, holder: dict[str, Any]) -> list[Any]:
        listed = [each for key in ANNOTATION_KEYS for each in field(holder, key, list, "an item", [])]
        return [self.value(each, in_annotation=True) for each in listed]

    def ranges(self, pairs: Any, of_floats: bool = False) -> Ranges:
        if not isinstance(pairs, list) or not all(isinstance(pair, list) and len(pair) == 2 for pair in pairs):
            raise InputError("a domain or a set must be a list of [low, high] pairs")
        ends = [end for pair in pairs for end in pair]
        if not all(isinstance(end, int | float) or end is INFINITY or end is MINUS_INFINITY for end in ends):
            raise InputError("a domain or a set must hold numbers")
        convert = as_float if of_floats or any(isinstance(end, float) for end in ends) else as_integer
        spans = [self.assembler.span(convert(low), convert(high)) for low, high in pairs]
        return spans[0] if len(spans) == 1 else Ranges.union(pair for span in spans for pair in span.pairs)

    def value(self, value: Any, in_annotation: bool = False, depth: int = 0) -> Any:
        if depth > limits.NESTING:
            raise InputError(f"brackets are nested more than {limits.NESTING} deep")
        if isinstance(value, str):
            return self.assembler.lookup(value, in_annotation)
        if isinstance(value, list):
            return tuple([self.value(each, in_annotation, depth + 1) for each in value])
        if value is None:
            raise InputError("a value is null or missing")
        if not isinstance(value, dict):
            return value
        if "set" in value:
            return self.ranges(value["set"])
        if "string" in value or not in_annotation:
            return field(value, "string", str, "a value that is not a set")
        arguments = self.value(field(value, "args", list, "an annotation", []), True, depth + 1)
        return Annotation(field(value, "id", str, "an annotation"), arguments)


def as_integer(end: Any) -> Any:
    return int(end) if isinstance(end, bool) else end


def element_kind(elements: tuple[Any, ...]) -> str:
    """Arrays carry no type, and a compiler may write `false` for 0 or `1` for 1.0."""
    kinds = {kind_of(each) for each in elements if isinstance(each, Variable)} or set(map(kind_of, elements))
    return next((kind for kind in (SET, FLOAT, INT, BOOL) if kind in kinds), INT)
