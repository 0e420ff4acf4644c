"""Node attributes as a source gives them."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from itertools import chain
from typing import Any

import pandas as pd

from pprwidget.labels.index import is_integer, object_array

KEY_COLUMNS = ("node", "id", "label", "name")
MOST_ATTRIBUTES = 5_000  # in a file
_FREE_CELLS, _CELLS_A_VALUE = 20_000_000, 50


def is_missing(value: Any) -> bool:
    return pd.api.types.is_scalar(value) and bool(pd.isna(value))


def check_room(records: Sequence[Mapping[Any, Any]], more_names: Iterable[Any] = ()) -> None:
    """If each node had attributes of its own, their table would grow as the square of the file."""
    n_names = len({*more_names, *chain.from_iterable(records)})
    room = _FREE_CELLS + _CELLS_A_VALUE * sum(map(len, records))
    if n_names > MOST_ATTRIBUTES or n_names * len(records) > room:
        raise ValueError(
            f"Its {len(records):,} nodes have {n_names:,} different attributes, which is too many "
            f"for a table. The limit is {MOST_ATTRIBUTES:,}, or fewer if most are empty."
        )


def attribute_frame(records: Sequence[Mapping[Any, Any]]) -> pd.DataFrame:
    """A row for each record. Integers stay integers where some are missing."""
    names = dict.fromkeys(name for record in records for name in record)
    columns = {}
    for name in names:
        values = pd.Series(object_array([record.get(name) for record in records]), dtype=object)
        present = values.dropna()
        if len(present) < len(values) and all(is_integer(v) and abs(v) < 2**63 for v in present):
            columns[name] = values.astype("Int64")
        else:
            columns[name] = values.infer_objects()
    return pd.DataFrame(columns, index=pd.RangeIndex(len(records)))
