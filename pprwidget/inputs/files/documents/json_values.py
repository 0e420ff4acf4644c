"""Taking parts out of JSON, with an error that says which part has the wrong type."""

from __future__ import annotations

from typing import Any

from pprwidget.inputs.files.documents.document import DEEPEST, Record, too_deep


def an_object(value: Any, what: str) -> Record:
    if not isinstance(value, dict):
        raise ValueError(f"{what} should be an object, but it is {value!r:.60}.")
    return value


def objects(value: Any, what: str) -> list[Record]:
    if not isinstance(value, list):
        raise ValueError(f"Its {what} should be a list, but they are {value!r:.60}.")
    return [an_object(each, f"Each of its {what}") for each in value]


def as_id(value: Any, depth: int = 0) -> Any:
    """networkx writes a tuple as a list."""
    if isinstance(value, dict):
        raise ValueError(f"It has an object where an id belongs: {value!r:.60}.")
    if depth > DEEPEST:
        raise too_deep()
    return tuple(as_id(each, depth + 1) for each in value) if isinstance(value, list) else value


def position_in(place: Any) -> Record:
    return {axis: place[axis] for axis in "xy" if axis in place} if isinstance(place, dict) else {}
