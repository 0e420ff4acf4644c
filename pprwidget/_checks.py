"""Checks of numeric options. The kernels trust whatever passes them."""

import math
from functools import cache
from numbers import Real
from typing import Any

from pprwidget.labels.index import is_integer, plain


def number(name: str, value: Any, interval: str, remark: str = "") -> float:
    """The value as a float, if it lies in an interval written like "[0, 1)"."""
    low, high = _ends(interval)
    if isinstance(value, float | Real) and not isinstance(value, bool):
        try:
            real = float(value)
        except OverflowError:
            real = math.nan
        above = real >= low if interval[0] == "[" else real > low
        below = real <= high if interval[-1] == "]" else real < high
        if above and below:
            return real
    raise ValueError(
        f"{name} must be a number in {interval}, but it is {plain(value)!r}. {remark}".strip()
    )


@cache
def _ends(interval: str) -> tuple[float, ...]:
    return tuple(map(float, interval[1:-1].split(",")))


def accuracy(name: str, value: Any) -> float:
    return number(name, value, "[1e-100, inf)", "A usual accuracy is 1e-4.")


def whole_number(name: str, value: Any, low: int, high: float = math.inf) -> int:
    if is_integer(value) and low <= value <= high:
        return int(value)
    bounds = f"at least {low:,}" if high == math.inf else f"from {low:,} to {high:,}"
    raise ValueError(f"{name} must be a whole number {bounds}, but it is {plain(value)!r}.")


def one_of(name: str, value: Any, choices: tuple[str | None, ...]) -> Any:
    if (value is None or isinstance(value, str)) and value in choices:
        return value
    raise ValueError(f"{name} must be {' or '.join(map(repr, choices))}, but it is {value!r}.")
