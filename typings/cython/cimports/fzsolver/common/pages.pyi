from typing import Any, TypeAlias
from cython import pointer
from fzsolver.common.pages import *
def advise_huge_pages() -> None: ...
