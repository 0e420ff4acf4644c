"""The first rows of a table as text, and what the caller has settled about it."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

from pprwidget.inputs.columns import DEFAULT_WEIGHT, names_a_measure, names_a_time
from pprwidget.inputs.tokens import is_number

MOST_COLUMNS = 1_000  # of an edge list
SAMPLE_ROWS = 2_000


@dataclass(frozen=True, kw_only=True)
class Choices:
    weight: Hashable | None = DEFAULT_WEIGHT
    columns: Any = None
    two_mode: bool | None = None

    def __post_init__(self) -> None:
        if not isinstance(self.weight, Hashable):
            raise ValueError(
                f"weight must be a name, a position or None, but it is {self.weight!r}."
            )
        if not isinstance(self.two_mode, bool | None):
            raise ValueError(f"two_mode must be True or False, but it is {self.two_mode!r}.")

    @property
    def names_a_column(self) -> bool:
        return bool(self.columns) or self.weight not in (None, DEFAULT_WEIGHT)


@dataclass(frozen=True)
class Sample:
    names: list[Any] | None
    columns: list[list[str]]
    is_spaced: bool = False
    is_frame: bool = False
    names_are_a_remark: bool = False  # taken from a comment

    def name(self, at: int) -> Any:
        return self.names[at] if self.names else ""

    def values(self, at: int) -> set[str]:
        return set(self.columns[at]) - {""}

    def is_numeric(self, at: int) -> bool:
        filled = [token for token in self.columns[at] if token]
        return sum(map(is_number, filled)) >= max(len(filled) / 2, 1)

    def is_unique(self, at: int) -> bool:
        return len(set(self.columns[at])) == len(self.columns[at])

    def counts_rows(self, at: int) -> bool:
        column = self.columns[at]
        return any(column == [str(n) for n in range(s, s + len(column))] for s in (0, 1))

    def is_measure(self, at: int) -> bool:
        """Whether it holds amounts or times, which are no nodes."""
        if names_a_time(self.name(at)):
            return True
        has_fractions = any(token.partition(".")[2].strip("0") for token in self.columns[at])
        return self.is_numeric(at) and (has_fractions or names_a_measure(self.name(at)))

    def choosing(self, *pairs: tuple[int, int]) -> str:
        """How to say which columns hold the nodes."""
        if not self.is_frame:
            return "pass " + " or ".join(f"columns={pair}" for pair in pairs)
        listed = (
            " and ".join(repr(self.name(at) if self.names else at) for at in p) for p in pairs
        )
        return f"rename the columns {', or '.join(listed)}, to 'source' and 'target'"
