"""Edge lists, whole or a block at a time."""

from __future__ import annotations

import re
from collections.abc import Iterator

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pprwidget._display import count
from pprwidget._warnings import warn
from pprwidget.inputs.columns import DEFAULT_WEIGHT
from pprwidget.inputs.files.edge_blocks import edge_blocks
from pprwidget.inputs.files.numbering import Numbering, gather_distinct
from pprwidget.inputs.files.options import Options
from pprwidget.inputs.files.table import Table
from pprwidget.inputs.files.text import Text
from pprwidget.inputs.raw import Arcs, RawGraph, joined
from pprwidget.inputs.sides import Sides, check_one_kind
from pprwidget.inputs.tables.roles import (
    Roles,
    assign_roles,
    describe_roles,
    end_names,
    may_be_two_mode,
)
from pprwidget.inputs.tokens import is_integer_text
from pprwidget.labels.index import Labels

_KONECT = re.compile(r"%\s*(sym|asym|bip)\s+\w+")
# Published similarity scores overflow now and then. More infinite weights than this are an error.
_RARE = 1e-3
_FEWEST_TO_COUNT = 10  # edges: with fewer, a first line that gives their number may be chance


class EdgeList:
    def __init__(self, text: Text, table: Table, options: Options) -> None:
        self._text, self._table, self._options = text, table, options
        konect = _KONECT.match(table.preamble[0]) if table.preamble else None
        self._kind = konect[1] if konect else None
        self.directed = self._kind == "asym" if konect else None
        self.attributes: pd.DataFrame | None = None
        self.first_arcs: Arcs = joined([], False)
        self._sample = table.as_sample()
        if table.has_dicts:
            self._roles = Roles(0, 1, None)
            self._check_weight_key()
        else:
            self._roles = assign_roles(self._sample, options)
        needs_sides = options.two_mode or may_be_two_mode(self._sample, self._roles, options)
        self._ends: list[list[NDArray[np.integer]]] = (
            [[], []] if needs_sides and self._kind != "bip" else []
        )
        self._sides: Sides | None = None
        self._numbering = Numbering()
        self._n_edges = self._first_row_uses = self._n_infinite = 0
        self._first_infinite, self._heaviest = "", 0.0

    def in_memory(self) -> RawGraph:
        chunks = list(self.keyed())
        labels, notes = self.finish()
        is_weighted = any(weights is not None for _, _, weights in chunks)
        arcs = joined([self.numbered(chunks.pop(0)) for _ in range(len(chunks))], is_weighted)
        return RawGraph(labels, *arcs, "an edge list", self.directed, notes, self.attributes)

    def keyed(self) -> Iterator[Arcs]:
        """Blocks of edges between provisional keys, which `numbered` turns into nodes."""
        first_row = None
        for block in edge_blocks(self._text, self._table, self._roles, self._options):
            if self._kind == "bip":
                block = block._replace(
                    tails=[f"left {end}" for end in block.tails],
                    heads=[f"right {end}" for end in block.heads],
                )
            if block.weights is not None:
                is_finite = np.isfinite(block.weights)
                self._n_infinite += len(is_finite) - int(is_finite.sum())
                self._heaviest = block.weights.max(initial=self._heaviest, where=is_finite)
                self._first_infinite = self._first_infinite or block.first_infinite
            if len(block.tails):
                arcs = (*self._numbering.keys(block.tails, block.heads), block.weights)
                for seen, keys in zip(self._ends, arcs[:2], strict=False):
                    gather_distinct(seen, keys)
                if not self._n_edges:
                    self.first_arcs = arcs
                self._n_edges += len(block.tails)
                if self._table.first_row_is_doubtful:
                    first_row = first_row or [int(arcs[0][0]), int(arcs[1][0])]
                    self._first_row_uses += int(
                        np.isin(arcs[0], first_row).sum() + np.isin(arcs[1], first_row).sum()
                    )
                yield arcs

    def finish(self) -> tuple[Labels, list[str]]:
        table, (labels, remarks) = self._table, self._numbering.finish()
        if self._options.header == "guess":
            self._check_first_row(labels)
        notes = table.notes + describe_roles(self._sample, self._roles, labels) + remarks
        if table.has_dicts and self._options.weight:
            notes.append(f"weights from the key {self._options.weight!r}, where an edge has it")
        if self._ends:
            tails, heads, _ = self._numbering.nodes((*map(np.concatenate, self._ends), None))  # type: ignore[arg-type]
            names = end_names(self._sample, self._roles)
            if not self._options.two_mode:
                check_one_kind(labels, tails, heads, names)
            else:
                self._sides = sides = Sides(labels, tails, heads, names)
                labels, self.attributes, self.directed = sides.labels, sides.attributes, False
                notes.append(sides.note)
        if table.first_row_is_doubtful:
            notes.append("no header: the first line is an edge")
        if self._kind == "bip":
            notes.append("bipartite, so the two sides' ids are 'left 1', 'right 1' and so on")
        if self._n_infinite > _RARE * self._n_edges:
            raise ValueError(self._first_infinite)
        if self._n_infinite:
            notes.append(
                f"{count(self._n_infinite, 'infinite weight')} lowered to the largest finite one, "
                f"{self._heaviest:g}"
            )
            warn(f"{self._text.source.path.name}: {notes[-1]}.")
        return labels, notes

    def numbered(self, arcs: Arcs) -> Arcs:
        arcs = self._numbering.nodes(arcs)
        tails, heads, weights = self._sides.renumbered(arcs) if self._sides else arcs
        if self._n_infinite and weights is not None:
            weights = np.minimum(weights, self._heaviest)
        return tails, heads, weights

    def _check_first_row(self, labels: Labels) -> None:
        number, row = self._table.sample[0]
        ask = "Pass header=True to skip it, or header=False if it is an edge."
        # In a graph that is mostly separate pairs, one more is no surprise.
        if self._first_row_uses == 2 and len(labels) - 2 < 1.8 * (self._n_edges - 1):
            raise ValueError(
                f"Line {number}, {row[:2]}, could be a header or an edge: its names appear nowhere "
                f"else. {ask}"
            )
        if not self._table.names and labels.are_integers and all(map(is_integer_text, row[:2])):
            claimed_nodes, claimed_edges = map(int, row[:2])
            if claimed_edges == self._n_edges - 1 >= _FEWEST_TO_COUNT and len(row) == 2:
                others = set(labels.index.tolist()) - {claimed_nodes, claimed_edges}
                if (
                    claimed_nodes != claimed_edges
                    and 0 <= claimed_nodes - max(others, default=0) <= 2
                ):
                    raise ValueError(
                        f"Line {number}, {row}, could count the nodes and edges. {ask}"
                    )

    def _check_weight_key(self) -> None:
        weight, (lines, _) = self._options.weight, self._text.head()
        if weight not in (None, DEFAULT_WEIGHT) and not any(
            f"{weight!r}:" in line for line in lines
        ):
            raise ValueError(f"No edge has the weight attribute {weight!r}.")
