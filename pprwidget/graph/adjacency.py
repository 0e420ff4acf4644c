"""The plain arrays of a cleaned graph, as the kernels read them."""

import math
from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pprwidget._jit import read_only

_Edges = tuple[NDArray[np.intp], NDArray[Any], NDArray[np.float64]]

DAMAGED = (
    "The graph's arrays are damaged: its store is corrupt, or the matrix that it was made from has "
    "been changed in place. Build the graph again."
)


@dataclass(frozen=True, eq=False)
class Adjacency:
    """A symmetric CSR matrix with sorted rows and no diagonal. Weights are not rescaled."""

    offsets: NDArray[np.int64]
    neighbours: NDArray[np.int32]
    weights: NDArray[np.float64]  # empty when the graph is unweighted
    degrees: NDArray[np.float64]
    components: NDArray[np.int32]
    component_volumes: NDArray[np.float64]
    mean_weight: float
    is_of_neighbours: bool = False  # it joins points to their nearest neighbours
    _idle_slots: list[NDArray[np.uint32]] = field(default_factory=list, init=False, repr=False)

    def __post_init__(self) -> None:
        for name, array in self.arrays().items():
            object.__setattr__(self, name, read_only(array))

    def __reduce__(self) -> tuple[Any, ...]:
        return Adjacency, (*self.arrays().values(), self.mean_weight, self.is_of_neighbours)

    def arrays(self) -> dict[str, NDArray[Any]]:
        values = {each.name: getattr(self, each.name) for each in fields(self)}
        return {name: value for name, value in values.items() if isinstance(value, np.ndarray)}

    @property
    def n_nodes(self) -> int:
        return len(self.degrees)

    @cached_property
    def n_with_edges(self) -> int:
        return self.n_nodes - int((self.component_volumes == 0).sum())

    @property
    def weighted(self) -> bool:
        return len(self.weights) > 0

    @property
    def volume(self) -> float:
        return self.mean_weight * len(self.neighbours)

    def volume_around(self, nodes: NDArray[np.integer]) -> float:
        """The volume of the components that hold any of the nodes."""
        components = set(self.components[nodes].tolist())
        if all(0 <= component < len(self.component_volumes) for component in components):
            volume = math.fsum(self.component_volumes[component] for component in components)
            if self.degrees[nodes].sum() < volume * (1 + 1e-9) < np.inf:
                return volume
        raise ValueError(DAMAGED)

    def edges_of(self, nodes: NDArray[np.integer]) -> _Edges:
        """Each edge of each node, as the node's position in `nodes`, its neighbour and a weight."""
        starts = self.offsets[nodes]
        lengths = self.offsets[nodes + 1] - starts
        rows = np.repeat(np.arange(len(nodes)), lengths)
        entries = np.arange(len(rows)) + (starts - np.cumsum(lengths) + lengths)[rows]
        weights = self.weights[entries] if self.weighted else np.ones(len(rows))
        return rows, self.neighbours[entries], weights

    def edges_among(self, nodes: NDArray[np.integer]) -> _Edges:
        """Each edge among the nodes once, as two positions in `nodes` and a weight."""
        rows, neighbours, weights = self.edges_of(nodes)
        columns = self.find_in(neighbours, nodes)
        keep = np.flatnonzero(columns > rows)
        return rows[keep], columns[keep], weights[keep]

    def weights_leaving(self, nodes: NDArray[np.integer]) -> NDArray[Any]:
        """The weight of each node's edges to nodes that are not among these."""
        rows, neighbours, weights = self.edges_of(nodes)
        return np.bincount(rows, weights * (self.find_in(neighbours, nodes) < 0), len(nodes))

    def find_in(self, nodes: NDArray[np.integer], among: NDArray[np.integer]) -> NDArray[np.intp]:
        """Each node's position in `among`, or -1. It is far quicker than `np.isin`."""
        if len(among) <= 1:
            is_found: NDArray[np.bool_] = nodes == (among[0] if len(among) else -1)
            return is_found.astype(np.intp) - 1
        slots = self.borrow_slots()
        slots[among] = np.arange(1, len(among) + 1)
        found: NDArray[np.intp] = slots[nodes].astype(np.intp) - 1
        self.return_slots(slots, among)
        return found

    def borrow_slots(self) -> NDArray[np.uint32]:
        """Take a zeroed work array, with an entry for each node, from a pool.

        Reuse keeps the cost of local work independent of the graph's size. An interrupted caller
        never returns its array, so the pool holds only zeroed ones.
        """
        try:
            return self._idle_slots.pop()
        except IndexError:
            return np.zeros(self.n_nodes, np.uint32)

    def return_slots(self, slots: NDArray[np.uint32], written: NDArray[np.integer]) -> None:
        """Zero the entries that were written, and put the array back in the pool."""
        slots[written] = 0
        self._idle_slots.append(slots)
