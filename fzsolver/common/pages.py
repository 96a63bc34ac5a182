"""How a process of our own gets its memory."""

import cython  # noqa: F401
from cython.cimports.fzsolver.common.pages import advise_huge_pages


def use_huge_pages() -> None:
    advise_huge_pages()
