"""The Trivial Graph Format: ids with labels, a line with #, and edges with labels."""

import re

from pprwidget.inputs.formats.document import Document
from pprwidget.inputs.options import Options
from pprwidget.inputs.raw import RawGraph
from pprwidget.inputs.text import Text
from pprwidget.inputs.tokens import is_number

_DIVIDER = re.compile(r"(?m)^#[ \t]*$")


def is_tgf(text: Text) -> bool:
    lines, is_whole = text.head()
    rows = [row for line in lines if (row := line.split())]
    divider = rows.index(["#"]) if ["#"] in rows else len(rows)
    nodes, edges = rows[:divider], rows[divider + 1 :]
    ids = {row[0] for row in nodes}
    if not nodes or len(ids) < len(nodes) or any(each[0] in "#%" or "," in each for each in ids):
        return False
    if any(len(row) > 1 for row in nodes) and any(row[1:2] != row[:1] for row in nodes):
        n_like_edges = sum(len(row) > 1 and row[1] in ids for row in nodes)
        if n_like_edges > len(nodes) / 2:
            return False
    if not edges:
        # The "#" line may be further down. Search for it, unless this looks like an edge list.
        is_likely = not is_whole and not all(is_number(row[-1]) for row in nodes if row[1:])
        return is_likely and any(map(_DIVIDER.search, text.blocks()))
    return all(len(row) > 1 and row[0] in ids and row[1] in ids for row in edges)


def read_tgf(text: Text, options: Options) -> RawGraph:
    document, has_divider = Document("a TGF graph", directed=None), False
    for number, line in text.lines():
        parts = line.strip().split(maxsplit=1 + has_divider)
        if parts == ["#"]:
            has_divider = True
        elif parts and not has_divider:
            document.add_node(parts[0], {"label": parts[1]} if parts[1:] else {})
        elif len(parts) == 1:
            raise ValueError(f"Line {number} should name two nodes: {line[:100]!r}.")
        elif parts:
            document.add_edge(parts[0], parts[1], {"label": parts[2]} if parts[2:] else {})
    if not has_divider:
        raise ValueError("It has no line with # between its nodes and edges, as a TGF file must.")
    document.check_declared()
    # The format has no weights, so people write them as the edges' labels.
    are_weights = all(is_number(record.get("label", "1")) for record in document.edges)
    return document.to_raw(options, ("label",), weight_name="label" if are_weights else None)
