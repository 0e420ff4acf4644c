"""Every pandas dtype, with gaps, through `Graph` and the store."""

import datetime as dt
from decimal import Decimal

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest

import pprwidget as ppr

DAYS = pd.date_range("2024-03-30", periods=3)
EDGES = [("a", "b"), ("b", "c"), ("c", "d")]


def arrow(values, kind=None):
    array = pa.array(values, kind)
    return pd.Series(pd.arrays.ArrowExtensionArray(array))


COLUMNS = {
    **{
        str(dtype): pd.Series([3, 1, 2], dtype=dtype)
        for dtype in ("int8", "uint64", "float16", "complex128", "Sparse[int]", "category")
    },
    **{
        dtype: pd.Series([3, None, 2], dtype=dtype)
        for dtype in ("float32", "Int16", "UInt64", "Float32", "int64[pyarrow]", "Sparse[float]")
    },
    **{
        dtype: pd.Series(["a", None, "é"], dtype=dtype)
        for dtype in ("object", "string", "string[pyarrow]")
    },
    "text": pd.Series(["a", None, "b"]),
    "huge": pd.Series([2**63 - 1, None, 2**60 + 1], dtype="Int64"),
    "huge objects": pd.Series([2**70, None, 2**60 + 1], dtype=object),
    "bool": pd.Series([True, False, True]),
    "boolean": pd.Series([True, None, False], dtype="boolean"),
    "ordered": pd.Series(pd.Categorical(["lo", None, "hi"], ["lo", "mid", "hi"], ordered=True)),
    "binned": pd.Series(pd.cut([1, np.nan, 9], [0, 5, 10])),
    "days as categories": pd.Series(DAYS).astype("category"),
    "datetime": pd.Series([DAYS[0], None, DAYS[2]]),
    "zoned": pd.Series(DAYS.tz_localize("Europe/Oslo")).where([True, False, True]),
    "timedelta": pd.Series([pd.Timedelta(1), None, pd.Timedelta("2D")]),
    "period": pd.Series(DAYS.to_period("M")).where([True, False, True]),
    "interval": pd.Series(pd.interval_range(0.0, 3.0)).where([True, False, True]),
    "clock": pd.Series([dt.time(1, 2), None, dt.timedelta(3)]),
    "arrow text": arrow(["a", None, "b"]),
    "arrow large text": arrow(["a", None, "b"], pa.large_string()),
    "arrow huge": arrow([2**63 - 1, None, 2**60 + 1]),
    "arrow float": arrow([0.5, None, 2]),
    "arrow bool": arrow([True, None, False]),
    "arrow bytes": arrow([b"\0", None, b"b"]),
    "arrow date": arrow([dt.date(2024, 1, 2), None, dt.date(1, 1, 1)]),
    "arrow time": arrow([dt.time(1, 2), None, dt.time(3)]),
    "arrow timestamp": arrow([DAYS[0], None, DAYS[2]], pa.timestamp("us", "Europe/Oslo")),
    "arrow duration": arrow([dt.timedelta(1), None, dt.timedelta(0, 1)]),
    "arrow decimal": arrow([Decimal("1.50"), None, Decimal("2.25")]),
    "arrow list": arrow([[1, 2], None, []]),
    "arrow struct": arrow([{"k": 1}, None, {"k": 2}]),
    "arrow dictionary": arrow(["a", None, "a"], pa.dictionary(pa.int8(), pa.string())),
    "arrow null": arrow([None] * 3),
}
# pandas cannot rebuild these types from their names, so their values come back as objects.
ONLY_VALUES = ("arrow decimal", "arrow list", "arrow struct", "arrow dictionary")


def values(column):
    return [None if pd.isna(value) is True else value for value in column.tolist()]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("n_nodes", [3, 4])
@pytest.mark.parametrize("name", COLUMNS)
def test_an_attribute_keeps_its_values_and_its_type(name, n_nodes, tmp_path):
    column = COLUMNS[name].set_axis(list("cab"))
    graph = ppr.Graph(EDGES[: n_nodes - 1], nodes=column.to_frame("k"))
    graph.save(tmp_path / "store")
    fresh, stored = (each.attributes["k"] for each in (graph, ppr.Graph.load(tmp_path / "store")))
    expected = [*values(column.iloc[[1, 2, 0]]), None][:n_nodes]
    assert values(fresh) == values(stored) == expected
    assert fresh.dtype == column.dtype or n_nodes == 4
    assert stored.dtype == fresh.dtype or name in ONLY_VALUES
