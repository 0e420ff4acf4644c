"""Running a kernel in short slices. Between them, Python handles Ctrl-C, progress and limits."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pprwidget.engine import state
from pprwidget.engine.homotopy import Homotopy, advance_exact
from pprwidget.engine.many import find_best_cuts
from pprwidget.engine.paper.arrays import new_order, new_queue, order_for, queue_for
from pprwidget.engine.paper.pushing import push_largest
from pprwidget.engine.paper.sweep import update_sweep
from pprwidget.engine.region import restore_support
from pprwidget.engine.sets import Nodes
from pprwidget.engine.shelves import advance
from pprwidget.engine.state import Csr
from pprwidget.engine.sweep import sweep_records
from pprwidget.engine.trace import NO_START, Checkpoint, Floats, Trace
from pprwidget.engine.workspace import Workspace, grown
from pprwidget.graph.adjacency import DAMAGED, Adjacency

SLICE_WORK = 2_000_000  # edge visits: a few hundredths of a second
UNLIMITED = 2**62
_UNBOUNDED = {"eps_max": math.inf, "enough_support": UNLIMITED, "enough_work": UNLIMITED}
_STATUS_FIELDS = frozenset(state.STATUS.names or ())
# A set must leave this share of the volume outside, or its conductance would be rounding error.
_LEAST_OUTSIDE = 1e-10


def volume_cap(total_volume: float, max_volume: float | None) -> float:
    """The largest volume that a sweep cut may have."""
    return total_volume * min(1 - _LEAST_OUTSIDE, (max_volume or 1) * (1 + 1e-12))


def borrow_csr(graph: Adjacency) -> Csr:
    """The graph as kernels take it. The caller must hand its slots to `graph.return_slots`."""
    neighbours = graph.neighbours.view(np.uint32)
    return Csr(graph.offsets, neighbours, graph.weights, graph.degrees, graph.borrow_slots())


@dataclass(frozen=True, kw_only=True)
class Job:
    graph: Adjacency
    start: Checkpoint
    earlier: Trace | None
    # An option reaches the kernels if `state.STATUS` has a field of its name.
    options: Mapping[str, Any]
    # Called between slices with the eps reached. It may raise to stop the run.
    progress: Callable[[float], None] | None = None
    # If False, the records have no best cut, and a path keeps only a few of them.
    sweeps: bool = True


class Result(NamedTuple):
    trace: Trace
    checkpoint: Checkpoint
    outcome: int
    n_pushes: int


def run_path(job: Job) -> Result:
    if job.options["resolution"] == 0:
        paper = _PaperRun(job)
        return paper.finish(paper.repeat(paper.step))
    run = _Run(job)
    run.space.status["is_thinned"] = not job.sweeps
    return run.finish(run.repeat(run.shelf_step(np.empty(0))))


def run_grid(job: Job) -> Result:
    run, grid = _Run(job), job.options["grid"]
    reached = job.earlier.records["eps"][-1] if job.earlier else math.inf
    return run.finish(run.repeat(run.shelf_step(grid[grid < reached])))


def run_exact(job: Job) -> Result:
    run = _Run(job)
    space = run.space
    homotopy = Homotopy._make([*np.empty((5, 0)), np.empty(0, np.uint32)])
    # The factor is a triangle of 8-byte numbers and the log one of 12-byte entries.
    affordable = math.isqrt(int(min(job.options["max_memory"], UNLIMITED)) // 10) + 1
    allowed = job.options["max_support"] or UNLIMITED
    space.status["max_support"] = max_support = min(allowed, affordable)

    def step() -> int:
        nonlocal homotopy
        size = min(len(space.region.local), max_support, job.graph.n_nodes)
        row = int(space.status["n_support"])
        homotopy = Homotopy(
            grown(homotopy.mass_slope, len(space.region.node)),
            grown(homotopy.value_slope, size),
            grown(homotopy.pivots, size),
            grown(homotopy.factor, size * (size + 1) // 2, row * (row + 1) // 2),
            grown(homotopy.coupling, size),
            grown(homotopy.inside, size),
        )
        return advance_exact(space.graph, space.region, homotopy, space.log, space.statuses)

    outcome = run.repeat(step)
    if outcome == state.SUPPORT_FULL and affordable < allowed:
        outcome = state.MEMORY_FULL
    return run.result(outcome)


def run_many(graph: Adjacency, runs: NDArray[Any], options: Mapping[str, Any]) -> tuple[Any, Nodes]:
    """Call `find_best_cuts`. Returns the statuses of the runs that it made, and their members.

    An option may have a value for each run.
    """
    space = Workspace(borrow_csr(graph), NO_START, None)
    statuses = np.repeat(space.statuses, len(runs))
    _set_options(statuses, {**options, "pause_at": SLICE_WORK, "least_eps": options["eps_now"]})
    room = len(space.region.local)
    members, tallies = np.empty(room, np.int64), np.empty((room + 1, 2))
    grid = options.get("grid", np.empty(0))
    n_made = find_best_cuts(space.graph, space.first, statuses, grid, runs, members, tallies)
    graph.return_slots(space.graph.slots, members[:0])
    space.release()
    return statuses[:n_made], members


def _set_options(statuses: Any, options: Mapping[str, Any]) -> None:
    for name, value in (*_UNBOUNDED.items(), *options.items()):
        if value is not None and name in _STATUS_FIELDS:
            statuses[name] = value


class _Run:
    def __init__(self, job: Job) -> None:
        self.job = job
        start = job.start
        self.space = space = Workspace(borrow_csr(job.graph), start, job.earlier)
        _set_options(space.status, job.options)
        if len(start.support):
            self.repeat(self.restore, limited=False)
            space.region.pushed["value"][start.support] = start.values

    def restore(self) -> int:
        space = self.space
        return restore_support(space.graph, space.region, space.statuses, self.job.start.support)

    def repeat(self, step: Callable[[], int], *, limited: bool = True) -> int:
        """Call `step` until the run ends, sweeping new records and growing arrays in between."""
        space, status = self.space, self.space.status
        spare = self.job.options["max_memory"] - space.bytes_needed() if limited else math.inf
        while True:
            # Slices shrink near the limit, so that the last one cannot overshoot it by much.
            status["pause_at"] = status["work"] + int(min(SLICE_WORK, max(spare / 64, 256)))
            outcome = step()
            if outcome == state.DAMAGED_GRAPH:
                raise ValueError(DAMAGED)
            while self.job.sweeps and status["n_swept"] < status["n_records"]:
                self.sweep()
            if outcome >= state.FINISHED:
                return outcome
            if self.job.progress:
                self.job.progress(float(status["eps_now"]))
            if limited and (spare := self.job.options["max_memory"] - space.bytes_needed()) <= 0:
                return state.MEMORY_FULL
            if outcome == state.NEEDS_ROOM:
                space.make_room()
            elif outcome == state.LOG_FULL:
                space.new_page()

    def sweep(self) -> None:
        space = self.space
        sweep_records(space.region, space.log, space.sweep, space.statuses)

    def shelf_step(self, grid: Floats) -> Callable[[], int]:
        """A function that runs one slice of pushes. An empty grid means the whole path."""
        space = self.space
        for name in ("shelf", "head", "stop", "tail"):
            space.status[name] = 0
        space.status["cutoff"], space.status["least_eps"] = np.inf, space.status["eps_now"]
        return lambda: advance(
            space.graph, space.region, space.mean, space.queue, space.log, space.statuses, grid
        )

    def finish(self, outcome: int) -> Result:
        space = self.space
        if space.n_records == 0:
            # Stopped before any record. The values are a valid solution for an eps just above the
            # largest residual, so record them there.
            eps_now = space.status["eps_now"]
            used = slice(space.status["n_local"])
            largest = (space.region.mass[used] * space.region.inverse_degree[used]).max()
            self.repeat(self.shelf_step(np.nextafter([largest], np.inf)), limited=False)
            space.status["eps_now"] = min(eps_now, space.status["eps_now"])
        return self.result(outcome)

    def result(self, outcome: int) -> Result:
        space = self.space
        self.job.graph.return_slots(space.graph.slots, space.reached())
        result = Result(space.trace(), space.checkpoint(), outcome, int(space.status["n_pushes"]))
        space.release()
        return result


class _PaperRun(_Run):
    """A run with the kernels of the paper's own path."""

    def __init__(self, job: Job) -> None:
        super().__init__(job)
        self.queue = new_queue(len(job.start.support))
        self.order = new_order(job.options["total_volume"], job.options["volume_cap"])
        self.sized_for: state.Region | None = None

    def step(self) -> int:
        space = self.space
        if space.region is not self.sized_for:  # it has grown
            self.sized_for = region = space.region
            self.queue, self.order = queue_for(region, self.queue), order_for(region, self.order)
        return push_largest(space.graph, space.region, self.queue, space.log, space.statuses)

    def sweep(self) -> None:
        space = self.space
        update_sweep(space.region, space.log, self.order, space.statuses)
