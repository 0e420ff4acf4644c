"""The best of find_levels from one seed, beside the answer and the best of Leiden."""

from __future__ import annotations

import argparse
import random
from pathlib import Path

import igraph
import numpy as np
from common import print_machine, print_table
from scipy import sparse
from trials import Labelled, f1

import pprwidget as ppr

RESOLUTIONS = (0.1, 0.3, 1, 3, 10, 30)


def leiden(case: Labelled) -> list[np.ndarray]:
    """Each node's cluster in the whole graph, by modularity at each resolution."""
    upper = sparse.triu(case.matrix, format="coo")
    edges = np.c_[upper.row, upper.col].tolist()
    graph = igraph.Graph(case.graph.n_nodes, edges, edge_attrs={"weight": upper.data.tolist()})
    return [
        np.array(graph.community_leiden("modularity", "weight", each, n_iterations=4).membership)
        for each in RESOLUTIONS
    ]


def scores(case: Labelled, n_draws: int) -> np.ndarray:
    partitions, rows = leiden(case), []
    for draw in case.draws(n_draws):
        [seed] = draw.seeds["One seed"]
        table = ppr.find_levels(case.graph, seed).to_frame()
        own = table["members"].apply(f1, group=draw.group)
        peer = [f1(np.flatnonzero(each == each[seed]).tolist(), draw.group) for each in partitions]
        rows.append([own[table["is_answer"]].item(), own.max(), max(peer), len(table)])
    return np.mean(rows, axis=0)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("graphs", type=Path, nargs="+", help="NAME.npz, beside NAME.groups.txt")
    parser.add_argument("--draws", type=int, default=30, help="for each graph")
    parser.add_argument("--random-seed", type=int, default=0)
    options = parser.parse_args()
    print_machine()
    random.seed(options.random_seed)  # igraph draws from it
    cases = (Labelled(file, options.random_seed) for file in options.graphs)
    rows = {case.name: scores(case, options.draws) for case in cases}
    rows["Mean"] = np.mean(list(rows.values()), axis=0)
    header = ["Graph", "The answer", "Best level", "Best of Leiden", "Levels"]
    print_table(header, ([name, *row] for name, row in rows.items()))


if __name__ == "__main__":
    main()
