"""Finding the two columns of nodes, where no name such as "source" gives them away."""

from __future__ import annotations

from itertools import combinations

import numpy as np

from pprwidget.inputs.columns import is_unnamed, names_a_time, paired_names, simplify
from pprwidget.inputs.kinds import (
    kind_of,
    name_both_ends,
    names_a_relation,
    names_an_id,
    names_nodes,
)
from pprwidget.inputs.tables.sample import Sample
from pprwidget.inputs.tokens import is_date, is_integer_text, looks_like_time, to_numbers

_INDEX_NAMES = ("index", "row", "rowname", "rownames", "rowid", "edge", "edgeid", "no")
_FEWEST_TO_JUDGE = 5  # rows
_MOST_COMPARED = 30  # columns

Pair = tuple[int, int]


def guess_ends(sample: Sample, weight: int | None) -> Pair:
    """The first two columns after any index or time, unless two others are as likely."""
    free = [at for at in range(len(sample.columns)) if at != weight]
    filled = [at for at in free if any(sample.columns[at])]
    free = (free if sample.is_frame and len(filled) < 2 else filled)[:_MOST_COMPARED]
    if len(free) < 2:
        remedy = f"It has {sample.names or [0]}." if sample.is_frame else "Pass separator=."
        raise ValueError(f"An edge list needs two columns of nodes, and this has fewer. {remedy}")
    pairs = [(min(pair), max(pair)) for pair in paired_names(sample.names or [])]
    while len(free) > 2 and (free[0], free[1]) not in pairs and _is_aside(sample, pairs, *free[:3]):
        free = free[1:]
    tail, head = ends = free[0], free[1]
    if len(free) == 2 or ends in pairs:
        return ends
    for pair in pairs:
        if weight not in pair and _displaces(sample, pair, ends):
            return pair
    words = [at for at in free[:3] if not sample.is_numeric(at)]
    if sample.is_spaced and not sample.names and free[2] in words and len(words) > 1:
        raise ValueError(
            "Its lines have more than two words, so labels may hold spaces. Pass separator=, or "
            "columns=(0, 1) if the first two words are the nodes."
        )
    if not name_both_ends(sample.name(tail), sample.name(head)) and (rival := _rival(sample, free)):
        raise _doubt(
            sample, f"Columns {rival} are as like the ends of edges as {ends}", ends, rival
        )
    return ends


def _doubt(sample: Sample, reason: str, *pairs: Pair) -> ValueError:
    return ValueError(f"{reason}. To say which hold the nodes, {sample.choosing(*pairs)}.")


def _shared(sample: Sample, first: int, second: int) -> int:
    return len(sample.values(first) & sample.values(second))


def _is_aside(sample: Sample, pairs: list[Pair], lead: int, second: int, third: int) -> bool:
    """Whether the first of three columns holds row names, ids of edges, or times."""
    name, counts = sample.name(lead), sample.counts_rows(lead) and len(sample.columns[lead]) > 1
    is_from_r = name == "X" and sample.name(second) != "Y" and sample.is_unique(lead)
    if sample.names and (is_unnamed(name) or is_from_r or simplify(name) in _INDEX_NAMES):
        holds_an_end = sample.is_measure(third) or (
            is_unnamed(sample.name(second)) and third == len(sample.columns) - 1
        )
        return counts or not holds_an_end
    if sample.is_measure(third):
        return False
    are_alike = sample.is_numeric(second) == sample.is_numeric(third)
    are_named = (second, third) in pairs or all(
        names_nodes(sample.name(at)) for at in (second, third)
    )
    if names_a_time(name) or all(map(is_date, sample.columns[lead])):
        if _shared(sample, lead, second) and not sample.is_numeric(lead):
            return False
        if are_alike or are_named:
            return True
        raise _doubt(sample, "The first column holds times", (second, third), (lead, second))
    if not sample.names:
        return counts and _counts_unnamed_rows(sample, lead, second, third)
    if not sample.is_unique(lead) or kind_of(name) or names_a_relation(name):
        return False
    if names_a_relation(sample.name(second)) and not are_named:
        return False  # a tree, such as id and parent
    are_ends = are_named or (are_alike and _shared(sample, second, third) > 0)
    if counts and simplify(name) == "id":
        if are_ends or not sample.is_frame:  # a DataFrame has its own index, so needs no such id
            return True
        raise _doubt(sample, "The column of ids counts the rows", (second, third), (lead, second))
    is_text = not sample.is_numeric(second)
    return (
        names_an_id(name)
        and are_ends
        and (
            (is_text and not _shared(sample, lead, second))
            or (are_named and simplify(name) == "id")
        )
    )


def _counts_unnamed_rows(sample: Sample, lead: int, second: int, third: int) -> bool:
    if not sample.is_numeric(second) and not sample.is_numeric(third):
        return True
    values = sample.values(third)
    could_be_nodes = all(map(is_integer_text, values)) and len(values) > 2
    is_like_second = _shared(sample, second, third) >= len(values) / 2
    is_long = len(sample.columns[lead]) >= _FEWEST_TO_JUDGE
    if not (sample.is_spaced or sample.is_frame) and is_long and could_be_nodes and is_like_second:
        reason = "The first column counts the rows, so it could be an index or the nodes"
        raise _doubt(sample, reason, (second, third), (lead, second))
    return False


def _displaces(sample: Sample, pair: Pair, ends: Pair) -> bool:
    """Whether one of the first two columns has its namesake further on, as in study,gene1,gene2."""
    if len(others := set(ends) - set(pair)) != 1:
        return False
    other = others.pop()
    if kind_of(sample.name(other)) or names_a_relation(sample.name(other)):
        return False
    if not sample.is_numeric(pair[0]):
        return not _shared(sample, *ends)
    is_telling = names_nodes(sample.name(pair[0])) or simplify(sample.name(pair[0])) == "i"
    return is_telling and not any(map(sample.is_measure, pair))


def _rival(sample: Sample, free: list[int]) -> Pair | None:
    """Another two columns that look more like the ends of edges than the first two."""
    lead, second, third = free[:3]
    if not sample.is_measure(third) and _numbers_follow_an_aside(sample, lead, second, third):
        return second, third
    if _shared(sample, lead, second):
        return None
    is_a_verb = (
        len(sample.values(second)) == 1 and min(map(len, map(sample.values, (lead, third)))) > 2
    )
    if is_a_verb and not sample.names and not sample.is_numeric(third):
        return lead, third
    values = {at: sample.values(at) for at in free if not sample.is_measure(at)}
    numeric = {at for at in values if sample.is_numeric(at)}
    for pair in combinations(values, 2):
        first, other = (values[at] for at in pair)
        shared, sizes, is_near = len(first & other), (len(first), len(other)), pair[0] < third
        if numeric.isdisjoint(pair):
            is_rival = shared > max(0.3 * min(sizes), 0 if is_near else 2)
        else:
            # Small counts are like labels too, so the column left out must be like an id or a type.
            n_others = len(sample.values(lead if lead not in pair else second))
            is_aside = n_others > 1 if lead not in pair else n_others <= min(sizes) / 2
            is_rival = (
                bool(sample.names) and is_near and is_aside and shared > max(0.3 * min(sizes), 1)
            )
        if is_rival:
            return pair
    return None


def _numbers_follow_an_aside(sample: Sample, lead: int, second: int, third: int) -> bool:
    """As in a list of contacts, with a time or an id and then two people, all as numbers."""
    leads, seconds, thirds = (sample.values(at) for at in (lead, second, third))
    if len(thirds) < 2 or not all(map(is_integer_text, seconds | thirds)):
        return False
    rows = list(zip(sample.columns[second], sample.columns[third], strict=True))
    if sum(a == b for a, b in rows) > len(rows) / 50:
        return False  # weights equal a label now and then, but edges seldom loop
    is_time = looks_like_time(list(leads)) and min(map(len, leads)) > 4
    if is_time and not looks_like_time(list(seconds)) and len(thirds) > len(seconds) / 2:
        return True
    shared = len(seconds & thirds)
    is_sorted = (np.diff(to_numbers(sample.columns[lead], ".")) >= 0).all()
    if shared < max(0.3 * max(len(seconds), len(thirds)), 1 if is_sorted else 2) or len(leads) < 3:
        return False
    is_edge_id = simplify(sample.name(lead)) == "id" and sample.is_unique(lead)
    is_apart = len(leads & (seconds | thirds)) <= len(leads) / 10
    return is_apart or (is_edge_id and not names_a_relation(sample.name(second)))
