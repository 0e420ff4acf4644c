"""`autosave=`: resuming, and writers that meet."""

import json
import subprocess
import sys
import threading

import networkx as nx
import pytest

import pprwidget as ppr
from pprwidget.widget.saving import autosave
from tests.widget.test_sets import edit, mark
from tests.widget.test_work import NOVEL, work_of


@pytest.fixture
def file(tmp_path):
    return tmp_path / "work.json"


@pytest.fixture
def run(file):
    """Run the cell."""
    opened = []

    def run(seeds="Myriel", graph=NOVEL, **options):
        opened.append(ppr.PathExplorer(graph, seeds, autosave=file, **options))
        return opened[-1]

    yield run
    for explorer in opened:
        explorer.close()


def kept_in(file):
    return [each["name"] for each in json.loads(file.read_text())["kept"]]


def test_a_cell_that_is_run_again_resumes_and_takes_over(run, file, capsys):
    first = run(size=5)
    assert not capsys.readouterr().out
    first.keep("bishop")
    first.seeds = "Fantine"
    edit(first, add=["Napoleon"])  # not yet written
    second = run(size=5)
    assert capsys.readouterr().out == "Resumed from work.json, with 1 kept set.\n"
    assert work_of(second) == work_of(first)
    first.close()
    second.keep("more")
    assert kept_in(file) == ["bishop", "more"]
    assert [each.name for each in file.parent.glob("*.json")] == ["work.json"]


def test_the_cells_new_seeds_win_once_and_the_kept_sets_stay(run, capsys):
    first = run()
    first.keep("bishop")
    first.exclude = ["Cosette"]
    second = run("Cosette")
    assert "taken from it: seeds." in capsys.readouterr().out
    assert (second.seeds, second.exclude, list(second.kept)) == (["Cosette"], [], ["bishop"])
    second.seeds = "Javert"
    assert run("Cosette").seeds == ["Javert"]


def test_the_cells_new_options_win_and_the_rest_stays(run):
    first = run(None)
    first.seeds, first.exclude = "Myriel", ["Napoleon"]
    edit(first, add=["Gavroche"])
    second = run(None, alpha=0.8, selected=["Javert"])
    assert (second.seeds, second.exclude, second.selected) == (
        ["Myriel", "Gavroche"],
        ["Napoleon"],
        ["Javert"],
    )
    assert second._status["settings"]["alpha"] == 0.8
    assert "Gavroche" in second.community
    assert run(None)._status["settings"]["alpha"] == 0.8
    assert run(None, exclude=["Myriel"]).seeds == []  # the file's seed contradicts it


def test_leaving_out_the_seeds_resumes_all_the_work(run, file):
    first = ppr.PathExplorer(NOVEL, "Myriel", alpha=0.9, exclude="Count", solver="grid")
    mark(first, yes=["Valjean"], no=["Napoleon"])
    first.save(file)
    saved = file.read_text()
    assert work_of(run(None)) == work_of(first)
    assert work_of(run("Myriel", alpha=0.9, exclude="Count", solver="grid")) == work_of(first)
    assert [each.read_text() for each in file.parent.glob("*.json")] == [saved]


@pytest.mark.parametrize("changed", [{"seeds": "Fantine"}, {"alpha": 0.5}, {"size_hint": 30}])
def test_work_that_new_arguments_replace_is_copied_first(run, file, changed, capsys):
    run()
    run(**changed)
    first = run(selected="Javert")
    assert len(list(file.parent.glob("*.json"))) == 1  # so far, there was no work to lose
    mark(first, yes=["Valjean"], no=["Napoleon"])
    run(selected="Javert", **changed)
    assert "The work as it was is in work-old-1.json" in capsys.readouterr().out
    assert work_of(ppr.PathExplorer.load(file.with_stem("work-old-1"), NOVEL)) == work_of(first)


def test_a_slide_is_written_by_a_thread_and_seldom(run, file, monkeypatch):
    explorer, writers, write = run(), [], autosave.Autosave._write
    monkeypatch.setattr(autosave, "_DELAY", 60)
    monkeypatch.setattr(
        autosave.Autosave, "_write", lambda *given: (writers.append(1), write(*given))
    )
    for size in range(1, 9):
        explorer.size = size
    timer = explorer._autosave._timer
    timer.cancel()
    assert not writers
    (thread := threading.Thread(target=timer.function)).start()
    thread.join()
    assert (len(writers), json.loads(file.read_text())["shown"]["size"]) == (1, 8)


def test_an_explorer_that_was_taken_over_saves_beside_the_file(run, file):
    first, second = run(), run()
    with pytest.warns(UserWarning, match=r"saves to work-copy-1\.json"):
        first.keep("first")
    assert "work-copy-1.json" in first._status["autosave"]
    second.keep("second")
    first.keep("again")
    assert kept_in(file) == ["second"]
    assert kept_in(file.with_name("work-copy-1.json")) == ["first", "again"]


def test_taking_the_file_from_another_cell_is_a_warning(run, monkeypatch):
    monkeypatch.setattr(autosave, "running_cell", iter("aab").__next__)
    run(), run()
    with pytest.warns(UserWarning, match="another cell"):
        run()


def test_other_kernels_that_exit_or_are_killed_lose_nothing(run, file):
    def in_another_kernel(code):
        start = (
            "import os, pprwidget as ppr\n"
            f"e = ppr.PathExplorer(ppr.datasets.les_miserables(), 'Myriel', autosave={str(file)!r})"
        )
        subprocess.run([sys.executable, "-c", f"{start}\n{code}"], check=True)

    here = run()
    in_another_kernel("e.keep('killed'); os._exit(0)")
    in_another_kernel("e.size = 3")
    with pytest.warns(UserWarning, match="Another explorer or program"):
        here.size = 7
    assert json.loads(file.with_name("work-copy-1.json").read_text())["shown"]["size"] == 7
    resumed = run()
    assert (list(resumed.kept), resumed.size) == (["killed"], 3)


def test_a_file_that_turns_foreign_stays(run, file):
    explorer = run()
    file.write_text("my notes")
    with pytest.warns(UserWarning, match="work-copy-1"):
        explorer.size = 3
    assert file.read_text() == "my notes"


def test_saving_to_its_own_file_is_no_conflict(run, file):
    explorer = run()
    explorer.size = 3
    explorer.save(file)
    explorer.keep("three")
    assert kept_in(file) == ["three"]


def test_a_failed_write_is_told_and_tried_again(run, file, tmp_path):
    explorer = run()
    away = tmp_path.rename(tmp_path.with_name(f"{tmp_path.name}-away"))
    with pytest.warns(UserWarning, match="could not be saved"):
        explorer.keep("bishop")
    away.rename(tmp_path)
    explorer.size = 3
    assert (kept_in(file), explorer._status["autosave"]) == (["bishop"], "")


def test_another_graph_leaves_a_copy_of_the_work(run, file):
    run().keep("bishop")
    with pytest.warns(UserWarning, match=r"is in work-old-1\.json"):
        assert not run(0, nx.karate_club_graph()).kept
    assert list(ppr.PathExplorer.load(file.with_name("work-old-1.json"), NOVEL).kept) == ["bishop"]


def test_a_missing_folder_is_an_error_at_once(tmp_path):
    with pytest.raises(FileNotFoundError, match="no such folder"):
        ppr.PathExplorer(NOVEL, autosave=tmp_path / "nowhere" / "work.json")
