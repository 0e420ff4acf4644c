"""Getting a `Graph` from a file, with the public `read_graph`, or from whatever a user passes."""

from __future__ import annotations

import os
from collections.abc import Hashable
from functools import partial
from pathlib import Path
from typing import Any, cast

from pprwidget._cache import fill_in_background
from pprwidget._files import FilePath, as_path
from pprwidget.graph.attributes import merge_attributes
from pprwidget.graph.cleaning import Cleaner, oriented
from pprwidget.graph.data import GraphData
from pprwidget.graph.graph import Graph, as_graph
from pprwidget.graph.node_file import as_node_table
from pprwidget.graph.plausibility import check_result
from pprwidget.graph.store.building import STREAMED, Spill, build_rows
from pprwidget.graph.store.folder import reserved, writing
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

    Most options override a guess. `Graph.report` says what was guessed.

    Parameters
    ----------
    file : str or path
        A local file. It may be compressed with gzip, bzip2, xz or zip.
    weight : hashable or None, default "weight"
        The name or position of the column or edge attribute with the weights. ``None`` ignores
        all weights.
    nodes : DataFrame or path, optional
        Node attributes, indexed by label, or a CSV, Excel or Parquet file that holds them.
    two_mode : bool, optional
        True if the two columns of nodes, or a table's rows and columns, are two kinds of node
        that may share labels. False if they are one kind, whatever their names suggest.
    format : str, optional
        "edgelist", "adjacency" (a table), "adjlist", "excel", "parquet", "mtx", "smat", "metis",
        "gml", "graphml", "gexf", "xgmml", "pajek", "json" (also Cytoscape's, CX and VOSviewer's),
        "dot", "dl", "gdf", "sif", "tgf", "lgl", "ncol", "npz" or "mat".
    columns : pair of str or int, optional
        The names or positions of the two columns of nodes.
    separator : str, optional
        The text between fields. " " stands for any run of spaces and tabs.
    header : bool, int or "guess", default "guess"
        Whether the table has a header, or the number of lines above the header.
    comments : str, optional
        The characters that start a comment line; "" for none.
    decimal : {".", ","}, optional
        The decimal mark.
    encoding : str, optional
        The text encoding, such as "cp1251". It also applies to `nodes`, if that is not UTF-8.
    part : str, optional
        The file in a zip, the sheet in a workbook, the variable in a .mat or .npz, one of
        several graphs in GraphML, Pajek or UCINET DL, or one of a Pajek network's relations.
    store : str or path, optional
        A folder in which to build a store, which is then opened as by `Graph.load`. An edge list
        may then be larger than memory.
    max_expansion : float, default 200
        Past 64 MB, compressed data may expand to at most this many times its size.
    progress : bool, default True
        Whether a read that takes over two seconds shows a progress bar.

    Returns
    -------
    Graph

    Raises
    ------
    FileNotFoundError
        If the file does not exist.
    FileExistsError
        If `store` exists and is neither empty nor a store.
    ImportError
        If an Excel or Parquet file needs a package that is not installed.
    ValueError
        If an option is invalid, or the file is damaged, unsupported or ambiguous. For an
        ambiguous file, the message names the option to pass.

    Examples
    --------
    >>> import pprwidget as ppr
    >>> import pandas as pd
    >>> edges = pd.DataFrame({"source": ["a", "b"], "target": ["b", "c"], "km": [12, 7]})
    >>> edges.to_csv("edges.csv", index=False)
    >>> ppr.read_graph("edges.csv", weight="km").report
    3 nodes and 2 edges, weighted, from edges.csv, an edge list
    - edges run from column 'source' to column 'target', with weights from column 'km'
    """
    return _read_graph(**locals())


def open_graph(data: Any) -> Graph:
    """A `Graph` from anything that `Graph`, `read_graph` or `Graph.load` takes."""
    if not isinstance(data, str | os.PathLike):
        return as_graph(data)
    return Graph.load(data) if as_path(data).is_dir() else read_graph(data)


def _read_graph(file: FilePath, nodes: Any, store: Any, format: Any, **given: Any) -> Graph:
    options = Options(format=checked_format(format), **given)
    path = as_path(file)
    if path.is_dir():
        raise ValueError(f"{str(path)!r} is a folder. If graph.save wrote it, use Graph.load.")
    fill_in_background()
    if store is None:
        return cast(Graph, _read(path, options, nodes, None))
    with reserved(store):  # until it is open, or it might be another writer's graph by then
        if (graph := _read(path, options, nodes, store)) is not None:
            graph.save(store)
        return Graph.load(store)


def _read(path: Path, options: Options, nodes: Any, store: FilePath | None) -> Graph | None:
    """The file's graph, or None if it is an edge list that went straight into `store`."""
    with file_errors(path):
        source = Source(path, options)
        streamed = partial(_into_store, source, options, nodes, store)
        raw = read_file(source, options, EdgeList.to_raw if store is None else streamed)
    if raw is None:
        return None
    raw.source, raw.notes = f"{path.name}, {raw.source}", source.notes + raw.notes
    raw.is_guess = not options.columns
    return Graph(raw, nodes=as_node_table(nodes, raw.labels, options.encoding))


def _into_store(source: Source, options: Options, nodes: Any, store: Any, edges: EdgeList) -> None:
    """Stream an edge list into a store, without holding its edges in memory."""
    with writing(store) as writer:
        spill, cleaner = Spill(writer, "keys"), Cleaner()
        for arcs in edges.keyed_blocks():
            spill.append(arcs)
        labels, notes = edges.finish()
        notes = source.notes + notes
        table = as_node_table(nodes, labels, options.encoding)
        attributes = merge_attributes(edges.attributes, table, labels, notes)
        chunks = (oriented(edges.numbered(arcs), edges.directed) for arcs in spill.drain())
        adjacency = build_rows(writer, len(labels), chunks, cleaner, progress=options.progress)
        notes += check_result(adjacency, labels, notes, is_guess=not options.columns)
        origin = f"{source.path.name}, an edge list"
        report = cleaner.report(adjacency, origin, notes, edges.directed)
        first_edges = edges_as_text(labels, edges.numbered(edges.first_arcs))
        data = GraphData(adjacency, labels, attributes, report, first_edges=first_edges)
        write_graph(writer, data, already=STREAMED)
