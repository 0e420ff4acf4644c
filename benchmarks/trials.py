"""Trials that score an answer against the known groups of a graph.

Each draws a group uniformly, and seeds uniformly from those of its members that have an edge.
"""

from __future__ import annotations

import zlib
from collections.abc import Callable, Collection, Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy import sparse

import pprwidget as ppr

Group = set[int]
# It takes the seeds, the excluded nodes and a size hint.
Method = Callable[[list[int], list[int], float | None], Iterable[int]]


def f1(found: Collection[int], group: Collection[int]) -> float:
    return 2 * len(set(found) & set(group)) / (len(found) + len(group))


class Draw(NamedTuple):
    group: Group
    seeds: dict[str, list[int]]  # by trial
    size_hint: float
    priorities: np.ndarray  # of the nodes, to choose which mistake is corrected next


class Labelled:
    """NAME.npz, with a group on each line of NAME.groups.txt."""

    def __init__(self, file: Path, random_seed: int) -> None:
        self.name, self.graph = file.stem, ppr.Graph(sparse.load_npz(file))
        self.matrix = self.graph.to_scipy()
        self.has_edges = np.diff(self.matrix.indptr) > 0
        lines = file.with_suffix(".groups.txt").read_text().splitlines()
        groups = [set(map(int, line.split())) for line in lines]
        self.groups = [group for group in groups if len(self._connected(group)) >= 5]
        self._large = [group for group in self.groups if len(group) >= 10]
        self._key = [random_seed, zlib.crc32(self.name.encode())]

    def _connected(self, nodes: Iterable[int]) -> list[int]:
        return sorted(node for node in nodes if self.has_edges[node])

    def _five_of(self, group: Group, random: np.random.Generator) -> list[int]:
        return random.choice(self._connected(group), 5, replace=False).tolist()

    def _strays(self, number: int, taken: list[int], random: np.random.Generator) -> list[int]:
        others = np.setdiff1d(np.flatnonzero(self.has_edges), taken)
        return random.choice(others, number, replace=False).tolist()

    def draws(self, number: int) -> Iterator[Draw]:
        random = np.random.default_rng([*self._key, 0])
        for _ in range(number):
            group = self.groups[random.integers(len(self.groups))]
            five = self._five_of(group, random)
            row = self.matrix.indices[slice(*self.matrix.indptr[five[0] : five[0] + 2])]
            beside = random.permutation([node for node in row.tolist() if node in group])
            seeds = {
                "One seed": five[:1],
                "Three": five[:3],
                "Five": five,
                "Three and a stray": five[:3] + self._strays(1, five[:3], random),
                "Side by side": five[:1] + beside[:2].tolist(),
            }
            size_hint = len(group) * 2 ** random.uniform(-1, 1)
            yield Draw(group, seeds, size_hint, random.random(self.graph.n_nodes))

    def lists(self, number: int) -> Iterator[tuple[list[Group], list[int]]]:
        """Five members of each of three disjoint groups, and three nodes from anywhere."""
        random = np.random.default_rng([*self._key, 1])
        for _ in range(number if len(self._large) >= 6 else 0):
            chosen: list[Group] = []
            for at in random.permutation(len(self._large)):
                if len(chosen) < 3 and all(self._large[at].isdisjoint(each) for each in chosen):
                    chosen.append(self._large[at])
            if len(chosen) == 3:
                seeds = [seed for group in chosen for seed in self._five_of(group, random)]
                yield chosen, seeds + self._strays(3, seeds, random)

    def fives(self, number: int) -> Iterator[tuple[Group, list[int]]]:
        """Five members of a group of ten or more."""
        random = np.random.default_rng([*self._key, 2])
        for _ in range(number if self._large else 0):
            group = self._large[random.integers(len(self._large))]
            yield group, self._five_of(group, random)

    def after_marks(self, draw: Draw, method: Method) -> list[float]:
        """The F1 after 0 to 10 corrections, each of a random node that the answer has wrong."""
        seeds, excluded, scores = draw.seeds["One seed"].copy(), [], []
        while len(scores) <= 10:
            found = set(method(seeds, excluded, None))
            scores.append(f1(found, draw.group))
            if not (wrong := self._connected(found ^ draw.group)):
                break
            node = wrong[draw.priorities[wrong].argmin()]
            (seeds if node in draw.group else excluded).append(node)
        return scores + scores[-1:] * (11 - len(scores))


def list_score(modules: list[Collection[int]], groups: list[Group]) -> float:
    """The mean F1 of each group's closest module, averaged with that of each module's group."""
    scores = np.array([[f1(module, group) for group in groups] for module in modules])
    return float(scores.max(0).mean() + scores.max(1).mean()) / 2 if modules else 0.0


def candidate_score(ranked: list[int], group: Group) -> float:
    """The share of members among the top ten, or among as many as five seeds leave to find."""
    wanted = min(10, len(group) - 5)
    return len(group.intersection(ranked[:wanted])) / wanted
