"""The table of formats, and choosing a file's reader."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import Any, TypeVar

from pprwidget.inputs.files import adjacency_text, documents, matrices, numbered, sheets
from pprwidget.inputs.files.edge_list import EdgeList
from pprwidget.inputs.files.formats import detect
from pprwidget.inputs.files.options import Options
from pprwidget.inputs.files.source import Source
from pprwidget.inputs.files.table import first_rows, survey
from pprwidget.inputs.files.text import Text, with_text
from pprwidget.inputs.raw import RawGraph

Consumed = TypeVar("Consumed")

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


def checked_format(format: Any) -> str | None:
    name = _SYNONYMS.get(str(format).lower(), format and str(format).lower())
    if name is not None and name not in FORMATS:
        raise ValueError(f"format must be one of {FORMATS}, but it is {name!r}.")
    return name


def read_edges(
    source: Source, options: Options, consume: Callable[[EdgeList], Consumed]
) -> RawGraph | Consumed:
    """An edge list may be larger than memory, so it goes to `consume` a block at a time."""
    kind = options.format

    def from_text(text: Text) -> RawGraph | Consumed:
        reader = _FROM_TEXT.get(kind or _kind_of_table(text, options))
        if reader:
            return reader(text, options)
        return consume(EdgeList(text, survey(text, options), options))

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
