"""Find and explore the communities around a node, with seeded PageRank solution paths."""

from pprwidget import datasets
from pprwidget.graph.graph import Graph
from pprwidget.paths.community import Community
from pprwidget.paths.path import IncompletePathWarning, SolutionPath
from pprwidget.paths.solvers import exact_path, ppr_grid, ppr_path, ppr_push
