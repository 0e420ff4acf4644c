"""Writing a record. Its best cut is filled in later, by the sweep."""

from __future__ import annotations

from typing import Any

from pprwidget._jit import inline, uint64
from pprwidget.engine.state import DEEP_ENOUGH, FINISHED, LOG_FULL, OK, LogPage, Region


@inline
def record(region: Region, log: LogPage, status: Any, eps: float, is_last: bool) -> int:
    """Log the values that have changed. Nothing is done if the page may be too full."""
    entries, values, records, latest = log
    if (status.n_logged + status.n_members >= len(entries)) | (status.n_records == len(records)):
        return LOG_FULL
    at = uint64(status.n_logged)
    for entry in range(uint64(status.n_members)):
        value = region.sites[region.local[entry]].value
        entries[at], values[at] = entry, value
        at += uint64((value != latest[entry]) | (entry >= uint64(status.n_recorded_members)))
        latest[entry] = value
    status.log_length += int(at) - status.n_logged
    status.n_logged, status.n_recorded_members = at, status.n_members
    status.work += status.n_members
    new = records[uint64(status.n_records)]
    new.eps, new.log_length = eps, status.log_length
    status.n_records += 1
    if is_last:
        return FINISHED
    is_spent = (status.n_members >= status.enough_members) | (status.work >= status.enough_work)
    return DEEP_ENOUGH if is_spent else OK
