"""Which columns are the nodes, and whether a table lists edges at all: in a file and as a frame."""

import io
from contextlib import suppress

import numpy as np
import pandas as pd
import pytest

import pprwidget as ppr
from tests.graph.helpers import edges_of, expected_edges

TRIANGLE = ["ab", "bc", "ca"]
NUMBERED = [(15, 16), (16, 17), (17, 15)]
ATTENDED = [("Ida", "Fair"), ("Ida", "Gala"), ("Jon", "Gala"), ("Kim", "Fair"), ("Kim", "Race")]
COUNTED = [("Ida", "Fair", 2), ("Ida", "Gala", 1), ("Jon", "Gala", 4), ("Kim", "Race", 3)]


def lines(text):
    return text.replace(" / ", "\n") + "\n"


@pytest.mark.parametrize(
    ("table", "edges"),
    [
        (",who,whom / 0,a,b / 4,b,c / 9,c,a", TRIANGLE),
        ("Unnamed: 0.1,Unnamed: 0,p,q / 0,3,15,16 / 1,5,16,17 / 2,8,17,15", NUMBERED),
        ("id,who,whom / 1,a,b / 2,b,c / 3,c,a", TRIANGLE),
        ("call_id,who,whom / 71,a,b / 85,b,c / 92,c,a", TRIANGLE),
        ("id,user1,user2 / 15,15,16 / 16,16,17 / 40,17,15", NUMBERED),
        ("timestamp,p,q / 15,15,16 / 16,16,17 / 16,17,15", NUMBERED),
        ("sent,p,q / 2024-01-02,a,b / 2024-01-02,b,c / 2024-03-04,c,a", TRIANGLE),
        ("study,gene1,gene2 / s,a,b / s,b,c / t,c,a", TRIANGLE),
        ("geneA,kind,geneB / a,k,b / b,k,c / c,m,a", TRIANGLE),
        ("name,geneA,geneB / e,15,16 / f,16,17 / g,17,15", NUMBERED),
        (",,0 / a,b,1 / a,c,1 / b,c,1", TRIANGLE),
        ("X,p,q / 1,15,16 / 2,16,17 / 3,17,15", NUMBERED),
        ("row,col,n / 15,16,2 / 16,17,2 / 17,15,5", NUMBERED),
        ("id,parent,level / 1,0,1 / 2,1,2 / 3,1,2", [(1, 0), (2, 1), (3, 1)]),
        ("who,whom,age1,age2 / a,b,30,40 / b,c,40,50 / c,a,50,30", TRIANGLE),
        ("name,club_id,year / a,1,2001 / b,1,2002 / c,2,2002", ["a1", "b1", "c2"]),
        ("source,target,value / a,b,2 / b,c,3", [("a", "b", 2), ("b", "c", 3)]),
        ("source,target,value / a,b,high / b,c,low", ["ab", "bc"]),
        ("v,w,since / a,b,2001 / b,c,2004", ["ab", "bc"]),
        ("protein1,protein2,fusion,combined_score / a,b,0,900", [("a", "b", 900)]),
        ("stringId_A,stringId_B,ncbiTaxonId,score / a,b,9606,0.9", [("a", "b", 0.9)]),
        ("user_id,friend_id / 15,16 / 16,17 / 17,15", NUMBERED),
        ("citing_id,cited_id / 15,16 / 16,17 / 17,15", NUMBERED),
        ("author_id,reviewer_id / 15,16 / 16,17 / 17,15", NUMBERED),
        ("userId,movieId / 1,15 / 2,15", [(1, 15), (2, 15)]),
        (",Fair,Gala,Race / Ida,1,1,0 / Jon,0,1,0 / Kim,1,0,1", ATTENDED),
        ("person,Fair,Gala,Race / Ida,1,1, / Jon,,1, / Kim,1,,1", ATTENDED),
        ("person,Fair,Gala,Race / Ida,x,x, / Jon,,x, / Kim,x,,x", ATTENDED),
        (",Fair,Gala / Ida,TRUE,TRUE / Jon,FALSE,TRUE / Kim,TRUE,FALSE", ATTENDED[:4]),
        (",Fair,Gala,Race / Ida,2,1,0 / Jon,0,4,0 / Kim,0,0,3", COUNTED),
        (",Fair,Gala,Race,All / Ida,2,1,0,3 / Jon,0,4,0,4 / Kim,0,0,3,3 / All,2,5,3,10", COUNTED),
        (",a,b,c / a,NA,1,1 / b,1,NA,1 / c,1,1,NA", TRIANGLE),
        ("name,a,b,c / a,-,1,1 / b,1,-,1 / c,1,1,-", TRIANGLE),
        (",a,b,c / a,NA,NA,NA / b,1,NA,NA / c,1,1,NA", TRIANGLE),
        (",a.b,c.d,e / a b,0,1,0 / c d,1,0,1 / e,0,1,0", [("a b", "c d"), ("c d", "e")]),
        (",15,16,17 / 15,0,1,1 / 16,1,0,1 / 17,1,1,0", NUMBERED),
        ("from,to / 2,b / 3,2 / 3,b", ["2b", "32", "3b"]),
        ("from,to / a\xa0b,c / c,d / d,a b", [("a b", "c"), "cd", ("d", "a b")]),
        ("from,to / e\u0301,c / c\u200b,d / d,\xe9", ["\xe9c", "cd", "d\xe9"]),
        ("from,to / 1e+05,7 / 7,x / 8,100000", [("100000", "7"), "7x", ("8", "100000")]),
        ("from,to / 2.0,x / 3.0,2 / 2.0,3", ["2x", "32"]),
    ],
)
def test_one_rule_for_files_and_frames(table, edges, either):
    found = edges_of(either(lines(table)))
    spelled = {frozenset(map(str, ends)): weight for ends, weight in found.items()}
    assert spelled == expected_edges((str(a), str(b), *rest) for a, b, *rest in edges)


@pytest.mark.parametrize(
    ("table", "n_nodes"),
    [
        ("userId,movieId,rating / 1,1,4 / 1,2,3 / 2,1,5 / 3,2,2", 5),
        ("customer,product / 1,2 / 2,3", 4),
        ("student,Maths,Art / Ida,3,2 / Jon,1,4", 4),
        ("id,A,B,C / 1,0,1,1 / 2,1,0,0 / 3,0,0,1 / 4,1,1,0", 7),
        ("user,10,20,30 / 1,0,2,0 / 2,1,0,0 / 4,0,0,3 / 5,1,1,0", 7),
        (",1,2,3 / 1,0,2,0 / 2,1,0,0 / 4,0,0,3 / 5,1,1,0", 7),
        ("id,Fair,Gala / 1,1,0 / 2,0,1 / 3,1,1", 5),
        ("A,B,C,D / 0,2,0,1 / 1,0,0,3 / 0,0,4,1", 7),
        (",Jon,Kim / Ida,1,0 / Jon,0,1 / Lea,1,1", 5),
    ],
)
def test_two_modes_are_asked_for(table, n_nodes, either):
    with pytest.raises(ValueError, match="two_mode=True"):
        either(lines(table))
    graph = either(lines(table), two_mode=True)
    sides = graph.attributes["side"]
    assert graph.n_nodes == n_nodes
    assert all(len(set(sides[list(ends)])) == 2 for ends in edges_of(graph))


@pytest.mark.parametrize(
    "table",
    [
        "0 2 0 1 / 1 0 0 3 / 0 0 4 1",
        "0 1 1 / 0 0 1 / 1 0 0 / 1 1 0 / 0 1 0",
        "5 2 7 1 4 / 3 8 2 6 1 / 9 1 4 2 7",
        "0.5 0.25 0.1 / 0.3 0.7 0.2",
    ],
)
def test_bare_counts_are_no_edge_list(table, read):
    counts = np.loadtxt(io.StringIO(lines(table)))
    wanted = expected_edges((f"left {a}", f"right {b}", w) for (a, b), w in np.ndenumerate(counts))
    for make in (
        lambda **k: read(lines(table), **k),
        lambda **k: ppr.Graph(pd.DataFrame(counts), **k),
    ):
        with pytest.raises(ValueError, match="two_mode=True"):
            make()
        assert edges_of(make(two_mode=True)) == wanted
    assert edges_of(ppr.Graph(counts, two_mode=True)) == wanted


@pytest.mark.parametrize(
    "table",
    [
        ",Fair,Gala,Race / Ida,about 1,1,0 / Jon,0,1,0 / Kim,1,0,1",
        ",Fair,Gala,Race,Remarks / Ida,3,1,0,late / Jon,0,1,0,ill / Kim,2,0,1,",
        "Fair,Gala,who / 1,1,Ida / 0,1,Jon / 1,0,Kim",
    ],
)
def test_some_text_does_not_make_cells_into_edges(table, either):
    with pytest.raises(ValueError, match="does not look like a list of edges"):
        either(lines(table))


def test_squares_that_lack_some_names(read):
    matrix = np.triu(np.random.default_rng(0).integers(3, size=(400, 400)), 1)
    names = [f"n{at}" for at in range(400)]
    table, small = pd.DataFrame(matrix, columns=names), pd.DataFrame(matrix[:30, :30])
    for graph in (read(table.to_csv(index=False)), ppr.Graph(table, two_mode=False)):
        assert graph.labels.tolist() == names
        np.testing.assert_array_equal(graph.to_scipy().toarray(), matrix + matrix.T)
    numbered = read(small.to_csv(header=False))
    np.testing.assert_array_equal(numbered.to_scipy().toarray(), small + small.T)


def test_the_sides_are_named_after_their_columns(read, tmp_path):
    table = lines("userId,movieId,rating / 1,1,4 / 1,2,3 / 2,1,5")
    wanted = [("user 1", "movie 1", 4), ("user 1", "movie 2", 3), ("user 2", "movie 1", 5)]
    for store in (None, tmp_path / "store"):
        graph = read(table, two_mode=True, weight="rating", store=store)
        assert edges_of(graph) == expected_edges(wanted)
        assert graph.attributes["side"].tolist() == ["user", "user", "movie", "movie"]
    assert read(table, two_mode=False).n_nodes == 2


def test_ids_that_collide_far_down_are_noticed(read):
    body = "".join(f"{n},{n + 10_000}\n" for n in range(3000))
    with pytest.raises(ValueError, match=r"label 5 .*two_mode=True"):
        read(f"user,item\n{body}7,5\n")


@pytest.mark.parametrize(
    ("content", "edges"),
    [
        ('"p" "q" / "1" 15 16 / "2" 16 17 / "5" 17 15', NUMBERED),
        ('"p" "q" / "1" "a" "b" / "2" "b" "c" / "3" "c" "a"', TRIANGLE),
        ("geneA geneB / 1 15 16 / 2 16 17 / 5 17 15", NUMBERED),
        ("p\tq / 1\t15\t16 / 2\t16\t17 / 5\t17\t15", NUMBERED),
        ('"X1" "X2" "X3" / "1" 0 1 1 / "2" 1 0 0 / "3" 1 0 0', [(1, 2), (1, 3)]),
        ("My graph / 1 2 5 / 2 3 4", [(1, 2, 5), (2, 3, 4)]),
        ("# t i j / 20 15 16 / 20 16 17 / 40 17 15", NUMBERED),
        ("#id,gene1,gene2 / #--- / 7,a,b / 8,b,c / 9,c,a", TRIANGLE),
        ("# gene1 gene2 score / a b 2 / b c 3", [("a", "b", 2), ("b", "c", 3)]),
        ("# made by hand / 1 2 5 / 2 3 4", [(1, 2, 5), (2, 3, 4)]),
        ("2024-01-02 a b / 2024-01-03 b c / 2024-01-03 c a", TRIANGLE),
        ("Source,Target,Weight / name,name,km / a,b,2 / b,c,3", [("a", "b", 2), ("b", "c", 3)]),
        ("from,to,weight / ,,(kg) / a,b,2 / b,c,3", [("a", "b", 2), ("b", "c", 3)]),
        ("from,to,weight / int,int,float / 1,2,2 / 2,3,3", [(1, 2, 2), (2, 3, 3)]),
        ("from,to,weight / origin,destination,km / a,b,2 / b,c,3", [("a", "b", 2), ("b", "c", 3)]),
        ("#person,friend / a,b / b,c / c,a", TRIANGLE),
        ("weight,from,to / km,name,name / 2,a,b / 3,b,c", [("a", "b", 2), ("b", "c", 3)]),
        ("#id,gene1,gene2 / 7,a,b, / 8,b,c, / 9,c,a,", TRIANGLE),
        (",a,b,c / a / b,1 / c,1,1", TRIANGLE),
        ("NA 1 1 / 1 NA 0 / 1 0 NA", [(0, 1), (0, 2)]),
        (
            "99999,1e+05 / 100000,1.5e+07 / 15000000,99999",
            [(99999, 10**5), (10**5, 15 * 10**6), (15 * 10**6, 99999)],
        ),
        ("007,7 / 7,2.0 / 2,2.1", [("007", "7"), ("7", "2.0"), ("2", "2.1")]),
        ("1 2 1 7 / 2 3 2 8 / 3 1 4 9", [(1, 2, 1), (2, 3, 2), (3, 1, 4)]),
        ("0 1 2 / 0 2 3 / 1 3 1 / 2 4 2", [(0, 1, 2), (0, 2, 3), (1, 3, 1), (2, 4, 2)]),
        (
            "#BioGRID Interaction ID\tEntrez Gene Interactor A\tEntrez Gene Interactor B\t"
            "Official Symbol Interactor A\tOfficial Symbol Interactor B\tScore / "
            "5\t1\t2\ta\tb\t- / 6\t2\t3\tb\tc\t0.5 / 9\t3\t1\tc\ta\t-",
            TRIANGLE,
        ),
        (
            "Some words about this download / " * 35
            + "INTERACTOR_A\tINTERACTOR_B\tOFFICIAL_SYMBOL_A\tOFFICIAL_SYMBOL_B / "
            + "E1\tE2\ta\tb / E2\tE3\tb\tc / E3\tE1\tc\ta",
            TRIANGLE,
        ),
        ("#node1\tnode2\tnode1_string_id\tcombined_score / a\tb\t9.E\t0.9", [("a", "b", 0.9)]),
    ],
)
def test_headers_of_files(content, edges, read):
    assert edges_of(read(lines(content))) == expected_edges(edges)


@pytest.mark.parametrize(
    "content",
    [
        "31220 15 16 / 31240 15 16 / 31240 16 17 / 31260 17 15",
        "1700000000,15,16 / 1700000020,16,17 / 1700000040,17,15",
        "20 1 2 A B / 40 2 3 B B / 60 3 1 A B",
        "501\ta\tb / 507\tb\tc / 509\tc\ta",
        "batch,p,q / 501,15,16 / 501,16,17 / 509,17,15",
    ],
)
def test_a_leading_column_that_may_be_no_node(content, read):
    with pytest.raises(ValueError, match=r"columns=\((1, 2|'p', 'q')\)"):
        read(lines(content))
    graph = read(lines(content), columns=(1, 2))
    assert (graph.n_nodes, graph.n_edges) == (3, 3)


def test_an_unused_number_is_named_before_all_else(either):
    names = ",".join(f"note {letter}" for letter in "abcdefghijkl")
    graph = either(f"source,target,{names},km\na,b,{'text,' * 12}3\n")
    assert "columns not used: 'km'" in repr(graph)
    assert "weight= can name one" in repr(graph)


def test_genes_without_a_symbol_do_not_become_one_node(either):
    with pytest.raises(ValueError, match="'-' for a symbol"):
        either("Official Symbol Interactor A,Official Symbol Interactor B\na,-\nb,-\n")


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_a_random_table_gives_a_graph_or_an_error_of_our_own(read):
    names = ["", "id", "source", "to", "weight", "user", "item_id", "t", "gene1", "gene2", "1", "a"]
    pools = ["01", "0123456789", "abc", ["", "NA", "1", "0.5"], ["x", ""], ["TRUE", "FALSE"]]
    causes = []
    for seed in range(300):
        random = np.random.default_rng(seed)
        height, width = random.integers(1, 6, size=2)
        pool = [list(pools[at]) for at in random.integers(6 - seed % 5, size=width)]
        rows = [[random.choice(each) for each in pool] for _ in range(height)]
        header = [random.choice(names, max(width - (seed % 7 == 0), 1))] * (seed % 3 > 0)
        content = "".join(",".join(row) + "\n" for row in [*header, *rows])
        two_mode = [None, True, False, None][seed % 4]
        try:
            assert read(content, two_mode=two_mode).n_nodes
        except ValueError as error:
            causes += [(content, error.__cause__)] * bool(error.__cause__)
        with suppress(ValueError):
            frame = pd.read_csv(io.StringIO(content))
            if levels := frame.columns[: seed // 4 % 3].tolist():
                frame = frame.set_index(levels)
            assert ppr.Graph(frame, two_mode=two_mode).n_nodes
    assert not causes


def test_ids_that_a_spreadsheet_rounded_are_warned_of(read):
    with pytest.warns(UserWarning, match="lost digits"):
        read("from,to\n1.23457E+11,5\n5,6\n")


def test_a_wide_table_is_refused_or_read(read):
    counts = np.random.default_rng(0).integers(1, 10**5, size=(3, 30_000))
    content = "\n".join(",".join(map(str, row)) for row in counts)
    with pytest.raises(ValueError, match=r"3 by 30,000.*two_mode=True"):
        read(content)
    with pytest.raises(ValueError, match="may have 1,000"):
        read(content, format="edgelist")
    assert read(content, two_mode=True).n_edges == counts.size


def test_gaps_among_numbers_in_a_file_of_attributes(read, tmp_path):
    (file := tmp_path / "nodes.csv").write_text("id,age,size,land\na,30,NA,NA\nb,NA,1.5,NO\n")
    attributes = read("a,b\nb,a\n", nodes=file).attributes
    assert attributes["age"].tolist() == [30, pd.NA]
    np.testing.assert_array_equal(attributes["size"], [np.nan, 1.5])
    assert attributes["land"].tolist() == ["NA", "NO"]
