"""Finding the nodes that a pasted list of names refers to."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from functools import cache, partial

import numpy as np

from pprwidget._display import count
from pprwidget.graph.data import GraphData
from pprwidget.graph.search import NodeSearch, captions

_QUOTED = r"""(?:"([^"]*)"|'([^']*)')[\s,;]*"""
_MAX_NAMED = 200


@dataclass
class PasteResult:
    nodes: list[int] = field(default_factory=list)
    unknown: list[str] = field(default_factory=list)
    ambiguous: list[str] = field(default_factory=list)
    isolated: list[str] = field(default_factory=list)

    def report(self) -> str:
        """Say which names did not become seeds, and why. Empty if all did."""
        faults = {
            "Not found": self.unknown,
            "Fit several nodes": self.ambiguous,
            "Have no edges": self.isolated,
        }
        sentences = [f"{fault}: {_joined(names)}." for fault, names in faults.items() if names]
        return (
            " ".join([f"Took {count(len(self.nodes), 'seed')}.", *sentences]) if sentences else ""
        )


def _joined(names: list[str]) -> str:
    more = f" and {len(names) - _MAX_NAMED:,} more" if len(names) > _MAX_NAMED else ""
    return "; ".join(names[:_MAX_NAMED]) + more


def read_list(graph: GraphData, search: NodeSearch, pasted: str) -> PasteResult:
    """Look up each name, which must match a whole label or caption, ignoring case."""
    named = cache(partial(_nodes_named, graph, search))
    lines = _split(pasted, r"[\r\n\t]")
    names: list[str] = []
    for line in lines:
        # A name may hold commas and spaces, so a line is split only if it names no node.
        pieces = [line] if named(line) else _split_line(line, at_spaces=len(lines) == 1)
        is_list = len(lines) == 1 or 2 * sum(bool(named(each)) for each in pieces) > len(pieces)
        names += pieces if is_list else [line]

    outcome = PasteResult()
    for name in dict.fromkeys(names):
        nodes = named(name)
        if len(nodes) != 1:
            (outcome.ambiguous if nodes else outcome.unknown).append(name)
        elif graph.adjacency.degrees[nodes[0]] == 0:
            outcome.isolated.append(name)
        else:
            outcome.nodes += nodes
    outcome.nodes = list(dict.fromkeys(outcome.nodes))
    return outcome


def _split(text: str, separator: str) -> list[str]:
    return list(filter(None, map(str.strip, re.split(separator, text))))


def _split_line(line: str, *, at_spaces: bool) -> list[str]:
    """Split a line into names. It may be a list as Python prints it."""
    line = line.strip("[]{}")
    if re.fullmatch(f"(?:{_QUOTED})+", line):
        return [name for a, b in re.findall(_QUOTED, line) if (name := (a or b).strip())]
    return _split(line, ";" if ";" in line else "," if "," in line or not at_spaces else r"\s")


def _nodes_named(graph: GraphData, search: NodeSearch, name: str) -> list[int]:
    for label in (name, int(name) if re.fullmatch(r"-?[0-9]{1,30}", name) else name):
        if (node := graph.labels.find(label)) is not None:
            return [node]
    nodes = np.array(search.find(name, 2), np.int64)
    spellings = zip(
        graph.labels.listed(nodes), captions(graph, nodes) or [""] * len(nodes), strict=True
    )
    return [
        node
        for node, names in zip(nodes.tolist(), spellings, strict=True)
        if name.casefold() in (str(each).casefold() for each in names)
    ]
