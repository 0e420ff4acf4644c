"""The community of each of many seed sets."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from pprwidget import _checks as checks
from pprwidget._display import count, some_of
from pprwidget._progress import progress_bar
from pprwidget._warnings import warn
from pprwidget.batch.running import run_jobs
from pprwidget.batch.task import Row, Task
from pprwidget.graph.data import GraphData
from pprwidget.graph.graph import as_graph, data_of
from pprwidget.graph.seeds import resolve_seeds
from pprwidget.labels.index import object_array
from pprwidget.solving.depth import check_options, too_shallow
from pprwidget.solving.registry import AUTO, solver_named

_FIGURES = ("size", "conductance", "cut", "volume", "eps")


def scan(
    graph: Any,
    seed_sets: Iterable[Any],
    *,
    executor: Any = None,
    solver: str = "path",
    pick: str = "best",
    members: bool = False,
    progress: bool = True,
    **options: Any,
) -> pd.DataFrame:
    """The community around each seed set, a row for each, in order.

    Parameters
    ----------
    seed_sets
        Each is a label, a list of labels, or a mapping of label to mass.
    executor
        A `concurrent.futures` executor or a Dask client; by default, a thread for each core.
        Other processes open the graph's store by its path, or else a temporary one.
    solver, **options
        "path", "grid", "push" or "exact", and that solver's options.
    pick
        "best" gives `path.best`. "recommended" gives what `find_community` does.
    members
        Whether to add a column with each set's labels.
    progress
        Whether a scan that takes over two seconds shows a bar.

    Returns
    -------
    The columns are `seeds`, `size`, `conductance`, `cut`, `volume`, `eps`, `complete` (False at
    the work limit), `error`, which is missing unless that seed set failed, and `verdict`.
    """
    data, chosen = data_of(as_graph(graph)), solver_named(solver)
    missing = checks.one_of("missing", options.pop("missing", "error"), ("error", "skip"))
    is_recommended = checks.one_of("pick", pick, ("best", "recommended")) == "recommended"
    options = ({"eps_min": AUTO} if is_recommended else {}) | chosen.from_call(options, "scan")
    if isinstance(seed_sets, str | bytes | Mapping | pd.DataFrame) or not isinstance(
        seed_sets, Iterable
    ):
        raise ValueError(
            "seed_sets must be a list with an entry for each row, such as ['a', ['b', 'c']]."
        )
    check_options(chosen, options)
    given = list(seed_sets)
    rows: list[Row] = [{} for _ in given]
    jobs = []
    for at, seeds in enumerate(given):
        try:
            jobs.append((at, resolve_seeds(data, seeds, options.get("seed_weights"), missing)))
        except ValueError as error:
            rows[at] = {"error": str(error)}
    with progress_bar(len(jobs), "Scanning", " seeds", shown=progress) as bar:
        for at, row in run_jobs(
            data, jobs, Task(chosen, options, is_recommended, members), executor
        ):
            rows[at] = row
            bar.update()
    if n_shallow := sum(row.get("is_shallow", False) for row in rows):
        warn(too_shallow(chosen, f" in {count(n_shallow, 'row')}"))
    if divided := [at for at, row in enumerate(rows) if row.get("is_divided")]:
        warn(f"The seeds lie in different communities in rows {some_of(divided)}.")
    return _to_frame(data, given, rows, members)


def _to_frame(graph: GraphData, given: list[Any], rows: list[Row], members: bool) -> pd.DataFrame:
    columns: dict[str, Any] = {"seeds": pd.Series(object_array(given), dtype=object)}
    for name in _FIGURES:
        columns[name] = pd.Series([row.get(name, np.nan) for row in rows], dtype=float)
    columns["size"] = columns["size"].astype("Int64")
    columns["complete"] = pd.Series([row.get("complete", False) for row in rows], dtype=bool)
    columns["error"] = pd.Series([row.get("error") for row in rows], dtype=object)
    if members:
        sets = (graph.labels.listed(row["nodes"]) if "nodes" in row else [] for row in rows)
        columns["members"] = pd.Series(object_array(sets), dtype=object)
    columns["verdict"] = pd.Series([row.get("verdict") for row in rows], dtype=object)
    return pd.DataFrame(columns)
