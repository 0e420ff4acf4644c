"""Attributes that come as a dict for each node or edge, turned into a table or into weights."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from itertools import chain
from numbers import Real
from typing import Any

import pandas as pd
from numpy.typing import NDArray

from pprwidget._display import count, some_of
from pprwidget.inputs.options import DEFAULT_WEIGHT
from pprwidget.inputs.raw import UNUSED
from pprwidget.inputs.tokens import is_number
from pprwidget.labels.index import is_integer, object_array

KEY_COLUMNS = ("node", "id", "label", "name")
MAX_ATTRIBUTES = 5_000  # of the nodes in a file
_BASE_CELLS, _CELLS_PER_VALUE = 20_000_000, 50

Records = Sequence[Mapping[Any, Any]]


def is_missing(value: Any) -> bool:
    return pd.api.types.is_scalar(value) and bool(pd.isna(value))


def check_attribute_count(
    records: Sequence[Mapping[Any, Any]], more_names: Iterable[Any] = ()
) -> None:
    """Refuse too many distinct attributes: their table could grow as the square of the file."""
    n_names = len({*more_names, *chain.from_iterable(records)})
    limit = _BASE_CELLS + _CELLS_PER_VALUE * sum(map(len, records))
    if n_names > MAX_ATTRIBUTES or n_names * len(records) > limit:
        raise ValueError(
            f"Its {len(records):,} nodes have {n_names:,} different attributes, which is too many "
            f"for a table. The limit is {MAX_ATTRIBUTES:,}, or fewer if most are empty."
        )


def attribute_frame(records: Sequence[Mapping[Any, Any]]) -> pd.DataFrame:
    """A DataFrame with a row for each dict. Integers stay integers where some are missing."""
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


def example_values(records: Records) -> dict[Any, Any]:
    """One value of each attribute, by the attribute's name."""
    return dict(chain.from_iterable(record.items() for record in records))


def is_numeric_value(value: Any) -> bool:
    if isinstance(value, str):
        return is_number(value)
    return isinstance(value, Real) and not isinstance(value, bool)


def weights_from_records(
    records: Records, weight: Hashable | None, examples: dict[Any, Any] | None = None
) -> tuple[NDArray[Any] | None, list[str]]:
    """The edges' weights, or None, and notes for the report. `records` has a dict for each edge."""
    if weight is None:
        return None, []
    examples = example_values(records) if examples is None else examples
    numeric = [
        name for name, value in examples.items() if name != weight and is_numeric_value(value)
    ]
    if weight in examples:
        missing = sum([weight not in record for record in records])
        notes = [f"{count(missing, 'edge')} without a weight got weight 1"] if missing else []
        notes += [f"numeric edge attributes {UNUSED}{some_of(numeric)}"] if numeric else []
        return object_array([record.get(weight, 1) for record in records]), notes
    names = some_of(dict.fromkeys([*numeric, *examples]))
    if weight != DEFAULT_WEIGHT:
        raise ValueError(
            f"No edge has the weight attribute {weight!r}. "
            f"The edges have {names or 'no attributes'}."
        )
    hint = " (weight= can name one)" if numeric else ""
    return None, [f"edge attributes {UNUSED}{names}{hint}"] if names else []
