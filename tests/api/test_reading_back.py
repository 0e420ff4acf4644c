"""Exports as seeds, and in the programs that open them."""

import os
from xml.etree import ElementTree

import networkx as nx
import openpyxl
import pandas as pd
import pytest

import pprwidget as ppr
from pprwidget.cli import main
from pprwidget.graph.graph import data_of
from pprwidget.graph.seed_file import read_seeds

SUFFIXES = ["csv", "txt", "json", "xlsx", "graphml", "strict.graphml", "gexf", "cyjs"]
LABELS = {
    "formulas": ["@alice", "=1+1", "+SUM(A1)", "-x", "-5", "'til", "\tx"],
    "separators": ["a,b", 'say "hi"', "a;b", "a\tb", "Jean Valjean", "Zoë"],
    "spaces": [" a", "a", "a ", "b"],
    "headings": ["node", "gene", "# note", "NA", "rank"],
    "other formats": ['{"a"}', "graph [", "<b>"],
    "like numbers": ["007", "7", "1.10", "2310009E13"],
    "integers": [3, 1, 0, 2],
    "like made-up ids": ["n1", "n0", "n2"],
    "line breaks": ["a\rb", "a\nb", "a\r\nb", "c\r"],
}


def set_of(labels, **columns):
    graph = nx.path_graph([*labels, 99 if isinstance(labels[0], int) else "other"])
    nodes = pd.DataFrame(columns, index=labels) if columns else None
    graph = ppr.Graph(graph, nodes=nodes)
    return graph, ppr.Community.from_nodes(graph, labels)


@pytest.mark.parametrize(
    ("kind", "suffix"),
    [(k, s) for k in LABELS for s in SUFFIXES if (k, s) != ("line breaks", "txt")],
)
def test_each_export_reads_back_as_seeds(kind, suffix, tmp_path):
    labels = LABELS[kind]
    graph, community = set_of(labels, label=range(10, 10 + len(labels)), name=labels[::-1])
    community.export(file := tmp_path / f"set.{suffix}")
    assert read_seeds(file, data_of(graph)) == labels


def test_the_command_takes_its_own_csv_even_if_a_seed_is_gone(tmp_path, capsys):
    (edges := tmp_path / "edges.csv").write_text("source,target\n@a,@b\n@b,@c\n@c,@a\n@c,d\nd,e\n")
    set_of(["@a", "@b", "@gone"])[1].export(seeds := tmp_path / "seeds.csv")
    arguments = ["find", str(edges), "--seeds-file", str(seeds)]
    assert main(arguments) == 1
    assert "seed '@gone' is not" in capsys.readouterr().err
    with pytest.warns(UserWarning, match="'@gone'"):
        found = ppr.find_community(
            graph := ppr.read_graph(edges), read_seeds(seeds, data_of(graph)), missing="skip"
        )
    assert list(found.seeds) == ["@a", "@b"]


@pytest.mark.parametrize("suffix", ["csv", "xlsx", "graphml"])
def test_modules_read_back_as_seeds(suffix, tmp_path):
    graph = ppr.Graph(nx.relabel_nodes(nx.ring_of_cliques(4, 6), lambda node: f"@{node}"))
    modules = ppr.find_modules(graph, ["@1", "@2", "@13", "@14"])
    modules.export(file := tmp_path / f"modules.{suffix}")
    assert set(read_seeds(file, data_of(graph))) == {node for each in modules for node in each}


def test_a_label_that_differs_from_another_by_the_apostrophe_is_reported(tmp_path):
    graph, community = set_of(["@a", "'@a"])
    community.export(file := tmp_path / "set.csv")
    with pytest.warns(UserWarning, match="a node without it too"):
        read_seeds(file, data_of(graph))


@pytest.mark.parametrize("suffix", ["xlsx", "graphml", "strict.graphml", "gexf"])
def test_a_carriage_return_survives_in_other_readers(suffix, tmp_path):
    labels = LABELS["line breaks"]
    set_of(labels, note=labels)[1].export(file := tmp_path / f"set.{suffix}")
    if suffix == "xlsx":
        rows = [(row[0], row[-1]) for row in openpyxl.load_workbook(file)["Nodes"].values][1:]
    else:
        read = nx.read_gexf(file) if suffix == "gexf" else nx.read_graphml(file)
        rows = [(data.get("label", node), data["note"]) for node, data in read.nodes(data=True)]
        assert list(ppr.read_graph(file).labels) == labels
    assert rows == list(zip(labels, labels, strict=True))


def test_windows_adds_no_carriage_return_to_a_workbook(tmp_path, monkeypatch):
    def as_on_windows(*arguments, **keywords):
        return open(*arguments, **keywords, newline="\r\n")

    monkeypatch.setattr("et_xmlfile.incremental_tree.open", as_on_windows, raising=False)
    monkeypatch.setattr(os, "linesep", "\r\n")
    set_of(labels := LABELS["line breaks"])[1].export(file := tmp_path / "set.xlsx")
    assert [row[0] for row in openpyxl.load_workbook(file)["Nodes"].values][1:] == labels


@pytest.mark.parametrize("suffix", ["graphml", "strict.graphml"])
def test_the_graphs_own_data_comes_before_its_nodes(suffix, tmp_path):
    set_of(["a", "b"])[1].export(file := tmp_path / f"set.{suffix}")
    tags = [each.tag.partition("}")[2] for each in ElementTree.parse(file).find("{*}graph")]
    assert tags[-3:] == ["node", "node", "edge"]
    assert set(tags[:-3]) == {"data"}


@pytest.mark.parametrize("heading", ["name", "Name", "shared name", "surname"])
def test_the_label_is_repeated_only_where_cytoscape_would_overwrite_it(heading, tmp_path):
    set_of(["a", "b"], **{heading: ["Ann", "Bo"]})[1].export(file := tmp_path / "set.graphml")
    data = nx.read_graphml(file).nodes["a"]
    assert (data[heading], data.get("node")) == ("Ann", None if heading == "surname" else "a")
