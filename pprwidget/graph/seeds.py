"""The seed distribution."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pprwidget._checks import number, one_of
from pprwidget.graph.adjacency import Adjacency
from pprwidget.graph.store.parts import Parts
from pprwidget.inputs.labels import Labels


class NoSeedsError(ValueError):
    pass


@dataclass(frozen=True, eq=False)
class Seeds:
    nodes: NDArray[np.int64]
    masses: NDArray[np.float64]  # positive, and summing to 1

    def by_label(self, labels: Labels) -> dict[Hashable, float]:
        return dict(zip(labels.listed(self.nodes), self.masses.tolist(), strict=True))

    def as_given(self, labels: Labels) -> list[Hashable] | dict[Hashable, float]:
        """The shortest way to ask for these seeds: a list, if their masses are equal."""
        masses = self.by_label(labels)
        return list(masses) if len(set(masses.values())) == 1 else masses

    def residuals(self, adjacency: Adjacency) -> NDArray[np.float64]:
        """v / d, with the weights scaled to a mean of 1."""
        return self.masses * adjacency.mean_weight / adjacency.degrees[self.nodes]


def resolve_seeds(graph: Parts, seeds: Any, seed_weights: str | None) -> Seeds:
    one_of("seed_weights", seed_weights, (None, "degree"))
    if isinstance(seeds, pd.DataFrame) or (
        isinstance(seeds, pd.Series) and seeds.dtype.kind in "biuf"
    ):
        raise ValueError(
            "A table or a Series of numbers could hold labels or masses. Give the seeds as "
            "series.tolist() for labels, or series.to_dict() for masses by label."
        )
    if isinstance(seeds, Mapping):
        if seed_weights:
            raise ValueError("The seeds already have masses. Give a list, or drop seed_weights.")
        nodes = graph.labels.nodes(seeds, "seed")
        masses = np.array([number(f"The mass of {k!r}", v, "[0, inf)") for k, v in seeds.items()])
        nodes, masses = nodes[masses > 0], masses[masses > 0]
    else:
        labels = [] if seeds is None else graph.labels.as_list(seeds)
        nodes = np.array(list(dict.fromkeys(graph.labels.nodes(labels, "seed").tolist())), np.int64)
        masses = np.ones(len(nodes))
    if len(nodes) == 0:
        raise NoSeedsError("There are no seeds. Give at least one node, with a mass above zero.")
    degrees = graph.adjacency.degrees[nodes]
    if not (degrees > 0).all():
        label = graph.labels.label(int(nodes[degrees.argmin()]))
        raise ValueError(f"The seed {label!r} has no edges, so nothing can spread from it.")
    masses = degrees if seed_weights else masses / masses.max()
    return Seeds(nodes, masses / masses.sum())
