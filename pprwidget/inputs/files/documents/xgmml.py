"""XGMML, as Cytoscape writes it."""

from __future__ import annotations

from typing import Any

from pprwidget.inputs.files.documents.document import Document
from pprwidget.inputs.files.documents.markup import (
    Attributes,
    converter,
    local_name,
    number,
    parse_xml,
    position,
)
from pprwidget.inputs.files.options import Options
from pprwidget.inputs.files.text import Text
from pprwidget.inputs.raw import RawGraph


def read_xgmml(text: Text, options: Options) -> RawGraph:
    document = Document("an XGMML graph")
    holders: list[Any] = []  # for each open element, the record or list that takes its <att>s

    def start(tag: str, attributes: Attributes) -> None:
        tag, above = local_name(tag), holders[-1] if holders else None
        own: Any = None
        is_reference = any(local_name(name) == "href" for name in attributes)
        if tag == "graph" and not holders:
            document.directed = attributes.get("directed") in ("1", "true")
        elif tag == "node" and not is_reference:
            own = {key: attributes[key] for key in ("label", "name") if key in attributes}
            document.add_node(attributes.get("id", own.get("label")), own)
        elif tag == "edge" and not is_reference:
            own = {"weight": number(attributes["weight"])} if "weight" in attributes else {}
            document.add_edge(attributes.get("source"), attributes.get("target"), own)
        elif tag == "graphics" and isinstance(above, dict):
            above |= position(attributes)
        elif tag == "att" and above is not None:
            own = _add_value(above, attributes)
        holders.append(own)

    parse_xml(text, start, lambda _: holders.pop())
    return document.raw(options, ("name", "label"))


def _add_value(holder: Any, attributes: Attributes) -> Any:
    """Returns the value if it is a list, which the <att>s inside it will fill."""
    kind = attributes.get("type")
    if kind != "list" and "value" not in attributes:
        return None
    value = [] if kind == "list" else converter(kind)(attributes["value"])
    if isinstance(holder, list):
        holder.append(value)
    elif "name" in attributes and value is not None:
        holder[attributes["name"]] = value
    return value if kind == "list" else None
