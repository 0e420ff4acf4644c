"""What more seeds cost: find_community against one seed, and find_modules from 50 to 500."""

from __future__ import annotations

import argparse
import tracemalloc
import warnings
from pathlib import Path

import numpy as np
from common import geometric_mean, print_machine, print_table, timed
from trials import Labelled

import pprwidget as ppr


def peak_bytes(graph: ppr.Graph, seeds: list[int]) -> int:
    tracemalloc.start()
    ppr.find_modules(graph, seeds, progress=False)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def ratios(case: Labelled, n_draws: int) -> list[float]:
    """Five seeds come from one group, and the long lists from anywhere."""
    graph, random = case.graph, np.random.default_rng(0)
    fives = [draw.seeds["Five"] for draw in case.draws(n_draws)]
    lists = [random.choice(np.flatnonzero(case.has_edges), 500, False).tolist() for _ in range(3)]
    ppr.find_community(graph, fives[0])  # compiles
    one, five, many = (
        np.mean([timed(ppr.find_community, graph, seeds)[0] for seeds in each])
        for each in ([five[0] for five in fives], fives, lists)
    )
    short, long = (
        timed(ppr.find_modules, graph, lists[0][:n], progress=False)[0] for n in (50, 500)
    )
    memory = peak_bytes(graph, lists[0]) / peak_bytes(graph, lists[0][:50])
    return [five / one, many / one, long, long / short, memory]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("graphs", type=Path, nargs="+", help="NAME.npz, beside NAME.groups.txt")
    parser.add_argument("--draws", type=int, default=10)
    options = parser.parse_args()
    warnings.filterwarnings("ignore", "The seeds lie in different|A list of")
    print_machine()
    rows = {file.stem: ratios(Labelled(file, 0), options.draws) for file in options.graphs}
    rows["**Geometric mean**"] = geometric_mean(list(rows.values()))
    header = ["", "5 seeds over 1", "500 over 1", "500 as modules, s", "over 50", "memory over 50"]
    print_table(header, [[name, *row] for name, row in rows.items()])


if __name__ == "__main__":
    main()
