"""How often the answers are right on graphs with known groups, beside the peers.

trials.py has the draws. A figure is the mean over the draws of a graph, and then over the graphs.
"""

from __future__ import annotations

import argparse
import random
import warnings
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import cache, partial
from pathlib import Path
from typing import Any

import igraph
import networkit
import networkx as nx
import numpy as np
import pandas as pd
from common import print_table, to_networkit
from trials import Labelled, Method, candidate_score, f1, list_score

import pprwidget as ppr

OURS = "pprwidget"
PROTEINS = ["human-string", "ppi-mips", "yeast-function", "yeast-krogan"]
LOCAL_METHODS = {
    "PageRankNibble": lambda graph: networkit.scd.PageRankNibble(graph, 0.1, 1e-4),
    "GCE": lambda graph: networkit.scd.GCE(graph, "M"),
    "LFM": networkit.scd.LFMLocal,
    "TCE": networkit.scd.TCE,
    "LTE": networkit.scd.LocalTightnessExpansion,
}
Score = tuple[str, str, float]  # the trial, the method and the figure


def clusterings(case: Labelled) -> dict[str, np.ndarray]:
    random.seed(0)  # igraph draws from it
    upper = case.matrix.tocoo()
    is_upper = upper.row < upper.col
    graph = igraph.Graph(case.graph.n_nodes, np.c_[upper.row, upper.col][is_upper].tolist())
    weights = upper.data[is_upper].tolist()
    return {
        "Leiden": np.array(graph.community_leiden("modularity", weights).membership),
        "Infomap": np.array(graph.community_infomap(weights, trials=2).membership),
    }


def methods(case: Labelled, clusters: dict[str, np.ndarray], local: list[str]) -> dict[str, Method]:
    """A peer takes no size, and its answer is corrected by hand for the marks."""

    def ours(seeds: list[int], excluded: list[int], size: float | None) -> Any:
        return ppr.find_community(case.graph, seeds, exclude=excluded, size_hint=size)

    def corrected(find: Any) -> Method:
        once = cache(lambda seeds: set(map(int, find(list(seeds)))))
        return lambda seeds, excluded, _: (once(tuple(seeds)) | set(seeds)) - set(excluded)

    def union(of: np.ndarray, seeds: list[int]) -> Any:
        return np.flatnonzero(np.isin(of, of[seeds]))

    def commonest(of: np.ndarray, seeds: list[int]) -> Any:
        return np.flatnonzero(of == Counter(of[seeds].tolist()).most_common(1)[0][0])

    twin = to_networkit(case.graph)
    peers = {
        f"{name}: {pick.__name__}": partial(pick, of)
        for name, of in clusters.items()
        for pick in (union, commonest)
    } | {
        f"NetworKit: {name}": partial(
            lambda n, s: LOCAL_METHODS[n](twin).expandOneCommunity(s), name
        )
        for name in local
    }
    return {OURS: ours} | {name: corrected(find) for name, find in peers.items()}


def answer_scores(case: Labelled, contenders: dict[str, Method], n_draws: int) -> Iterator[Score]:
    for draw in case.draws(n_draws):
        for name, method in contenders.items():
            for trial, seeds in draw.seeds.items():
                yield trial, name, f1(set(method(seeds, [], None)), draw.group)
            hinted = method(draw.seeds["One seed"], [], draw.size_hint)
            yield "A rough size", name, f1(set(hinted), draw.group)
            marked = case.after_marks(draw, method)
            yield from (("3 marks", name, marked[3]), ("10 marks", name, marked[10]))


def list_scores(case: Labelled, clusters: dict[str, np.ndarray], n_draws: int) -> Iterator[Score]:
    def modules(seeds: list[int]) -> Iterator[tuple[str, list[Any]]]:
        yield OURS, [each.nodes for each in ppr.find_modules(case.graph, seeds, progress=False)]
        for name, of in clusters.items():
            shared = [cluster for cluster, n in Counter(of[seeds].tolist()).items() if n > 1]
            yield name, [np.flatnonzero(of == cluster).tolist() for cluster in shared]

    for groups, seeds in case.lists(n_draws):
        yield from (("A list", name, list_score(found, groups)) for name, found in modules(seeds))
    for draw in case.draws(n_draws):
        for name, found in modules(draw.seeds["Five"]):
            yield "Five of one group are split", name, len(found) > 1


def candidate_scores(
    case: Labelled, clusters: dict[str, np.ndarray], n_draws: int
) -> Iterator[Score]:
    """A clustering ranks a node by the seeds in its cluster, and then by its edges to seeds."""
    for group, seeds in case.fives(n_draws):
        ranked = {OURS: ppr.rank_candidates(case.graph, seeds, limit=10).index.tolist()}
        for name, of in clusters.items():
            n_seeds = np.bincount(of[seeds], minlength=len(of))[of]
            order = np.lexsort((-case.matrix[seeds].sum(0), -n_seeds))
            ranked[name] = order[~np.isin(order, seeds)][:10].tolist()
        for trial in ["Candidates", *["Candidates, proteins"] * (case.name in PROTEINS)]:
            yield from (
                (trial, name, candidate_score(each, group)) for name, each in ranked.items()
            )


def scores(options: argparse.Namespace, file: Path) -> pd.DataFrame:
    warnings.filterwarnings("ignore", "The seeds lie in different")
    case = Labelled(file, options.random_seed)
    clusters = clusterings(case)
    rows = [
        *answer_scores(case, methods(case, clusters, options.local), options.draws),
        *list_scores(case, clusters, options.draws),
        *candidate_scores(case, clusters, options.draws),
    ]
    table = pd.DataFrame(rows, columns=["trial", "method", "score"]).astype({"score": float})
    return (
        table.groupby(["trial", "method"], sort=False, as_index=False)
        .mean()
        .assign(graph=case.name)
    )


def print_scores(table: pd.DataFrame) -> None:
    """Each peer is shown in its variant that has the best mean in that trial."""
    means = table.groupby(["trial", "method"], sort=False, as_index=False)["score"].mean()
    means["peer"] = means["method"].str.partition(":")[0]
    best = means.loc[means.groupby(["trial", "peer"], sort=False)["score"].idxmax()]
    summary = best.pivot_table("score", "trial", "peer", sort=False)
    print_table(["Mean", *summary], summary.astype(object).fillna("").itertuples())
    print("\nThe best variants:", ", ".join(best["method"].unique()))
    chosen = table.merge(best[["trial", "method", "peer"]])
    for trial in ("One seed", "Five"):
        part = chosen[chosen["trial"] == trial].pivot_table("score", "graph", "peer", sort=False)
        print_table([trial, *part], part.itertuples())


def print_structureless(n_draws: int) -> None:
    makers = {
        "Erdős–Rényi": lambda n, degree: nx.gnm_random_graph(n, n * degree // 2, seed=0),
        "regular": lambda n, degree: nx.random_regular_graph(degree, n, seed=0),
        "Barabási–Albert": lambda n, degree: nx.barabasi_albert_graph(n, degree // 2, seed=0),
    }
    shapes = [(100, 4), (100, 20), (1000, 3), (1000, 10), (1000, 30), (1000, 200), (20_000, 6)]

    def shares(graph: Any) -> str:
        nodes, draw = [node for node in graph if graph[node]], random.Random(0)
        seed_sets = [draw.sample(nodes, size) for size in (1, 3) for _ in range(n_draws)]
        verdicts = ppr.scan(graph, seed_sets, pick="recommended", progress=False)["verdict"]
        one, three = 100 * (verdicts == "none").to_numpy().reshape(2, -1).mean(1)
        return f"{one:.0f}; {three:.0f}"

    print_table(
        ['% "none": one seed; three', *(f"{n:,} nodes, degree {degree}" for n, degree in shapes)],
        [[name, *(shares(make(*shape)) for shape in shapes)] for name, make in makers.items()],
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("labelled", type=Path, help="a folder of NAME.npz and NAME.groups.txt")
    parser.add_argument("--draws", type=int, default=20, help="for each graph and trial")
    parser.add_argument("--random-seed", type=int, default=0)
    parser.add_argument("--local", nargs="*", choices=LOCAL_METHODS, default=list(LOCAL_METHODS))
    options = parser.parse_args()
    warnings.filterwarnings("ignore", "The seeds lie in different")
    with ProcessPoolExecutor() as pool:
        files = sorted(options.labelled.glob("*.npz"))
        print_scores(pd.concat(pool.map(partial(scores, options), files), ignore_index=True))
    print_structureless(options.draws)


if __name__ == "__main__":
    main()
