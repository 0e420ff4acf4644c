"""Sharing seed sets among threads, processes or machines."""

import math
import tempfile
import threading
import time
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import (
    CancelledError,
    Executor,
    Future,
    ThreadPoolExecutor,
    as_completed,
    wait,
)
from contextlib import ExitStack, suppress
from functools import lru_cache, partial
from typing import Any

import pandas as pd

from pprwidget._cache import usable_cores
from pprwidget.api.batch.task import Row, RowMaker
from pprwidget.graph.adjacency import Adjacency
from pprwidget.graph.data import GraphData, Location
from pprwidget.graph.seeds import Seeds
from pprwidget.graph.store.folder import generation_of, writing
from pprwidget.graph.store.graph_io import open_store, write_graph
from pprwidget.labels.index import Labels

_MOST_BATCHES, _LARGEST_BATCH, _SHARED_BATCH = 200, 64, 12
_FEWEST_TO_TIME, _SPARE_JOBS = 32, 3  # one slow job may take the time of three more quick ones
_QUICK, _BATCH_SECONDS = 0.0008, 0.008  # seconds: a quick job, and a batch worth a thread
_TIMEOUT = 5  # seconds, for interrupted workers to close a temporary store

Jobs = list[tuple[int, Seeds]]
# Makes those rows of a batch that can share their work, and gives them by position.
AtOnce = Callable[[Adjacency, Sequence[Seeds]], dict[int, Row]]


class _StoreUnreachableError(ValueError):
    pass


def run_jobs(
    graph: GraphData, jobs: Jobs, task: RowMaker, executor: Any, at_once: AtOnce | None = None
) -> Generator[tuple[int, Row], None, None]:
    """Each job's position and row, as they come. Closing the generator stops the work."""
    with ExitStack() as stack:
        least_size = _SHARED_BATCH if at_once else 1
        if executor is None:
            if len(jobs) >= _FEWEST_TO_TIME and not at_once:
                jobs, least_size = yield from _while_quick(graph.adjacency, jobs, task)
            executor = stack.enter_context(ThreadPoolExecutor(usable_cores()))
        elif hasattr(executor, "get_executor"):
            executor = executor.get_executor(pure=False)  # a Dask client
        if not isinstance(executor, Executor):
            raise ValueError(
                "executor must be a concurrent.futures executor or a Dask client, "
                f"not {type(executor).__name__}."
            )
        stop = threading.Event()
        shared: tuple[Any, ...] = (lambda: graph.adjacency, stop)
        batches: dict[Future[list[Row]], list[int]] = {}
        if not isinstance(executor, ThreadPoolExecutor):
            location = graph.location
            if location and generation_of(location.folder) == location.generation:
                shared = (partial(_kept_open, location), None)
            else:
                # Windows cannot remove a mapped file, so each batch opens this one for itself.
                folder = stack.enter_context(
                    tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
                )
                stack.callback(lambda: wait([f for f in batches if not f.cancelled()], _TIMEOUT))
                shared = (partial(_opened, _save_unlabelled(graph, folder)), None)
        size = min(max(len(jobs) // _MOST_BATCHES + 1, least_size), _LARGEST_BATCH)
        try:
            for start in range(0, len(jobs), size):
                positions, seed_sets = zip(*jobs[start : start + size], strict=True)
                future = executor.submit(_solve_batch, seed_sets, task, at_once, *shared)
                batches[future] = list(positions)
            for future in as_completed(batches):
                yield from zip(batches[future], _outcome(future, len(batches[future])), strict=True)
        finally:
            stop.set()
            for future in batches:
                future.cancel()


def _while_quick(
    graph: Adjacency, jobs: Jobs, task: RowMaker
) -> Generator[tuple[int, Row], None, tuple[Jobs, int]]:
    """Run jobs in this thread while they are so short that the GIL would make threads slower.

    Returns the jobs that are left, and how many of them make a batch worth sending to a thread.
    """
    spent = 0.0
    for done, (at, seeds) in enumerate(jobs):
        start = time.perf_counter()
        row = task(graph, seeds, None)
        spent += time.perf_counter() - start if done else 0  # the first may load the kernels
        yield at, row
        if spent > _QUICK * (done + _SPARE_JOBS):
            return jobs[done + 1 :], int(_BATCH_SECONDS * done / spent) + 1
    return [], 1


def _save_unlabelled(graph: GraphData, folder: str) -> Location:
    """Store the graph for workers. They need no labels, which may be large or not storable."""
    index = pd.RangeIndex(graph.report.n_nodes)
    bare = graph._replace(labels=Labels(index), attributes=pd.DataFrame(index=index))
    with writing(folder) as writer:
        return write_graph(writer, bare)


def _outcome(future: Future[list[Row]], n_rows: int) -> list[Row]:
    try:
        return future.result()
    except _StoreUnreachableError:
        raise
    except Exception as error:  # a worker died; keep the other batches' rows
        return [{"error": f"The worker failed: {error!r}"}] * n_rows


def _opened(location: Location) -> Adjacency:
    stored = open_store(location.folder) if generation_of(location.folder) else None
    if stored is None or stored.location != location:
        raise _StoreUnreachableError(
            f"A worker does not see the graph store at {str(location.folder)!r}. Save the graph "
            "where all workers see it under the same path, with graph.save(folder)."
        )
    return stored.adjacency


@lru_cache(maxsize=1)
def _kept_open(location: Location) -> Adjacency:
    return _opened(location)


def _solve_batch(
    seed_sets: Sequence[Seeds],
    task: RowMaker,
    at_once: AtOnce | None,
    source: Callable[[], Adjacency],
    stop: threading.Event | None,
) -> list[Row]:
    def check(_eps: float) -> None:
        if stop and stop.is_set():
            raise CancelledError

    graph, rows = source(), {}
    with suppress(ValueError):  # the graph is damaged, which `task` reports for each seed
        rows = at_once(graph, seed_sets) if at_once else {}
    for at, seeds in enumerate(seed_sets):
        if at not in rows:
            check(math.inf)
            rows[at] = task(graph, seeds, check)
    return [rows[at] for at in range(len(seed_sets))]
