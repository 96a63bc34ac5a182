"""The text of `--help`."""

import textwrap
from itertools import groupby

from fzsolver.common.options import OPTIONS, Option

WIDTH, INDENT = 100, 32
PLACEHOLDERS = {bool: "", int: " N", float: " X", str: " TEXT"}

HEAD = """\
usage: fzsolver [flags] FILE         solve FlatZinc, as text or JSON; - is standard input
       fzsolver --register [DIR]     make the solver known to MiniZinc and its IDE
       fzsolver --unregister [DIR]   undo that
       fzsolver --help | --version
"""

EXAMPLES = """\
Examples:
  minizinc --solver fzsolver model.mzn data.dzn     solve a MiniZinc model
  minizinc --solver fzsolver -f -v model.mzn        with free search, showing progress
  fzsolver -a model.fzn                             print every solution
  fzsolver -i -s -t 60000 model.fzn                 improve for a minute, then print statistics"""


def describe(option: Option) -> str:
    has_words = isinstance(option.kind, tuple)
    flags = "  " + ", ".join(option.flags) + (" " + "|".join(option.kind) if has_words else PLACEHOLDERS[option.kind])
    text = option.help + (f" (default: {option.default})" if option.default else "")
    body = textwrap.fill(text, WIDTH, initial_indent=" " * INDENT, subsequent_indent=" " * INDENT)
    return flags + body[len(flags) :] if len(flags) < INDENT - 1 else f"{flags}\n{body}"


def usage() -> str:
    groups = groupby(OPTIONS, key=lambda option: option.group)
    sections = [f"{title}:\n" + "".join(f"{describe(option)}\n" for option in options) for title, options in groups]
    return "\n".join([HEAD, *sections, EXAMPLES])
