"""Guessing the titles and the header of any table, from the shapes of its rows."""

import re
from collections import Counter
from collections.abc import Callable
from itertools import pairwise, zip_longest
from statistics import mode
from typing import NamedTuple

import numpy as np

from pprwidget.inputs.sniff.column_names import is_key_heading
from pprwidget.inputs.sniff.dialect import Row, width_of
from pprwidget.inputs.tokens import as_numbers, is_integer_text, is_na, is_number, to_numbers

NodeTest = Callable[[str], bool]  # whether a cell names a node of the graph

_MAX_TITLE_ROWS = 30
_LONG_SERIES = 8  # this many measurements are not in order by chance


class Header(NamedTuple):
    names: list[str] | None  # "" stands above row names that have no heading
    n_rows: int  # above the data: the titles, the header and any units
    skipped: list[Row]  # those rows, but for the header
    is_sure: bool  # False if the header could be data after all


def find_header(
    rows: list[Row], stated: object, names_node: NodeTest | None, *, is_spaced: bool
) -> Header:
    """Find where the data starts. `stated` is the option `header`."""
    usual, is_node = usual_width(rows), names_node or (lambda _: False)
    start = count_titles(rows, lambda row: is_node(row[0]), is_spaced=is_spaced)
    first, below, skipped = rows[start][1], rows[start + 1 :], rows[:start]
    guess = is_header(first, below, usual) if stated == "guess" else bool(stated)
    if names_node:
        # The labels may be in a later column, but a heading could equal a label too.
        is_keyed_later = not any(is_node(row[0]) for _, row in below) and any(map(is_node, first))
        has_header = not (is_node(first[0]) or (is_keyed_later and not guess))
    else:
        has_header = guess is not False
    if not has_header:
        is_counted = start and _counts_columns(rows[start - 1][1], usual)
        names = ["", *map(str, range(usual - 1))] if is_counted else None
        return Header(names, start, skipped, True)
    names = [""] * (len(first) == usual - 1) + first  # R writes no heading over the row names
    while len(below) > 1 and not any(map(is_node, below[0][1])) and _is_header_too(names, below):
        lower, *below = below
        if _lacks_names(names):  # else the lower row gives units or descriptions
            names = [b or a for a, b in zip_longest(names, lower[1], fillvalue="")]
        else:
            skipped.append(lower)
    is_sure = guess or (guess is False and is_key_heading(first[0]))
    return Header(names, len(rows) - len(below), skipped, bool(is_sure))


def usual_width(rows: list[Row]) -> int:
    return mode(width_of(row) for _, row in rows[len(rows) // 2 :])


def numeric_columns(rows: list[Row]) -> set[int]:
    counts = Counter(at for _, row in rows for at, field in enumerate(row) if is_number(field))
    return {at for at, number in counts.items() if number > 0.6 * len(rows)}


def count_titles(rows: list[Row], is_data: Callable[[list[str]], bool], *, is_spaced: bool) -> int:
    """How many rows stand above the header, or above the data if there is none."""
    usual, start = usual_width(rows), 0
    for (_, row), (_, following) in pairwise(rows[: _MAX_TITLE_ROWS + 1]):
        is_sentence = is_spaced and len(row) > usual > 2 and not is_number(row[-2])
        is_above_header = not (is_data(following) or any(map(is_number, following)))
        if is_data(row) or not (is_sentence or _is_title(row, following, usual, is_above_header)):
            break
        start += 1
    return start


def _is_title(row: list[str], following: list[str], usual: int, is_above_header: bool) -> bool:
    n_filled = sum(map(bool, row))
    if usual < 2 or (width_of(row) == usual and (not row[0] or is_key_heading(row[0]))):
        return False
    is_padded = is_above_header and not row[-1]
    is_sparse = (is_padded or 2 * n_filled <= usual) and n_filled < sum(map(bool, following))
    return n_filled < 2 or is_sparse or len(row) < usual - 1 or _counts_columns(row, usual)


def _counts_columns(row: list[str], usual: int) -> bool:
    """Whether a row gives the numbers of words and dimensions, as word2vec's first line does."""
    return width_of(row) == 2 < usual and row[0].isdecimal() and row[1] == str(usual - 1)


def is_header(first: list[str], below: list[Row], usual: int) -> bool | None:
    """Whether a row lacks a corner, or has words above numbers. None for a row of odd numbers."""
    if len(first) < usual or (not first[0] and any(row[0] for _, row in below[:1])):
        return True
    pairs = zip(first, below[0][1] if below else [], strict=False)
    if any(name and not as_numbers(name) and len(as_numbers(x) or ()) > 1 for name, x in pairs):
        return True  # a word above vectors that are written in one cell
    numeric = sorted(numeric_columns(below) & set(range(len(first))))
    words = [at for at in numeric if not (is_number(first[at]) or _is_gap(first[at]))]
    places = [at for at in numeric if is_number(first[at])]
    if not places or 2 * len(words) > len(numeric):
        return bool(words)
    cells = [first[at] for at in places]
    others = [[row[at] for at in places if row[at:]] for _, row in below]
    are_whole = all(map(is_integer_text, cells))
    only_whole = are_whole and not any(all(map(is_integer_text, row)) for row in others)
    if cells == [str(at) for at in range(len(cells))] and (len(cells) > 2 or only_whole):
        return len(cells) > 1  # as pandas writes an array
    # A header of numbers, such as times or wavelengths, shows two signs at least.
    is_series = _is_ordered(cells) and sum(map(_is_ordered, others[:20])) < len(others[:20]) / 2
    lacks_digit = [not re.search(r"\d", x) for x in (first[0], *(row[0] for _, row in below))]
    is_unlike = lacks_digit[0] and not any(lacks_digit[1:])
    is_long = is_series and len(cells) >= _LONG_SERIES
    if is_key_heading(first[0]) and (are_whole or first[0][0] != "#"):  # #word may be a word
        is_plain = only_whole or is_unlike or is_long or (are_whole and is_series)
        return is_plain or (None if is_series else False)
    if 0 in words and are_whole:
        return True
    is_odd = is_series and len(cells) > 2 and (only_whole or (are_whole and is_unlike))
    return None if is_odd or is_long else False


def _is_gap(cell: str) -> bool:
    return is_na(cell) or cell.lower().lstrip("+-") in ("inf", "infinity")


def _is_ordered(cells: list[str]) -> bool:
    steps = np.diff(to_numbers([cell.replace(",", ".") for cell in cells], ".").clip(-1e300, 1e300))
    return len(steps) > 0 and bool((steps > 0).all() or (steps < 0).all())


def _lacks_names(names: list[str]) -> bool:
    """Whether a header has blanks or repeats, as one that names groups of columns does."""
    return len(set(names[1:]) - {""}) < len(names) - 1 or names[0] in names[1:]


def _is_header_too(names: list[str], rows: list[Row]) -> bool:
    """Whether the first of the rows continues the header: it has words where numbers belong."""
    (_, first), *below = rows
    is_numbered = _lacks_names(names) and all(map(is_integer_text, first[1:]))
    if is_key_heading(first[0]) and (is_numbered or not any(first[1:])):
        return True
    if not first[0] and set(first[1:]) == {"-"}:  # no column has a unit
        return True
    if any(map(is_number, first[1:])):
        return False
    words = [at for at, field in enumerate(first) if not (_is_gap(field) or is_number(field))]
    if any(row[at : at + 1] == [first[at]] for _, row in below for at in words):
        return False
    is_above_numbers = not numeric_columns(below).isdisjoint(words)
    return is_above_numbers or (_lacks_names(names) and not _lacks_names(first))
