"""Guessing which columns of an edge list hold the two endpoints and the weight."""

from itertools import combinations
from typing import Any, NamedTuple

import numpy as np

from pprwidget._display import some_of
from pprwidget._warnings import warn
from pprwidget.inputs.full_matrices import FOR_VECTORS
from pprwidget.inputs.options import DEFAULT_WEIGHT, TableOptions
from pprwidget.inputs.raw import UNUSED
from pprwidget.inputs.sniff.column_names import (
    are_endpoint_names,
    are_two_kinds,
    find_column,
    is_id_name,
    is_node_name,
    is_relation_name,
    is_time_name,
    is_unnamed,
    kind_of,
    named_endpoints,
    normalize_name,
    paired_names,
    weight_column,
)
from pprwidget.inputs.sniff.sample import MAX_COMPARED, Sample
from pprwidget.inputs.sniff.unused import check_unused
from pprwidget.inputs.tokens import is_date, is_integer_text, looks_like_time, to_numbers
from pprwidget.labels.index import Labels, is_integer

_INDEX_NAMES = ("index", "row", "rowname", "rownames", "rowid", "edge", "edgeid", "no")
_MIN_ROWS = 5  # rows

Pair = tuple[int, int]


class Roles(NamedTuple):
    """The positions of the columns that hold the two endpoints and the weight."""

    tail: int
    head: int
    weight: int | None


def assign_roles(sample: Sample, options: TableOptions) -> Roles:
    """Choose the columns: by the caller's options, else by their names, else by their content."""
    names, weight = sample.names, None
    ends = named_endpoints(names) if names else None
    if options.columns:
        tail, head = (_position(name, sample, "columns") for name in options.columns)
        ends = tail, head
    if options.weight not in (None, DEFAULT_WEIGHT):
        weight = _position(options.weight, sample, "weight")
    elif names:
        weight = _named_weight(sample, ends)
    tail, head = ends or _guess_endpoints(sample, weight)
    if not ends:
        check_unused(sample, (tail, head), weight)
    if options.weight is None:
        return Roles(tail, head, None)
    if weight in (tail, head):
        remedy = "Name another as weight=" if sample.is_frame else "Pass columns="
        raise ValueError(f"Column {weight} cannot hold both nodes and weights. {remedy}.")
    is_headerless = not names or (sample.names_from_comment and {tail, head} == {0, 1})
    if weight is None and is_headerless:
        weight = _guess_weight(sample, tail, head, are_given=bool(options.columns))
    is_empty = weight is not None and sample.columns[weight] and not any(sample.columns[weight])
    return Roles(tail, head, None if is_empty and not sample.is_frame else weight)


def is_weight_a_guess(sample: Sample, roles: Roles, options: TableOptions) -> bool:
    """Whether the weights may be given up if some are unusable, as those called "value" may."""
    if roles.weight is None or options.weight != DEFAULT_WEIGHT:
        return False
    if not sample.names:
        return sample.is_frame and len(sample.columns) > 3
    return str(sample.name(roles.weight)).strip().casefold() != DEFAULT_WEIGHT


def without_weight(sample: Sample, roles: Roles, fault: str) -> Roles:
    """Give up the guessed column of weights, with a warning."""
    name = sample.names[roles.weight] if sample.names and roles.weight is not None else roles.weight
    warn(
        f"The graph is unweighted, since column {name!r} does not seem to hold weights: {fault}. "
        "Pass weight=None to confirm that, or mend the column and name it as weight=."
    )
    return roles._replace(weight=None)


def endpoint_names(sample: Sample, roles: Roles) -> tuple[Any, Any] | None:
    return (sample.name(roles.tail), sample.name(roles.head)) if sample.names else None


def may_be_two_mode(sample: Sample, roles: Roles, options: TableOptions) -> bool:
    """Whether `two_mode=` was left open and the columns' names suggest two kinds of node."""
    names = endpoint_names(sample, roles)
    return options.two_mode is None and names is not None and are_two_kinds(*names)


def describe_roles(sample: Sample, roles: Roles, labels: Labels) -> list[str]:
    """Notes for the report, on which columns were used and which were not."""
    names = sample.names or list(range(len(sample.columns)))
    used = f"edges run from column {names[roles.tail]!r} to column {names[roles.head]!r}"
    if roles.weight is not None:
        used += f", with weights from column {names[roles.weight]!r}"
    # List numeric columns first: they could be weights, and a long list is truncated.
    unused = [
        at for at, name in enumerate(names) if at not in roles and (at or not is_unnamed(name))
    ]
    numeric = {at for at in unused if sample.is_numeric(at)}
    listed = some_of(names[at] for at in sorted(unused, key=lambda at: at not in numeric))
    hint = " (weight= can name one)" if numeric and roles.weight is None else ""
    notes = [used, f"columns {UNUSED}{listed}{hint}"] if unused else [used]
    if _looks_like_vectors(sample, roles, numeric):
        warn(f"This table is read as a list of edges: {used}. {FOR_VECTORS}")
    if normalize_name(names[roles.tail]).startswith("officialsymbol"):
        notes.append(_biogrid_note(labels))
    return notes + ["row names skipped"] * (is_unnamed(names[0]) and 0 not in roles)


def _looks_like_vectors(sample: Sample, roles: Roles, unused_numbers: set[int]) -> bool:
    """Whether a table is mostly measurements, and its two columns of nodes are not alike."""
    if len(unused_numbers) < 8 or named_endpoints(sample.names or []):
        return False
    ends = roles.tail, roles.head
    is_item = any(sample.is_measure(at) or sample.is_unique(at) for at in ends)
    share_nodes = sample.values(roles.tail) & sample.values(roles.head)
    n_measures = sum(map(sample.is_measure, unused_numbers))
    return is_item and not share_nodes and n_measures > len(sample.columns) / 2


def _biogrid_note(labels: Labels) -> str:
    """The note on BioGRID's gene symbols, which are used as labels although they are not unique."""
    if labels.find("-") is not None:
        raise ValueError(
            "Some genes have '-' for a symbol, and would become one node. Take the nodes from the "
            "BioGRID IDs: with columns= in a file, or by dropping the symbols from a DataFrame."
        )
    return "genes of different organisms that share a symbol are one node"


def _position(wanted: Any, sample: Sample, option: str) -> int:
    names, width = sample.names or [], len(sample.columns)
    if wanted not in names and is_integer(wanted) and 0 <= wanted < width:
        return int(wanted)
    if (found := find_column(names, wanted)) is not None:
        return found
    counted = f"Without a header they count from 0 to {width - 1}"
    known = f"The columns are {names}" if names else counted
    raise ValueError(f"There is no column {wanted!r} for {option}=. {known}.")


def _named_weight(sample: Sample, ends: tuple[int, int] | None) -> int | None:
    at = weight_column(sample.names or [])
    if at is None or len(sample.columns) < 3 or at in (ends or ()):
        return None
    name = normalize_name(sample.name(at))
    if "weight" in name:
        return at  # even if it holds text, which raises an error later
    is_an_end = name == "w" and at < 2 and not ends
    return at if sample.is_numeric(at) and not is_an_end else None


def _guess_weight(sample: Sample, tail: int, head: int, *, are_given: bool) -> int | None:
    """The unnamed column after the endpoints, if it may hold weights."""
    at, width = max(tail, head) + 1, len(sample.columns)
    if at >= width or not sample.is_numeric(at) or is_time_name(sample.name(at)):
        return None
    column, roles = sample.columns[at], Roles(tail, head, at)
    # In a wider table, each node may come with columns of its own, such as an id.
    has_own = any(map(sample.is_numeric, range(min(tail, head) + 1, at - 1)))
    if are_given and at > 2 and (has_own or (at + 1 < width and not sample.is_measure(at))):
        if sample.are_one_to_one(at, at - 1):
            return None
        return without_weight(sample, roles, "it has no name, and may describe a node").weight
    if looks_like_time(column):
        if sample.is_frame and width > 3:
            return without_weight(sample, roles, f"{column[0]} looks like a time").weight
        raise ValueError(
            f"Column {at} (counting from 0) looks like timestamps, such as {column[0]}, "
            f"not weights. Pass weight=None to ignore it, or weight={at} to use it."
        )
    return at


def _guess_endpoints(sample: Sample, weight: int | None) -> Pair:
    """The first two columns after any index or time. Raise if another pair is as likely."""
    free = [at for at in range(len(sample.columns)) if at != weight]
    filled = [at for at in free if any(sample.columns[at])]
    free = (free if sample.is_frame and len(filled) < 2 else filled)[:MAX_COMPARED]
    if len(free) < 2:
        remedy = f"It has {sample.names or [0]}." if sample.is_frame else "Pass separator=."
        raise ValueError(f"An edge list needs two columns of nodes, and this has fewer. {remedy}")
    pairs = [(min(pair), max(pair)) for pair in paired_names(sample.names or [])]
    while (
        len(free) > 2 and (free[0], free[1]) not in pairs and _is_metadata(sample, pairs, *free[:3])
    ):
        free = free[1:]
    tail, head = ends = free[0], free[1]
    if len(free) == 2 or ends in pairs:
        return ends
    for pair in pairs:
        if weight not in pair and _is_better_pair(sample, pair, ends):
            return pair
    words = [at for at in free[:3] if not sample.is_numeric(at)]
    if sample.is_spaced and not sample.names and free[2] in words and len(words) > 1:
        raise ValueError(
            "Its lines have more than two words, so labels may hold spaces. Pass separator=, or "
            "columns=(0, 1) if the first two words are the nodes."
        )
    if not are_endpoint_names(sample.name(tail), sample.name(head)) and (
        other := _other_pair(sample, free)
    ):
        reason = f"Columns {other} are as like the ends of edges as {ends}"
        if not (sample.is_frame and _may_be_counts(sample, other)):
            raise sample.ambiguity(reason, ends, other)
        warn(f"{sample.ambiguity(reason, ends, other)} Going on with {ends}.")
    return ends


def _may_be_counts(sample: Sample, pair: Pair) -> bool:
    """Whether a later column of numbers may overlap with the ids by chance."""
    first, second = (sample.values(at) for at in pair)
    is_named = is_node_name(sample.name(pair[1])) or not sample.names
    is_partial = len(first & second) <= 0.6 * len(first | second) and len(second) > 2 * _MIN_ROWS
    return sample.is_numeric(pair[1]) and is_partial and not is_named


def _is_metadata(sample: Sample, pairs: list[Pair], lead: int, second: int, third: int) -> bool:
    """Whether the first of three columns holds row names, edge ids or times, and not nodes."""
    name, counts = sample.name(lead), sample.counts_rows(lead) and len(sample.columns[lead]) > 1
    is_from_r = name == "X" and sample.name(second) != "Y" and sample.is_unique(lead)
    if sample.names and (is_unnamed(name) or is_from_r or normalize_name(name) in _INDEX_NAMES):
        holds_an_end = sample.is_measure(third) or (
            is_unnamed(sample.name(second)) and third == len(sample.columns) - 1
        )
        return counts or not holds_an_end
    if sample.is_measure(third):
        return False
    are_alike = sample.is_numeric(second) == sample.is_numeric(third)
    are_named = (second, third) in pairs or all(
        is_node_name(sample.name(at)) for at in (second, third)
    )
    if is_time_name(name) or all(map(is_date, sample.columns[lead])):
        if sample.n_shared(lead, second) and not sample.is_numeric(lead):
            return False
        if are_alike or are_named:
            return True
        raise sample.ambiguity("The first column holds times", (second, third), (lead, second))
    if not sample.names:
        return counts and _counts_unnamed_rows(sample, lead, second, third)
    if not sample.is_unique(lead) or kind_of(name) or is_relation_name(name):
        return False
    if is_relation_name(sample.name(second)) and not are_named:
        return False  # a tree, such as id and parent
    are_ends = are_named or (are_alike and sample.n_shared(second, third) > 0)
    if counts and normalize_name(name) == "id":
        if are_ends or not sample.is_frame:  # a DataFrame's row ids would be in its index
            return True
        raise sample.ambiguity("The column of ids counts the rows", (second, third), (lead, second))
    is_text = not sample.is_numeric(second)
    is_unlike_second = is_text and not sample.n_shared(lead, second)
    is_edge_id = are_named and normalize_name(name) == "id"
    return is_id_name(name) and are_ends and (is_unlike_second or is_edge_id)


def _counts_unnamed_rows(sample: Sample, lead: int, second: int, third: int) -> bool:
    """Whether a first column of 0, 1, 2, ... in a table without a header is an index."""
    if not sample.is_numeric(second) and not sample.is_numeric(third):
        return True
    values = sample.values(third)
    could_be_nodes = all(map(is_integer_text, values)) and len(values) > 2
    is_like_second = sample.n_shared(second, third) >= len(values) / 2
    is_long = len(sample.columns[lead]) >= _MIN_ROWS
    if not (sample.is_spaced or sample.is_frame) and is_long and could_be_nodes and is_like_second:
        reason = "The first column counts the rows, so it could be an index or the nodes"
        raise sample.ambiguity(reason, (second, third), (lead, second))
    return False


def _is_better_pair(sample: Sample, pair: Pair, ends: Pair) -> bool:
    """Whether a named pair should replace the first two columns, as in "study,gene1,gene2"."""
    if len(others := set(ends) - set(pair)) != 1:
        return False
    other = others.pop()
    if kind_of(sample.name(other)) or is_relation_name(sample.name(other)):
        return False
    if not sample.is_numeric(pair[0]):
        return not sample.n_shared(*ends)
    suggests_nodes = (
        is_node_name(sample.name(pair[0])) or normalize_name(sample.name(pair[0])) == "i"
    )
    return suggests_nodes and not any(map(sample.is_measure, pair))


def _other_pair(sample: Sample, free: list[int]) -> Pair | None:
    """Another two columns that look at least as much like endpoints as the first two, or None."""
    lead, second, third = free[:3]
    if not sample.is_measure(third) and _is_metadata_then_ids(sample, lead, second, third):
        return second, third
    if sample.n_shared(lead, second):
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
            is_likely = shared > max(0.3 * min(sizes), 0 if is_near else 2)
            # Two ratings on one scale agree more often than edges are loops.
            is_likely &= is_near or sample.n_loops(*pair) <= len(sample.columns[lead]) / 10
        else:
            # Small counts resemble ids, so also require the skipped column to be an id or a type.
            n_others = len(sample.values(lead if lead not in pair else second))
            is_metadata = n_others > 1 if lead not in pair else n_others <= min(sizes) / 2
            is_likely = (
                bool(sample.names) and is_near and is_metadata and shared > max(0.3 * min(sizes), 1)
            )
        if is_likely:
            return pair
    return None


def _is_metadata_then_ids(sample: Sample, lead: int, second: int, third: int) -> bool:
    """Whether three columns of numbers are a time or an edge id, and then two nodes."""
    leads, seconds, thirds = (sample.values(at) for at in (lead, second, third))
    if len(thirds) < 2 or not all(map(is_integer_text, seconds | thirds)):
        return False
    if sample.n_loops(second, third) > len(sample.columns[lead]) / 50:
        return False  # too many self-loops for these columns to be the endpoints
    is_time = looks_like_time(list(leads)) and min(map(len, leads)) > 4
    if is_time and not looks_like_time(list(seconds)) and len(thirds) > len(seconds) / 2:
        return True
    shared = len(seconds & thirds)
    is_sorted = (np.diff(to_numbers(sample.columns[lead], ".")) >= 0).all()
    if shared < max(0.3 * max(len(seconds), len(thirds)), 1 if is_sorted else 2) or len(leads) < 3:
        return False
    is_edge_id = normalize_name(sample.name(lead)) == "id" and sample.is_unique(lead)
    is_apart = len(leads & (seconds | thirds)) <= len(leads) / 10
    return is_apart or (is_edge_id and not is_relation_name(sample.name(second)))
