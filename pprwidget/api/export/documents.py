"""Our own JSON, and Cytoscape's."""

import json
import math
from itertools import count
from typing import Any

from pprwidget.api.export.content import ExportContent, jsonable, of_one_type, present

# Cytoscape's own columns, and `parent`, by which Cytoscape.js nests one node in another.
_CYTOSCAPE_KEYWORDS = ("id", "name", "shared_name", "shared name", "suid", "selected", "parent")
_CYTOSCAPE_VALUE = "ppr_value"


def to_json(exported: ExportContent) -> bytes:
    columns, labels = exported.columns, exported.labels
    rows = zip(*columns.values(), strict=True)
    return _written(
        {
            **exported.provenance,
            "nodes": [dict(zip(columns, row, strict=True)) for row in rows],
            "edges": [
                {"source": labels[tail], "target": labels[head], **attributes}
                for tail, head, attributes in exported.edges()
            ],
        }
    )


def to_cytoscape(exported: ExportContent) -> bytes:
    names = exported.names()
    columns = {
        _CYTOSCAPE_VALUE if name == "value" else name: of_one_type(list(map(_finite, values)))
        for name, values in exported.attributes((*_CYTOSCAPE_KEYWORDS, _CYTOSCAPE_VALUE)).items()
    }
    # networkx takes a node's label from `value`.
    columns = {"id": names, "name": names, "value": names, **columns}
    # Cytoscape.js drops an edge unless it has an id, and one that no node has.
    taken = set(names)
    ids = (name for number in count() if (name := f"e{number}") not in taken)
    elements = {
        "nodes": [{"data": row} for row in present(columns, len(names))],
        "edges": [
            {"data": {"id": next(ids), "source": names[tail], "target": names[head], **attributes}}
            for tail, head, attributes in exported.edges()
        ],
    }
    return _written({"data": exported.flat_provenance(), "directed": False, "elements": elements})


def _finite(value: Any) -> Any:
    """JSON has no infinity."""
    return str(value) if isinstance(value, float) and math.isinf(value) else value


def _written(document: dict[str, Any]) -> bytes:
    text = json.dumps(jsonable(document), indent=1, ensure_ascii=False)
    return f"{text}\n".encode(errors="backslashreplace")
