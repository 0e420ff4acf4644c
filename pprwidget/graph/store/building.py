"""Building a store from more edges than fit in memory.

The edges are written to disk, sorted into buckets of rows, and cleaned a bucket at a time. Only
arrays with an entry for each node stay in memory.
"""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pprwidget._progress import progress_bar
from pprwidget.graph.adjacency import Adjacency
from pprwidget.graph.cleaning import Cleaner, arcs_to_csr, make_adjacency, row_sums
from pprwidget.graph.components import Components, row_ranges
from pprwidget.graph.store.folder import Writer
from pprwidget.inputs.raw import Arcs, concatenate_arcs

BUCKET_ENTRIES = 2**24  # about half a gigabyte while it is cleaned
STREAMED = ("neighbours", "weights")


def write_rows(writer: Writer, n_nodes: int, blocks: Iterable[Any]) -> Adjacency:
    """Write the neighbours and weights of `blocks`: clean CSR matrices of consecutive rows."""
    offsets, degrees = np.zeros(n_nodes + 1, np.int64), np.empty(n_nodes)
    components, first, is_weighted = Components(n_nodes), 0, False
    writer.append("weights", np.empty(0))
    for rows in blocks:
        stop = first + rows.shape[0]
        local, neighbours = rows.indptr.astype(np.int64), rows.indices.astype(np.int32, copy=False)
        weights = np.empty(0) if rows.dtype == bool else rows.data
        writer.append("neighbours", neighbours)
        writer.append("weights", weights)
        offsets[first + 1 : stop + 1] = offsets[first] + local[1:]
        degrees[first:stop] = row_sums(local, weights)
        components.add_rows(first, local, neighbours)
        first, is_weighted = stop, is_weighted or bool((weights != 1).any())
    if not is_weighted:
        writer.discard("weights")
        writer.append("weights", np.empty(0))
    neighbours, weights = map(writer.written, STREAMED)
    return make_adjacency(offsets, neighbours, weights, degrees, components.numbered())


class Spill:
    """Blocks of arcs kept in a temporary file, in the folder of the store being written."""

    def __init__(self, writer: Writer, name: str) -> None:
        self._file = writer.file(f"scratch-{name}")
        self.n_blocks = 0

    def append(self, arcs: Arcs) -> None:
        with self._file.open("ab") as stream:
            for part in arcs:
                np.save(stream, np.empty(()) if part is None else part)
        self.n_blocks += 1

    def drain(self) -> Iterator[Arcs]:
        """Yield the blocks in order, and then delete the file."""
        if self.n_blocks:
            with self._file.open("rb") as stream:
                for _ in range(self.n_blocks):
                    tails, heads, weights = (np.load(stream) for _ in range(3))
                    yield tails, heads, weights if weights.ndim else None
        self._file.unlink(missing_ok=True)


def build_rows(
    writer: Writer, n_nodes: int, chunks: Iterable[Arcs], cleaner: Cleaner, *, progress: bool
) -> Adjacency:
    """Clean blocks of arcs and write them to the store. Their weights must be valid already."""
    kept, bounds = Spill(writer, "kept"), np.zeros(n_nodes + 1, np.int64)
    is_weighted = False
    for chunk in map(cleaner.drop_loops_and_zeros, chunks):
        kept.append(chunk)
        is_weighted |= chunk[2] is not None
        for ends in chunk[:2]:
            np.add.at(bounds[1:], ends, 1)
    ranges = row_ranges(np.cumsum(bounds, out=bounds), BUCKET_ENTRIES)
    del bounds
    buckets = [[Spill(writer, f"{way}-{at}") for at in range(len(ranges))] for way in ("out", "in")]
    firsts = np.array([first for first, _ in ranges])

    def cleaned(at: int) -> Any:
        (first, stop), sides = ranges[at], [side[at] for side in buckets]
        outgoing, incoming = (concatenate_arcs(list(side.drain()), is_weighted) for side in sides)
        shape = (stop - first, n_nodes)
        bar.update()
        return cleaner.symmetrize(
            len(outgoing[0]), arcs_to_csr(outgoing, shape), arcs_to_csr(incoming, shape)
        )

    n_steps = kept.n_blocks + len(ranges)
    with progress_bar(n_steps, "Building the store", "part", shown=progress) as bar:
        for tails, heads, weights in kept.drain():
            _distribute((tails, heads, weights), firsts, buckets[0])
            _distribute((heads, tails, weights), firsts, buckets[1])
            bar.update()
        return write_rows(writer, n_nodes, map(cleaned, range(len(ranges))))


def _distribute(arcs: Arcs, firsts: NDArray[np.int64], buckets: list[Spill]) -> None:
    rows, columns, weights = arcs
    targets = (firsts.searchsorted(rows, "right") - 1).astype(np.min_scalar_type(len(firsts)))
    order = np.argsort(targets, kind="stable")
    parts = np.split(order, np.cumsum(np.bincount(targets, minlength=len(firsts)))[:-1])
    for bucket, first, part in zip(buckets, firsts.tolist(), parts, strict=True):
        if len(part):
            bucket.append(
                (rows[part] - first, columns[part], None if weights is None else weights[part])
            )
