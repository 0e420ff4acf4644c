"""Starting up, memory for each push, and the exact path against ppr_path."""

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

FIRST_CALL = """
import time
start = time.perf_counter()
import pprwidget
imported = time.perf_counter()
pprwidget.{}([(0, 1), (1, 2), (2, 0), (2, 3)], 0).best
print(imported - start, time.perf_counter() - imported)
"""


def first_call(solver: str, cache: str) -> list[float]:
    command = [sys.executable, "-c", FIRST_CALL.format(solver)]
    output = subprocess.check_output(command, env=os.environ | {"NUMBA_CACHE_DIR": cache})
    return list(map(float, output.split()))


def start_up(solver: str) -> list[float]:
    with tempfile.TemporaryDirectory() as cache:
        _, cold = first_call(solver, cache)
        importing, warm = np.median([first_call(solver, cache) for _ in range(3)], axis=0)
    return [importing, cold, warm]


def main() -> None:
    options = arguments(__doc__, seeds=3)
    print_machine()
    print_table(
        ["Seconds", "import", "first call, cold cache", "first call, warm cache"],
        ([solver, *start_up(solver)] for solver in ("ppr_path", "ppr_grid", "exact_path")),
    )

    warnings.simplefilter("ignore", ppr.IncompletePathWarning)
    rows = []
    for name, graph, seeds in graphs(options):
        paths = [ppr.ppr_path(graph, seeds[0], eps_min=EPS, rho=rho) for rho in (0, 0.9)]
        ppr.exact_path(graph, seeds[0], eps_min=EPS, max_support=500)  # compiles
        seconds, exact = timed(ppr.exact_path, graph, seeds[0], eps_min=1e-9, max_support=2000)
        sizes = [path._solved.trace.n_bytes / path._solved.result.n_pushes for path in paths]
        rows.append([name, *sizes, len(exact.nodes), seconds])
    print_table(["", "bytes a push, rho 0", "rho 0.9", "exact: support", "seconds"], rows)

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
