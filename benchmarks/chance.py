"""The p of find_modules: how often random lists beat chance, and how often true modules do."""

from __future__ import annotations

import argparse
import time
import zlib
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from common import print_machine, print_table
from trials import Labelled

import pprwidget as ppr

LEVEL = 0.05
N_LISTS = {15: 6, 50: 3, 150: 2, 500: 1}  # by length, for each graph and each way to draw
DRAWS = ("Uniformly", "By degree")


def random_lists(case: Labelled, random_seed: int) -> Iterator[tuple[str, int, bool]]:
    """Whether each list has any module that beats chance. None holds over half of the nodes."""
    random = np.random.default_rng([random_seed, zlib.crc32(case.name.encode())])
    nodes = np.flatnonzero(case.has_edges)
    n_edges = np.diff(case.matrix.indptr)[nodes]
    for draw, chances in zip(DRAWS, (None, n_edges / n_edges.sum()), strict=True):
        for length, number in N_LISTS.items():
            for _ in range(number if 2 * length <= len(nodes) else 0):
                seeds = random.choice(nodes, length, replace=False, p=chances).tolist()
                table = ppr.find_modules(case.graph, seeds, progress=False).to_frame()
                yield draw, length, bool((table["p"] < LEVEL).any())


def true_modules(case: Labelled, n_lists: int) -> Iterator[bool]:
    """Whether each beats chance. Three or more of its seeds, and most, come from one group."""
    for groups, seeds in case.lists(n_lists):
        table = ppr.find_modules(case.graph, seeds, progress=False).to_frame()
        for own, p in zip(table["seeds"], table["p"], strict=True):
            shared = max(len(group.intersection(own)) for group in groups)
            if shared >= 3 and 2 * shared > len(own):
                yield p < LEVEL


def share(outcomes: list[bool]) -> str:
    return f"{sum(outcomes)} of {len(outcomes)} ({np.mean(outcomes):.1%})" if outcomes else ""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("graphs", type=Path, nargs="+", help="NAME.npz, beside NAME.groups.txt")
    parser.add_argument("--lists", type=int, default=10, help="with true modules, for each graph")
    parser.add_argument("--random-seed", type=int, default=0)
    options = parser.parse_args()
    print_machine()
    false, true = defaultdict(list), {}
    for file in options.graphs:
        case = Labelled(file, options.random_seed)
        for draw, length, beats in random_lists(case, options.random_seed):
            for row in (length, case.name, "All"):
                false[row, draw].append(beats)
        true[case.name] = list(true_modules(case, options.lists))
    true["All"] = [beats for outcomes in true.values() for beats in outcomes]
    rows = [
        [str(row), *(share(false[row, draw]) for draw in DRAWS), share(true.get(row, []))]
        for row in (*true, *N_LISTS)
    ]
    print_table(["Graph or length", *DRAWS, "True modules"], rows)
    print(f"\n{time.process_time():.0f} s of CPU")


if __name__ == "__main__":
    main()
