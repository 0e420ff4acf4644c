"""How often a random list would have a group of seeds as close. docs/lists.md has the formula."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import scipy
from numpy.typing import NDArray

from pprwidget._display import count
from pprwidget.community.probes import Probe
from pprwidget.engine.sets import Nodes
from pprwidget.graph.adjacency import Adjacency

Shares = NDArray[np.float32]

LEVEL = 0.05  # a module beats chance if its p is below this
_LEAST_P = 1e-300  # a tail that underflows must not be reported as zero


def rank_shares(graph: Adjacency, probe: Probe, seeds: Nodes, n_with_edges: int) -> Shares:
    """For each seed, the chance that a random node ranks as high in one seed's probe.

    Lists often favour nodes with many edges, which lie closer together. So it is the greater of
    the chances for a node drawn uniformly, and for one drawn in proportion to its edges.
    """
    [own] = probe.problem.seeds.nodes
    others = probe.nodes[probe.nodes != own]
    n_ends = len(graph.neighbours) - (graph.offsets[own + 1] - graph.offsets[own])
    by_edges = np.cumsum(graph.offsets[others + 1] - graph.offsets[others]) / n_ends
    shares = np.maximum(np.arange(1, len(others) + 1) / (n_with_edges - 1), by_edges)
    # A seed that was not reached, and the probe's own, get the last entry.
    return np.append(shares, 1).astype(np.float32)[graph.find_in(seeds, others)]


def p_value(group: NDArray[np.intp], rows: Sequence[Shares]) -> float:
    """The p of the seeds at these positions in a list, given each seed's `rank_shares`."""
    least = np.ones(len(group) - 1)
    for at in group:
        least = np.minimum(least, np.sort(rows[at][group])[:-1])
    tails = scipy.special.bdtrc(np.arange(len(least)), len(rows) - 1, least)
    return float(np.clip(2 * len(rows) * tails.min(), _LEAST_P, 1))


def p_text(p: float) -> str:
    """Two digits, which are never rounded up to the level."""
    return f"{min(p, LEVEL - 0.001) if p < LEVEL else p:.2g}"


def headline(p_values: Sequence[float], n_seeds: int) -> str:
    """Such as "5 of 12 modules from 96 seeds beat chance (p < 0.05)"."""
    modules = f"{count(len(p_values), 'module')} from {count(n_seeds, 'seed')}"
    if not p_values:
        return modules
    if not (n_beating := sum(p < LEVEL for p in p_values)):
        return f"No module beats chance (p < {LEVEL}): {modules}"
    return f"{n_beating:,} of {modules} beat{'s' * (n_beating == 1)} chance (p < {LEVEL})"
