"""The JSON form of the explorer's traits. js/src/kernel.ts reads it."""

from __future__ import annotations

import json
from typing import Any

from pprwidget.graph.data import GraphData
from pprwidget.labels.index import plain
from pprwidget.widget.columns import column_names
from pprwidget.widget.wire import Message, text

_LARGEST_EXACT = 2**53  # in JavaScript


def parcel(message: Message | None, _widget: Any = None) -> Message:
    """A message as JSON text and one buffer, whatever it holds.

    nbconvert keeps every buffer that a trait has ever had, by its place, and puts them all back.
    So there must be one place only, and it must always be filled.
    """
    buffers, length = [], 0

    def place(buffer: bytes) -> Message:
        nonlocal length
        buffers.append(buffer)
        length += len(buffer)
        return {"$bytes": [length - len(buffer), len(buffer)]}

    written = json.dumps(message, default=place, allow_nan=False, separators=(",", ":"))
    return {"json": written, "bytes": b"".join(buffers) or b"\0"}  # hosts may drop an empty one


def public_json(value: Any, _widget: Any = None) -> Any:
    """Seeds with masses become their labels. A label that JSON cannot hold becomes its text."""
    value = plain(value)
    if isinstance(value, dict | list | tuple):
        return [public_json(item) for item in value]
    if value is None or (isinstance(value, int | float) and abs(value) <= _LARGEST_EXACT):
        return value
    return text(value)


def public_value(graph: GraphData, name: str, sent: Any) -> Any:
    """What a host or a link means by the JSON that it gives for a public trait."""
    if name == "color_by":
        return next((each for each in column_names(graph) if public_json(each) == sent), sent)
    return list(map(_label, sent)) if isinstance(sent, list) else sent


def _label(sent: Any) -> Any:
    return tuple(map(_label, sent)) if isinstance(sent, list) else sent
