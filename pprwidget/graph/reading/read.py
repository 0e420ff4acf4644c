"""The public `read_graph`."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from dataclasses import replace
from typing import Any

from pprwidget._files import FilePath, as_path
from pprwidget.graph.graph import Graph
from pprwidget.graph.raw import RawGraph
from pprwidget.graph.reading import adjacency_text, documents, matrices, numbered, sheets
from pprwidget.graph.reading.edge_list import EdgeList
from pprwidget.graph.reading.formats import detect, naming_the_file
from pprwidget.graph.reading.options import DEFAULT_MAX_EXPANSION, Options
from pprwidget.graph.reading.source import Source
from pprwidget.graph.reading.table import first_rows, survey
from pprwidget.graph.reading.text import Text, with_text
from pprwidget.graph.store.folder import writing

_FROM_TEXT: dict[str, Callable[[Text, Options], RawGraph]] = {
    "adjacency": adjacency_text.read_adjacency_table,
    "adjlist": adjacency_text.read_adjacency_list,
    "gml": documents.read_gml,
    "json": documents.read_json,
    "metis": numbered.read_metis,
    "mtx": matrices.read_matrix_market,
    "pajek": numbered.read_pajek,
    "smat": numbered.read_smat,
}
_FROM_BYTES: dict[str, Callable[[Source, Options], RawGraph]] = {
    "gexf": documents.read_gexf,
    "graphml": documents.read_graphml,
    "mat": matrices.read_matlab,
    "npz": matrices.read_npz,
    "parquet": sheets.read_parquet,
}
FORMATS = sorted(["edgelist", "excel", *_FROM_TEXT, *_FROM_BYTES])
_SYNONYMS = {"csv": "edgelist", "tsv": "edgelist", "xlsx": "excel", "net": "pajek"}


def read_graph(
    file: FilePath,
    *,
    weight: Hashable | None = "weight",
    nodes: Any = None,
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
    format
        "edgelist", "adjacency" (a table), "adjlist", "excel", "parquet", "mtx", "smat", "metis",
        "gml", "graphml", "gexf", "pajek", "json", "npz" or "mat".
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
        The file in a zip, the sheet in a workbook, or the variable in a .mat or .npz.
    store
        A folder in which to build a store, which is then opened as by `Graph.load`. An edge list
        may then be larger than memory.
    max_expansion
        Past 64 MB, compressed data may expand to this many times its size.
    progress
        Whether a read that takes over two seconds shows a bar.
    """
    format = _SYNONYMS.get(str(format).lower(), format and str(format).lower())
    if format is not None and format not in FORMATS:
        raise ValueError(f"format must be one of {FORMATS}, but it is {format!r}.")
    options = Options(
        weight=weight,
        format=format,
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
    with naming_the_file(path):
        source = Source(path, options)
        raw = _read(source, options, nodes, store)
    if raw is not None:
        raw.source, raw.notes = f"{path.name}, {raw.source}", source.notes + raw.notes
        graph = Graph(raw, nodes=nodes)
        if store is None:
            return graph
        graph.save(store)
    return Graph.load(store)  # type: ignore[arg-type]


def _read(source: Source, options: Options, nodes: Any, store: FilePath | None) -> RawGraph | None:
    """None if it went straight into the store."""
    kind = options.format

    def from_text(text: Text) -> RawGraph | None:
        reader = _FROM_TEXT.get(kind or _kind_of_table(text, options))
        if reader:
            return reader(text, options)
        edges = EdgeList(text, survey(text, options), options)
        if store is None:
            return edges.in_memory()
        with writing(store) as writer:
            edges.into_store(writer, source.path.name, nodes)
        return None

    is_zip = source.head.startswith(b"PK\x03\x04")
    detected = detect(source) if kind is None or is_zip else None
    if "excel" in (kind, detected):
        kind = None if kind == "excel" else kind
        options = replace(options, separator=",", comments=options.comments or "")
        return from_text(sheets.SheetText(source, "edge"))
    kind = kind or detected
    if kind in _FROM_BYTES:
        return _FROM_BYTES[kind](source, options)
    return with_text(source, from_text)


def _kind_of_table(text: Text, options: Options) -> str:
    if options.columns or options.header != "guess":
        return "edgelist"
    if numbered.is_smat(text):
        return "smat"
    return (
        "adjacency" if adjacency_text.is_adjacency_table(*first_rows(text, options)) else "edgelist"
    )
