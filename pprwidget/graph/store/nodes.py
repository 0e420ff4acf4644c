"""Labels and attributes in a store. They are read only as they are needed."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Hashable
from contextlib import suppress
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from pprwidget.graph.store.folder import Writer
from pprwidget.graph.store.values import StoredValues, decode, encode, write_values
from pprwidget.labels.index import Labels, object_array, plain
from pprwidget.labels.trimmed import Trimmed

Arrays = dict[str, NDArray[Any]]
# pandas would parse this name as its own string type, and not as Arrow's.
_DTYPE_ALIASES: dict[str, Any] = {"string[pyarrow]": "utf8[pyarrow]"}


def write_labels(writer: Writer, labels: Labels) -> str:
    """Write the labels, and return the name of their encoding for the manifest."""
    index = labels.index
    if isinstance(index, pd.RangeIndex):
        return "range"
    if labels.are_integers and index.is_monotonic_increasing:
        writer.append("labels", index.to_numpy())
        return "ascending"
    encoded = [encode(label) for label in index.tolist()]
    write_values(writer, "labels", encoded)
    by_text = sorted(range(len(encoded)), key=encoded.__getitem__)
    writer.append("labels-sorted", np.array(by_text, np.int32))
    return "integers" if labels.are_integers else "values"


def read_labels(kind: str, arrays: Arrays, n_nodes: int) -> Labels:
    if kind == "range":
        return Labels(pd.RangeIndex(n_nodes))
    if kind == "ascending":
        return Labels(pd.Index(arrays["labels"], copy=False), ascending_integers=True)
    return _StoredLabels(arrays, are_integers=kind == "integers")


def write_trimmed(writer: Writer, labels: Labels) -> list[dict[str, Any]]:
    """Write the labels that were trimmed away, and describe each list for the manifest."""
    for at, trimmed in enumerate(labels.trimmed):
        if trimmed.labels is not None:  # they are only ever compared as text
            write_values(writer, f"trimmed-{at}", [encode(str(label)) for label in trimmed.labels])
    return [{"option": each.option, "were_removed": each.were_removed} for each in labels.trimmed]


def read_trimmed(described: list[dict[str, Any]], arrays: Arrays) -> tuple[Trimmed, ...]:
    def labels(name: str) -> StoredValues | None:
        return StoredValues(arrays, name) if f"{name}-text" in arrays else None

    return tuple(
        Trimmed(entry["option"], entry["were_removed"], labels(f"trimmed-{at}"))
        for at, entry in enumerate(described)
    )


class _StoredLabels(Labels):
    def __init__(self, arrays: Arrays, *, are_integers: bool) -> None:
        self._values, self._by_text = StoredValues(arrays, "labels"), arrays["labels-sorted"]
        self._dtype = np.int64 if are_integers else object

    @cached_property
    def index(self) -> pd.Index:  # type: ignore[override]
        return self._as_index(self._values.all())

    @property
    def are_integers(self) -> bool:
        return self._dtype is not object

    def __len__(self) -> int:
        return len(self._values)

    def take(self, nodes: ArrayLike) -> pd.Index:
        return self._as_index(self.listed(np.asarray(nodes, np.intp))).rename("node")

    def listed(self, nodes: NDArray[np.integer]) -> list[Any]:
        return self._values.take(nodes)

    def label(self, node: int) -> Hashable:
        return self.listed(np.array([node]))[0]  # type: ignore[no-any-return]

    def find_exact(self, label: Any) -> int | None:
        spellings = [plain(label)]
        with suppress(ValueError, OverflowError):  # then no stored label is like it
            if isinstance(spellings[0], int | float) and label == int(label):
                spellings += [int(label), float(label)]
            for wanted in (encode(spelling).encode() for spelling in spellings):
                at = bisect_left(self._by_text, wanted, key=self._values.encoded)
                if at < len(self) and self._values.encoded(self._by_text[at]) == wanted:
                    return int(self._by_text[at])
        return None

    def _as_index(self, labels: list[Any]) -> pd.Index:
        return pd.Index(object_array(labels), dtype=self._dtype)


def write_attributes(writer: Writer, table: pd.DataFrame) -> list[dict[str, Any]]:
    """Write the columns, and return a description of each for the manifest."""
    described = []
    for at, (name, column) in enumerate(table.items()):
        entry: dict[str, Any] = {"name": encode(name), "dtype": str(column.dtype)}
        if isinstance(column.dtype, np.dtype) and column.dtype.kind != "O":
            writer.append(f"attribute-{at}", column.to_numpy())
        else:
            if isinstance(column.dtype, pd.CategoricalDtype):
                entry["ordered"] = bool(column.dtype.ordered)
                codes = column.cat.codes.tolist()
                distinct = [encode(value) for value in column.dtype.categories.tolist()]
            else:
                numbers: dict[str, int] = {}
                codes = [numbers.setdefault(encode(v), len(numbers)) for v in column.tolist()]
                distinct = list(numbers)
            writer.append(f"attribute-{at}", np.array(codes, np.int32))
            write_values(writer, f"attribute-{at}", distinct)
        described.append(entry)
    return described


class StoredAttributes:
    """Stands in for a DataFrame with a row for each node."""

    def __init__(self, described: list[dict[str, Any]], arrays: Arrays, n_nodes: int) -> None:
        names = [decode(entry["name"]) for entry in described]
        self.columns = pd.Index(names, tupleize_cols=False)
        self._described, self._arrays = described, arrays
        if any(len(arrays[f"attribute-{at}"]) != n_nodes for at in range(len(names))):
            raise ValueError("an attribute has the wrong length")

    def take(self, nodes: NDArray[np.integer]) -> pd.DataFrame:
        columns = {at: self._column(at, nodes) for at in range(len(self.columns))}
        return pd.DataFrame(columns, pd.RangeIndex(len(nodes))).set_axis(self.columns, axis=1)

    def _column(self, at: int, nodes: NDArray[np.integer]) -> pd.Series:
        name, entry = f"attribute-{at}", self._described[at]
        if f"{name}-text" not in self._arrays:
            return pd.Series(self._arrays[name][nodes])
        codes, values = self._arrays[name][nodes], StoredValues(self._arrays, name)
        if "ordered" in entry:
            categories = pd.Index(values.all(), tupleize_cols=False)
            return pd.Series(pd.Categorical.from_codes(codes, categories, entry["ordered"]))
        used, positions = np.unique(codes, return_inverse=True)
        column = pd.Series(object_array(values.take(used))[positions], dtype=object)
        if entry["dtype"] == "str":  # pandas 2 would turn missing values into text
            return column.infer_objects()
        # This pandas may lack the type, or be unable to make it from its name.
        with suppress(TypeError, ValueError, ImportError, NotImplementedError):
            column = column.astype(_DTYPE_ALIASES.get(entry["dtype"], entry["dtype"]))
        return column
