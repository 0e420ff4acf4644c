"""Telling a boolean mask from a list of labels, which takes care because True == 1."""

from numbers import Real
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray


def selected_by_mask(given: Any, values: Any, labels: Any) -> list[Any] | None:
    """The labels that a mask picks among a graph's `Labels`, or None if `given` is no mask.

    `values` are its entries, as a list or an array.
    """
    size = len(labels)
    if isinstance(values, np.ndarray) and values.shape in ((size, 1), (1, size)):
        values = values.ravel()
    if (mask := _as_mask(values)) is None:
        if len(values) == size > 2 and _look_like_masses(list(values)):
            raise ValueError(
                f"These {size:,} numbers, one for each node, look like a mask or masses and not "
                "like labels. Pass numpy.asarray(values) > 0 for a mask, or "
                "dict(zip(graph.labels, values)) for masses."
            )
        return None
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


def _as_mask(values: Any) -> NDArray[np.bool_] | None:
    """The values as a boolean array, or None if they are not booleans. Missing means False."""
    if isinstance(values, np.ndarray) and values.dtype != object:
        return values.ravel() if values.dtype == bool else None
    is_flag = [isinstance(value, bool | np.bool_) for value in values]
    entries = list(zip(is_flag, values, strict=True))
    if not any(is_flag) or not all(flag or pd.isna(value) is True for flag, value in entries):
        return None
    return np.array([flag and value for flag, value in entries], bool)


def _look_like_masses(values: list[Any]) -> bool:
    """Whether numbers are all 0 or 1, or repeat 0, as a list of labels would not."""
    are_numbers = all(isinstance(value, Real) for value in values)
    return are_numbers and (values.count(0) > 1 or set(values) <= {0, 1})
