"""Names for annotations, without the imports of `typing` and `collections` that every run would pay for."""

TYPE_CHECKING = False

if TYPE_CHECKING:
    from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
    from typing import Any
else:
    Any = object
    Callable = Generator = Iterable = Iterator = Sequence = list

__all__ = ["TYPE_CHECKING", "Any", "Callable", "Generator", "Iterable", "Iterator", "Sequence"]
