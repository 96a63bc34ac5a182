"""For `max(v[i], v[j])` or `v[i] if c else 0` on C++ vectors, Cython may keep a reference to a temporary that it then
reuses. Put the elements in typed variables first."""

import re

import pytest

from tests.support.models import ROOT


def dangling(text):
    """The source lines on which a reference is set to a temporary or a number."""
    references, source = set(), ""
    for line in text.splitlines():
        if line.startswith("static "):
            references = set()
        elif "# <<<<" in line:
            source = line.partition("# <<<<")[0].strip(" *")
        elif found := re.match(r" *__Pyx_FakeReference<.*> (\w+);", line):
            references.add(found[1])
        elif (found := re.match(r" *(__pyx_t_\d+) = (__pyx_t_\d+|-?\d+);", line)) and found[1] in references:
            if found[2] not in references:
                yield source


def test_no_reference_is_to_a_temporary():
    sources = [path.relative_to(ROOT).with_suffix(".cpp") for path in (ROOT / "fzsolver").rglob("*.py")]
    files = [ROOT / "build" / "release" / each for each in sources if (ROOT / "build" / "release" / each).exists()]
    if not files:
        pytest.skip("the generated C++ is not at hand")
    assert [(file.name, line) for file in files for line in dangling(file.read_text(encoding="utf-8"))] == []


def test_such_a_reference_is_seen():
    code = "  __Pyx_FakeReference<int> __pyx_t_1;\n * x = v[0] if c else 2   # <<<<<<\n  __pyx_t_1 = 2;"
    assert list(dangling(code)) == ["x = v[0] if c else 2"]
