"""Pickled tuples on pipes. The public modules around these C ones take longer to import than many a solve."""

from __future__ import annotations

from _pickle import dumps, loads
from _queue import Empty, SimpleQueue
from _thread import start_new_thread

from fzsolver.hints import Any, Iterator

__all__ = ["Empty", "SimpleQueue", "read_messages", "start_new_thread", "write_message"]

LENGTH_BYTES = 8


def write_message(pipe: Any, message: tuple[Any, ...]) -> None:
    data = dumps(message)
    pipe.write(len(data).to_bytes(LENGTH_BYTES) + data)
    pipe.flush()


def read_messages(pipe: Any) -> Iterator[Any]:
    """Until the pipe closes, even if it does so in the middle of a message."""
    try:
        while (length := int.from_bytes(pipe.read(LENGTH_BYTES))) and len(data := pipe.read(length)) == length:
            yield loads(data)
    except OSError:
        return
