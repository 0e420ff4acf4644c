import io
import json
import subprocess
import sys
import warnings

import networkx as nx
import pandas as pd
import pytest

import pprwidget as ppr
from pprwidget.cli import main


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    nx.to_pandas_edgelist(nx.karate_club_graph()).to_csv("karate.csv", index=False)


def test_the_community_goes_to_standard_output():
    command = [
        sys.executable,
        "-m",
        "pprwidget",
        "community",
        "karate.csv",
        "--seed",
        "0",
        "--seed=4",
    ]
    outcome = subprocess.run(command, capture_output=True, text=True, check=True)
    expected = ppr.ppr_path(ppr.read_graph("karate.csv"), [0, 4]).best
    assert pd.read_csv(io.StringIO(outcome.stdout))["node"].tolist() == expected.nodes
    assert f"{expected.size} nodes" in outcome.stderr


def test_options_reach_the_reader_and_the_solver(tmp_path):
    options = "--unweighted --columns source 1 --alpha 0.9 --rho 0 --eps-min 1e-3 --max-volume 0.2"
    assert main(f"community karate.csv --seed 5 -o out.json {options}".split()) == 0
    graph = ppr.read_graph("karate.csv", weight=None)
    expected = ppr.ppr_path(graph, 5, alpha=0.9, rho=0, eps_min=1e-3, max_volume=0.2).best
    written = json.loads((tmp_path / "out.json").read_text())
    assert (written["eps"], written["cut"]) == (expected.eps, expected.cut)


@pytest.mark.parametrize(
    "content", ["0\n\n4\n99\n", "# mine\n0, 4,99", "node;score\r\n0;7\r\n4;8\r\n99;9"]
)
def test_a_file_of_seeds_with_one_that_is_unknown(content, tmp_path, capsys):
    (tmp_path / "seeds.txt").write_bytes(content.encode("utf-16"))
    command = ["community", "karate.csv", "--seeds-file", "seeds.txt", "-o", "out.txt"]
    assert main(command) == 1
    assert "--missing skip" in capsys.readouterr().err
    with warnings.catch_warnings(action="default"):
        assert main([*command, "--missing", "skip"]) == 0
    assert "warning: The seed 99" in capsys.readouterr().err
    expected = ppr.ppr_path(ppr.read_graph("karate.csv"), [0, 4]).best
    assert list(map(int, (tmp_path / "out.txt").read_text().split())) == expected.nodes


def test_the_guesses_go_to_standard_error(tmp_path, capsys):
    (tmp_path / "seen.csv").write_text("user,film,stars\n1,1,4\n1,2,3\n2,1,5\n")
    assert main(["community", "seen.csv", "--seed", "1"]) == 1
    assert "--two-mode" in capsys.readouterr().err
    assert main(["community", "seen.csv", "--seed", "user 1", "--two-mode"]) == 0
    line = capsys.readouterr().err.splitlines()[0]
    assert "column 'user' to column 'film'; columns not used: 'stars'" in line


def test_explore_writes_a_page_from_a_file_or_a_store(tmp_path):
    ppr.read_graph("karate.csv", store="store")
    for source in ("karate.csv", "store"):
        assert main(["explore", source, "--seed", "0", "-o", f"{source}.html"]) == 0
        assert "<title>Communities around 0</title>" in (tmp_path / f"{source}.html").read_text(
            "utf-8"
        )


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("community missing.csv --seed 0", "No such file: missing.csv"),
        ("community karate.csv --seed 99", "The seed 99 is not in the graph"),
        ("community karate.csv --seed 0 --alpha 2", "alpha must be"),
        ("community karate.csv --seed 0 -o out.doc", "which format"),
        ("community karate.csv --seed 0 -o karate.csv", "would replace the graph"),
        ("explore karate.csv --seed 0 -o nowhere/page.html", "no such folder"),
    ],
)
def test_a_failure_is_one_line_and_status_1(arguments, message, capsys):
    assert main(arguments.split()) == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert message in line


@pytest.mark.parametrize(
    "arguments", ["", "community karate.csv", "community karate.csv --seed 0 --bogus"]
)
def test_misuse_is_one_line_and_status_2(arguments, capsys):
    with pytest.raises(SystemExit, match="2"):
        main(arguments.split())
    assert len(capsys.readouterr().err.splitlines()) == 1


@pytest.mark.parametrize(
    ("arguments", "text"),
    [("--version", ppr.__version__), ("--help", "demo"), ("explore --help", "--seed LABEL")],
)
def test_help_and_version(arguments, text, capsys):
    with pytest.raises(SystemExit, match="0"):
        main(arguments.split())
    assert text in capsys.readouterr().out


def test_the_demo_names_what_to_install(monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "jupyterlab.labapp", None)
    assert main(["demo"]) == 1
    assert "pip install jupyterlab" in capsys.readouterr().err
