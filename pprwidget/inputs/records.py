"""Finding the weights among the attributes of edges."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from itertools import chain
from numbers import Real
from typing import Any

from numpy.typing import NDArray

from pprwidget._display import count, some_of
from pprwidget.inputs.columns import DEFAULT_WEIGHT
from pprwidget.inputs.tokens import is_number
from pprwidget.labels.index import object_array

Records = Sequence[Mapping[Any, Any]]


def examples_of(records: Records) -> dict[Any, Any]:
    """A value of each attribute."""
    return dict(chain.from_iterable(record.items() for record in records))


def is_amount(value: Any) -> bool:
    if isinstance(value, str):
        return is_number(value)
    return isinstance(value, Real) and not isinstance(value, bool)


def weights_from_records(
    records: Records, weight: Hashable | None, examples: dict[Any, Any] | None = None
) -> tuple[NDArray[Any] | None, list[str]]:
    if weight is None:
        return None, []
    examples = examples_of(records) if examples is None else examples
    numeric = [name for name, value in examples.items() if name != weight and is_amount(value)]
    if weight in examples:
        missing = sum([weight not in record for record in records])
        notes = [f"{count(missing, 'edge')} without a weight got weight 1"] if missing else []
        notes += [f"numeric edge attributes not used: {some_of(numeric)}"] if numeric else []
        return object_array([record.get(weight, 1) for record in records]), notes
    names = some_of(dict.fromkeys([*numeric, *examples]))
    if weight != DEFAULT_WEIGHT:
        raise ValueError(
            f"No edge has the weight attribute {weight!r}. "
            f"The edges have {names or 'no attributes'}."
        )
    hint = " (weight= can name one)" if numeric else ""
    return None, [f"edge attributes not used: {names}{hint}"] if names else []
