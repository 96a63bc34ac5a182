import os
import py_compile

import pytest

from fzsolver.common.finder import BytecodeLoader


def value_in(path):
    names = {}
    exec(BytecodeLoader("module", str(path)).get_code("module"), names)
    return names["value"]


@pytest.mark.parametrize(
    ("text", "seconds_later", "expected"),
    [("value = 2", 0, 1), ("value = 2", 5, 2), ("value = 22", 0, 22)],
    ids=["same stamp", "newer", "longer"],
)
def test_bytecode_is_taken_only_if_it_has_the_stamp_of_the_source(tmp_path, text, seconds_later, expected):
    path = tmp_path / "module.py"
    path.write_text("value = 1")
    written = path.stat().st_mtime
    py_compile.compile(path, invalidation_mode=py_compile.PycInvalidationMode.TIMESTAMP)
    path.write_text(text)
    os.utime(path, (written, written + seconds_later))
    assert value_in(path) == expected


def test_a_source_without_bytecode_is_compiled(tmp_path):
    (tmp_path / "module.py").write_text("value = 3")
    assert value_in(tmp_path / "module.py") == 3
