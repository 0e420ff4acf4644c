"""JSON: node-link (networkx, d3, Gephi), VOSviewer, Cytoscape.js, CX and CX2."""

import json
from collections import defaultdict
from typing import Any

from pprwidget.inputs.formats.document import (
    MAX_DEPTH,
    Document,
    Record,
    as_flag,
    converter,
    depth_error,
)
from pprwidget.inputs.options import Options
from pprwidget.inputs.raw import RawGraph
from pprwidget.inputs.text import Text
from pprwidget.labels.index import is_integer

_ID_KEYS = ("id", "node", "key", "name")
_NESTING_KEYS = ("attributes", "metadata")  # Gephi's, and the JSON Graph Format's

_NAME_KEYS = ("name", "label", "shared_name")

Aspects = dict[str, list[Record]]


def read_json(text: Text, options: Options) -> RawGraph:
    try:
        content = json.loads(text.read())
    except json.JSONDecodeError as error:
        raise ValueError(f"It is not one whole JSON document: {error}.") from None
    except RecursionError:
        raise depth_error() from None
    if isinstance(content, list):
        entries = _objects(content, "entries")
        if any("nodes" in entry for entry in entries):
            return _from_cx(entries, options)
        content = {"elements" if entries and "data" in entries[0] else "links": entries}
    content = _object(content, "Its content")
    if "elements" in content:
        return _from_cytoscape_js(content["elements"], as_flag(content.get("directed")), options)
    if isinstance(network := content.get("network"), dict) and "items" in network:
        return _from_vosviewer(network, options)
    for each in (content, content.get("graph")):
        graph = each if isinstance(each, dict) else {}
        if isinstance(links := graph.get("links", graph.get("edges")), list):
            return _from_node_link(graph, _objects(links, "links"), options)
    raise ValueError(
        "Node-link JSON is an object with the lists 'nodes' and 'links' or 'edges', and this is "
        "not Cytoscape's, CX or VOSviewer's either."
    )


def _from_node_link(content: Record, links: list[Record], options: Options) -> RawGraph:
    directed = as_flag(content.get("directed"))
    if isinstance(settings := content.get("options"), dict) and directed is None:  # Gephi's
        directed = {"directed": True, "undirected": False}.get(str(settings.get("type")))
    if all("data" in link and "source" not in link for link in links) and links:
        elements = {"nodes": content.get("nodes", []), "edges": links}
        return _from_cytoscape_js(elements, directed, options)
    document, nodes = Document("node-link JSON", directed=directed), content.get("nodes", [])
    if isinstance(nodes, dict):
        nodes = [
            (node if isinstance(node, dict) else {"label": node}) | {"id": key}
            for key, node in nodes.items()
        ]
    elif isinstance(nodes, list):
        nodes = [node if isinstance(node, dict) else {"id": node} for node in nodes]
    nodes = _objects(nodes, "nodes")
    key = next((key for key in _ID_KEYS if all(key in node for node in nodes)), None)
    for at, node in enumerate(nodes):
        document.add_node(_as_id(node.pop(key)) if key else at, _flattened(node))
    for link in links:
        names = ("from", "to") if "from" in link and "target" not in link else ("source", "target")
        # d3 puts the node itself in place of its id.
        ends = (link.pop(name, None) for name in names)
        tail, head = (_as_id(end.get(key) if isinstance(end, dict) else end) for end in ends)
        link.pop("key", None)
        own = False if link.pop("undirected", None) is True else link.pop("directed", None)
        document.add_edge(tail, head, _flattened(link), own)
    _resolve_ends(document)
    return document.to_raw(options, None)


def _flattened(record: Record) -> Record:
    for key in _NESTING_KEYS:
        if isinstance(record.get(key), dict):
            record = record.pop(key) | record
    return record


def _resolve_ends(document: Document) -> None:
    """Match links to nodes where they use positions, as early d3 did, or 2 for the id "2"."""
    if not document.undeclared():
        return
    ids = list(document.nodes)
    if all(is_integer(end) and 0 <= end < len(ids) for end in document.ends):
        document.ends = [ids[end] for end in document.ends]
        document.notes.append("links name nodes by their position, from 0")
    else:
        by_text: dict[Any, Any] = {str(node): node for node in ids}
        document.ends = [
            end if end in document.nodes else by_text.setdefault(str(end), end)
            for end in document.ends
        ]


def _from_vosviewer(network: Record, options: Options) -> RawGraph:
    document = Document("VOSviewer JSON")
    for item in _objects(network["items"], "items"):
        for key in ("weights", "scores"):
            item |= _object(item.pop(key, {}), f"An item's {key}")
        node = _as_id(item.pop("id", item.get("label")))
        document.add_node(None if node is None else str(node), item)
    for link in _objects(network.get("links", []), "links"):
        ends = (link.pop(key, None) for key in ("source_id", "target_id"))
        tail, head = (None if end is None else str(end) for end in ends)
        document.add_edge(tail, head, link)
    document.check_declared()
    return document.to_raw(options, ("label",), weight_name="strength")


def _from_cytoscape_js(elements: Any, directed: bool | None, options: Options) -> RawGraph:
    document = Document("Cytoscape JSON", directed=directed)
    groups: list[tuple[Any, Record]]
    if isinstance(elements, dict):
        groups = [
            (g, each) for g in ("nodes", "edges") for each in _objects(elements.get(g, []), g)
        ]
    else:
        groups = [(each.get("group"), each) for each in _objects(elements, "elements")]
    for group, element in groups:
        data = _object(element.get("data"), "An element's data")
        if group == "edges" or (group is None and "source" in data and "target" in data):
            data.pop("key", None)
            document.add_edge(_pop_id(data, "source"), _pop_id(data, "target"), data)
        else:
            document.add_node(_pop_id(data, "id"), _position(element.get("position")) | data)
    return document.to_raw(options, _NAME_KEYS)


def _pop_id(data: Record, key: str) -> str | None:
    """An id as text. Cytoscape.js expects that, but networkx converts only the nodes' ids."""
    node = data.pop(key, None)
    return None if node is None else str(_as_id(node))


def _from_cx(fragments: list[Record], options: Options) -> RawGraph:
    aspects: Aspects = defaultdict(list)
    for fragment in fragments:
        for name, elements in fragment.items():
            if isinstance(elements, list):
                aspects[name] += _objects(elements, name)
    is_cx2 = any("CXVersion" in fragment for fragment in fragments)
    document = Document("CX2" if is_cx2 else "CX", directed=None)
    (_add_cx2 if is_cx2 else _add_cx)(document, aspects)
    for place in aspects["cartesianLayout"]:
        document.nodes.get(_as_id(place.get("node")), {}).update(_position(place))
    document.check_declared()
    return document.to_raw(options, _NAME_KEYS)


def _add_cx(document: Document, aspects: Aspects) -> None:
    edges: dict[Any, Record] = {}
    for node in aspects["nodes"]:
        record = {
            name: node[key] for key, name in (("n", "name"), ("r", "represents")) if key in node
        }
        document.add_node(_as_id(node.get("@id")), record)
    for edge in aspects["edges"]:
        record = edges[_as_id(edge.get("@id"))] = {"interaction": edge["i"]} if "i" in edge else {}
        document.add_edge(_as_id(edge.get("s")), _as_id(edge.get("t")), record)
    for name, records in (("nodeAttributes", document.nodes), ("edgeAttributes", edges)):
        for attribute in aspects[name]:
            owners, value = attribute.get("po"), attribute.get("v")
            if isinstance(value, str):
                value = converter(str(attribute.get("d")))(value)
            for owner in owners if isinstance(owners, list) else [owners]:
                if value is not None:
                    records.get(_as_id(owner), {})[str(attribute.get("n"))] = value


def _add_cx2(document: Document, aspects: Aspects) -> None:
    """Add CX2's nodes and edges, applying the declared aliases and defaults of attributes."""
    aliases: dict[str, Record] = {"nodes": {}, "edges": {}}
    for declarations in aspects["attributeDeclarations"]:
        scopes = {"nodes": document.node_defaults, "edges": document.edge_defaults}
        for scope, defaults in scopes.items():
            for name, declared in _object(declarations.get(scope, {}), "A declaration").items():
                aliases[scope][_as_id(_object(declared, "A declaration").get("a"))] = name
                if "v" in declared:
                    defaults[name] = declared["v"]

    def values(element: Record, scope: str) -> Record:
        given = _object(element.get("v") or {}, "An element's 'v'")
        return {aliases[scope].get(key, key): v for key, v in given.items() if v is not None}

    for node in aspects["nodes"]:
        document.add_node(_as_id(node.get("id")), _position(node) | values(node, "nodes"))
    for edge in aspects["edges"]:
        document.add_edge(_as_id(edge.get("s")), _as_id(edge.get("t")), values(edge, "edges"))


def _object(value: Any, what: str) -> Record:
    if not isinstance(value, dict):
        raise ValueError(f"{what} should be an object, but it is {value!r:.60}.")
    return value


def _objects(value: Any, what: str) -> list[Record]:
    if not isinstance(value, list):
        raise ValueError(f"Its {what} should be a list, but they are {value!r:.60}.")
    return [_object(each, f"Each of its {what}") for each in value]


def _as_id(value: Any, depth: int = 0) -> Any:
    """A hashable id. networkx writes a tuple as a list, so lists become tuples."""
    if isinstance(value, dict):
        raise ValueError(f"It has an object where an id belongs: {value!r:.60}.")
    if depth > MAX_DEPTH:
        raise depth_error()
    return tuple(_as_id(each, depth + 1) for each in value) if isinstance(value, list) else value


def _position(place: Any) -> Record:
    return {axis: place[axis] for axis in "xy" if axis in place} if isinstance(place, dict) else {}
