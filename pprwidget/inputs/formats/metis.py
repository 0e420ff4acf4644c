"""METIS: a line with the graph's size, then the neighbours of node i on line i."""

from pprwidget.inputs.attributes import attribute_frame, check_attribute_count
from pprwidget.inputs.formats.numbered import (
    NumberedEdges,
    integer_header,
    parse_number,
    uncommented_lines,
)
from pprwidget.inputs.options import Options
from pprwidget.inputs.raw import RawGraph
from pprwidget.inputs.text import Text


def read_metis(text: Text, options: Options) -> RawGraph:
    lines = uncommented_lines(text.read())
    header = integer_header(lines, range(2, 5), "the numbers of nodes and edges")
    size, n_edges = int(header[0]), int(header[1])
    flags = "".join(header[2:3]).zfill(3)[-3:]
    has_sizes, has_masses, has_weights = (flag == "1" for flag in flags)
    n_masses = int(header[3]) if len(header) > 3 else int(has_masses)
    rows = list(lines)
    while len(rows) > size and not rows[-1][1]:
        rows.pop()
    if not size - 1 <= len(rows) <= size:  # an empty last line may have lost its line ending
        raise ValueError(
            f"Its header claims {size:,} nodes, but {len(rows):,} lines follow. If it is not a "
            "METIS file, pass format=."
        )
    edges, masses, skip = NumberedEdges(size, first=1), [], has_sizes + n_masses
    for node, (number, line) in enumerate(rows, 1):
        parts = line.split()
        if len(parts) < skip or (has_weights and (len(parts) - skip) % 2):
            raise ValueError(f"Line {number} lacks a weight: {line[:100]!r}.")
        own = parts[has_sizes:skip]
        masses.append(
            {f"weight_{at}": parse_number(int, mass, number) for at, mass in enumerate(own, 1)}
        )
        for at in range(skip, len(parts), 1 + has_weights):
            edges.add(number, node, *parts[at : at + 1 + has_weights])
    if len(edges) not in (2 * n_edges, n_edges):
        raise ValueError(f"Its header claims {n_edges:,} edges, but it lists {len(edges):,} ends.")
    check_attribute_count(masses)
    raw = edges.to_raw("a METIS graph", options, directed=True)
    raw.attributes = attribute_frame(masses + [{}] * (size - len(masses))) if n_masses else None
    return raw
