"""Nodes and edges with their attributes, as each of these formats comes down to."""

from __future__ import annotations

import re
from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from pprwidget._display import count
from pprwidget.inputs.attributes import attribute_frame, check_room
from pprwidget.inputs.columns import DEFAULT_WEIGHT, simplify, usual_weight
from pprwidget.inputs.files.options import Options
from pprwidget.inputs.raw import RawGraph
from pprwidget.inputs.records import examples_of, is_amount, weights_from_records
from pprwidget.inputs.tokens import typed_labels, typed_values
from pprwidget.labels.index import Labels, label_index

DEEPEST = 100  # levels of nesting
_MADE_UP_ID = re.compile(r"n?-?\d+")

Record = dict[Any, Any]


def too_deep() -> ValueError:
    return ValueError(f"It is nested more than {DEEPEST} levels deep, which graphs are not.")


class Document:
    def __init__(self, source: str, *, directed: bool | None = False) -> None:
        self.source, self.directed = source, directed
        self.nodes: dict[Any, Record] = {}
        self.ends: list[Any] = []  # each edge's tail and then its head
        self.edges: list[Record] = []
        self.node_defaults: Record = {}
        self.edge_defaults: Record = {}
        self.notes: list[str] = []

    def add_node(self, node: Any, record: Record) -> None:
        if node is None:
            raise ValueError(f"Node {len(self.nodes)} (counting from 0) has no id.")
        if node in self.nodes:
            raise ValueError(f"Two of its nodes have the same id, {node!r}.")
        self.nodes[node] = record

    def add_edge(self, tail: Any, head: Any, record: Record) -> None:
        if tail is None or head is None:
            raise ValueError(
                f"Edge {len(self.edges)} (counting from 0) lacks a source or a target."
            )
        self.ends += tail, head
        self.edges.append(record)

    def undeclared(self) -> list[Any]:
        return [end for end in dict.fromkeys(self.ends) if end not in self.nodes]

    def check_declared(self) -> None:
        if unknown := self.undeclared():
            raise ValueError(f"An edge names the node {unknown[0]!r}, which is not declared.")

    def type_attributes(self) -> None:
        """For formats in which every value is text."""
        holders: dict[Any, list[Record]] = {}
        for record in self.nodes.values():
            for name in record:
                holders.setdefault(name, []).append(record)
        for name, records in holders.items():
            for record, value in zip(
                records, typed_values([r[name] for r in records]), strict=True
            ):
                record[name] = value

    def raw(
        self,
        options: Options,
        name_keys: Sequence[str] | None = (),
        usual: str | None = None,
    ) -> RawGraph:
        """`name_keys` may replace ids that are mere numbers; with None the ids keep their type.

        `usual` is the format's own word for a weight.
        """
        if (undeclared := self.undeclared()) and self.nodes:
            self.notes.append(f"{count(len(undeclared), 'node')} named only by edges")
        self.nodes.update((node, {}) for node in undeclared)
        numbers = {node: at for at, node in enumerate(self.nodes)}
        ends = np.fromiter(map(numbers.__getitem__, self.ends), np.intp, len(self.ends))
        tails, heads = ends[0::2], ends[1::2]
        if self.directed is False and name_keys is not None:
            tails, heads = np.minimum(tails, heads), np.maximum(tails, heads)  # so repeats add up
        weights, notes = self._weights(options.weight, usual)
        records = self._node_records()
        labels = list(numbers) if name_keys is None else self._labels(records, name_keys, notes)
        return RawGraph(
            Labels(label_index(labels)),
            tails,
            heads,
            weights,
            self.source,
            self.directed,
            notes + self.notes,
            attribute_frame(records),
        )

    def _weights(self, weight: Hashable | None, usual: str | None) -> tuple[Any, list[str]]:
        examples = self.edge_defaults | examples_of(self.edges)
        for name in ("id", "SUID"):
            examples.pop(name, None)
        names = list(examples)
        if weight == DEFAULT_WEIGHT and (at := usual_weight(names)) is not None:
            is_usable = "weight" in simplify(names[at]) or is_amount(examples[names[at]])
            weight = names[at] if is_usable else weight
        elif weight == DEFAULT_WEIGHT and usual in examples:
            weight = usual
        if weight in self.edge_defaults:
            for record in self.edges:
                record.setdefault(weight, self.edge_defaults[weight])
        weights, notes = weights_from_records(self.edges, weight, examples)
        return weights, [f"weights from the attribute {weight!r}"] * (weights is not None) + notes

    def _node_records(self) -> list[Record]:
        records = list(self.nodes.values())
        check_room(records, self.node_defaults)
        return (
            [self.node_defaults | record for record in records] if self.node_defaults else records
        )

    def _labels(
        self, records: list[Record], keys: Sequence[str], notes: list[str]
    ) -> Sequence[Any]:
        given = list(self.nodes)
        ids, are_numbers = _distinct(given), all(_MADE_UP_ID.fullmatch(str(x)) for x in given)
        for key in keys:
            names = [record.get(key) for record in records]
            is_usable = all(isinstance(n, str | int | float) and n == n != "" for n in names)
            if is_usable and len(set(names)) == len(names) and (are_numbers or names == given):
                for record in records:
                    del record[key]
                if (labels := _distinct(names)) != ids:
                    notes.append(f"labels from the attribute {key!r}")
                return labels
            if are_numbers and any(isinstance(name, str) for name in names):
                notes.append(f"some values of {key!r} repeat or are missing, so they are no labels")
        return ids


def _distinct(names: list[Any]) -> Sequence[Any]:
    typed = typed_labels(names)
    return typed if len(set(typed)) == len(names) else names
