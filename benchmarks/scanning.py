"""scan and survey on all cores against one thread."""

from __future__ import annotations

import warnings
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import Any

import numpy as np
from common import EPS, arguments, geometric_mean, graphs, print_machine, print_table, timed

import pprwidget as ppr

SETTINGS: list[dict[str, Any]] = [{}, {"rho": 0, "eps_min": EPS}]


def speed_up(graph: ppr.Graph, seeds: list[int], options: dict[str, Any]) -> float:
    ppr.scan(graph, seeds[:2], **options)  # compiles
    scan = partial(ppr.scan, graph, seeds, progress=False, **options)
    with ThreadPoolExecutor(1) as one:
        times = [[timed(scan, executor=each)[0] for each in (one, None)] for _ in range(3)]
    alone, together = np.median(times, axis=0)
    return float(alone / together)


def survey_speed_up(graph: ppr.Graph, n_seeds: int) -> float:
    ppr.survey(graph, n_seeds=2)  # compiles
    with ThreadPoolExecutor(1) as one:
        alone, together = (
            timed(ppr.survey, graph, n_seeds=n_seeds, executor=e)[0] for e in (one, None)
        )
    return alone / together


def main() -> None:
    options = arguments(__doc__, seeds=200)
    warnings.filterwarnings("ignore", "The default eps_min")
    print_machine()
    ratios = {
        name: [
            *(speed_up(graph, seeds, each) for each in SETTINGS),
            survey_speed_up(graph, len(seeds)),
        ]
        for name, graph, seeds in graphs(options)
    }
    mean = geometric_mean(np.array(list(ratios.values())))
    print_table(
        ["Times faster", "the defaults", "rho 0, eps_min 1e-5", "survey"],
        [*([name, *row] for name, row in ratios.items()), ["**Geometric mean**", *mean]],
    )


if __name__ == "__main__":
    main()
