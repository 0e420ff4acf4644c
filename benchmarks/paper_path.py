"""ppr-path as Gleich and Kloster give it: one push at a time, and a record at every new eps.

The package's own path moves nearly equal residuals together, so it cannot stand in for this one.
"""

from __future__ import annotations

import heapq
from typing import Any

import numba
import numpy as np


def paper_path(matrix: Any, seed: int, alpha: float, rho: float, eps_min: float) -> Any:
    """A row of eps and least conductance for each record. The graph is connected and unweighted."""
    offsets, neighbours = matrix.indptr, matrix.indices
    return np.array(_path(offsets, neighbours, np.diff(offsets), seed, alpha, rho, eps_min))


@numba.njit
def _path(
    offsets: Any, neighbours: Any, degrees: Any, seed: int, alpha: float, rho: float, eps_min: float
) -> Any:
    n_nodes, total = len(degrees), float(offsets[-1])
    residuals, values = np.zeros(n_nodes), np.zeros(n_nodes)
    rank, order, size = np.full(n_nodes, n_nodes), np.empty(n_nodes, np.int64), 0
    # By the length of a prefix
    cut, volume, ties = np.zeros(n_nodes + 1), np.zeros(n_nodes + 1), np.zeros(n_nodes + 1)
    conductance, best, is_stale = np.full(n_nodes + 1, np.inf), 0, False
    residuals[seed] = now = cutoff = 1 / degrees[seed]
    heap, records = [(-now, -seed)], [(now, 1.0)]
    while True:
        while len(heap) and -heap[0][0] != residuals[-heap[0][1]]:
            heapq.heappop(heap)
        if len(heap) == 0:
            # Only residuals above a cutoff wait in the heap. The order of pushes is the same.
            cutoff = min(residuals.max(), now * (0.9 + 0.1 * rho))
            for waiting in np.flatnonzero(residuals >= cutoff):
                heapq.heappush(heap, (-residuals[waiting], -waiting))
        largest = -heap[0][0]
        if largest < now:
            if is_stale:
                best, is_stale = conductance[: size + 1].argmin(), False
            now = largest
            records.append((now, conductance[best]))
            if now < eps_min:
                return records[1:]
        node = -heapq.heappop(heap)[1]
        row = neighbours[offsets[node] : offsets[node + 1]]
        amount, residuals[node] = residuals[node] - rho * now, rho * now
        values[node] += amount
        for other in row:
            residuals[other] += alpha * amount / degrees[other]
            if residuals[other] >= cutoff:
                heapq.heappush(heap, (-residuals[other], -np.int64(other)))
        if residuals[node] >= cutoff:
            heapq.heappush(heap, (-residuals[node], -node))

        # The node moves up. Each prefix that it joins is the old one, a node shorter, plus it.
        is_new = rank[node] == n_nodes
        start = end = min(rank[node], size)
        size += is_new
        while end > 0 and values[order[end - 1]] < values[node]:
            end -= 1
        if end == start and not is_new:
            continue
        ties[end : start + 1] = 0
        for other in row:
            if rank[other] < start:
                ties[max(rank[other] + 1, end)] += 1
        inside = ties[end : start + 1].sum()
        is_stale |= end < best <= start + 1
        for at in range(start, end - 1, -1):
            cut[at + 1] = cut[at] + degrees[node] - 2 * inside
            whole = volume[at + 1] = volume[at] + degrees[node]
            conductance[at + 1] = (
                cut[at + 1] / min(whole, total - whole) if whole < total else np.inf
            )
            best = at + 1 if conductance[at + 1] < conductance[best] else best
            inside -= ties[at]
            order[at] = order[at - 1] if at > end else node
            rank[order[at]] = at
