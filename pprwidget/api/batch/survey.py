"""Where to start: the distinct communities of a sample of seeds."""

from __future__ import annotations

from collections.abc import Generator, Iterable
from contextlib import closing
from operator import itemgetter
from typing import Any

import numpy as np
import pandas as pd

from pprwidget import _checks as checks
from pprwidget._progress import progress_bar
from pprwidget._warnings import warn
from pprwidget.api.batch.running import run_jobs
from pprwidget.api.batch.task import Row, Task
from pprwidget.engine.sets import Nodes
from pprwidget.graph.data import GraphData
from pprwidget.graph.graph import data_of
from pprwidget.graph.reading import open_graph
from pprwidget.graph.seeds import Seeds
from pprwidget.labels.index import object_array
from pprwidget.solvers.registry import AUTO, SOLVERS

_SAME = 0.6  # two sets with this Jaccard overlap count as one
_PART, _CONTAINED = 0.8, 0.9  # a part has at most this size, and this share of its nodes inside
_N_PERSISTING = 4
_DRAWS_PER_SEED = 50  # spare draws, as isolated nodes cannot be seeds


def survey(graph: Any, *, n_seeds: int = 200, seed: int = 0, executor: Any = None) -> pd.DataFrame:
    """List the distinct communities that `find_community` gives for a random sample of nodes.

    Parameters
    ----------
    graph : Graph, path, or anything that `Graph` takes
        The graph. A path names a graph file, or the folder of a store.
    n_seeds : int, default 200
        How many nodes to try.
    seed : int, default 0
        The seed of the random generator that picks them. It is not a node.
    executor : concurrent.futures.Executor or Dask client, optional
        As in `scan`.

    Returns
    -------
    pandas.DataFrame
        A row for each community, with `seed` (a node that leads to it), `size`, `conductance`,
        `verdict`, `members` and `parent` (the row of the smallest set that contains it, give or
        take a tenth of its nodes). The clear ones come first, by rising conductance. A set is left
        out if its verdict is "none", or if its Jaccard overlap with an earlier row is 0.6 or more
        and neither is a part of the other.

    Raises
    ------
    ValueError
        If `n_seeds` is not a positive whole number, or `seed` is not a whole number from 0 up.

    Examples
    --------
    >>> import pprwidget as ppr
    >>> graph = ppr.datasets.les_miserables()
    >>> ppr.survey(graph)[["size", "verdict"]].head(2)
       size verdict
    0    17   clear
    1    11   clear
    """
    data, rows = data_of(open_graph(graph)), []
    n_seeds, seed = checks.whole_number("n_seeds", n_seeds, 1), checks.whole_number("seed", seed, 0)
    nodes = sampled_nodes(data, n_seeds, seed)
    with progress_bar(len(nodes), "Surveying", " seeds", shown=True) as bar:
        for row in survey_rows(data, nodes, executor):
            rows.append(row)
            bar.update()
    if errors := [row["error"] for row in rows if "error" in row]:
        warn(f"{len(errors):,} of {len(rows):,} seeds failed. {errors[0]}")
    rows, listed = distinct(rows), data.labels.listed
    columns = {
        "seed": object_array(data.labels.label(row["seed"]) for row in rows),
        "size": np.array([row["size"] for row in rows], np.int64),
        "conductance": np.array([row["conductance"] for row in rows], float),
        "verdict": object_array(row["verdict"] for row in rows),
        "members": object_array(listed(row["nodes"]) for row in rows),
        "parent": pd.array([row["parent"] for row in rows], "Int64"),
    }
    return pd.DataFrame(columns).infer_objects()


def sampled_nodes(graph: GraphData, n_seeds: int = 200, seed: int = 0) -> Nodes:
    n_nodes, degrees = graph.report.n_nodes, graph.adjacency.degrees
    n_draws = n_seeds * (_DRAWS_PER_SEED if graph.report.isolated_nodes else 1)
    drawn = np.random.default_rng(seed).choice(n_nodes, min(n_draws, n_nodes), replace=False)
    return drawn[degrees[drawn] > 0][:n_seeds]


def survey_rows(graph: GraphData, nodes: Nodes, executor: Any = None) -> Generator[Row, None, None]:
    """A row for each node, as they come. Closing the generator stops the work.

    If none is a community, a few of the nodes get a second row, from a deeper search.
    """
    jobs = [(node, Seeds(np.array([node]), np.ones(1))) for node in nodes.tolist()]
    has_found = False
    # In a large graph with no communities, going deeper from every seed would take very long.
    for persists in (False, True):
        task = Task(SOLVERS["path"], {"eps_min": AUTO}, True, keeps_nodes=True, persists=persists)
        with closing(run_jobs(graph, jobs, task.row, executor)) as rows:
            for node, row in rows:
                has_found |= _is_community(row)
                yield row | {"seed": node}
        jobs = [] if has_found else jobs[:_N_PERSISTING]


def _is_community(row: Row) -> bool:
    return row.get("verdict") in ("clear", "weak")


def distinct(rows: Iterable[Row]) -> list[Row]:
    """The rows of distinct communities, best first, whatever order `survey_rows` gave them in.

    Each gains `parent`: the position of the smallest listed set that contains it, or None.
    """
    found = sorted(filter(_is_community, rows), key=itemgetter("verdict", "conductance", "seed"))
    kept: list[Row] = []
    sets: list[set[int]] = []
    for row in found:
        members = set(row["nodes"].tolist())
        if not any(_are_alike(members, other) for other in sets):
            kept.append(row)
            sets.append(members)
    by_size = sorted(range(len(sets)), key=lambda at: len(sets[at]))
    return [
        row | {"parent": next((at for at in by_size if _is_part(members, sets[at])), None)}
        for row, members in zip(kept, sets, strict=True)
    ]


def _is_part(inner: set[int], outer: set[int]) -> bool:
    return len(inner) <= _PART * len(outer) and len(inner & outer) >= _CONTAINED * len(inner)


def _are_alike(first: set[int], second: set[int]) -> bool:
    smaller, larger = sorted((first, second), key=len)
    if len(smaller) < _SAME * len(larger) or _is_part(smaller, larger):
        return False
    shared = len(first & second)
    return shared >= _SAME * (len(first) + len(second) - shared)
