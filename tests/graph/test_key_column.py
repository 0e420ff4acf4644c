"""Finding the column that names the nodes, in files of seeds and in tables of attributes."""

import io

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import pprwidget as ppr
from pprwidget.graph.graph import data_of
from pprwidget.graph.naming import nodes_named
from pprwidget.graph.seed_file import read_seeds

NAMES = [f"SYM{n}" for n in range(17)] + ["Ann Lee", "KUJALA, J", "#jazz"]
RING = ppr.Graph(nx.cycle_graph(20), nodes=pd.DataFrame({"symbol": NAMES}))
POINTS = np.random.default_rng(0).normal(size=(12, 3))


@pytest.fixture
def write(tmp_path):
    def write(content, name="table.txt"):
        (tmp_path / name).write_text(content.replace(" / ", "\n") + "\n", "utf-8")
        return tmp_path / name

    return write


def seeds_in(file):
    return nodes_named(data_of(RING), read_seeds(file, data_of(RING))).tolist()


@pytest.mark.parametrize(
    "content",
    [
        "11 / 12 / 13",
        "11, 12,13",
        "11 12 13",
        "SYM11,SYM12 / SYM13",
        "# mine / 11 / # more / 12;13",
        ",0 / 0,11 / 1,12 / 2,13",
        '"","x" / "1","11" / "2","12" / "3","13"',
        '"x" / "1" "SYM11" / "2" "SYM12" / "3" "SYM13"',
        '"x" / "SYM11" / "SYM12" / "SYM13"',
        "suspects / 11 / 12 / 13",
        "Gene symbol / SYM11 / SYM12 / SYM13",
        "Screen of May / hits / SYM11 / SYM12 / SYM13",
        "1\t11 / 2\t12 / 3\t13",
        "1. SYM11 / 2. SYM12 / 3. SYM13",
        "SYM11\t0.9 / SYM12\t0.8 / SYM13\t-1",
        "rank,who,score / 1,11,7 / 2,12,5 / 3,13,4",
        "p;fold;found / 0,01;1,5;SYM11 / 0,02;2,5;SYM12 / 0,5;1;SYM13",
        "Screen of May,, /  / note,who,p / a,SYM11,0.1 / b,SYM12,0.2 / c,SYM13,0.3",
        "nr,who / 11,SYM11 / 12,SYM12 / 13,SYM13",
        "gene,note / 11,a / 12,b, or c / 13,d",
        "node,floor / 11,5 / 12,7 / 13,2",
        "floor,node id / 5,11 / 7,12 / 2,13",
        "#gene\tp / SYM11\t0.1 / SYM12\t0.1 / SYM13\t0.1",
        "MY_SET\thttp://example.org/set\tSYM11\tSYM12\tSYM13",
    ],
)
def test_a_file_of_seeds(content, write):
    assert seeds_in(write(content)) == [11, 12, 13]


@pytest.mark.parametrize(
    ("content", "nodes"),
    [
        ("Ann Lee / KUJALA, J / #jazz", [17, 18, 19]),
        ('who,p / Ann Lee,0.1 / "KUJALA, J",0.2', [17, 18]),
        ("# none yet", []),
        ("rank,who / 1.0,SYM5 / 2.0,SYM7", [5, 7]),
        ("0 / 1 / 2", [0, 1, 2]),
        ("1,0.9 / 2,0.5", [1, 2]),
        ("hit,note / 1,a / 2,b", [1, 2]),
    ],
)
def test_seeds_that_look_like_something_else(content, nodes, write):
    assert seeds_in(write(content)) == nodes


def test_seeds_in_other_formats(write, tmp_path):
    table = pd.DataFrame({"p": [0.1, 0.2], "who": ["SYM11", "SYM12"]})
    with pd.ExcelWriter(tmp_path / "a.xlsx") as book:
        pd.DataFrame({"node": [1, 2]}).to_excel(book, sheet_name="Nodes")
        table.to_excel(book, sheet_name="Seeds")
    table.to_parquet(tmp_path / "a.parquet")
    ppr.Community.from_nodes(RING, [11, 12]).export(tmp_path / "set.xlsx")
    write("SET\tMy own\t11\t12", "a.gmt")
    for name in ("a.xlsx", "a.parquet", "set.xlsx", "a.gmt"):
        assert seeds_in(tmp_path / name) == [11, 12]
    with pytest.raises(ValueError, match="several sets: 'A', 'B'"):
        seeds_in(write("A\t\t11 / B\t\t12", "b.gmt"))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("who,floor / 11,5 / 12,7", "Several columns name nodes: column 'who', column 'floor'"),
        ("who,floor / SYM11,5 / Nobody,7 / Nemo,9", "Several columns"),
        ("SYM111 / SYM12", "'SYM111' is not in the graph"),
        ("SYM111,0.5 / SYM12,0.4 / SYM13,0.1", "'SYM111' is not in the graph"),
        ("rank,p / 1,0.5 / 2,0.4", "Only column 'rank' names nodes"),
        ("99 / 12", "99 is not in the graph"),
        (",0 / 0,Nobody / 1,Nemo", "not in the graph: 'Nobody', 'Nemo'"),
        ("rank,who / 1,Nobody / 2,Nemo", "not in the graph: 'Nobody', 'Nemo'"),
    ],
)
def test_seeds_that_are_refused(content, message, write):
    with pytest.raises(ValueError, match=message):
        seeds_in(write(content))


@pytest.mark.parametrize(
    ("content", "message", "nodes"),
    [
        ("suspects / SYM11 / SYM12", "Took 'suspects'.*for a heading", [11, 12]),
        ("Acme Company / SYM11", "Took 'Acme Company'", [11]),
        ("11,5 / 12,7", "column 1 from the left, column 2", [11, 5, 12, 7]),
        ("id,who / 1,SYM11 / 2,SYM12", "column 'who' would fit too", [1, 2]),
        ("gene,floor / Nobody,5 / Nemo,7", "Took column 'floor'.*column 'gene'", [5, 7]),
    ],
)
def test_seeds_that_are_in_doubt(content, message, nodes, write):
    with pytest.warns(UserWarning, match=message):
        assert seeds_in(write(content)) == nodes


@pytest.fixture(params=["file", "frame"])
def teams(request, write):
    def teams(content, graph=None):
        file = write(content)
        nodes = file if request.param == "file" else pd.read_csv(io.StringIO(file.read_text()))
        return "".join(ppr.Graph(graph or nx.path_graph(3), nodes=nodes).attributes["team"])

    return teams


@pytest.mark.parametrize(
    "content",
    [
        "row,symbol,node number,team / 100,Z,2,c / 101,X,0,a / 102,Y,1,b",
        ",team,vertex / 0,c,2 / 1,a,0 / 2,b,1",
        "id,team,floor / 2,c,0 / 0,a,1 / 1,b,2",
        "nr,team,degree / 0,a,2 / 1,b,0 / 2,c,1",
        "node,team / 0,a / 1,b / 2,c / 9,d",
    ],
)
def test_the_key_of_a_table_of_attributes(content, teams):
    assert teams(content) == "abc"


def test_a_key_in_a_later_column(teams):
    assert teams("team,age,who / b,30,y / a,40,x", nx.path_graph("xy")) == "ab"
    assert teams("age,team,who / 9,b,12 / 9,c,13 / 9,a,11", nx.path_graph([11, 12, 13])) == "abc"


def test_row_numbers_give_way_to_a_column_that_names_more_nodes():
    table = pd.DataFrame({"team": list("bca"), "who": [2, 3, 1]})
    with pytest.warns(UserWarning, match="Took column 'who' .* the index"):
        assert ppr.Graph(nx.path_graph([1, 2, 3]), nodes=table).attributes["team"][1] == "a"


def test_several_keys(teams):
    with pytest.raises(ValueError, match="Several columns name nodes: column 'who', column 'pal'"):
        teams("team,who,pal / a,x,y / b,y,x", nx.path_graph("xy"))
    with pytest.warns(UserWarning, match="Took column 'who'.*column 'pal' would fit too"):
        assert teams("who,team,pal / x,a,y / y,b,x", nx.path_graph("xy")) == "ab"


@pytest.mark.parametrize(
    "content", ["id,team / 0,a / 1,b / 1,c", "node,team / 0,a / 1,b / 1,c / 0,d"]
)
def test_a_repeated_key_is_not_mistaken_for_a_class(content, teams):
    with pytest.raises(ValueError, match="several rows for 1"):
        teams(content)


@pytest.mark.parametrize("labels", [None, list("abcdefghijkl"), range(1, 13)])
@pytest.mark.parametrize("classes", [[0, 1, 2] * 4, [1, 1, *range(2, 12)], ["a", "b"] * 6])
def test_a_table_with_a_row_for_each_vector(labels, classes):
    table = pd.DataFrame({"label": classes})
    graph = ppr.Graph.from_vectors(POINTS, k=2, labels=labels, nodes=table)
    assert graph.attributes["label"].tolist() == classes


@pytest.mark.parametrize(
    "names",
    [
        [f"w{n}" for n in range(12)],
        [f"Ann Lee{n}" for n in range(12)],
        ["a, b", "c", '"d', "# e", *(f"a long one, {n}" for n in range(8))],
        [1, 0, 3] * 4,
    ],
)
@pytest.mark.parametrize("heading", [None, "word"])
def test_names_in_order_as_tensorboard_has(names, heading, write):
    file = write(" / ".join(map(str, [heading] * bool(heading) + names)))
    graph = ppr.Graph.from_vectors(POINTS, k=2, nodes=file)
    assert graph.attributes.to_dict("list") == {heading or "name": names}


@pytest.mark.parametrize(
    "table",
    [
        pd.DataFrame({"n": range(12)}, range(5, 29, 2)),
        pd.DataFrame({"n": range(12)}, list("abcdefghijkl")),
        pd.DataFrame({"id": range(1, 13), "n": range(12)}),
    ],
)
def test_other_numbers_do_not_shift_the_rows(table):
    assert ppr.Graph.from_vectors(POINTS, k=2, nodes=table).attributes["n"].tolist() == [*range(12)]


def test_rows_are_joined_in_order_only_where_that_is_safe(write):
    file = write("word\tclass / " + " / ".join(f"w{n}\t{n % 3}" for n in range(12)))
    assert ppr.Graph.from_vectors(POINTS, k=2, nodes=file).attributes["word"][7] == "w7"
    with pytest.raises(ValueError, match="needs 11 rows, and it has 12"):
        ppr.Graph.from_vectors(POINTS[1:], k=2, nodes=file)
    with pytest.raises(ValueError, match="No row of nodes= names a node"):
        ppr.Graph(nx.path_graph("abcdefghijkl"), nodes=file)
    with pytest.warns(UserWarning, match="joined in order"):
        ppr.Graph(nx.path_graph(12), nodes=file)
    with pytest.warns(UserWarning, match="joined in order"):
        ppr.Graph.from_vectors(POINTS, k=2, labels=list("abcdefghijkl"), nodes=file)
