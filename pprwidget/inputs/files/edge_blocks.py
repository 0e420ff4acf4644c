"""Parsing an edge list in blocks: by pandas where all ids are plain integers, and else by row."""

from __future__ import annotations

import io
import re
import warnings
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pprwidget.inputs import tokens
from pprwidget.inputs.files import fields
from pprwidget.inputs.files.header import width_of
from pprwidget.inputs.files.options import Options
from pprwidget.inputs.files.table import Table
from pprwidget.inputs.files.text import Text
from pprwidget.inputs.raw import bad_weight
from pprwidget.inputs.tables.roles import Roles

_TRAILING_REMARK = re.compile(r"(\d+)\s+#.*")


class Block(NamedTuple):
    """The ends are int64 ids, or else lists of their text."""

    tails: Any
    heads: Any
    weights: NDArray[np.float64] | None
    first_infinite: str = ""  # the error for the first infinite weight


def edge_blocks(text: Text, table: Table, roles: Roles, options: Options) -> Iterator[Block]:
    parser = _Parser(table, roles, options)
    number, body_starts = 1, table.sample[0][0]
    for block in text.blocks():
        n_lines = block.count("\n")
        if number < body_starts:
            *above, block = (block + "\n").split("\n", min(body_starts - number, n_lines + 1))
            number, n_lines = number + len(above), n_lines - len(above)
        yield parser.quickly(block) or parser.by_row(block, number)
        number += n_lines


class _Parser:
    def __init__(self, table: Table, roles: Roles, options: Options) -> None:
        self._table, self._roles, self._options = table, roles, options
        self._width, self._decimal = table.width, options.decimal
        _, first = table.sample[0]
        self._are_integers = all(
            at < len(first) and tokens.is_integer_text(first[at]) for at in roles[:2]
        )

    def quickly(self, block: str) -> Block | None:
        """None if anything needs a closer look."""
        table, (tail, head, weight) = self._table, self._roles
        is_simple = len(table.separator) == 1 and not table.has_dicts and block.isascii()
        if not (self._are_integers and is_simple) or any(
            mark in block for mark in table.marks + '"'
        ):
            return None
        content = block.encode()
        if _has_odd_integers(content):
            return None
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")  # of mixed types, which are refused below
                frame = pd.read_csv(
                    io.BytesIO(content),
                    sep=r"\s+" if table.is_spaced else table.separator,
                    header=None,
                    na_filter=False,
                    float_precision="round_trip",
                )
        except ValueError:
            return None
        if (
            frame.shape[1] != self._width
            or not frame.dtypes[tail] == frame.dtypes[head] == np.int64
        ):
            return None
        weights = None
        if weight is not None:
            if frame.dtypes[weight].kind not in ("i" if self._decimal == "," else "if"):
                return None
            weights = frame[weight].to_numpy(np.float64)
            if not (np.isfinite(weights) & (weights >= 0)).all():
                return None
        return Block(frame[tail].to_numpy(), frame[head].to_numpy(), weights)

    def by_row(self, block: str, first: int) -> Block:
        table, (tail, head, weight) = self._table, self._roles
        lines, needed = block.split("\n"), max(tail, head, weight or 0) + 1
        widest = np.inf if self._options.columns else self._width
        numbers, tails, heads, weights = [], [], [], []
        for number, row in table.rows(lines, first):
            if row == table.names:
                continue  # files that were joined
            if len(row) < needed or (len(row) > widest and width_of(row) > widest):
                raise ValueError(self._broken(number, lines[number - first], width_of(row)))
            if not (row[tail] and row[head]):
                raise ValueError(f"Line {number} lacks a node: {lines[number - first][:100]!r}.")
            numbers.append(number)
            tails.append(row[tail])
            heads.append(row[head])
            if weight is not None:
                weights.append(row[weight])
        if self._are_integers and "#" in block and "#" in table.marks:
            heads, weights = (
                [_without_remark(token) for token in part] for part in (heads, weights)
            )
        if table.has_dicts and self._options.weight is not None:
            weights = [self._weight_in_dict(lines[number - first]) for number in numbers]
        elif weight is None:
            return Block(tails, heads, None)
        if self._decimal is None and any("," in token for token in weights):
            self._decimal = tokens.decimal_mark(weights, table.separator)
        values = tokens.to_numbers(weights, self._decimal or ".")

        def complaint(is_bad: NDArray[np.bool_]) -> str:
            if not is_bad.any():
                return ""
            at = int(is_bad.argmax())
            return bad_weight(
                f"Line {numbers[at]}, the edge ({tails[at]!r}, {heads[at]!r}),", weights[at]
            )

        if error := complaint(~(values >= 0)):
            raise ValueError(error)
        return Block(tails, heads, values, complaint(np.isinf(values)))

    def _weight_in_dict(self, line: str) -> str:
        """Found by its key: nothing in a file is ever evaluated."""
        key = re.escape(str(self._options.weight))
        pattern = rf"""['"]{key}['"]: *(?:np\.\w+\()?'?([^,')}}]*)"""
        match = re.search(pattern, fields.without_dict(line, self._table.separator)[1])
        return match[1] if match else "1"

    def _broken(self, number: int, line: str, width: int) -> str:
        remedy = "Mend the line."
        if width > self._width:
            remedy = (
                "Quote a label that holds the separator, or pass columns= to ignore extra fields, "
                "or format='adjlist' if each line lists a node's neighbours."
            )
        found = f"{width} field{'s' * (width != 1)}"
        return f"Line {number} has {found}, where {self._width} are usual: {line[:100]!r}. {remedy}"


def _without_remark(token: str) -> str:
    match = _TRAILING_REMARK.fullmatch(token)
    return match[1] if match else token


def _has_odd_integers(content: bytes) -> bool:
    """Whether any field is one like 007, +7 or -0, which pandas would take for a plain integer."""
    is_signed = b"+" in content or b"-" in content
    if is_signed and re.search(rb"\+(?<![eE]\+)|-0(?<![eE]-0)(?!\.)", content):
        return True
    codes = np.frombuffer(b"\n" + content + b"\n", np.uint8)
    is_digit = codes - ord("0") < 10
    zeros = np.flatnonzero((codes[1:-1] == ord("0")) & is_digit[2:] & ~is_digit[:-2])
    return not np.isin(codes[zeros], list(b".+-")).all()
