"""The options of `Graph` and `read_graph`, checked. Whatever they leave open is guessed."""

import codecs
from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

from pprwidget.labels.index import is_integer

DEFAULT_WEIGHT = "weight"
SAMPLE_ROWS = 2_000  # guesses about a table rest on this many of its first rows

DEFAULT_MAX_EXPANSION = 200


@dataclass(frozen=True, kw_only=True)
class TableOptions:
    """The options that apply to any table, in a file or in memory."""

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


@dataclass(frozen=True, kw_only=True)
class Options(TableOptions):
    """The options of `read_graph`, which documents them."""

    format: str | None = None
    separator: str | None = None
    header: bool | int | str | None = "guess"
    comments: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    part: str | None = None
    max_expansion: float = DEFAULT_MAX_EXPANSION
    progress: bool = False

    def __post_init__(self) -> None:
        super().__post_init__()
        header, columns = self.header, self.columns
        is_sequence = isinstance(columns, list | tuple)
        is_pair = is_sequence and len(columns) == 2 and columns[0] != columns[1]
        is_separator = isinstance(self.separator, str) and self.separator.strip('"\r\n')
        is_limit = isinstance(self.max_expansion, int | float) and self.max_expansion >= 1
        rules = {
            "part": (isinstance(self.part, str | None), "a name"),
            "columns": (columns is None or is_pair, "two names or positions, such as (0, 1)"),
            "separator": (self.separator is None or is_separator, "text, such as ','"),
            "header": (
                header in ("guess", None, True, False) or (is_integer(header) and header >= 0),  # type: ignore[operator]
                "True, False, or the number of lines above it",
            ),
            "comments": (isinstance(self.comments, str | None), "the characters that start one"),
            "decimal": (self.decimal in (None, ".", ","), "'.' or ','"),
            "encoding": (self.encoding is None or is_codec(self.encoding), "one like 'cp1252'"),
            "max_expansion": (is_limit, "a number of at least 1"),
        }
        for name, (holds, wanted) in rules.items():
            if not holds:
                raise ValueError(f"{name} must be {wanted}, but it is {getattr(self, name)!r}.")


def is_codec(name: Any) -> bool:
    try:
        return bool(codecs.lookup(name)) and isinstance(b"".decode(name), str)
    except (LookupError, TypeError):
        return False
