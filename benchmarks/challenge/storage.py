"""The results file: JSON Lines, a header that names the format's version and then one line for each run.

Lines are only ever appended, so a kill can damage the last one alone. A change to the fields of `Result` needs a
new VERSION and a conversion of the older ones in `parse`.
"""

import contextlib
import dataclasses
import json
import os
import sys
import types
import typing
from collections.abc import Iterator
from pathlib import Path
from typing import Any, BinaryIO

from benchmarks.challenge.errors import BenchmarkError
from benchmarks.challenge.results import Result

FORMAT = "fzsolver-challenge-results"
VERSION = 1
HEADER = json.dumps({"format": FORMAT, "version": VERSION}).encode() + b"\n"


def read_results(path: Path) -> list[Result]:
    return parse(without_torn_line(path.read_bytes()), path)


class ResultsFile:
    """A results file that is open for more results."""

    def __init__(self, file: BinaryIO, results: list[Result]) -> None:
        self._file = file
        self.results = results

    def add(self, result: Result) -> None:
        self._file.write(json.dumps(dataclasses.asdict(result)).encode() + b"\n")
        self._file.flush()
        os.fsync(self._file.fileno())
        self.results.append(result)


@contextlib.contextmanager
def open_results(path: Path) -> Iterator[ResultsFile]:
    """Create the file or carry on with it. A file that is not ours is left as it is."""
    with path.open("a+b") as file:
        lock(file, path)
        file.seek(0)
        intact = without_torn_line(file.read())
        results = parse(intact, path)
        file.truncate(len(intact))
        if not intact.endswith(b"\n"):
            file.write(b"\n" if intact else HEADER)
            file.flush()
        yield ResultsFile(file, results)


def lock(file: BinaryIO, path: Path) -> None:
    if sys.platform != "win32":
        import fcntl

        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise BenchmarkError(f"another run is writing to {path}") from None


def without_torn_line(content: bytes) -> bytes:
    whole_lines, newline, rest = content.rpartition(b"\n")
    if not newline:
        return b"" if HEADER.startswith(content) else content
    try:
        json.loads(rest)  # An editor may have dropped the newline of a whole record.
    except (ValueError, RecursionError):
        return whole_lines + newline
    return content


def parse(content: bytes, path: Path) -> list[Result]:
    if not content:
        return []
    header, *lines = content.split(b"\n")
    check_header(header, path)
    results: dict[tuple[str, str, str], Result] = {}
    for number, line in enumerate(lines, start=2):
        if not line.strip():
            continue
        try:
            result = convert(json.loads(line), Result)
        except (ValueError, RecursionError) as error:
            raise BenchmarkError(f"line {number} of {path} is damaged ({error}); delete it to run it again") from None
        if results.setdefault(result.setup.key, result) is not result:
            raise BenchmarkError(f"line {number} of {path} repeats an earlier run; delete one of the two")
    return list(results.values())


def check_header(line: bytes, path: Path) -> None:
    try:
        header = json.loads(line)
    except (ValueError, RecursionError):
        header = None
    if not isinstance(header, dict) or header.get("format") != FORMAT or type(header.get("version")) is not int:
        raise BenchmarkError(f"{path} is not a results file")
    if not 1 <= header["version"] <= VERSION:
        raise BenchmarkError(
            f"{path} has format version {header['version']} and this release reads up to {VERSION}; use a newer release"
        )


def convert(value: Any, kind: Any) -> Any:
    """Decoded JSON as the annotated type `kind`, or a ValueError."""
    origin, parts = typing.get_origin(kind), typing.get_args(kind)
    if dataclasses.is_dataclass(kind) and isinstance(kind, type) and isinstance(value, dict):
        fields = dataclasses.fields(kind)
        if missing := [field.name for field in fields if field.name not in value]:
            raise ValueError(f"no {missing[0]}")
        return kind(**{field.name: convert(value[field.name], field.type) for field in fields})
    if origin is tuple and isinstance(value, list):
        return tuple(convert(item, parts[0]) for item in value)
    if (origin is typing.Literal and value in parts) or (kind is str and isinstance(value, str)):
        return value
    # Every plain float of the format is a duration.
    if kind is float and type(value) in (int, float) and 0 <= value <= sys.float_info.max:
        return float(value)
    if origin is types.UnionType and type(value) in parts and (value is None or abs(value) <= sys.float_info.max):
        return value
    raise ValueError(f"unexpected {value!r:.40}")
