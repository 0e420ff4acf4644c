"""Making a graph: read_graph against pandas and SciPy on edge lists, and against igraph on GraphML
and GML; Graph.from_vectors against Faiss alone."""

from __future__ import annotations

import argparse
import itertools
import math
import multiprocessing
import re
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import faiss
import igraph
import numpy as np
import pandas as pd
from common import print_machine, print_table, timed
from pyarrow import Table, csv
from scipy import sparse

import pprwidget as ppr
from pprwidget.graph.locality import MIN_ROWS
from pprwidget.graph.neighbours.approximate import RECALL, train_index
from pprwidget.graph.neighbours.vectors import MAX_EXACT_ROWS

PARTS, DIMENSIONS, K = ("edges", "text", "documents", "vectors"), 50, 10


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


def text_by_hand(data: Any) -> int:
    edges = data if isinstance(data, pd.DataFrame) else pd.read_csv(data, sep=" ")
    ends, labels = pd.factorize(pd.concat([edges["protein1"], edges["protein2"]]))
    weights = edges["combined_score"].to_numpy(np.float64)
    matrix = sparse.csr_array((weights, tuple(np.split(ends, 2))), (len(labels),) * 2)
    return matrix.maximum(matrix.T).nnz


def text_by_us(data: Any) -> int:
    return ppr.Graph(data).n_edges if isinstance(data, pd.DataFrame) else count_edges(data)


def write_text_edges(file: Path, n_edges: int, n_nodes: int) -> None:
    """A file like STRING's, with its rows in random order."""
    random = np.random.default_rng(0)
    names = np.array([f"9606.ENSP{at:011d}" for at in range(n_nodes)], object)
    tails, heads = names[random.integers(n_nodes, size=(2, n_edges))]
    scores = random.integers(150, 1000, n_edges)
    edges = pd.DataFrame({"protein1": tails, "protein2": heads, "combined_score": scores})
    edges.to_csv(file, sep=" ", index=False)


def cost_of(read: Callable[[Any], int], file: Path, is_frame: bool) -> tuple[float, int]:
    """The processor's seconds for a read, and the process's peak memory in MB, on Linux."""
    for each in (text_by_hand, text_by_us):  # imports
        each(file.with_name("small.txt"))
    data = pd.read_csv(file, sep=" ") if is_frame else file
    Path("/proc/self/clear_refs").write_text("5")  # resets the peak
    start = time.process_time()
    read(data)
    seconds, status = time.process_time() - start, Path("/proc/self/status").read_text()
    return seconds, int(re.findall(r"VmHWM:\s*(\d+)", status)[0]) // 1024


def text_rows(sizes: list[int]) -> Iterator[list[Any]]:
    for n_edges, n_nodes in zip(sizes[0::2], sizes[1::2], strict=True):
        with tempfile.TemporaryDirectory() as scratch:
            write_text_edges(Path(scratch, "small.txt"), 2000, 300)
            write_text_edges(file := Path(scratch, "links.txt"), n_edges, n_nodes)
            for kind in ("File", "DataFrame"):
                calls = [(x, file, kind == "DataFrame") for x in (text_by_hand, text_by_us)]
                with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
                    (peer, peer_mb), (ours, our_mb) = pool.starmap(cost_of, calls, chunksize=1)
                yield [
                    kind,
                    f"{n_edges:,}",
                    f"{n_nodes:,}",
                    peer,
                    ours,
                    ours / peer,
                    peer_mb,
                    our_mb,
                ]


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


def random_points(kind: str, size: int) -> Any:
    """Noise, or 100 clusters of unequal size, each near a 12-dimensional plane of its own."""
    random = np.random.default_rng(0)
    points = random.standard_normal((size, DIMENSIONS), np.float32)
    if kind == "clusters":
        groups = random.choice(100, size, p=random.dirichlet(np.full(100, 2.0)))
        for group in range(100):
            rows = np.flatnonzero(groups == group)
            plane = random.normal(size=(12, DIMENSIONS)) / math.sqrt(12)
            spread = random.normal(size=(len(rows), 12)) @ plane
            points[rows] = 0.1 * points[rows] + random.normal(size=DIMENSIONS) + spread
    return points


def faiss_seconds(points: Any, rows: Any, truth: Any) -> float:
    """The time to index the points and search for all, at the least effort that gives the recall.

    Finding that effort is not counted. The search is timed on 20,000 rows at most, and scaled.
    """
    is_exact = len(points) <= MAX_EXACT_ROWS
    training, index = (
        timed(faiss.IndexFlatL2, DIMENSIONS) if is_exact else timed(train_index, points)
    )
    adding, _ = timed(index.add, points)
    while not is_exact:
        found = index.search(points[rows], K + 1)[1]
        if (found[:, :, None] == truth[:, None, :]).sum() >= RECALL * truth.size:
            break
        index.nprobe = math.ceil(index.nprobe * 1.1)
    queries = points[:20_000]
    searching, _ = timed(index.search, queries, K + 1)
    return training + adding + searching * len(points) / len(queries)


def vector_rows(kinds: list[str], sizes: list[int]) -> Iterator[list[Any]]:
    for kind, size in itertools.product(kinds, sizes):
        points = random_points(kind, size)
        rows = np.random.default_rng(1).choice(size, min(size, 1000), replace=False)
        truth = faiss.knn(points[rows], points, K + 1)[1][:, 1:]
        repeats = range(5 if size <= 20_000 else 1)
        peer = min(faiss_seconds(points, rows, truth) for _ in repeats)
        runs = [timed(ppr.Graph.from_vectors, points, k=K) for _ in repeats]
        ours, graph = min(seconds for seconds, _ in runs), runs[0][1]
        recall = graph.to_scipy()[rows.repeat(K), truth.ravel()].mean()
        search = "exact" if graph._data.steps[0]["exact"] else "approximate"
        yield [kind, f"{size:,}", search, peer, ours, ours / peer, recall]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=PARTS, nargs="+", default=PARTS)
    parser.add_argument("--edges", type=float, nargs="+", default=[1e7, 1e8])
    parser.add_argument(
        "--text", type=float, nargs="+", default=[1e6, 1e5, 1e7, 2e4], metavar="EDGES NODES"
    )
    parser.add_argument("--document-edges", type=float, default=1e6)
    parser.add_argument("--points", type=float, nargs="+", default=[1e4, 1e5, 1e6])
    parser.add_argument("--data", choices=("clusters", "noise"), nargs="+", default=["clusters"])
    options = parser.parse_args()
    print_machine()
    ppr.Graph(random_ends(MIN_ROWS * 11))  # compiles

    if "edges" in options.only:
        header = ["Edges", "pandas and SciPy, s", "read_graph, s", "ratio", "times the row above"]
        print_table([*header, "with store=, s"], edge_list_rows(list(map(int, options.edges))))
    if "text" in options.only:
        header = ["Text labels", "Edges", "Nodes", "pandas and SciPy, s", "ours, s", "ratio"]
        print_table([*header, "theirs, MB", "ours, MB"], text_rows(list(map(int, options.text))))
    if "documents" in options.only:
        list(document_rows(100))  # imports
        header = ["Format", "Edges", "igraph, s", "read_graph, s", "ratio"]
        print_table(header, document_rows(int(options.document_edges)))
    if "vectors" in options.only:
        ppr.Graph.from_vectors(random_points("noise", 100))  # compiles
        header = ["Data", "Points", "Search", "Faiss, s", "from_vectors, s", "ratio", "recall"]
        print_table(header, vector_rows(options.data, list(map(int, options.points))))


if __name__ == "__main__":
    main()
