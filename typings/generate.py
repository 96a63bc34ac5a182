"""Writes the stubs through which mypy sees what `cython.cimports` takes from each `.pxd`."""

import re
import shutil
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
TARGET = ROOT / "typings" / "cython" / "cimports"
SCALARS = {"bint": "Any", "double": "float", "void": "None"} | dict.fromkeys(["short", "char", "size_t"], "int")
DECLARATION = r"(?:const )?(\w+)(\*?) (\w+)"


def python_type(name: str, star: str = "") -> str:
    name = SCALARS.get(name, name)
    return ("Any" if name == "None" else f"pointer[{name}]") if star else name


def signature(result: str, star: str, name: str, parameters: str) -> str:
    listed = ", ".join(f"{each}: {python_type(kind, mark)}" for kind, mark, each in re.findall(DECLARATION, parameters))
    return f"def {name}({listed}) -> {python_type(result, star)}: ..."


def blocks(text: str, opening: str) -> list[tuple[str, str]]:
    return re.findall(rf"^{opening}:\n((?:    .*\n)+)", text, re.MULTILINE)


def stub(pxd: Path) -> str:
    text = re.sub(r" *#.*", "", pxd.read_text(encoding="utf-8"))
    module = ".".join(pxd.relative_to(ROOT).with_suffix("").parts)
    lines = ["from typing import Any, TypeAlias", "from cython import pointer"]
    for source, names in re.findall(r"^from (fzsolver\S+) cimport (\([^)]*\)|.*)", text, re.MULTILINE):
        lines.append(f"from cython.cimports.{source} import " + ", ".join(re.findall(r"\w+", names)))
    if pxd.with_suffix(".py").exists():
        lines.append(f"from {module} import *")
    aliases = re.findall(r"ctypedef (?:long long|int|i64|unsigned long long) (\w+)", text)
    lines += [f"{name}: TypeAlias = int" for name in aliases]
    for _, body in blocks(text, "(cp?def) enum"):
        lines += [f"{name}: int" for name in re.findall(r"[A-Z][A-Z_0-9]+", body)]
    for name, body in blocks(text, r"cdef struct (\w+)"):
        fields = [f"{each}: {python_type(kind, star)}" for kind, star, each in re.findall(DECLARATION, body)]
        lines += [f"class {name}:", *[f"    {each}" for each in fields]]
        lines.append(f"    def __init__(self, {', '.join(fields)}) -> None: ...")
    constants = re.findall(r'^    const (\w+) (\w+) "', text, re.MULTILINE)
    lines += [f"{name}: {python_type(kind)}" for kind, name in constants]
    functions = re.findall(rf'^(?:cdef inline |    (?=.*")){DECLARATION}(?: "\w+")?\((.*)\)', text, re.MULTILINE)
    lines += [signature(*function) for function in functions]
    if "fz_append" in text:
        lines.append("def append(items: Any) -> pointer[Any]: ...")
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    shutil.rmtree(TARGET / "fzsolver", ignore_errors=True)
    for pxd in sorted((ROOT / "fzsolver").rglob("*.pxd")):
        path = TARGET / pxd.relative_to(ROOT).with_suffix(".pyi")
        for folder in reversed(path.relative_to(TARGET).parents):
            (TARGET / folder).mkdir(exist_ok=True)
            (TARGET / folder / "__init__.pyi").touch()
        path.write_text(stub(pxd), encoding="utf-8")
