"""The fast reader for the items that MiniZinc writes. It declines anything else, faults included, to the grammar."""

from __future__ import annotations

import cython
from cython.cimports.cpython.ref import Py_INCREF
from cython.cimports.cpython.tuple import PyTuple_New, PyTuple_SET_ITEM
from cython.cimports.cpython.unicode import PyUnicode_DecodeASCII
from cython.cimports.fzsolver.common.stop import Stop
from cython.cimports.fzsolver.flatzinc.assembler import Assembler
from cython.cimports.fzsolver.flatzinc.model import Ranges, new_annotation
from cython.cimports.libc.string import memcmp, strncmp
from cython.cimports.libcpp.vector import vector

from fzsolver.common.type_names import Any
from fzsolver.errors import InputError
from fzsolver.flatzinc import limits
from fzsolver.flatzinc.model import BOOL, FLOAT, INT, SET
from fzsolver.flatzinc.numerals import parse_float, parse_integer

MACHINE_DIGITS = cython.declare(cython.int, 18)
BYTES_BETWEEN_STOP_CHECKS = cython.declare(cython.Py_ssize_t, 1 << 16)
WORD_SLOTS = cython.declare(cython.uint, 4093)
PREFIX_LENGTH = cython.declare(cython.int, 13)
LONGEST_NUMBER = cython.declare(cython.int, 9)


class Declined(Exception):
    pass


def read_text(assembler: Assembler, text: bytes, stop: Stop) -> int:
    """Reads every item into the assembler. Returns how many of them went to the grammar."""
    scanner: Scanner = Scanner(assembler, text, stop)
    declined = 0
    while scanner.peek() != 0 or scanner.at < len(text):
        start = scanner.at
        try:
            try:
                scanner.item()
            except Declined:
                from fzsolver.flatzinc.grammar import read_item

                scanner.publish_numbered()
                scanner.at = read_item(assembler, text, start)
                declined += 1
        except InputError as error:
            raise InputError(error.message, start if error.offset is None else error.offset) from None
    return declined


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def is_digit(character: cython.uchar) -> cython.bint:
    return ord("0") <= character <= ord("9")


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def is_letter(character: cython.uchar) -> cython.bint:
    return ord("a") <= character | 32 <= ord("z") or character == ord("_")


@cython.final
@cython.cclass
class Scanner:
    """Relies on the zero byte that ends every `bytes` object: no rule reads past one."""

    assembler: Assembler
    stop: Stop
    source: bytes
    text: cython.p_const_char
    at: cython.Py_ssize_t
    next_stop_check: cython.Py_ssize_t
    deepest: cython.int
    # Most names are MiniZinc's own, and their values are found faster by their numbers than in a dictionary.
    numbered: list[Any]
    # The numbers of those that the assembler has not been told of
    unpublished: vector[cython.Py_ssize_t]
    # The elements of the sequences that are being read
    stack: list[Any]
    height: cython.Py_ssize_t
    nothing: list[Any]
    # Recent names by hash, each with where it stood, so that a frequent one is neither copied nor hashed again
    words: list[str]
    word_starts: vector[cython.Py_ssize_t]

    def __init__(self, assembler: Assembler, text: bytes, stop: Stop) -> None:
        self.assembler = assembler
        self.stop = stop
        self.source = text
        self.text = text
        self.at = self.next_stop_check = 0
        self.deepest = limits.NESTING - 1
        self.numbered, self.words = [], [""] * WORD_SLOTS
        self.word_starts.resize(WORD_SLOTS, 0)
        self.stack, self.nothing = [], []

    @cython.cfunc
    def publish_numbered(self) -> None:
        for number in self.unpublished:
            self.assembler.names[f"X_INTRODUCED_{number}_"] = self.numbered[number]
        self.unpublished.clear()

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def peek(self) -> cython.uchar:
        """Skips blanks and line comments, and returns the next character."""
        while True:
            character: cython.uchar = self.text[self.at]
            if character > ord("%"):
                return character
            if character == ord("%"):
                while self.at < len(self.source) and self.text[self.at] not in b"\r\n":
                    self.at += 1
            elif character in b" \n\r\t":
                self.at += 1
            else:
                return character

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def accept(self, character: cython.uchar) -> cython.bint:
        found: cython.int = self.peek() == character
        self.at += found
        return found

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def accept_twice(self, character: cython.uchar) -> cython.bint:
        found: cython.int = self.peek() == character and self.text[self.at + 1] == character
        self.at += 2 * found
        return found

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def accept_word(self, word: cython.p_const_char) -> cython.bint:
        length: cython.Py_ssize_t = len(word)
        if self.peek() != word[0] or strncmp(cython.address(self.text[self.at]), word, length) != 0:
            return False
        if is_letter(self.text[self.at + length]) or is_digit(self.text[self.at + length]):
            return False
        self.at += length
        return True

    @cython.cfunc
    @cython.inline
    @cython.exceptval(-1)
    def require(self, found: cython.bint) -> cython.bint:
        if not found:
            raise Declined
        return True

    @cython.cfunc
    def since(self, start: cython.Py_ssize_t) -> str:
        return PyUnicode_DecodeASCII(cython.address(self.text[start]), self.at - start, cython.NULL)

    @cython.cfunc
    def name(self) -> str:
        self.require(is_letter(self.peek()))
        start = self.at
        end = start
        slot: cython.uint = 0
        while is_letter(self.text[end]) or is_digit(self.text[end]):
            slot = 31 * slot + self.text[end]
            end += 1
        self.at = end
        slot %= WORD_SLOTS
        word: str = self.words[slot]
        known = cython.address(self.text[self.word_starts[slot]])
        if len(word) != self.at - start or strncmp(known, cython.address(self.text[start]), len(word)) != 0:
            self.words[slot] = word = self.since(start)
            self.word_starts[slot] = start
        return word

    @cython.cfunc
    @cython.exceptval(check=False)
    def introduced_number(self) -> cython.Py_ssize_t:
        """Reads a name of the form X_INTRODUCED_12_ and returns its number, or reads nothing and returns -1."""
        if self.peek() != ord("X") or self.at + PREFIX_LENGTH > len(self.source):
            return -1
        prefix: cython.p_const_char = b"X_INTRODUCED_"
        if memcmp(cython.address(self.text[self.at]), prefix, PREFIX_LENGTH) != 0:
            return -1
        first = end = self.at + PREFIX_LENGTH
        number: cython.Py_ssize_t = 0
        while is_digit(self.text[end]) and end < first + LONGEST_NUMBER:
            number = 10 * number + (self.text[end] - ord("0"))
            end += 1
        if end == first or self.text[end] != ord("_") or (self.text[first] == ord("0") and end > first + 1):
            return -1
        if is_letter(self.text[end + 1]) or is_digit(self.text[end + 1]):
            return -1
        self.at = end + 1
        return number

    @cython.cfunc
    @cython.exceptval(-1)
    def item(self) -> cython.bint:
        start, self.height = self.at, 0
        if self.accept_word(b"constraint"):
            name = self.name()
            self.require(self.accept(ord("(")))
            arguments = self.sequence(ord(")"), False, 1)
            annotations = self.annotations()
            self.require(self.accept(ord(";")))
            return self.assembler.constrain(name, arguments, annotations, start)
        if self.accept_word(b"solve"):
            return self.solve()
        if self.accept_word(b"predicate"):
            return self.predicate()
        return self.declaration()

    @cython.cfunc
    @cython.exceptval(-1)
    def solve(self) -> cython.bint:
        annotations = self.annotations()
        goal = self.name()
        self.require(goal in ("satisfy", "minimize", "maximize"))
        objective = None if goal == "satisfy" else self.expression(False, 0)
        self.require(self.accept(ord(";")))
        self.assembler.solve(goal, objective, annotations)
        return True

    @cython.cfunc
    @cython.exceptval(-1)
    def predicate(self) -> cython.bint:
        self.name()
        self.require(self.accept(ord("(")))
        while True:
            if self.accept_word(b"array"):
                self.require(self.accept(ord("[")) and self.accept_word(b"int"))
                while self.accept(ord(",")):
                    self.require(self.accept_word(b"int"))
                self.require(self.accept(ord("]")) and self.accept_word(b"of"))
            self.accept_word(b"var")
            self.base_type()
            self.require(self.accept(ord(":")))
            self.name()
            if not self.accept(ord(",")):
                return self.require(self.accept(ord(")")) and self.accept(ord(";")))

    @cython.cfunc
    @cython.exceptval(-1)
    def declaration(self) -> cython.bint:
        length = None
        if self.accept_word(b"array"):
            self.require(self.accept(ord("[")) and self.accept(ord("1")) and self.accept_twice(ord(".")))
            length = self.number()
            self.require(isinstance(length, int) and self.accept(ord("]")) and self.accept_word(b"of"))
        is_variable = self.accept_word(b"var")
        kind, domain = self.base_type()
        self.require(self.accept(ord(":")) and is_letter(self.peek()))
        start = self.at
        number = self.introduced_number()
        name = self.name() if number < 0 else self.since(start)
        self.require(name != "infinity")
        annotations = self.annotations()
        value = self.expression(False, 0) if self.accept(ord("=")) else None
        self.require(self.accept(ord(";")))
        if not 0 <= number < len(self.source) >> 3:
            return self.assembler.declare(name, is_variable, kind, domain, length, annotations, value)
        while len(self.numbered) <= number:
            self.numbered.append(None)
        self.require(self.numbered[number] is None)
        self.numbered[number] = self.assembler.define(name, is_variable, kind, domain, length, annotations, value)
        self.unpublished.push_back(number)
        return True

    @cython.cfunc
    def base_type(self) -> tuple[str, Ranges | None]:
        if self.accept_word(b"bool"):
            return BOOL, None
        if self.accept_word(b"int"):
            return INT, None
        if self.accept_word(b"float"):
            return FLOAT, None
        is_set = self.accept_word(b"set")
        self.require(not is_set or self.accept_word(b"of"))
        if is_set and self.accept_word(b"int"):
            return SET, None
        self.require(not is_letter(self.peek()))
        domain = self.expression(False, 0)
        self.require(isinstance(domain, Ranges))
        of_floats = cython.cast(Ranges, domain).of_floats
        self.require(not (is_set and of_floats))
        return SET if is_set else FLOAT if of_floats else INT, domain

    @cython.cfunc
    def annotations(self) -> list[Any]:
        if self.peek() != ord(":"):
            return self.nothing
        found = []
        while self.accept_twice(ord(":")):
            found.append(self.expression(True, 0))
        return found

    @cython.cfunc
    def sequence(self, closer: cython.uchar, in_annotation: cython.bint, depth: cython.int) -> tuple[Any, ...]:
        self.require(depth < self.deepest)
        base = self.height
        while not self.accept(closer):
            value = self.expression(in_annotation, depth)
            if self.height == len(self.stack):
                self.stack.append(None)
            self.stack[self.height] = value
            self.height += 1
            self.require(self.accept(ord(",")) or self.peek() == closer)
        values: tuple[Any, ...] = PyTuple_New(self.height - base)
        for index in range(self.height - base):
            value = self.stack[base + index]
            Py_INCREF(value)
            PyTuple_SET_ITEM(values, index, value)
        self.height = base
        return values

    @cython.cfunc
    def expression(self, in_annotation: cython.bint, depth: cython.int) -> Any:
        if self.at >= self.next_stop_check:
            self.next_stop_check = self.at + BYTES_BETWEEN_STOP_CHECKS
            self.stop.check()
        first = self.peek()
        if is_letter(first):
            start = self.at
            number = self.introduced_number()
            if 0 <= number < len(self.numbered) and self.numbered[number] is not None and self.peek() != ord("("):
                return self.numbered[number]
            self.at = start
            name = self.name()
            if in_annotation and self.accept(ord("(")):
                self.require(name != "infinity")
                return new_annotation(name, self.sequence(ord(")"), True, depth + 1))
            value = self.assembler.names.get(name)
            self.require(value is not None or in_annotation)
            return new_annotation(name, ()) if value is None else value
        if self.accept(ord("[")):
            return self.sequence(ord("]"), in_annotation, depth + 1)
        if self.accept(ord("{")):
            return self.listed_set()
        if first == ord('"'):
            return self.string()
        low = self.number()
        return self.assembler.span(low, self.number()) if self.accept_twice(ord(".")) else low

    @cython.cfunc
    def listed_set(self) -> Any:
        members = []
        while not self.accept(ord("}")):
            members.append(self.number())
            self.require(self.accept(ord(",")) or self.peek() == ord("}"))
        return self.assembler.listed(members)

    @cython.cfunc
    def string(self) -> str:
        self.at += 1
        start = self.at
        while self.text[self.at] != ord('"'):
            self.at += self.text[self.at] == ord("\\")
            self.require(self.text[self.at] not in b"\0\n")
            self.at += 1
        self.at += 1
        return self.source[start : self.at - 1].decode("utf-8", "replace")

    @cython.cfunc
    @cython.exceptval(-1)
    def skip_digits(self) -> cython.bint:
        self.require(is_digit(self.text[self.at]))
        while is_digit(self.text[self.at]):
            self.at += 1
        return True

    @cython.cfunc
    def number(self) -> Any:
        negative: cython.int = self.peek() == ord("-")
        start = self.at
        self.at += negative
        self.skip_digits()
        whole_end = self.at
        if self.text[self.at] == ord(".") and is_digit(self.text[self.at + 1]):
            self.at += 1
            self.skip_digits()
        if self.text[self.at] in b"eE":
            self.at += 1 + (self.text[self.at + 1] in b"+-")
            self.skip_digits()
        self.require(not is_letter(self.text[self.at]))
        if self.at > whole_end:
            return parse_float(self.since(start))
        if self.at - start > MACHINE_DIGITS:
            return parse_integer(self.since(start))
        value: cython.longlong = 0
        for index in range(start + negative, self.at):
            value = 10 * value + (self.text[index] - ord("0"))
        return -value if negative else value
