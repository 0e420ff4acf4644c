"""Telling a mask over the nodes from a list of labels. To Python, True is the label 1."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd


def selected_by_mask(given: Any, items: list[Any], labels: Any) -> list[Any] | None:
    """The labels that a mask picks among a graph's `Labels`, or None if `given` is no mask."""
    size = len(labels)
    if isinstance(given, np.ndarray) and given.shape in ((size, 1), (1, size)):
        items = given.ravel().tolist()
    if not _are_booleans(items):
        is_vector = len(items) == size > 2 and all(isinstance(x, int | float) for x in items)
        if is_vector and (items.count(0) > 1 or set(items) <= {0, 1}):
            raise ValueError(
                f"These {size:,} numbers, one for each node, look like a mask or masses and not "
                "like labels. Pass numpy.asarray(values) > 0 for a mask, or "
                "dict(zip(graph.labels, values)) for masses."
            )
        return None
    mask = np.array([item is True for item in items])
    if isinstance(given, pd.Series):
        only_counts = given.index.name is None and given.index.equals(pd.RangeIndex(len(given)))
        if only_counts and any(labels.find(at) is None for at in (0, len(given) - 1)):
            raise ValueError(
                "This mask's index counts rows, and does not hold the graph's labels. Index it by "
                "label, or pass mask.to_numpy() if it is in the order of graph.labels."
            )
        return list(given.index[mask])
    if len(mask) != size:
        raise ValueError(
            f"A mask needs one entry for each of the {size:,} nodes, in the order of "
            f"graph.labels, but this one has {len(mask):,}."
        )
    return list(labels.listed(np.flatnonzero(mask)))


def _are_booleans(items: list[Any]) -> bool:
    """A gap counts as False."""
    has_any = any(isinstance(item, bool) for item in items)
    return has_any and all(isinstance(x, bool) or pd.isna(x) is True for x in items)
