"""The best community of each of many seed sets."""

from __future__ import annotations

import os
import tempfile
import threading
from collections.abc import Iterable, Iterator, Mapping
from concurrent.futures import CancelledError, Executor, Future, ThreadPoolExecutor, as_completed
from contextlib import ExitStack
from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd

from pprwidget._progress import progress_bar
from pprwidget.graph.adjacency import Adjacency
from pprwidget.graph.graph import as_graph, parts_of
from pprwidget.graph.seeds import Seeds, resolve_seeds
from pprwidget.graph.store.folder import generation_of, writing
from pprwidget.graph.store.parts import Location, Parts, open_parts, write_parts
from pprwidget.inputs.labels import Labels, object_array
from pprwidget.solving.problem import pose
from pprwidget.solving.solved import solve
from pprwidget.solving.table import Solver, solver_named

_FIGURES = ("size", "conductance", "cut", "volume", "eps")
_MOST_BATCHES, _LARGEST_BATCH = 200, 64

Row = dict[str, Any]


class _StoreUnreachableError(ValueError):
    pass


def scan(
    graph: Any,
    seed_sets: Iterable[Any],
    *,
    executor: Any = None,
    solver: str = "path",
    members: bool = False,
    progress: bool = True,
    **options: Any,
) -> pd.DataFrame:
    """The best community around each seed set, a row for each, in order.

    Parameters
    ----------
    seed_sets
        Each is a label, a list of labels, or a mapping of label to mass.
    executor
        A `concurrent.futures` executor or a Dask client; by default, a thread for each core.
        Other processes open the graph's store by its path, or else a temporary one.
    solver, **options
        "path", "grid", "push" or "exact", and that solver's options.
    members
        Whether to add a column with each set's labels.
    progress
        Whether a scan that takes over two seconds shows a bar.

    Returns
    -------
    The columns are `seeds`, `size`, `conductance`, `cut`, `volume`, `eps`, `complete` (False at
    the work limit) and `error`, which is missing unless that seed set failed.
    """
    parts, chosen = parts_of(as_graph(graph)), solver_named(solver)
    options = chosen.from_call(options, "scan")
    if isinstance(seed_sets, str | bytes | Mapping | pd.DataFrame) or not isinstance(
        seed_sets, Iterable
    ):
        raise ValueError(
            "seed_sets must be a list with an entry for each row, such as ['a', ['b', 'c']]."
        )
    chosen.checked(options)
    given = list(seed_sets)
    rows: list[Row] = [{} for _ in given]
    jobs = []
    for at, seeds in enumerate(given):
        try:
            jobs.append((at, resolve_seeds(parts, seeds, options.get("seed_weights"))))
        except ValueError as error:
            rows[at] = {"error": str(error)}
    with progress_bar(len(jobs), "Scanning", " seeds", shown=progress) as bar:
        for at, row in _run(parts, jobs, (chosen, options, members), executor):
            rows[at] = row
            bar.update()
    return _table(parts, given, rows, members)


def _run(graph: Parts, jobs: list[Any], task: Any, executor: Any) -> Iterator[tuple[int, Row]]:
    with ExitStack() as stack:
        if executor is None:
            cores = (
                len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
            )
            executor = stack.enter_context(ThreadPoolExecutor(cores))
        elif hasattr(executor, "get_executor"):
            executor = executor.get_executor(pure=False)  # a Dask client
        if not isinstance(executor, Executor):
            raise ValueError(
                "executor must be a concurrent.futures executor or a Dask client, "
                f"not {type(executor).__name__}."
            )
        stop = threading.Event()
        shared: tuple[Any, ...] = (graph.adjacency, *task, stop)
        if not isinstance(executor, ThreadPoolExecutor):
            location = graph.location
            if location is None or generation_of(location.folder) != location.generation:
                folder = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
                location = _save_unlabelled(graph, stack.enter_context(folder))
            shared = (location, *task, None)
        size = min(len(jobs) // _MOST_BATCHES + 1, _LARGEST_BATCH)
        batches: dict[Future[list[Row]], list[int]] = {}
        try:
            for start in range(0, len(jobs), size):
                positions, seed_sets = zip(*jobs[start : start + size], strict=True)
                batches[executor.submit(_solve_batch, seed_sets, *shared)] = list(positions)
            for future in as_completed(batches):
                yield from zip(batches[future], _outcome(future, len(batches[future])), strict=True)
        finally:
            stop.set()
            for future in batches:
                future.cancel()


def _save_unlabelled(graph: Parts, folder: str) -> Location:
    """Workers see no labels, which may be large or impossible to store."""
    index = pd.RangeIndex(graph.report.n_nodes)
    bare = graph._replace(labels=Labels(index), attributes=pd.DataFrame(index=index))
    with writing(folder) as writer:
        return write_parts(writer, bare)


def _outcome(future: Future[list[Row]], n_rows: int) -> list[Row]:
    try:
        return future.result()
    except _StoreUnreachableError:
        raise
    except (
        Exception
    ) as error:  # a worker died for good: the rows that are done are still worth having
        return [{"error": f"The worker failed: {error!r}"}] * n_rows


@lru_cache(maxsize=1)
def _opened(location: Location) -> Adjacency:
    if generation_of(location.folder) != location.generation:
        raise _StoreUnreachableError(
            f"A worker does not see the graph store at {str(location.folder)!r}. Save the graph "
            "where all workers see it under the same path, with graph.save(folder)."
        )
    return open_parts(location.folder).adjacency


def _solve_batch(
    seed_sets: Iterable[Seeds],
    source: Adjacency | Location,
    solver: Solver,
    options: dict[str, Any],
    members: bool,
    stop: threading.Event | None,
) -> list[Row]:
    def check(_eps: float = 0) -> None:
        if stop and stop.is_set():
            raise CancelledError

    graph = source if isinstance(source, Adjacency) else _opened(source)
    rows: list[Row] = []
    for seeds in seed_sets:
        check()
        try:
            path = solve(pose(solver, graph, seeds, options), progress=check)
        except (ValueError, MemoryError) as error:
            rows.append({"error": str(error) or repr(error)})
            continue
        row = {name: path.records[name][path.best_record].item() for name in _FIGURES}
        nodes = path.prefix(path.best_eps).nodes if members else None
        rows.append(row | {"complete": path.complete, "nodes": nodes})
    return rows


def _table(graph: Parts, given: list[Any], rows: list[Row], members: bool) -> pd.DataFrame:
    columns: dict[str, Any] = {"seeds": pd.Series(object_array(given), dtype=object)}
    for name in _FIGURES:
        columns[name] = pd.Series([row.get(name, np.nan) for row in rows], dtype=float)
    columns["size"] = columns["size"].astype("Int64")
    columns["complete"] = pd.Series([row.get("complete", False) for row in rows], dtype=bool)
    columns["error"] = pd.Series([row.get("error") for row in rows], dtype=object)
    if members:
        sets = (graph.labels.listed(row["nodes"]) if "nodes" in row else [] for row in rows)
        columns["members"] = pd.Series(object_array(sets), dtype=object)
    return pd.DataFrame(columns)
