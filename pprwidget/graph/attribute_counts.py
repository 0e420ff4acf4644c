"""Counts of each attribute's values over the whole graph, to compare a set of nodes with."""

import re
from collections import Counter
from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from pandas.api.types import is_hashable

from pprwidget.graph.adjacency import Adjacency
from pprwidget.graph.data import GraphData
from pprwidget.inputs.sniff.column_names import normalize_name, words_of
from pprwidget.labels.index import plain

MAX_CODES = 50  # an integer column with at most this many values is categorical
ROWS_AT_ONCE = 1_000_000  # also the sample for a larger graph's medians
_NAMES = ("name", "label", "title", "id")
_POSITIONS = ("x", "y", "z", "pos", "position", "lat", "lon", "lng", "latitude", "longitude")


@dataclass
class AttributeCounts:
    """How many nodes have each value of one attribute.

    For a continuous attribute, the keys are -1, 0 and 1: below, at and above the median.
    """

    median: float | None
    counts: Counter[Hashable] = field(default_factory=Counter)

    def tally(self, column: pd.Series) -> Counter[Hashable]:
        if self.median is not None:
            column = pd.Series(np.sign(column.to_numpy(np.float64, na_value=np.nan) - self.median))
        counts: Any
        if column.dtype.kind == "O":  # in pandas 2, `value_counts` warns of dates and intervals
            values = column.dropna().tolist()
            counts = Counter(each if is_hashable(each) else str(each) for each in values)
        else:
            counts = column.value_counts(sort=False)
        return Counter({plain(key): int(n) for key, n in counts.items() if n})


@dataclass
class _Cache:
    informative: list[int] | None = None
    by_column: dict[int, AttributeCounts] = field(default_factory=dict)


_CACHES: WeakKeyDictionary[Adjacency, _Cache] = WeakKeyDictionary()


def amounts(column: pd.Series) -> NDArray[np.float64]:
    """A column's numbers, without the missing ones."""
    numbers = column.to_numpy(np.float64, na_value=np.nan)
    return numbers[~np.isnan(numbers)]


def is_continuous(sample: pd.Series) -> bool:
    if sample.dtype.kind not in "iuf":
        return False
    distinct = np.unique(amounts(sample))
    return len(distinct) > MAX_CODES or bool((distinct != np.round(distinct)).any())


def is_ids(sample: pd.Series) -> bool:
    """Whether a sample of a column holds codes for nodes, and no amounts, names or categories."""
    if sample.dtype.kind in "iuf":
        numbers = np.sort(amounts(sample))
        if not is_continuous(sample) or (numbers != numbers.round()).any():
            return False
        # Amounts that often differ by one would often be equal too.
        n_equal, n_next = ((np.diff(numbers) == gap).sum() for gap in (0, 1))
        return _has_id_name(sample) or bool(n_next > 10 * (n_equal + 1))
    texts = [each for each in sample.tolist() if isinstance(each, str)]
    if 2 * len(set(texts)) <= len(texts):
        return False
    # Such as "P04637", "user17" and "AAAGCCTGGCTAAC-1", but not "BRCA1" among other genes.
    texts = texts[:: len(texts) // 500 + 1]
    stems = [re.sub(r"\d", "", each) for each in texts]
    is_numeric = len("".join(stems)) < 0.6 * len("".join(texts)) or 5 * len(set(stems)) < len(texts)
    is_even = len(texts) > 10 and len(set(map(len, texts))) == 1 and len(texts[0]) >= 8
    return _has_id_name(sample) or is_numeric or is_even


def _has_id_name(sample: pd.Series) -> bool:
    return words_of(sample.name)[-1:] in (("id",), ("ids",))


def attribute_counts(
    graph: GraphData, columns: list[int] | None = None
) -> dict[int, AttributeCounts]:
    """The counts by column position, cached. By default, skip names, ids and coordinates."""
    cache, n_nodes = _CACHES.setdefault(graph.adjacency, _Cache()), graph.report.n_nodes
    columns = cache.informative if columns is None else columns
    if columns is None or any(at not in cache.by_column for at in columns):
        spread = np.linspace(0, n_nodes - 1, min(n_nodes, ROWS_AT_ONCE)).astype(np.intp)
        sample = graph.attributes.take(spread)
        if columns is None:
            columns = [at for at in range(sample.shape[1]) if is_informative(sample.iloc[:, at])]
            cache.informative = columns
        fresh = {at: _empty(sample.iloc[:, at]) for at in columns if at not in cache.by_column}
        for first in range(0, n_nodes if fresh else 0, ROWS_AT_ONCE):
            block = graph.attributes.take(np.arange(first, min(first + ROWS_AT_ONCE, n_nodes)))
            for at, counted in fresh.items():
                counted.counts.update(counted.tally(block.iloc[:, at]))
        cache.by_column |= fresh
    return {at: cache.by_column[at] for at in columns}


def _empty(sample: pd.Series) -> AttributeCounts:
    return AttributeCounts(float(np.median(amounts(sample))) if is_continuous(sample) else None)


def is_informative(sample: pd.Series) -> bool:
    if normalize_name(sample.name) in (*_NAMES, *_POSITIONS):
        return False
    if is_continuous(sample):
        return not is_ids(sample)
    # A column whose values seldom repeat holds names, not categories.
    return 2 * len(AttributeCounts(None).tally(sample)) <= sample.count()
