"""Write a graph to a store, and open it again."""

import math
from dataclasses import asdict
from pathlib import Path

import numpy as np
import pandas as pd

from pprwidget._version import __version__
from pprwidget.graph.adjacency import Adjacency
from pprwidget.graph.data import GraphData, Location
from pprwidget.graph.report import Report
from pprwidget.graph.store import nodes
from pprwidget.graph.store.folder import Writer, damaged, read_folder
from pprwidget.inputs.raw import MAX_NODES

_DTYPES = {
    "offsets": np.int64,
    "neighbours": np.int32,
    "weights": np.float64,
    "degrees": np.float64,
    "components": np.int32,
    "component_volumes": np.float64,
}


def write_graph(writer: Writer, data: GraphData, *, already: tuple[str, ...] = ()) -> Location:
    """Write a graph, except for the arrays named in `already`, which the writer has."""
    adjacency, labels, attributes, report, *_ = data
    if not isinstance(attributes, pd.DataFrame):
        attributes = attributes.take(np.arange(adjacency.n_nodes))
    writer.manifest = {
        "written_by": __version__,
        "mean_weight": adjacency.mean_weight,
        "labels": nodes.write_labels(writer, labels),
        "respelled": labels.respelled,
        "attributes": nodes.write_attributes(writer, attributes),
        "report": asdict(report),
        "first_edges": data.first_edges,
        "steps": data.steps,
        "trimmed": nodes.write_trimmed(writer, labels),
    }
    for name, array in adjacency.arrays().items():
        if name not in already:
            writer.append(name, array)
    return Location(writer.folder, writer.generation)


def open_store(folder: Path) -> GraphData:
    """Open a store, with only the checks that read no whole array.

    The engine checks each row when it first reads it.
    """
    manifest, arrays = read_folder(folder)
    try:
        adjacency = Adjacency(*(arrays[name] for name in _DTYPES), manifest["mean_weight"])  # type: ignore[call-arg, arg-type]
        report = Report(**manifest["report"] | {"notes": tuple(manifest["report"]["notes"])})
        size, entries = adjacency.n_nodes, len(adjacency.neighbours)
        labels = nodes.read_labels(manifest["labels"], arrays, size)
        labels.respelled = manifest.get("respelled") is True
        is_sound = (
            all(arrays[name].dtype == dtype for name, dtype in _DTYPES.items())
            and 0 < size == report.n_nodes == len(labels) == len(adjacency.components) <= MAX_NODES
            and len(adjacency.offsets) == size + 1
            and (adjacency.offsets[0], adjacency.offsets[-1]) == (0, entries)
            and entries == 2 * report.n_edges
            and len(adjacency.weights) == (entries if report.weighted else 0)
            and len(adjacency.component_volumes) == report.n_components
            and 0 < adjacency.mean_weight < math.inf
        )
        if not is_sound:
            raise ValueError("its arrays do not fit together")
        attributes = nodes.StoredAttributes(manifest["attributes"], arrays, size)
        first_edges = tuple(tuple(map(str, edge)) for edge in manifest.get("first_edges", ()))
        steps = tuple(map(dict, manifest.get("steps", ())))
        labels.trimmed = nodes.read_trimmed(manifest.get("trimmed", []), arrays)
    except (ValueError, KeyError, TypeError) as error:
        raise damaged(folder, error) from None
    location = Location(folder, manifest["generation"])
    data = GraphData(adjacency, labels, attributes, report, location, first_edges, steps)
    return data.with_origin()
