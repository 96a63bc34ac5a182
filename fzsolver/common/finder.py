"""Finds our own modules at once. Python's search lists each folder and asks three finders, a hundred times over."""

import sys
from _frozen_importlib import ModuleSpec
from _frozen_importlib_external import EXTENSION_SUFFIXES, MAGIC_NUMBER, ExtensionFileLoader, SourceFileLoader
from _io import FileIO
from marshal import loads

from fzsolver.common.system import F_OK, access, sep, stat
from fzsolver.common.type_names import Any

PREFIX = "fzsolver."
PACKAGE = __file__.rsplit(sep, 2)[0] + sep


class BytecodeLoader(SourceFileLoader):
    """Takes the short way where the cached bytecode is stamped with the source's time and size."""

    def cache(self) -> str:
        folder, _, file = self.path.rpartition(sep)
        return f"{folder}{sep}__pycache__{sep}{file[:-2]}{sys.implementation.cache_tag}.pyc"

    def get_code(self, fullname: str) -> Any:
        try:
            source = stat(self.path)
            with FileIO(self.cache()) as file:
                data = file.readall()
        except OSError:
            return super().get_code(fullname)
        stamp = (source.st_size << 64 | (int(source.st_mtime) & 0xFFFFFFFF) << 32).to_bytes(16, "little")[:12]
        return loads(data[16:]) if data[:16] == MAGIC_NUMBER + stamp else super().get_code(fullname)


WAYS = (EXTENSION_SUFFIXES[0], ExtensionFileLoader), (".py", BytecodeLoader), (sep + "__init__.py", BytecodeLoader)


class Finder:
    @staticmethod
    def find_spec(name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        """None leaves the name to Python's own search."""
        if name.startswith(PREFIX):
            stem = PACKAGE + name[len(PREFIX) :].replace(".", sep)
            for ending, loader in WAYS:
                if access(stem + ending, F_OK):
                    spec = ModuleSpec(name, loader(name, stem + ending), origin=stem + ending)
                    spec.submodule_search_locations = [stem] if ending.startswith(sep) else None
                    spec.has_location, spec.cached = True, ""
                    return spec
        return None


def install() -> None:
    """Only for a process of our own."""
    sys.meta_path.insert(0, Finder)
