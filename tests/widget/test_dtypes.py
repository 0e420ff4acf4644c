"""Every kind of pandas column, with a missing value, in the widget, the store and each export."""

import datetime as dt
import json
from decimal import Decimal

import networkx as nx
import numpy as np
import pandas as pd
import pyarrow as pa
import pytest

import pprwidget as ppr
from tests.api.test_export import read_back
from tests.widget.test_explorer import send, unpack

DAYS = [dt.datetime(2020, 1, 2), None, dt.datetime(2021, 3, 4, 5, 6)]
SPANS = [dt.timedelta(1), None, dt.timedelta(seconds=5)]
WHOLE, REAL, TEXT, TRUTH = [1, None, 3], [0.5, None, 2.25], ["x", None, "ÿ"], [True, None, False]
COLUMNS = [
    *((WHOLE, kind) for kind in ("Int8", "Int64", "UInt16", "int32[pyarrow]", "uint8[pyarrow]")),
    *((REAL, kind) for kind in ("float16", "float32", "longdouble", "Float32", "double[pyarrow]")),
    *((TEXT, kind) for kind in ("object", "str", "string[python]", "large_string[pyarrow]")),
    *((TRUTH, kind) for kind in ("object", "boolean", "bool[pyarrow]")),
    *((values, "category") for values in (WHOLE, TEXT, DAYS)),
    *((DAYS, kind) for kind in ("datetime64[ns]", "datetime64[s, UTC]", "timestamp[us][pyarrow]")),
    *((SPANS, kind) for kind in ("timedelta64[ns]", "duration[s][pyarrow]")),
    *(([2**64 - 1, None, 3], kind) for kind in ("UInt64", "uint64[pyarrow]", "object")),
    ([np.inf, None, -np.inf], "float64"),
    ([1j, None, 2], "complex128"),
    (REAL, "Sparse[float]"),
    (DAYS, "period[D]"),
    ([pd.Interval(0, 1), None, pd.Interval(1, 2)], "interval"),
    ([dt.date(2020, 1, 2), None, dt.date(1800, 1, 1)], "date32[pyarrow]"),
    ([dt.time(1, 2), None, dt.time(3)], "time64[us][pyarrow]"),
    ([b"x", None, b"\xff"], "binary[pyarrow]"),
    ([Decimal("1.50"), None, Decimal(2)], pd.ArrowDtype(pa.decimal128(5, 2))),
    (TEXT, pd.ArrowDtype(pa.dictionary(pa.int8(), pa.string()))),
    ([[1, 2], None, [3]], pd.ArrowDtype(pa.list_(pa.int64()))),
    ([{"a": 1}, None, {"a": 2}], pd.ArrowDtype(pa.struct([("a", pa.int64())]))),
    ([np.arange(2), None, {1}], "object"),
]


def expect_kept(found, values):
    """The missing value stays missing, the others stay distinct, and plain ones are unchanged."""
    first, gap, last = found
    assert gap in (None, "")
    assert len({"None", "", "nan", str(first), str(last)}) == 5
    if type(values[0]) in (int, str):
        assert str(first).removesuffix(".0") == str(values[0])
    elif type(values[0]) is float:
        assert float(first) == values[0]


@pytest.mark.parametrize("is_stored", [False, True])
@pytest.mark.parametrize(("values", "dtype"), COLUMNS, ids=lambda each: str(each)[:24])
def test_a_column_with_a_gap(values, dtype, is_stored, tmp_path):
    column = pd.Series(values, list("abc"), dtype)
    graph = ppr.Graph(nx.path_graph("abcd"), nodes=pd.DataFrame({"it": column}))
    if is_stored:
        graph.save(tmp_path / "store")
        graph = ppr.Graph.load(tmp_path / "store")
    explorer = ppr.PathExplorer(graph, "a", eps_min=1e-4, eps=1e-4, size=3, color_by="it")
    send(explorer, type="search", query="x")
    assert explorer._status["error"] == ""
    explorer.save_html(tmp_path / "page.html")
    scene = explorer._scene
    assert json.loads(explorer.get_state("_scene")["_scene"]["json"])["id"] == scene["id"]
    (sent,), entries = scene["columns"], [scene["labels"].index(label) for label in "abc"]
    if "numbers" in sent:
        shown = [None if np.isnan(n) else n for n in unpack(sent["numbers"]).tolist()]
    else:
        shown = [[*sent["categories"], None][code] for code in unpack(sent["codes"])]
    expect_kept([shown[entry] for entry in entries], values)
    for suffix in ("csv", "json", "xlsx", "graphml", "gexf", "cyjs"):
        explorer.export(file := tmp_path / f"set.{suffix}")
        members, _ = read_back(file)
        expect_kept([members[label].get("it") for label in "abc"], values)
    explorer.close()
