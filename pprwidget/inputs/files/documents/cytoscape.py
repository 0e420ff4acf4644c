"""Cytoscape's JSON formats: the elements of Cytoscape.js, and the aspects of CX and CX2."""

from __future__ import annotations

from collections import defaultdict
from typing import Any

from pprwidget.inputs.files.documents.document import Document, Record
from pprwidget.inputs.files.documents.json_values import an_object, as_id, objects, position_in
from pprwidget.inputs.files.documents.markup import converter
from pprwidget.inputs.files.options import Options
from pprwidget.inputs.raw import RawGraph

_NAME_KEYS = ("name", "label", "shared_name")

Aspects = dict[str, list[Record]]


def from_elements(elements: Any, options: Options) -> RawGraph:
    document = Document("Cytoscape JSON", directed=None)
    groups: list[tuple[Any, Record]]
    if isinstance(elements, dict):
        groups = [(g, each) for g in ("nodes", "edges") for each in objects(elements.get(g, []), g)]
    else:
        groups = [(each.get("group"), each) for each in objects(elements, "elements")]
    for group, element in groups:
        data = an_object(element.get("data"), "An element's data")
        if group == "edges" or (group is None and "source" in data and "target" in data):
            data.pop("key", None)
            document.add_edge(
                _text(data.pop("source", None)), _text(data.pop("target", None)), data
            )
        else:
            document.add_node(
                _text(data.pop("id", None)), position_in(element.get("position")) | data
            )
    return document.raw(options, _NAME_KEYS)


def _text(node: Any) -> str | None:
    """Cytoscape.js takes every id as text, and networkx writes them so only among the nodes."""
    return None if node is None else str(as_id(node))


def from_aspects(fragments: list[Record], options: Options) -> RawGraph:
    aspects: Aspects = defaultdict(list)
    for fragment in fragments:
        for name, elements in fragment.items():
            if isinstance(elements, list):
                aspects[name] += objects(elements, name)
    is_cx2 = any("CXVersion" in fragment for fragment in fragments)
    document = Document("CX2" if is_cx2 else "CX", directed=None)
    (_add_cx2 if is_cx2 else _add_cx)(document, aspects)
    for place in aspects["cartesianLayout"]:
        document.nodes.get(as_id(place.get("node")), {}).update(position_in(place))
    document.check_declared()
    return document.raw(options, _NAME_KEYS)


def _add_cx(document: Document, aspects: Aspects) -> None:
    edges: dict[Any, Record] = {}
    for node in aspects["nodes"]:
        record = {
            name: node[key] for key, name in (("n", "name"), ("r", "represents")) if key in node
        }
        document.add_node(as_id(node.get("@id")), record)
    for edge in aspects["edges"]:
        record = edges[as_id(edge.get("@id"))] = {"interaction": edge["i"]} if "i" in edge else {}
        document.add_edge(as_id(edge.get("s")), as_id(edge.get("t")), record)
    for name, records in (("nodeAttributes", document.nodes), ("edgeAttributes", edges)):
        for attribute in aspects[name]:
            owners, value = attribute.get("po"), attribute.get("v")
            if isinstance(value, str):
                value = converter(str(attribute.get("d")))(value)
            for owner in owners if isinstance(owners, list) else [owners]:
                if value is not None:
                    records.get(as_id(owner), {})[str(attribute.get("n"))] = value


def _add_cx2(document: Document, aspects: Aspects) -> None:
    """Its declarations give attributes short aliases, and defaults."""
    aliases: dict[str, Record] = {"nodes": {}, "edges": {}}
    for declarations in aspects["attributeDeclarations"]:
        for scope, defaults in (
            ("nodes", document.node_defaults),
            ("edges", document.edge_defaults),
        ):
            for name, declared in an_object(declarations.get(scope, {}), "A declaration").items():
                aliases[scope][as_id(an_object(declared, "A declaration").get("a"))] = name
                if "v" in declared:
                    defaults[name] = declared["v"]

    def values(element: Record, scope: str) -> Record:
        given = an_object(element.get("v") or {}, "An element's 'v'")
        return {aliases[scope].get(key, key): v for key, v in given.items() if v is not None}

    for node in aspects["nodes"]:
        document.add_node(as_id(node.get("id")), position_in(node) | values(node, "nodes"))
    for edge in aspects["edges"]:
        document.add_edge(as_id(edge.get("s")), as_id(edge.get("t")), values(edge, "edges"))
