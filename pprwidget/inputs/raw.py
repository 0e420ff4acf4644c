"""`RawGraph`: the nodes and edges as the input gave them, before cleaning."""

import itertools
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pprwidget._warnings import warn
from pprwidget.labels.index import Labels, label_index, object_array, plain
from pprwidget.labels.spellings import merge_spellings

MAX_NODES = 2**31 - 1
EDGES_SHOWN = 5
IGNORE_WEIGHTS = "weight=None ignores them."
UNUSED = "not used: "  # in each note that lists the columns or attributes that were left out
_BASE_NODES, _NODES_PER_ENTRY = 10_000_000, 20

# Directed edges as (tails, heads, weights or None)
Arcs = tuple[NDArray[np.integer], NDArray[np.integer], NDArray[np.float64] | None]


@dataclass
class RawGraph:
    """Edges between numbered nodes. Edge i runs from `tails[i]` to `heads[i]`.

    Edges may repeat or be loops. `source` describes the input, and `notes` lists what was guessed,
    both for the report. `directed` is one flag, or one for each edge, or None where the input does
    not say. Readers only pass it on: `graph.cleaning` decides what repeats and opposites mean.
    """

    labels: Labels
    tails: NDArray[np.integer]
    heads: NDArray[np.integer]
    weights: NDArray[Any] | None
    source: str
    directed: bool | NDArray[np.bool_] | None = None
    notes: list[str] = field(default_factory=list)
    attributes: pd.DataFrame | None = None  # a row for each node, in node order
    # Offsets, neighbours and weights, in place of the edges, for a matrix that needs no cleaning
    clean_rows: tuple[NDArray[np.int64], NDArray[np.int32], NDArray[np.float64]] | None = None
    weight_advice: str = IGNORE_WEIGHTS  # ends the error for an unusable weight
    are_rows: bool = False  # whether the nodes are the rows of the user's vectors, in order
    is_guess: bool = False  # whether a file or a table was read with no word on what its nodes are
    n_zeros: int = 0  # a sparse matrix's stored zeros, which are not among the edges

    def describe_edge(self, position: int) -> str:
        tail, head = int(self.tails[position]), int(self.heads[position])
        return f"({self.labels.label(tail)!r}, {self.labels.label(head)!r})"


def from_endpoints(tails: Any, heads: Any, weights: NDArray[Any] | None, source: str) -> RawGraph:
    """A graph from two arrays of labels, which are NumPy's or pandas' of Arrow text.

    Integer labels are numbered in ascending order, and others in order of appearance.
    """
    for ends in (tails, heads):
        if ends.dtype.kind not in "iu" and (missing := pd.isna(ends)).any():
            row = int(missing.argmax())
            raise ValueError(
                f"Edge {row} (counting from 0), ({tails[row]!r}, {heads[row]!r}), lacks a node. "
                "Drop the edge or fill in the label."
            )
    notes = next(filter(None, (rounded_ids(x) for x in (tails, heads) if x.dtype.kind == "f")), [])
    if all(x.dtype.kind in "iu" for x in (tails, heads)) and np.result_type(tails, heads) != "f8":
        codes, index = _factorize_integers(np.concatenate([tails, heads]))
        tails, heads = np.split(codes, 2)
    else:
        codes, index = _factorize_objects(tails, heads)
        tails, heads = codes[0::2], codes[1::2]
        notes = notes or rounded_ids(index.to_numpy())
    if merged := index.dtype.kind not in "iu" and merge_spellings(index.tolist()):
        index, notes = label_index(merged.labels), [*notes, merged.note]
        tails, heads = merged.nodes[tails], merged.nodes[heads]
    labels = Labels(index, ascending_integers=index.dtype.kind in "iu", respelled=bool(merged))
    return RawGraph(labels, tails, heads, weights, source, notes=notes)


def doubt(note: str, remedy: str) -> list[str]:
    """Warn of a reading that may be wrong, and return it as a note for the report."""
    warn(f"{note[0].upper()}{note[1:]}. {remedy}")
    return [note]


def rounded_ids(ids: NDArray[Any]) -> list[str]:
    """A note, with a warning, if some ids are floats too large to hold all their digits."""
    if ids.dtype == object and pd.api.types.infer_dtype(ids) != "string":
        ids = np.array([each for each in ids.tolist() if isinstance(each, float)])
    if ids.dtype.kind != "f":
        return []
    bits = np.finfo(ids.dtype).nmant + 1
    if not len(large := ids[np.isfinite(ids) & (np.abs(ids) >= 2.0**bits)]):
        return []
    return doubt(
        f"ids like {large[0]} are floats past 2^{bits}, which have lost digits",
        "Nodes may have merged or split. Read the ids as text, or as integers: dtype='Int64'.",
    )


def _factorize_integers(ends: NDArray[np.integer]) -> tuple[NDArray[np.integer], pd.Index]:
    codes, uniques = pd.factorize(ends, sort=True)
    return codes, pd.Index(uniques)


def _factorize_objects(tails: Any, heads: Any) -> tuple[NDArray[np.integer], pd.Index]:
    """The numbers of each edge's tail and then its head, and the labels."""
    if not isinstance(tails, np.ndarray) and tails.dtype == heads.dtype:
        codes, texts = factorize_text(pd.Series(tails[:0]), [pd.Series(tails)], [pd.Series(heads)])
        return codes, pd.Index(texts.to_numpy(object), dtype=object)
    # pandas hashes Python's text only up to a NUL, so a dict does the numbering.
    numbers: dict[Any, int] = defaultdict(itertools.count().__next__)
    ends = np.column_stack([np.asarray(tails, object), np.asarray(heads, object)]).ravel()
    try:
        codes = np.fromiter(map(numbers.__getitem__, ends), np.int32, len(ends))
    except TypeError as error:
        raise ValueError(
            f"A node label must be hashable, such as text or a tuple: {error}."
        ) from None
    index = label_index(object_array(numbers))
    if index.dtype.kind not in "iu":
        return codes, index
    ranks, index = _factorize_integers(index.to_numpy())
    return ranks[codes], index


def factorize_text(
    known: pd.Series, tails: list[pd.Series], heads: list[pd.Series]
) -> tuple[NDArray[np.int32], pd.Series]:
    """Number each edge's tail and then its head, after the `known` labels. Return all the labels.

    Where pandas keeps text in Arrow, this makes no Python object for an end.
    """
    codes, texts = pd.concat([known, *tails, *heads], ignore_index=True).factorize()
    codes = codes[len(known) :].reshape(2, -1).T.astype(np.int32, order="C").ravel()
    order = np.concatenate([np.arange(len(known)), pd.unique(codes[codes >= len(known)])])
    numbers = np.empty(len(order), np.int32)
    numbers[order] = np.arange(len(order))
    return numbers[codes], pd.Series(texts.take(order))


def check_not_empty(n_nodes: int) -> None:
    if n_nodes == 0:
        raise ValueError("The graph has no nodes. Check that the input is not empty.")


def check_node_count(n_nodes: int, n_entries: int, subject: str = "Its header") -> None:
    """Refuse a stated number of nodes that is implausible for the number of entries.

    Nodes without edges take no room in a file, so a tiny file could otherwise exhaust memory.
    """
    if not 0 <= n_nodes <= _BASE_NODES + _NODES_PER_ENTRY * n_entries:
        raise ValueError(
            f"{subject} claims {n_nodes:,} nodes, for {n_entries:,} entries. More than "
            f"{_BASE_NODES:,} and {_NODES_PER_ENTRY} for each entry is taken for damage."
        )


def weight_message(edge: str, weight: Any, advice: str = IGNORE_WEIGHTS) -> str:
    """The error message for an edge with an unusable weight."""
    return (
        f"{edge} has weight {plain(weight)!r:.100}. "
        f"Weights must be finite numbers, zero or more; {advice}"
    )


def directions(flags: Sequence[bool | None], default: bool | None) -> Any:
    """`RawGraph.directed`, from a flag for each edge. None takes the graph's default."""
    stated = {default if flag is None else flag for flag in set(flags)}
    if len(stated) < 2:
        return stated.pop() if stated else default
    return np.array([(default if flag is None else flag) is not False for flag in flags])


def number_or_nan(value: Any) -> float:
    try:
        return float(value)
    except (TypeError, ValueError, OverflowError):
        return np.nan


def as_weights(values: NDArray[Any]) -> tuple[NDArray[np.float64], int | None]:
    """The values as floats, and the position of the first that cannot be a weight, or None."""
    try:
        with np.errstate(over="ignore"):
            weights = values.astype(np.float64, copy=False)
    except (TypeError, ValueError, OverflowError):
        weights = np.array([number_or_nan(value) for value in values])
    usable = np.isfinite(weights) & (weights >= 0)
    return weights, None if usable.all() else int(usable.argmin())


def concatenate_arcs(chunks: list[Arcs], is_weighted: bool) -> Arcs:
    """Join blocks of arcs. If `is_weighted`, a block without weights gets weight 1."""
    nothing = np.empty(0, np.int32)
    tails, heads = (np.concatenate([nothing, *(chunk[end] for chunk in chunks)]) for end in (0, 1))
    if not is_weighted:
        return tails, heads, None
    weights = [np.ones(len(ends)) if given is None else given for ends, _, given in chunks]
    return tails, heads, np.concatenate([np.empty(0), *weights])


def edges_as_text(labels: Labels, arcs: Arcs) -> tuple[tuple[str, ...], ...]:
    """The first few edges as text, so that users can compare them with their data."""
    tails, heads, weights = arcs
    columns = [list(map(str, labels.listed(ends[:EDGES_SHOWN]))) for ends in (tails, heads)]
    if weights is not None:
        columns.append([f"{float(weight):.12g}" for weight in weights[:EDGES_SHOWN]])
    return tuple(zip(*columns, strict=True))
