import sys

import numpy as np
import pytest
from matplotlib.figure import Figure

import pprwidget as ppr
from pprwidget.results import plot


def draw(path):
    return path.plot(Figure().subplots())


def test_the_figure_has_all_the_parts_of_the_papers(nested):
    path = ppr.ppr_path(nested, 0)
    ax = draw(path)
    lines = ax.collections[0].get_segments()
    ends = sorted(line[-1, 1] for line in lines)
    np.testing.assert_allclose(ends, np.sort(path.values(path.eps[-1])))
    cut, diagonal, *markers = ax.lines
    assert cut.get_ydata()[-1] == path.threshold[-1]
    np.testing.assert_allclose(diagonal.get_ydata(), 0.1 / np.array(diagonal.get_xdata()))
    starts = [1 / community.eps_range[0] for community in path.communities()]
    assert sorted(marker.get_xdata()[0] for marker in markers) == sorted(starts)
    assert any(text.get_text().startswith("φ = ") for text in ax.texts)
    assert (ax.get_xscale(), ax.get_yscale()) == ("log", "log")


@pytest.mark.parametrize("solver", [ppr.ppr_grid, ppr.ppr_push, ppr.exact_path])
def test_every_solver_plots(solver, nested, tmp_path):
    path = solver(nested, 0)
    ax = draw(path)
    ax.figure.savefig(tmp_path / "figure.pdf")
    assert len(ax.collections[0].get_segments()) == len(path.nodes)


def test_it_says_when_lines_are_left_out(nested, monkeypatch):
    monkeypatch.setattr(plot, "_MOST_LINES", 50)
    assert any("50 of " in text.get_text() for text in draw(ppr.ppr_path(nested, 0)).texts)


def test_without_matplotlib_it_gives_the_command(nested, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib.pyplot", None)
    with pytest.raises(ImportError, match="pip install matplotlib"):
        ppr.ppr_push(nested, 0).plot()
