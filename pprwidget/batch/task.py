"""The work for one seed set, in whichever thread or process runs it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from pprwidget.graph.adjacency import Adjacency
from pprwidget.graph.seeds import Seeds
from pprwidget.insights.answer import answer
from pprwidget.insights.refine import refine
from pprwidget.insights.verdict import judge_set
from pprwidget.solving.depth import is_too_shallow, solve_as_asked
from pprwidget.solving.problem import Progress
from pprwidget.solving.registry import Options, Solver

Row = dict[str, Any]


@dataclass(frozen=True)
class Task:
    solver: Solver
    options: Options
    is_recommended: bool
    keeps_nodes: bool

    def row(self, graph: Adjacency, seeds: Seeds, progress: Progress | None) -> Row:
        try:
            path = solve_as_asked(self.solver, graph, seeds, self.options, progress)
            found = refine(answer(path)) if self.is_recommended else path.prefix(path.best_eps)
            return {
                **{name: getattr(found, name) for name in ("conductance", "cut", "volume", "eps")},
                "size": len(found.nodes),
                "verdict": judge_set(found).verdict,
                "nodes": found.nodes if self.keeps_nodes else None,
                "complete": path.complete,
                "is_shallow": is_too_shallow(path, self.options),
                "is_divided": bool(found.seed_groups),
            }
        except (ValueError, MemoryError) as error:
            return {"error": str(error) or repr(error)}
