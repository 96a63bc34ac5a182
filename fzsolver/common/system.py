"""The few things that every run needs of `os`, whose import would take a twentieth of the start-up."""

import sys

from fzsolver.common.type_names import TYPE_CHECKING

if TYPE_CHECKING or sys.platform == "win32":
    from os import F_OK, _exit, access, sep, stat, write
else:
    from posix import F_OK, _exit, access, stat, write

    sep = "/"

__all__ = ["F_OK", "_exit", "access", "sep", "stat", "write"]
