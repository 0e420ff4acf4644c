"""GML, GraphML and GEXF, by networkx's readers, and node-link JSON."""

from __future__ import annotations

import io
import json
import re
import warnings
from collections.abc import Hashable, Sequence
from contextlib import suppress
from typing import Any
from xml.parsers import expat

import numpy as np

from pprwidget.inputs.attributes import attribute_frame
from pprwidget.inputs.columns import usual_weight
from pprwidget.inputs.files.options import Options
from pprwidget.inputs.files.source import Source
from pprwidget.inputs.files.text import Text, marked_encoding, with_text
from pprwidget.inputs.files.tokens import typed_labels
from pprwidget.inputs.labels import Labels, is_integer, label_index
from pprwidget.inputs.objects import DEFAULT_WEIGHT, from_networkx, weights_from_records
from pprwidget.inputs.raw import RawGraph

_LONGEST_ENTITY = 200  # characters


def read_gml(text: Text, options: Options) -> RawGraph:
    import networkx as nx

    # networkx refuses repeated edges unless the file declares them, and anything beyond ASCII.
    content = re.sub(
        r"(?m)^((?:[^\"#\n]*\s)?graph\s*\[)", r"\1 multigraph 1 ", text.read(), count=1
    )
    graph = nx.parse_gml(content.encode("ascii", "xmlcharrefreplace").decode(), label=None)
    for _, record in graph.nodes(data=True):
        if isinstance(graphics := record.get("graphics"), dict):
            record.update({axis: graphics[axis] for axis in "xy" if axis in graphics})
            del record["graphics"]
    return _converted(graph, "a GML graph", options, ("label", "name"))


def read_graphml(source: Source, options: Options) -> RawGraph:
    import networkx as nx

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # of keys without a type, which are read as text
        graph = nx.read_graphml(_checked_xml(source), force_multigraph=True)
    for records, defaults in (
        ((record for _, record in graph.nodes(data=True)), graph.graph.get("node_default")),
        ((record for *_, record in graph.edges(data=True)), graph.graph.get("edge_default")),
    ):
        for record in records if defaults else ():
            record.update(defaults | record)
    # Ids such as n0 are igraph's and yEd's own; others are the user's.
    are_made_up = all(re.fullmatch(r"n\d+", node) for node in graph)
    return _converted(graph, "a GraphML graph", options, ("label", "name")[: 1 + are_made_up])


def read_gexf(source: Source, options: Options) -> RawGraph:
    import networkx as nx

    graph = nx.read_gexf(_checked_xml(source))
    for _, record in graph.nodes(data=True):
        position = record.pop("viz", {}).get("position", {})
        record.update({axis: position[axis] for axis in "xy" if axis in position} | record)
    return _converted(graph, "a GEXF graph", options, ("label",))


def _converted(graph: Any, source: str, options: Options, name_keys: Sequence[str]) -> RawGraph:
    records = [record for *_, record in graph.edges(data=True)]
    weight, notes = _weight_key(records, options)
    for record in records:
        record.pop("id", None)
    raw = from_networkx(graph, weight)
    ids, nodes = _distinct(list(graph)), [record for _, record in graph.nodes(data=True)]
    labels, are_numbers = ids, all(re.fullmatch(r"n?-?\d+", str(each)) for each in ids)
    for key in name_keys:
        names = [record.get(key) for record in nodes]
        is_usable = all(isinstance(n, str | int | float) and n != "" for n in names)
        if is_usable and len(set(names)) == len(names) and (are_numbers or names == list(graph)):
            labels = _distinct(names)
            nodes = [{k: v for k, v in record.items() if k != key} for record in nodes]
            if labels != ids:
                notes.append(f"labels from the attribute {key!r}")
            break
    raw.labels, raw.attributes = Labels(label_index(labels)), attribute_frame(nodes)
    raw.source, raw.notes = source, notes + raw.notes
    return raw


def _distinct(names: list[Any]) -> Sequence[Any]:
    typed = typed_labels(names)
    return typed if len(set(typed)) == len(names) else names


def _weight_key(records: list[dict[Any, Any]], options: Options) -> tuple[Hashable, list[str]]:
    keys = list(dict.fromkeys(key for record in records for key in record))
    at = usual_weight(keys) if options.weight == DEFAULT_WEIGHT else None
    weight = options.weight if at is None else keys[at]
    return weight, [f"weights from the attribute {weight!r}"] if weight in keys else []


class _PrologueEndedError(Exception):
    pass


def _checked_xml(source: Source) -> io.BytesIO:
    """Refuses entities that could expand greatly or name another file."""
    content = source.read()
    declared = re.match(rb"[^>]*encoding=[\"']([\w-]+)", content[:100])
    is_utf8 = not declared or declared[1].lower() == b"utf-8"
    if source.options.encoding or marked_encoding(source.head) or is_utf8:
        # An editor that changes the encoding leaves the declaration as it was.
        content = re.sub(r"^\s*(<\?xml[^>]*>)?", "", with_text(source, Text.read), count=1).encode()

    def declared_entity(name: str, _is_parameter: int, value: str | None, *_: Any) -> None:
        if value is None or len(value) > _LONGEST_ENTITY or "&" in value or "%" in value:
            raise ValueError(
                f"It declares the XML entity {name!r}. An entity may hold {_LONGEST_ENTITY} "
                "characters at most, and may not refer to another entity or to a file."
            )

    def first_element(*_: Any) -> None:
        raise _PrologueEndedError

    parser = expat.ParserCreate()
    parser.EntityDeclHandler, parser.StartElementHandler = declared_entity, first_element
    with suppress(_PrologueEndedError):
        parser.Parse(content, True)
    return io.BytesIO(content)


def read_json(text: Text, options: Options) -> RawGraph:
    document = json.loads(text.read())
    links = document.get("links", document.get("edges")) if isinstance(document, dict) else None
    if not isinstance(links, list):
        raise ValueError(
            "Node-link JSON is an object with the lists 'nodes' and 'links' or 'edges'."
        )
    nodes = [dict(n) if isinstance(n, dict) else {"id": n} for n in document.get("nodes", [])]
    keys = (key for key in ("id", "node", "key", "name") if all(key in node for node in nodes))
    key = next(keys, None)
    ids = [_hashable(node.pop(key)) for node in nodes] if key else list(range(len(nodes)))
    numbers = {label: at for at, label in enumerate(ids)}
    if len(numbers) < len(ids):
        raise ValueError(f"Two of its nodes have the same {key!r}.")
    records, ends = [], list[Any]()
    for at, link in enumerate(links):
        if not isinstance(link, dict) or link.get("source") is None or link.get("target") is None:
            raise ValueError(f"Link {at} (counting from 0) lacks a source or a target.")
        ends += _hashable(link["source"]), _hashable(link["target"])
        records.append({k: v for k, v in link.items() if k not in ("source", "target", "key")})
    # d3 once referred to nodes by their position.
    are_positions = all(is_integer(end) and 0 <= end < len(ids) for end in ends)
    if not (are_positions and not any(map(is_integer, ids))):
        ends = [numbers.setdefault(end, len(numbers)) for end in ends]
    weight, notes = _weight_key(records, options)
    weights, remarks = weights_from_records(records, weight)
    arcs, directed = np.array(ends, np.intp).reshape(-1, 2), document.get("directed")
    return RawGraph(
        Labels(label_index(list(numbers))),
        arcs[:, 0],
        arcs[:, 1],
        weights,
        "node-link JSON",
        directed,
        notes + remarks,
        attribute_frame(nodes + [{}] * (len(numbers) - len(nodes))),
    )


def _hashable(value: Any) -> Any:
    return tuple(map(_hashable, value)) if isinstance(value, list) else value
