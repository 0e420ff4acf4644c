"""Starting up, memory for each node, and the exact path against ppr_path."""

from __future__ import annotations

import os
import subprocess
import sys
import tempfile
import warnings

import numpy as np
from common import EPS, arguments, graphs, print_machine, print_table, timed
from scipy import sparse

import pprwidget as ppr

FIRST_CALLS = """
import time
times = [time.perf_counter()]
import pprwidget as ppr
times.append(time.perf_counter())
edges = [(0, 1), (1, 2), (2, 0), (2, 3)]
for graph in (edges, [(*edge, 2.5) for edge in edges]):
    for solver in (ppr.ppr_path, ppr.ppr_grid, ppr.ppr_push, ppr.exact_path):
        solver(graph, 0).best
        times.append(time.perf_counter())
ppr.find_community(edges, 0).verdict
start, imported, first, *_, last = times
print(imported - start, first - imported, last - imported, time.perf_counter() - last)
"""


FIRST_EXPLORER = """
import contextlib, io, time
start = time.perf_counter()
import pprwidget as ppr
with contextlib.redirect_stdout(io.StringIO()):
    ppr.PathExplorer(ppr.datasets.les_miserables(), "Myriel")
print(time.perf_counter() - start)
"""


def start_up(cache: str, program: str = FIRST_CALLS) -> list[float]:
    command = [sys.executable, "-c", program]
    output = subprocess.check_output(command, env=os.environ | {"NUMBA_CACHE_DIR": cache})
    return list(map(float, output.split()))


def main() -> None:
    options = arguments(__doc__, seeds=3)
    print_machine()
    with tempfile.TemporaryDirectory() as cache:
        print_table(
            ["Seconds", "import", "first path", "all eight solvers", "then find_community"],
            ([state, *start_up(cache)] for state in ("empty cache", "warm cache")),
        )
    with tempfile.TemporaryDirectory() as cache:
        (empty,), (warm,) = (start_up(cache, FIRST_EXPLORER) for _ in range(2))
    print_table(
        ["Seconds", "empty cache", "warm cache", "ratio"],
        [["import and first explorer", empty, warm, empty / warm]],
    )

    warnings.simplefilter("ignore", ppr.IncompletePathWarning)
    rows = []
    for name, graph, seeds in graphs(options):
        paths = [ppr.ppr_path(graph, seeds[0], eps_min=EPS, rho=rho) for rho in (0, 0.9)]
        ppr.exact_path(graph, seeds[0], eps_min=EPS, max_support=500)  # compiles
        seconds, exact = timed(ppr.exact_path, graph, seeds[0], eps_min=1e-9, max_support=2000)
        sizes = [path._solved.trace.n_bytes / len(path.nodes) for path in paths]
        rows.append([name, *sizes, len(exact.nodes), seconds])
    print_table(["", "bytes a node, rho 0", "rho 0.9", "exact: support", "seconds"], rows)

    graph = ppr.Graph(sparse.load_npz(options.graphs / "netscience.npz"))
    exact, path = (
        1000
        * np.median([timed(lambda s: s(graph, 210, eps_min=EPS).best, solver)[0] for _ in range(9)])
        for solver in (ppr.exact_path, ppr.ppr_path)
    )
    print_table(
        ["ms", "exact_path", "ppr_path, rho 0.9", "ratio"],
        [["netscience", exact, path, path / exact]],
    )


if __name__ == "__main__":
    main()
