"""The best community of each of many seed sets."""

from __future__ import annotations

import os
import tempfile
import threading
from collections.abc import Iterable, Iterator, Mapping
from concurrent.futures import CancelledError, Executor, Future, ThreadPoolExecutor, as_completed
from contextlib import ExitStack, suppress
from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd

from pprwidget._progress import progress_bar
from pprwidget.graph.graph import Graph, as_graph
from pprwidget.graph.labels import Labels, object_array
from pprwidget.graph.store.folder import generation_of
from pprwidget.graph.store.parts import Location, Parts
from pprwidget.paths.path import solve
from pprwidget.paths.problem import pose
from pprwidget.paths.seeds import NoSeedsError, resolve_seeds
from pprwidget.paths.solvers import with_defaults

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
    graph, options = as_graph(graph), with_defaults(solver, options)
    if isinstance(seed_sets, str | bytes | Mapping | pd.DataFrame) or not isinstance(
        seed_sets, Iterable
    ):
        raise ValueError(
            "seed_sets must be a list with an entry for each row, such as ['a', ['b', 'c']]."
        )
    with suppress(NoSeedsError):  # the options are checked before the seeds
        pose(solver, graph, [], **options)
    given = list(seed_sets)
    rows: list[Row] = [{} for _ in given]
    jobs = []
    for at, seeds in enumerate(given):
        try:
            jobs.append((at, _by_number(graph, seeds)))
        except ValueError as error:
            rows[at] = {"error": str(error)}
    with progress_bar(len(jobs), "Scanning", " seeds", shown=progress) as bar:
        for at, row in _run(graph, jobs, (solver, options, members), executor):
            rows[at] = row
            bar.update()
    return _table(graph, given, rows, members)


def _by_number(graph: Graph, seeds: Any) -> list[int] | dict[int, float]:
    """Workers see no labels, which may be large or impossible to send."""
    nodes = resolve_seeds(graph, seeds, None).nodes.tolist()
    if isinstance(seeds, Mapping):
        return {node: seeds[graph._labels.label(node)] for node in nodes}
    return list(nodes)


def _unlabelled(graph: Graph) -> Graph:
    index = pd.RangeIndex(graph.n_nodes)
    return Graph._of(
        Parts(graph._adjacency, Labels(index), pd.DataFrame(index=index), graph._report)
    )


def _run(graph: Graph, jobs: list[Any], task: Any, executor: Any) -> Iterator[tuple[int, Row]]:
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
        stop, source = threading.Event(), _unlabelled(graph)
        shared: tuple[Any, ...] = (source, *task, stop)
        if not isinstance(executor, ThreadPoolExecutor):
            location = graph._location
            if location is None or generation_of(location.folder) != location.generation:
                source.save(
                    stack.enter_context(tempfile.TemporaryDirectory(ignore_cleanup_errors=True))
                )
                location = source._location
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
def _opened(location: Location) -> Graph:
    if generation_of(location.folder) != location.generation:
        raise _StoreUnreachableError(
            f"A worker does not see the graph store at {str(location.folder)!r}. Save the graph "
            "where all workers see it under the same path, with graph.save(folder)."
        )
    return _unlabelled(Graph.load(location.folder))


def _solve_batch(
    seed_sets: Iterable[Any],
    source: Graph | Location,
    solver: str,
    options: dict[str, Any],
    members: bool,
    stop: threading.Event | None,
) -> list[Row]:
    def check(_eps: float = 0) -> None:
        if stop and stop.is_set():
            raise CancelledError

    graph, rows = source if isinstance(source, Graph) else _opened(source), []
    for seeds in seed_sets:
        check()
        try:
            path = solve(pose(solver, graph, seeds, **options), progress=check)
        except (ValueError, MemoryError) as error:
            rows.append({"error": str(error) or repr(error)})
            continue
        row = {name: getattr(path, name)[path._best_record].item() for name in _FIGURES}
        rows.append(
            row | {"complete": path.complete, "nodes": path.best._nodes if members else None}
        )
    return rows


def _table(graph: Graph, given: list[Any], rows: list[Row], members: bool) -> pd.DataFrame:
    columns: dict[str, Any] = {"seeds": pd.Series(object_array(given), dtype=object)}
    for name in _FIGURES:
        columns[name] = pd.Series([row.get(name, np.nan) for row in rows], dtype=float)
    columns["size"] = columns["size"].astype("Int64")
    columns["complete"] = pd.Series([row.get("complete", False) for row in rows], dtype=bool)
    columns["error"] = pd.Series([row.get("error") for row in rows], dtype=object)
    if members:
        sets = (graph._labels.listed(row["nodes"]) if "nodes" in row else [] for row in rows)
        columns["members"] = pd.Series(object_array(sets), dtype=object)
    return pd.DataFrame(columns)
