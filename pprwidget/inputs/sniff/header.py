"""The header of an edge list: the guess for any table, and what headings and nodes add to it."""

import re
from string import digits

from pprwidget._display import count
from pprwidget.inputs.options import DEFAULT_WEIGHT, Options
from pprwidget.inputs.sniff import column_names as headings
from pprwidget.inputs.sniff import dialect as dialects
from pprwidget.inputs.sniff.column_names import named_endpoints, normalize_name, paired_names
from pprwidget.inputs.sniff.dialect import LONGEST_PREAMBLE, Dialect, Row, split_line, width_of
from pprwidget.inputs.sniff.rows import count_titles, is_header, numeric_columns, usual_width
from pprwidget.inputs.text import Text
from pprwidget.inputs.tokens import is_date, is_na, is_number
from pprwidget.labels.index import is_integer

_WORDS = (
    "source|target|src|dst|from|to|start|end|origin|destination|left|right|first|second|node|vertex"
    "|id|name|label|user|person|friend|parent|child|author|actor|gene|protein|follower|followee"
    "|followed|citing|cited|paper|item|character|city|employee|manager|column|col|numeric|edge"
)
_UNIT = re.compile(
    r"(name|id|text|str(ing)?|label|node|int(eger)?|object|char(acter)?|-|[(\[<].*[)\]>])?",
    re.IGNORECASE,
)
_COLUMN_NAME = re.compile(rf"({_WORDS})+s?[12abxy]?")


def sniff_table(text: Text, options: Options) -> Dialect:
    """Guess an edge list's dialect and header. The result's `sample` starts at the first edge."""
    dialect, rows = dialects.sniff_dialect(text, options)
    dialect.sample, lines = rows, dialect.lines
    _find_header(dialect, options)
    dialect.preamble = [
        x.strip() for x in lines[: dialect.sample[0][0] - 1] if dialect.is_comment(x)
    ]
    if dialect.names is None and options.header == "guess" and dialect.preamble:
        _find_header_in_comments(dialect, options)
    if options.comments is None and _marks_start_labels(dialect, lines):
        first = dialect.sample[0][0]
        dialect.marks_may_be_labels = True
        above = [n for n, x in enumerate(lines[:first], 1) if dialect.looks_like_row(x.strip())]
        dialect.sample = dialects.sampled_rows(dialect, lines)
        start = first if dialect.names else min(above, default=first)
        while dialect.names and start > 1 and dialect.looks_like_row(lines[start - 2].strip()):
            start -= 1
        dialect.sample = [row for row in dialect.sample if row[0] >= start]
    return dialect


def table_start(dialect: Dialect, rows: list[Row], options: Options) -> tuple[int, bool]:
    """The position of the first row below any title, and whether it is R's short header."""
    is_stated = is_integer(options.header)
    start = 0 if is_stated else _first_table_row(rows, is_spaced=dialect.is_spaced)
    for at in range(max(start - 1, 0), start + 1) if options.header or is_stated else ():
        number, row = rows[at]
        if _is_short_header(row, rows[at + 1 :], dialect.lines[number - 1]):
            return at, True
    return start, False


def _find_header(dialect: Dialect, options: Options) -> None:
    rows, header = dialect.sample, options.header
    start, is_short = table_start(dialect, rows, options)
    if start:
        dialect.notes.append(f"{count(start, 'title line')} skipped")
    (top, first), *below = rows = rows[start:]
    if header == "guess":
        has_header = is_short or _holds_asked_name(first, options) or _is_header(first, below)
    else:
        has_header = header is True or is_integer(header)
    dialect.may_have_header = has_header is None
    dialect.sample = below if has_header else rows
    if not dialect.sample and options.comments is None:  # every label may start as #jazz does
        dialect.names, dialect.marks_may_be_labels = first, True
        below = [row for row in dialects.sampled_rows(dialect, dialect.lines) if row[0] > top]
        dialect.sample = below
    if not dialect.sample:
        raise ValueError("It holds a header and nothing below it.")
    if has_header:
        # R and pandas can leave out the name of the index column.
        is_wider = all(len(row) == len(first) + 1 and row[-1] for _, row in below)
        is_indexed = is_wider and len({row[0] for _, row in below}) == len(below) > 1
        dialect.names = ["", *first] if is_indexed or is_short else first
        if _is_units(below[0][1], below[1:], dialect.names):
            number, units = below[0]
            dialect.notes.append(f"line {number} skipped as a second header: {units[:8]}")
            dialect.sample = below[1:]


def without_header(rows: list[Row], options: Options) -> tuple[list[Row], list[str]]:
    """The rows of an adjacency list below any header, and a note for the report."""
    if is_integer(options.header):
        rows = [row for row in rows if row[0] > int(options.header or 0)]
    if (options.header in (None, False) and not is_integer(options.header)) or len(rows) < 2:
        return rows, []
    (number, first), *below = rows
    if options.header == "guess":
        labels = {field for _, row in below for field in row}
        stems = {normalize_name(label).rstrip(digits) for label in labels}
        series = headings.numbered_series(first).keys()
        are_names = series - stems if series else named_endpoints(first)
        body = [row for _, row in below]
        is_counted = set(map(len, body)) == {len(first)} and numbers_columns(first, body)
        if not is_counted and (labels & set(first) - {""} or not are_names):
            return rows, []
    return below, [f"line {number} skipped as a header"]


def _holds_asked_name(row: list[str], options: Options) -> bool:
    """Whether a row has a name that the caller gave in `columns=` or `weight=`."""
    asked = {x for x in (*(options.columns or ()), options.weight) if isinstance(x, str)}
    return any(headings.find_column(row, name) is not None for name in asked - {DEFAULT_WEIGHT})


def _find_header_in_comments(dialect: Dialect, options: Options) -> None:
    """Take the header from the last comment that is as wide as a row, if it looks like one."""
    rows = (split_line(x.lstrip(dialect.marks), dialect.separator) for x in dialect.preamble[::-1])
    filled = max(width_of(row) for _, row in dialect.sample)  # rows may end in a separator
    names = next((row for row in rows if row and len(row) in (dialect.width, filled)), [])
    if not names or any(is_number(name) or name.startswith(tuple(dialect.marks)) for name in names):
        return
    is_led = headings.is_time_name(names[0]) or headings.is_id_name(names[0])
    are_column_names = (
        _holds_asked_name(names, options)
        or any(headings.is_node_name(names[a]) or names[a] == "i" for a, _ in paired_names(names))
        or (names[1:] and headings.are_endpoint_names(*names[:2]))
        or (names[1:] and all(map(headings.is_id_name, names[:2])))
        or (dialect.width > 2 and is_led and not dialect.is_spaced)
    )
    is_label = any(name in row for name in names for _, row in dialect.sample[:20])
    if named_endpoints(names) or (are_column_names and not is_label):
        dialect.names, dialect.may_have_header = names, False
        dialect.names_from_comment = not named_endpoints(names)


def _marks_start_labels(dialect: Dialect, lines: list[str]) -> bool:
    """Whether lines such as "#jazz,#blues" are edges and not comments. Raise if it is unclear."""
    ends = [field for _, row in dialect.sample for field in row[:2]]
    if all(map(is_number, ends)):
        return False
    in_quotes = {n + k + 1 for n, row in dialect.sample for k in range("".join(row).count("\n"))}
    candidates = [
        (number, line.strip())
        for number, line in enumerate(lines, 1)
        if dialect.is_comment(line) and dialect.looks_like_row(line.strip())
        if number not in in_quotes
    ]
    rows = [(n, split_line(line, dialect.separator) or []) for n, line in candidates]
    seconds = [row[1] for _, row in [*dialect.sample, *rows] if len(row) > 1]
    if any(second[:1] in dialect.marks and len(second) > 1 for second in seconds if second):
        return True
    if dialect.names and not dialect.is_spaced:
        return True
    known = set(ends)
    for number, row in rows:
        if row[1] in known or not dialect.is_spaced:
            raise ValueError(
                f"Line {number} could be a comment, or an edge of the node {row[0]!r}. "
                f"Pass comments={row[0][0]!r} to skip such lines, or comments='' to read them."
            )
    return False


def _first_table_row(rows: list[Row], *, is_spaced: bool) -> int:
    """The position of the header or of the first edge, below any title."""
    usual, fields = usual_width(rows), [row for _, row in rows]
    for at, row in enumerate(fields[:LONGEST_PREAMBLE]):
        is_known = named_endpoints(row) and width_of(row) >= usual and row not in fields[:at]
        if is_known and not any(_recurs(each, rows[at:]) for each in fields[: at + 1]):
            return at
    are_numbered = {0, 1} <= numeric_columns(rows[len(rows) // 2 :])

    def may_be_edge(row: list[str]) -> bool:
        filled = list(filter(None, row))
        are_ends = all(map(is_number, filled[:2])) or (filled[1:] and not are_numbered)
        return bool(are_ends) or _recurs(row, rows)

    at = count_titles(rows, may_be_edge, is_spaced=is_spaced)
    # Above numbered nodes, any words are a title, but for a header that fits, and its units.
    while are_numbered and fields[at + 1 : LONGEST_PREAMBLE] and not may_be_edge(fields[at]):
        row, lower = fields[at : at + 2]
        is_units = all(map(_UNIT.fullmatch, lower[:2])) and _is_units(lower, rows[at + 2 :], row)
        if usual <= width_of(row) <= len(lower) and (is_units or any(map(is_number, lower[:2]))):
            break
        at += 1
    return at


def _is_header(fields: list[str], below: list[Row]) -> bool | None:
    """Whether a row is a header. None if that depends on whether its names occur further down."""
    if not below:
        return not fields[0] or (bool(named_endpoints(fields)) and len(fields[0]) > 1)
    numeric = numeric_columns(below)
    words = {at for at, field in enumerate(fields) if field and not is_number(field)}
    if not words:
        is_indexed = fields in (["", *map(str, range(len(fields) - 1))], ["", "", "0"])
        return is_indexed or numbers_columns(fields, [row for _, row in below])
    if _recurs(fields, below):
        return bool(words & numeric - {0, 1}) and {0, 1} <= words
    is_known = named_endpoints(fields) or headings.joined_endpoints(fields) or not fields[0]
    if is_known or (len(words) > 1 and (words & numeric or is_header(fields, below, len(fields)))):
        return True
    if any(map(is_number, fields)):
        return False
    stems = {normalize_name(field).rstrip(digits) for _, row in below[:100] for field in row[:2]}
    columns = {x: {row[at] for _, row in below if row[at:]} for at, x in enumerate(fields[:10])}
    few = len(below) / 8 if all(fields) and len(fields) == len(below[-1][1]) else 0
    is_odd = any(  # it stands above dates, or above a few classes, and is not one of them
        not is_date(field) if all(map(is_date, values)) else len(values) <= few
        for field, values in columns.items()
        if any(values) and field not in values
    )
    series = headings.numbered_series(fields).items()  # as in name, friend1, friend2
    is_series = any(at[0] == 1 and stem not in stems for stem, at in series)
    names = [normalize_name(field)[:60] for field in fields[:2]]
    are_usual = all(_COLUMN_NAME.fullmatch(x) and x.rstrip("12") not in stems for x in names)
    return is_odd or is_series or are_usual or names_endpoints(fields, below) or None


def numbers_columns(fields: list[str], body: list[list[str]]) -> bool:
    """Whether a row is the 0, 1, 2, ... that pandas writes above an array, and not an edge."""
    counts_rows = [row[0] for row in body] == list(map(str, range(len(body))))
    has_text = not {0, 1} & numeric_columns(list(enumerate(body)))
    is_unlike_an_edge = has_text or len(fields) + counts_rows > 4
    return fields == list(map(str, range(len(fields)))) and is_unlike_an_edge


def names_endpoints(fields: list[str], below: list[Row]) -> bool:
    """Whether a row has a pair such as "Prot_A", "Prot_B" and the rows below have nothing alike."""
    rows = [row[:10] for _, row in below[:100]]
    seen = {word for row in rows for field in row for word in headings.words_of(field)[:1]}
    names = [fields[at] for at, _ in paired_names(fields)]
    is_alone = 2 * sum(bool(paired_names(row)) for row in rows) < len(rows)
    new = (name for name in names if headings.words_of(name)[0] not in seen)
    return any(headings.is_node_name(name) or (is_alone and len(name) > 3) for name in new)


def _is_short_header(fields: list[str], below: list[Row], line: str) -> bool:
    """Whether a row is a header one field short, as R writes it above row names.

    The quotes or tabs in `line`, the row's text, distinguish such a header from a title.
    """
    if len(fields) < 2 or not below or any(map(is_number, fields)):
        return False
    is_short = all(len(row) == len(fields) + 1 for _, row in below)
    is_certain = line.lstrip().startswith('"') or "\t" in line or paired_names(fields)
    return bool(is_short and is_certain) and len({row[0] for _, row in below}) == len(below)


def _is_units(fields: list[str], below: list[Row], names: list[str]) -> bool:
    """Whether a row is a second header that gives units or types."""
    places = named_endpoints(names) or next(iter(paired_names(names)), (0, 1))
    ends = [fields[at] for at in places if at < len(fields)]
    labels = {row[at] for _, row in below for at in places if at < len(row)}
    if not below or len(ends) < 2 or any(map(is_number, fields)) or labels & set(ends) - {""}:
        return False
    numeric, are_alike = numeric_columns(below), ends[0] == ends[1]
    units = [fields[at] for at in numeric if at < len(fields) and "inf" not in fields[at].lower()]
    if all(map(is_na, units)):
        return are_alike and bool(_UNIT.fullmatch(ends[0])) and bool(ends[0] or "-" in units)
    are_described = all(
        _UNIT.fullmatch(end) or _COLUMN_NAME.fullmatch(normalize_name(end)[:60]) for end in ends
    )
    return are_alike or are_described or numeric > set(places)


def _recurs(fields: list[str], below: list[Row]) -> bool:
    """Whether one of the first two fields is also a node further down."""
    ends = set(fields[:2]) - {""}
    return any(not ends.isdisjoint(row[:2]) for _, row in below if row != fields)
