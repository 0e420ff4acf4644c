"""The answer of a path: the recommended cut, its refinement, and what must be said with them."""

from dataclasses import replace
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from pprwidget._display import count
from pprwidget.community.cohesion import prefix_cohesion
from pprwidget.community.edits import with_evidence
from pprwidget.community.first_minimum import default_position
from pprwidget.community.gap import at_widest_gap
from pprwidget.community.grouping import MOST_GROUPED, compare_seeds
from pprwidget.community.refine import is_connected, refine
from pprwidget.community.size_model import SizeModel
from pprwidget.community.verdict import judge, judge_set
from pprwidget.engine.sets import Flags, Nodes
from pprwidget.engine.trace import Floats, sweep_order
from pprwidget.graph.evidence import NO_EVIDENCE, Evidence
from pprwidget.graph.twins import dominant_twins
from pprwidget.solvers.depth import has_covered, settled_record
from pprwidget.solvers.node_set import NodeSet
from pprwidget.solvers.problem import Problem, Progress
from pprwidget.solvers.solved import Solved

# A node's rank is reliable only once the diffusion has gone well past it.
_RELIABLE_SHARE = 0.5
_SCATTERED_RANK = 0.46  # as a share of the nodes; random ones average a half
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
    problem, end = path.problem, settled_record(path)
    seed_ranks, grouping, list_test = compare_seeds(problem, progress)
    values = path.values(path.eps[end])
    order, settled = sweep_order(values), (path.nodes[: len(values)], values)
    sweep = _Sweep(problem, path.nodes[order], seed_ranks, evidence)
    last, log_likelihood = sweep.choose(evidence)

    eps, values, entries = at_widest_gap(path, end, values, order[: last + 1], order[sweep.is_seed])
    chosen = sweep.model.prefixes.at(last)
    cut = path.node_set(eps, values, entries, float(chosen.cut), float(chosen.volume))
    assert cut.source
    # `find_community` stops at this record, and a whole path must give the same verdict.
    cut = replace(cut, source=cut.source._replace(last=settled))
    cut = with_evidence(cut, evidence, sweep.nodes[sweep.is_seed])
    refined = refine(cut)

    is_open = not has_covered(path)
    is_at_end = is_open and max(last + 1, len(refined.nodes)) > _RELIABLE_SHARE * len(order)
    allows_larger = is_open and log_likelihood[-1] > log_likelihood[last] - _RULED_OUT
    may_be_larger = allows_larger and judge_set(refined).verdict == "none"
    caveats, stopped = [], f"The search stopped after {count(len(order), 'node')}"
    if may_be_larger:
        caveats.append(f"{stopped}, so a larger community may have been missed.")
    elif is_at_end:
        caveats.append(f"{stopped}, too few to tell where this set ends.")
    if caveats and len(refined.nodes) > len(order):
        caveats.append("The set is larger, because refining has added neighbours of those nodes.")
    if evidence.excluded:
        size = sweep.choose(replace(evidence, excluded=()))[0] + 1
        if size - len(evidence.excluded) > 2 * len(cut.nodes):
            caveats.append(
                f"The excluded nodes made it much smaller. If they are only exceptions, give a "
                f"size of about {size:,}."
            )
    if (max_volume := problem.options["max_volume"] or 1) < 1 and cut.volume > problem.volume_cap:
        caveats.append(f"The seeds alone exceed max_volume={max_volume:g}, so it had to give way.")
    cut, refined = (
        replace(each, caveats=tuple(caveats), grouping=grouping, list_test=list_test)
        for each in (cut, refined)
    )
    # A long list whose seeds rank among each other as random nodes would has no one community.
    is_scattered = (
        len(seed_ranks) > MOST_GROUPED
        and seed_ranks.mean() > _SCATTERED_RANK * problem.adjacency.n_nodes
    )
    return Answer(cut, refined, is_at_end and not is_scattered, may_be_larger and not is_scattered)


class _Sweep:
    """The nodes of a path in sweep order, from which a prefix is chosen."""

    def __init__(
        self, problem: Problem, nodes: Nodes, seed_ranks: Floats, evidence: Evidence
    ) -> None:
        self._problem, self.nodes, self._seed_ranks = problem, nodes, seed_ranks
        self.is_seed = self._flags(problem.seeds.nodes)
        graph, is_allowed = problem.adjacency, np.ones(len(nodes), bool)
        if problem.options["max_volume"]:
            # Every seed will be added to the prefix, and the first node is always allowed.
            degrees, is_other = graph.degrees[nodes], ~self._flags(evidence.excluded_nodes)
            volumes = degrees[self.is_seed].sum() + np.cumsum(degrees * (is_other & ~self.is_seed))
            is_allowed[1:] = volumes[1:] <= problem.volume_cap
        self.model = SizeModel(graph, prefix_cohesion(graph, nodes), is_allowed)

    def _flags(self, nodes: Nodes) -> Flags:
        return self._problem.adjacency.find_in(self.nodes, nodes) >= 0

    def _with_twins(self, position: int) -> int:
        """Where twins are much of the component, a cut among them is no community: take all."""
        graph, total = self._problem.adjacency, self._problem.total_volume
        is_deep = self.model.prefixes.volume[-1] > total / 2  # or they could not be that much
        if not is_deep or judge(graph, self.model.prefixes.at(position), total).verdict != "none":
            return position
        is_taken = self._flags(dominant_twins(graph, self.nodes, total)) & self.model.is_allowed
        return int(np.flatnonzero(is_taken).max(initial=position))

    def choose(self, evidence: Evidence) -> tuple[int, Floats]:
        """The position at which the answer ends, and the evidence's log likelihood at each."""
        problem, model, ranks = self._problem, self.model, self._seed_ranks
        terms = model.log_likelihood(
            ranks, self._flags(evidence.excluded_nodes), evidence.size_hint
        )
        seeds, last_seed = problem.seeds.nodes, int(np.flatnonzero(self.is_seed).max())
        if len(seeds) == 1:
            default = self._with_twins(default_position(problem, model.prefixes, last_seed))
            return model.best_position(terms, default) if evidence else default, terms
        # Seeds that touch were probably picked side by side, so their ranks are only a lower bound.
        if not evidence and is_connected(problem.adjacency, seeds):
            default = default_position(problem, model.prefixes, last_seed)
            if default + 1 >= np.median(ranks) and model.is_allowed[default]:
                return default, terms
        return model.best_position(terms), terms
