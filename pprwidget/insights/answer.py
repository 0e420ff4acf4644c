"""A path's answer: the recommended set, and what must be said with it."""

from __future__ import annotations

from dataclasses import replace
from weakref import WeakKeyDictionary

from pprwidget.insights.grouping import seed_groups
from pprwidget.insights.recommend import recommend, where_it_shows
from pprwidget.solving.node_set import NodeSet
from pprwidget.solving.solved import Solved

_ANSWERS: WeakKeyDictionary[Solved, NodeSet] = WeakKeyDictionary()


def answer(path: Solved) -> NodeSet:
    """Worked out once for each path."""
    if (found := _ANSWERS.get(path)) is None:
        found = where_it_shows(path, recommend(path))
        found = _ANSWERS[path] = replace(found, seed_groups=seed_groups(path, len(found.nodes)))
    return found
