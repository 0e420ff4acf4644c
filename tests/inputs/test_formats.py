import bz2
import gzip
import io
import json
import lzma
import pickle
import zipfile

import networkx as nx
import numpy as np
import openpyxl
import pandas as pd
import pytest
import scipy.io
from scipy import sparse

import pprwidget as ppr
from pprwidget import _progress
from pprwidget.inputs import source
from tests.graph.helpers import edges_of, expected_edges
from tests.solvers.test_known_values import FIVE_SETS


def write_metis(graph, file):
    rows = (" ".join(f"{b + 1} {data['weight']}" for b, data in graph[a].items()) for a in graph)
    header = f"% comment\n{len(graph)} {graph.number_of_edges()} 001\n"
    file.write_text(header + "".join(f"{row}\n" for row in rows))


def write_smat(graph, file):
    entries = [f"{a} {b} {w}\n" for a, b, w in graph.to_directed().edges(data="weight")]
    file.write_text(f"{len(graph)} {len(graph)} {len(entries)}\n" + "".join(entries))


def write_matrix_market(graph, file):
    with file.open("wb") as stream:
        scipy.io.mmwrite(stream, nx.to_scipy_sparse_array(graph))


WRITERS = {
    "gml": nx.write_gml,
    "graphml": nx.write_graphml,
    "gexf": nx.write_gexf,
    "net": lambda graph, file: nx.write_pajek(nx.relabel_nodes(graph, str), file),
    "json": lambda graph, file: file.write_text(
        json.dumps(nx.node_link_data(graph, edges="links"))
    ),
    "graph": write_metis,
    "smat": write_smat,
    "mtx": write_matrix_market,
    "npz": lambda graph, file: sparse.save_npz(file, nx.to_scipy_sparse_array(graph)),
    "mat": lambda graph, file: scipy.io.savemat(
        file, {"A": nx.to_scipy_sparse_array(graph, dtype=float)}
    ),
    "xlsx": lambda graph, file: nx.to_pandas_edgelist(graph).to_excel(file),
    "parquet": lambda graph, file: nx.to_pandas_edgelist(graph).to_parquet(file),
    "csv": lambda graph, file: nx.to_pandas_edgelist(graph).to_csv(file),
}


def zipped(content, name="inner"):
    with zipfile.ZipFile(stream := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("README.txt", "about")
        archive.writestr(f"data/{name}", content)
    return stream.getvalue()


def random_graph(seed):
    random = np.random.default_rng(seed)
    graph = nx.gnm_random_graph(int(random.integers(8, 40)), 20, seed=seed)
    for *_, data in graph.edges(data=True):
        data["weight"] = int(random.integers(1, 9))
    return graph


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("suffix", WRITERS)
def test_every_format_plain_and_compressed(suffix, seed, tmp_path):
    original, file = random_graph(seed), tmp_path / f"g.{suffix}"
    WRITERS[suffix](original, file)
    first = int(suffix == "graph")
    expected = expected_edges(
        (a + first, b + first, w) for a, b, w in original.edges(data="weight")
    )
    packers = {".gz": gzip.compress, ".bz2": bz2.compress, ".xz": lzma.compress, "": bytes}
    packers[".zip"] = lambda content: zipped(content, file.name)
    ending, pack = list(packers.items())[seed % 5]
    (packed := tmp_path / f"packed.{suffix}{ending}").write_bytes(pack(file.read_bytes()))
    graph = ppr.read_graph(packed)
    assert edges_of(graph) == expected
    assert suffix in ("xlsx", "parquet", "csv") or graph.n_nodes == len(original)
    assert not ppr.read_graph(packed, weight=None).report.weighted


@pytest.mark.parametrize("suffix", [suffix for suffix in WRITERS if suffix not in ("graph", "csv")])
def test_the_content_tells_the_format(suffix, tmp_path):
    WRITERS[suffix](random_graph(0), file := tmp_path / f"g.{suffix}")
    expected = edges_of(ppr.read_graph(file))
    assert edges_of(ppr.read_graph(file.rename(tmp_path / "download"))) == expected


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("suffix", ["gml", "graphml", "gexf", "net", "json"])
def test_names_and_attributes_are_kept(suffix, encoding, tmp_path):
    original = nx.Graph([("Zoë K", "007"), ("007", "NA")])
    nx.set_node_attributes(original, {"Zoë K": "red", "007": "blue", "NA": "red"}, "team")
    WRITERS[suffix](original, file := tmp_path / f"g.{suffix}")
    content = file.read_text("utf-8").replace("&#235;", "ë").replace("\n", "\r\n")
    file.write_bytes(content.encode(encoding))
    graph = ppr.read_graph(file)
    assert edges_of(graph) == expected_edges(original.edges)
    assert graph.attributes["team"].to_dict() == nx.get_node_attributes(original, "team")


@pytest.mark.parametrize(
    "suffix", ["graph", "smat", "net", "mtx", "gml", "graphml", "json", "npz", "xlsx"]
)
def test_a_file_that_is_cut_short_is_refused(suffix, tmp_path):
    WRITERS[suffix](random_graph(1), file := tmp_path / f"g.{suffix}")
    content = file.read_bytes()
    file.write_bytes(
        content[: content.rindex(b" ", 0, -9) - 2]
        if suffix == "net"
        else content[: len(content) // 2]
    )
    with pytest.raises(ValueError, match=f"Cannot read g.{suffix}"):
        ppr.read_graph(file)


@pytest.mark.parametrize("suffix", ["graph", "smat", "net"])
def test_our_own_parsers_never_crash_on_a_mangled_file(suffix, tmp_path):
    WRITERS[suffix](random_graph(2), file := tmp_path / f"g.{suffix}")
    content, random, causes = file.read_bytes(), np.random.default_rng(0), []
    for at in random.integers(len(content), size=200):
        file.write_bytes(
            content[:at] + bytes([random.choice(list(b'9 \n*"x-'))]) + content[at + 1 :]
        )
        try:
            assert ppr.read_graph(file).n_nodes > 0
        except ValueError as error:
            causes.append(error.__cause__)
    assert causes
    assert not any(causes)


def test_pajek_sections(tmp_path):
    (file := tmp_path / "g.net").write_text(
        '*Network x\n*Vertices 4\n1 "A a" 0.1 0.2 0.5\n2 B\n'
        "*Arcs\n1 2 3 c Blue\n*Edgeslist\n3 1 4\n"
    )
    graph = ppr.read_graph(file)
    assert edges_of(graph) == expected_edges([("A a", "B", 3), ("3", "A a", 1), ("3", "4", 1)])
    assert graph.attributes.loc["A a", "y"] == 0.2


def test_d3_links_by_position(tmp_path):
    nodes, links = [{"name": "a"}, {"name": "b"}], [{"source": 0, "target": 1, "value": 4}]
    (file := tmp_path / "g.json").write_text(json.dumps({"nodes": nodes, "links": links}))
    assert edges_of(ppr.read_graph(file)) == {frozenset("ab"): 4}


def test_a_workbook_with_a_title_and_several_sheets(tmp_path):
    book = openpyxl.Workbook()
    for row in (["Name", "Age"], ["007", 40], ["NA", 31]):
        book.active.append(row)
    sheet = book.create_sheet("Links")
    for row in (
        ["Who knows whom"],
        [],
        [None, "To", "From"],
        [None, "007", "NA"],
        [None, "NA", 12],
    ):
        sheet.append(row)
    book.save(file := tmp_path / "g.xlsx")
    graph = ppr.read_graph(file, nodes=file)
    assert edges_of(graph) == expected_edges([("007", "NA"), ("NA", "12")])
    assert graph.attributes["Age"].dropna().to_dict() == {"007": 40, "NA": 31}
    with pytest.raises(ValueError, match="no sheet 'Edges'"):
        ppr.read_graph(file, part="Edges")


def test_several_candidates_need_a_choice(tmp_path):
    ring = nx.to_scipy_sparse_array(nx.cycle_graph(4), dtype=float)
    variables = {"A": ring, "B": 2 * ring, "group": np.arange(4)}
    scipy.io.savemat(file := tmp_path / "g.mat", variables, do_compression=True)
    with pytest.raises(ValueError, match=r"part=, from \['A', 'B'\]"):
        ppr.read_graph(file)
    graph = ppr.read_graph(file, part="B")
    assert (graph.to_scipy().max(), graph.attributes["group"].tolist()) == (2, [0, 1, 2, 3])


GRAPHML = '<graphml><graph><node id="&b;"/></graph></graphml>'


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        (
            "g.mtx",
            "%%MatrixMarket matrix coordinate real general\n2000000000 2000000000 1\n1 2 1\n",
            "claims",
        ),
        (
            "g.mtx",
            "%%MatrixMarket matrix coordinate real general\n9 9 99999999999\n1 2 1\n",
            "claims",
        ),
        ("g.mtx", "%%MatrixMarket matrix array real general\n900000 900000\n1\n", "claims"),
        ("g.smat", "2000000000 2000000000 1\n0 1 1\n", "claims"),
        ("g.graph", "2000000000 1\n2\n1\n", "claims"),
        ("g.net", "*Vertices 2000000000\n*Edges\n1 2\n", "claims"),
        (
            "g.graphml",
            f'<!DOCTYPE g [<!ENTITY a "x"><!ENTITY b "&a;&a;">]>{GRAPHML}',
            "XML entity 'b'",
        ),
        ("g.graphml", f'<!DOCTYPE g [<!ENTITY b SYSTEM "other.txt">]>{GRAPHML}', "XML entity 'b'"),
        ("g.gpickle", pickle.dumps(nx.path_graph(3)), "pickle"),
        ("g.csv", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not text"),
        ("g.csv", "<!DOCTYPE html><html>Not found</html>", "web page"),
        ("g.csv.gz", gzip.compress(b"1 2\n" * 1000, mtime=0)[:-12], "cut short"),
    ],
    ids=range(12),
)
def test_dangerous_and_foreign_files_are_refused(name, content, message, tmp_path):
    (file := tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
    with pytest.raises(ValueError, match=message):
        ppr.read_graph(file)


def test_pickled_arrays_are_never_loaded(tmp_path):
    np.savez(file := tmp_path / "g.npz", matrix=np.array([[print]], object))
    with pytest.raises(ValueError, match="allow_pickle"):
        ppr.read_graph(file)


@pytest.mark.parametrize("kind", ["gz", "xz", "zip", "npz", "mat"])
def test_an_archive_may_not_expand_without_limit(kind, tmp_path, monkeypatch):
    monkeypatch.setattr(source, "BASE_BYTES", 10_000)
    file, matrix = tmp_path / f"g.{kind}", np.zeros((600, 600))
    matrix[0, 1] = 1
    if kind == "npz":
        np.savez_compressed(file, matrix)
    elif kind == "mat":
        scipy.io.savemat(file, {"A": matrix}, do_compression=True)
    else:
        file.write_bytes(
            {"gz": gzip.compress, "xz": lzma.compress, "zip": zipped}[kind](b"1 2\n" * 10**6)
        )
    with pytest.raises(ValueError, match="max_expansion="):
        ppr.read_graph(file)
    assert ppr.read_graph(file, max_expansion=1e6).n_edges == 1


def test_addresses_are_not_fetched():
    with pytest.raises(FileNotFoundError, match="Only local files"):
        ppr.read_graph("https://example.invalid/edges.csv")


def test_a_long_read_shows_a_bar(tmp_path, monkeypatch, capsys):
    (file := tmp_path / "long.txt").write_text("1 2\n")
    ppr.read_graph(file)
    assert not capsys.readouterr().err
    monkeypatch.setattr(_progress, "DELAY", 0)
    ppr.read_graph(file)
    assert "long.txt" in capsys.readouterr().err


@pytest.mark.filterwarnings("ignore:astral.csv.gz")
def test_published_files(shared):
    expected = pd.read_csv(shared / "files" / "expected.csv", index_col="file")
    graphs = {name: ppr.read_graph(shared / "files" / name) for name in expected.index}
    found = {name: [graph.n_nodes, graph.n_edges] for name, graph in graphs.items()}
    assert found == expected.T.to_dict("list")
    assert len(found) >= 18


def test_netscience_by_name(shared):
    graph = ppr.read_graph(shared / "files" / "netscience.gml", weight=None)
    path = ppr.ppr_path(graph, "KUJALA, J", eps_min=1e-5)
    for eps, *figures, _, _ in FIVE_SETS:
        found = path.community(eps)
        assert [found.size, found.cut, found.volume] == figures


@pytest.mark.parametrize("weight", ["inf", "NaN", "Infinity"])
def test_a_pajek_weight_spelt_in_letters_is_not_taken_for_an_attribute(tmp_path, weight):
    (file := tmp_path / "g.net").write_text(f"*Vertices 3\n*Edges\n1 2 c Blue\n2 3 {weight}\n")
    with pytest.raises(ValueError, match=r"(?i)weight.*(inf|nan)"):
        ppr.read_graph(file)


def test_a_zipped_file_reports_its_guessed_encoding(tmp_path):
    with zipfile.ZipFile(file := tmp_path / "g.zip", "w") as archive:
        archive.writestr("g.csv", "source,target\nZoë,René\nRené,Al\n".encode("cp1252"))
    notes = ppr.read_graph(file).report.notes
    assert notes.count("'g.csv' read from the zip") == 1
    assert sum("Windows-1252" in note for note in notes) == 1
