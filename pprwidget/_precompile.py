"""A program that fills the cache of kernels. `_cache.fill_in_background` runs it."""

import numpy as np

from pprwidget._jit import read_only
from pprwidget.api.find_community import find_community
from pprwidget.engine import sets
from pprwidget.engine.state import Csr
from pprwidget.engine.sweep import sweep_records
from pprwidget.engine.trace import NO_START
from pprwidget.engine.workspace import Workspace


def compile_later_kernels() -> None:
    """Call with empty arrays the kernels that the parent process needs after the pushes.

    The slowest comes first. The others are in the reverse of the parent's order, so that few are
    compiled by both.
    """
    nodes, floats, flags = np.empty(0, np.int64), np.empty(0), np.empty(0, bool)
    slots, weights = np.empty(0, np.uint32), read_only(floats)
    graph = Csr(read_only(nodes), read_only(slots), weights, weights, slots)
    space = Workspace(graph, NO_START, None)
    sweep_records(space.region, space.log, space.sweep, space.statuses)
    sets.move(graph, nodes, floats, flags, nodes, (0.0, 0.0, 0), (0.0, 0.0))
    sets.score_moves(floats, floats, flags, 0.0, floats)
    sets.breadth_first(graph, nodes, flags, nodes, 0)
    sets.add_boundary(graph, nodes, 0, floats)


if __name__ == "__main__":
    compile_later_kernels()
    find_community([(0, 1), (1, 2), (2, 0)], 0)
