"""read_graph against pandas.read_csv and SciPy, on an edge list of random integers."""

from __future__ import annotations

import argparse
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from common import print_machine, print_table, timed
from pyarrow import Table, csv
from scipy import sparse

import pprwidget as ppr


def by_hand(file: Path) -> Any:
    edges = pd.read_csv(file)
    ends = edges["source"].to_numpy(), edges["target"].to_numpy()
    size = max(end.max() for end in ends) + 1
    matrix = sparse.csr_array((np.ones(len(edges), np.int8), ends), (size, size))
    return matrix.maximum(matrix.T).tocsr().nnz


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--edges", type=float, nargs="+", default=[1e7, 1e8])
    options = parser.parse_args()
    print_machine()
    ppr.Graph([(0, 1)])  # compiles

    def row(n_edges: int) -> list[Any]:
        with tempfile.TemporaryDirectory() as scratch:
            file, random = Path(scratch, "edges.csv"), np.random.default_rng(0)
            ends = {
                name: random.integers(n_edges // 10, size=n_edges) for name in ("source", "target")
            }
            csv.write_csv(Table.from_pydict(ends), file)
            del ends
            peer, _ = timed(by_hand, file)
            ours, stored = (
                timed(lambda s: ppr.read_graph(file, store=s, progress=False).n_edges, store)[0]
                for store in (None, Path(scratch, "store"))
            )
        return [f"{n_edges:,}", peer, ours, ours / peer, stored]

    header = ["Edges", "pandas and SciPy, s", "read_graph, s", "ratio", "with store=, s"]
    print_table(header, (row(int(n_edges)) for n_edges in options.edges))


if __name__ == "__main__":
    main()
