"""Appending a record to the log. The sweep fills in its best cut later."""

from typing import Any

from pprwidget._jit import float_bits, inline, uint64
from pprwidget.engine.state import DEEP_ENOUGH, FINISHED, LOG_FULL, OK, LogPage, Region
from pprwidget.engine.trace import BAND_SHIFT


@inline
def record(region: Region, log: LogPage, status: Any, eps: float, is_last: bool) -> int:
    """Log the values changed since the last record, or return LOG_FULL if they might not fit."""
    entries, values, _, latest = log
    if is_full(log, status):
        return LOG_FULL
    status.work += status.n_support  # also if skipped, so that a run ends alike either way
    starts_band = _is_new_band(status, eps) | (status.log_length == 0)
    if status.is_thinned and not (starts_band | is_last | _is_enough(status)):
        return OK
    at = uint64(status.n_logged)
    for entry in range(uint64(status.n_support)):
        value = region.pushed[region.local[entry]].value
        entries[at], values[at] = entry, value
        at += uint64((value != latest[entry]) | (entry >= uint64(status.n_recorded_support)))
        latest[entry] = value
    status.log_length += int(at) - status.n_logged
    status.n_logged = at
    return close_record(log, status, eps, is_last)


@inline
def is_full(log: LogPage, status: Any) -> Any:
    has_no_entries = status.n_logged + status.n_support >= len(log.entries)
    return has_no_entries | (status.n_records == len(log.records))


@inline
def close_record(log: LogPage, status: Any, eps: float, is_last: bool) -> int:
    """End the record whose values have been logged, and say whether the run ends with it."""
    status.n_recorded_support = status.n_support
    new = log.records[uint64(status.n_records)]
    new.eps, new.log_length = eps, status.log_length
    status.n_records += 1
    if is_last:
        return FINISHED
    is_settled = (eps < status.settled_eps) & (status.support_volume >= status.settled_volume)
    return DEEP_ENOUGH if _is_enough(status) | (is_settled & _is_new_band(status, eps)) else OK


@inline
def _is_new_band(status: Any, eps: float) -> Any:
    return float_bits(eps) >> BAND_SHIFT != float_bits(status.eps_now) >> BAND_SHIFT


@inline
def _is_enough(status: Any) -> Any:
    return (status.n_support >= status.enough_support) | (status.work >= status.enough_work)
