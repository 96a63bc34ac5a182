"""Finds our own modules at once. Python's search lists each folder and asks three finders, a hundred times over."""

import sys
from _frozen_importlib import ModuleSpec
from _frozen_importlib_external import EXTENSION_SUFFIXES, ExtensionFileLoader, SourceFileLoader
from os import F_OK, access, sep

PREFIX = "fzsolver."
PACKAGE = __file__.rsplit(sep, 2)[0] + sep
WAYS = (EXTENSION_SUFFIXES[0], ExtensionFileLoader), (".py", SourceFileLoader), (sep + "__init__.py", SourceFileLoader)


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
                    spec.has_location = True
                    return spec
        return None


def install() -> None:
    """Only for a process of our own."""
    sys.meta_path.insert(0, Finder)
