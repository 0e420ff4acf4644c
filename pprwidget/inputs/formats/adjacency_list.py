"""Adjacency lists: a node and its neighbours on each line."""

import numpy as np

from pprwidget.inputs import tokens
from pprwidget.inputs.options import Options
from pprwidget.inputs.raw import RawGraph, from_endpoints
from pprwidget.inputs.sniff.dialect import sniff_dialect
from pprwidget.inputs.sniff.header import without_header
from pprwidget.inputs.text import Text
from pprwidget.inputs.two_mode import split_sides
from pprwidget.labels.index import object_array


def read_adjacency_list(text: Text, options: Options) -> RawGraph:
    """Each line is a node and then its neighbours."""
    dialect, _ = sniff_dialect(text, options)
    body, notes = without_header(list(dialect.rows(text.read().split("\n"), 1)), options)
    rows = [[name for name in row if name] for _, row in body]
    # A temporary self-loop at each node keeps the nodes that have no edges.
    pairs = [(row[0], other) for row in rows for other in row]
    ends = object_array(tokens.typed_labels([end for pair in pairs for end in pair]))
    raw = from_endpoints(ends[0::2], ends[1::2], None, "an adjacency list")
    raw.notes += notes
    is_edge = np.array([at > 0 for row in rows for at in range(len(row))], bool)
    raw.tails, raw.heads = raw.tails[is_edge], raw.heads[is_edge]
    return split_sides(raw) if options.two_mode else raw
