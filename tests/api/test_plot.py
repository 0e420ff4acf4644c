import itertools
import sys

import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.text import Text

import pprwidget as ppr
from pprwidget.api.plot import path as plot


def draw(path):
    return path.plot(Figure().subplots())


def legend(ax):
    return [text.get_text() for text in ax.get_legend().get_texts()]


@pytest.mark.parametrize("solver", [ppr.ppr_path, ppr.ppr_push, ppr.exact_path])
def test_the_seeds_and_the_leading_lines_are_named_at_their_ends(solver):
    seeds = ["Fantine", "Valjean"]
    path = solver(ppr.datasets.les_miserables(), seeds)
    ax, values = draw(path), path.values(path.eps[-1])
    names = {text.get_text(): text for text in ax.texts if text.get_text() in values}
    assert {name for name in names if names[name].get_fontweight() == "bold"} == set(seeds)
    assert sorted(values[list(names)].drop(seeds)) == sorted(values.drop(seeds))[-6:]
    for name, text in names.items():
        assert text.xy == pytest.approx((1 / path.eps[-1], values[name]))
    assert "Best cut" in legend(ax)
    assert any("Least value" in entry for entry in legend(ax)) == (solver is not ppr.exact_path)

    ax.figure.set_size_inches(6, 4)
    FigureCanvasAgg(ax.figure).draw()
    boxes = [*map(Text.get_window_extent, names.values()), ax.get_legend().get_window_extent()]
    assert not any(a.overlaps(b) for a, b in itertools.combinations(boxes, 2))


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


@pytest.mark.parametrize("solver", [ppr.ppr_path, ppr.ppr_grid, ppr.exact_path])
def test_many_lines_are_all_shaded_where_they_lie(solver, nested, monkeypatch):
    monkeypatch.setattr(plot, "_MOST_LINES", 50)
    path = solver(nested, 0, eps_min=1e-5)
    ax = draw(path)
    lines, mesh = ax.collections
    assert len(lines.get_segments()) < len(path.nodes)
    assert f"Density of all {len(path.nodes):,} nodes" in legend(ax)
    corners, counts = mesh.get_coordinates(), mesh.get_array().filled(0)
    for column in (500, 700, 899):
        # The ink above each height is the number of lines above it, between two records.
        eps = 1 / np.sqrt(corners[0, column, 0] * corners[0, column + 1, 0])
        heights, above = corners[:-1, 0, 1], np.cumsum(counts[::-1, column])[::-1]
        earlier = path.eps[path.eps > 1.03 * eps][-1]
        before, after = path.values(earlier), path.values(max(eps / 1.03, path.eps[-1]))
        fewest = (before.to_numpy() > 1.2 * heights[:, None]).sum(axis=1)
        most = (after.to_numpy() > heights[:, None] / 1.2).sum(axis=1)
        assert fewest.max() > 10
        assert np.all((above >= 0.97 * fewest - 1) & (above <= most + 1))


def test_without_matplotlib_it_gives_the_command(nested, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib.pyplot", None)
    with pytest.raises(ImportError, match="pip install matplotlib"):
        ppr.ppr_push(nested, 0).plot()
