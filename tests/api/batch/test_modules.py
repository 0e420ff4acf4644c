import json
import random

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import pprwidget as ppr
from pprwidget.api.batch import find_modules as batch_modules
from pprwidget.cli import main
from pprwidget.graph.evidence import NO_EVIDENCE
from pprwidget.graph.graph import data_of
from pprwidget.graph.seeds import resolve_seeds
from pprwidget.solvers.registry import SOLVERS

SEEDS = [62, 63, 64, 65, 2, 3, 4, 132, 133, 175]
GROUPS = [[62, 63, 64, 65], [2, 3, 4], [132, 133]]


@pytest.fixture(scope="module")
def ring():
    graph = nx.ring_of_cliques(20, 10)
    graph.add_node(200)
    graph.add_edges_from(nx.complete_graph(range(201, 206)).edges)
    return ppr.Graph(graph)


@pytest.mark.parametrize("shuffle", range(4))
def test_a_list_falls_into_its_groups_in_any_order(ring, shuffle):
    modules = ppr.find_modules(ring, random.Random(shuffle).sample(SEEDS, len(SEEDS)))
    assert ([each.seeds for each in modules], modules.unplaced) == (GROUPS, [175])
    assert [sorted(each) for each in modules] == [[*range(at, at + 10)] for at in (60, 0, 130)]


@pytest.mark.parametrize("n_each", [2, 3, 8])
@pytest.mark.parametrize("n_cliques", [2, 3, 30])
def test_two_cliques_are_told_apart_in_a_graph_of_any_size(n_cliques, n_each):
    groups = [[*range(2, 2 + n_each)], [*range(14, 14 + n_each)]]
    modules = ppr.find_modules(nx.ring_of_cliques(n_cliques, 12), groups[0] + groups[1])
    assert [each.seeds for each in modules] == groups


def test_each_module_is_what_find_community_gives(nested):
    options = {"exclude": [2], "alpha": 0.95}
    modules = ppr.find_modules(nested, [0, 1, 3, 200, 201, 202], **options)
    assert len(modules) == 2
    for module in modules:
        assert module.nodes == ppr.find_community(nested, module.seeds, **options).nodes
        assert 2 not in module


def test_the_warning_names_the_same_groups(ring, tmp_path):
    named = r"\(62, 63, 64, 65\) and \(2, 3, 4\) and \(132, 133\); not placed: 175"
    with pytest.warns(UserWarning, match=named):
        ppr.find_community(ring, SEEDS[::-1]).export(tmp_path / "found.json")
    assert json.loads((tmp_path / "found.json").read_text())["seed_groups"] == GROUPS


def test_every_seed_of_a_long_list_is_placed(ring):
    modules = ppr.find_modules(ring, [node for node in range(200) if node % 10 > 5])
    assert sorted(sorted(each) for each in modules) == np.arange(200).reshape(20, 10).tolist()
    assert not any("find_modules" in repr(each) for each in modules)


@pytest.mark.parametrize(
    ("seeds", "groups", "unplaced"),
    [
        (5, [[5]], []),
        ([200], [], [200]),
        ([5, 200], [[5]], [200]),
        ([5, 105], [], [5, 105]),
        ([5, 201, 6, 203, 200], [[5, 6], [201, 203]], [200]),
        ({5: 1, 6: 3, 105: 0}, [[5, 6]], []),
    ],
)
def test_odd_lists(ring, seeds, groups, unplaced, tmp_path):
    modules = ppr.find_modules(ring, seeds)
    assert ([each.seeds for each in modules], modules.unplaced) == (groups, unplaced)
    assert modules.to_frame()["seeds"].tolist() == groups
    modules.export(tmp_path / "modules.csv")
    table = pd.read_csv(tmp_path / "modules.csv")
    assert sorted(table["node"][table["seed"] == 1]) == sorted(sum(groups, unplaced))


def test_bad_lists_are_refused(ring, monkeypatch):
    for seeds, options, message in [
        ([], {}, "no seeds"),
        ([1, "nobody"], {}, "'nobody' is not in the graph"),
        ([1, 2], {"exclude": 2}, "both a seed and excluded"),
        ([1, 2], {"alpha": 2}, "alpha must be"),
        ([1, 2], {"eps_min": 0.5}, "too large for these seeds"),
    ]:
        with pytest.raises(ValueError, match=message):
            ppr.find_modules(ring, seeds, **options)
    with pytest.warns(UserWarning, match="'nobody'"):
        assert len(ppr.find_modules(ring, [1, 2, "nobody"], missing="skip")) == 1
    monkeypatch.setattr(batch_modules, "run_jobs", None)  # the refusal comes before any work
    with pytest.raises(ValueError, match="5,001 seeds, and at most 5,000"):
        ppr.find_modules(nx.path_graph(5_001), range(5_001))


def test_an_interruption_stops_the_work(ring, monkeypatch):
    probed, run_probe = [], batch_modules.run_probe
    monkeypatch.setattr(batch_modules, "run_probe", lambda *a: probed.append(1) or run_probe(*a))

    def interrupt(_steps):
        raise KeyboardInterrupt

    data = data_of(ring)
    seeds = resolve_seeds(data, range(200), None)
    with pytest.raises(KeyboardInterrupt):
        batch_modules.module_sets(data, seeds, SOLVERS["path"], {}, NO_EVIDENCE, interrupt)
    assert 0 < len(probed) < 200


def test_it_shows_as_a_table_whose_labels_stay_text():
    graph = nx.relabel_nodes(nx.ring_of_cliques(6, 5), lambda node: f"<b>{node}")
    modules = ppr.find_modules(graph, ["<b>2", "<b>3", "<b>17"])
    page = modules._repr_html_()
    assert "<table" in page
    assert "unplaced: &lt;b&gt;17" in page
    assert "<b>" not in page
    assert ", 5 nodes, clear, from <b>2, <b>3" in repr(modules)


@pytest.mark.parametrize("suffix", ["csv", "xlsx", "graphml"])
def test_it_exports_as_one_file_from_python_and_the_shell(ring, tmp_path, suffix, capsys):
    def read(file):
        if suffix == "graphml":
            table = pd.DataFrame.from_dict(dict(nx.read_graphml(file, int).nodes), orient="index")
            return table[["seed", "module_0", "module_1", "module_2"]]
        table = (pd.read_csv if suffix == "csv" else pd.read_excel)(file, index_col="node")
        return table.drop(columns="p")

    modules = ppr.find_modules(ring, SEEDS)
    modules.export(tmp_path / f"python.{suffix}")
    table = read(tmp_path / f"python.{suffix}")
    marked = [set(table.index[table[column] == 1]) for column in table]
    assert marked == [set(SEEDS), *map(set, modules)]
    ring.save(store := tmp_path / "store")
    flags = [word for seed in SEEDS for word in ("--seed", str(seed))]
    assert main(["modules", str(store), *flags, "-o", str(tmp_path / f"shell.{suffix}")]) == 0
    assert read(tmp_path / f"shell.{suffix}").equals(table)
    assert "unplaced: 175" in capsys.readouterr().err


def test_the_gene_list(shared):
    repair = "BRCA1 BRCA2 PALB2 RAD51 FANCA FANCC FANCD2 FANCG FANCL BRIP1"
    groups = [set(names.split()) for names in (repair, "PEX5 PEX14 PEX13", "STX1A SNAP25")]
    modules = ppr.find_modules(shared / "named" / "iref.txt.gz", set.union(*groups, {"HBB"}))
    assert ([set(each.seeds) for each in modules], modules.unplaced) == (groups, ["HBB"])
