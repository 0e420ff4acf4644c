"""Verdicts that could mislead: those on random lists of seeds, and on smooth clouds of points."""

from __future__ import annotations

import argparse
import warnings
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from chance import share
from common import print_machine, print_table
from trials import Labelled, f1

import pprwidget as ppr
from pprwidget.api.community import labelled_set_of
from pprwidget.graph.graph import data_of

LENGTHS = (5, 10, 15, 20, 25)
GOOD = 0.7  # F1
NEIGHBOUR_GRAPHS = ("digits-knn", "hhar-knn", "pbmc-cells", "reuters-knn", "usps-3nn")
Outcome = tuple[str, bool]


def is_told(found: ppr.Community) -> bool:
    return not labelled_set_of(found).node_set.list_test.beats_chance


def lists(case: Labelled, n_draws: int, random: np.random.Generator) -> Iterator[Outcome]:
    for length in LENGTHS * (n_draws // 5):
        seeds = random.choice(np.flatnonzero(case.has_edges), length, replace=False).tolist()
        told = is_told(ppr.find_community(case.graph, seeds))
        yield f"Random lists of {length}, told of chance", told
    for draw in case.draws(n_draws):
        found = ppr.find_community(case.graph, draw.seeds["Five"])
        if f1(found.nodes, draw.group) >= GOOD:
            yield "Good answers from five true seeds, told of chance", is_told(found)


def real_edges(case: Labelled, n_draws: int) -> Iterator[Outcome]:
    """The files do not say that they are neighbour graphs, so this does."""
    data = data_of(case.graph)._replace(steps=({"action": "from_vectors"},))
    graph = ppr.Graph._wrapping(data.with_origin())
    for draw in case.draws(n_draws):
        found = ppr.find_community(graph, draw.seeds["One seed"])
        if f1(found.nodes, draw.group) >= GOOD:
            yield "Good answers in real neighbour graphs, clear", found.verdict == "clear"


def clouds(n_draws: int, random: np.random.Generator) -> Iterator[Outcome]:
    for width in (2, 4, 8, 15):
        for points in (random.normal(size=(3000, width)), random.random((3000, width))):
            graph = ppr.Graph.from_vectors(points, metric="euclidean")
            for seed in range(n_draws):
                verdict = ppr.find_community(graph, seed).verdict
                yield "Answers in smooth clouds, clear", verdict == "clear"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("graphs", type=Path, nargs="+", help="NAME.npz, beside NAME.groups.txt")
    parser.add_argument("--draws", type=int, default=15, help="for each graph")
    parser.add_argument("--random-seed", type=int, default=0)
    options = parser.parse_args()
    warnings.simplefilter("ignore", UserWarning)
    print_machine()
    random, rows = np.random.default_rng(options.random_seed), defaultdict(list)
    outcomes = list(clouds(2 * options.draws, random))
    for file in options.graphs:
        case = Labelled(file, options.random_seed)
        outcomes += lists(case, options.draws, random)
        outcomes += real_edges(case, 4 * options.draws) if case.name in NEIGHBOUR_GRAPHS else []
    for trial, outcome in outcomes:
        rows[trial].append(outcome)
    print_table(["Trial", "Share"], ([trial, share(each)] for trial, each in rows.items()))


if __name__ == "__main__":
    main()
