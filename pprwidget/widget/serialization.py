"""Encoding arrays, messages and traits for the browser. js/src/serialization.ts decodes them."""

from __future__ import annotations

import json
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pprwidget.labels.index import plain
from pprwidget.widget.protocol import Dtype, Packed

_LARGEST_EXACT = 2**53  # in JavaScript


def packed(values: ArrayLike, dtype: Dtype) -> Packed:
    return {"dtype": dtype, "bytes": np.asarray(values).astype(f"<{dtype}").tobytes()}


def unpacked(message: Packed) -> NDArray[Any]:
    return np.frombuffer(message["bytes"], f"<{message['dtype']}")


def packed_indices(values: ArrayLike, limit: int) -> Packed:
    """Pack indices below `limit`, in 16 bits if they fit."""
    return packed(values, "u2" if limit <= 2**16 else "u4")


def text(value: Any) -> str:
    """Return `str(value)` with lone surrogates escaped, since one would break the whole message."""
    return str(value).encode(errors="backslashreplace").decode()


def encode_message(message: object, _widget: Any = None) -> dict[str, Any]:
    """Encode a message as JSON text, and one buffer that holds all its arrays.

    nbconvert remembers each buffer that a trait has ever had, by its key, and restores them all.
    A single buffer that is never empty always overwrites the previous one.
    """
    buffers, length = [], 0

    def add_buffer(buffer: bytes) -> dict[str, list[int]]:
        nonlocal length
        buffers.append(buffer)
        length += len(buffer)
        return {"$bytes": [length - len(buffer), len(buffer)]}

    written = json.dumps(message, default=add_buffer, allow_nan=False, separators=(",", ":"))
    return {"json": written, "bytes": b"".join(buffers) or b"\0"}  # hosts may drop an empty one


def trait_to_json(value: Any, _widget: Any = None) -> Any:
    """Return a public trait as JSON. Seeds lose their masses, and other objects become text."""
    value = plain(value)
    if isinstance(value, dict | list | tuple):
        return [trait_to_json(item) for item in value]
    if value is None or (isinstance(value, int | float) and abs(value) <= _LARGEST_EXACT):
        return value
    return text(value)
