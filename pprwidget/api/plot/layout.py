"""Where a network's nodes go: a stress layout of each connected piece, in a cell of its own.

networkx's layouts cost the square of the size for each step, and igraph's are under the GPL.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse import csgraph
from scipy.spatial.distance import cdist

from pprwidget.engine.trace import Floats

Indices = NDArray[np.intp]

_MOST_PAIRS = 1_000_000  # past this, distances are kept only to a sample of nodes, the pivots
_FEWEST_PIVOTS, _FEWEST_TWINS = 30, 20
_MOST_PRODUCTS = 2e8  # the work of counting shared neighbours, past which it is skipped
_MOST_STRETCH = 1.5  # of one axis over the other, to fill a cell
_GUTTER = 16.0  # between cells, in points
_MOST_SPACING = 70.0  # in points, so that a few nodes do not spread over a whole page


class Edges(NamedTuple):
    tails: Indices
    heads: Indices
    weights: Floats

    def take(self, which: NDArray[np.intp | np.bool_]) -> Edges:
        return Edges(self.tails[which], self.heads[which], self.weights[which])


class Piece(NamedTuple):
    """A connected part of one group, with its long axis horizontal."""

    group: int
    nodes: Indices
    points: Floats


def lay_out(edges: Edges, groups: Indices, is_outside: NDArray[np.bool_]) -> list[Piece]:
    """Lay out each piece alone, by group and then from large to small. No result is random."""
    n_nodes = len(groups)
    within = edges.take(groups[edges.tails] == groups[edges.heads])
    lengths = _lengths(within, n_nodes)
    lengths[is_outside[within.tails] | is_outside[within.heads]] = lengths.max(initial=0)
    matrix = _symmetric(within, lengths, n_nodes)
    _, components = csgraph.connected_components(matrix, directed=False)
    ends = np.cumsum(np.bincount(components))[:-1]
    pieces = []
    for nodes in np.split(np.argsort(components, kind="stable"), ends):
        if len(nodes) > 2:
            points = _evened(_levelled(_stress_layout(matrix[nodes][:, nodes])))
        else:
            points = np.column_stack([np.arange(len(nodes)), np.zeros(len(nodes))])
        pieces.append(Piece(int(groups[nodes[0]]), nodes, points))
    return sorted(pieces, key=lambda piece: (piece.group, -len(piece.nodes)))


def _symmetric(edges: Edges, values: Floats, n_nodes: int) -> sparse.csr_array:
    upper = sparse.csr_array((values, (edges.tails, edges.heads)), shape=(n_nodes, n_nodes))
    return upper + upper.T


def _lengths(edges: Edges, n_nodes: int) -> Floats:
    """Edges are short if they are heavy and their ends share neighbours.

    With equal lengths, all nodes of a dense set are two steps apart, and it has no shape.
    """
    tails, heads, weights = edges
    if len(tails) == 0:
        return np.zeros(0)
    strengths = np.sqrt(weights / weights.max()).clip(1e-3)
    matrix = _symmetric(edges, strengths, n_nodes)
    if (np.diff(matrix.indptr).astype(float) ** 2).sum() > _MOST_PRODUCTS:
        return np.ones(len(tails))
    matrix = matrix + sparse.diags_array(matrix.max(axis=1).toarray().ravel())
    norms = np.sqrt((matrix * matrix).sum(axis=1))
    shared = np.empty(len(tails))
    for chunk in np.array_split(np.arange(len(tails)), 1 + len(tails) // 5_000):
        shared[chunk] = (matrix[tails[chunk]] * matrix[heads[chunk]]).sum(axis=1)
    cosines = shared / (norms[tails] * norms[heads])
    lengths: Floats = 1 / (0.15 + cosines)
    return lengths


def _stress_layout(lengths: sparse.csr_array) -> Floats:
    """Make distances on the page match shortest paths (Gansner, Koren and North's majorization)."""
    n_nodes, random = lengths.shape[0], np.random.default_rng(0)
    n_pivots = min(n_nodes, max(_MOST_PAIRS // n_nodes, _FEWEST_PIVOTS))
    pivots = np.sort(random.permutation(n_nodes)[:n_pivots])
    distances = csgraph.dijkstra(lengths, indices=pivots).T
    points = _classical_scaling(distances, pivots)
    points += random.normal(scale=0.05, size=points.shape)  # parts nodes with the same neighbours

    with np.errstate(divide="ignore"):
        inverses = np.where(distances > 0, 1 / distances, 0).astype(np.float32)
    weights = inverses**2
    # Each pivot stands for several nodes. The edges then supply the detail that pivots miss.
    near = lengths.tocoo()
    near_weights = (1 - n_pivots / n_nodes) * n_pivots / n_nodes / near.data**2
    totals = (weights.sum(axis=1) + np.bincount(near.row, near_weights, n_nodes))[:, None]
    n_steps = 300 if n_nodes <= 300 else 120
    for step in range(n_steps):
        ratios = inverses / np.maximum(cdist(points, points[pivots]), 1e-3).astype(np.float32)
        anchors = points[pivots].astype(np.float32)
        sums = weights @ anchors - ratios @ anchors + ratios.sum(axis=1)[:, None] * points
        if n_pivots < n_nodes:
            gaps = points[near.row] - points[near.col]
            gaps *= (near.data / np.maximum(np.linalg.norm(gaps, axis=1), 1e-3))[:, None]
            for axis, wanted in enumerate((points[near.col] + gaps).T):
                sums[:, axis] += np.bincount(near.row, near_weights * wanted, n_nodes)
        points += 0.9 * (sums / totals - points)
        # A third dimension lets nodes pass each other at first, and is gone halfway.
        points = points * [1, 1, 1 - 2 * step / n_steps] if 2 * step < n_steps else points[:, :2]
    return points if n_pivots == n_nodes else _spread_twins(points, distances, random)


def _spread_twins(points: Floats, distances: Floats, random: np.random.Generator) -> Floats:
    """Spread over a disc any nodes that the pivots cannot tell apart, such as a hub's leaves."""
    profiles = np.round(distances - distances.min(axis=1)[:, None], 6)
    _, kinds, counts = np.unique(profiles, axis=0, return_inverse=True, return_counts=True)
    kinds = kinds.ravel()
    middles = np.column_stack([np.bincount(kinds, column) / counts for column in points.T])
    radii = 2 * points.std() * np.sqrt(random.random(len(points)) * counts[kinds] / len(points))
    angles = random.uniform(0, 2 * np.pi, len(points))
    spread = middles[kinds] + radii[:, None] * np.column_stack([np.cos(angles), np.sin(angles)])
    return np.where(counts[kinds, None] >= _FEWEST_TWINS, spread, points)


def _classical_scaling(distances: Floats, pivots: Indices) -> Floats:
    """A first layout in three dimensions (Brandes and Pich's pivot MDS)."""
    sample = slice(None, None, 1 + len(pivots) // 100)
    distances, pivots = distances[:, sample], pivots[sample]
    squares = distances**2 - (distances**2).mean(axis=0)
    vectors, values, _ = np.linalg.svd(squares - squares.mean(axis=1)[:, None], full_matrices=False)
    points: Floats = _fixed_signs(vectors[:, :3] * np.sqrt(values[:3]))
    return points * float(distances.sum() / cdist(points, points[pivots]).sum())


def _levelled(points: Floats) -> Floats:
    centred = points - points.mean(axis=0)
    return _fixed_signs(centred @ np.linalg.svd(centred, full_matrices=False)[2].T)


def _evened(points: Floats) -> Floats:
    """Enlarge a crowded middle and draw in stray nodes, part of the way to an even density."""
    spreads = points.std(axis=0) + 0.1 * points.std()
    radii = np.linalg.norm(points / spreads, axis=1).clip(1e-9)
    even = 2 * np.sqrt((np.argsort(np.argsort(radii)) + 0.5) / len(radii))
    share = np.interp(len(points), [0, 30, 250, 1_000], [0, 0.7, 0.7, 0.35])  # most for names
    share *= min(3 * radii.std() / radii.mean(), 1)  # not a ring
    evened: Floats = points * (1 - share + share * even / radii)[:, None]
    return evened


def _fixed_signs(columns: Floats) -> Floats:
    """Put the first node on the negative side, as singular vectors come with either sign."""
    return columns * np.where(columns[0] > 0, -1, 1)


class Fitted(NamedTuple):
    """For each node, the centre of its box, and the corners of the cell that it must stay in."""

    centres: Floats
    lows: Floats
    highs: Floats


def fit(pieces: list[Piece], boxes: Floats, page: Floats) -> Fitted:
    """Spread the nodes' boxes over a page. Both are widths and heights, in points."""
    centres, lows, highs = np.zeros((3, *boxes.shape))
    # The constant gives small pieces room for a margin.
    areas = np.array([boxes[piece.nodes].prod(axis=1).sum() for piece in pieces])
    areas += 0.15 * areas.mean()
    spacing = min(_MOST_SPACING, np.sqrt(page.prod() / len(boxes)))
    for piece, corner, size in _cells(pieces, areas, np.zeros(2), page):
        points = piece.points if size[0] >= size[1] else piece.points[:, ::-1] * [1, -1]
        low, high = points.min(axis=0), points.max(axis=0)
        margin = min(0.14 * size.min(), _GUTTER) if len(pieces) > 1 else 0
        room = np.maximum(size - margin - np.median(boxes[piece.nodes], axis=0), 0.1 * size)
        spans = np.maximum(high - low, 1e-9)
        scales = room / spans
        most = 2.2 * spacing * (np.sqrt(len(points)) - 0.9) / spans.max()
        scales = np.minimum(scales, min(_MOST_STRETCH * scales.min(), most))
        centres[piece.nodes] = corner + size / 2 + (points - (low + high) / 2) * scales
        lows[piece.nodes], highs[piece.nodes] = corner + margin / 2, corner + size - margin / 2
    return Fitted(centres, lows, highs)


def _cells(
    pieces: list[Piece], areas: Floats, corner: Floats, size: Floats
) -> Iterator[tuple[Piece, Floats, Floats]]:
    """Halve a rectangle by area, between groups where possible, until each piece has a cell."""
    if len(pieces) == 1:
        yield pieces[0], corner, size
        return
    shares = np.cumsum(areas)[:-1] / areas.sum()
    splits_group = np.diff([piece.group for piece in pieces]) == 0
    at = int(np.argmin(np.abs(shares - 0.5) + splits_group))
    share, (width, height) = shares[at], size
    if width >= height:
        first = corner, np.array([share * width, height])
        rest = corner + np.array([share * width, 0]), np.array([(1 - share) * width, height])
    else:
        first = corner + np.array([0, (1 - share) * height]), np.array([width, share * height])
        rest = corner, np.array([width, (1 - share) * height])
    yield from _cells(pieces[: at + 1], areas[: at + 1], *first)
    yield from _cells(pieces[at + 1 :], areas[at + 1 :], *rest)
