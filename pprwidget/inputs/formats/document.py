"""`Document`: the nodes, edges and attributes that GML, GraphML and similar readers collect."""

import re
from collections.abc import Callable, Hashable, Sequence
from typing import Any

import numpy as np

from pprwidget._display import count
from pprwidget.inputs.attributes import (
    attribute_frame,
    check_attribute_count,
    example_values,
    is_numeric_value,
    weights_from_records,
)
from pprwidget.inputs.options import DEFAULT_WEIGHT, Options
from pprwidget.inputs.raw import RawGraph, directions
from pprwidget.inputs.sniff.column_names import normalize_name, weight_column
from pprwidget.inputs.tokens import is_na, typed_labels, typed_values
from pprwidget.labels.index import Labels, label_index

MAX_DEPTH = 100  # levels of nesting
_GENERATED_ID = re.compile(r"n?-?\d+(\.0+)?")

Record = dict[Any, Any]
Declared = tuple[str, Callable[[str], Any]]  # an attribute's name, and its `converter`
_BOOLEANS = {"true": True, "1": True, "false": False, "0": False}


def depth_error() -> ValueError:
    return ValueError(f"It is nested more than {MAX_DEPTH} levels deep, which graphs are not.")


class Document:
    """A graph as a file declares it: a dict of attributes for each node and each edge."""

    def __init__(self, source: str, *, directed: bool | None = False) -> None:
        self.source, self.directed = source, directed
        self.nodes: dict[Any, Record] = {}
        self.ends: list[Any] = []  # each edge's tail and then its head
        self.edges: list[Record] = []
        self._directions: list[bool | None] = []
        self.node_defaults: Record = {}
        self.edge_defaults: Record = {}
        self.notes: list[str] = []

    def add_node(self, node: Any, record: Record) -> None:
        if node is None:
            raise ValueError(f"Node {len(self.nodes)} (counting from 0) has no id.")
        if node in self.nodes:
            raise ValueError(f"Two of its nodes have the same id, {node!r}.")
        self.nodes[node] = record

    def add_edge(self, tail: Any, head: Any, record: Record, directed: Any = None) -> None:
        """Add an edge. `directed` overrides the graph's own flag if it says true or false."""
        if tail is None or head is None:
            raise ValueError(
                f"Edge {len(self.edges)} (counting from 0) lacks a source or a target."
            )
        self.ends += tail, head
        self.edges.append(record)
        self._directions.append(directed if directed is None else as_flag(directed))

    def undeclared(self) -> list[Any]:
        return [end for end in dict.fromkeys(self.ends) if end not in self.nodes]

    def check_declared(self) -> None:
        if unknown := self.undeclared():
            raise ValueError(f"An edge names the node {unknown[0]!r}, which is not declared.")

    def type_attributes(self) -> None:
        """Convert numeric node attributes, for formats in which every value is text."""
        by_attribute: dict[Any, list[Record]] = {}
        for record in self.nodes.values():
            for name in record:
                by_attribute.setdefault(name, []).append(record)
        for name, records in by_attribute.items():
            values = typed_values([record[name] for record in records])
            for record, value in zip(records, values, strict=True):
                record[name] = value

    def to_raw(
        self,
        options: Options,
        name_keys: Sequence[str] | None = (),
        weight_name: str | None = None,
    ) -> RawGraph:
        """Convert to a `RawGraph`.

        If the ids are only numbers, the first attribute in `name_keys` that is unique gives the
        labels. With None, the ids are the labels and keep their type. `weight_name` is the format's
        own word for a weight.
        """
        if (undeclared := self.undeclared()) and self.nodes:
            self.notes.append(f"{count(len(undeclared), 'node')} named only by edges")
        self.nodes.update((node, {}) for node in undeclared)
        numbers = {node: at for at, node in enumerate(self.nodes)}
        ends = np.fromiter(map(numbers.__getitem__, self.ends), np.intp, len(self.ends))
        tails, heads = ends[0::2], ends[1::2]
        directed = directions(self._directions, self.directed)
        weights, notes = self._weights(options.weight, weight_name)
        records, defaults = list(self.nodes.values()), self.node_defaults
        check_attribute_count(records, defaults)
        records = [defaults | record for record in records] if defaults else records
        labels = list(numbers) if name_keys is None else self._labels(records, name_keys, notes)
        index, attributes = Labels(label_index(labels)), attribute_frame(records)
        notes += self.notes
        return RawGraph(index, tails, heads, weights, self.source, directed, notes, attributes)

    def _weights(self, weight: Hashable | None, weight_name: str | None) -> tuple[Any, list[str]]:
        for record in (self.edge_defaults, *self.edges):
            if "" in (values := record.values()) or None in values:  # these mean "not set"
                for name in [name for name, value in record.items() if value in ("", None)]:
                    del record[name]
        examples = self.edge_defaults | example_values(self.edges)
        for name in ("id", "SUID"):
            examples.pop(name, None)
        names = list(examples)
        if weight == DEFAULT_WEIGHT and (at := weight_column(names)) is not None:
            if "weight" in normalize_name(names[at]) or is_numeric_value(examples[names[at]]):
                weight = names[at]
        elif weight == DEFAULT_WEIGHT and weight_name in examples:
            weight = weight_name
        if weight in self.edge_defaults:
            for record in self.edges:
                record.setdefault(weight, self.edge_defaults[weight])
        weights, notes = weights_from_records(self.edges, weight, examples)
        return weights, [f"weights from the attribute {weight!r}"] * (weights is not None) + notes

    def _labels(
        self, records: list[Record], keys: Sequence[str], notes: list[str]
    ) -> Sequence[Any]:
        given = list(self.nodes)
        ids = _distinct(given)
        are_numbers = all(_GENERATED_ID.fullmatch(str(x)) for x in ids)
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


def as_flag(value: Any) -> bool | None:
    """True or False for the ways in which files write them, and otherwise None."""
    return _BOOLEANS.get(str(value).strip().lower())


def converter(kind: str | None) -> Callable[[str], Any]:
    """A function that parses text as a declared type. Text that does not fit is left as text."""
    kind = (kind or "").lower()
    if kind in ("int", "integer", "long", "short", "byte", "biginteger"):
        return _parse_integer
    if kind in ("float", "double", "real", "bigdecimal"):
        return parse_float
    return _parse_boolean if kind == "boolean" else str


def parse_float(text: str) -> Any:
    try:
        return float(text)
    except ValueError:
        return None if is_na(text.strip()) else text


def _parse_integer(text: str) -> Any:
    try:
        return int(text)
    except ValueError:
        return parse_float(text)


def _parse_boolean(text: str) -> Any:
    return _BOOLEANS.get(text.strip().lower(), text.strip() or None)
