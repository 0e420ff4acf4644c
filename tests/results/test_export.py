import csv
import json
import os
from xml.etree import ElementTree

import networkx as nx
import pandas as pd
import pytest

import pprwidget as ppr

AWKWARD = ["=1+1", "+SUM(A1)", "@cmd", "-x", "<b>&", 'a,"b"', "007", "NA", "Zoë", "-5"]
SUFFIXES = ["csv", "json", "graphml", "gexf", "txt"]


@pytest.fixture(scope="module")
def whole():
    graph = nx.relabel_nodes(nx.barbell_graph(10, 2), lambda n: AWKWARD[n] if n < 10 else f"n{n}")
    for at, (_, _, data) in enumerate(graph.edges(data=True)):
        data["weight"] = 1 + at % 3 / 2
    for at, node in enumerate(graph):
        graph.nodes[node].update({"team": "=red", "rank": at, "start": 0.5})
        if at % 2:
            graph.nodes[node]["age"] = 30 + at
    return graph


@pytest.fixture(scope="module")
def community(whole):
    return ppr.ppr_path(whole, "007", alpha=0.95, rho=0.5).best


def read_back(file):
    """The members with their attributes, and the provenance where the format has it."""
    match file.suffix:
        case ".txt":
            return {line: {} for line in file.read_text("utf-8").splitlines()}, None
        case ".csv":
            with file.open(encoding="utf-8-sig", newline="") as stream:
                return {row["node"].removeprefix("'"): row for row in csv.DictReader(stream)}, None
        case ".json":
            document = json.loads(file.read_text("utf-8"))
            return {row["node"]: row for row in document["nodes"]}, document
        case ".graphml":
            graph = nx.read_graphml(file)
            return dict(graph.nodes), graph.graph | {"seeds": json.loads(graph.graph["seeds"])}
    description = ElementTree.parse(file).findtext("{*}meta/{*}description")
    return dict(nx.read_gexf(file).nodes), json.loads(description)


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_every_export_reads_back_with_the_same_conductance(whole, community, suffix, tmp_path):
    community.export(file := tmp_path / f"set.{suffix}")
    members, provenance = read_back(file)
    assert list(members) == community.nodes
    assert set(AWKWARD) <= set(members)
    assert nx.conductance(whole, members, weight="weight") == pytest.approx(community.conductance)
    if suffix != "txt":
        assert sum(float(row["outside"]) for row in members.values()) == community.cut
        assert (int(members["+SUM(A1)"]["age"]), int(members["@cmd"]["attribute_rank"])) == (31, 2)
        assert members["@cmd"].get("age") in (None, "")
    if provenance:
        expected = {"seeds": ["007"], "solver": "ppr_path", "alpha": 0.95, "rho": 0.5}
        expected |= {"eps": community.eps, "pprwidget_version": ppr.__version__}
        assert {name: provenance[name] for name in expected} == expected


@pytest.mark.parametrize(("suffix", "read"), [("graphml", nx.read_graphml), ("gexf", nx.read_gexf)])
def test_graph_formats_hold_the_induced_subgraph(whole, community, suffix, read, tmp_path):
    community.export(file := tmp_path / f"set.{suffix}")
    expected = whole.subgraph(community.nodes).edges(data="weight")
    assert nx.utils.edges_equal(read(file).edges(data="weight"), expected)


def test_no_cell_is_a_formula(community, tmp_path):
    community.export(file := tmp_path / "set.csv")
    table = pd.read_csv(file, dtype=str, keep_default_na=False)
    assert {"'=1+1", "'+SUM(A1)", "'@cmd", "'-x", "-5", "007"} <= set(table["node"])
    assert set(table["team"]) == {"'=red"}


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_labels_and_attributes_of_any_type(suffix, tmp_path):
    graph = nx.relabel_nodes(nx.barbell_graph(4, 0), {0: (1, "a"), 2: "1", 3: 2**70})
    values = [[1, 2], pd.Timestamp("2020-01-02"), float("inf"), True]
    nx.set_node_attributes(graph, dict(zip(graph, values, strict=False)), "mixed")
    community = ppr.ppr_path(graph, 1).best
    community.export(file := tmp_path / f"set.{suffix}")
    assert community.size == 4
    assert str(2**70) in file.read_text("utf-8")
    if suffix in ("graphml", "gexf"):
        assert len(read_back(file)[0]) == 4


@pytest.mark.parametrize(
    ("suffix", "cause"), [("graphml", "control character"), ("txt", "line break")]
)
def test_a_label_that_a_format_cannot_hold_is_named(suffix, cause, tmp_path):
    community = ppr.ppr_path([("a\x01\n", "b"), ("b", "c")], "a\x01\n").best
    with pytest.raises(ValueError, match=cause):
        community.export(tmp_path / f"set.{suffix}")
    assert not list(tmp_path.iterdir())


def test_a_failed_write_leaves_the_old_file(community, tmp_path, monkeypatch):
    (file := tmp_path / "set.csv").write_text("old")

    def full(_):
        raise OSError("No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(OSError, match="No space"):
        community.export(file)
    assert file.read_text() == "old"
    assert list(tmp_path.iterdir()) == [file]


def test_bad_names(community, tmp_path):
    with pytest.raises(ValueError, match=r"\.csv, \.json"):
        community.export(tmp_path / "set.xlsx")
    with pytest.raises(FileNotFoundError, match="no such folder"):
        community.export(tmp_path / "nowhere" / "set.csv")
