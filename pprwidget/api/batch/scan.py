"""The community of each of many seed sets."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from pprwidget import _checks as checks
from pprwidget._display import count, some_of
from pprwidget._progress import progress_bar
from pprwidget._warnings import warn
from pprwidget.api.batch.running import run_jobs
from pprwidget.api.batch.short_runs import are_short, short_rows
from pprwidget.api.batch.task import Row, Task
from pprwidget.graph.data import GraphData
from pprwidget.graph.evidence import resolve_evidence
from pprwidget.graph.graph import as_graph, data_of
from pprwidget.graph.seeds import resolve_seeds
from pprwidget.labels.index import object_array
from pprwidget.solvers.depth import check_options, too_fine, too_shallow
from pprwidget.solvers.registry import AUTO, solver_named

_FIGURES = ("size", "conductance", "cut", "volume", "eps")


def scan(
    graph: Any,
    seed_sets: Iterable[Any],
    *,
    executor: Any = None,
    solver: str = "path",
    pick: str = "best",
    exclude: Any = (),
    size_hint: float | None = None,
    members: bool = False,
    progress: bool = True,
    **options: Any,
) -> pd.DataFrame:
    """Find the community around each of many seed sets, in parallel.

    Parameters
    ----------
    graph : Graph, or anything that `Graph` takes
        The graph. For several calls, build a `Graph` once.
    seed_sets : iterable
        Each item is a label, a list of labels, or a mapping of label to mass.
    executor : concurrent.futures.Executor or Dask client, optional
        Where the work runs. The default is a thread for each core. Other processes open the
        graph's store by its path, or else a temporary copy.
    solver : {"path", "grid", "push", "exact"}
        Which of `ppr_path`, `ppr_grid`, `ppr_push` and `exact_path` to run.
    pick : {"best", "recommended"}
        "best" gives the set of least conductance, and "recommended" what `find_community` gives.
        That is refined, and so may differ from `path.recommended`, which is a sweep cut.
    exclude, size_hint : optional
        As in `find_community`, for every row. They need ``pick="recommended"``.
    members : bool, default False
        Whether to add a column, `members`, with each set's labels.
    progress : bool, default True
        Whether a scan that takes over two seconds shows a progress bar.
    **options
        The solver's options, such as `alpha` or `eps_min`.

    Returns
    -------
    pandas.DataFrame
        A row for each seed set, in order. The columns are `seeds`, `size`, `conductance`, `cut`,
        `volume`, `eps`, `complete` (False if the run stopped at a limit), `error` and `verdict`.
        A seed set that fails does not stop the scan: its `error` holds the message.

    Raises
    ------
    ValueError
        If `seed_sets` is not a list of seed sets, or an option is out of range.
    TypeError
        If the solver does not take one of the options.

    Examples
    --------
    >>> import pprwidget as ppr
    >>> graph = ppr.datasets.les_miserables()
    >>> ppr.scan(graph, ["Myriel", "Fantine"], pick="recommended")[["seeds", "size", "verdict"]]
         seeds  size verdict
    0   Myriel    10   clear
    1  Fantine     9   clear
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
    evidence = resolve_evidence(data, exclude, size_hint)
    if evidence and not is_recommended:
        raise ValueError("exclude and size_hint need pick='recommended'.")
    given = list(seed_sets)
    rows: list[Row] = [{} for _ in given]
    jobs = []
    for at, seeds in enumerate(given):
        try:
            resolved = resolve_seeds(data, seeds, options.get("seed_weights"), missing)
            evidence.check_against(data, resolved.nodes)
            jobs.append((at, resolved))
        except ValueError as error:
            rows[at] = {"error": str(error)}
    task = Task(chosen, options, is_recommended, members, evidence)
    is_short = not is_recommended and are_short(chosen, options)
    at_once = partial(short_rows, task) if is_short else None
    with progress_bar(len(jobs), "Scanning", " seeds", shown=progress) as bar:
        for at, row in run_jobs(data, jobs, task.row, executor, at_once):
            rows[at] = row
            bar.update()
    if n_shallow := sum(row.get("is_shallow", False) for row in rows):
        warn(too_shallow(chosen, f" in {count(n_shallow, 'row')}"))
    if n_too_fine := sum(row.get("is_too_fine", False) for row in rows):
        warn(too_fine(f"in {count(n_too_fine, 'row')}"))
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
