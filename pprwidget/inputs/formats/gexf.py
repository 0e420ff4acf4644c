"""GEXF 1.0 to 1.3."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from pprwidget.inputs.formats.document import Document, Record, converter, parse_float
from pprwidget.inputs.formats.xml_parser import Attributes, local_name, parse_xml, position
from pprwidget.inputs.options import Options
from pprwidget.inputs.raw import RawGraph
from pprwidget.inputs.text import Text

_LISTS = {"spell": "spells", "slice": "slices", "parent": "parents"}
_DRAWN = object()  # the key for a node's drawn position, which no attribute can clash with


def read_gexf(text: Text, options: Options) -> RawGraph:
    reader = _Reader()
    parse_xml(text, reader.start, reader.end, reader.texts.append)
    return reader.document.to_raw(options, ("label",))


class _Reader:
    def __init__(self) -> None:
        self.document = Document("a GEXF graph")
        self.texts: list[str] = []
        self._keys: dict[tuple[str, str | None], tuple[str, Callable[[str], Any]]] = {}
        self._scope = "node"
        self._declared: tuple[str, Callable[[str], Any]] = "", str
        self._time: Callable[[str], Any] = parse_float
        self._open: list[tuple[str, Attributes, Record]] = []

    def start(self, tag: str, attributes: Attributes) -> None:
        tag = local_name(tag)
        self.texts.clear()
        if tag in ("node", "edge"):
            self._open.append((tag, attributes, {}))
        elif self._open:
            self._start_inside(tag, attributes)
        elif tag == "graph":
            self.document.directed = attributes.get("defaultedgetype") == "directed"
            self._time = converter(attributes.get("timeformat", "double"))
        elif tag == "attributes":
            self._scope = attributes.get("class", "node")
        elif tag == "attribute":
            name = attributes.get("title", attributes.get("id", ""))
            self._declared = name, converter(attributes.get("type"))
            self._keys[self._scope, attributes.get("id")] = self._declared

    def end(self, tag: str) -> None:
        tag, document = local_name(tag), self.document
        if tag == "node":
            _, attributes, record = self._open.pop()
            record |= {k: self._time(attributes[k]) for k in ("start", "end") if k in attributes}
            record["label"] = attributes.get("label", record.get("label"))
            if parent := attributes.get("pid", self._open and self._open[-1][1].get("id")):
                record["pid"] = parent
            record |= record.pop(_DRAWN, {}) | record  # attributes override positions
            if (node := attributes.get("id")) in document.nodes:
                document.nodes[node] |= record
            else:
                document.add_node(node, record)
        elif tag == "edge":
            _, attributes, record = self._open.pop()
            record.pop("networkx_key", None)
            if "weight" in attributes:
                record["weight"] = parse_float(attributes["weight"])
            elif isinstance(spells := record.get("weight"), list) and len(spells) == 1:
                record["weight"] = spells[0][0]
            document.add_edge(attributes.get("source"), attributes.get("target"), record)
        elif tag == "default":
            name, convert = self._declared
            defaults = document.edge_defaults if self._scope == "edge" else document.node_defaults
            defaults[name] = convert("".join(self.texts).strip())

    def _start_inside(self, tag: str, attributes: Attributes) -> None:
        scope, _, record = self._open[-1]
        span = tuple(
            self._time(attributes[k]) if k in attributes else None for k in ("start", "end")
        )
        if tag == "attvalue":
            key = attributes.get("for", attributes.get("id"))  # 1.0 calls it id
            undeclared = str(key), parse_float if key == "weight" else str
            name, convert = self._keys.get((scope, key)) or undeclared
            value = convert(attributes.get("value", ""))
            if span != (None, None) or "timestamp" in attributes:
                _append(record, name, (value, *span))
            elif value is not None:
                record[name] = value
        elif tag == "position" and scope == "node":
            record[_DRAWN] = position(attributes)
        elif tag in _LISTS:
            _append(record, _LISTS[tag], attributes.get("for") if tag == "parent" else span)


def _append(record: Record, name: str, value: Any) -> None:
    if not isinstance(record.get(name), list):
        record[name] = []
    record[name].append(value)
