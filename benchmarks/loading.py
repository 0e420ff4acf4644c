"""read_graph against pandas and SciPy on edge lists, and against igraph on GraphML and GML."""

from __future__ import annotations

import argparse
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import igraph
import numpy as np
import pandas as pd
from common import print_machine, print_table, timed
from pyarrow import Table, csv
from scipy import sparse

import pprwidget as ppr
from pprwidget.graph.locality import MIN_ROWS


def by_hand(file: Path) -> Any:
    edges = pd.read_csv(file)
    ends = edges["source"].to_numpy(), edges["target"].to_numpy()
    size = max(end.max() for end in ends) + 1
    matrix = sparse.csr_array((np.ones(len(edges), np.int8), ends), (size, size))
    return matrix.maximum(matrix.T).tocsr().nnz


def random_ends(n_edges: int) -> Any:
    return np.random.default_rng(0).integers(n_edges // 10, size=(2, n_edges))


def edge_list_rows(sizes: list[int]) -> Iterator[list[Any]]:
    earlier = None
    for n_edges in sizes:
        with tempfile.TemporaryDirectory() as scratch:
            file = Path(scratch, "edges.csv")
            csv.write_csv(Table.from_arrays(list(random_ends(n_edges)), ["source", "target"]), file)
            peer, _ = timed(by_hand, file)
            ours, stored = (
                timed(count_edges, file, store)[0] for store in (None, Path(scratch, "store"))
            )
        yield [f"{n_edges:,}", peer, ours, ours / peer, ours / earlier if earlier else "", stored]
        earlier = ours


def document_rows(n_edges: int) -> Iterator[list[Any]]:
    graph = igraph.Graph(n_edges // 10, random_ends(n_edges).T.tolist())
    graph.vs["name"] = [f"node {at}" for at in range(graph.vcount())]
    graph.es["weight"] = np.random.default_rng(0).integers(1, 100, n_edges).tolist()
    with tempfile.TemporaryDirectory() as scratch:
        for format in ("graphml", "gml"):
            file = Path(scratch, f"graph.{format}")
            graph.write(str(file), format)
            peer, ours = timed(igraph.read, str(file), format)[0], timed(count_edges, file)[0]
            yield [format, f"{n_edges:,}", peer, ours, ours / peer]


def count_edges(file: Path, store: Path | None = None) -> int:
    return ppr.read_graph(file, store=store, progress=False).n_edges


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--edges", type=float, nargs="+", default=[1e7, 1e8])
    parser.add_argument("--document-edges", type=float, default=1e6)
    options = parser.parse_args()
    print_machine()
    ppr.Graph(random_ends(MIN_ROWS * 11))  # compiles
    list(document_rows(100))  # imports

    header = ["Edges", "pandas and SciPy, s", "read_graph, s", "ratio", "times the row above"]
    print_table([*header, "with store=, s"], edge_list_rows(list(map(int, options.edges))))
    header = ["Format", "Edges", "igraph, s", "read_graph, s", "ratio"]
    print_table(header, document_rows(int(options.document_edges)))


if __name__ == "__main__":
    main()
