"""Freeing explorers in a real kernel. tests/browser/test_lasting.py adds the page."""

import pytest
from jupyter_client.manager import start_new_kernel

SHOW = "display(ppr.PathExplorer(ppr.datasets.les_miserables(), 'Myriel'))"
N_OPEN = "sum(isinstance(w, ppr.PathExplorer) for w in widget._instances.values())"


def open_after(client, source, metadata, n_open, timeout):
    """Run a cell with a host's metadata, and return how many explorers are open after it."""
    content = {"code": source, "silent": False, "user_expressions": {"open": n_open}}
    client.shell_channel.send(client.session.msg("execute_request", content, metadata=metadata))
    while (reply := client.get_shell_msg(timeout=timeout))["msg_type"] != "execute_reply":
        pass
    assert reply["content"]["status"] == "ok", reply["content"]
    return int(reply["content"]["user_expressions"]["open"]["data"]["text/plain"])


@pytest.fixture
def run():
    manager, client = start_new_kernel()

    def run(source, cell):
        """Run a cell as JupyterLab does, and return how many explorers are open after it."""
        return open_after(client, source, {"cellId": cell}, N_OPEN, timeout=120)

    yield run
    client.stop_channels()
    manager.shutdown_kernel(now=True)


def test_a_cell_that_runs_other_code_as_a_cell_keeps_its_explorer(run):
    assert run("import pprwidget as ppr\nfrom ipywidgets.widgets import widget", "imports") == 0
    for nested in ("run_cell('1')", "run_cell_magic('capture', '', '1')"):
        assert run(f"{SHOW}\nget_ipython().{nested}", "first") == 1
        assert run("get_ipython().run_cell('1')", "second") == 1
        assert run("pass", "first") == 0
