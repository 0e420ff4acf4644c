import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import pprwidget as ppr
from pprwidget.cli import main
from pprwidget.graph.neighbours.files import read_vectors

POINTS = np.random.default_rng(0).normal(size=(40, 3)).round(3) + 4 * np.eye(3)[np.arange(40) % 2]
NAMES = ["NA", "007", *(f"c{at}" for at in range(2, 40))]
TABLE = pd.DataFrame(POINTS, NAMES, ["a", "b", "c"])
WORDS = [f"w{at}" for at in range(40)]
COUNTED, IDS = list(range(40)), list(range(900, 860, -1))


def text(*above, labels=WORDS, separator=",", after=""):
    """A writer of POINTS below some lines."""
    rows = [separator.join(map(str, [a, *b])) + after for a, b in zip(labels, POINTS, strict=True)]
    return lambda file: Path(file).write_text("\n".join([*above, *rows]), "utf-8")


def read(name, **options):
    """The labels, once the graph is known to be that of POINTS."""
    graph = ppr.Graph.from_vectors(read_vectors(name, **options), k=3)
    assert (graph.to_scipy() != ppr.Graph.from_vectors(POINTS, k=3).to_scipy()).nnz == 0
    return graph.labels.tolist()


@pytest.fixture(autouse=True)
def in_scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(
    ("name", "write", "labels"),
    [
        ("x.npy", lambda file: np.save(file, POINTS), COUNTED),
        ("x.txt", lambda file: np.savetxt(file, POINTS, header="a comment"), COUNTED),
        ("x.csv", lambda file: TABLE.to_csv(file), NAMES),
        ("x.csv", lambda file: TABLE.to_csv(file, header=False), NAMES),
        ("x.csv", lambda file: TABLE.to_csv(file, index=False), COUNTED),
        ("x.csv", lambda file: TABLE.to_csv(file, index_label=False), NAMES),
        ("x.csv.gz", lambda file: TABLE.to_csv(file, sep=";", decimal=","), NAMES),
        ("x.tsv", lambda file: TABLE.to_csv(file, sep="\t", encoding="utf-16"), NAMES),
        ("x.csv", lambda file: pd.DataFrame(POINTS, IDS).to_csv(file), IDS),
        ("x.csv", lambda file: pd.DataFrame(POINTS).to_csv(file, index=False), COUNTED),
        ("x.csv", lambda file: TABLE.assign(ID=IDS).to_csv(file, index=False), IDS),
        ("x.csv", lambda file: TABLE.assign(label=[0, 9, 90, 1] * 10).to_csv(file), NAMES),
        ("x.parquet", lambda file: TABLE.to_parquet(file), NAMES),
        ("x.parquet", lambda file: TABLE.reset_index().to_parquet(file), NAMES),
        ("x.parquet", lambda f: pd.DataFrame({"id": IDS, "v": list(POINTS)}).to_parquet(f), IDS),
        ("x.xlsx", lambda file: TABLE.to_excel(file, startrow=2), NAMES),
        ("x.npz", lambda file: np.savez(file, X=POINTS, words=NAMES), NAMES),
        ("x.npz", lambda file: sparse.save_npz(file, sparse.csr_array(POINTS)), COUNTED),
        ("x.csv", lambda f: TABLE.set_axis(IDS).to_csv(f, index_label="gene_id"), IDS),
        ("x.csv", lambda f: TABLE.set_axis(IDS).to_csv(f, index_label="Unnamed: 0"), IDS),
        ("x.csv", lambda f: pd.DataFrame({"v": list(POINTS)}, NAMES).to_csv(f), NAMES),
        ("x.csv", lambda f: Path(f).write_text(TABLE.to_csv().replace("-", "−"), "utf-8"), NAMES),
        ("x.csv", text("name,a,b,c", ",-,-,-"), WORDS),
        ("x.vec", text("40 3", separator=" ", after=" "), WORDS),
        ("x.emb", text("40 3", labels=IDS, separator=" "), IDS),
        ("x.csv", text("Spring readings,,,", "", "name,a,b,c"), WORDS),
        ("x.csv", text("Exported,2020,,", "gene,0,2,4"), WORDS),
        ("x.csv", text("Spring,by me,2020,", "name,a,b,c"), WORDS),
        ("x.csv", text(",A,A,B", "name,1,2,1"), WORDS),
        ("x.csv", text("id,a,b,c", labels=map(float, IDS)), IDS),
        ("x.txt", text("Readings of the lab in May", "name a b c", separator=" "), WORDS),
        ("x.csv", text("name,a,b,c", "unit,mg,1/s,-"), WORDS),
        ("x.csv", text("sample,400.5,401.5,402.5"), WORDS),
        ("x.txt", text("# made by a script", "name a b c", separator=" "), WORDS),
        (
            "x.gct",
            text("#1.2", "40\t3", "Name\ta\tb\tc\tNote", separator="\t", after="\tna"),
            WORDS,
        ),
    ],
)
def test_files_of_vectors(name, write, labels):
    write(name)
    assert read(name) == labels


@pytest.mark.parametrize("above", [[], ["40 3"]])
@pytest.mark.parametrize(
    "odd",
    [
        ['"a', "b", 'c"'],
        ['"', "d", '"d"'],
        ["new york", ". . .", "no 7"],
        ["#", "#b", "%", "\xa0", ","],
    ],
)
def test_any_word_may_label_a_vector(above, odd):
    words = odd + WORDS[len(odd) :]
    text(*above, labels=words, separator=" ")("x.txt")
    assert read("x.txt") == words


def test_another_separator_within_a_cell():
    rows = [f"{word},{';'.join(map(str, row))}" for word, row in zip(WORDS, POINTS, strict=True)]
    Path("x.csv").write_text("\n".join(["name,vector", *rows]))
    assert read("x.csv") == WORDS


@pytest.mark.parametrize(
    ("write", "message", "labels"),
    [
        (text("nr,a,b,c", labels=IDS), "Column 'nr' .* taken for ids", IDS),
        (text(labels=COUNTED[::-1]), "Column 0 .* taken for ids", COUNTED[::-1]),
        (text("name,a,b,c", labels=[*WORDS[:39], "w3"]), "'name' repeats 'w3'", COUNTED),
        (text("name,a,b,c", labels=[*WORDS[:39], ""]), "'name' is empty in row 39", COUNTED),
        (text(labels=[*WORDS[:39], "Total"]), "last row, 'Total'", [*WORDS[:39], "Total"]),
        (text("time,0,2,4"), "row of numbers that starts 'time'", WORDS),
        (text("name,a,b,c", "w99,n.d.,n.d.,n.d."), "Line 2, of 'w99', was skipped", WORDS),
        (lambda f: TABLE.assign(r=[*range(39), "n.d."]).to_csv(f), "'r' .* such as 'n.d.'", NAMES),
        (lambda f: TABLE.assign(r="12%").to_csv(f), "'r' holds numbers as text", NAMES),
    ],
)
def test_doubts_are_warned_of(write, message, labels):
    write("x.csv")
    with pytest.warns(UserWarning, match=message):
        assert read("x.csv") == labels


def test_words_beside_row_numbers_serve_as_names():
    TABLE.reset_index(names="word").to_csv("x.csv")
    assert main(["find", "x.csv", "--vectors", "--seed", "c7", "-o", "set.txt"]) == 0
    assert "7" in Path("set.txt").read_text().split()


def test_the_options_reach_the_graph(tmp_path, capsys):
    TABLE.assign(kind=["x", "y"] * 20).to_csv("x.csv")
    command = "find x.csv --vectors --k 6 --metric cosine --seed 007 -o out.json"
    assert main(command.split()) == 0
    written = json.loads((tmp_path / "out.json").read_text())
    graph = ppr.Graph.from_vectors(TABLE, k=6, metric="cosine")
    assert [node["node"] for node in written["nodes"]] == ppr.find_community(graph, "007").nodes
    assert {node["kind"] for node in written["nodes"]} == {"y"}
    assert "6 nearest by cosine" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("x.npy", "use --vectors"),
        ("x.npy --k 3", "only with --vectors"),
        ("x.npy --vectors --two-mode", "--two-mode does not apply"),
        ("x.npy --vectors --k 40", "only 40 rows"),
        ("objects.npy --vectors", "Cannot read objects.npy"),
        ("cut.npy --vectors", "Cannot read cut.npy"),
        ("twice.csv --vectors", "Column 'id' repeats 900"),
        ("long.csv --vectors", "Line 2 has 5 fields"),
        ("x.svm --vectors", "LIBSVM"),
        ("x.bin --vectors", "not text"),
        ("x.mtx --vectors", "the format 'mtx'"),
        ("two.npz --vectors", "more than one matrix"),
        ("gap.csv --vectors", "Row 2 ('c2') has NaN in column 'a'"),
    ],
)
def test_misuse(options, message, tmp_path, capsys):
    np.save("x.npy", POINTS)
    np.save("objects.npy", POINTS.astype(object))
    (tmp_path / "cut.npy").write_bytes((tmp_path / "x.npy").read_bytes()[:-9])
    TABLE.drop("c2").reindex(NAMES).to_csv("gap.csv")
    text("id,a,b,c", labels=[*IDS[:39], 900])("twice.csv")
    text("id,a,b,c", "w,1,2,3,4")("long.csv")
    (tmp_path / "x.bin").write_bytes(b"40 3\nw0 " + POINTS.round().astype("f4").tobytes())
    (tmp_path / "x.mtx").write_text("%%MatrixMarket matrix coordinate real general\n2 2 1\n1 1 5")
    (tmp_path / "x.svm").write_text("1 1:0.5 3:2\n0 2:1 3:1\n")
    np.savez("two.npz", a=POINTS, b=POINTS)
    assert main(["find", *options.split(), "--seed", "0"]) == 1
    assert message in capsys.readouterr().err
