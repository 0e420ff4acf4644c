"""networkx graphs, and the XML formats that networkx writes from them."""

import io
import json
import re
from collections.abc import Collection, Hashable, Sequence
from typing import Any
from xml.etree import ElementTree

from pprwidget.api.export.content import Columns, ExportContent, jsonable, of_one_type, present

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_GEXF_KEYWORDS = ("id", "label", "pid", "start", "end", "viz", "parents", "spells", "slices")
# igraph puts the labels in `id`. Gephi takes the others for looks, and keeps no column of them.
_GRAPHML_KEYWORDS = ("id", "size", "color", "r", "g", "b", "nodelabel")
_GEPHI_POSITIONS = ("x", "y", "z", "xpos", "ypos", "zpos")
_CYTOSCAPE_NAMES = ("name", "shared name")  # it puts the ids there, and attributes overwrite them


def to_networkx(exported: ExportContent) -> Any:
    return _subgraph(exported, exported.labels, exported.attributes(), exported.flat_provenance())


def to_graphml(exported: ExportContent) -> bytes:
    """The labels are the ids, as networkx expects, even those that the schema forbids."""
    labels, columns = _xml_nodes(exported, _graphml_keywords(exported))
    if any(name.lower() in _CYTOSCAPE_NAMES for name in columns):
        columns["node"] = labels
    return _graphml(exported, labels, columns)


def to_strict_graphml(exported: ExportContent) -> bytes:
    """Valid whatever the labels and the columns' names. The labels are an attribute."""
    labels, columns = _xml_nodes(exported, (*_graphml_keywords(exported), "label"))
    renamed: Columns = {"label": labels}
    for name, values in columns.items():
        token = "".join(char if _is_name_character(char) else "_" for char in name)
        while not token or token in renamed or (token != name and token in columns):
            token += "_"
        renamed[token] = values
    return _graphml(exported, [f"n{at}" for at in range(len(labels))], renamed)


def _is_name_character(char: str) -> bool:
    try:
        ElementTree.fromstring(f"<a{char}a/>")  # XML allows only some of Unicode's letters
    except ElementTree.ParseError:
        return False
    return True


def _graphml_keywords(exported: ExportContent) -> tuple[str, ...]:
    not_positions = [
        key
        for name, values in exported.columns.items()
        if (key := name.strip().lower()) in _GEPHI_POSITIONS
        and any(isinstance(value, str | bool) for value in of_one_type(values))
    ]
    return (*_GRAPHML_KEYWORDS, *not_positions)


def _graphml(exported: ExportContent, ids: list[str], columns: Columns) -> bytes:
    from networkx.readwrite.graphml import GraphMLWriter

    writer = GraphMLWriter(_subgraph(exported, ids, columns, exported.flat_provenance()))
    # GraphML's types are Java's, which refuses both Python's "inf" and XML Schema's "INF".
    types = {key.get("id"): key.get("attr.type") for key in writer.xml.iter("key")}
    for data in writer.xml.iter("data"):
        if types[data.get("key")] in ("float", "double"):
            data.text = data.text.replace("inf", "Infinity")
    # Cytoscape gives data to the node or edge that it read last, so the graph's own comes first.
    graph = writer.xml.find("graph")
    graph[:] = sorted(graph, key=lambda element: element.tag != "data")
    writer.dump(stream := io.BytesIO())
    return stream.getvalue().replace(b"\r", b"&#13;")  # parsers read a bare one as a newline


def to_gexf(exported: ExportContent) -> bytes:
    from networkx.readwrite.gexf import GEXFWriter

    writer = GEXFWriter(_subgraph(exported, *_xml_nodes(exported, _GEXF_KEYWORDS), {}))
    writer.graph_element.attrib.pop("name", None)  # the schema has none
    # GEXF has no attributes of the graph, only a description.
    description = ElementTree.SubElement(writer.xml.find("meta"), "description")
    description.text = json.dumps(jsonable(exported.provenance))
    writer.write(stream := io.BytesIO())
    return stream.getvalue()


def _subgraph(
    exported: ExportContent, nodes: Sequence[Hashable], columns: Columns, about: dict[str, Any]
) -> Any:
    import networkx as nx

    subgraph: Any = nx.Graph(**about)
    subgraph.add_nodes_from(zip(nodes, present(columns, len(nodes)), strict=True))
    subgraph.add_edges_from((nodes[a], nodes[b], data) for a, b, data in exported.edges())
    return subgraph


def _xml_nodes(exported: ExportContent, reserved: Collection[str]) -> tuple[list[str], Columns]:
    """The labels and the attributes, as XML can hold them."""
    columns = {
        checked_for_xml(name): list(map(checked_for_xml, of_one_type(values)))
        for name, values in exported.attributes(reserved).items()
    }
    return list(map(checked_for_xml, exported.names())), columns


def checked_for_xml(value: Any) -> Any:
    if isinstance(value, str) and _NOT_XML.search(value):
        raise ValueError(
            f"{value!r} holds a control character, which this format cannot. "
            "Export to .csv or .json."
        )
    return value
