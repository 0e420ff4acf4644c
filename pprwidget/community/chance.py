"""How often a random list would have a group of seeds as close: docs/background/lists.md."""

from collections.abc import Iterable, Sequence
from functools import reduce

import numpy as np
import scipy
from numpy.typing import NDArray

from pprwidget._display import count
from pprwidget.community.probes import Probe
from pprwidget.engine.sets import Nodes
from pprwidget.graph.adjacency import Adjacency
from pprwidget.solvers.node_set import ListTest

Shares = NDArray[np.float32]

LEVEL = 0.05  # a module beats chance if its p is below this
TINY = 0.001  # a smaller p is not spelt out
CLOSE_BUT_NONE = "its seeds lie close together, but the nodes around them form no community"
_LEAST_P = 1e-300  # a tail that underflows must not be reported as zero


def rank_shares(graph: Adjacency, probe: Probe, seeds: Nodes) -> Shares:
    """For each seed, the chance that a random node ranks as high in one seed's probe.

    Lists often favour nodes with many edges, which lie closer together. So it is the greater of
    the chances for a node drawn uniformly, and for one drawn in proportion to its edges.
    """
    [own] = probe.problem.seeds.nodes
    others = probe.nodes[probe.nodes != own]
    n_ends = len(graph.neighbours) - (graph.offsets[own + 1] - graph.offsets[own])
    by_edges = np.cumsum(graph.offsets[others + 1] - graph.offsets[others]) / n_ends
    shares = np.maximum(np.arange(1, len(others) + 1) / (graph.n_with_edges - 1), by_edges)
    # A seed that was not reached, and the probe's own, get the last entry.
    return np.append(shares, 1).astype(np.float32)[graph.find_in(seeds, others)]


def p_value(group: NDArray[np.intp], rows: Sequence[Shares]) -> float:
    """The p of the seeds at these positions in a list, given each seed's `rank_shares`."""
    return least_tail((rows[at][group] for at in group), len(rows), 2 * len(rows))


def least_tail(rows: Iterable[Shares], n_seeds: int, n_tests: int) -> float:
    """The p of the most surprising ranks in any of these rows, allowing for `n_tests`."""
    least = reduce(np.minimum, map(np.sort, rows))[:-1].astype(float)
    tails = scipy.special.bdtrc(np.arange(len(least)), n_seeds - 1, least)
    return float(np.clip(n_tests * tails.min(), _LEAST_P, 1))


def list_test(p: float, n_seeds: int) -> ListTest:
    seeds = count(n_seeds, "seed")
    if p < LEVEL:
        sentence = f"The {seeds} lie closer together than chance would put them"
    else:
        sentence = f"Chance could have put the {seeds} this close together"
    return ListTest(p, p < LEVEL, f"{sentence} ({p_phrase(p)}).")


def p_phrase(p: float) -> str:
    """Two digits, which are never rounded up to the level."""
    shown = min(p, LEVEL - 0.001) if p < LEVEL else p
    return f"p < {TINY}" if p < TINY else f"p = {shown:.2g}"


def headline(p_values: Sequence[float], n_seeds: int) -> str:
    """Such as "5 of 12 modules from 96 seeds beat chance (p < 0.05)"."""
    modules = f"{count(len(p_values), 'module')} from {count(n_seeds, 'seed')}"
    if not p_values:
        return modules
    if not (n_beating := sum(p < LEVEL for p in p_values)):
        return f"No module beats chance (p < {LEVEL}): {modules}"
    return f"{n_beating:,} of {modules} beat{'s' * (n_beating == 1)} chance (p < {LEVEL})"
