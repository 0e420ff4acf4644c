"""How often the one answer is right, on graphs with known groups, beside two peers.

Draw a group, then one seed or three from it. The score is the answer's F1 against the closest group
that holds the seeds, averaged over the draws and then over the graphs.
"""

from __future__ import annotations

import argparse
import random
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import igraph
import networkit
import networkx as nx
import numpy as np
import pandas as pd
from common import print_machine, print_table, timed, to_networkit
from pprwidget.insights.recommend import recommend
from scipy import sparse

import pprwidget as ppr
from pprwidget.insights.refine import refine

METHODS = ["find_community", "recommended", "path.best", "PageRankNibble", "Leiden"]
STRENGTHS = [0.25, 0.3, 0.35, 0.4, 0.45, 0.5, 0.6, 0.8]


def f1(nodes: Any, groups: list[set[int]]) -> float:
    found = set(map(int, nodes))
    return max(2 * len(found & group) / (len(found) + len(group)) for group in groups)


def trials(file: Path, n_draws: int) -> Iterator[dict[Any, Any]]:
    graph, draw = ppr.Graph(sparse.load_npz(file)), np.random.default_rng(0)
    lines = file.with_suffix(".groups.txt").read_text().splitlines()
    groups = [set(map(int, line.split())) for line in lines]
    peer_graph = to_networkit(graph)
    nibble = networkit.scd.PageRankNibble(peer_graph, 0.1, 1e-4)
    random.seed(0)  # igraph draws from it
    clustering = igraph.Graph(graph.n_nodes, list(peer_graph.iterEdges())).community_leiden(
        "modularity"
    )
    clusters = np.array(clustering.membership)
    ppr.find_community(graph, [*groups[0]][:2])  # compiles
    for n_seeds in np.repeat([1, 3], n_draws):
        group = sorted(groups[draw.integers(len(groups))])
        seeds = draw.choice(group, n_seeds, replace=False).tolist()
        solving, path = timed(ppr.ppr_path, graph, seeds, eps_min="auto")
        choosing, found = timed(lambda p: p.recommended.refine(), path)
        leiden = np.flatnonzero(np.isin(clusters, clusters[seeds]))
        answers = [found, path.recommended, path.best, nibble.expandOneCommunity(seeds), leiden]
        answers += [refine(recommend(path._solved, strength)).nodes for strength in STRENGTHS]
        truth = [each for each in groups if each >= set(seeds)]
        scores = {k: f1(v, truth) for k, v in zip(METHODS + STRENGTHS, answers, strict=True)}
        about = {"graph": file.stem, "seeds": n_seeds, "verdict": found.verdict}
        yield scores | about | {"solving": solving, "choosing": choosing}


def print_left_out(table: pd.DataFrame) -> None:
    """Each graph is scored with the strength that suits the other graphs best."""
    scores = table.groupby(["graph", "seeds"])[STRENGTHS].mean()
    rows = []
    for name in table["graph"].unique():
        strength = scores.drop(name).mean().idxmax()
        rows.append([name, strength, *scores.loc[name][strength]])
    mean = ["**Mean**", "", *np.mean([row[2:] for row in rows], axis=0)]
    print_table(["Left out", "strength", "F1, one seed", "three"], [*rows, mean])


def print_structureless(n_draws: int) -> None:
    makers = {
        "Erdős–Rényi": lambda n, degree: nx.gnm_random_graph(n, n * degree // 2, seed=0),
        "regular": lambda n, degree: nx.random_regular_graph(degree, n, seed=0),
        "Barabási–Albert": lambda n, degree: nx.barabasi_albert_graph(n, degree // 2, seed=0),
    }
    shapes = [(100, 4), (100, 20), (1000, 3), (1000, 10), (1000, 30), (1000, 200), (20_000, 6)]

    def share(graph: Any) -> float:
        seeds = random.Random(0).choices([node for node in graph if graph[node]], k=n_draws)
        verdicts = ppr.scan(graph, seeds, pick="recommended", progress=False)["verdict"]
        return float(100 * (verdicts == "none").mean())

    print_table(
        ['% "none", by nodes and degree', *(f"{n:,}, {degree}" for n, degree in shapes)],
        [[name, *(share(make(*shape)) for shape in shapes)] for name, make in makers.items()],
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "labelled", type=Path, help="NAME.npz, and NAME.groups.txt with a group a line"
    )
    parser.add_argument("--draws", type=int, default=30, help="for each graph and number of seeds")
    options = parser.parse_args()
    warnings.filterwarnings("ignore", "The seeds lie in different")
    print_machine()
    files = sorted(options.labelled.glob("*.npz"))
    table = pd.DataFrame(row for file in files for row in trials(file, options.draws))
    for n_seeds, part in table.groupby("seeds"):
        means = part.groupby("graph")[[*METHODS, "solving", "choosing"]].mean()
        means["% added time"] = 100 * means.pop("choosing") / means.pop("solving")
        means.loc["**Mean**"] = means.mean()
        print_table([f"F1, seeds: {n_seeds}", *means], means.itertuples())
    good = table[table["find_community"] >= 0.7]
    missed = (good["verdict"] == "none").mean()
    print(f'\n{missed:.1%} of {len(good)} answers with an F1 of 0.7 or more get "none".')
    print_left_out(table)
    print_structureless(options.draws)


if __name__ == "__main__":
    main()
