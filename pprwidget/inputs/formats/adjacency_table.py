"""Delimited text with a cell for each pair of nodes."""

from typing import Any

import numpy as np

from pprwidget.inputs import tokens
from pprwidget.inputs.cells import Cells, from_cells
from pprwidget.inputs.options import Options
from pprwidget.inputs.raw import RawGraph
from pprwidget.inputs.sniff import layout
from pprwidget.inputs.sniff.dialect import Dialect, Row, sniff_dialect, width_of
from pprwidget.inputs.sniff.sample import Sample
from pprwidget.inputs.text import Text


def read_adjacency_table(text: Text, options: Options) -> RawGraph:
    dialect, sample = sniff_dialect(text, options)
    top = sample[layout.cells_start(dialect, sample, options)][0]
    rows = [row for row in dialect.rows(text.read().split("\n"), 1) if row[0] >= top]
    first, *below = (row for _, row in rows)
    width = max(len(row) for _, row in rows)
    # With one more row than columns, the first row is a header of numbers.
    is_taller = len(below) == width and options.header == "guess" and not options.two_mode
    if below and (is_taller or layout.starts_with_names(first, below, options)):
        header, body = [""] * (len(first) < width) + first, rows[1:]
        width = width_of(header)
    else:
        header, body = None, rows
        width = width if first[-1] else max(width_of(row) for _, row in rows)
    starts = [row[0] for _, row in body]
    has_words = not all(map(layout.is_cell, layout.ticks_as_numbers(starts)))
    if options.two_mode or has_words or (header and not header[0]):
        skip = int(has_words or layout.holds_row_names(starts, header and header[:width]))
    else:  # with one more column than rows, the first column names the rows
        is_counted = Sample(None, [starts]).counts_rows(0)
        is_wider = width == len(set(starts)) + 1 == len(starts) + 1
        skip = int(is_wider and bool(header or options.format or is_counted))
    values = _values(body, skip, width, dialect, options)
    names = (starts if skip else None, header and header[skip:width])
    return from_cells(Cells(values, *(n and list(tokens.typed_labels(n)) for n in names)), options)


def _values(body: list[Row], skip: int, width: int, dialect: Dialect, options: Options) -> Any:
    # A lower triangle may end each row at or before the diagonal.
    is_lower = len(body) == width - skip and any(
        all(len(row) == at + skip + extra for at, (_, row) in enumerate(body)) for extra in (0, 1)
    )
    for number, row in body:
        if width_of(row) > width or (len(row) < width and not is_lower):
            raise ValueError(f"Line {number} has {len(row) - skip} entries, not {width - skip}.")
    cells = layout.ticks_as_numbers(
        [cell for _, row in body for cell in (row + [""] * width)[skip:width]]
    )
    decimal = options.decimal or tokens.decimal_mark(cells, dialect.separator)
    values = tokens.to_numbers([cell or "0" for cell in cells], decimal)
    for at in np.flatnonzero(np.isnan(values)).tolist():
        down, across = divmod(at, width - skip)
        if not (tokens.is_na(cells[at]) or (down == across and layout.is_cell(cells[at]))):
            raise ValueError(f"Line {body[down][0]} holds {cells[at]!r}, which is not a number.")
    return values.reshape(len(body), width - skip)
