"""Arrays on their way to the browser. js/src/wire.ts reads them."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Message = dict[str, Any]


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
