import csv
import io
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import pprwidget as ppr
from pprwidget.inputs import text
from pprwidget.inputs.formats import edge_list
from tests.graph.helpers import edges_of, expected_edges

LABELS = {
    "small": list(range(12)),
    "gaps": [0, 5, -3, 10**9, 2**53 + 1, 2**53 + 2, 2**63 - 1, 2**70, 77],
    "zeros": ["007", "07", "7", "0", "010", "+7"],
    "names": ["NA", "null", "nan", "None", "C#", "a#b", "Zoë", "O'Neil", "True", "1e5"],
    "awkward": ["Smith, J", 'the "Boss"', "a;b", "New York", "x\ty", "two\nlines", "50%"],
}
TRIANGLE = [("a", "b", 1.5), ("b", "c", 2), ("c", "a", 3)]


def scruffy_file(random):
    """Random edges, and the bytes of a file that holds them in a random one of the usual ways."""

    def pick(*choices):
        return choices[random.integers(len(choices))]

    kind, separator, weighted = pick(*LABELS), pick(",", ";", "\t", " ", "|"), pick(False, True)
    pool = LABELS[kind]
    edges = [
        (pick(*pool), pick(*pool), int(random.integers(1, 40)) / 4)[: 2 + weighted]
        for _ in range(40)
    ]
    decimal = pick(".", ",") if separator in ";\t" else "."
    rows = [
        [str(a), str(b), *(str(w).replace(".", decimal) for w in rest)] for a, b, *rest in edges
    ]
    if pick(False, True):
        names = pick(["source", "target"], ["From", "To"], ["SRC", "DST"]) + ["Weight"] * weighted
        rows = [names, *rows]
        if pick(False, True):
            rows = [[*row, "note" if at == 0 else f"r{at}"] for at, row in enumerate(rows)]
        order = random.permutation(len(rows[0]))
        rows = [[row[at] for at in order] for row in rows]
        if separator != " " and pick(False, True):
            rows = [[str(at - 1) if at else "", *row] for at, row in enumerate(rows)]
        rows = pick([], [["Exported graph"]], [["Friends, 2024"], []]) + rows
    if pick(False, True):
        rows.insert(int(random.integers(5, 30)), pick([], [""] * len(rows[-1])))
    padding, lines = pick("", " ") if separator != " " else "", []
    quoting = pick(csv.QUOTE_MINIMAL, csv.QUOTE_ALL)
    for row in rows:
        cells = []
        for cell in row:
            needs_quotes = quoting == csv.QUOTE_ALL or set(cell) & set(f'{separator}"\n\t')
            cells.append('"' + cell.replace('"', '""') + '"' if needs_quotes else cell)
        lines.append(f"{padding}{separator}{padding}".join(cells))
    lines = pick([], ["# made by a script", "#"], ["% a comment"]) + lines
    content = pick("\n", "\r\n", "\r").join(lines) + pick("", "\n", "\n\n")
    return edges, content.encode(pick("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"))


@pytest.mark.parametrize("batch", range(10))
@pytest.mark.filterwarnings("ignore:Nearly every pair")
def test_a_scruffy_file_gives_the_graph_of_a_clean_one(batch, read, monkeypatch):
    monkeypatch.setattr(text, "BLOCK_CHARACTERS", [30, 100, 2**22][batch % 3])
    for seed in range(60 * batch, 60 * batch + 60):
        edges, content = scruffy_file(np.random.default_rng(seed))
        assert edges_of(read(content)) == expected_edges(edges), (seed, content[:300])


@pytest.mark.parametrize("batch", range(5))
@pytest.mark.filterwarnings("ignore:Columns .* in doubt")
def test_a_mangled_file_is_read_or_refused_but_never_crashes(batch, read):
    causes = []
    for seed in range(60 * batch, 60 * batch + 60):
        random = np.random.default_rng(seed)
        content = bytearray(scruffy_file(random)[1][: random.integers(1, 400)])
        for at in random.integers(len(content), size=3):
            content[at] = random.choice(list(b'",;\t\n #0a'))
        try:
            assert read(bytes(content)).n_nodes > 0
        except ValueError as error:
            causes.append(error.__cause__)
    assert causes
    assert not any(causes), [cause for cause in causes if cause]


@pytest.mark.parametrize(
    "content",
    [
        "a b 1.5\nb   c\t2\n  c a 3  # closes it\n",
        "a b 1,5\nb c 2\nc a 3\n",
        "sep=;\na;b;1,5\nb;c;2\nc;a;3",
        "Report;;\n;;\nperson;friend;weight\na;b;1,50\nb;c;2,00\nc;a;3,00\n;;\n",
        "a,\tb,\t1.5\nb,\tc,\t2\nc,\ta,\t3\n",
        "a\t\tb\t\t1.5\nb\t\tc\t\t2\nc\t\ta\t\t3\n",
        "a,b,1.5,\nb,c,2,\nc,a,3,\n",
        "0,a,b,1.5\n1,b,c,2\n2,c,a,3\n",
        "Source,Target,Type,Id,Label,timeset,Weight\n"
        "a,b,Undirected,0,,,1.5\nb,c,Undirected,1,,,2\nc,a,Undirected,2,,,3\n",
        '"from" "to" "weight"\n"1" "a" "b" 1.5\n"2" "b" "c" 2\n"3" "c" "a" 3\n',
        "#source,target,weight\na,b,1.5\nb,c,2\nc,a,3\n",
        "source,target,weight\na,b,1.5\nsource,target,weight\nb,c,2\nc,a,3\n",
        "a b {'weight': 1.5, 'x': 'y z'}\nb c {'weight': np.int64(2)}\nc a {'weight': 3}\n",
        ",a,b,c\na,0,1.5,3\nb,1.5,0,2\nc,3,2,0\n",
        ";a;b;c\na;;1,5;\nb;;;2\nc;3;;\n",
    ],
)
def test_ways_to_write_a_triangle(content, read):
    assert edges_of(read(content)) == expected_edges(TRIANGLE)


@pytest.mark.parametrize("graph", [nx.karate_club_graph(), nx.les_miserables_graph()])
def test_what_networkx_pandas_and_numpy_write(graph, read):
    weighted, plain = expected_edges(graph.edges(data="weight")), expected_edges(graph.edges)
    frame = nx.to_pandas_edgelist(graph)
    assert edges_of(read("\n".join(nx.generate_edgelist(graph)))) == weighted
    assert edges_of(read("\n".join(nx.generate_edgelist(graph, ",")))) == weighted
    assert edges_of(read("\n".join(nx.generate_edgelist(graph, data=False)))) == plain
    assert edges_of(read("\n".join(nx.generate_adjlist(graph)), "g.adjlist")) == plain
    assert edges_of(read(frame.to_csv())) == weighted
    assert edges_of(read(frame.to_csv(sep="\t", index=False, header=False))) == weighted
    assert edges_of(read(pd.DataFrame(graph.edges).to_csv())) == plain
    assert edges_of(read(nx.to_pandas_adjacency(graph).to_csv())) == weighted
    if 0 in graph:
        assert edges_of(read(frame.astype(float).to_csv(index=False))) == weighted
        for array in (frame.to_numpy(), nx.to_numpy_array(graph)):
            np.savetxt(stream := io.StringIO(), array)
            assert edges_of(read(stream.getvalue())) == weighted


def test_integer_ids_are_python_ints_and_gaps_cost_nothing(read):
    graph = read("1 9007199254740993\n9007199254740993 4000000000000\n")
    assert graph.n_nodes == 3
    assert [type(node) for node in ppr.ppr_push(graph, 1).nodes] == [int] * 3


def test_one_odd_id_far_down_makes_all_labels_text(read, monkeypatch):
    monkeypatch.setattr(text, "BLOCK_CHARACTERS", 1000)
    graph = read("".join(f"{n} {n + 1}\n" for n in range(3000)) + "007 7\n")
    assert (graph.n_nodes, edges_of(graph)[frozenset(("007", "7"))]) == (3002, 1)
    assert "all labels are text, because some are like '007'" in graph.report.notes


def test_a_spreadsheets_error_cell_is_no_comment(read):
    assert read("1,2\n#N/A,2\n2,3\n").n_edges == 3


def test_hashtags_are_labels(read):
    edges = [("#jazz", "#blues"), ("rock", "#jazz"), ("#blues", "rock")]
    body = "".join(f"{a},{b}\n" for a, b in edges)
    for content in (body, "source,target\n" + body, "# a comment\n" + body.replace(",", " ")):
        assert edges_of(read(content)) == expected_edges(edges)


def test_the_two_sides_of_a_bipartite_konect_file_stay_apart(read):
    graph = read("% bip unweighted\n% 2 2 1\n1 1\n2 1\n")
    assert edges_of(graph) == expected_edges([("left 1", "right 1"), ("left 2", "right 1")])


CHAIN = "".join(f"{n},{n + 1}\n" for n in range(12))


@pytest.mark.parametrize(
    ("content", "message", "options", "edges"),
    [
        (
            "1 2 1700000000\n2 3 1700000500\n",
            "timestamps.*weight=None",
            {"weight": None},
            [(1, 2), (2, 3)],
        ),
        ("1 2 1999\n2 3 2004\n", "weight=2", {"weight": 2}, [(1, 2, 1999), (2, 3, 2004)]),
        ("0 1 1\n1 0 0\n1 0 0\n", "format='adjacency'", {"format": "adjacency"}, [(0, 1), (0, 2)]),
        ("boss,minion\nx,y\ny,z\nz,x\n", "header=True", {"header": True}, ["xy", "yz", "zx"]),
        (
            "a\tb\t1,250\nb\tc\t2,500\n",
            "decimal=",
            {"decimal": "."},
            [("a", "b", 1250), ("b", "c", 2500)],
        ),
        ("a,b\n#c,b\nb,d\n", "Line 2.*comments=", {"comments": "#"}, ["ab", "bd"]),
        ("a likes b\nb likes c\n", "columns=", {"columns": (0, 2)}, ["ab", "bc"]),
        ("13,12\n" + CHAIN, "count the nodes", {"header": True}, [(n, n + 1) for n in range(12)]),
        (
            "0,5,6\n1,6,7\n2,7,8\n3,8,5\n4,5,7\n",
            r"columns=\(1, 2\)",
            {"columns": (1, 2)},
            [(5, 6), (6, 7), (7, 8), (8, 5), (5, 7)],
        ),
        (
            "day,who,whom\nMon,a,b\nTue,b,c\nWed,c,a\n",
            r"columns=\(1, 2\)",
            {"columns": ("who", "whom")},
            ["ab", "bc", "ca"],
        ),
        ("Иван,Пётр\n".encode("cp1251"), "encoding=", {"encoding": "cp1251"}, [("Иван", "Пётр")]),
    ],
)
def test_an_ambiguous_file_names_the_option_that_settles_it(content, message, options, edges, read):
    with pytest.raises(ValueError, match=message):
        read(content)
    assert edges_of(read(content, **options)) == expected_edges(edges)


@pytest.mark.parametrize("block", [20, 2**22])
@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("7", "has 1 field"),
        ("7,8,1,9", "has 4 fields"),
        (",8,1", "lacks a node"),
        ("7,8,x", "has weight 'x'"),
        ("7,8,", "has weight ''"),
        ("7,8,-2", "has weight '-2'"),
        ("7,8,inf", "has weight 'inf'"),
        ('"7,8,1', "never closed"),
    ],
)
def test_a_broken_row_is_reported_with_its_line(row, cause, block, read, monkeypatch):
    monkeypatch.setattr(text, "BLOCK_CHARACTERS", block)
    body = CHAIN.replace("\n", ",2\n")
    with pytest.raises(ValueError, match=f"Cannot read edges.txt. Line 16.* {cause}"):
        read(f"# comment\nsource,target,weight\n\n{body}{row}\n{body}")


def test_a_rare_infinite_weight_is_lowered_with_a_warning(read):
    body = "".join(f"{n} {n + 1} {n % 7 + 1}\n" for n in range(2000))
    with pytest.warns(UserWarning, match="1 infinite weight lowered") as caught:
        graph = read(body + "0 9 inf\n")
    assert Path(caught[0].filename).parent == Path(__file__).parent
    assert edges_of(graph)[frozenset((0, 9))] == 7


def test_options_override_the_guesses(read):
    content = "junk\nmore junk\nx::y::km\n1::2::7\n2::3::8\n"
    graph = read(content, separator="::", header=2, columns=("Y", "X"), weight="km")
    assert edges_of(graph) == expected_edges([(1, 2, 7), (2, 3, 8)])
    assert read("source,target\na,b\n", header=False).n_nodes == 4
    assert read("1 2\n2 3\n", "edges.gml", format="edgelist").n_edges == 2


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"weight": "cost"}, "no column 'cost'"),
        ({"columns": "source"}, "columns must be"),
        ({"format": "docx"}, "format must be"),
        ({"encoding": "klingon"}, "encoding must be"),
        ({"header": "yes"}, "header must be"),
    ],
)
def test_bad_options(options, message, read):
    with pytest.raises(ValueError, match=message):
        read("source,target\na,b\n", **options)


@pytest.mark.parametrize("content", ["", "\n\n", "# only a comment\n", "source,target\n"])
def test_a_file_without_edges(content, read):
    with pytest.raises(ValueError, match=r"no rows|nothing below"):
        read(content)


@pytest.mark.parametrize(
    "table",
    [
        "id,zip,score,team\n2,00501,1.5,NA\n1,10001,,red\n",
        "People\n\nzip;score;Node;team\n00501;1,5;2;NA\n10001;;1;red\n",
        ",zip,score,team\n2,00501,1.5,NA\n1,10001,,red\n",
    ],
)
def test_a_file_of_attributes(table, read, tmp_path):
    (tmp_path / "nodes.csv").write_text(table, "utf-16")
    attributes = read("1 2\n2 3\n", nodes=tmp_path / "nodes.csv").attributes
    assert attributes.loc[2].to_dict() == {"zip": "00501", "score": 1.5, "team": "NA"}
    assert attributes.isna().sum(axis=1).tolist() == [1, 0, 3]


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_pandas_reads_a_block_as_the_row_parser_does(read, monkeypatch):
    odd = [
        " a",
        "b ",
        "007",
        "7",
        "2.0",
        "NA",
        "True",
        '"q"',
        '"x y"',
        'a"b',
        "#c",
        "",
        "é",
        "from",
    ]
    fast, used = edge_list._Parser.with_pandas, []

    def counted(parser, block):
        used.append((parsed := fast(parser, block)) is not None)
        return parsed

    def outcome(content, parse):
        monkeypatch.setattr(edge_list._Parser, "with_pandas", parse)
        try:
            graph = read(content)
        except ValueError as error:
            return str(error)
        return graph.labels.tolist(), edges_of(graph), repr(graph.report)

    monkeypatch.setattr(text, "BLOCK_CHARACTERS", 60)
    for seed in range(60):
        random = np.random.default_rng(seed)
        pool = [f"{'n' * (seed % 3 > 0)}{at}" for at in range(12)]
        rows = [[*random.choice(pool, 2).tolist(), "1.5"] for _ in range(30)]
        for row in random.integers(30, size=2):
            rows[row][random.integers(3)] = odd[random.integers(len(odd))]
        content = "\n".join(map(",\t ;"[seed % 4].join, [["from", "to", "weight"], *rows]))
        assert outcome(content, counted) == outcome(content, lambda *_: None), content
    assert np.mean(used) > 0.5


@pytest.mark.parametrize("dtype", [object, "string", "string[pyarrow]", "category"])
def test_text_labels_are_numbered_in_order_of_appearance(dtype):
    frame = pd.DataFrame({"from": ["z", "b\0x", "b\0y"], "to": ["c", "z", "a"]}).astype(object)
    frame = frame if dtype is object else frame.replace("\0", "", regex=True).astype(dtype)
    graph = ppr.Graph(frame)
    assert graph.labels.tolist() == list(dict.fromkeys(frame.to_numpy().ravel().tolist()))
    assert edges_of(graph) == expected_edges(frame.to_numpy().tolist())
