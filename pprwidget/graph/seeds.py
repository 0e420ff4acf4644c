"""Checking the user's seeds, and turning them into a distribution over nodes."""

from __future__ import annotations

import math
from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pprwidget._checks import number, one_of
from pprwidget._display import some_of
from pprwidget._warnings import warn
from pprwidget.graph.adjacency import Adjacency
from pprwidget.graph.data import GraphData
from pprwidget.graph.naming import look_up
from pprwidget.labels.index import Labels
from pprwidget.labels.trimmed import isolated_by

_NEGLIGIBLE_MASS = 1e-3  # as a share of the largest


@dataclass(frozen=True, eq=False)
class Seeds:
    nodes: NDArray[np.int64]
    masses: NDArray[np.float64]  # positive, and summing to 1

    def only(self, nodes: NDArray[np.int64]) -> Seeds:
        """Some of the seeds, with their masses scaled up to sum to 1."""
        return Seeds(nodes, _shares(np.array([self._by_node[node] for node in nodes.tolist()])))

    @cached_property
    def _by_node(self) -> dict[int, float]:
        return dict(zip(self.nodes.tolist(), self.masses.tolist(), strict=True))

    def by_label(self, labels: Labels) -> dict[Hashable, float]:
        return dict(zip(labels.listed(self.nodes), self.masses.tolist(), strict=True))

    def as_given(self, labels: Labels) -> list[Hashable] | dict[Hashable, float]:
        """The seeds as a user would pass them: a list if their masses are equal, else a dict."""
        masses = self.by_label(labels)
        return list(masses) if len(set(masses.values())) == 1 else masses

    def residuals(self, adjacency: Adjacency) -> NDArray[np.float64]:
        """Mass / degree, with the weights scaled to a mean of 1, rounded as in the kernels."""
        return self.masses * adjacency.mean_weight * (1 / adjacency.degrees[self.nodes])


def has_masses(seeds: Any) -> bool:
    """Whether the seeds map labels to masses. networkx's `G.nodes` maps them to dicts instead."""
    if not isinstance(seeds, Mapping):
        return False
    return not seeds or not all(isinstance(value, Mapping) for value in seeds.values())


def resolve_seeds(
    graph: GraphData, seeds: Any, seed_weights: str | None, missing: str = "error"
) -> Seeds:
    """Look up the seeds, and scale their masses to sum to 1.

    With missing="skip", seeds that are unknown or have no edges are left out, with a warning.
    """
    listed = resolve_seed_list(graph, seeds, seed_weights, missing)
    nodes = listed.nodes
    if not (has_edges := graph.adjacency.degrees[nodes] > 0).all():
        alone = graph.labels.listed(nodes[~has_edges])
        fault = (
            f"The seed {alone[0]!r} has no edges, so nothing can spread from it."
            if len(alone) == 1
            else f"The seeds {some_of(alone)} have no edges, so nothing can spread from them."
        )
        fault += isolated_by(graph.labels.trimmed, alone)
        _skip_or_raise(fault, missing, has_others=bool(has_edges.any()))
        return listed.only(nodes[has_edges])
    return listed


def resolve_seed_list(
    graph: GraphData, seeds: Any, seed_weights: str | None, missing: str = "error"
) -> Seeds:
    """As `resolve_seeds`, but a seed with no edges stays. The result cannot go to a solver."""
    one_of("seed_weights", seed_weights, (None, "degree"))
    one_of("missing", missing, ("error", "skip"))
    masses = masses_by_node(graph, seeds, seed_weights, missing)
    if not masses:
        raise ValueError("There are no seeds. Give at least one node, with a mass above zero.")
    nodes, given = np.array(list(masses), np.int64), np.array(list(masses.values()))
    degrees = graph.adjacency.degrees[nodes]
    return Seeds(nodes, _shares(degrees if seed_weights and degrees.any() else given))


def _shares(masses: NDArray[np.float64]) -> NDArray[np.float64]:
    scaled: NDArray[np.float64] = masses / masses.max()
    return scaled / math.fsum(scaled)  # the same sum in any order


def masses_by_node(
    graph: GraphData, seeds: Any, seed_weights: str | None, missing: str
) -> dict[int, float]:
    """The masses as they were given, or 1 for each seed of a list."""
    labels = graph.labels
    if isinstance(seeds, pd.DataFrame) or (
        isinstance(seeds, pd.Series) and seeds.dtype.kind in "iuf"
    ):
        raise ValueError(
            "A table or a Series of numbers could hold labels or masses. Give the seeds as "
            "series.tolist() for labels, or series.to_dict() for masses by label."
        )
    if has_masses(seeds):
        if seed_weights:
            raise ValueError("The seeds already have masses. Give a list, or drop seed_weights.")
        given = [(k, number(f"The mass of {k!r}", v, "[0, inf)")) for k, v in seeds.items()]
    else:
        given = [(label, 1.0) for label in ([] if seeds is None else labels.as_list(seeds))]
    nodes, fault = look_up(graph, [label for label, _ in given], "seed")
    masses: dict[int, float] = {}
    adds_up = has_masses(seeds)  # two spellings of one label may each have a mass
    for node, (_, mass) in zip(nodes, given, strict=True):
        if node is not None and mass > 0:
            masses[node] = mass + adds_up * masses.get(node, 0)
    if fault:
        _skip_or_raise(fault, missing, has_others=bool(masses))
    largest = max(masses.values(), default=0)
    if faint := [node for node, mass in masses.items() if mass < _NEGLIGIBLE_MASS * largest]:
        warn(
            f"The masses of {some_of(labels.listed(np.array(faint)))} are negligible: under "
            f"{_NEGLIGIBLE_MASS:g} of the largest. They are seeds all the same, and a recommended "
            "set may grow to hold them. Give them mass 0 to leave them out."
        )
    return masses


def _skip_or_raise(fault: str, missing: str, *, has_others: bool) -> None:
    if not has_others:
        raise ValueError(fault)
    if missing == "error":
        raise ValueError(f"{fault} missing='skip' goes on with the other seeds.")
    warn(f"{fault} Going on with the other seeds.")
