import nbclient
import nbformat
import pytest

from tests.conftest import ROOT

NOTEBOOKS = sorted((ROOT / "notebooks").glob("*.ipynb"))


@pytest.mark.parametrize("file", NOTEBOOKS, ids=lambda file: file.stem)
def test_a_notebook_is_stored_clean_and_runs_without_warnings(file, tmp_path, request, monkeypatch):
    if "paper" in file.name:
        monkeypatch.setenv("PPRWIDGET_GRAPHS", str(request.getfixturevalue("shared") / "graphs"))
    notebook = nbformat.read(file, as_version=4)
    assert not any(cell.get("outputs") for cell in notebook.cells)
    nbclient.execute(notebook, cwd=tmp_path, timeout=120, store_widget_state=False)
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert len(outputs) >= (1 if "dashboard" in file.name else 3)
    assert not [output.text for output in outputs if "Warning" in output.get("text", "")]
