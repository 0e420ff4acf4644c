import inspect
import pickle

import pytest

import pprwidget as ppr
from pprwidget.solvers.registry import SOLVERS


@pytest.mark.parametrize("solver", SOLVERS.values(), ids=SOLVERS)
def test_each_signature_agrees_with_the_table(solver):
    _, _, *options = inspect.signature(getattr(ppr, solver.function_name)).parameters.values()
    expected = {solver.keyword(name): default for name, default in solver.defaults.items()}
    assert {option.name: option.default for option in options} == expected | {"missing": "error"}


def test_a_path_and_its_sets_can_be_pickled(nested):
    path = ppr.ppr_grid(nested, 0)
    copy, best = pickle.loads(pickle.dumps((path, path.best)))
    assert copy.extend(1e-5).best.nodes == path.extend(1e-5).best.nodes
    assert best.nodes == path.best.nodes
