"""Fitting dots and their names on a page, so that no name covers a dot or another name.

Label libraries move only the labels, so in the dense middle of a network they drop names or put
them far from their dots. Here the nodes move apart until each has room. All lengths are points.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import KDTree

from pprwidget.api.plot.layout import Edges, Fitted, Indices, Piece, fit
from pprwidget.engine.trace import Floats

MOST_NAMES = 250  # up to this many nodes, the font shrinks before any name is left out
_FONT_SIZES = 8.0, 7.5, 7.0, 6.5, 6.0
_LAST_FONT_SIZE, _ALWAYS_NAMED = 5.0, 100  # a last resort, to name all of so few nodes
_CROWDED = 6.5, 0.28  # the font size and the fill if only some nodes can be named
_EASY_FILL, _PADDED_FILL, _MOST_FILL = 0.36, 0.5, 0.58  # the share of the page that boxes take
_NAMES_BY_SIZE = (MOST_NAMES, 1_000, 3_000), (40, 12, 0)  # the seeds are named anyway
_MOST_SEPARATED = 3_000  # more dots than this are too small to be worth moving apart
_GAP = 1.0  # between a dot and its name
_SIDES = np.array([(0, 1), (0, -1), (1, 0), (-1, 0), (1, 1), (-1, 1), (1, -1), (-1, -1)])


class Placement(NamedTuple):
    points: Floats
    radii: Floats
    font_size: float
    offsets: dict[int, Floats]  # from each named node to the centre of its name


def place(
    pieces: list[Piece],
    edges: Edges,
    sizes: Floats,
    names: dict[int, Floats],
    is_seed: NDArray[np.bool_],
    page: Floats,
) -> Placement:
    """Place dots of relative radius `sizes`, and as many names as fit.

    `names` has each name's width and height at a font size of 1, the most wanted first.
    """
    area = float(page.prod())
    radii = sizes * np.clip(0.125 * np.sqrt(area / (sizes**2).sum()), 0.8, 7)
    radii[is_seed] = np.maximum(1.45 * radii[is_seed], min(6.5, 35 / np.sqrt(1 + is_seed.sum())))
    named, font_size, boxes = _choose_names(radii, names, int(is_seed.sum()), area)
    centres = _separate(fit(pieces, boxes, page), boxes, page, named)
    # Each box holds a dot with its name above it.
    extents = np.array([names[node] * font_size for node in named]).reshape(-1, 2)
    centres[named, 1] -= (extents[:, 1] + _GAP) / 2
    offsets = _choose_sides(centres, radii, named, extents, edges, page)
    return Placement(centres, radii, font_size, offsets)


def _choose_names(
    radii: Floats, names: dict[int, Floats], n_seeds: int, area: float
) -> tuple[Indices, float, Floats]:
    """The nodes to name, the font size, and the box that each node needs."""
    n_nodes = len(radii)
    limit = n_nodes if n_nodes <= MOST_NAMES else round(np.interp(n_nodes, *_NAMES_BY_SIZE))
    named = np.array(list(names)[: max(limit, min(n_seeds, 50))], np.intp)
    extents = np.array([names[node] for node in named]).reshape(-1, 2)
    bare = np.repeat((2 * radii + min(2.0, 0.5 * radii.min()))[:, None], 2, axis=1)

    def boxes_at(font_size: float) -> Floats:
        widths = np.maximum(extents[:, 0] * font_size + 3, bare[named, 0])
        return np.column_stack([widths, (extents[:, 1] + 0.3) * font_size + _GAP + bare[named, 1]])

    def how_many(font_size: float, fill: float) -> int:
        added = np.cumsum(boxes_at(font_size).prod(axis=1) - bare[named].prod(axis=1))
        return int((bare.prod(axis=1).sum() + added <= fill * area).sum())

    choices = [(size, _EASY_FILL) for size in _FONT_SIZES]
    choices.append((_FONT_SIZES[-1], _MOST_FILL))
    if n_nodes <= _ALWAYS_NAMED:
        choices.append((_LAST_FONT_SIZE, _MOST_FILL))
    fitting = (choice for choice in choices if how_many(*choice) == n_nodes)
    font_size, fill = next(fitting, _CROWDED)
    n_named = how_many(font_size, fill)
    bare[named[:n_named]] = boxes_at(font_size)[:n_named]
    # Spare room goes around each box, so that it is plain which dot a name belongs to.
    padded_fill = _PADDED_FILL if n_named == n_nodes else _EASY_FILL
    spare = max(padded_fill * area - bare.prod(axis=1).sum(), 0)
    bare += min(spare / bare.sum(), 7, (1.5 if n_named == n_nodes else 0.7) * radii.mean())
    return named[:n_named], font_size, bare


def _separate(fitted: Fitted, boxes: Floats, page: Floats, named: Indices) -> Floats:
    """Push overlapping boxes apart, each within its cell if that is large enough."""
    n_nodes, halves = len(boxes), np.minimum(boxes, page) / 2
    is_named = np.isin(np.arange(n_nodes), named)
    plain, masses = np.flatnonzero(~is_named), boxes.prod(axis=1)
    middles = (fitted.lows + fitted.highs) / 2
    play = (fitted.highs - middles - halves).clip(0)
    lows, highs = (ends.clip(halves, page - halves) for ends in (middles - play, middles + play))
    centres = fitted.centres + np.random.default_rng(0).normal(scale=0.01, size=boxes.shape)
    n_steps = 600 if n_nodes <= 300 else 150
    for step in range(n_steps):
        centres = centres.clip(lows, highs)
        if step % 5 == 0:
            gaps = np.abs(centres[named, None] - centres) - halves[named, None] - halves
            rows, others = np.nonzero(gaps.max(axis=2) < 12)
            pairs = np.column_stack([named[rows], others])
            pairs = pairs[(pairs[:, 0] < others) | ~is_named[others]]
            if 0 < len(plain) <= _MOST_SEPARATED:
                close = KDTree(centres[plain]).query_pairs(
                    1.2 * boxes[plain].max(), p=np.inf, output_type="ndarray"
                )
                pairs = np.concatenate([pairs, plain[close]])
        gaps = centres[pairs[:, 0]] - centres[pairs[:, 1]]
        reaches = halves[pairs[:, 0]] + halves[pairs[:, 1]]
        is_hit = (np.abs(gaps) < reaches).all(axis=1)
        if not is_hit.any() and step % 5 == 0:
            break
        (firsts, seconds), gaps, reaches = pairs[is_hit].T, gaps[is_hit], reaches[is_hit]
        depths = reaches - np.abs(gaps) + 0.3
        # Moving along the line between two boxes keeps the layout's shape, and moving along the
        # axis of least overlap is the shortest way out. Go from the first to the second.
        along = gaps / np.maximum(np.linalg.norm(gaps, axis=1), 1e-9)[:, None]
        shortest = np.where(gaps < 0, -1, 1) * (depths == depths.min(axis=1)[:, None])
        blend = min(step / 100, 0.8)
        pushes = ((1 - blend) * along + blend * shortest) * depths.min(axis=1)[:, None]
        shares = masses[seconds] / (masses[firsts] + masses[seconds])
        crowds = np.sqrt(np.bincount(np.r_[firsts, seconds], minlength=n_nodes).clip(1))
        for axis in range(2):
            moves = np.bincount(firsts, shares * pushes[:, axis], n_nodes)
            moves = moves - np.bincount(seconds, (1 - shares) * pushes[:, axis], n_nodes)
            centres[:, axis] += moves / crowds
    return _settle(centres.clip(halves, page - halves), halves, page, named)


def _settle(centres: Floats, halves: Floats, page: Floats, named: Indices) -> Floats:
    """Move each named box that is still wedged on another to the nearest free place."""
    grid = np.stack(np.meshgrid(*(np.linspace(0, side, 150) for side in page)), -1).reshape(-1, 2)
    for node in named[::-1]:
        others = named[named != node]
        reaches = halves[others] + halves[node] - 1
        if not (np.abs(centres[others] - centres[node]) < reaches).all(axis=1).any():
            continue
        spots = grid.clip(halves[node], page - halves[node])
        for centre, reach in zip(centres[others], reaches, strict=True):
            spots = spots[(np.abs(spots - centre) >= reach).any(axis=1)]
        if len(spots):
            centres[node] = spots[np.linalg.norm(spots - centres[node], axis=1).argmin()]
    return centres


def _choose_sides(
    points: Floats, radii: Floats, named: Indices, extents: Floats, edges: Edges, page: Floats
) -> dict[int, Floats]:
    """Move each name to the free side of its dot where it hides least and is least ambiguous."""
    halves = extents / 2
    corners = np.where(np.abs(_SIDES).sum(axis=1) == 2, 0.65, 1)[:, None]
    options = _SIDES * (halves[:, None] + corners * (radii[named, None, None] + _GAP))
    centres = points[named, None] + options
    ink = _points_along(points, edges)
    costs = np.empty((len(named), len(_SIDES)))
    for at, node in enumerate(named):
        # The distance from each of the name's places to each other dot.
        gaps = (np.abs(centres[at, :, None] - points) - halves[at]).clip(0)
        clearances = np.delete(np.linalg.norm(gaps, axis=2) - radii, node, axis=1)
        nearest = clearances.min(axis=1, initial=np.inf)
        near_ink = ink[(np.abs(ink - points[node]) < 2 * halves[at] + 12).all(axis=1)]
        hidden = (np.abs(centres[at, :, None] - near_ink) < halves[at]).all(axis=2).sum(axis=1)
        costs[at] = hidden / (hidden.max() + 3) + (1 - nearest / 8).clip(0) * 2
        costs[at] += 0.3 * (corners[:, 0] < 1)
        is_off = (np.abs(centres[at] - page / 2) > page / 2 - halves[at] + 1e-6).any(axis=1)
        costs[at, is_off | (nearest < 0)] = np.inf

    sides, is_shown = np.zeros(len(named), np.intp), np.ones(len(named), bool)
    for is_last in (False, False, True):
        for at in reversed(range(len(named))):  # the least wanted names give way first
            others = np.flatnonzero(is_shown & (np.arange(len(named)) != at))
            gaps = np.abs(centres[at, :, None] - centres[others, sides[others]])
            gaps = (gaps - halves[at] - halves[others]) / [2, 1]
            nearest = gaps.max(axis=2).min(axis=1, initial=np.inf)
            totals = np.where(nearest < 0, np.inf, costs[at] + (1 - nearest / 3).clip(0))
            sides[at] = totals.argmin()
            is_shown[at] = np.isfinite(totals.min()) or not is_last
    return {int(named[at]): options[at, sides[at]] for at in np.flatnonzero(is_shown)}


def _points_along(points: Floats, edges: Edges) -> Floats:
    """Points spread evenly along the edges, to count how much of them a name would hide."""
    starts, steps = points[edges.tails], points[edges.heads] - points[edges.tails]
    reach = np.r_[0, np.cumsum(np.linalg.norm(steps, axis=1))]
    marks = np.arange(0, reach[-1], max(3.0, reach[-1] / 50_000))
    at = np.searchsorted(reach, marks, side="right") - 1
    along: Floats = starts[at] + steps[at] * ((marks - reach[at]) / np.diff(reach)[at])[:, None]
    return along
