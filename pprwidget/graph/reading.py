"""The public `read_graph`."""

from __future__ import annotations

from collections.abc import Hashable
from functools import partial
from typing import Any

from pprwidget._files import FilePath, as_path
from pprwidget.graph.attributes import merge_attributes
from pprwidget.graph.cleaning import Cleaner
from pprwidget.graph.data import GraphData
from pprwidget.graph.graph import Graph
from pprwidget.graph.store.building import STREAMED, Spill, build_rows
from pprwidget.graph.store.folder import writing
from pprwidget.graph.store.graph_io import write_graph
from pprwidget.inputs.formats.detect import checked_format, file_errors, read_file
from pprwidget.inputs.formats.edge_list import EdgeList
from pprwidget.inputs.options import DEFAULT_MAX_EXPANSION, Options
from pprwidget.inputs.raw import edges_as_text
from pprwidget.inputs.source import Source


def read_graph(
    file: FilePath,
    *,
    weight: Hashable | None = "weight",
    nodes: Any = None,
    two_mode: bool | None = None,
    format: str | None = None,
    columns: tuple[Any, Any] | None = None,
    separator: str | None = None,
    header: bool | int | str | None = "guess",
    comments: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    part: str | None = None,
    store: FilePath | None = None,
    max_expansion: float = DEFAULT_MAX_EXPANSION,
    progress: bool = True,
) -> Graph:
    """Read a graph from a file in any usual format, compressed or not.

    Each option overrides a guess; `graph.report` says what was guessed.

    Parameters
    ----------
    weight
        The name or position of the column or edge attribute with the weights. ``None`` ignores
        all weights.
    nodes
        Node attributes: a DataFrame by label, or a CSV, Excel or Parquet file.
    two_mode
        True if the two columns of nodes, or a table's rows and columns, are two kinds of thing
        that may share labels. False if they are one kind, whatever their names suggest.
    format
        "edgelist", "adjacency" (a table), "adjlist", "excel", "parquet", "mtx", "smat", "metis",
        "gml", "graphml", "gexf", "xgmml", "pajek", "json" (also Cytoscape's, CX and VOSviewer's),
        "dot", "dl", "gdf", "sif", "tgf", "lgl", "ncol", "npz" or "mat".
    columns
        The names or positions of the two columns of nodes.
    separator
        What parts the fields. " " stands for any run of blanks and tabs.
    header
        True or False, or the number of lines above the header.
    comments
        The characters that start a comment line; "" for none.
    decimal
        "." or ",".
    encoding
        Such as "cp1251".
    part
        The file in a zip, the sheet in a workbook, the variable in a .mat or .npz, or one of
        several graphs in GraphML or UCINET DL.
    store
        A folder in which to build a store, which is then opened as by `Graph.load`. An edge list
        may then be larger than memory.
    max_expansion
        Past 64 MB, compressed data may expand to this many times its size.
    progress
        Whether a read that takes over two seconds shows a bar.
    """
    options = Options(
        weight=weight,
        two_mode=two_mode,
        format=checked_format(format),
        columns=columns,
        separator=separator,
        header=header,
        comments=comments,
        decimal=decimal,
        encoding=encoding,
        part=part,
        max_expansion=max_expansion,
        progress=progress,
    )
    path = as_path(file)
    if path.is_dir():
        raise ValueError(f"{str(path)!r} is a folder. If graph.save wrote it, use Graph.load.")
    with file_errors(path):
        source = Source(path, options)
        streamed = partial(_into_store, source, options, nodes, store)
        raw = read_file(source, options, EdgeList.to_raw if store is None else streamed)
    if raw is not None:
        raw.source, raw.notes = f"{path.name}, {raw.source}", source.notes + raw.notes
        graph = Graph(raw, nodes=nodes)
        if store is None:
            return graph
        graph.save(store)
    return Graph.load(store)  # type: ignore[arg-type]


def _into_store(source: Source, options: Options, nodes: Any, store: Any, edges: EdgeList) -> None:
    with writing(store) as writer:
        spill, cleaner = Spill(writer, "keys"), Cleaner()
        for arcs in edges.keyed_blocks():
            spill.append(arcs)
        labels, notes = edges.finish()
        notes = source.notes + notes
        attributes = merge_attributes(edges.attributes, nodes, labels, notes)
        chunks = map(edges.numbered, spill.drain())
        adjacency = build_rows(writer, len(labels), chunks, cleaner, progress=options.progress)
        origin = f"{source.path.name}, an edge list"
        report = cleaner.report(adjacency, origin, notes, edges.directed)
        first_edges = edges_as_text(labels, edges.numbered(edges.first_arcs))
        data = GraphData(adjacency, labels, attributes, report, first_edges=first_edges)
        write_graph(writer, data, already=STREAMED)
