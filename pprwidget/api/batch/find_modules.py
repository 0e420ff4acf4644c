"""The public `find_modules`: a probe from each seed, then an answer for each group."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import closing
from dataclasses import replace
from typing import Any

import numpy as np

from pprwidget._progress import progress_bar
from pprwidget._warnings import warn
from pprwidget.api.batch.running import run_jobs
from pprwidget.api.batch.task import Row, RowMaker
from pprwidget.api.modules import Modules
from pprwidget.api.path import IncompletePathWarning
from pprwidget.community.answer import answer
from pprwidget.community.chance import p_value, rank_shares
from pprwidget.community.grouping import affinities, link
from pprwidget.community.probes import run_probe
from pprwidget.community.search import search
from pprwidget.engine.sets import Nodes
from pprwidget.graph.adjacency import Adjacency
from pprwidget.graph.data import GraphData
from pprwidget.graph.evidence import Evidence, resolve_evidence
from pprwidget.graph.graph import data_of
from pprwidget.graph.reading import open_graph
from pprwidget.graph.seeds import Seeds, resolve_seed_list
from pprwidget.solvers.depth import check_options
from pprwidget.solvers.node_set import NodeSet
from pprwidget.solvers.problem import Progress
from pprwidget.solvers.registry import AUTO, Options, Solver, solver_named

MOST_SEEDS = 5_000  # grouping holds a number for each pair of seeds


def find_modules(
    graph: Any,
    seeds: Any,
    *,
    exclude: Any = (),
    solver: str = "path",
    progress: bool = True,
    **options: Any,
) -> Modules:
    """Split a list of seeds into the groups that share a community, and find each one's.

    Every seed gets a diffusion of its own, on all cores, so the order of the list does not matter.
    Each module is what `find_community` gives for its group. A random list has modules too, so
    read each one's `p` in `Modules.to_frame`.

    Parameters
    ----------
    graph, solver
        As in `find_community`.
    seeds : list of labels, boolean mask, or mapping of label to mass
        At most 5,000 nodes. A single seed gives its own community as the one module.
    exclude : label, list of labels, or boolean mask, optional
        Nodes that belong to no module.
    progress : bool, default True
        Whether a run that takes over two seconds shows a progress bar.
    **options
        The solver's options, such as `alpha` or `max_volume`. ``missing="skip"`` goes on without
        the seeds that are not in the graph, and warns.

    Returns
    -------
    Modules
        A sequence of `Community`, those with the most seeds first. Its `unplaced` lists the seeds
        that fit no group, and those with no edges.

    Raises
    ------
    ValueError
        If there are no seeds or too many, a label is not in the graph, a seed is excluded, or an
        option is out of range.
    TypeError
        If the solver does not take one of the options.

    Examples
    --------
    >>> import pprwidget as ppr
    >>> modules = ppr.find_modules(ppr.datasets.nested(), [0, 3, 7, 11, 700, 704, 709, 1200])
    >>> [module.seeds for module in modules], modules.unplaced
    ([[0, 3, 7, 11], [700, 704, 709]], [1200])
    >>> (modules.to_frame()["p"] < 0.05).tolist()
    [True, True]
    """
    data, chosen = data_of(open_graph(graph)), solver_named(solver)
    missing = options.pop("missing", "error")
    options = {"eps_min": options.pop("eps_min", AUTO)} | chosen.from_call(options, "find_modules")
    check_options(chosen, options)
    listed = resolve_seed_list(data, seeds, options.get("seed_weights"), missing)
    evidence = resolve_evidence(data, exclude, None)
    evidence.check_against(data, listed.nodes)
    with progress_bar(2 * len(listed.nodes), "Grouping", " steps", shown=progress) as bar:
        return Modules(data, *module_sets(data, listed, chosen, options, evidence, bar.update))


def module_sets(
    graph: GraphData,
    seeds: Seeds,
    solver: Solver,
    options: Options,
    evidence: Evidence,
    advance: Callable[[int], object],
) -> tuple[list[NodeSet], list[float], Nodes]:
    """The modules, the p of each, and the unplaced seeds.

    `advance` hears of the steps done, of at most two for each seed. It may raise to cancel.
    """
    if len(seeds.nodes) > MOST_SEEDS:
        raise ValueError(
            f"There are {len(seeds.nodes):,} seeds, and at most {MOST_SEEDS:,} can be grouped. "
            "Give a sample of them, or cluster the whole graph instead."
        )

    nodes = np.sort(seeds.nodes[graph.adjacency.degrees[seeds.nodes] > 0])

    def probe_row(adjacency: Adjacency, seed: Seeds, progress: Progress | None) -> Row:
        probe = run_probe(adjacency, seed.nodes, (solver.defaults | options)["alpha"], progress)
        return {
            "affinities": affinities(adjacency, probe, nodes),
            "shares": rank_shares(adjacency, probe, nodes),
        }

    def module_row(adjacency: Adjacency, group: Seeds, progress: Progress | None) -> Row:
        try:
            path = search(solver, adjacency, group, options, evidence, progress, sweeps=False)
            found = answer(path, evidence, progress).refined
        except ValueError as error:
            return {"error": str(error)}
        # These seeds were picked for being close, so only the whole list's p means anything.
        found = replace(found, grouping=None, list_test=None)
        return {"set": found, "shortfall": None if path.complete else path.shortfall()}

    def run(task: RowMaker, groups: Any) -> list[Row]:
        jobs, rows = list(enumerate(map(seeds.only, groups))), {}
        with closing(run_jobs(graph, jobs, task, None)) as finished:
            for at, row in finished:
                if "error" in row:
                    raise ValueError(row["error"])
                rows[at] = row
                advance(len(groups[at]))
        return [rows[at] for at in range(len(jobs))]

    if len(nodes) == 1:
        groups: tuple[Nodes, ...] = (nodes,)
        p_values = [1.0]  # any list of one seed has a module
    else:
        probed = run(probe_row, nodes[:, None])
        groups = link(nodes, [row["affinities"] for row in probed])
        shares = [row["shares"] for row in probed]
        p_values = [p_value(nodes.searchsorted(group), shares) for group in groups]
    rows = run(module_row, groups)
    for shortfall in dict.fromkeys(row["shortfall"] for row in rows if row["shortfall"]):
        warn(shortfall, IncompletePathWarning)
    unplaced = np.setdiff1d(seeds.nodes, np.concatenate([nodes[:0], *groups]))
    return [row["set"] for row in rows], p_values, unplaced
