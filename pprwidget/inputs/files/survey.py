"""Where an edge list starts: its titles, its header and its comments."""

from __future__ import annotations

from pprwidget._display import count
from pprwidget.inputs.columns import (
    DEFAULT_WEIGHT,
    find_column,
    named_ends,
    names_a_time,
    paired_names,
)
from pprwidget.inputs.files import fields
from pprwidget.inputs.files.fields import Row
from pprwidget.inputs.files.header import (
    first_table_row,
    is_header,
    is_short_header,
    is_units_row,
    width_of,
)
from pprwidget.inputs.files.options import Options
from pprwidget.inputs.files.table import Table, first_rows, sampled_rows
from pprwidget.inputs.files.text import Text
from pprwidget.inputs.kinds import name_both_ends, names_an_id, names_nodes
from pprwidget.inputs.tokens import is_number
from pprwidget.labels.index import is_integer


def survey(text: Text, options: Options) -> Table:
    """With the header found and the sample starting below it."""
    table, rows = first_rows(text, options)
    table.sample = rows
    lines = table.lines
    _find_header(table, options)
    table.preamble = [
        line.strip() for line in lines[: table.sample[0][0] - 1] if table.is_comment(line)
    ]
    if table.names is None and options.header == "guess" and table.preamble:
        _find_header_in_comments(table, options)
    if options.comments is None and _marks_start_labels(table, lines):
        first = table.sample[0][0]
        table.marks_may_be_labels = True
        above = [n for n, line in enumerate(lines[:first], 1) if table.passes_for_row(line.strip())]
        table.sample = sampled_rows(table, lines)
        start = first if table.names else min(above, default=first)
        while table.names and start > 1 and table.passes_for_row(lines[start - 2].strip()):
            start -= 1
        table.sample = [row for row in table.sample if row[0] >= start]
    return table


def table_start(table: Table, rows: list[Row], options: Options) -> tuple[int, bool]:
    """The position of the first row below any title, and whether it is a header one field short."""
    is_stated = is_integer(options.header)
    start = 0 if is_stated else first_table_row(rows)
    for at in range(max(start - 1, 0), start + 1) if options.header or is_stated else ():
        number, row = rows[at]
        if is_short_header(row, rows[at + 1 :], table.lines[number - 1]):
            return at, True
    return start, False


def _find_header(table: Table, options: Options) -> None:
    rows, header = table.sample, options.header
    start, is_short = table_start(table, rows, options)
    if start:
        table.notes.append(f"{count(start, 'title line')} skipped")
    (_, first), *below = rows = rows[start:]
    if header == "guess":
        verdict = is_short or _holds_asked_name(first, options) or is_header(first, below)
    else:
        verdict = header is True or is_integer(header)
    table.first_row_is_doubtful = verdict is None
    table.sample = below if verdict else rows
    if not table.sample:
        raise ValueError("It holds a header and nothing below it.")
    if verdict:
        # R and pandas can leave out the name of the index column.
        is_wider = all(len(row) == len(first) + 1 and row[-1] for _, row in below)
        is_indexed = is_wider and len({row[0] for _, row in below}) == len(below) > 1
        table.names = ["", *first] if is_indexed or is_short else first
        if is_units_row(below[0][1], below[1:], table.names):
            table.notes.append(f"line {below[0][0]} skipped as a second header: {below[0][1][:8]}")
            table.sample = below[1:]


def _holds_asked_name(row: list[str], options: Options) -> bool:
    asked = (each for each in (*(options.columns or ()), options.weight) if isinstance(each, str))
    return any(find_column(row, name) is not None for name in asked if name != DEFAULT_WEIGHT)


def _find_header_in_comments(table: Table, options: Options) -> None:
    """The last comment that has as many fields as a row, if they are like the names of columns."""
    width = table.width
    rows = (
        fields.split(line.lstrip(table.marks), table.separator) for line in table.preamble[::-1]
    )
    filled = max(width_of(row) for _, row in table.sample)  # rows may end in a separator
    names = next((row for row in rows if row and len(row) in (width, filled)), [])
    if not names or any(is_number(name) or name.startswith(tuple(table.marks)) for name in names):
        return
    is_telling = (
        _holds_asked_name(names, options)
        or any(names_nodes(names[at]) or names[at] == "i" for at, _ in paired_names(names))
        or (width > 1 and name_both_ends(*names[:2]))
        or (width > 1 and all(map(names_an_id, names[:2])))
        or (width > 2 and (names_a_time(names[0]) or names_an_id(names[0])) and not table.is_spaced)
    )
    is_label = any(name in row for name in names for _, row in table.sample[:20])
    if named_ends(names) or (is_telling and not is_label):
        table.names, table.first_row_is_doubtful = names, False
        table.names_are_a_remark = not named_ends(names)


def _marks_start_labels(table: Table, lines: list[str]) -> bool:
    """Whether a line such as #jazz,#blues is an edge."""
    ends = [field for _, row in table.sample for field in row[:2]]
    if all(map(is_number, ends)):
        return False
    suspects = [
        (number, line.strip())
        for number, line in enumerate(lines, 1)
        if table.is_comment(line) and table.passes_for_row(line.strip())
    ]
    rows = [(n, fields.split(line, table.separator) or []) for n, line in suspects]
    seconds = [row[1] for _, row in [*table.sample, *rows] if len(row) > 1]
    if any(second[:1] in table.marks and len(second) > 1 for second in seconds if second):
        return True
    if table.names and not table.is_spaced:
        return True
    known = set(ends)
    for number, row in rows:
        if row[1] in known or not table.is_spaced:
            raise ValueError(
                f"Line {number} could be a comment, or an edge of the node {row[0]!r}. "
                f"Pass comments={row[0][0]!r} to skip such lines, or comments='' to read them."
            )
    return False
