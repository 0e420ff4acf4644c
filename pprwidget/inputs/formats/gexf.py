"""GEXF 1.0 to 1.3."""

from collections.abc import Callable
from typing import Any

from pprwidget._display import some_of
from pprwidget.inputs.formats.document import Declared, Document, Record, converter, parse_float
from pprwidget.inputs.formats.xml_parser import Attributes, local_name, parse_xml, position
from pprwidget.inputs.options import Options
from pprwidget.inputs.raw import RawGraph
from pprwidget.inputs.text import Text

_LISTS = {"spell": "spells", "slice": "slices", "parent": "parents"}
_DRAWN = object()  # the key for a node's drawn position, which no attribute can clash with


def read_gexf(text: Text, options: Options) -> RawGraph:
    reader = _Reader(text.source.take_part() or "1")
    parse_xml(text, reader.start, reader.end, reader.texts.append)
    text.source.part_or_first(reader.graphs or ["1"], "<graph>")  # raises or warns
    if reader.changing and options.weight is not None:
        note = f"edges took the last value of what changes over time: {some_of(reader.changing)}"
        reader.document.notes.append(note)
    return reader.document.to_raw(options, ("label",), reader.weight_name)


class _Reader:
    def __init__(self, wanted: str) -> None:
        self.graphs: list[str] = []  # by number, since they have no names
        self._wanted, self._is_skipping = wanted, False
        self.document = Document("a GEXF graph")
        self.texts: list[str] = []
        self.changing: dict[str, None] = {}  # edge attributes with several values over time
        self.weight_name = "weight"  # the title of the edge attribute whose id is "weight"
        self._keys: dict[tuple[str, str | None], Declared] = {}
        self._scope = "node"
        self._declared: Declared = "", str
        self._time: Callable[[str], Any] = parse_float
        self._open: list[tuple[str, Attributes, Record]] = []

    def start(self, tag: str, attributes: Attributes) -> None:
        tag = local_name(tag)
        self.texts.clear()
        if tag == "graph" and not self._open:
            self.graphs.append(str(len(self.graphs) + 1))
            self._is_skipping = self.graphs[-1] != self._wanted
        if self._is_skipping:
            return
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
            if (self._scope, attributes.get("id")) == ("edge", "weight"):
                self.weight_name = name

    def end(self, tag: str) -> None:
        if self._is_skipping:
            return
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
                record[self.weight_name] = parse_float(attributes["weight"])
            directed = attributes["type"] == "directed" if "type" in attributes else None
            document.add_edge(attributes.get("source"), attributes.get("target"), record, directed)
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
            if scope == "edge" and record.get(name, value) != value:
                self.changing[name] = None
            if scope == "node" and (span != (None, None) or "timestamp" in attributes):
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
