"""SMAT: a line with the matrix's size, then a row, a column and a value on each line."""

import re

from pprwidget.inputs.formats.numbered import NumberedEdges, integer_header, uncommented_lines
from pprwidget.inputs.options import Options
from pprwidget.inputs.raw import RawGraph, check_node_count
from pprwidget.inputs.text import Text


def is_smat(text: Text) -> bool:
    lines = [line.split() for line in text.head()[0] if line.strip()]
    if len(lines) < 3 or len(lines[0]) != 3 or not all(map(str.isdecimal, lines[0])):
        return False
    rows, columns, entries = map(int, lines[0])
    ends = [end for line in lines[1:] for end in line[:2]]
    if rows != columns or not all(end.isdecimal() and int(end) < rows for end in ends):
        return False
    return entries == sum(len(re.findall(r"(?m)^[ \t]*\S", block)) for block in text.blocks()) - 1


def read_smat(text: Text, options: Options) -> RawGraph:
    lines = uncommented_lines(content := text.read())
    rows, columns, entries = map(
        int, integer_header(lines, range(3, 4), "rows, columns and entries")
    )
    if rows != columns:
        raise ValueError(
            f"An adjacency matrix must be square, but this one is {rows} by {columns}."
        )
    check_node_count(rows, min(entries, len(content)))
    edges = NumberedEdges(rows, first=0)
    for number, line in lines:
        if len(parts := line.split()) == 3:
            edges.add(number, *parts)
        elif parts:
            raise ValueError(
                f"Line {number} should give a row, a column and a value: {line[:100]!r}."
            )
    if len(edges) != entries:
        raise ValueError(f"Its header claims {entries:,} entries, but it has {len(edges):,}.")
    return edges.to_raw("an SMAT matrix", options, directed=True)
