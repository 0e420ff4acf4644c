"""find_levels: its nesting, its table, its figure, its exports and its command."""

from itertools import pairwise

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from matplotlib.colors import to_hex
from matplotlib.figure import Figure

import pprwidget as ppr
from pprwidget.api.community import labelled_set_of
from pprwidget.api.path import solved_of
from pprwidget.cli import main
from pprwidget.community.edge import has_edge
from pprwidget.community.levels import nested_levels

pytestmark = pytest.mark.filterwarnings("ignore:The seeds lie in different")


def two_scales():
    """Six blocks of 60 nodes, each of four groups of 15."""
    blocks = np.kron(np.eye(6), np.full((4, 4), 0.06))
    chances = np.maximum(0.7 * np.eye(24), blocks).clip(0.001)
    return nx.Graph(nx.stochastic_block_model([15] * 24, chances.tolist(), seed=0).edges)


GRAPHS = {
    "two scales": two_scales(),
    "weighted": nx.convert_node_labels_to_integers(nx.les_miserables_graph()),
    "random": nx.gnm_random_graph(400, 2000, seed=0),
    "hubs": nx.barabasi_albert_graph(400, 2, seed=0),
    "components": nx.disjoint_union(nx.karate_club_graph(), nx.ring_of_cliques(8, 6)),
    "star": nx.star_graph(30),
}


def assert_nested(sets, yes, no):
    assert 1 <= len(sets) <= 6
    assert all(inner < outer for inner, outer in pairwise(sets))
    assert set(yes) <= sets[0]
    assert sets[-1].isdisjoint(no)


@pytest.mark.parametrize("name", GRAPHS)
def test_levels_are_nested_around_the_seeds_and_one_is_the_answer(name):
    source, random = GRAPHS[name], np.random.default_rng(0)
    graph = ppr.Graph(source)
    for n_seeds, options in (1, {}), (3, {}), (1, {"size_hint": 20}), (2, {"refine": False}):
        seeds = random.choice(len(source), n_seeds, replace=False).tolist()
        no = [node for node in source[seeds[0]] if node not in seeds][1 : 2 * n_seeds - 1]
        levels = ppr.find_levels(graph, seeds, exclude=no, **options)
        assert_nested(sets := list(map(set, levels)), seeds, no)
        table, found = levels.to_frame(), ppr.find_community(graph, seeds, exclude=no, **options)
        [answer] = table[table["is_answer"]].itertuples()
        assert (set(answer.members), answer.verdict) == (set(found), found.verdict)
        assert table["joined"].cumsum().tolist() == list(map(len, sets))
        cuts = [nx.cut_size(source, each, weight="weight") for each in sets]
        assert [level.cut for level in levels] == pytest.approx(cuts)


@pytest.mark.parametrize("name", GRAPHS)
def test_a_corrected_set_takes_the_place_of_the_answer(name):
    graph, random = ppr.Graph(GRAPHS[name]), np.random.default_rng(1)
    path = ppr.ppr_path(graph, 5, eps_min="auto")
    found, yes, no = path.recommended.refine(), [5], []
    for at, node in enumerate(random.choice([x for x in path.nodes if x != 5], 6, False).tolist()):
        (yes if at % 2 else no).append(node)
        found = found.correct(**{"yes" if at % 2 else "no": node})
        levels = nested_levels(solved_of(path), labelled_set_of(found).node_set)
        sets = [set(graph.labels[level.found.nodes]) for level in levels]
        assert_nested(sets, yes, no)
        assert [s for s, x in zip(sets, levels, strict=True) if x.is_answer] == [set(found)]


def test_planted_groups_are_levels_with_an_edge_and_a_random_graph_has_none():
    levels = ppr.find_levels(GRAPHS["two scales"], 3)
    sharp = [set(x) for x in levels if has_edge(labelled_set_of(x).node_set)]
    assert sharp[:2] == [set(range(15)), set(range(60))]
    assert all(("no sharp edge" in repr(x)) != (set(x) in sharp) for x in levels)
    assert {level.verdict for level in ppr.find_levels(GRAPHS["random"], 3)} == {"none"}


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_the_command_and_the_export_give_each_node_its_first_level(suffix, tmp_path, capsys):
    nodes = pd.DataFrame({"level": "own", "note": "=1+1"}, range(360))
    graph, read = ppr.Graph(GRAPHS["two scales"], nodes=nodes), pd.read_csv
    read = read if suffix == "csv" else pd.read_excel
    graph.save(store := str(tmp_path / "store"))
    levels = ppr.find_levels(graph, 3, exclude=4)
    levels.export(file := tmp_path / f"a.{suffix}")
    other = str(tmp_path / f"b.{suffix}")
    assert main(["levels", store, "--seed", "3", "--exclude", "4", "-o", other]) == 0
    assert f"1: ★ {levels[1].size} nodes" in capsys.readouterr().err
    assert (table := read(file)).equals(read(other))
    assert list(table) == ["node", "level", "attribute_level", "note"]
    assert set(table["note"]) == {"'=1+1" if suffix == "csv" else "=1+1"}
    for at, level in enumerate(levels):
        assert sorted(table["node"][table["level"] <= at]) == sorted(level)


def test_names_stay_text_in_the_table_and_the_figure():
    graph = nx.relabel_nodes(GRAPHS["two scales"], lambda n: f"<b>$\\x{chr(0x100 + n)}$")
    levels = ppr.find_levels(graph, next(iter(graph)))
    assert "<b>" not in levels._repr_html_()
    assert "&lt;b&gt;$\\x" in levels._repr_html_()
    ax = levels.plot(Figure().subplots())
    ax.figure.draw_without_rendering()  # as mathematics, the names would raise
    assert [f"{x.size} nodes" in t.get_text() for x, t in zip(levels, ax.texts, strict=True)] == [
        True
    ] * len(levels)


def test_a_path_is_coloured_by_an_attribute_and_highlights_are_named():
    nodes = pd.DataFrame({"side": ["near"] * 60 + ["far"] * 300})
    path = ppr.ppr_path(ppr.Graph(GRAPHS["two scales"], nodes=nodes), 3, eps_min=1e-5)
    ax = path.plot(Figure().subplots(), color_by="side", highlight=[200])
    counts = pd.Series(map(to_hex, ax.collections[0].get_colors())).value_counts()
    assert counts.tolist() == [len(path.nodes) - 60, 60]
    assert "200" in [text.get_text() for text in ax.texts]
    with pytest.raises(ValueError, match="has not reached 200"):
        ppr.ppr_path(path.graph, 3, eps_min=1e-2).plot(Figure().subplots(), highlight=200)
