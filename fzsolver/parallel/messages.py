"""Tuples on pipes. `pickle`, `queue` and `threading` take longer to import than many a solve, so it avoids them."""

from __future__ import annotations

import marshal
from _queue import Empty, SimpleQueue
from _thread import start_new_thread

from fzsolver.common.type_names import Any, Iterator

__all__ = ["Empty", "SimpleQueue", "read_messages", "start_new_thread", "write_message"]

LENGTH_BYTES = 8


def write_message(pipe: Any, message: tuple[Any, ...]) -> None:
    try:
        data = b"m" + marshal.dumps(message)
    except ValueError:
        import pickle

        data = b"p" + pickle.dumps(message)
    pipe.write(len(data).to_bytes(LENGTH_BYTES) + data)
    pipe.flush()


def decode(data: bytes) -> Any:
    if data.startswith(b"m"):
        return marshal.loads(data[1:])
    import pickle

    return pickle.loads(data[1:])


def read_messages(pipe: Any) -> Iterator[Any]:
    """Until the pipe closes, even if it does so in the middle of a message."""
    try:
        while (length := int.from_bytes(pipe.read(LENGTH_BYTES))) and len(data := pipe.read(length)) == length:
            yield decode(data)
    except OSError:
        return
