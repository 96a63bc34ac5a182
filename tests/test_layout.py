"""The floor plan. Import linters do not see what Cython imports, so this reads the sources itself."""

import re
from collections import Counter
from graphlib import TopologicalSorter

import pytest

from tests.support.models import ROOT

# Each imports only those before it.
LAYERS = (
    "errors common intervals flatzinc presolve engine simplex propagators posting branching reals loading relaxation"
    " local search tactics solving parallel running explaining frontend api cli __init__ __main__"
).split()
SOURCES = [path for path in (ROOT / "fzsolver").rglob("*.p*") if path.suffix in (".py", ".pxd")]
IMPORT = re.compile(
    r"^ *(?:from (?:cython\.cimports\.)?(fzsolver[\w.]*) c?import (\([^)]*\)|.*)|import (fzsolver[\w.]*))", re.M
)


def name_of(path):
    return ".".join(path.relative_to(ROOT).with_suffix("").parts)


def imports():
    """By module, wherever in it they stand: in a function, under TYPE_CHECKING or in its .pxd."""
    graph = {name_of(path): set() for path in SOURCES}
    for path in SOURCES:
        for source, names, plain in IMPORT.findall(path.read_text(encoding="utf-8")):
            for name in re.findall(r"\w+", re.sub(r" as \w+", "", names)) or [""]:
                candidates = (f"{source}.{name}", source or plain, f"{source or plain}.__init__")
                graph[name_of(path)].add(next(each for each in candidates if each in graph))
    return {module: targets - {module} for module, targets in graph.items()}


@pytest.mark.parametrize("depth", [3, 4])
def test_no_modules_or_subpackages_import_one_another_in_a_circle(depth):
    graph = {}
    for module, targets in imports().items():
        group, *others = [tuple(each.split(".")[:depth]) for each in (module, *targets)]
        graph.setdefault(group, set()).update(set(others) - {group})
    assert len(list(TopologicalSorter(graph).static_order())) == len(graph)


def test_each_package_imports_only_those_below_it():
    def height(module):
        return LAYERS.index(module.split(".")[1])

    assert [
        (module, each) for module, targets in imports().items() for each in targets if height(each) > height(module)
    ] == []


def test_no_folder_has_more_than_twenty_modules():
    sizes = Counter(path.parent for path in SOURCES if path.suffix == ".py")
    assert {folder: size for folder, size in sizes.items() if size > 20} == {}


def test_few_fields_hide_their_type():
    fields = [field for path in SOURCES for field in re.findall(r"self\.\w+: Any\b", path.read_text(encoding="utf-8"))]
    assert len(fields) <= 5, fields
