"""Find the instances in a folder that is laid out as the Challenge's is."""

import hashlib
import re
from dataclasses import dataclass
from pathlib import Path

from benchmarks.challenge.errors import BenchmarkError

COMMENT_OR_INCLUDE = re.compile(r'%[^\n]*|/\*.*?\*/|\binclude\s*"([^"\n]+)"|"(?:\\.|[^"\\\n])*"', re.DOTALL)


@dataclass(frozen=True)
class Instance:
    name: str
    files: tuple[Path, ...]
    """The model, then its data file if it has one."""

    def digest(self) -> str:
        """A fingerprint of the model, the files of its own that it includes, and the data."""
        sources = [*self.files, *sorted(local_includes(self.files[0]))]
        return hashlib.sha256(b"\0".join(path.read_bytes() for path in sources)).hexdigest()[:16]


def local_includes(model: Path) -> set[Path]:
    """The files that `model` includes by a relative path, directly or not."""
    found: set[Path] = set()
    unread = [model]
    while unread:
        source = unread.pop()
        for name in COMMENT_OR_INCLUDE.findall(source.read_text(encoding="utf-8", errors="replace")):
            included = (source.parent / name).resolve()
            if included.is_file() and included not in found:
                found.add(included)
                unread.append(included)
    return found - {model.resolve()}


def find_instances(folder: Path) -> list[Instance]:
    """Every model with each data file beside or below it; a model that has none stands alone."""
    if not folder.is_dir():
        raise BenchmarkError(f"{folder} is not a folder")
    root = folder.resolve()
    files = sorted(path for path in root.rglob("*") if path.is_file() and not is_hidden(path.relative_to(root)))
    sources = [path for path in files if path.suffix == ".mzn" and not path.name.endswith(".mzc.mzn")]
    included = {path for source in sources for path in local_includes(source)}
    files = [path for path in files if path.resolve() not in included]

    models: dict[Path, list[Path]] = {}
    for model in sorted(set(sources) & set(files)):
        models.setdefault(model.parent, []).append(model)
    if not models:
        raise BenchmarkError(f"there is no .mzn model in {folder}")

    data: dict[Path | None, list[Path]] = {}
    for path in files:
        if path.suffix in (".dzn", ".json") and path.name != "metadata.json":
            data.setdefault(next((parent for parent in path.parents if parent in models), None), []).append(path)

    instances = []
    for problem, its_models in models.items():
        for model in its_models:
            if problem not in data:
                instances.append(Instance(model.relative_to(root).as_posix(), (model,)))
            for path in data.get(problem, []):
                which_model = f" ({model.name})" if len(its_models) > 1 else ""
                instances.append(Instance(path.relative_to(root).as_posix() + which_model, (model, path)))
    return instances


def is_hidden(path: Path) -> bool:
    return any(part.startswith(".") for part in path.parts)
