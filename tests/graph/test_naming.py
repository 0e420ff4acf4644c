"""A node is named by its label, its name or symbol, or either in another letter case."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import pprwidget as ppr
from pprwidget.api.summary import display_names
from pprwidget.cli import main
from pprwidget.graph import naming
from pprwidget.graph.graph import data_of
from pprwidget.graph.search import NodeSearch
from pprwidget.widget.paste import read_list

SYMBOLS = [
    "TP53",
    "MDM2",
    "Cat",
    "CAT",
    "twin",
    "twin",
    "9606.P0",
    *(f"G{n}" for n in range(7, 20)),
]
LABELS = [f"9606.P{n}" for n in range(20)]


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    """Links and proteins, laid out as STRING's downloads are."""
    folder = tmp_path_factory.mktemp("string")
    links = [f"{LABELS[a]} {LABELS[b]} 900" for a, b in nx.ring_of_cliques(4, 5).edges]
    (folder / "links.txt").write_text("\n".join(["protein1 protein2 combined_score", *links]))
    rows = [
        f"{a}\t{b}\t393\tBinds 5' ends; \"guardian, or not"
        for a, b in zip(LABELS, SYMBOLS, strict=True)
    ]
    header = "#string_protein_id\tpreferred_name\tprotein_size\tannotation"
    (folder / "info.txt").write_text("\n".join([header, *rows]))
    return folder


@pytest.fixture(scope="module", params=["memory", "store"])
def graph(files, request):
    store = files / "store" if request.param == "store" else None
    return ppr.read_graph(files / "links.txt", nodes=files / "info.txt", store=store)


def members(graph, names):
    return ppr.Community.from_nodes(graph, names).nodes


def test_every_call_takes_names_and_gives_labels(graph):
    found = ppr.find_community(graph, "TP53", exclude="MDM2")
    assert found.nodes == ppr.find_community(graph, LABELS[0], exclude=LABELS[1]).nodes
    assert ("TP53" in found, "MDM2" in found, "G19" in found) == (True, False, False)
    assert LABELS[19] in found.edit(add="G19").nodes
    path = ppr.ppr_path(graph, {"TP53": 3, "G7": 1})
    assert path.seeds == {LABELS[0]: 0.75, LABELS[7]: 0.25}
    assert path.trajectory("MDM2").equals(path.trajectory(LABELS[1]))
    assert set(graph.subgraph(["TP53", "MDM2"]).labels) == set(LABELS[:2])
    assert ppr.rank_candidates(graph, "TP53", among=["G9"]).index.tolist() == [LABELS[9]]


def test_a_label_comes_before_a_name_and_a_name_before_another_case(graph):
    assert members(graph, ["9606.P0", "Cat", "CAT"]) == [LABELS[n] for n in (0, 2, 3)]
    with pytest.warns(UserWarning, match="took 'TP53' for 'tp53', '9606.P9' for '9606.p9'"):
        assert members(graph, ["tp53", "9606.p9"]) == [LABELS[0], LABELS[9]]


@pytest.mark.parametrize(("name", "nodes"), [("twin", (4, 5)), ("cat", (2, 3))])
def test_an_ambiguous_name_lists_its_matches(graph, name, nodes):
    message = f"'{name}' fits several nodes: (?=.*P{nodes[0]}')(?=.*P{nodes[1]}')"
    with pytest.raises(ValueError, match=message):
        ppr.find_community(graph, name)
    with pytest.warns(UserWarning, match=message):
        assert list(ppr.ppr_path(graph, [name, "G8"], missing="skip").seeds) == [LABELS[8]]
    with pytest.warns(UserWarning, match=message):
        assert name not in ppr.Community.from_nodes(graph, LABELS)


def test_an_unknown_name_gets_near_names(graph):
    with pytest.raises(ValueError, match="Did you mean 'MDM2'"):
        members(graph, "MDM4")


def test_valid_labels_read_no_names(graph, monkeypatch):
    monkeypatch.setattr(naming, "_index_of", None)
    found = ppr.find_community(graph, LABELS[:2], exclude=LABELS[9])
    assert LABELS[0] in found.edit(add=LABELS[12])


def test_no_node_stands_in_for_one_that_was_trimmed_away(graph):
    with pytest.raises(ValueError, match="'a' was trimmed away"):
        members(ppr.Graph([("a", "b"), ("A", "b")]).subgraph(["A", "b"]), "a")
    with pytest.raises(ValueError, match="Some nodes were trimmed away"):
        members(graph.subgraph(LABELS[1:]), "TP53")


def test_a_number_as_text_is_not_another_nodes_name():
    graph = ppr.Graph(nx.path_graph(5), nodes=pd.DataFrame({"name": ["2", "1984", *"xyz"]}))
    with pytest.raises(ValueError, match=r"Did you mean 2 \(int\)"):
        members(graph, "2")
    assert [naming.typed_name(data_of(graph), text) for text in ("2", "1984")] == [2, "1984"]


@pytest.mark.parametrize(
    ("columns", "shown"),
    [
        ({"gene_name": "abcd", "hgnc_symbol": "efgh"}, "e"),
        ({"symbol": "abcd", "name": "efgh"}, "e"),
        ({"Display Name": "abcd"}, "a"),
        ({"team name": "aabb", "spouse name": "efgh"}, "0"),
    ],
)
def test_figures_show_the_names(columns, shown):
    table = pd.DataFrame({name: list(values) for name, values in columns.items()})
    assert display_names(data_of(ppr.Graph(nx.path_graph(4), nodes=table)), [0]) == [shown]


def test_the_page_follows_the_same_rule(graph):
    data = data_of(graph)
    pasted = read_list(data, "TP53 mdm2 CAT twin")
    assert graph.labels[pasted.nodes].tolist() == [LABELS[n] for n in (0, 1, 3)]
    assert pasted.report() == (
        "Took 3 seeds. Fit several nodes: twin (9606.P4, 9606.P5). "
        "Found in another letter case: mdm2 (MDM2)."
    )
    assert graph.labels[NodeSearch(data).find("CAT", 2)].tolist() == [LABELS[3], LABELS[2]]


def test_so_does_the_shell(files, monkeypatch, capsys):
    monkeypatch.chdir(files)
    command = "find links.txt --nodes info.txt --seed TP53 --exclude MDM2 -o set.txt"
    assert main(command.split()) == 0
    written = (files / "set.txt").read_text().split()
    assert LABELS[0] in written
    assert LABELS[1] not in written


def test_a_name_outside_a_set_is_refused_without_indexing_the_graph(monkeypatch):
    monkeypatch.setattr(naming, "_QUICK_TO_INDEX", 0)
    names = pd.DataFrame({"name": ["Ash", "Elm", "Fir"]}, ["p", "q", "r"])
    graph, members = data_of(ppr.Graph([("p", "q"), ("q", "r")], nodes=names)), np.array([2, 1])
    assert [naming.node_or_none(graph, x, members) for x in ("Oak", "Ash", "q")] == [None, None, 1]
    assert graph.adjacency not in naming._INDEXES
    assert naming.node_or_none(graph, "Fir", members) == 2
    assert naming.node_or_none(graph, "Ash", np.array([0])) == 0
