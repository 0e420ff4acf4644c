"""Writing a community to a file."""

from __future__ import annotations

import csv
import io
import json
import math
import re
from collections.abc import Callable, Hashable
from typing import Any
from xml.etree import ElementTree

from pprwidget._files import FilePath, as_path, replacing
from pprwidget.inputs.attributes import is_missing
from pprwidget.inputs.labels import plain
from pprwidget.results.members import Members

# js/src/export/csv.ts applies the same rule in the browser.
_FORMULA = re.compile(r"(?![+-]\d+(\.\d+)?\Z)(\s*[=+\-@]|[\t\r])", re.ASCII)
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_GEXF_KEYWORDS = ("id", "label", "pid", "start", "end", "viz", "parents", "spells", "slices")


def export(members: Members, file: FilePath) -> None:
    content = writer_for(file)(members)
    with replacing(file) as stream:
        stream.write(content)


def writer_for(file: FilePath) -> Callable[[Members], bytes]:
    writers = {".csv": to_csv, ".json": _json, ".graphml": _graphml, ".gexf": _gexf, ".txt": _list}
    path = as_path(file)
    if path.suffix.lower() not in writers:
        raise ValueError(
            f"The name {path.name!r} does not say which format to write. "
            f"End it with one of {', '.join(writers)}."
        )
    return writers[path.suffix.lower()]


def to_csv(members: Members) -> bytes:
    columns = members.columns()
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(map(_cell, columns))
    writer.writerows(map(_cell, row) for row in zip(*columns.values(), strict=True))
    # Without the mark, Excel reads UTF-8 in the local code page.
    encoding = "utf-8" if text.getvalue().isascii() else "utf-8-sig"
    return text.getvalue().encode(encoding, "backslashreplace")


def _cell(value: Any) -> Any:
    if is_missing(value):
        return ""
    if isinstance(value, int | float):
        return value
    return f"'{value}" if _FORMULA.match(str(value)) else str(value)


def _list(members: Members) -> bytes:
    lines = [str(label) for label in members.labels]
    for line in lines:
        if "\n" in line or "\r" in line:
            raise ValueError(
                f"The label {line!r} holds a line break, which a list with a label on each line "
                "cannot. Export to .csv or .json."
            )
    return "".join(f"{line}\n" for line in lines).encode(errors="backslashreplace")


def _json(members: Members) -> bytes:
    columns, labels = members.columns(), members.labels
    rows = zip(*columns.values(), strict=True)
    document = {
        **members.provenance(),
        "nodes": [dict(zip(columns, row, strict=True)) for row in rows],
        "edges": [
            {"source": labels[tail], "target": labels[head], **attributes}
            for tail, head, attributes in members.edges()
        ],
    }
    text = json.dumps(jsonable(document), indent=1, ensure_ascii=False)
    return f"{text}\n".encode(errors="backslashreplace")


def jsonable(value: Any) -> Any:
    value = plain(value)
    if isinstance(value, dict):
        return {str(key): jsonable(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [jsonable(item) for item in value]
    if is_missing(value):
        return None
    is_number = isinstance(value, int) or (isinstance(value, float) and math.isfinite(value))
    return value if is_number else str(value)


def _flat_provenance(members: Members) -> dict[str, Any]:
    """Only text and numbers, which are all that graph formats can hold."""
    items = jsonable(members.provenance()).items()
    return {k: json.dumps(v) if isinstance(v, list) else v for k, v in items if v is not None}


def to_networkx(members: Members) -> Any:
    import networkx as nx

    subgraph: Any = nx.Graph(**_flat_provenance(members))
    columns = members.columns()
    labels = columns.pop("node")
    for at, label in enumerate(labels):
        subgraph.add_node(label)
        row = {name: values[at] for name, values in columns.items()}
        subgraph.nodes[label].update({k: v for k, v in row.items() if not is_missing(v)})
    subgraph.add_edges_from((labels[a], labels[b], data) for a, b, data in members.edges())
    return subgraph


def _graphml(members: Members) -> bytes:
    import networkx as nx

    subgraph = _for_xml(members)
    subgraph.graph.update(_flat_provenance(members))
    stream = io.BytesIO()
    nx.write_graphml_xml(subgraph, stream)
    return stream.getvalue()


def _gexf(members: Members) -> bytes:
    import networkx as nx

    stream = io.BytesIO()
    nx.write_gexf(_for_xml(members, reserved=_GEXF_KEYWORDS), stream)
    # GEXF has no attributes of the graph, only a description.
    text = json.dumps(jsonable(members.provenance()))
    description = ElementTree.Element("description")
    description.text = text
    return stream.getvalue().replace(b"</meta>", ElementTree.tostring(description) + b"</meta>", 1)


def _for_xml(members: Members, reserved: tuple[str, ...] = ()) -> Any:
    """The induced subgraph, with text for names and one plain type for each attribute."""
    import networkx as nx

    columns = members.columns(reserved)
    names = _distinct_names(columns.pop("node"))
    subgraph: Any = nx.Graph()
    subgraph.add_nodes_from(names)
    for column, values in columns.items():
        present = {k: v for k, v in zip(names, values, strict=True) if not is_missing(v)}
        kinds = set(map(type, present.values()))
        convert: Any = _xml_text
        if kinds <= {int, float} or kinds == {bool}:
            convert = float if float in kinds else kinds.pop() if kinds else str
        converted = {name: convert(value) for name, value in present.items()}
        nx.set_node_attributes(subgraph, converted, _xml_text(column))
    subgraph.add_edges_from((names[a], names[b], data) for a, b, data in members.edges())
    return subgraph


def _distinct_names(labels: list[Hashable]) -> list[str]:
    names = [_xml_text(label) for label in labels]
    return names if len(set(names)) == len(names) else [repr(label) for label in labels]


def _xml_text(value: Any) -> str:
    if _NOT_XML.search(text := str(value)):
        raise ValueError(
            f"{text!r} holds a control character, which XML cannot. Export to .csv or .json."
        )
    return text
