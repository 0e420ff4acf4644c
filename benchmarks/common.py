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
    parser.add_argument("--labelled", type=Path, help="a second folder, reported apart")
    parser.add_argument("--seeds", type=int, default=seeds, help="random seed nodes for each graph")
    parser.add_argument("--generated", type=int, default=1_000_000, help="its nodes; 0 for none")
    options = parser.parse_args()
    if not any(options.graphs.glob("*.npz")):
        parser.error(f"{options.graphs} holds no .npz files")
    return options


Case = tuple[str, ppr.Graph, list[int]]


def with_seeds(name: str, data: Any, options: argparse.Namespace) -> Case:
    graph = data if isinstance(data, ppr.Graph) else ppr.Graph(data)
    with_edges = np.flatnonzero(graph._data.adjacency.degrees)
    return name, graph, np.random.default_rng(0).choice(with_edges, options.seeds).tolist()


def graphs_in(folder: Path, options: argparse.Namespace) -> Iterator[Case]:
    for file in sorted(folder.glob("*.npz")):
        yield with_seeds(file.stem, sparse.load_npz(file), options)


def graphs(options: argparse.Namespace) -> Iterator[Case]:
    yield from graphs_in(options.graphs, options)
    if size := options.generated:
        yield with_seeds(f"nested({size:,})", ppr.datasets.nested(size), options)


def to_networkit(graph: ppr.Graph) -> Any:
    import networkit

    networkit.setNumberOfThreads(1)
    upper = sparse.triu(graph.to_scipy(), format="coo")
    peer_graph = networkit.Graph(graph.n_nodes)
    peer_graph.addEdges((upper.row.astype(np.uint64), upper.col.astype(np.uint64)))
    assert peer_graph.numberOfEdges() == graph.n_edges
    return peer_graph


def timed(call: Callable[..., Any], *arguments: Any, **options: Any) -> tuple[float, Any]:
    start = time.perf_counter()
    result = call(*arguments, **options)
    return time.perf_counter() - start, result


def separate_pushes(graph: ppr.Graph, seed: int) -> ppr.Community:
    """The paper's ppr-grow: a push from scratch for each of 32 values of eps."""
    start = 1 / graph._data.adjacency.degrees[seed]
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
