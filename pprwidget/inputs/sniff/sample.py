"""`Sample`: a table's first rows as text, from which its layout and columns are guessed."""

from dataclasses import dataclass
from operator import eq
from typing import Any

from pprwidget.inputs.sniff.column_names import is_measure_name, is_time_name
from pprwidget.inputs.tokens import is_number

MAX_COLUMNS = 1_000  # of an edge list
MAX_COMPARED = 30  # columns, of which every pair may be compared


@dataclass(frozen=True)
class Sample:
    """The first rows of a table, as a list of text for each column. `at` is a column's position."""

    names: list[Any] | None
    columns: list[list[str]]
    is_spaced: bool = False
    is_frame: bool = False
    names_from_comment: bool = False

    def name(self, at: int) -> Any:
        return self.names[at] if self.names else ""

    def values(self, at: int) -> set[str]:
        return set(self.columns[at]) - {""}

    def is_numeric(self, at: int) -> bool:
        filled = [token for token in self.columns[at] if token]
        return sum(map(is_number, filled)) >= max(len(filled) / 2, 1)

    def is_unique(self, at: int) -> bool:
        return len(set(self.columns[at])) == len(self.columns[at])

    def n_pairs(self, first: int, second: int) -> int:
        """The number of distinct rows in two columns."""
        return len(set(zip(self.columns[first], self.columns[second], strict=True)))

    def n_shared(self, first: int, second: int) -> int:
        """The number of distinct values that two columns share."""
        return len(self.values(first) & self.values(second))

    def n_loops(self, first: int, second: int) -> int:
        """The number of rows in which two columns agree."""
        return sum(map(eq, self.columns[first], self.columns[second]))

    def are_one_to_one(self, first: int, second: int) -> bool:
        return self.n_pairs(first, second) == len(self.values(first)) == len(self.values(second))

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

    def ambiguity(self, reason: str, *pairs: tuple[int, int]) -> ValueError:
        return ValueError(f"{reason}. To say which hold the nodes, {self.advice(*pairs)}.")

    def advice(self, *pairs: tuple[int, int]) -> str:
        """The end of an error message, which tells the user how to choose one of these pairs."""
        if not self.is_frame:
            return "pass " + " or ".join(f"columns={pair}" for pair in pairs)
        listed = (
            " and ".join(repr(self.name(at) if self.names else at) for at in p) for p in pairs
        )
        return f"rename the columns {', or '.join(listed)}, to 'source' and 'target'"
