"""Whether a set stands out from chance. docs/background/answer.md has the formulas.

Any connected set keeps a spanning tree inside. Of its other edges, it is expected to keep a share
equal to its share of the volume. The best cut of a random graph keeps somewhat more, especially
in a sparse graph, so a community must exceed that too. js/src/verdict.ts must give the same result.
"""

import math
from typing import Literal, NamedTuple

from pprwidget._display import percent
from pprwidget.community.cohesion import Cohesion, prefix_cohesion
from pprwidget.community.edge import has_edge
from pprwidget.graph.adjacency import Adjacency
from pprwidget.solvers.node_set import NodeSet

MAX_SHARE = 0.8  # of the volume: past this, the cut says more about the rest than about the set
_DENSE = 0.5  # a set of this density may be a community even past MAX_SHARE
_SPARSE = 1.5  # for a set over this many times sparser than its graph, the tree share is lowered
# (inside - expected) / (1 - expected) must exceed both a * sqrt(tree / (1 - tree)) and b.
# These are (a, b) for each verdict.
_WEAK, _CLEAR = (0.55, 0.15), (0.75, 1 / 3)
_NO_EDGE = "It has no sharp edge: larger sets are separated about as well."
_SMOOTH = "But most patches of a neighbour graph do that, and this one has no sharp edge."


class Judgement(NamedTuple):
    verdict: Literal["clear", "weak", "none"]
    reason: str


def judge_set(found: NodeSet) -> Judgement:
    if len(found.nodes) == 0 or found.volume == 0:
        return Judgement("none", "The set has no ties.")
    cohesion = prefix_cohesion(found.adjacency, found.nodes).at(-1)
    verdict, reason = judge(found.adjacency, cohesion, found.total_volume)
    sentences, is_doubted = [reason], False
    if found.adjacency.is_of_neighbours and verdict != "none":
        if is_doubted := not has_edge(found):
            sentences.append(_SMOOTH)
    elif found.is_level and not has_edge(found):
        sentences.append(_NO_EDGE)
    if found.list_test:
        sentences.insert(0, found.list_test.sentence)
        is_doubted |= not found.list_test.beats_chance
    verdict = "weak" if is_doubted and verdict == "clear" else verdict
    return Judgement(verdict, " ".join([*sentences, *found.caveats]))


def judge(graph: Adjacency, cohesion: Cohesion, total_volume: float) -> Judgement:
    size, volume = int(cohesion.size), float(cohesion.volume)
    is_component = cohesion.cut == 0
    share = volume / (graph.volume if is_component else total_volume)
    if share > 1 - 1e-9 or (share > MAX_SHARE and cohesion.density < _DENSE):
        is_of_graph = is_component or total_volume > graph.volume * (1 - 1e-9)
        whole = "the graph" if is_of_graph else "its component"
        return Judgement("none", f"The set holds {percent(share)} of all ties in {whole}.")
    sparseness = graph.volume / graph.n_nodes / (volume / size)
    tree = float(cohesion.tree_share) * min(1, _SPARSE / sparseness)
    expected = tree + share * (1 - tree)

    def level(multiple: float, least: float) -> float:
        by_chance = multiple * math.sqrt(tree / max(1 - tree, 1e-12))
        return expected + (1 - expected) * max(by_chance, least)

    inside, chance = 1 - float(cohesion.cut) / volume, level(*_WEAK)
    stays = f"{percent(inside)} of the members' ties stay inside"
    if chance >= 1:
        return Judgement("none", f"{stays}, but so few members or links could do that by chance.")
    if inside <= chance:
        return Judgement("none", f"{stays}, and chance alone could give {percent(chance)}.")
    is_clear, margin = inside > level(*_CLEAR), "only just above what chance could give"
    if percent(inside) != percent(chance):
        degree = "well" if is_clear else "somewhat"
        margin = f"{degree} above the {percent(chance)} that chance could give"
    return Judgement("clear" if is_clear else "weak", f"{stays}, {margin}.")
