"""The experiments of Gleich and Kloster's paper, on a folder of graphs."""

from __future__ import annotations

from typing import Any

import numpy as np
from common import ALPHA, EPS, arguments, graphs, print_machine, print_table, separate_pushes, timed

import pprwidget as ppr

GRIDS = (32, 64, 1256)
RHOS = (0, 0.3, 0.6, 0.9)


def measure(graph: ppr.Graph, seed: int) -> dict[Any, tuple[float, float, int]]:
    """Seconds, least conductance and number of records, by method."""

    def run(solver: Any, **options: Any) -> tuple[float, float, int]:
        seconds, path = timed(solver, graph, seed, alpha=ALPHA, max_memory=8e9, **options)
        more, best = timed(lambda: path.best)
        return seconds + more, best.conductance, len(path.eps)

    seconds, grown = timed(separate_pushes, graph, seed)
    return {
        "push": run(ppr.ppr_push, eps=EPS),
        "grow": (seconds, grown.conductance, 32),
        **{("grid", n): run(ppr.ppr_grid, eps_min=EPS, n_eps=n) for n in GRIDS},
        **{("path", rho): run(ppr.ppr_path, eps_min=EPS, rho=rho, resolution=0) for rho in RHOS},
        **{("ours", rho): run(ppr.ppr_path, eps_min=EPS, rho=rho) for rho in (0, 0.9)},
    }


def main() -> None:
    options = arguments(__doc__, seeds=3)
    print_machine()
    results = {}
    for name, graph, seeds in graphs(options):
        measure(graph, seeds[0])  # compiles
        results[name] = [measure(graph, seed) for seed in seeds]

    def ratios(runs: list[Any], method: Any, baseline: Any, figure: int) -> Any:
        return np.array([run[method][figure] / run[baseline][figure] for run in runs])

    def compared(runs: list[Any], methods: list[Any], baseline: Any) -> list[float]:
        return [np.median(ratios(runs, m, baseline, figure)) for figure in (0, 1) for m in methods]

    path = ("path", 0)
    print_table(
        ["Path against one push", "values of eps", "time", "φ, median", "φ, best seed"],
        [
            [
                name,
                np.median([run[path][2] for run in runs]),
                *compared(runs, [path], "push"),
                ratios(runs, path, "push", 1).min(),
            ]
            for name, runs in results.items()
        ],
    )
    for title, kind, values, baseline in [
        ("Grid against ppr-grow", "grid", GRIDS, "grow"),
        ("rho against rho = 0", "path", RHOS[1:], path),
    ]:
        methods = [(kind, value) for value in values]
        print_table(
            [title, *(f"{figure}, {value:,}" for figure in ("time", "φ") for value in values)],
            [[name, *compared(runs, methods, baseline)] for name, runs in results.items()],
        )
    print_table(
        [
            "ppr_path against the paper's",
            *(f"{f}, rho {r}" for r in (0, 0.9) for f in ("time", "φ")),
        ],
        [
            [name, *(x for rho in (0, 0.9) for x in compared(runs, [("ours", rho)], ("path", rho)))]
            for name, runs in results.items()
        ],
    )


if __name__ == "__main__":
    main()
