"""Node attributes as a source gives them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from pprwidget.inputs.labels import is_integer, object_array

KEY_COLUMNS = ("node", "id", "label", "name")
MOST_ATTRIBUTES = 5_000  # in a file


def is_missing(value: Any) -> bool:
    return pd.api.types.is_scalar(value) and bool(pd.isna(value))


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
