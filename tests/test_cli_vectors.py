import json

import numpy as np
import pandas as pd
import pytest

import pprwidget as ppr
from pprwidget.cli import main
from pprwidget.graph.neighbours.files import read_vectors

POINTS = np.random.default_rng(0).normal(size=(40, 3)).round(3) + 4 * np.eye(3)[np.arange(40) % 2]
NAMES = ["NA", "007", *(f"c{at}" for at in range(2, 40))]
TABLE = pd.DataFrame(POINTS, NAMES, ["a", "b", "c"])
COUNTED, IDS = list(range(40)), list(range(900, 860, -1))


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
    ],
)
def test_files_of_vectors(name, write, labels):
    write(name)
    graph = ppr.Graph.from_vectors(read_vectors(name), k=3)
    assert graph.labels.tolist() == labels
    assert (graph.to_scipy() != ppr.Graph.from_vectors(POINTS, k=3).to_scipy()).nnz == 0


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
        ("gap.csv --vectors", "Row 2 ('c2') has NaN in column 'a'"),
    ],
)
def test_misuse(options, message, tmp_path, capsys):
    np.save("x.npy", POINTS)
    np.save("objects.npy", POINTS.astype(object))
    (tmp_path / "cut.npy").write_bytes((tmp_path / "x.npy").read_bytes()[:-9])
    TABLE.drop("c2").reindex(NAMES).to_csv("gap.csv")
    assert main(["find", *options.split(), "--seed", "0"]) == 1
    assert message in capsys.readouterr().err
