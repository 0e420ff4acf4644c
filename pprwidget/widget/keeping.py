"""Sets that have been given a name."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import count
from typing import Any

import numpy as np

from pprwidget.engine.sets import Nodes
from pprwidget.graph.data import GraphData
from pprwidget.graph.search import captions
from pprwidget.insights.edits import set_from_nodes
from pprwidget.results.community import Community, labelled_set_of
from pprwidget.results.exports.content import ExportContent
from pprwidget.results.labelled_set import LabelledSet
from pprwidget.widget.stop import Stop
from pprwidget.widget.wire import Message, text


@dataclass(frozen=True, eq=False)
class Kept:
    stop: Stop
    community: Community

    @cached_property
    def described(self) -> Message:
        found = labelled_set_of(self.community).node_set
        return {
            "spot": self.stop.spot(),
            "nodes": found.nodes.tolist(),
            "conductance": None if math.isnan(found.conductance) else found.conductance,
        }


def new_name(name: Any, members: LabelledSet, taken: Mapping[str, Kept]) -> str:
    """The user's name for a set, checked, or with None one that is free."""
    if name is None:
        seeds = members.node_set.seeds
        more = f" +{len(seeds) - 1}" if len(seeds) > 1 else ""
        stem = f"{members.size} around {short_names(members.graph, seeds[:1])[0]}{more}"
        names = (f"{stem} ({number})" if number > 1 else stem for number in count(1))
        return next(each for each in names if each not in taken)
    if not isinstance(name, str) or not name.strip():
        raise ValueError(f"A set's name must be text that is not blank, but it is {name!r}.")
    wanted = text(name).strip()
    if wanted in taken:
        raise ValueError(f"A set is already kept as {wanted!r}. Choose another name.")
    if wanted == "node":
        raise ValueError("'node' heads the labels in an export. Choose another name.")
    return wanted


def short_names(graph: GraphData, nodes: Nodes) -> list[str]:
    labels, names = graph.labels.listed(nodes), captions(graph, nodes) or [""] * len(nodes)
    return [text(name or label) for label, name in zip(labels, names, strict=True)]


def membership(graph: GraphData, kept: Mapping[str, Kept]) -> ExportContent:
    """A row for each node of the union, and a column of ones and zeros for each set."""
    if not kept:
        raise ValueError("No set has been kept. Press Keep, or call explorer.keep(name).")
    sets = {name: labelled_set_of(each.community) for name, each in kept.items()}
    everyone = np.concatenate([each.node_set.nodes for each in sets.values()])
    union = np.array(list(dict.fromkeys(everyone.tolist())), np.int64)
    columns = {
        name: np.isin(union, each.node_set.nodes).astype(int).tolist()
        for name, each in sets.items()
    }
    edges = LabelledSet(graph, set_from_nodes(graph.adjacency, union)).edges
    provenance = {"sets": {name: each.provenance() for name, each in sets.items()}}
    return ExportContent({"node": graph.labels.listed(union), **columns}, edges, provenance)
