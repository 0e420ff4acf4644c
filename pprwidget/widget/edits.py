"""Edits as steps that can be applied again. js/src/sets/edits.ts reads them."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from pprwidget.engine.sets import Nodes
from pprwidget.insights.edits import apply_edit
from pprwidget.solving.node_set import NodeSet
from pprwidget.widget.wire import Message


class Step(NamedTuple):
    action: str  # "edit" or "refine"
    added: tuple[int, ...]
    removed: tuple[int, ...]

    @classmethod
    def read(cls, sent: Message) -> Step:
        return cls(sent["action"], tuple(sent["added"]), tuple(sent["removed"]))

    @classmethod
    def between(cls, action: str, before: Nodes, after: Nodes) -> Step:
        added, removed = after[~np.isin(after, before)], before[~np.isin(before, after)]
        return cls(action, tuple(added.tolist()), tuple(removed.tolist()))


def applied(found: NodeSet, steps: Iterable[Step]) -> NodeSet:
    graph = found.adjacency
    for action, *moved in steps:
        added, removed = (np.array(list(dict.fromkeys(nodes)), np.int64) for nodes in moved)
        if any(not 0 <= node < graph.n_nodes for nodes in moved for node in nodes):
            raise ValueError("The edit names a node that is not in the graph.")
        found = apply_edit(found, action, added, removed)
    return found
