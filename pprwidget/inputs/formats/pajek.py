"""Pajek's .net files."""

from __future__ import annotations

import re
from typing import Any

from pprwidget.inputs import tokens
from pprwidget.inputs.attributes import attribute_frame, check_attribute_count
from pprwidget.inputs.formats.numbered import NumberedEdges, parse_number, uncommented_lines
from pprwidget.inputs.options import Options
from pprwidget.inputs.raw import RawGraph, check_node_count
from pprwidget.inputs.sniff.dialect import SPACES, split_line
from pprwidget.inputs.text import Text
from pprwidget.labels.index import Labels, label_index

_ATTRIBUTE_KEY = re.compile(r"(?!(inf|infinity|nan)$)[^\W\d_]+", re.IGNORECASE)


def read_pajek(text: Text, options: Options) -> RawGraph:
    content = text.read()
    edges, section, row, size, n_left, directed = None, "", 0, 0, 0, False
    nodes: dict[int, dict[str, Any]] = {}
    for number, line in uncommented_lines(content):
        parts = split_line(line, SPACES)
        if parts is None:
            raise ValueError(f"Line {number} opens a quote that is never closed.")
        if line.startswith("*"):
            section, row = parts[0].lower(), 0
            directed |= section in ("*arcs", "*arcslist", "*matrix")
            if section in ("*partition", "*vector") or (
                section == "*vertices" and edges is not None
            ):
                break  # the rest of a project file
            if section == "*vertices":
                check_node_count(
                    size := parse_number(int, [*parts, ""][1], number), len(content) // 4
                )
                edges = NumberedEdges(size, first=1)
                n_left = int(parts[2]) if parts[2:] and parts[2].isdecimal() else 0  # if two-mode
        elif not line:
            continue
        elif edges is None:
            raise ValueError(f"Line {number} comes before *Vertices: {line[:100]!r}.")
        elif section == "*vertices":
            nodes[edges.node(parts[0], number)] = _vertex(parts)
        elif section in ("*edges", "*arcs") and len(parts) > 1:
            has_weight = len(parts) > 2 and not _ATTRIBUTE_KEY.fullmatch(parts[2])
            edges.add(number, *parts[: 2 + has_weight])
        elif section in ("*edgeslist", "*arcslist"):
            for other in parts[1:]:
                edges.add(number, parts[0], other)
        elif section == "*matrix" and len(parts) in (size, size - n_left):
            row += 1
            for column, weight in enumerate(parts, 1 + size - len(parts)):
                if parse_number(float, weight, number):
                    edges.add(number, row, column, weight)
        else:
            raise ValueError(f"Line {number} does not belong under {section}: {line[:100]!r}.")
    if edges is None:
        raise ValueError("It has no *Vertices line, as a Pajek file must.")
    raw = edges.to_raw("a Pajek network", options, directed=directed)
    if nodes:
        records = [nodes.get(node, {}) for node in range(size)]
        names = tokens.typed_labels([r.get("label", str(at)) for at, r in enumerate(records, 1)])
        check_attribute_count(records)
        raw.attributes = attribute_frame(records)
        if len(set(names)) == size:
            raw.labels, raw.notes = Labels(label_index(names)), []
            raw.attributes = raw.attributes.drop(columns="label", errors="ignore")
    return raw


def _vertex(parts: list[str]) -> dict[str, Any]:
    record: dict[str, Any] = {"label": parts[1]} if len(parts) > 1 else {}
    rest = parts[2:]
    for axis in "xyz":
        if rest and tokens.is_number(rest[0]):
            record[axis] = tokens.to_numbers([rest.pop(0)], ".")[0]
    if len(rest) % 2:
        record["shape"] = rest.pop(0)
    return record | dict(zip(rest[0::2], rest[1::2], strict=True))
