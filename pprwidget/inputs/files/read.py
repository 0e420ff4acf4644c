"""Choosing a file's reader."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import Any, TypeVar

from pprwidget.inputs.files.cell_shape import holds_cells
from pprwidget.inputs.files.edge_list import EdgeList
from pprwidget.inputs.files.formats import TABLE, detect
from pprwidget.inputs.files.options import Options
from pprwidget.inputs.files.sheets import SheetText
from pprwidget.inputs.files.source import Source
from pprwidget.inputs.files.survey import survey
from pprwidget.inputs.files.text import Text, with_text
from pprwidget.inputs.raw import RawGraph

Consumed = TypeVar("Consumed")

FORMATS = sorted(["edgelist", "excel", *TABLE])
_SYNONYMS = {"csv": "edgelist", "tsv": "edgelist", "xlsx": "excel", "net": "pajek", "gv": "dot"}
_SYNONYMS |= dict.fromkeys(("cyjs", "cx", "cx2"), "json")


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
        name = kind or _kind_of_table(text, options)
        _check_options(source, name, options)
        if name in TABLE:
            return TABLE[name].read(text, options)
        return consume(EdgeList(text, survey(text, options), options))

    is_zip = source.head.startswith(b"PK\x03\x04")
    detected = detect(source) if kind is None or is_zip else None
    if "excel" in (kind, detected):
        kind = None if kind == "excel" else kind
        options = replace(options, separator=",", comments=options.comments or "")
        return from_text(SheetText(source, "edge"))
    kind = kind or detected
    if kind in TABLE and TABLE[kind].is_binary:
        _check_options(source, kind, options)
        return TABLE[kind].read(source, options)
    return with_text(source, from_text)


def _kind_of_table(text: Text, options: Options) -> str:
    if options.columns:
        return "edgelist"
    for name, format in TABLE.items():
        if options.header == "guess" and format.resembles and format.resembles(text):
            return name
    return "adjacency" if holds_cells(text, options) else "edgelist"


def _check_options(source: Source, name: str, options: Options) -> None:
    format = TABLE.get(name)
    if not (format and format.has_parts):
        source.refuse_part()
    if options.two_mode and format and not format.has_sides:
        raise ValueError(f"two_mode= is for tables and matrices, and does not apply to {name}.")
