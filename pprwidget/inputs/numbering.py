"""Giving node numbers to the ids in a file, which may be read a block at a time."""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pprwidget._display import count
from pprwidget.inputs import raw
from pprwidget.inputs.options import Options
from pprwidget.inputs.tokens import is_integer_text, typed_labels
from pprwidget.labels.index import Labels, label_index
from pprwidget.labels.spellings import merge_spellings

_FIRST_TEXT_KEY = 2**62
_ROUNDED = r"(?:\d[.,]\d{3,5}E\+[12]\d|\d\.\d+[eE]\+(?:1[6-9]|2\d)|\d{17,}\.0+)"
_BATCH = 2**22  # edges
_LOOKUP_SPAN = 8  # an array indexed by id beats hashing up to this many entries per node


class Numbering:
    """Numbers nodes in two passes, since the order is not known until all ids have been seen.

    `keyed` gives each id a provisional integer. After `finish`, `nodes` turns those keys into node
    numbers. An integer id is its own key; other ids get keys from 2^62 up, in order of appearance.
    """

    def __init__(self) -> None:
        self._known = pd.Series([], dtype=str)  # the ids that came as text, integers among them
        self._keys = np.zeros(0, np.int64)  # of those
        self._texts: list[str] = []
        self._seen = np.zeros(0, bool)  # by id, while ids are small
        self._large: list[NDArray[np.int64]] = []
        self._n_ends = 0

    def keyed(self, blocks: Iterable[tuple[Any, Any, Any]]) -> Iterator[raw.Arcs]:
        """Replace the endpoints of blocks, which are int64 arrays or text, by their keys."""
        waiting: list[tuple[Any, Any, Any]] = []
        for tails, heads, weights in (block for block in blocks if len(block[0])):
            are_integers = isinstance(tails, np.ndarray)
            if are_integers and not waiting and max(tails.max(), heads.max()) < _FIRST_TEXT_KEY:
                yield self._mark_seen(tails), self._mark_seen(heads), weights
                continue
            waiting.append((pd.Series(tails, dtype=str), pd.Series(heads, dtype=str), weights))
            # Each batch hashes the known ids again, so it must be large beside them.
            if sum(len(block[0]) for block in waiting) > min(2 * len(self._known), _BATCH):
                yield self._keyed_text(waiting)
                waiting = []
        if waiting:
            yield self._keyed_text(waiting)

    def _keyed_text(self, blocks: list[tuple[Any, Any, Any]]) -> raw.Arcs:
        tails, heads, weights = map(list, zip(*blocks, strict=True))
        places, self._known = raw.factorize_text(self._known, tails, heads)
        new = self._known.iloc[len(self._keys) :]
        texts, keys = new.to_numpy(object), np.full(len(new), _FIRST_TEXT_KEY)
        for at in np.flatnonzero(new.str.fullmatch("0|-?[1-9][0-9]{0,18}")).tolist():
            keys[at] = min(max(int(texts[at]), -_FIRST_TEXT_KEY), _FIRST_TEXT_KEY)
        is_text = abs(keys) == _FIRST_TEXT_KEY
        keys[is_text] = _FIRST_TEXT_KEY + len(self._texts) + np.arange(is_text.sum())
        self._mark_seen(keys[~is_text])
        self._texts += texts[is_text].tolist()
        self._keys = np.concatenate([self._keys, keys])
        joined = None if weights[0] is None else np.concatenate(weights)
        return self._keys[places[0::2]], self._keys[places[1::2]], joined

    def _mark_seen(self, ids: NDArray[np.int64]) -> NDArray[np.integer]:
        """Return the ids, in 32 bits if they are small."""
        self._n_ends += len(ids)
        least, most = ids.min(initial=0), int(ids.max(initial=0))
        if least >= 0 and most < max(2**28, _LOOKUP_SPAN * self._n_ends):
            if most >= len(self._seen):
                larger = np.zeros(2 * most + 1, bool)
                larger[: len(self._seen)] = self._seen
                self._seen = larger
            self._seen[ids] = True
        else:
            gather_distinct(self._large, ids)
        return ids.astype(np.int32) if least >= 0 and most <= raw.MAX_NODES else ids

    def finish(self) -> tuple[Labels, list[str]]:
        """Fix the node numbers. Return the labels, and notes for the report."""
        ids = np.flatnonzero(self._seen)
        if self._large:
            ids = np.sort(pd.unique(np.concatenate([ids, *self._large])))
        raw.check_not_empty(size := len(ids) + len(self._texts))
        if size > raw.MAX_NODES:
            raise ValueError(f"It has {size:,} nodes; a graph holds {raw.MAX_NODES:,} at most.")
        self._ids, self._renumbered = pd.Index(ids), None
        self._lookup = None
        if len(ids) and not self._texts and ids[0] >= 0 and ids[-1] < _LOOKUP_SPAN * len(ids):
            self._lookup = np.zeros(ids[-1] + 1, np.int32)
            self._lookup[ids] = np.arange(len(ids), dtype=np.int32)
        if not self._texts:
            is_range = ids[0] == 0 and ids[-1] == size - 1
            index = pd.RangeIndex(size) if is_range else self._ids
            return Labels(index, ascending_integers=True), []
        labels = typed_labels([*map(str, ids.tolist()), *self._texts])
        notes = []
        if rounded := next(iter(self._known[self._known.str.fullmatch(_ROUNDED)]), None):
            note = f"ids like {rounded} have lost digits as floats, as in a spreadsheet"
            notes = raw.doubt(note, "Nodes may have merged or split.")
        if isinstance(labels[0], str):
            if len(self._texts) < len(ids):
                notes.append(f"all labels are text, because some are like {self._texts[0]!r}")
            if merged := merge_spellings(labels):
                labels, self._renumbered = merged.labels, merged.nodes
                notes.append(merged.note)
            return Labels(label_index(labels), respelled=bool(merged)), notes
        if odd := next((text for text in self._texts if not is_integer_text(text)), None):
            notes.append(f"ids like {odd} read as integers")
        distinct = sorted(set(labels))
        numbers = {label: node for node, label in enumerate(distinct)}
        self._renumbered = np.array([numbers[label] for label in labels], np.int32)
        return Labels(label_index(distinct), respelled=bool(odd)), notes

    def nodes(self, arcs: raw.Arcs) -> raw.Arcs:
        tails, heads, weights = arcs
        return self._nodes(tails), self._nodes(heads), weights

    def _nodes(self, keys: NDArray[np.integer]) -> Any:
        if self._lookup is not None and len(self._lookup) == len(self._ids):
            return keys  # the ids have no gaps
        if self._lookup is not None:
            return self._lookup[keys]
        keys = keys.astype(np.int64, copy=False)
        is_id = keys < _FIRST_TEXT_KEY
        nodes = (keys - (_FIRST_TEXT_KEY - len(self._ids))).astype(np.int32)
        nodes[is_id] = self._ids.get_indexer(pd.Index(keys[is_id]))
        return nodes if self._renumbered is None else self._renumbered[nodes]


def gather_distinct(parts: list[NDArray[Any]], ids: NDArray[np.integer]) -> None:
    """Add ids to a list of arrays, merging them now and then so that repeats take little room."""
    parts.append(pd.unique(ids))
    if sum(map(len, parts)) > max(3 * len(parts[0]), 2**24):
        parts[:] = [pd.unique(np.concatenate(parts))]


class NamedEdges:
    """Collects edges one at a time, for formats that refer to nodes by name."""

    def __init__(self) -> None:
        self.declared: list[str] = []  # nodes that may have no edge
        self._tails: list[str] = []
        self._heads: list[str] = []
        self._weights: list[float] = []
        self._n_weighted = 0

    def add(self, line: int, tail: str, head: str, weight: str | None = None) -> None:
        value = 1.0 if weight is None else raw.number_or_nan(weight)
        if np.isnan(value):
            raise ValueError(
                raw.weight_message(f"Line {line}, the edge ({tail!r}, {head!r}),", weight)
            )
        self._tails.append(tail)
        self._heads.append(head)
        self._weights.append(value)
        self._n_weighted += weight is not None

    def to_raw(self, source: str, options: Options) -> raw.RawGraph:
        numbering = Numbering()
        ends = self._tails + self.declared, self._heads + self.declared
        keys = raw.concatenate_arcs(list(numbering.keyed([(*ends, None)])), False)
        tails, heads = keys[0][: len(self._tails)], keys[1][: len(self._tails)]
        labels, notes = numbering.finish()
        is_weighted = self._n_weighted and options.weight is not None
        if is_weighted and (n_without := len(tails) - self._n_weighted):
            notes.append(f"{count(n_without, 'edge')} without a weight got weight 1")
        arcs = numbering.nodes((tails, heads, np.array(self._weights) if is_weighted else None))
        return raw.RawGraph(labels, *arcs, source, notes=notes)
