"""Our solvers against NetworKit's PageRankNibble, which is the same diffusion, on one thread.

With --labelled, also the default answer against what a user would otherwise call.
"""

from __future__ import annotations

import argparse
from collections.abc import Callable, Iterable, Iterator
from typing import Any

import igraph
import networkit
import networkx as nx
import numpy as np
from common import (
    ALPHA,
    EPS,
    Case,
    arguments,
    geometric_mean,
    graphs,
    graphs_in,
    print_machine,
    print_table,
    timed,
    to_networkit,
    with_seeds,
)

import pprwidget as ppr


def contenders(graph: ppr.Graph) -> dict[str, Callable[[int], Any]]:
    peer_graph, teleport = to_networkit(graph), (1 - ALPHA) / (1 + ALPHA)  # its walk is lazy
    options: dict[str, Any] = {"alpha": ALPHA, "eps_min": EPS}
    return {
        "peer, ms": lambda s: networkit.scd.PageRankNibble(
            peer_graph, teleport, EPS
        ).expandOneCommunity(s),
        "path": lambda s: ppr.ppr_path(graph, s, **options).best,
        "path, rho 0": lambda s: ppr.ppr_path(graph, s, rho=0, **options).best,
        "grid": lambda s: ppr.ppr_grid(graph, s, **options).best,
        "push": lambda s: ppr.ppr_push(graph, s, alpha=ALPHA, eps=EPS).best,
    }


def hubs(options: argparse.Namespace) -> Iterator[Case]:
    yield with_seeds("internet(10,000)", nx.random_internet_as_graph(10_000, seed=0), options)
    stars = nx.cycle_graph(10)
    stars.add_edges_from((leaf % 10, leaf) for leaf in range(10, 20_010))
    yield with_seeds("ring of stars", stars, options)


def compare(cases: Iterable[Case]) -> None:
    names, rows = [], []
    for name, graph, seeds in cases:
        calls = contenders(graph)
        for call in calls.values():
            call(seeds[0])  # compiles
        times = [[timed(call, seed)[0] for call in calls.values()] for seed in seeds]
        peer, *ours = np.median(times, axis=0)
        names.append(name)
        rows.append([1000 * peer, *(peer / each for each in ours)])
    table = zip([*names, "**Geometric mean**"], [*rows, geometric_mean(rows)], strict=True)
    print_table(["Times faster", *calls], [[name, *row] for name, row in table])


def answer_times(graph: ppr.Graph, seeds: list[int]) -> list[float]:
    """Median seconds for PageRankNibble at its usual settings, Leiden, and find_community."""
    twin = to_networkit(graph)
    whole = igraph.Graph(graph.n_nodes, list(twin.iterEdges()))
    calls = [
        lambda seed: networkit.scd.PageRankNibble(twin, 0.1, 1e-4).expandOneCommunity(seed),
        lambda _: whole.community_leiden("modularity"),
        lambda seed: ppr.find_community(graph, seed),
    ]
    calls[-1](seeds[0])  # compiles
    return [float(np.median([timed(call, seed)[0] for seed in seeds])) for call in calls]


def compare_answers(cases: Iterable[Case]) -> None:
    rows = {}
    for name, graph, seeds in cases:
        nibble, leiden, ours = answer_times(graph, seeds)
        rows[name] = [1000 * ours, ours / nibble, ours / leiden]
    figures = list(rows.values())
    rows |= {"**Geometric mean**": geometric_mean(figures), "**Worst**": np.max(figures, axis=0)}
    header = ["find_community", "ms", "over PageRankNibble(0.1, 1e-4)", "over Leiden"]
    print_table(header, [[name, *row] for name, row in rows.items()])


def main() -> None:
    options = arguments(__doc__, seeds=15)
    print_machine()
    compare(graphs(options))
    if options.labelled:
        large = [case for case in graphs_in(options.labelled, options) if case[1].n_nodes >= 2_000]
        compare(large)
        compare_answers(large)
    compare(hubs(options))


if __name__ == "__main__":
    main()
