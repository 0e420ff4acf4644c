"""The work for one seed set, in whichever thread or process runs it."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from pprwidget.api.batch.short_runs import are_short, short_rows
from pprwidget.community.answer import answer
from pprwidget.community.search import search
from pprwidget.community.verdict import judge_set
from pprwidget.graph.adjacency import Adjacency
from pprwidget.graph.evidence import NO_EVIDENCE, Evidence
from pprwidget.graph.seeds import Seeds
from pprwidget.solvers.depth import is_too_fine, is_too_shallow
from pprwidget.solvers.problem import Progress
from pprwidget.solvers.registry import Options, Solver

Row = dict[str, Any]

_SHORT_BATCH = 12
_FEWEST_SHARING = 6  # for fewer seeds, the shared kernel is not worth compiling


class RowMaker(ABC):
    @property
    def least_batch(self) -> int:
        """How many seed sets a call of `rows` should get, to make good use of a thread."""
        return 1

    @abstractmethod
    def row(self, graph: Adjacency, seeds: Seeds, progress: Progress | None) -> Row: ...

    def rows(self, graph: Adjacency, seed_sets: Sequence[Seeds], progress: Progress) -> list[Row]:
        rows = []
        for seeds in seed_sets:
            progress(math.inf)
            rows.append(self.row(graph, seeds, progress))
        return rows


@dataclass(frozen=True)
class Task(RowMaker):
    solver: Solver
    options: Options
    is_recommended: bool
    keeps_nodes: bool
    evidence: Evidence = NO_EVIDENCE
    persists: bool = True  # as in `search`

    @cached_property
    def _shares_calls(self) -> bool:
        return not self.is_recommended and are_short(self.solver, self.options)

    @property
    def least_batch(self) -> int:
        return _SHORT_BATCH if self._shares_calls else 1

    def rows(self, graph: Adjacency, seed_sets: Sequence[Seeds], progress: Progress) -> list[Row]:
        single = {at: seeds.nodes[0] for at, seeds in enumerate(seed_sets) if len(seeds.nodes) == 1}
        made: dict[int, Row] = {}
        # The shared kernel keeps no sweep, which a verdict on a neighbour graph needs.
        if self._shares_calls and len(single) >= _FEWEST_SHARING and not graph.is_of_neighbours:
            with suppress(ValueError):  # the graph is damaged, which `row` reports for each seed
                nodes = np.array(list(single.values()))
                rows = short_rows(self.solver, graph, nodes, self.options, self.keeps_nodes)
                made = dict(zip(single, rows, strict=False))
        others = [seeds for at, seeds in enumerate(seed_sets) if at not in made]
        rest = iter(super().rows(graph, others, progress))
        return [made.get(at) or next(rest) for at in range(len(seed_sets))]

    def row(self, graph: Adjacency, seeds: Seeds, progress: Progress | None) -> Row:
        try:
            request = self.solver, graph, seeds, self.options, self.evidence, progress
            path = search(*request, sweeps=not self.is_recommended, persists=self.persists)
            if self.is_recommended:
                found = answer(path, self.evidence, progress).refined
            else:
                found = path.prefix(path.best_eps)
            return {
                **{name: getattr(found, name) for name in ("conductance", "cut", "volume", "eps")},
                "size": len(found.nodes),
                "verdict": judge_set(found).verdict,
                "nodes": found.nodes if self.keeps_nodes else None,
                "complete": path.complete,
                "is_shallow": is_too_shallow(path, self.options),
                "is_too_fine": is_too_fine(path),
                "is_divided": found.grouping is not None and found.grouping.groups is not None,
            }
        except (ValueError, MemoryError) as error:
            return {"error": str(error) or repr(error)}
