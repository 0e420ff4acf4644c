"""GraphML, with the labels and positions that yEd adds."""

import re
from typing import Any

from pprwidget.inputs.formats.document import Declared, Document, Record, converter
from pprwidget.inputs.formats.xml_parser import Attributes, local_name, parse_xml, position
from pprwidget.inputs.options import Options
from pprwidget.inputs.raw import RawGraph
from pprwidget.inputs.text import Text

_OWN_TAGS = frozenset(("data", "edge", "node", "graph", "key", "default", "hyperedge"))


def read_graphml(text: Text, options: Options) -> RawGraph:
    reader = _Reader()
    parse_xml(text, reader.start, reader.end, reader.texts.append)
    document = reader.graphs[text.source.part_or_first(list(reader.graphs), "<graph>")]
    document.node_defaults = reader.defaults["node"]
    document.edge_defaults = reader.defaults["edge"]
    # igraph and yEd generate ids such as n0, so a name is the better label. Keep other ids.
    are_generated = all(re.fullmatch(r"n\d+", node) for node in document.nodes)
    return document.to_raw(options, ("label", "name")[: 1 + are_generated])


class _Reader:
    def __init__(self) -> None:
        self.graphs: dict[str, Document] = {}
        self.defaults: dict[str, Record] = {"node": {}, "edge": {}}
        self.texts: list[str] = []
        self._document = Document("")
        self._keys: dict[str | None, Declared] = {}
        self._declared: Attributes = {}
        self._records: list[Record] = [{}]  # of the open graphs, nodes, edges and ports
        self._key: Declared | None = None  # of the open <data>
        self._depth_in_data = 0
        self._is_plain, self._is_in_label = True, False

    def start(self, tag: str, attributes: Attributes) -> None:
        if self._is_in_label:
            self._end_label()
        self.texts.clear()
        if self._key:
            self._depth_in_data, self._is_plain = self._depth_in_data + 1, False
            self._start_drawing(local_name(tag), attributes)
            return
        if tag not in _OWN_TAGS:
            tag = local_name(tag)
        if tag == "data":
            key = attributes.get("key")
            self._key, self._is_plain = self._keys.get(key) or (str(key), str), True
        elif tag == "edge":
            record: Record = {}
            self._records.append(record)
            tail, head = attributes.get("source"), attributes.get("target")
            self._document.add_edge(tail, head, record, attributes.get("directed"))
        elif tag == "port":
            self._records.append({})  # its data is not the node's
        elif tag == "node":
            if (node := attributes.get("id")) is None or node not in self._document.nodes:
                self._document.add_node(node, {})
            self._records.append(self._document.nodes[node])
        elif tag == "graph":
            self._start_graph(attributes)
        elif tag == "key":
            name = attributes.get("attr.name", attributes.get("id", ""))
            self._declared = attributes
            self._keys[attributes.get("id")] = name, converter(attributes.get("attr.type"))
        elif tag == "hyperedge":
            raise ValueError("It has hyperedges, which join more than two nodes and are not read.")

    def end(self, tag: str) -> None:
        if self._depth_in_data:
            self._depth_in_data -= 1
            if self._is_in_label:
                self._end_label()
        elif self._key:
            (name, convert), self._key = self._key, None
            if self._is_plain and (value := convert("".join(self.texts))) is not None:
                self._records[-1][name] = _unpadded(value) if convert is str else value
        elif tag == "edge" or (tag := local_name(tag)) in ("edge", "node", "graph", "port"):
            self._records.pop()
        elif tag == "default" and self._keys and "yfiles.type" not in self._declared:
            name, convert = self._keys[self._declared.get("id")]
            for scope, defaults in self.defaults.items():
                if self._declared.get("for", "all") in (scope, "all"):
                    defaults[name] = _unpadded(convert("".join(self.texts)))

    def _start_graph(self, attributes: Attributes) -> None:
        """Start a document at a top-level <graph>. A nested one only groups nodes."""
        if len(self._records) == 1:
            is_directed = attributes.get("edgedefault") == "directed"
            self._document = Document("a GraphML graph", directed=is_directed)
            name = attributes.get("id", "")
            key = str(len(self.graphs)) if not name or name in self.graphs else name
            self.graphs[key] = self._document
        self._records.append({})

    def _start_drawing(self, tag: str, attributes: Attributes) -> None:
        record = self._records[-1]
        if tag == "Geometry":
            record.update(position(attributes))
        elif tag == "NodeLabel":
            self._is_in_label = "label" not in record
        elif shape := attributes.get(
            {"Shape": "type", "GenericNode": "configuration"}.get(tag, "")
        ):
            record["shape_type"] = shape

    def _end_label(self) -> None:
        self._records[-1]["label"] = _unpadded("".join(self.texts)) or None
        self._is_in_label = False


def _unpadded(value: Any) -> Any:
    """Strip the indentation that a formatter adds to text on a line of its own."""
    return value.strip() if isinstance(value, str) and value.startswith("\n") else value
