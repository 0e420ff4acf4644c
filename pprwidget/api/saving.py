"""A saved path: a zip of .npy arrays. docs/reference/stored-formats.md has the format."""

from __future__ import annotations

import hashlib
import json
import math
import zipfile
import zlib
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pprwidget._files import FilePath, as_path, replacing
from pprwidget._version import __version__
from pprwidget.engine import state
from pprwidget.engine.run import Result
from pprwidget.engine.trace import Checkpoint, Page, Trace
from pprwidget.graph.data import GraphData
from pprwidget.graph.seeds import Seeds
from pprwidget.solvers.problem import Problem, make_problem
from pprwidget.solvers.registry import SOLVERS
from pprwidget.solvers.solved import Solved

_FORMAT, _VERSION = "pprwidget path", 3
_MAX_HASHED = 2**25  # entries of the matrix
_OPTIONS = ("alpha", "rho", "eps_min", "eps_max", "max_volume", "max_support", "theta")
_OUTCOMES = {
    "complete": state.FINISHED,
    "support full": state.SUPPORT_FULL,
    "memory full": state.MEMORY_FULL,
}
_COLUMNS = dict.fromkeys(("eps", "conductance", "cut", "volume", "threshold"), "<f8")
_COLUMNS |= {"size": "<i8", "log_length": "<i8"}
_ARRAYS = {
    **_COLUMNS,
    **dict.fromkeys(("seeds", "log_entries", "reached", "members"), "<u4"),
    **dict.fromkeys(("seed_masses", "log_values", "values", "grid"), "<f8"),
}
# The stored names are fixed: "members" is the support, and "trail" is its running mean.
_STATE = {1: ("residuals",)} | dict.fromkeys((2, 3), ("masses", "trail_masses", "trail_values"))
_UNREADABLE = zipfile.BadZipFile, zlib.error, ValueError, EOFError, OSError, RuntimeError

Arrays = dict[str, NDArray[Any]]


class _DamagedError(Exception):
    pass


def save_path(graph: GraphData, path: Solved, file: FilePath) -> None:
    problem, result = path.problem, path.result
    trace, checkpoint, options = result.trace, result.checkpoint, problem.options
    outcomes = {code: name for name, code in _OUTCOMES.items()}
    header = {
        "format": _FORMAT,
        # An older release opens whatever it could extend rightly.
        "version": 2 if options.get("resolution") is None else 3,
        "written_by": __version__,
        "graph": {"n_nodes": graph.report.n_nodes, "n_edges": graph.report.n_edges},
        "fingerprint": _fingerprint(graph, checkpoint),
        "solver": problem.solver.name,
        **{name: options.get(name) for name in _OPTIONS},
        "resolution": options.get("resolution"),
        "max_memory": None if options["max_memory"] == math.inf else options["max_memory"],
        "outcome": outcomes.get(result.outcome, "complete"),
        "n_pushes": result.n_pushes,
        "eps_now": checkpoint.eps_now,
    }
    arrays = {
        **{name: trace.records[name] for name in _COLUMNS},
        "seeds": problem.seeds.nodes,
        "seed_masses": problem.seeds.masses,
        "log_entries": np.concatenate([page.entries for page in trace.pages]),
        "log_values": np.concatenate([page.values for page in trace.pages]),
        "reached": checkpoint.nodes,
        "masses": checkpoint.masses,
        "trail_masses": checkpoint.mean.mass,
        "trail_values": checkpoint.mean.value,
        "members": checkpoint.support,
        "values": checkpoint.values,
        "grid": options.get("grid", np.empty(0)),
    }
    typed: Any = {
        name: arrays[name].astype(dtype, copy=False) for name, dtype in _types(_VERSION).items()
    }
    with replacing(file) as stream:
        np.savez(stream, header=np.frombuffer(json.dumps(header).encode(), "u1"), **typed)


def load_path(file: FilePath, graph: GraphData) -> Solved:
    source = as_path(file)
    try:
        header, arrays = _read(source)
        size = header["graph"]
        if (size["n_nodes"], size["n_edges"]) != (graph.report.n_nodes, graph.report.n_edges):
            raise ValueError(
                f"{source.name} was computed on a different graph, of {size['n_nodes']:,} nodes "
                f"and {size['n_edges']:,} edges. "
                f"This one has {graph.report.n_nodes:,} and {graph.report.n_edges:,}."
            )
        result = _result(header, arrays, graph)
        if header["fingerprint"] != _fingerprint(graph, result.checkpoint):
            raise ValueError(
                f"{source.name} was computed on a different graph: the counts agree, but not the "
                "edges, the weights, the labels or their order. Build it as it was built then."
            )
        return Solved(_problem(header, arrays, graph), result)
    except (_DamagedError, KeyError, TypeError) as error:
        raise ValueError(f"{source.name} is damaged, or is not a saved path: {error}.") from None


def _types(version: int) -> dict[str, str]:
    return _ARRAYS | dict.fromkeys(_STATE[version], "<f8")


def _fingerprint(graph: GraphData, checkpoint: Checkpoint) -> str:
    """A hash of the whole graph if it is small, else of the part that a diffusion read.

    Saved paths hold this hash, so its computation must never change.
    """
    adjacency, reached = graph.adjacency, checkpoint.nodes.astype(np.int64)
    digest = hashlib.sha256(f"{graph.report.n_nodes} {graph.report.n_edges}".encode())

    def add(array: NDArray[Any], dtype: str) -> None:
        digest.update(np.ascontiguousarray(array, dtype).data)

    if len(adjacency.neighbours) <= _MAX_HASHED:
        spans = [(0, len(adjacency.neighbours))]
        add(adjacency.offsets, "<i8")
    else:
        pushed = reached[checkpoint.support]
        starts, stops = adjacency.offsets[pushed], adjacency.offsets[pushed + 1]
        spans = list(zip(starts.tolist(), stops.tolist(), strict=True))
        add(adjacency.offsets[reached + 1] - adjacency.offsets[reached], "<i8")
    for start, stop in spans:
        add(adjacency.neighbours[start:stop], "<i4")
        add(adjacency.weights[start:stop], "<f8")
    digest.update(ascii([_stable_form(label) for label in graph.labels.listed(reached)]).encode())
    return digest.hexdigest()


def _stable_form(label: Any) -> Any:
    """A label in a form that prints the same in every run. Other objects may print an address."""
    if isinstance(label, tuple):
        return [_stable_form(part) for part in label]
    if isinstance(label, np.generic):
        label = label.item()
    return label if type(label) in (int, float, str, bytes) else type(label).__name__


def _read(source: Path) -> tuple[dict[str, Any], Arrays]:
    with source.open("rb") as stream:
        try:
            with zipfile.ZipFile(stream) as archive:
                header = json.loads(_read_array(archive, "header", "u1").tobytes())
                _require(header["format"] == _FORMAT, "it has another format")
                if header["version"] in _STATE:
                    types = _types(header["version"])
                    return header, {name: _read_array(archive, name, types[name]) for name in types}
        except _UNREADABLE as error:
            raise _DamagedError(error) from None
    raise ValueError(
        f"{source.name} has format version {header['version']}, and this pprwidget reads up to "
        f"version {_VERSION}. Upgrade pprwidget."
    )


def _read_array(archive: zipfile.ZipFile, name: str, dtype: str) -> NDArray[Any]:
    """Unlike `np.load`, this verifies the checksum, and takes the length from the data itself."""
    info = archive.getinfo(f"{name}.npy")
    _require(info.compress_type == zipfile.ZIP_STORED, "it has been compressed")
    content = archive.read(info)
    start = 10 + int.from_bytes(content[8:10], "little")
    _require(np.dtype(dtype).str.encode() in content[:start], f"{name} has the wrong type")
    return np.frombuffer(content, dtype, offset=start).copy()


def _require(holds: Any, otherwise: str) -> None:
    if not holds:
        raise _DamagedError(otherwise)


def _result(header: dict[str, Any], arrays: Arrays, graph: GraphData) -> Result:
    """Kernels will index by these arrays, so each is checked against what it points into."""
    reached, support, entries = arrays["reached"], arrays["members"], arrays["log_entries"]
    for name, limit in (
        ("reached", graph.report.n_nodes),
        ("seeds", graph.report.n_nodes),
        ("members", len(reached)),
    ):
        numbers = arrays[name]
        _require(0 < len(numbers) == len(np.unique(numbers)), f"{name} is empty or has repeats")
        _require(numbers.max() < limit, f"{name} points out of range")
    if header["version"] == 1:
        _require(len(arrays["residuals"]) == len(reached), "residuals has the wrong length")
        masses = arrays["residuals"] * graph.adjacency.degrees[reached]
        arrays |= {"masses": masses, "trail_masses": masses, "trail_values": arrays["values"]}
    for name, parallel in (
        ("masses", "reached"),
        ("trail_masses", "reached"),
        ("trail_values", "members"),
        ("values", "members"),
        ("log_values", "log_entries"),
        ("seed_masses", "seeds"),
    ):
        numbers = arrays[name]
        is_positive = (numbers > 0).all() or parallel in ("reached", "members")
        _require(len(numbers) == len(arrays[parallel]), f"{name} has the wrong length")
        _require(np.isfinite(numbers).all() and is_positive, f"{name} holds impossible numbers")
    eps, lengths = arrays["eps"], arrays["log_length"]
    _require(len(eps) and all(len(arrays[c]) == len(eps) for c in _COLUMNS), "records are missing")
    _require((np.diff(eps) < 0).all() and eps[-1] > 0, "eps does not fall")
    is_ordered = lengths[0] > 0 and (np.diff(lengths) >= 0).all() and lengths[-1] == len(entries)
    _require(is_ordered, "the records do not match the log")
    highest = np.maximum.accumulate(entries).astype(np.int64)
    enter_in_turn, sizes = np.diff(highest, prepend=-1).max() == 1, arrays["size"]
    _require(enter_in_turn and highest[-1] < len(support), "the log is wrong")
    _require(((sizes >= 0) & (sizes <= highest[lengths - 1] + 1)).all(), "a size is wrong")
    _require(0 < header["eps_now"] < math.inf, "eps_now is wrong")

    records = np.empty(len(eps), state.RECORD)
    for name in _COLUMNS:
        records[name] = arrays[name]
    nodes = reached[support[: highest[-1] + 1]].astype(np.int64)
    mean = state.RunningMean(arrays["trail_masses"], arrays["trail_values"])
    return Result(
        Trace(nodes, records, (Page(entries, arrays["log_values"]),)),
        Checkpoint(reached, arrays["masses"], support, arrays["values"], header["eps_now"], mean),
        _OUTCOMES[header["outcome"]],
        header["n_pushes"],
    )


def _problem(header: dict[str, Any], arrays: Arrays, graph: GraphData) -> Problem:
    _require(header["solver"] in SOLVERS, "the solver is unknown")
    seeds, grid = Seeds(arrays["seeds"].astype(np.int64), arrays["seed_masses"]), arrays["grid"]
    _require((graph.adjacency.degrees[seeds.nodes] > 0).all(), "a seed has no edges")
    options = {name: header[name] for name in _OPTIONS}
    options["resolution"] = header["resolution"] if header["version"] >= 3 else None
    options["max_memory"] = header["max_memory"] or math.inf
    try:
        problem = make_problem(SOLVERS[header["solver"]], graph.adjacency, seeds, options)
    except ValueError as error:
        raise _DamagedError(str(error).rstrip(".")) from None
    _require((len(grid) > 0) == ("grid" in problem.options), "the grid is missing")
    _require((grid > 0).all() and (np.diff(grid) < 0).all(), "the grid does not fall")
    return problem.with_options(grid=grid, theta=header["theta"]) if len(grid) else problem
