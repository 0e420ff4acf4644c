"""Deciding which columns hold the two ends and the weight."""

from __future__ import annotations

from itertools import combinations
from typing import Any, NamedTuple

from pprwidget.inputs.columns import find_column, named_ends, simplify, usual_weight
from pprwidget.inputs.files.options import Options
from pprwidget.inputs.files.tokens import is_integer_text, is_number, looks_like_time
from pprwidget.inputs.labels import is_integer
from pprwidget.inputs.objects import DEFAULT_WEIGHT

_INDEX_NAMES = ("", "index", "unnamed0", "row", "edge", "edgeid", "no")
_FEWEST_TO_JUDGE = 5  # rows

Column = list[str]


class Roles(NamedTuple):
    tail: int
    head: int
    weight: int | None


def assign_roles(
    names: list[str] | None, columns: list[Column], options: Options, *, is_spaced: bool
) -> Roles:
    """`columns` is a sample of the table."""
    weight = None
    if options.weight not in (None, DEFAULT_WEIGHT):
        weight = _position(options.weight, names, len(columns), "weight")
    elif options.weight and names:
        weight = usual_weight(names)
    if options.columns:
        tail, head = (_position(name, names, len(columns), "columns") for name in options.columns)
    else:
        ends = named_ends(names) if names else None
        tail, head = ends or _guess_ends(names, columns, weight, is_spaced)
    if weight in (tail, head):
        raise ValueError(f"Column {weight} cannot hold both nodes and weights. Pass columns=.")
    if options.weight == DEFAULT_WEIGHT and not names:
        weight = _guess_weight(columns, max(tail, head) + 1)
    if weight is not None and columns[weight] and not any(columns[weight]):
        weight = None
    return Roles(tail, head, weight)


def _position(wanted: Any, names: list[str] | None, width: int, option: str) -> int:
    if is_integer(wanted) and 0 <= wanted < width:
        return int(wanted)
    if names and (found := find_column(names, wanted)) is not None:
        return found
    known = (
        f"The columns are {names}"
        if names
        else f"Without a header they count from 0 to {width - 1}"
    )
    raise ValueError(f"There is no column {wanted!r} for {option}=. {known}.")


def _guess_ends(
    names: list[str] | None, columns: list[Column], weight: int | None, is_spaced: bool
) -> tuple[int, int]:
    free = [at for at, column in enumerate(columns) if at != weight and (any(column) or not column)]
    if len(free) < 2:
        raise ValueError(
            "An edge list needs two columns of nodes, and this has fewer. Pass separator=."
        )
    leading = [columns[at] for at in free[:3]]
    if len(free) > 2 and _is_index(names[free[0]] if names else None, leading, is_spaced):
        free = free[1:]
    tail, head = free[:2]
    words = [at for at in free if not _is_numeric(columns[at])]
    if is_spaced and not names and len(free) > 2 and free[2] in words and {tail, head} & set(words):
        raise ValueError(
            "Its lines have more than two words, so labels may hold spaces. Pass separator=, or "
            "columns=(0, 1) if the first two words are the nodes."
        )
    if not set(columns[tail]) & set(columns[head]):
        for pair in combinations(free, 2):
            first, second = (set(columns[at]) for at in pair)
            is_alike = len({at in words for at in pair}) == 1 and (names or pair[0] in words)
            if is_alike and len(first & second) > max(0.3 * min(len(first), len(second)), 1):
                raise ValueError(
                    f"The first two columns share no node, but columns {pair} do. Say which hold "
                    f"the nodes: columns=({tail}, {head}) or columns={pair}."
                )
    return tail, head


def _is_index(name: str | None, leading: list[Column], is_spaced: bool) -> bool:
    first, second, third = leading
    counts = any(first == [str(n) for n in range(s, s + len(first))] for s in (0, 1))
    if name is not None:
        return simplify(name) in _INDEX_NAMES or (counts and simplify(name) == "id")
    if not counts or len(first) < 2:
        return False
    if not _is_numeric(second) and not _is_numeric(third):
        return True
    could_be_nodes = all(map(is_integer_text, third)) and len(set(third)) > 2
    is_like_second = len(set(second) & set(third)) >= len(set(third)) / 2
    if not is_spaced and len(first) >= _FEWEST_TO_JUDGE and could_be_nodes and is_like_second:
        raise ValueError(
            "The first column counts the rows, so it could be an index or the nodes. "
            "Pass columns=(1, 2) to skip it, or columns=(0, 1)."
        )
    return False


def _guess_weight(columns: list[Column], at: int) -> int | None:
    if at >= len(columns) or not _is_numeric([token for token in columns[at] if token]):
        return None
    if looks_like_time(columns[at]):
        raise ValueError(
            f"Column {at} (counting from 0) looks like timestamps, such as {columns[at][0]}, "
            f"not weights. Pass weight=None to ignore it, or weight={at} to use it."
        )
    return at


def _is_numeric(column: Column) -> bool:
    return sum(map(is_number, column)) >= max(len(column) / 2, 1)
