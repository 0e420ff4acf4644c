"""Arrays on their way to the browser. js/src/wire.ts reads them."""

from __future__ import annotations

import json
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pprwidget.labels.index import plain

Message = dict[str, Any]
_LARGEST_EXACT = 2**53  # in JavaScript


def packed(values: ArrayLike, dtype: str) -> Message:
    """`dtype` is one of u2, u4, i4, f4 and f8."""
    return {"dtype": dtype, "bytes": np.asarray(values).astype(f"<{dtype}").tobytes()}


def unpacked(message: Message) -> NDArray[Any]:
    return np.frombuffer(message["bytes"], f"<{message['dtype']}")


def packed_indices(values: ArrayLike, limit: int) -> Message:
    return packed(values, "u2" if limit <= 2**16 else "u4")


def text(value: Any) -> str:
    """A lone surrogate, as a badly decoded name may hold, would break the whole message."""
    return str(value).encode(errors="backslashreplace").decode()


def encode_message(message: Message | None, _widget: Any = None) -> Message:
    """A message as JSON text and one buffer, whatever it holds.

    nbconvert keeps every buffer that a trait has ever had, by its add_buffer, and puts them all back.
    So there must be one add_buffer only, and it must always be filled.
    """
    buffers, length = [], 0

    def add_buffer(buffer: bytes) -> Message:
        nonlocal length
        buffers.append(buffer)
        length += len(buffer)
        return {"$bytes": [length - len(buffer), len(buffer)]}

    written = json.dumps(message, default=add_buffer, allow_nan=False, separators=(",", ":"))
    return {"json": written, "bytes": b"".join(buffers) or b"\0"}  # hosts may drop an empty one


def trait_to_json(value: Any, _widget: Any = None) -> Any:
    """Seeds with masses become their labels. A label that JSON cannot hold becomes its text."""
    value = plain(value)
    if isinstance(value, dict | list | tuple):
        return [trait_to_json(item) for item in value]
    if value is None or (isinstance(value, int | float) and abs(value) <= _LARGEST_EXACT):
        return value
    return text(value)
