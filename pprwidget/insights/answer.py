"""The answer of a path: the recommended cut, its refinement, and what must be said with them."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from pprwidget._display import count
from pprwidget.engine.sets import Flags, Nodes
from pprwidget.engine.trace import Floats, sweep_order
from pprwidget.graph.evidence import NO_EVIDENCE, Evidence
from pprwidget.insights.cohesion import prefix_cohesion
from pprwidget.insights.edits import with_evidence
from pprwidget.insights.first_minimum import default_position
from pprwidget.insights.gap import at_widest_gap
from pprwidget.insights.grouping import compare_seeds
from pprwidget.insights.refine import is_connected, refine
from pprwidget.insights.size_model import SizeModel
from pprwidget.insights.verdict import judge_set
from pprwidget.solving.depth import has_covered, settled_record
from pprwidget.solving.node_set import NodeSet
from pprwidget.solving.problem import Problem, Progress
from pprwidget.solving.solved import Solved

# A node's rank is reliable only once the diffusion has gone well past it.
_RELIABLE_SHARE = 0.5
_RULED_OUT = np.log(100)  # a difference of log likelihoods


class Answer(NamedTuple):
    cut: NodeSet  # a sweep cut, with every seed and no excluded node
    refined: NodeSet
    # The two reasons to go deeper
    is_at_end: bool  # the set is much of what the path has reached
    may_be_larger: bool  # it is no community, and the evidence allows one beyond the path's end


_ANSWERS: WeakKeyDictionary[Solved, dict[Evidence, Answer]] = WeakKeyDictionary()


def answer(
    path: Solved, evidence: Evidence = NO_EVIDENCE, progress: Progress | None = None
) -> Answer:
    """It is computed once for each path and evidence. It reads no record's best cut."""
    known = _ANSWERS.setdefault(path, {})
    if evidence not in known:
        known[evidence] = _answer(path, evidence, progress)
    return known[evidence]


def _answer(path: Solved, evidence: Evidence, progress: Progress | None) -> Answer:
    problem = path.problem
    graph, (seed_ranks, grouping) = problem.adjacency, compare_seeds(problem, progress)
    end = settled_record(path)
    values = path.values(path.eps[end])
    order = sweep_order(values)
    nodes = path.nodes[order]
    is_seed = graph.places(nodes, problem.seeds.nodes) >= 0
    is_excluded = graph.places(nodes, evidence.excluded_nodes) >= 0
    model = SizeModel(
        graph, prefix_cohesion(graph, nodes), _within_cap(problem, nodes, is_seed, is_excluded)
    )
    log_likelihood = model.log_likelihood(seed_ranks, is_excluded, evidence.size_hint)
    last = _last_position(problem, model, log_likelihood, is_seed, seed_ranks, evidence)

    eps, values, entries = at_widest_gap(path, end, values, order[: last + 1], order[is_seed])
    chosen = model.prefixes.at(last)
    cut = path.node_set(eps, values, entries, float(chosen.cut), float(chosen.volume))
    cut = with_evidence(cut, evidence, nodes[is_seed])
    refined = refine(cut)

    is_open = not has_covered(path)
    is_at_end = is_open and max(last + 1, len(refined.nodes)) > _RELIABLE_SHARE * len(nodes)
    allows_larger = is_open and log_likelihood[-1] > log_likelihood[last] - _RULED_OUT
    may_be_larger = allows_larger and judge_set(refined).verdict == "none"
    caveats, stopped = [], f"The search stopped after {count(len(nodes), 'node')}"
    if may_be_larger:
        caveats.append(f"{stopped}, so a larger community may have been missed.")
    elif is_at_end:
        caveats.append(f"{stopped}, too few to tell where this set ends.")
    if (max_volume := problem.options["max_volume"] or 1) < 1 and cut.volume > problem.volume_cap:
        caveats.append(f"The seeds alone exceed max_volume={max_volume:g}, so it had to give way.")
    cut, refined = (
        replace(each, caveats=tuple(caveats), grouping=grouping) for each in (cut, refined)
    )
    return Answer(cut, refined, is_at_end, may_be_larger)


def _within_cap(problem: Problem, nodes: Nodes, is_seed: Flags, is_excluded: Flags) -> Flags:
    """The prefixes that respect `max_volume` once the seeds are added. The first always counts."""
    if problem.options["max_volume"] is None:
        return np.ones(len(nodes), bool)
    degrees = problem.adjacency.degrees[nodes]
    volumes = degrees[is_seed].sum() + np.cumsum(degrees * ~(is_seed | is_excluded))
    is_within: Flags = volumes <= problem.volume_cap
    is_within[0] = True
    return is_within


def _last_position(
    problem: Problem,
    model: SizeModel,
    log_likelihood: Floats,
    is_seed: Flags,
    seed_ranks: Floats,
    evidence: Evidence,
) -> int:
    """The position in the sweep at which the answer ends."""
    seeds, last_seed = problem.seeds.nodes, int(np.flatnonzero(is_seed).max())
    if len(seeds) == 1:
        default = default_position(problem, model.prefixes, last_seed)
        return model.best_position(log_likelihood, default) if evidence else default
    # Seeds that touch were probably picked side by side, so their ranks are only a lower bound.
    if not evidence and is_connected(problem.adjacency, seeds):
        default = default_position(problem, model.prefixes, last_seed)
        if default + 1 >= np.median(seed_ranks) and model.is_allowed[default]:
            return default
    return model.best_position(log_likelihood)
