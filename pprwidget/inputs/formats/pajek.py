"""Pajek's networks (.net) and projects (.paj)."""

import re
from typing import Any

from pprwidget._display import some_of
from pprwidget.inputs import tokens
from pprwidget.inputs.attributes import attribute_frame, check_attribute_count
from pprwidget.inputs.formats.numbered import NumberedEdges, parse_number, uncommented_lines
from pprwidget.inputs.options import Options
from pprwidget.inputs.raw import RawGraph, check_node_count, directions
from pprwidget.inputs.sniff.dialect import SPACES, split_line
from pprwidget.inputs.source import choose_part
from pprwidget.inputs.text import Text
from pprwidget.labels.index import Labels, label_index

_ATTRIBUTE_KEY = re.compile(r"(?!(inf|infinity|nan)$)[^\W\d_]\w*", re.IGNORECASE)
_RELATION = re.compile(r'\*\w+\s*:\s*(\d+)\s*"?([^"]*)')
_NOT_NETWORKS = ("*partition", "*vector", "*permutation", "*cluster", "*hierarchy")

Lines = list[tuple[int, str]]


def read_pajek(text: Text, options: Options) -> RawGraph:
    content = text.read()
    networks, part = _networks(content), text.source.take_part()
    # With one network, part= may name one of its relations.
    if len(networks) > 1 or part in networks:
        lines, part = networks[text.source.part_or_first(list(networks), "network")], None
    else:
        (lines,) = networks.values()
    (number, line), *lines = lines
    sizes = line.split()[1:]
    check_node_count(size := parse_number(int, [*sizes, ""][0], number), len(content) // 4)
    n_left = int(sizes[1]) if sizes[1:] and sizes[1].isdecimal() else 0  # if two-mode
    relations = {m[1]: m[2].strip() or m[1] for _, x in lines if (m := _RELATION.match(x))}
    relations = {m[1]: m[1] for _, x in lines if (m := re.match(r"(\d+):", x))} | relations
    chosen = part and choose_part(list(dict.fromkeys(relations.values())), part, "relation")

    edges, flags, nodes = NumberedEdges(size, first=1), list[bool](), dict[int, Any]()
    section, relation, row = "*vertices", "", 0
    for number, line in lines:
        if (parts := split_line(line, SPACES)) is None:
            raise ValueError(f"Line {number} opens a quote that is never closed.")
        if line.startswith("*"):
            section, row = parts[0].lower().partition(":")[0], 0
            relation = named[1] if (named := _RELATION.match(line)) else ""
            continue
        own = parts.pop(0)[:-1] if parts[0].endswith(":") and parts[1:] else relation
        if section == "*vertices":
            nodes[edges.node(parts[0], number)] = _vertex(parts)
        elif chosen and relations.get(own) != chosen:
            continue
        elif section in ("*edges", "*arcs") and len(parts) > 1:
            has_weight = len(parts) > 2 and not _ATTRIBUTE_KEY.fullmatch(parts[2])
            edges.add(number, *parts[: 2 + has_weight])
        elif section in ("*edgeslist", "*arcslist"):
            for other in parts[1:]:  # a sign there only says how to draw the line
                edges.add(number, parts[0].removeprefix("-"), other.removeprefix("-"))
        elif section == "*matrix" and len(parts) in (size, size - n_left):
            row += 1
            for column, weight in enumerate(parts, 1 + size - len(parts)):
                if parse_number(float, weight, number):
                    edges.add(number, row, column, weight)
        else:
            raise ValueError(f"Line {number} does not belong under {section}: {line[:100]!r}.")
        flags += [not section.startswith("*edges")] * (len(edges) - len(flags))
    raw = edges.to_raw("a Pajek network", options, directed=directions(flags, False))
    if nodes:
        _label_nodes(raw, [nodes.get(node, {}) for node in range(size)])
    if len(relations) > 1 and not chosen:
        names = some_of(relations.values())
        raw.notes.append(f"the relations {names} all count as edges; part= picks one")
    return raw


def _networks(content: str) -> dict[str, Lines]:
    """The lines of each network from its *Vertices on, by its name or else its number."""
    networks: dict[str, Lines] = {}
    lines: Lines = []  # at first any title, which no network keeps
    name, is_network = "", True
    for number, line in uncommented_lines(content):
        keyword = line.split()[0].lower() if line.startswith("*") else ""
        if keyword == "*network" or keyword in _NOT_NETWORKS:
            lines, name, is_network = [], line[len(keyword) :].strip(' \t"'), keyword == "*network"
        elif keyword == "*vertices" and is_network:
            key = name if name and name not in networks else f"{name} {len(networks) + 1}".strip()
            lines = networks[key] = [(number, line)]
        elif line:
            lines.append((number, line))
    if not networks:
        raise ValueError("It has no network with a *Vertices line, as a Pajek file must.")
    # A partition that was pasted in has a *Vertices line too, but no section of edges.
    return {k: v for k, v in networks.items() if any(x[0] == "*" for _, x in v[1:])} or networks


def _label_nodes(raw: RawGraph, records: list[dict[str, Any]]) -> None:
    names = tokens.typed_labels([r.get("label", str(at)) for at, r in enumerate(records, 1)])
    check_attribute_count(records)
    raw.attributes = attribute_frame(records)
    if len(set(names)) == len(records):
        raw.labels, raw.notes = Labels(label_index(names)), []
        raw.attributes = raw.attributes.drop(columns="label", errors="ignore")
    else:
        raw.notes.append("some values of 'label' repeat, so they are no labels")


def _vertex(parts: list[str]) -> dict[str, Any]:
    record: dict[str, Any] = {"label": parts[1]} if len(parts) > 1 else {}
    rest = parts[2:]
    for axis in "xyz":
        if rest and tokens.is_number(rest[0]):
            record[axis] = tokens.to_numbers([rest.pop(0)], ".")[0]
    if len(rest) % 2:
        record["shape"] = rest.pop(0)
    return record | dict(zip(rest[0::2], rest[1::2], strict=True))
