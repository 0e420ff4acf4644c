"""The work for one seed set, in whichever thread or process runs it."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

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
RowMaker = Callable[[Adjacency, Seeds, Progress | None], Row]


@dataclass(frozen=True)
class Task:
    solver: Solver
    options: Options
    is_recommended: bool
    keeps_nodes: bool
    evidence: Evidence = NO_EVIDENCE
    persists: bool = True  # as in `search`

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
