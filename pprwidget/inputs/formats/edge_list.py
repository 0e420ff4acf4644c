"""Edge lists in delimited text. They are parsed in blocks, so they may be larger than memory."""

from __future__ import annotations

import io
import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pprwidget._display import count
from pprwidget._warnings import warn
from pprwidget.inputs import tokens
from pprwidget.inputs.numbering import Numbering, gather_distinct
from pprwidget.inputs.options import DEFAULT_WEIGHT, Options
from pprwidget.inputs.raw import Arcs, RawGraph, concatenate_arcs, weight_message
from pprwidget.inputs.sniff.column_names import named_endpoints
from pprwidget.inputs.sniff.dialect import BLANKS, Dialect, width_of, without_dict
from pprwidget.inputs.sniff.roles import Roles, split_edge_name
from pprwidget.inputs.text import Text
from pprwidget.inputs.tokens import is_integer_text
from pprwidget.inputs.two_mode import TwoModeNumbering, check_one_mode
from pprwidget.labels.index import Labels

_KONECT = re.compile(r"%\s*(sym|asym|bip)\s+\w+")
# Published similarity scores overflow now and then. More infinite weights than this are an error.
_MAX_INFINITE_SHARE = 1e-3
_MIN_COUNTED_EDGES = 10  # with fewer edges, the first line may equal their number by chance

_ODD_SPACES = "\r\v\f\x1c\x1d\x1e\x1f\xa0"  # pandas and Python differ on these
# From pandas 3.1 on, floats are always exact, and the option is deprecated.
_IS_OLD_PANDAS = tuple(map(int, pd.__version__.split(".")[:2])) < (3, 1)
_EXACT_FLOATS: dict[str, Any] = {"float_precision": "round_trip"} if _IS_OLD_PANDAS else {}
_COMMENTED = re.compile(r"\A(\d+)\s+#.*\Z")


class EdgeList:
    """Reads an edge list, whole with `to_raw` or else in three steps.

    Take all the blocks from `keyed_blocks`, call `finish`, and pass each block to `numbered`.
    """

    def __init__(self, text: Text, dialect: Dialect, options: Options) -> None:
        self._text, self._dialect, self._options = text, dialect, options
        konect = _KONECT.match(dialect.preamble[0]) if dialect.preamble else None
        self._kind = konect[1] if konect else None
        self.directed = self._kind == "asym" if konect else None
        self.attributes: pd.DataFrame | None = None
        self.first_arcs: Arcs = concatenate_arcs([], False)
        if dialect.has_dicts:
            key, options = options.weight, replace(options, weight=None)
            if key not in (None, DEFAULT_WEIGHT) and f"{key!r}:" not in "".join(text.head()[0]):
                raise ValueError(f"No edge has the weight attribute {key!r}.")
        self._roles = Roles(dialect.as_sample(), options)
        needs_sides = (options.two_mode or self._roles.may_be_two_mode) and self._kind != "bip"
        self._ends: list[list[NDArray[np.integer]]] = [[], []] if needs_sides else []
        self._sides: TwoModeNumbering | None = None
        self._numbering = Numbering()
        self._n_edges = self._first_row_uses = self._n_infinite = self._n_zeros = 0
        self._first_infinite, self._max_weight = "", 0.0
        self._fault = ""  # why the guessed column cannot hold the weights after all

    def to_raw(self) -> RawGraph:
        chunks = list(self.keyed_blocks())
        labels, notes = self.finish()
        is_weighted = not self._fault and any(weights is not None for _, _, weights in chunks)
        arcs = concatenate_arcs(
            [self.numbered(chunks.pop(0)) for _ in range(len(chunks))], is_weighted
        )
        return RawGraph(labels, *arcs, "an edge list", self.directed, notes, self.attributes)

    def keyed_blocks(self) -> Iterator[Arcs]:
        """Blocks of edges whose endpoints are provisional keys, as `Numbering` gives them."""
        first_row = None
        for arcs in self._numbering.keyed(self._checked_blocks()):
            for seen, keys in zip(self._ends, arcs[:2], strict=False):
                gather_distinct(seen, keys)
            if not self._n_edges:
                self.first_arcs = arcs
            self._n_edges += len(arcs[0])
            if self._dialect.may_have_header:
                first_row = first_row or {int(arcs[0][0]), int(arcs[1][0])}
                self._first_row_uses += sum((x == key).sum() for x in arcs[:2] for key in first_row)
            yield arcs

    def _checked_blocks(self) -> Iterator[tuple[Any, Any, Any]]:
        for block in _Parser(self._dialect, self._roles, self._options).blocks(self._text):
            tails, heads, weights = block[:3]
            if self._roles.are_joined and len(tails):
                tails, heads = zip(*map(split_edge_name, tails, heads), strict=True)
            if self._kind == "bip":
                tails, heads = [f"left {end}" for end in tails], [f"right {end}" for end in heads]
            if block.fault and not self._roles.is_weight_a_guess:
                raise ValueError(block.fault)
            self._fault = self._fault or block.fault
            if weights is not None:
                is_finite = np.isfinite(weights)
                self._n_zeros += int((weights == 0).sum())
                self._n_infinite += len(is_finite) - int(is_finite.sum())
                self._max_weight = weights.max(initial=self._max_weight, where=is_finite)
                self._first_infinite = self._first_infinite or block.first_infinite
            yield tails, heads, weights

    def finish(self) -> tuple[Labels, list[str]]:
        """Make the checks that need the whole file. Return the labels, and notes for the report."""
        dialect, (labels, id_notes) = self._dialect, self._numbering.finish()
        if self._options.header == "guess":
            self._check_first_row(labels)
        if self._n_infinite > _MAX_INFINITE_SHARE * self._n_edges and not self._fault:
            if not self._roles.is_weight_a_guess:
                raise ValueError(self._first_infinite)
            self._fault = self._first_infinite
        if self._fault:
            fault = self._fault.partition(". Weights must")[0].replace("Line", "line", 1)
            self._roles.drop_weight(fault)
            self._n_infinite = 0
        zeros = self._n_zeros / self._n_edges
        notes = dialect.notes + self._roles.describe(labels, zeros) + id_notes
        if dialect.has_dicts and self._options.weight:
            notes.append(f"weights from the key {self._options.weight!r}, where an edge has it")
        if self._ends:
            tails, heads, _ = self._numbering.nodes((*map(np.concatenate, self._ends), None))  # type: ignore[arg-type]
            if not self._options.two_mode:
                notes += check_one_mode(labels, tails, heads, self._roles.names)
            else:
                self._sides = sides = TwoModeNumbering(labels, tails, heads, self._roles.names)
                labels, self.attributes, self.directed = sides.labels, sides.attributes, False
                notes.append(sides.note)
        if dialect.may_have_header:
            notes.append("no header: the first line is an edge")
        if self._kind == "bip":
            notes.append("bipartite, so the two sides' ids are 'left 1', 'right 1' and so on")
        if self._n_infinite:
            notes.append(
                f"{count(self._n_infinite, 'infinite weight')} lowered to the largest finite one, "
                f"{self._max_weight:g}"
            )
            warn(f"{self._text.source.path.name}: {notes[-1]}.")
        return labels, notes

    def numbered(self, arcs: Arcs) -> Arcs:
        """Turn a block's keys into node numbers."""
        arcs = self._numbering.nodes(arcs)
        tails, heads, weights = self._sides.renumbered(arcs) if self._sides else arcs
        if self._n_infinite and weights is not None:
            weights = np.minimum(weights, self._max_weight)
        return tails, heads, None if self._fault else weights

    def _check_first_row(self, labels: Labels) -> None:
        number, row = self._dialect.sample[0]
        names = self._roles.names or ()
        if not (labels.are_integers or named_endpoints(names)) and labels.index.isin(names).any():
            warn(f"Took {names} for a header, but such a node exists. If not, pass header=False.")
        ask = "Pass header=True to skip it, or header=False if it is an edge."
        # Names that occur only once suggest a header, unless most edges are separate pairs.
        if self._first_row_uses == 2 and len(labels) - 2 < 1.8 * (self._n_edges - 1):
            raise ValueError(
                f"Line {number}, {row[:2]}, could be a header or an edge: its names appear nowhere "
                f"else. {ask}"
            )
        if not self._dialect.names and labels.are_integers and all(map(is_integer_text, row[:2])):
            n_nodes, n_edges = map(int, row[:2])
            if n_nodes != n_edges == self._n_edges - 1 >= _MIN_COUNTED_EDGES and len(row) == 2:
                most = max(set(labels.index.tolist()) - {n_nodes, n_edges}, default=0)
                if 0 <= n_nodes - most <= 2:
                    raise ValueError(
                        f"Line {number}, {row}, could count the nodes and edges. {ask}"
                    )


class Block(NamedTuple):
    """Parsed edges. The endpoints are int64 arrays, or else lists or Series of text."""

    tails: Any
    heads: Any
    weights: NDArray[np.float64] | None
    first_infinite: str = ""  # the error for the first infinite weight
    fault: str = ""  # the error for the first weight that is negative or no number


class _Parser:
    def __init__(self, dialect: Dialect, roles: Roles, options: Options) -> None:
        self._dialect, self._roles, self._options = dialect, roles, options
        self._width, self._decimal, (_, first) = dialect.width, options.decimal, dialect.sample[0]
        self._are_integers = all(first[at:] and is_integer_text(first[at]) for at in roles.ends)

    def blocks(self, text: Text) -> Iterator[Block]:
        number, body_starts = 1, self._dialect.sample[0][0]
        for block in text.blocks():
            n_lines = block.count("\n")
            if number < body_starts:
                *above, block = (block + "\n").split("\n", min(body_starts - number, n_lines + 1))
                number, n_lines = number + len(above), n_lines - len(above)
            yield self.with_pandas(block) or self.by_row(block, number)
            number += n_lines

    def with_pandas(self, block: str) -> Block | None:
        """The fast path. None if `by_row` could read the block otherwise, or find a fault in it."""
        dialect, (tail, head), weight = self._dialect, self._roles.ends, self._roles.weight
        content = block.encode()
        if not self._is_regular(block) or (frame := self._parsed(content, {})) is None:
            return None
        are_integers = frame.dtypes[tail] == frame.dtypes[head] == np.int64
        if are_integers and not _has_odd_integers(content):
            ends: list[Any] = [frame[tail].to_numpy(), frame[head].to_numpy()]
        else:
            # pandas is several times quicker at text that it finds than at text that it is told of.
            types = {at: str for at in (tail, head) if not isinstance(frame.at[0, at], str)}
            texts = self._parsed(content, types) if types else frame
            ends = [] if texts is None else [texts[tail], texts[head]]
            if any(blank in block for blank in BLANKS) and (not dialect.is_spaced or '"' in block):
                ends = [column.str.strip(BLANKS) for column in ends]
            if not ends or any((column == "").any() for column in ends):
                return None
            if dialect.names and (ends[0] == dialect.names[tail]).any():
                return None  # it may be the header again
        if weight is None:
            return Block(ends[0], ends[1], None)
        if frame.dtypes[weight].kind not in ("i" if self._decimal == "," else "if"):
            return None
        weights = frame[weight].to_numpy(np.float64)
        are_usable = (np.isfinite(weights) & (weights >= 0)).all()
        return Block(ends[0], ends[1], weights) if are_usable else None

    def _is_regular(self, block: str) -> bool:
        """Whether a block has no comment, and pandas would split its lines as `split_line` does."""
        dialect, separator = self._dialect, self._dialect.separator
        is_plain = len(separator.encode()) == 1 and not (dialect.has_dicts or dialect.has_tuples)
        if not is_plain or any(space in block for space in _ODD_SPACES):
            return False
        before = "[ \t\n]" if dialect.is_spaced else "\n[ \t]*"
        for mark in filter(block.__contains__, dialect.marks):
            if self._are_integers or re.search(before + re.escape(mark), "\n" + block):
                return False
        return '"' not in block or _are_fields_quoted(block, separator + "\t" * dialect.is_spaced)

    def _parsed(self, content: bytes, types: dict[Any, Any]) -> pd.DataFrame | None:
        try:
            frame = pd.read_csv(
                io.BytesIO(content),
                sep=r"\s+" if self._dialect.is_spaced else self._dialect.separator,
                header=None,
                dtype=types,
                na_filter=False,
                low_memory=False,
                **_EXACT_FLOATS,
            )
        except (ValueError, OverflowError):
            return None
        return frame if frame.shape[1] == self._width else None

    def by_row(self, block: str, first: int) -> Block:
        dialect, (tail, head), weight = self._dialect, self._roles.ends, self._roles.weight
        lines, needed = block.split("\n"), max(tail, head, weight or 0) + 1
        widest = np.inf if self._options.columns else self._width
        numbers, tails, heads, weights = [], [], [], []
        for number, row in dialect.rows(lines, first):
            if row == dialect.names:
                continue  # a repeated header, from concatenated files
            if len(row) < needed or (len(row) > widest and width_of(row) > widest):
                raise ValueError(self._width_message(number, lines[number - first], width_of(row)))
            if not (row[tail] or row[head]) and "_labels" in (dialect.names or ()):
                continue  # Neo4j's APOC lists the nodes above the edges
            if not (row[tail] and row[head]):
                raise ValueError(f"Line {number} lacks a node: {lines[number - first][:100]!r}.")
            numbers.append(number)
            tails.append(row[tail])
            heads.append(row[head])
            if weight is not None:
                weights.append(row[weight])
        if self._are_integers and "#" in block and "#" in dialect.marks:
            heads, weights = ([_COMMENTED.sub(r"\1", x) for x in xs] for xs in (heads, weights))
        if dialect.has_dicts and self._options.weight is not None:
            weights = [self._weight_in_dict(lines[number - first]) for number in numbers]
        elif weight is None:
            return Block(tails, heads, None)
        if self._decimal is None and any("," in token for token in weights):
            self._decimal = tokens.decimal_mark(weights, dialect.separator)
        values = tokens.to_numbers(weights, self._decimal or ".")

        def message(is_bad: NDArray[np.bool_]) -> str:
            if not is_bad.any():
                return ""
            at = int(is_bad.argmax())
            return weight_message(
                f"Line {numbers[at]}, the edge ({tails[at]!r}, {heads[at]!r}),", weights[at]
            )

        return Block(tails, heads, values, message(np.isinf(values)), message(~(values >= 0)))

    def _weight_in_dict(self, line: str) -> str:
        """The weight in networkx's dict at the end of a line. It is matched, never evaluated."""
        key = re.escape(str(self._options.weight))
        pattern = rf"""['"]{key}['"]: *(?:np\.\w+\()?'?([^,')}}]*)"""
        match = re.search(pattern, without_dict(line, self._dialect.separator)[1])
        return match[1] if match else "1"

    def _width_message(self, number: int, line: str, width: int) -> str:
        remedy = "Mend the line."
        if width > self._width:
            remedy = (
                "Quote a label that holds the separator, or pass columns= to ignore extra fields, "
                "or format='adjlist' if each line lists a node's neighbours."
            )
        found = f"{width} field{'s' * (width != 1)}"
        return f"Line {number} has {found}, where {self._width} are usual: {line[:100]!r}. {remedy}"


def _are_fields_quoted(block: str, separators: str) -> bool:
    """Whether all quotes are around whole fields, or doubled in them, and none spans lines."""
    codes = np.frombuffer(f"\n{block}\n".encode(), np.uint8)
    quotes, breaks = (np.flatnonzero(codes == ord(mark)) for mark in '"\n')
    beside = codes[quotes[0::2] - 1].tobytes() + codes[quotes[1::2] + 1].tobytes()
    is_open = quotes.searchsorted(breaks) % 2
    return not (is_open.any() or beside.translate(None, f'{separators}"\n'.encode()))


def _has_odd_integers(content: bytes) -> bool:
    """Whether any field is one like 007, +7 or -0, which pandas would take for a plain integer."""
    is_signed = b"+" in content or b"-" in content
    if is_signed and re.search(rb"\+(?<![eE]\+)|-0(?<![eE]-0)(?!\.)", content):
        return True
    codes = np.frombuffer(b"\n" + content + b"\n", np.uint8)
    is_digit = codes - ord("0") < 10
    zeros = np.flatnonzero((codes[1:-1] == ord("0")) & is_digit[2:] & ~is_digit[:-2])
    return not np.isin(codes[zeros], list(b".+-")).all()
