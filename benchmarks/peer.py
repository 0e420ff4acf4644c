"""Our solvers against NetworKit's PageRankNibble: the same diffusion, one thread, one run."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import networkit
import numpy as np
from common import (
    ALPHA,
    EPS,
    arguments,
    geometric_mean,
    graphs,
    print_machine,
    print_table,
    separate_pushes,
    timed,
)
from scipy import sparse

import pprwidget as ppr


def contenders(graph: ppr.Graph) -> dict[str, Callable[[int], Any]]:
    upper = sparse.triu(graph.to_scipy(), format="coo")
    twin = networkit.Graph(graph.n_nodes)
    twin.addEdges((upper.row.astype(np.uint64), upper.col.astype(np.uint64)))
    assert twin.numberOfEdges() == graph.n_edges
    teleport = (1 - ALPHA) / (1 + ALPHA)  # NetworKit's walk is lazy
    options: dict[str, Any] = {"alpha": ALPHA, "eps_min": EPS}
    return {
        "peer": lambda s: networkit.scd.PageRankNibble(twin, teleport, EPS).expandOneCommunity(s),
        "path": lambda s: ppr.ppr_path(graph, s, rho=0, **options).best,
        "grid": lambda s: ppr.ppr_grid(graph, s, n_eps=32, **options).best,
        "push": lambda s: ppr.ppr_push(graph, s, alpha=ALPHA, eps=EPS).best,
        "fine": lambda s: ppr.ppr_grid(graph, s, n_eps=1256, **options).best,
        "grow": lambda s: separate_pushes(graph, s),
    }


def main() -> None:
    options = arguments(__doc__, seeds=15)
    networkit.setNumberOfThreads(1)
    print_machine()
    names, times = [], []
    for name, graph, seeds in graphs(options):
        calls = contenders(graph).values()
        for call in calls:
            call(seeds[0])  # compiles
        names.append(name)
        times.append(
            np.median([[timed(call, seed)[0] for call in calls] for seed in seeds], axis=0)
        )

    milliseconds = 1000 * np.array(times)
    print_table(
        ["Median ms", "NetworKit", "path", "grid 32", "push", "grid 1,256", "32 pushes"],
        [[name, *row] for name, row in zip(names, milliseconds, strict=True)],
    )
    peer, path, grid, push, fine, grow = milliseconds.T
    ratios = np.column_stack([peer / path, peer / grid, peer / push, grid / grow, fine / grow])
    header = ["peer / path", "peer / grid 32", "peer / push", "grid 32 / 32 pushes"]
    print_table(
        ["Ratio of times", *header, "grid 1,256 / 32 pushes"],
        [
            *([name, *row] for name, row in zip(names, ratios, strict=True)),
            ["**Geometric mean**", *geometric_mean(ratios)],
        ],
    )


if __name__ == "__main__":
    main()
