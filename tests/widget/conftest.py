import pytest

import pprwidget as ppr
from pprwidget.widget import controller


@pytest.fixture(autouse=True)
def no_pause(monkeypatch):
    monkeypatch.setattr(controller, "_PAUSE", 0)


@pytest.fixture
def explorer():
    explorer = ppr.PathExplorer(ppr.datasets.les_miserables(), "Myriel")
    yield explorer
    explorer.close()
