"""The p of a module, and where it is shown."""

import json
import math
from fractions import Fraction

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import pprwidget as ppr
from pprwidget.api.community import labelled_set_of
from pprwidget.api.modules import Modules
from pprwidget.cli import main
from pprwidget.community.chance import p_phrase, p_value
from pprwidget.community.probes import run_probe
from pprwidget.graph.graph import data_of

RING = ppr.Graph(nx.ring_of_cliques(60, 10))
MIXED = [62, 63, 64, 65, 66, 2, 3, 4, 5, 132, 133, 475, 305]


def by_the_formula(graph, seeds, group):
    """In exact fractions, from the graph as networkx has it. Only the probes' order is shared."""
    adjacency = data_of(ppr.Graph(graph)).adjacency
    n = sum(graph.degree[seed] > 0 for seed in seeds)
    n_others, least = sum(degree > 0 for _, degree in graph.degree) - 1, 1
    for seed in group:
        order = [v for v in run_probe(adjacency, np.array([seed]), 0.99).nodes if v != seed]
        ranks = [rank for rank, node in enumerate(order, 1) if node in group]
        for j, rank in enumerate(ranks, 1):
            ends = sum(graph.degree[node] for node in order[:rank])
            all_ends = 2 * graph.number_of_edges() - graph.degree[seed]
            q = max(Fraction(rank, n_others), Fraction(ends, all_ends))
            tail = sum(math.comb(n - 1, k) * q**k * (1 - q) ** (n - 1 - k) for k in range(j, n))
            least = min(least, tail)
    return float(min(2 * n * least, 1))


def uneven():
    """Dense and sparse groups with weights, and then 50 nodes without edges."""
    graph = nx.ring_of_cliques(4, 20)
    graph = nx.disjoint_union(graph, nx.ring_of_cliques(80, 6))
    graph.add_edge(0, 80)
    random = np.random.default_rng(0)
    nx.set_edge_attributes(graph, {edge: random.uniform(1, 2) for edge in graph.edges}, "weight")
    graph.add_nodes_from(range(560, 610))
    return graph


def test_p_is_the_binomial_tail_of_the_ranks():
    graph, seeds = uneven(), [*range(43, 51), 142, 143, 144, 145, 322, 323, 500, 600]
    table = ppr.find_modules(graph, seeds).to_frame()
    assert list(table) == ["size", "n_seeds", "conductance", "verdict", "seeds", "members", "p"]
    expected = [by_the_formula(graph, seeds, group) for group in table["seeds"]]
    assert table["p"].tolist() == pytest.approx(expected, rel=1e-5, abs=0)
    assert (table["p"] < 0.05).tolist() == [True, True, False]
    assert ppr.find_modules(graph, seeds[::-1]).to_frame()["p"].equals(table["p"])


@pytest.mark.parametrize("by_degree", [False, True])
def test_random_lists_seldom_beat_chance(by_degree):
    """Most edges lie in one clique, so a draw by degree puts many seeds there."""
    source = nx.disjoint_union(nx.complete_graph(40), nx.ring_of_cliques(100, 4))
    source.add_edge(0, 40)
    graph, random = ppr.Graph(source), np.random.default_rng(0)
    degrees = np.array([degree for _, degree in source.degree])
    chances = degrees / degrees.sum() if by_degree else None
    lists = (random.choice(440, 15, replace=False, p=chances).tolist() for _ in range(20))
    tables = [ppr.find_modules(graph, seeds).to_frame() for seeds in lists]
    assert sum(map(len, tables)) >= 20
    assert sum((table["p"] < 0.05).any() for table in tables) <= 2


def test_one_seed_is_no_surprise():
    assert ppr.find_modules(RING, 5).to_frame()["p"].tolist() == [1]
    assert repr(ppr.find_modules(RING, 5)).startswith("<Modules: No module beats chance")
    assert ppr.find_modules(RING, [5, 305]).to_frame()["p"].dtype == float


def test_p_is_never_zero_nor_rounded_up_to_the_level():
    rows = [np.where(np.arange(200) == at, 1, 1e-5).astype(np.float32) for at in range(200)]
    assert 0 < p_value(np.arange(200), rows) < 1e-200
    phrases = [p_phrase(p) for p in (0.0499, 0.05, 1.0, 1.23e-7)]
    assert phrases == ["p = 0.049", "p = 0.05", "p = 1", "p < 0.001"]


def test_every_summary_says_first_how_many_beat_chance(tmp_path, capsys):
    modules, headline = ppr.find_modules(RING, MIXED), "2 of 3 modules from 13 seeds beat chance"
    RING.save(store := str(tmp_path / "store"))
    flags = [word for seed in MIXED for word in ("--seed", str(seed))]
    texts = [repr(modules), modules._repr_html_()]
    for command, file in (("modules", "out.csv"), ("explore", "out.html")):
        assert main([command, store, *flags, "-o", str(tmp_path / file)]) == 0
        texts.append(capsys.readouterr().err)
    for text in texts:
        rest = text[text.index(headline) :]
        assert all(f"{max(p, 0.001):.2g}" in rest for p in modules.to_frame()["p"])


def test_the_figure_colours_only_those_that_beat_chance():
    modules = ppr.find_modules(RING, MIXED)
    legend, p = modules.plot().get_legend(), modules.to_frame()["p"]
    assert legend.get_title().get_text().startswith("2 of 3 modules")
    first, second, rest = (each.get_text() for each in legend.get_texts()[:3])
    assert ("p < 0.001," in first, f"p = {p[1]:.2g}," in second) == (True, True)
    assert rest == "1 module within chance: p ≥ 0.05"


def with_p(seeds, p_values):
    sets = [labelled_set_of(ppr.find_community(RING, seed)).node_set for seed in seeds]
    return Modules(data_of(RING), sets, p_values, np.array([599]))


def test_a_long_table_leaves_out_none_that_beats_chance():
    modules = with_p(range(5, 325, 10), [1.0] * 31 + [0.001])
    assert "31: p = 0.001" in repr(modules)
    assert "and 2 more" in repr(modules)


@pytest.mark.parametrize("suffix", ["csv", "xlsx", "graphml"])
def test_an_export_gives_a_seed_its_own_p_and_a_member_the_least(tmp_path, suffix):
    with_p([2, 3, 4], [0.5, 0.001, 1.0]).export(file := tmp_path / f"modules.{suffix}")
    about = None
    if suffix == "graphml":
        read = nx.read_graphml(file, int)
        p, about = pd.Series(dict(read.nodes(data="p")), dtype=float), read.graph
    elif suffix == "xlsx":
        p = pd.read_excel(file, index_col="node")["p"]
        about = pd.read_excel(file, "Provenance", index_col="name")["value"]
    else:
        p = pd.read_csv(file, index_col="node")["p"]
    assert p[[2, 3, 4, 5]].tolist() == [0.5, 0.001, 1, 0.001]
    assert np.isnan(p[599])
    if about is not None:
        assert about["summary"].startswith("1 of 3 modules from 4 seeds beats chance")
        assert json.loads(about["p"]) == {"module_0": 0.5, "module_1": 0.001, "module_2": 1}


def test_the_cell_cycle_list(shared):
    names = (shared / "named" / "cell-cycle.txt").read_text().split()
    with pytest.warns(UserWarning, match="p53"):
        table = ppr.find_modules(shared / "named" / "iref.txt.gz", names, missing="skip").to_frame()
    p = table.explode("seeds").set_index("seeds")["p"]
    assert p[["RAD51", "MCM2", "AURKA", "NDC80", "CDC20"]].max() < 0.05
    assert table["p"][table["size"] > 500].min() == 1
