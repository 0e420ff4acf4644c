import pytest

import pprwidget as ppr


@pytest.fixture
def explorer():
    explorer = ppr.PathExplorer(ppr.datasets.les_miserables(), "Myriel")
    yield explorer
    explorer.close()
