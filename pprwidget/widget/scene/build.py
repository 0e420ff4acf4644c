"""The scene: everything that the browser needs to explore one path. js/src/scene.ts reads it.

It holds a subgraph, where its levels lie, and *frames*: the solutions at the values of eps
that the slider steps through.
"""

import secrets
from typing import Any

import numpy as np

from pprwidget.community.answer import answer
from pprwidget.community.levels import nested_levels
from pprwidget.engine.trace import Floats, sweep_order
from pprwidget.graph.data import GraphData
from pprwidget.graph.evidence import Evidence
from pprwidget.solvers.solved import Solved
from pprwidget.solvers.trajectories import rank_changes
from pprwidget.widget import code
from pprwidget.widget.protocol import PackedFrames, PackedScene
from pprwidget.widget.scene.subgraph import pack_entries, unreached_neighbours
from pprwidget.widget.serialization import packed, packed_indices, text

MAX_NODES, MAX_EDGE_ENDS = 1_000_000, 50_000_000
_MAX_FRAMES, _MIN_FRAMES = 300, 16
_MAX_VALUES = 700_000  # over all frames, at 6 to 8 bytes each


def build_scene(graph: GraphData, path: Solved, evidence: Evidence, pos: Any) -> PackedScene:
    """The evidence only decides what the plot is centred on, so the scene outlasts it."""
    _check_size(path)
    problem, unreached = path.problem, unreached_neighbours(path)
    found = answer(path, evidence)
    recommended, levels = found.cut, [each.found for each in nested_levels(path, found.refined)]
    assert recommended.source
    required = [each.eps for each in levels]
    return {
        "id": secrets.token_hex(8),
        "version": 0,
        "nReached": len(path.nodes),
        **pack_entries(graph, path.nodes, path.sweeper.edges, unreached, pos),
        "otherComponents": [],
        "attributeCounts": None,
        "entryEps": packed(path.entries.eps, "f8"),
        "entryValues": packed(path.entries.values, "f4"),
        "seeds": np.flatnonzero(np.isin(path.nodes, problem.seeds.nodes)).tolist(),
        "frames": pack_frames(path, _frame_eps(path, [path.best_eps, recommended.eps, *required])),
        "levelCuts": [
            {"eps": each.eps, "size": each.source.size} for each in levels if each.source
        ],
        "recommended": {"eps": recommended.eps, "size": recommended.source.size},
        "best": {"eps": path.best_eps, "size": int(path.records["size"][path.best_record])},
        "graphVolume": graph.adjacency.volume,
        "meanDegree": graph.adjacency.volume / graph.adjacency.n_nodes,
        "isOfNeighbours": graph.adjacency.is_of_neighbours,
        "unusual": packed(rank_changes(path)[0], "f4"),
        "totalVolume": problem.total_volume,
        "volumeLimit": problem.options["max_volume"] and problem.volume_cap,
        "rho": problem.options["rho"],
        "nRecords": len(path.eps),
        "shortfall": "" if path.complete else path.shortfall(),
        "code": text(code.for_path(graph, path)),
    }


def _check_size(path: Solved) -> None:
    offsets, nodes = path.problem.adjacency.offsets, path.nodes
    neighbours = np.cumsum(offsets[nodes + 1] - offsets[nodes])
    fitting = min(int(neighbours.searchsorted(MAX_EDGE_ENDS)), MAX_NODES)
    if fitting < len(nodes):
        raise ValueError(
            f"This path reaches {len(nodes):,} nodes with {neighbours[-1]:,} neighbours, more than "
            f"a page can hold. Explore it down to eps_min={2 * path.entries.eps[fitting]:.2g}."
        )


def _frame_eps(path: Solved, required: list[float]) -> Floats:
    """Choose the frames' eps: those required, and as many as fit, evenly spaced in log eps."""
    entered = -path.entries.eps
    number = _MAX_FRAMES
    while True:
        grid = path.spaced_eps(number, required)
        if len(path.eps) <= number:
            grid = np.union1d(grid, path.eps)[::-1]
        n_values = entered.searchsorted(-grid, "right").sum()
        if n_values <= _MAX_VALUES or number == _MIN_FRAMES:
            return grid
        number = max(int(0.85 * number), _MIN_FRAMES)


def pack_frames(path: Solved, grid: Floats) -> PackedFrames:
    """Pack the values, sweep order and best cut at each eps of the grid.

    Nodes are numbered as they enter the path, so a frame with k nodes covers entries 0 to k - 1.
    """
    all_values, orders, sizes, conductances = [], [], [], []
    for eps, values in zip(grid, path.replay(grid), strict=True):
        record = path.record_at(eps)
        if eps == path.eps[record]:
            order, size = sweep_order(values), int(path.records["size"][record])
            conductances.append(path.records["conductance"][record])
        else:
            profile = path.sweeper.sweep(values)
            order, size = profile.order, profile.best_size
            conductances.append(profile.conductance[size - 1] if size else np.nan)
        all_values.append(values.astype(np.float32))
        orders.append(order.astype(np.uint32))
        sizes.append(size)
    return {
        "eps": packed(grid, "f8"),
        "epsLiteral": [code.eps_literal(path, eps) for eps in grid.tolist()],
        "support": packed([len(order) for order in orders], "u4"),
        "bestSize": packed(sizes, "u4"),
        "bestConductance": packed(conductances, "f8"),
        "values": packed(np.concatenate(all_values), "f4"),
        "order": packed_indices(np.concatenate(orders), len(path.nodes)),
    }
