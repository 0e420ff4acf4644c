"""The recommended set of a path, with the groups that its seeds fall into."""

from __future__ import annotations

from dataclasses import replace
from weakref import WeakKeyDictionary

from pprwidget.insights.grouping import seed_groups
from pprwidget.insights.recommend import at_clearest_eps, recommend
from pprwidget.solving.node_set import NodeSet
from pprwidget.solving.solved import Solved

_ANSWERS: WeakKeyDictionary[Solved, NodeSet] = WeakKeyDictionary()


def answer(path: Solved) -> NodeSet:
    """The recommended set. It is computed once for each path."""
    if (found := _ANSWERS.get(path)) is None:
        found = at_clearest_eps(path, recommend(path))
        found = _ANSWERS[path] = replace(found, seed_groups=seed_groups(path, len(found.nodes)))
    return found
