"""`Sample`: a table's first rows as text, from which its layout and columns are guessed."""

from dataclasses import dataclass
from functools import lru_cache
from itertools import groupby
from operator import eq
from typing import Any

from pprwidget.inputs.sniff.column_names import is_measure_name, is_time_name
from pprwidget.inputs.tokens import is_number

MAX_COLUMNS = 1_000  # of an edge list
MAX_COMPARED = 30  # columns, of which every pair may be compared
MIN_ROWS = 5  # fewer say little of a column

Pair = tuple[int, int]


@dataclass(frozen=True, eq=False)
class Sample:
    """The first rows of a table, as a list of text for each column. `at` is a column's position."""

    names: list[Any] | None
    columns: list[list[str]]
    is_spaced: bool = False
    is_frame: bool = False
    names_from_comment: bool = False
    is_whole: bool = False  # whether the table has no more rows

    def name(self, at: int) -> Any:
        return self.names[at] if self.names else ""

    def heading(self, at: int) -> Any:
        """A column as the user would name it: by a heading of its own, or else by its position."""
        is_own = self.name(at) != "" and (self.names or []).count(self.name(at)) == 1
        return self.name(at) if is_own else at

    @lru_cache(MAX_COMPARED)  # noqa: B019  # it keeps only the latest few
    def values(self, at: int) -> set[str]:
        return set(self.columns[at]) - {""}

    @lru_cache(MAX_COMPARED)  # noqa: B019
    def is_numeric(self, at: int) -> bool:
        filled = [token for token in self.columns[at] if token]
        return sum(map(is_number, filled)) >= max(len(filled) / 2, 1)

    def is_unique(self, at: int) -> bool:
        return len(set(self.columns[at])) == len(self.columns[at])

    def has_few(self, at: int, rows_each: int = 4) -> bool:
        """Whether a column has up to three values, and not only as the start of a sorted one."""
        column, size = self.columns[at], len(self.values(at))
        is_few = size <= min(3, len(column) / rows_each) or (size == 1 and len(column) > 2)
        return is_few and (self.is_whole or len(list(groupby(column))) > size)

    def n_pairs(self, first: int, second: int) -> int:
        """The number of distinct rows in two columns."""
        return len(set(zip(self.columns[first], self.columns[second], strict=True)))

    def n_shared(self, first: int, second: int) -> int:
        """The number of distinct values that two columns share."""
        return len(self.values(first) & self.values(second))

    def overlap(self, first: int, second: int) -> float:
        """The shared values, as a fraction of those in the column that has more."""
        return self.n_shared(first, second) / max(1, *map(len, map(self.values, (first, second))))

    def n_loops(self, first: int, second: int) -> int:
        """The number of rows in which two columns agree."""
        return sum(map(eq, self.columns[first], self.columns[second]))

    def are_one_to_one(self, first: int, second: int) -> bool:
        return len(self.values(first)) == len(self.values(second)) == self.n_pairs(first, second)

    def is_alias(self, at: int, other: int) -> bool:
        """Whether a column names the things in another, as a name does an id."""
        is_apart = not (self.is_unique(at) or self.n_shared(at, other))
        return is_apart and self.are_one_to_one(at, other)

    def counts_rows(self, at: int) -> bool:
        """Whether a column is 0, 1, 2, ... or 1, 2, 3, ..."""
        column = self.columns[at]
        return any(column == [str(n) for n in range(s, s + len(column))] for s in (0, 1))

    def is_measure(self, at: int) -> bool:
        """Whether a column holds quantities or times, and so not nodes."""
        if is_time_name(self.name(at)):
            return True
        has_fractions = any(token.partition(".")[2].strip("0") for token in self.columns[at])
        return self.is_numeric(at) and (has_fractions or is_measure_name(self.name(at)))

    def ambiguity(self, reason: str, *pairs: Pair) -> ValueError:
        return ValueError(f"{reason}. To say which hold the nodes, {self.advice(*pairs)}.")

    def advice(self, *pairs: Pair) -> str:
        """How to choose one of these pairs, with the first edge that each would give."""
        listed = f" or {'' if self.is_frame else 'columns='}".join(
            f"{self.heading(a), self.heading(b)} "
            f"(as in {self.columns[a][0]!r:.60} to {self.columns[b][0]!r:.60})"
            for a, b in pairs
        )
        how = "give the names source and target only to " if self.is_frame else "pass columns="
        return how + listed
