"""Checks on a cleaned graph, which notice a misread input whatever its format was."""

import re

import numpy as np

from pprwidget._display import count
from pprwidget.graph.adjacency import Adjacency
from pprwidget.inputs.full_matrices import FOR_VECTORS
from pprwidget.inputs.raw import UNUSED, doubt
from pprwidget.labels.index import Labels

# What programs write where a node is missing. The large numbers are the limits of integer types.
_PLACEHOLDERS = {
    *(-1, "-1", "-1.0", 2**31 - 1, 2**32 - 1, 2**63 - 1, 2**64 - 1),
    *("", "-", "?", "NA", "N/A", "#N/A", "NaN", "nan", "None", "none", "NULL", "null"),
}
_HUB = 10  # neighbours
_MIN_EDGES = 10  # a smaller graph may have any shape
_UNMATCHED = re.compile(r"\A[^([{]*[)\]}]|[([{][^()[\]{}]*\Z")
_DECIMAL = re.compile(r"-?(0|[1-9]\d*)?[.,]\d*[1-9]\d*(e[-+]?\d+)?")


def check_result(
    adjacency: Adjacency, labels: Labels, notes: list[str], *, is_guess: bool
) -> list[str]:
    """Raise if the weights cannot be computed with. Return notes on whatever looks misread.

    `notes` are the reader's own. What would change the communities is also warned of. `is_guess`
    says that the user did not state what the nodes are.
    """
    check_scale(adjacency, labels)
    found = (_unmeant(adjacency, labels) if is_guess else []) + _all_pairs(adjacency, notes)
    return found + _placeholders(adjacency, labels) + _case_twins(labels)


def check_scale(adjacency: Adjacency, labels: Labels) -> None:
    """Refuse extreme weights. Volumes get multiplied together, but a degree is only divided by."""
    degrees, mean = adjacency.degrees, adjacency.mean_weight
    if not (adjacency.volume < 1e150 and mean >= 1e-150):
        raise ValueError(
            f"The weights are too extreme to compute with: their mean is {mean:.3g}, and the "
            f"largest degree, at {labels.label(int(degrees.argmax()))!r}, is {degrees.max():.3g}. "
            "Rescale them to within 1e-150 and 1e150."
        )
    least = 1e-300 * max(mean, 1)
    if len(faint := np.flatnonzero((degrees > 0) & (degrees < least))):
        raise ValueError(
            f"The weights are too extreme to compute with: those of {count(len(faint), 'node')}, "
            f"such as {labels.label(int(faint[0]))!r}, add up to {degrees[faint[0]]:.3g} or so. "
            f"Set the weights under {least:.3g} to zero."
        )


def _unmeant(adjacency: Adjacency, labels: Labels) -> list[str]:
    """Notice what comes of reading the wrong columns, or of splitting a line in the wrong place."""
    texts = list(map(str, labels.listed(np.arange(0, len(labels), len(labels) // 1000 + 1))))
    if len(broken := list(filter(_UNMATCHED.search, texts))) > max(len(texts) / 10, 1):
        note = f"labels such as {broken[0]!r} have unmatched brackets"
        return doubt(note, "If the labels hold the separator, they need quotes.")
    if len(adjacency.neighbours) < 2 * _MIN_EDGES:
        return []
    remedy = f"See in the report which columns became the nodes. {FOR_VECTORS}"
    if len(decimals := list(filter(_DECIMAL.fullmatch, texts))) > len(texts) / 4:
        return doubt(f"labels such as {decimals[0]} look like measurements", remedy)
    hubs = adjacency.components[np.diff(adjacency.offsets) > 1]
    if len(hubs) <= len(adjacency.component_volumes) and len(np.unique(hubs)) == len(hubs):
        return doubt("the graph is nothing but stars: every edge ends in a leaf", remedy)
    return []


def _all_pairs(adjacency: Adjacency, notes: list[str]) -> list[str]:
    """Notice a table that lists every pair, and says in an unused column which are tied."""
    unused = next((note for note in notes if UNUSED in note), None)
    n_entries = len(adjacency.neighbours)
    if unused is None or adjacency.weighted or n_entries < 12:
        return []
    sizes, degrees = np.bincount(adjacency.components), adjacency.degrees
    least, most = degrees[degrees > 0].min(), degrees.max()
    are_cliques = n_entries >= 0.9 * (sizes * (sizes - 1.0)).sum() and least > 2
    # With two modes, each node is joined to the whole of the other side.
    is_two_mode = least > 1 and np.isin(degrees, (least, most)).all()
    is_two_mode &= least + most == adjacency.n_nodes and 2 * least * most == n_entries
    if not (are_cliques or is_two_mode):
        return []
    remedy = f"If a column says which pairs are tied, name it as weight=; {unused}."
    return doubt("nearly every pair of nodes that could be joined is an edge", remedy)


def _placeholders(adjacency: Adjacency, labels: Labels) -> list[str]:
    """Notice a node such as -1 or NA, which joins all the nodes that lack a neighbour."""
    negative = np.flatnonzero(labels.index < 0).tolist() if labels.are_integers else []
    if len(negative) > 1:
        return []
    # Looking up any text would index all the labels.
    known = _PLACEHOLDERS if labels.are_integers else labels.index.tolist()
    found = {*negative, *map(labels.find_exact, _PLACEHOLDERS.intersection(known))}
    notes = []
    for node in sorted(node for node in found if node is not None):
        if (size := adjacency.offsets[node + 1] - adjacency.offsets[node]) > 1:
            note = f"{labels.label(node)!r} has {size:,} neighbours, but may stand for no node"
            # NA is also Namibia, and nan a gene, so a word must be a hub to be warned of.
            is_likely = node in negative or _HUB <= size == np.diff(adjacency.offsets).max()
            notes += doubt(note, "If so, drop its edges.") if is_likely else [note]
    return notes


def _case_twins(labels: Labels) -> list[str]:
    texts = [] if labels.are_integers else [x for x in labels.index.tolist() if isinstance(x, str)]
    if np.diff(np.sort(np.fromiter(map(hash, map(str.casefold, texts)), np.int64))).all():
        return []  # as usual, and a dict of all the labels would take far longer to say so
    last = {text.casefold(): text for text in texts}
    if len(last) == len(texts):
        return []
    first = next(text for text in texts if last[text.casefold()] != text)
    return [
        f"{count(len(texts) - len(last), 'node')} kept apart from another only by letter case, "
        f"such as {first!r} and {last[first.casefold()]!r}"
    ]
