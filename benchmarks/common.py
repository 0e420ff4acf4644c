"""What the benchmarks share: the graphs, the clock and the tables."""

from __future__ import annotations

import argparse
import platform
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from scipy import sparse

import pprwidget as ppr

ALPHA, EPS = 0.99, 1e-5


def arguments(description: str | None, seeds: int) -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("graphs", type=Path, help="a folder of SciPy .npz adjacency matrices")
    parser.add_argument("--seeds", type=int, default=seeds, help="random seed nodes for each graph")
    parser.add_argument("--generated", type=int, default=1_000_000, help="its nodes; 0 for none")
    options = parser.parse_args()
    if not any(options.graphs.glob("*.npz")):
        parser.error(f"{options.graphs} holds no .npz files")
    return options


def graphs(options: argparse.Namespace) -> Iterator[tuple[str, ppr.Graph, list[int]]]:
    def with_seeds(name: str, graph: ppr.Graph) -> tuple[str, ppr.Graph, list[int]]:
        return name, graph, np.random.default_rng(0).choice(graph.n_nodes, options.seeds).tolist()

    for file in sorted(options.graphs.glob("*.npz")):
        yield with_seeds(file.stem, ppr.Graph(sparse.load_npz(file)))
    if options.generated:
        yield with_seeds(f"nested({options.generated:,})", ppr.datasets.nested(options.generated))


def timed(call: Callable[..., Any], *arguments: Any, **options: Any) -> tuple[float, Any]:
    start = time.perf_counter()
    result = call(*arguments, **options)
    return time.perf_counter() - start, result


def separate_pushes(graph: ppr.Graph, seed: int) -> ppr.Community:
    """The paper's ppr-grow: a push from scratch for each of 32 values of eps."""
    start = 1 / graph._parts.adjacency.degrees[seed]
    grid = [eps for eps in np.geomspace(0.1, EPS, 32) if eps <= start]
    found = [ppr.ppr_push(graph, seed, eps=eps, alpha=ALPHA).best for eps in grid]
    return min(found, key=lambda community: community.conductance)


def geometric_mean(values: Any) -> Any:
    return np.exp(np.log(values).mean(axis=0))


def print_table(header: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    def cell(value: Any) -> str:
        if isinstance(value, str):
            return value
        return f"{value:,.0f}" if abs(value) >= 100 else f"{value:#.3g}"

    print("\n| " + " | ".join(header) + " |\n|" + "---|" * len(header))
    for row in rows:
        print("| " + " | ".join(map(cell, row)) + " |", flush=True)


def print_machine() -> None:
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    names = [line.partition(":")[2].strip() for line in lines if line.startswith("model name")]
    processor = f"{names[0]}, {len(names)} cores" if names else platform.processor()
    print(f"{processor}; {platform.system()}; Python {platform.python_version()}")
