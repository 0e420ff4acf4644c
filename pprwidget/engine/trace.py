"""The output of a diffusion: its records, and a log from which their values can be rebuilt."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pprwidget._jit import kernel
from pprwidget.engine.state import RunningMean

Floats = NDArray[np.float64]

# Values of eps are in one band if their bits above this agree. That makes eight bands a doubling.
BAND_SHIFT = 49


class Page(NamedTuple):
    entries: NDArray[np.uint32]
    values: Floats


@dataclass(frozen=True, eq=False)
class Trace:
    nodes: NDArray[np.int64]  # graph nodes by entry number
    records: NDArray[Any]
    pages: tuple[Page, ...]  # shared with the deeper traces that continue this one

    def replay(self, records: Iterable[int]) -> Iterator[Floats]:
        """The values by entry number at each of an ascending series of records, in one pass."""
        values = np.zeros(len(self.nodes))
        pages = iter(self.pages)
        page = next(pages)
        page_start = done = n_support = 0
        for record in records:
            stop = int(self.records["log_length"][record])
            while done < stop:
                if done == page_start + len(page.entries):
                    page, page_start = next(pages), done
                part = slice(done - page_start, min(stop - page_start, len(page.entries)))
                n_support = _assign(values, page.entries[part], page.values[part], n_support)
                done = page_start + part.stop
            yield values[:n_support].copy()

    def band_starts(self, end: int) -> NDArray[np.intp]:
        """The first record of each band of eps before `end`, and `end` itself."""
        bands = self.records["eps"][: end + 1].view(np.int64) >> BAND_SHIFT
        is_start = np.ones(len(bands), bool)
        is_start[1:-1] = bands[1:-1] != bands[:-2]
        return is_start.nonzero()[0]

    def entry_record(self, entry: int) -> int:
        """The first record at which this entry has a value. It reads no later page of the log."""
        position = 0
        for page in self.pages:
            is_entry = page.entries == entry
            if is_entry[first := int(is_entry.argmax())]:
                position += first
                break
            position += len(page.entries)
        return int(self.records["log_length"].searchsorted(position, "right"))

    def first_values(self) -> tuple[NDArray[np.intp], Floats]:
        """By entry number, the first record at which the node has a value, and that value."""
        # Nodes are first logged in order of entry, so each sets a new maximum.
        positions, values, highest, page_start = [], [], -1, 0
        for page in self.pages:
            running = np.maximum.accumulate(page.entries)
            new_entries = np.arange(highest + 1, int(running[-1]) + 1, dtype=np.uint32)
            firsts = running.searchsorted(new_entries)
            positions.append(firsts + page_start)
            values.append(page.values[firsts])
            highest, page_start = max(highest, int(running[-1])), page_start + len(running)
        records = self.records["log_length"].searchsorted(np.concatenate(positions), "right")
        return records, np.concatenate(values)

    @property
    def n_bytes(self) -> int:
        return self.records.nbytes + sum(part.nbytes for page in self.pages for part in page)

    def history(self, entry: int) -> Floats:
        """One node's value at every record."""
        positions, values, page_start = [], [np.zeros(1)], 0
        for page in self.pages:
            hits = np.flatnonzero(page.entries == entry)
            positions.append(hits + page_start)
            values.append(page.values[hits])
            page_start += len(page.entries)
        latest = np.concatenate(positions).searchsorted(self.records["log_length"])
        return np.concatenate(values)[latest]


@dataclass(frozen=True, eq=False)
class Checkpoint:
    """The state from which a run starts or resumes."""

    nodes: NDArray[np.uint32]  # graph nodes by local number
    masses: Floats  # residuals times degrees
    support: NDArray[np.uint32]  # local numbers by entry number
    values: Floats
    eps_now: float
    mean: RunningMean


def starting_from(nodes: NDArray[np.uint32], masses: Floats, eps: float) -> Checkpoint:
    """The state before the first push."""
    return Checkpoint(nodes, masses, nodes[:0], masses[:0], eps, RunningMean(masses, masses[:0]))


NO_START = starting_from(np.empty(0, np.uint32), np.empty(0), np.inf)


def sweep_order(values: Floats) -> NDArray[np.intp]:
    """Entry numbers by falling value, with ties as the kernels break them."""
    # A sort is far quicker than an argsort, so a value carries its entry number in its last bits.
    mask = (1 << len(values).bit_length()) - 1
    keys = ~values.view(np.int64) & ~mask | np.arange(len(values))
    keys.sort()
    order = keys & mask
    ranked = values[order]
    if (ranked[1:] > ranked[:-1]).any():
        order = order[np.argsort(-ranked, kind="stable")]  # nearly sorted, so it is quick
    return order


@kernel
def _assign(values: Floats, entries: NDArray[np.uint32], new_values: Floats, n_support: int) -> int:
    """Set the values, and return the size of the support with those that enter."""
    # NumPy does not promise that the last of several assignments to one element wins.
    for at in range(len(entries)):
        values[entries[at]] = new_values[at]
        n_support = max(n_support, (int(entries[at]) + 1) * (new_values[at] > 0))
    return n_support
