"""Find and explore the communities around a node, with seeded PageRank solution paths."""

from typing import TYPE_CHECKING, Any

from pprwidget import datasets
from pprwidget._cache import fill_in_background as _fill_in_background
from pprwidget._version import __version__
from pprwidget.api.batch.find_modules import find_modules
from pprwidget.api.batch.scan import scan
from pprwidget.api.batch.survey import survey
from pprwidget.api.candidates import rank_candidates
from pprwidget.api.community import Community, StableCommunity
from pprwidget.api.find_community import find_community, find_levels
from pprwidget.api.levels import Levels
from pprwidget.api.modules import Modules
from pprwidget.api.path import IncompletePathWarning, SolutionPath
from pprwidget.api.solvers import exact_path, ppr_grid, ppr_path, ppr_push
from pprwidget.graph.graph import Graph
from pprwidget.graph.reading import read_graph

if TYPE_CHECKING:
    from pprwidget.widget.explorer import PathExplorer

__all__ = [
    "Community",
    "Graph",
    "IncompletePathWarning",
    "Levels",
    "Modules",
    "PathExplorer",
    "SolutionPath",
    "StableCommunity",
    "__version__",
    "datasets",
    "exact_path",
    "find_community",
    "find_levels",
    "find_modules",
    "ppr_grid",
    "ppr_path",
    "ppr_push",
    "rank_candidates",
    "read_graph",
    "scan",
    "survey",
]


def __dir__() -> list[str]:
    return __all__


if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        # Imported on first use, so that scripts and workers do not load the widget libraries.
        if name == "PathExplorer":
            _fill_in_background()  # while the widget libraries load
            from pprwidget.widget.explorer import PathExplorer

            return PathExplorer
        raise AttributeError(f"module 'pprwidget' has no attribute {name!r}")
