"""Python values as JSON, side by side in one array of bytes. Nothing is pickled."""

from __future__ import annotations

import datetime
import decimal
import json
import uuid
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pprwidget.graph.store.folder import Writer
from pprwidget.labels.index import plain

# For each tag: the type, its encoder and its decoder. Subclasses come before their bases.
_TAGGED: dict[str, tuple[type, Callable[[Any], Any], Callable[[Any], Any]]] = {
    "tuple": (tuple, list, tuple),
    "frozenset": (frozenset, lambda items: sorted(items, key=encode), frozenset),
    "set": (set, lambda items: sorted(items, key=encode), set),
    "dict": (dict, lambda items: [list(item) for item in items.items()], dict),
    "array": (np.ndarray, np.ndarray.tolist, np.array),
    "bytes": (bytes, bytes.hex, bytes.fromhex),
    "na": (type(pd.NA), str, lambda _: pd.NA),
    "nat": (type(pd.NaT), str, lambda _: pd.NaT),
    "timestamp": (pd.Timestamp, pd.Timestamp.isoformat, pd.Timestamp),
    "datetime": (datetime.datetime, datetime.datetime.isoformat, datetime.datetime.fromisoformat),
    "date": (datetime.date, datetime.date.isoformat, datetime.date.fromisoformat),
    "time": (datetime.time, datetime.time.isoformat, datetime.time.fromisoformat),
    "span": (pd.Timedelta, str, pd.Timedelta),
    "timedelta": (
        datetime.timedelta,
        lambda span: [span.days, span.seconds, span.microseconds],
        lambda parts: datetime.timedelta(*parts),
    ),
    "period": (
        pd.Period,
        lambda period: [period.ordinal, period.freqstr],
        lambda parts: pd.Period(ordinal=parts[0], freq=parts[1]),
    ),
    "interval": (
        pd.Interval,
        lambda interval: [interval.left, interval.right, interval.closed],
        lambda parts: pd.Interval(*parts),
    ),
    "decimal": (decimal.Decimal, str, decimal.Decimal),
    "uuid": (uuid.UUID, str, uuid.UUID),
}


def encode(value: Any) -> str:
    return json.dumps(_tagged(value), separators=(",", ":"))


def _tagged(value: Any) -> Any:
    value = plain(value)
    if value is None or isinstance(value, str | int | float):
        return value
    if isinstance(value, list):
        return [_tagged(item) for item in value]
    for tag, (kind, simplify, _) in _TAGGED.items():
        if isinstance(value, kind):
            return {tag: _tagged(simplify(value))}
    raise ValueError(
        f"A graph store cannot hold {value!r}, of type {type(value).__name__}, as a label or an "
        "attribute. Convert such values to text or numbers."
    )


def decode(text: str | bytes) -> Any:
    def untagged(wrapper: dict[str, Any]) -> Any:
        ((tag, content),) = wrapper.items()
        return _TAGGED[tag][2](content)

    try:
        return json.loads(text, object_hook=untagged)
    except (ValueError, KeyError, TypeError):
        raise ValueError(
            "The graph store is damaged: a label or an attribute is unreadable."
        ) from None


def write_values(writer: Writer, name: str, encoded: list[str]) -> None:
    lengths = np.fromiter(map(len, encoded), np.int64, len(encoded))
    writer.append(f"{name}-text", np.frombuffer("".join(encoded).encode("ascii"), np.uint8))
    writer.append(f"{name}-offsets", np.concatenate([np.zeros(1, np.int64), np.cumsum(lengths)]))


class StoredValues:
    """A stored list of values, which are decoded only when they are asked for."""

    def __init__(self, arrays: dict[str, NDArray[Any]], name: str) -> None:
        self._text, self._offsets = arrays[f"{name}-text"], arrays[f"{name}-offsets"]

    def __len__(self) -> int:
        return len(self._offsets) - 1

    def __iter__(self) -> Iterator[Any]:
        return iter(self.all())

    def encoded(self, position: int) -> bytes:
        return self._text[self._offsets[position] : self._offsets[position + 1]].tobytes()

    def take(self, positions: NDArray[np.integer]) -> list[Any]:
        starts, stops = self._offsets[positions], self._offsets[positions + 1]
        if len(starts) > 1 and (starts[1:] == stops[:-1]).all():  # one stretch, which needs no loop
            text = self._text[starts[0] : stops[-1]]
            content = np.insert(
                text, (starts[1:] - starts[0]).clip(0, len(text)), ord(",")
            ).tobytes()
        else:  # views would keep the garbage collector busy
            view, spans = self._text.data, zip(starts.tolist(), stops.tolist(), strict=True)
            content = b",".join([view[start:stop].tobytes() for start, stop in spans])
        return list(decode(b"[" + content + b"]"))

    def all(self) -> list[Any]:
        return self.take(np.arange(len(self)))
