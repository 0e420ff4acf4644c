"""How the cost of marks grows with their number, on a generated graph of 200,000 nodes."""

import time

import numpy as np
import scipy.sparse
from common import print_machine, print_table

import pprwidget as ppr

N_NODES = 200_000


def seconds(graph: ppr.Graph, seed: int) -> list[float]:
    """The time until each of 200 questions has had a random answer."""
    found, random = ppr.find_community(graph, seed), np.random.default_rng(seed)
    start, times = time.process_time(), []
    for side in random.choice(["yes", "no"], 200):
        found = found.correct(**{side: found.questions(1)}, asked=True)
        times.append(time.process_time() - start)
    return times


def main() -> None:
    ends = np.random.default_rng(0).integers(N_NODES, size=(2, N_NODES // 4))
    shortcuts = scipy.sparse.coo_array((np.ones(ends.shape[1]), tuple(ends)), (N_NODES, N_NODES))
    graph = ppr.Graph((ppr.datasets.nested(N_NODES).to_scipy() + shortcuts + shortcuts.T) > 0)
    _, *runs = (seconds(graph, seed) for seed in range(0, N_NODES, 20_000))  # the first compiles
    few, many = np.median(runs, axis=0)[[19, -1]]
    print_machine()
    print_table(["marks", "20, s", "200, s", "ratio"], [["median", few, many, many / few]])


if __name__ == "__main__":
    main()
