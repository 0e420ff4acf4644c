"""XGMML, as Cytoscape writes it."""

from typing import Any

from pprwidget.inputs.formats.document import Document, converter, parse_float
from pprwidget.inputs.formats.xml_parser import Attributes, local_name, parse_xml, position
from pprwidget.inputs.options import Options
from pprwidget.inputs.raw import RawGraph
from pprwidget.inputs.text import Text


def read_xgmml(text: Text, options: Options) -> RawGraph:
    document = Document("an XGMML graph")
    parents: list[Any] = []  # for each open element, the record or list that takes its <att>s

    def start(tag: str, attributes: Attributes) -> None:
        tag, above = local_name(tag), parents[-1] if parents else None
        own: Any = None
        is_reference = any(local_name(name) == "href" for name in attributes)
        if tag == "graph" and not parents:
            document.directed = attributes.get("directed") in ("1", "true")
        elif tag == "node" and not is_reference:
            own = {key: attributes[key] for key in ("label", "name") if key in attributes}
            document.add_node(attributes.get("id", own.get("label")), own)
        elif tag == "edge" and not is_reference:
            own = {"weight": parse_float(attributes["weight"])} if "weight" in attributes else {}
            tail, head = attributes.get("source"), attributes.get("target")
            document.add_edge(tail, head, own, attributes.get("cy:directed"))
        elif tag == "graphics" and isinstance(above, dict):
            above |= position(attributes)
        elif tag == "att" and above is not None:
            own = _add_value(above, attributes)
        parents.append(own)

    parse_xml(text, start, lambda _: parents.pop())
    return document.to_raw(options, ("name", "label"))


def _add_value(parent: Any, attributes: Attributes) -> Any:
    """Add an <att> to its parent. If it is a list, return it for the nested <att>s to fill."""
    kind = attributes.get("type")
    if kind != "list" and "value" not in attributes:
        return None
    value = [] if kind == "list" else converter(kind)(attributes["value"])
    if isinstance(parent, list):
        parent.append(value)
    elif "name" in attributes and value is not None:
        parent[attributes["name"]] = value
    return value if kind == "list" else None
