"""JSON. Node-link is read here, as networkx, d3, Gephi and VOSviewer write it."""

from __future__ import annotations

import json
from typing import Any

from pprwidget.inputs.files.documents.cytoscape import from_aspects, from_elements
from pprwidget.inputs.files.documents.document import Document, Record, too_deep
from pprwidget.inputs.files.documents.json_values import an_object, as_id, objects
from pprwidget.inputs.files.options import Options
from pprwidget.inputs.files.text import Text
from pprwidget.inputs.raw import RawGraph
from pprwidget.labels.index import is_integer

_ID_KEYS = ("id", "node", "key", "name")
_NESTING_KEYS = ("attributes", "metadata")  # Gephi's, and the JSON Graph Format's


def read_json(text: Text, options: Options) -> RawGraph:
    try:
        content = json.loads(text.read())
    except json.JSONDecodeError as error:
        raise ValueError(f"It is not one whole JSON document: {error}.") from None
    except RecursionError:
        raise too_deep() from None
    if isinstance(content, list):
        entries = objects(content, "entries")
        if any("nodes" in entry for entry in entries):
            return from_aspects(entries, options)
        content = {"elements" if entries and "data" in entries[0] else "links": entries}
    content = an_object(content, "Its content")
    if "elements" in content:
        return from_elements(content["elements"], options)
    if isinstance(network := content.get("network"), dict) and "items" in network:
        return _from_vosviewer(network, options)
    for each in (content, content.get("graph")):
        if isinstance(each, dict) and isinstance(
            links := each.get("links", each.get("edges")), list
        ):
            return _from_node_link(each, objects(links, "links"), options)
    raise ValueError(
        "Node-link JSON is an object with the lists 'nodes' and 'links' or 'edges', and this is "
        "not Cytoscape's, CX or VOSviewer's either."
    )


def _from_node_link(content: Record, links: list[Record], options: Options) -> RawGraph:
    if all("data" in link and "source" not in link for link in links) and links:
        return from_elements({"nodes": content.get("nodes", []), "edges": links}, options)
    directed, nodes = content.get("directed"), content.get("nodes", [])
    document = Document("node-link JSON", directed=directed if isinstance(directed, bool) else None)
    if isinstance(nodes, dict):
        nodes = [an_object(node, "Each node") | {"id": key} for key, node in nodes.items()]
    elif isinstance(nodes, list):
        nodes = [node if isinstance(node, dict) else {"id": node} for node in nodes]
    nodes = objects(nodes, "nodes")
    key = next((key for key in _ID_KEYS if all(key in node for node in nodes)), None)
    for at, node in enumerate(nodes):
        document.add_node(as_id(node.pop(key)) if key else at, _flattened(node))
    for link in links:
        names = ("from", "to") if "from" in link and "target" not in link else ("source", "target")
        # d3 puts the node itself in place of its id.
        ends = (link.pop(name, None) for name in names)
        tail, head = (as_id(end.get(key) if isinstance(end, dict) else end) for end in ends)
        link.pop("key", None)
        document.add_edge(tail, head, _flattened(link))
    _resolve_ends(document)
    return document.raw(options, None)


def _flattened(record: Record) -> Record:
    for key in _NESTING_KEYS:
        if isinstance(record.get(key), dict):
            record = record.pop(key) | record
    return record


def _resolve_ends(document: Document) -> None:
    """Links may name a node by its position, as d3's once did, or as 2 where its id is "2"."""
    if not document.undeclared():
        return
    ids = list(document.nodes)
    if all(is_integer(end) and 0 <= end < len(ids) for end in document.ends):
        document.ends = [ids[end] for end in document.ends]
        document.notes.append("links name nodes by their position, from 0")
    else:
        spelled: dict[Any, Any] = {str(node): node for node in ids}
        document.ends = [
            end if end in document.nodes else spelled.setdefault(str(end), end)
            for end in document.ends
        ]


def _from_vosviewer(network: Record, options: Options) -> RawGraph:
    document = Document("VOSviewer JSON")
    for item in objects(network["items"], "items"):
        for key in ("weights", "scores"):
            item |= an_object(item.pop(key, {}), f"An item's {key}")
        node = as_id(item.pop("id", item.get("label")))
        document.add_node(None if node is None else str(node), item)
    for link in objects(network.get("links", []), "links"):
        ends = (link.pop(key, None) for key in ("source_id", "target_id"))
        tail, head = (None if end is None else str(end) for end in ends)
        document.add_edge(tail, head, link)
    document.check_declared()
    return document.raw(options, ("label",), usual="strength")
