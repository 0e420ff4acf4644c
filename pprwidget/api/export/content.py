"""The content of an export, and conversions of its values to the types that formats allow."""

from __future__ import annotations

import json
import math
from collections.abc import Callable, Collection, Hashable, Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from pprwidget.api.labelled_set import LabelledSet
from pprwidget.inputs.attributes import is_missing
from pprwidget.labels.index import plain

Columns = dict[str, list[Any]]
Edge = tuple[int, int, dict[str, float]]  # between rows


@dataclass(frozen=True)
class ExportContent:
    """A row for each node. The first column is "node", with the labels."""

    columns: Columns
    edges: Callable[[], Iterable[Edge]] = tuple
    provenance: dict[str, Any] = field(default_factory=dict)

    @classmethod
    def of(cls, labelled: LabelledSet) -> ExportContent:
        return cls(labelled.columns(), labelled.edges, labelled.provenance())

    @property
    def labels(self) -> list[Hashable]:
        return self.columns["node"]

    def attributes(self, reserved: Collection[str] = ()) -> Columns:
        """All columns but the labels. A name that the format reserves, in any case, is prefixed."""
        columns: Columns = {}
        for name, values in self.columns.items():
            if name.strip().lower() in reserved:
                while name in self.columns or name in columns:
                    name = f"attribute_{name}"
            columns[name] = values
        del columns["node"]
        return columns

    def names(self) -> list[str]:
        """The labels as text that tells them all apart."""
        names = [str(label) for label in self.labels]
        return names if len(set(names)) == len(names) else [repr(each) for each in self.labels]

    def flat_provenance(self) -> dict[str, Any]:
        """Only text and numbers, which are all that graph formats can hold."""
        return {
            name: json.dumps(value) if isinstance(value, list | dict) else value
            for name, value in jsonable(self.provenance).items()
            if value is not None
        }


def present(columns: Columns, n_rows: int) -> Iterator[dict[str, Any]]:
    """Each row as a dict, without its missing values."""
    for at in range(n_rows):
        yield {name: each[at] for name, each in columns.items() if not is_missing(each[at])}


def of_one_type(values: list[Any]) -> list[Any]:
    """A column as all booleans, 64-bit integers, floats or text. A missing value is None."""
    given = [value for value in values if not is_missing(value)]
    kinds = set(map(type, given))
    limit = 2**53 if float in kinds else 2**63
    convert: Any = str
    if kinds == {bool}:
        convert = bool
    elif kinds <= {int, float} and all(-limit <= n < limit for n in given if type(n) is int):
        convert = float if float in kinds else int
    return [None if is_missing(value) else convert(value) for value in values]


def jsonable(value: Any) -> Any:
    value = value.tolist() if isinstance(value, np.ndarray) else plain(value)
    if isinstance(value, dict):
        return {str(key): jsonable(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [jsonable(item) for item in value]
    if is_missing(value):
        return None
    is_number = isinstance(value, int) or (isinstance(value, float) and math.isfinite(value))
    return value if is_number else str(value)
