import re
from xml.etree import ElementTree

import igraph
import networkx as nx
import pandas as pd

import pprwidget as ppr

LABELS = ["Jean Valjean", "KUJALA, J", "n0", "<b>&", "Zoë", " 007"]
NAMES = {"first name": "first_name_", "first_name": "first_name", "m²": "m_", "m³": "m__", "": "_"}
NAMES |= {"âge": "âge", "label": "attribute_label", "a/b (%)": "a_b____"}


def exported(file):
    nodes = pd.DataFrame({name: at for at, name in enumerate(NAMES)}, index=LABELS)
    graph = ppr.Graph(nx.path_graph([*LABELS, "outside"]), nodes=nodes)
    ppr.Community.from_nodes(graph, LABELS).export(file)
    return file


def test_every_id_and_name_is_a_token(tmp_path):
    """The schema types these attributes as NMTOKEN."""
    root = ElementTree.parse(exported(tmp_path / "set.strict.graphml")).getroot()
    typed = ("id", "source", "target", "key", "attr.name")
    tokens = [each.get(name) for each in root.iter() for name in typed if name in each.attrib]
    assert len(tokens) > 50
    assert [token for token in tokens if not re.fullmatch(r"[\w.:â-]+", token, re.ASCII)] == []


def test_all_readers_get_the_labels_and_the_columns(tmp_path):
    file = exported(tmp_path / "set.strict.graphml")
    read = nx.read_graphml(file)
    named = nx.relabel_nodes(read, dict(read.nodes(data="label")))
    assert nx.utils.edges_equal(named.edges, nx.path_graph(LABELS).edges)
    assert [named.nodes["Zoë"][name] for name in NAMES.values()] == list(range(len(NAMES)))
    assert set(igraph.Graph.Read_GraphML(str(file)).vs["label"]) == set(LABELS)
    assert set(ppr.read_graph(file).labels) == set(LABELS)


def test_plain_graphml_keeps_the_labels_as_ids(tmp_path):
    read = nx.read_graphml(exported(tmp_path / "set.graphml"))
    assert set(read) == set(LABELS)
    assert read.nodes["Jean Valjean"]["first name"] == 0
