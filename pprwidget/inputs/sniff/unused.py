"""Checking guessed endpoints against the columns that they leave unused."""

import re
from itertools import combinations

from pprwidget._display import some_of
from pprwidget._warnings import warn
from pprwidget.inputs.sniff.column_names import (
    are_endpoint_names,
    is_node_name,
    is_relation_name,
    numbered_series,
    paired_names,
)
from pprwidget.inputs.sniff.sample import MAX_COMPARED, Sample
from pprwidget.inputs.tokens import is_date

_FEW_NODES = 10
_PLACEHOLDER = re.compile(r"[cfvx]?|col(umn)?|field|var|unnamed")  # as in V1, V2, V3

Pair = tuple[int, int]


def check_unused(sample: Sample, ends: Pair, weight: int | None) -> None:
    """Raise or warn if columns after the guessed endpoints seem to hold the edges, or more."""
    if weight is None and not sample.names and ends[1] + 1 < len(sample.columns):
        weight = ends[1] + 1 if sample.is_numeric(ends[1] + 1) else None
    unused = [
        at
        for at in range(ends[1] + 1, min(len(sample.columns), MAX_COMPARED))
        if at != weight and len(sample.values(at)) > 1 and not sample.is_measure(at)
    ]
    if not unused:
        return
    _refuse_neighbour_lists(sample, ends, unused)
    n_rows, (narrowest, widest) = len(sample.columns[0]), _sizes(sample, ends)
    names, shared = list(map(sample.name, ends)), sample.n_shared(*ends)
    are_named = bool(paired_names(names)) or are_endpoint_names(*names)
    # A column such as "wave" shares its few numbers with the ids by chance.
    are_apart = not shared or (narrowest <= 2 and sample.is_numeric(ends[0]))
    is_small = narrowest == 1 or (narrowest + widest <= _FEW_NODES and not are_named)
    if are_apart and (pair := _rival_pair(sample, ends, unused, are_named=are_named)):
        error = sample.ambiguity(f"Columns {pair} look more like nodes than {ends}", pair, ends)
        # Two columns of counts can look the same, so a refusal needs more than shared values.
        is_collapsed = is_small and sample.n_pairs(*pair) >= 2 * sample.n_pairs(*ends)
        is_named = is_node_name(sample.name(pair[1])) and not are_named
        if sample.n_shared(*pair) and not shared and (is_collapsed or is_named):
            raise error
        warn(f"{error} Going on with {ends}.")
    elif are_apart and _may_be_context(sample, ends, unused[0], are_named=are_named):
        warn(
            f"Columns {ends} were taken for the nodes, but may only say where or when: they hold "
            f"{narrowest:,} and {widest:,} values in {n_rows:,} rows. To confirm them, "
            f"{sample.advice(ends)}; to use others, name those in the same way."
        )
    elif more := [at for at in unused if _holds_nodes(sample, at, ends)]:
        warn(
            f"Column {sample.name(more[0]) or more[0]!r} holds nodes too, but gives no edges. A "
            "file that lists each node's neighbours needs format='adjlist'. If each row is one "
            f"edge, {sample.advice(ends)}."
        )


def _refuse_neighbour_lists(sample: Sample, ends: Pair, unused: list[int]) -> None:
    """Refuse name, friend1, friend2, ... of which only a part would be read."""
    nodes = {value for at in range(ends[1] + 1) for value in sample.values(at)}
    for stem, places in numbered_series(sample.names or []).items():
        is_series = ends[1] in places and places[0] > 0 and not _PLACEHOLDER.fullmatch(stem)
        left = [at for at in unused if at in places]
        has_more = left and (len(places) > 2 or sample.values(left[0]) & nodes)
        if is_series and has_more and sample.is_unique(places[0] - 1):
            remedy = "pass format='adjlist'"
            if sample.is_frame:
                key, names = sample.name(places[0] - 1), [sample.name(at) for at in places]
                remedy = f"pass frame.set_index({key!r})[{names}].stack().dropna().droplevel(1)"
                remedy += ".items()"
            raise ValueError(
                f"The columns {some_of(map(sample.name, places))} all seem to hold nodes. If each "
                f"row lists a node's neighbours, {remedy}. If it is an edge, {sample.advice(ends)}."
            )


def _sizes(sample: Sample, pair: Pair) -> list[int]:
    """The numbers of distinct values in two columns, the smaller first."""
    return sorted(len(sample.values(at)) for at in pair)


def _rival_pair(sample: Sample, ends: Pair, unused: list[int], *, are_named: bool) -> Pair | None:
    """Two columns that look like nodes, and tell the rows apart where `ends` only group them."""
    n_rows, n_groups = len(sample.columns[0]), sample.n_pairs(*ends)
    for pair in combinations([ends[1], *unused], 2):
        n_pairs, shared = sample.n_pairs(*pair), sample.n_shared(*pair)
        if n_pairs < n_groups or sample.n_loops(*pair) > n_rows / 50:
            continue
        least, most = _sizes(sample, pair)
        if n_pairs >= 2 * n_groups and shared > max(0.3 * least, 1):
            return pair
        if least >= 1.5 * _sizes(sample, ends)[0] and not are_named:
            names = list(map(sample.name, pair))
            are_kinds = pair[1] == pair[0] + 1 and are_endpoint_names(*names)
            if shared > max(0.3 * most, 1) or are_kinds:
                return pair
    return None


def _may_be_context(sample: Sample, ends: Pair, following: int, *, are_named: bool) -> bool:
    """Whether the endpoints give one or two stars, a few nodes for many rows, or dates."""
    n_rows, (narrowest, widest) = len(sample.columns[0]), _sizes(sample, ends)
    if any(all(map(is_date, sample.columns[at])) for at in ends):
        return True
    if is_relation_name(sample.name(ends[0])) or (are_named and narrowest > 1):
        return False
    are_stars = narrowest <= min(2, n_rows / 4) and len(sample.values(following)) > narrowest
    return are_stars or (narrowest + widest <= _FEW_NODES and n_rows > (narrowest + widest) ** 2)


def _holds_nodes(sample: Sample, at: int, ends: Pair) -> bool:
    """Whether a column of text mostly names nodes, other than those of its own row."""
    tails, heads = (sample.columns[end] for end in ends)
    rows = [row for row in zip(sample.columns[at], tails, heads, strict=True) if row[0]]
    nodes = {*tails, *heads}
    n_other = sum(value in nodes and value not in own for value, *own in rows)
    return not sample.is_numeric(at) and n_other > max(0.6 * len(rows), 1)
