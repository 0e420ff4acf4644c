"""Generates a stored graph, opens it and times paths, beside a graph a hundredth of its size."""

from __future__ import annotations

import argparse
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from common import print_machine, print_table, timed
from scipy import sparse

import pprwidget as ppr
from pprwidget.graph.cleaning import Cleaner
from pprwidget.graph.data import GraphData
from pprwidget.graph.store.building import STREAMED, write_rows
from pprwidget.graph.store.folder import writing
from pprwidget.graph.store.graph_io import write_graph
from pprwidget.labels.index import Labels

TILE_NODES = 20_480


def tile() -> Any:
    """Nested communities, with each node also joined to its neighbours' neighbours."""
    matrix = ppr.datasets.nested(TILE_NODES).to_scipy()
    upper = sparse.triu(matrix + matrix @ matrix, 1)
    return (upper + upper.T).astype(bool).tocsr()


def generate(folder: Path, n_edges: float) -> None:
    """A ring of tiles, so that a seed has the same neighbourhood at any size."""
    inner = tile()
    bridges = sparse.diags_array(np.arange(TILE_NODES) % 100 == 0, dtype=bool, format="csr")
    bridges.eliminate_zeros()
    n_tiles = max(int(np.ceil(n_edges / (inner.nnz / 2 + bridges.nnz))), 3)
    size, band = n_tiles * TILE_NODES, sparse.hstack([bridges, inner, bridges], "csr")

    def rows() -> Iterator[Any]:
        for at in range(n_tiles):
            columns = (band.indices + (at - 1) * TILE_NODES) % size
            yield sparse.csr_array(
                (band.data, columns, band.indptr), (TILE_NODES, size)
            ).sorted_indices()

    with writing(folder) as writer:
        adjacency, index = write_rows(writer, size, rows()), pd.RangeIndex(size)
        report = Cleaner().report(adjacency, "a generator", [], directed=False)
        parts = GraphData(adjacency, Labels(index), pd.DataFrame(index=index), report)
        write_graph(writer, parts, already=STREAMED)


def local_work(graph: ppr.Graph, seed: int) -> list[float]:
    """The first time in a region may read it from disk."""

    def path() -> Any:
        return ppr.ppr_path(graph, seed, rho=0, eps_min=1e-6).best

    return [timed(path)[0], timed(path)[0], timed(lambda: ppr.PathExplorer(graph, seed).close())[0]]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--edges", type=float, default=1e8, help="2e9 needs about 19 GB of disk")
    parser.add_argument("--scratch", help="the folder to generate in; it is left as it was")
    options = parser.parse_args()
    print_machine()
    with tempfile.TemporaryDirectory(dir=options.scratch) as scratch:
        graphs, rows = [], []
        for name, n_edges in (("small", options.edges / 100), ("large", options.edges)):
            generating, _ = timed(generate, folder := Path(scratch, name), n_edges)
            opening, graph = timed(ppr.Graph.load, folder)
            gigabytes = sum(file.stat().st_size for file in folder.iterdir()) / 1e9
            graphs.append(graph)
            rows.append([name, graph.n_nodes, graph.n_edges, gigabytes, generating, 1000 * opening])
        print_table(["Store", "nodes", "edges", "GB", "generating, s", "opening, ms"], rows)

        random = np.random.default_rng(0)
        times = [
            [
                local_work(
                    graph, place + TILE_NODES * int(random.integers(graph.n_nodes // TILE_NODES))
                )
                for graph in graphs
            ]
            for place in random.integers(TILE_NODES, size=26).tolist()
        ]
        small, large = 1000 * np.median(times[1:], axis=0)  # the first compiles
        print_table(
            ["Median ms", "path, first time", "path, again", "PathExplorer"],
            [["small", *small], ["large", *large], ["ratio", *(large / small)]],
        )


if __name__ == "__main__":
    main()
