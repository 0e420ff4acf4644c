"""The survey for the overview: the communities around a sample of seeds."""

from __future__ import annotations

import time
from contextlib import closing
from functools import cached_property

import numpy as np

from pprwidget.api.batch.survey import distinct, sampled_nodes, survey_rows
from pprwidget.api.batch.task import Row
from pprwidget.engine.sets import Nodes
from pprwidget.graph.data import GraphData
from pprwidget.widget.host.worker import BackgroundJob, Worker
from pprwidget.widget.names import described
from pprwidget.widget.protocol import Survey, SurveyRow
from pprwidget.widget.serialization import text

_LIST_INTERVAL = 0.3  # seconds between lists


class SurveyRunner:
    """Runs the survey in the background while it is on screen. It can be resumed."""

    def __init__(self, graph: GraphData) -> None:
        self._graph, self._worker = graph, Worker()
        self._rows: dict[int, Row] = {}
        self._described: dict[int, SurveyRow] = {}
        self._listed: list[SurveyRow] = []
        self._is_over = False

    @cached_property
    def _seeds(self) -> Nodes:
        return sampled_nodes(self._graph)

    def status(self) -> Survey:
        rows = list(self._rows.values())
        return {
            "isOver": self._is_over,
            "done": len(rows),
            "total": len(self._seeds),
            "errors": [text(row["error"]) for row in rows if "error" in row],
            "found": self._listed,
        }

    def resume(self) -> None:
        """Start or continue."""
        if not self._is_over and self._worker.progress is None:
            self._worker.start("Surveying…", self._run, lambda _: self._end(), self._end)
        self._worker.collect()

    def pause(self) -> None:
        self._worker.cancel()

    def members_of(self, seed: int) -> Nodes | None:
        return self._rows.get(seed, {}).get("nodes")

    def _end(self) -> None:
        self._is_over = True

    def _run(self, job: BackgroundJob) -> None:
        remaining, due = self._seeds[~np.isin(self._seeds, list(self._rows))], 0.0
        with closing(survey_rows(self._graph, remaining)) as rows:
            for row in rows:
                job.report("Surveying…")
                self._rows[row["seed"]] = row
                if time.monotonic() >= due:
                    self._update_list()
                    due = time.monotonic() + _LIST_INTERVAL
        self._update_list()

    def _update_list(self) -> None:
        rows = distinct(list(self._rows.values()))
        for row in rows:
            if row["seed"] not in self._described:
                self._described[row["seed"]] = _describe(self._graph, row)
        self._listed = [
            {**self._described[rows[at]["seed"]], "depth": depth} for at, depth in _nested(rows)
        ]


def _nested(rows: list[Row]) -> list[tuple[int, int]]:
    """Return each row's position and depth, with the parts of a set straight after it.

    A set is placed by the best among itself and its parts. Whole components count as the worst,
    the largest first, or tiny ones would fill the top of the list.
    """
    ranked = sorted(
        range(len(rows)), key=lambda at: (0, 0) if rows[at]["cut"] else (1, -rows[at]["size"])
    )
    parts: dict[int | None, dict[int, None]] = {}
    for start in ranked:
        at: int | None = start
        while at is not None:
            parts.setdefault(parent := rows[at]["parent"], {})[at] = None
            at = parent

    def below(parent: int | None, depth: int) -> list[tuple[int, int]]:
        return [row for at in parts.get(parent, ()) for row in ((at, depth), *below(at, depth + 1))]

    return below(None, 0)


def _describe(graph: GraphData, row: Row) -> SurveyRow:
    return {
        "seed": row["seed"],
        "size": row["size"],
        "conductance": row["conductance"],
        "verdict": row["verdict"],
        "depth": 0,
        "members": described(graph, row["nodes"]),
    }
