"""From a file as someone saved it to a `Model`, and from a fault's offset back to its line and column."""

import codecs

from fzsolver.common.stop import Stop
from fzsolver.errors import FzsolverError, InputError
from fzsolver.flatzinc.assembler import Assembler
from fzsolver.flatzinc.model import Model
from fzsolver.flatzinc.scanner import read_text

# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
END_OF_FILE_MARK = b"\x1a"
MINIZINC_HINT = "this looks like a MiniZinc model, not FlatZinc: run `minizinc --solver fzsolver {name}`"


class Source:
    # Whether it is known that no constraint was folded into a domain
    keeps_domains = False

    def __init__(self, name: str, data: bytes) -> None:
        self.name = name
        self.text = as_utf8(data)

    def read(self, stop: Stop, keeps_notes: bool = False) -> Model:
        assembler = Assembler()
        assembler.model.notes = {} if keeps_notes else None
        if self.is_json():
            from fzsolver.flatzinc.json_reader import read_json

            read_json(assembler, self.text, stop)
        else:
            read_text(assembler, self.text, stop)
        if not assembler.model.goal:
            raise InputError("there is no solve item; is the file empty or cut off?", len(self.text))
        return assembler.model

    def is_json(self) -> bool:
        start = self.text[:4096].lstrip()
        return start[:1] == b"{" and start[1:].lstrip()[:1] in b'"}'

    def located(self, error: InputError) -> FzsolverError:
        place = self.name
        if error.offset is not None:
            before = self.text[: error.offset]
            line_start = max(before.rfind(b"\n"), before.rfind(b"\r")) + 1
            line = before.count(b"\n") + before.count(b"\r") - before.count(b"\r\n") + 1
            place += f":{line}:{len(before[line_start:].decode('utf-8', 'replace')) + 1}"
        hint = f" ({MINIZINC_HINT.format(name=self.name)})" if self.name.lower().endswith(".mzn") else ""
        return FzsolverError(f"{place}: {error.message}{hint}")


class Edited(Source):
    """Reads as another source does, and then changes the model. Workers can read it too."""

    def __init__(self, source: Source) -> None:
        self.source, self.name, self.text = source, source.name, source.text

    def read(self, stop: Stop, keeps_notes: bool = False) -> Model:
        self.edit(model := self.source.read(stop, keeps_notes))
        return model

    def edit(self, model: Model) -> None:
        raise NotImplementedError


def as_utf8(data: bytes) -> bytes:
    """Undoes UTF-16 and UTF-32. One-byte code pages can stay, since they matter only in comments and strings."""
    encoding = next((name for mark, name in MARKS if data.startswith(mark)), None)
    if encoding is None and len(data) >= 2 and data[:2].count(0) == 1:
        encoding = "utf-16-be" if data[0] == 0 else "utf-16-le"
    if encoding is not None:
        data = data.decode(encoding, "replace").encode("utf-8")
    while data.startswith(codecs.BOM_UTF8):
        data = data[len(codecs.BOM_UTF8) :]
    return data.removesuffix(END_OF_FILE_MARK)
