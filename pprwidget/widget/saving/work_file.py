"""The JSON file that holds an explorer's work. docs/reference/stored-formats.md describes it."""

import json
import math
import zlib
from collections.abc import Hashable, Iterable
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from pprwidget._files import replacing
from pprwidget.graph.data import GraphData
from pprwidget.graph.store import values
from pprwidget.labels.index import plain

Json = dict[str, Any]
FORMAT, VERSION = "pprwidget-work", 1
_MAX_SUMMED_NODES, _MAX_SUMMED_ENDS = 200_000, 4_000_000  # a larger graph gets no checksum

# What a reader needs. A list stands for any number of its item, and a tuple for any one of its own.
_NUMBER, _LABELS = (int, float), [(str, int, float, dict)]
_REQUEST = {
    "seeds": _LABELS,
    "masses": ([_NUMBER], None),
    "exclude": _LABELS,
    "size_hint": (*_NUMBER, None),
    "solver": str,
    "options": dict,
}
_CUT = {"eps": (*_NUMBER, None), "size": (int, None)}
_VIEW = {"selected": _LABELS, "color_by": object}
_EDIT = {"action": str, "added": _LABELS, "removed": _LABELS}
_EDIT |= {"yes": _LABELS, "no": _LABELS, "asked": bool}
_SET = _REQUEST | _CUT | {"edits": [_EDIT], "members": _LABELS, "cut": _NUMBER, "volume": _NUMBER}
_SET |= {"start": _REQUEST, "cursor": _NUMBER, "given": _REQUEST, "level": int}
_SET |= {"answer": _SET.copy()}
_OPTIONAL = ("yes", "no", "asked", "start", "cursor", "given", "level", "answer", "others")
_WORK = _VIEW | {
    "graph": {"nodes": int, "edges": int, "volume": _NUMBER, "checksum": (str, None)},
    "shown": _SET,
    "on_overview": bool,
    "kept": [_SET | {"name": str}],
    "list": (
        {
            "whole": (_SET, None),
            "groups": [_SET | {"first_seeds": _LABELS}],
            "shown_group": (_LABELS, None),
            "others": [_SET],
        },
        None,
    ),
    "opened_with": _REQUEST | _CUT | _VIEW,
}


def to_bytes(work: Json) -> bytes:
    # A lone surrogate becomes the escape that JSON has for it.
    return (_laid_out(work, "") + "\n").encode(errors="backslashreplace")


def _laid_out(value: Any, indent: str) -> str:
    """Return JSON with a line for each field, so that a list of labels takes only one."""
    inner = indent + "  "
    if isinstance(value, dict) and len(value) > 2:
        fields = (f"{inner}{json.dumps(k)}: {_laid_out(v, inner)}" for k, v in value.items())
        return "{\n" + ",\n".join(fields) + f"\n{indent}}}"
    if isinstance(value, list) and value and isinstance(value[0], dict) and len(value[0]) > 2:
        return "[" + ", ".join(_laid_out(each, indent) for each in value) + "]"
    return json.dumps(value, ensure_ascii=False, allow_nan=False)


def from_bytes(content: bytes, file: Path) -> Json:
    """Return the work, or raise ValueError if the file is damaged, foreign or too new."""
    foreign = f"{file} is not work that an explorer saved."
    # Parsing a large file takes many times its size in memory. UTF-16 has zeros between letters.
    if content.strip() and FORMAT.encode() not in content.replace(b"\0", b""):
        raise ValueError(foreign)
    try:
        work = json.loads(content)
    except (ValueError, RecursionError) as error:
        if not content.strip() or FORMAT.encode() in content[:100]:
            raise damaged(file, error if content.strip() else "it is empty") from None
        raise ValueError(foreign) from None
    if not isinstance(work, dict) or work.get("format") != FORMAT:
        raise ValueError(foreign)
    if isinstance(version := work.get("version"), int) and version != VERSION:
        raise ValueError(
            f"{file} has format version {version}, and this pprwidget reads version "
            f"{VERSION}. Upgrade pprwidget."
        )
    if fault := _fault(work, _WORK | {"version": int}, ""):
        raise damaged(file, f"{fault[1:]} is missing, or has the wrong type")
    return work


def damaged(file: Path, reason: object) -> ValueError:
    return ValueError(f"{file} is damaged: {str(reason).rstrip('.')}.")


def _fault(value: Any, shape: Any, where: str) -> str:
    """Return the name of the first field that does not have its shape, or else nothing."""
    if isinstance(shape, tuple):
        faults = [_fault(value, each, where) for each in shape]
        return max(faults, key=len) if all(faults) else ""
    if isinstance(shape, dict) and isinstance(value, dict):
        inner = (
            _fault(value[key], part, f"{where}.{key}") if key in value else f"{where}.{key}"
            for key, part in shape.items()
            if key in value or key not in _OPTIONAL
        )
    elif isinstance(shape, list) and isinstance(value, list):
        inner = (_fault(item, shape[0], where) for item in value)
    else:
        fits = isinstance(value, shape) if isinstance(shape, type) else value is shape
        return "" if fits else where
    return next(filter(None, inner), "")


def write_work(file: Path, work: Json) -> None:
    """Replace the file in one step, unless it holds anything but saved work."""
    if file.is_file() and (content := file.read_bytes()):
        try:
            from_bytes(content, file)
        except ValueError as error:
            raise ValueError(f"{error} It was left as it is: save under another name.") from None
    with replacing(file) as stream:
        stream.write(to_bytes(work))


def value_to_json(value: Any) -> Any:
    """Return a value as a graph store writes it. What a store cannot hold is known by its repr."""
    if type(value := plain(value)) in (str, int) or (type(value) is float and math.isfinite(value)):
        return value
    try:
        return json.loads(values.encode(value), parse_constant=int)  # `int` refuses NaN
    except ValueError:
        return {"repr": repr(value)}


class LabelCodec:
    """Turns a graph's nodes into JSON and back, by label."""

    def __init__(self, graph: GraphData) -> None:
        self.graph = graph

    def written(self, nodes: Iterable[int]) -> list[Any]:
        numbers = np.fromiter(nodes, np.int64)
        labels = self.graph.labels.listed(numbers)
        return list(map(self._written, numbers.tolist(), labels))

    def _written(self, node: int, label: Hashable) -> Any:
        written = {"repr": "None"} if label is None else value_to_json(label)
        if isinstance(written, dict) and "repr" in written and written["repr"] not in self._by_repr:
            return {"node": node, "order": self._order}
        return written

    def find(self, written: Any) -> int | None:
        """Return the node of a label as it was written, or None if the graph lacks it."""
        match written:
            case {"repr": str(name)}:
                return self._by_repr.get(name)
            case {"node": int(node), "order": order}:
                return node if order == self._order and 0 <= node < len(self.graph.labels) else None
            case dict():
                try:
                    written = values.decode(json.dumps(written))
                except (ValueError, ArithmeticError):
                    raise ValueError(f"the label {written} is unreadable") from None
        return self.graph.labels.find(written)

    @cached_property
    def _by_repr(self) -> dict[str, int]:
        """The nodes whose repr is theirs alone, and holds no address that the next run changes."""
        nodes: dict[str, int] = {}
        for node, name in enumerate(map(repr, self.graph.labels.index.tolist())):
            nodes[name] = -1 if name in nodes or " at 0x" in name else node
        return {name: node for name, node in nodes.items() if node >= 0}

    @cached_property
    def _order(self) -> int:
        """A checksum that differs if the same graph is numbered otherwise."""
        adjacency = self.graph.adjacency
        ends = np.ascontiguousarray(adjacency.neighbours, "<i4").data
        return zlib.crc32(ends, zlib.crc32(np.ascontiguousarray(adjacency.offsets, "<i8").data))

    @cached_property
    def summary(self) -> Json:
        """The graph's size, and a checksum of its edges that no order of the nodes changes."""
        report, adjacency, checksum = self.graph.report, self.graph.adjacency, None
        if report.n_nodes <= _MAX_SUMMED_NODES and len(adjacency.neighbours) <= _MAX_SUMMED_ENDS:
            labels = self.written(range(report.n_nodes))
            codes = np.array([zlib.crc32(ascii(each).encode()) for each in labels], np.uint64)
            codes = codes * codes + np.uint64(1)  # CRCs of similar labels have equal sums
            terms = np.repeat(codes, np.diff(adjacency.offsets)) * codes[adjacency.neighbours]
            if len(adjacency.weights):  # in single precision, which hides the order of additions
                terms += terms * adjacency.weights.clip(max=1e38).astype("f4").view("u4")
            checksum = f"{int(terms.sum()):016x}"
        return {
            "nodes": report.n_nodes,
            "edges": report.n_edges,
            "volume": float(adjacency.volume),
            "checksum": checksum,
        }
