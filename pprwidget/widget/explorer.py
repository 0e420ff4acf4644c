"""The public `PathExplorer`."""

from __future__ import annotations

from typing import Any, NoReturn

from pprwidget import _checks as checks
from pprwidget._display import count, some_of
from pprwidget._files import FilePath
from pprwidget.graph.graph import data_of
from pprwidget.graph.opening import open_graph
from pprwidget.results.community import labelled_set_of
from pprwidget.results.exports.formats import export
from pprwidget.results.path import SolutionPath, solved_of, warn_if_incomplete
from pprwidget.widget.attributes import check_pos
from pprwidget.widget.base import SETTABLE, ExplorerBase
from pprwidget.widget.controller import Controller
from pprwidget.widget.html_export import write_html
from pprwidget.widget.position import Position
from pprwidget.widget.request import Request
from pprwidget.widget.serialization import Message
from pprwidget.widget.state import membership_export
from pprwidget.widget.worker import compiling_notice


class PathExplorer(ExplorerBase):
    """Explore the communities around some seeds: slide through eps, pick nodes, export a set.

    Parameters
    ----------
    graph
        A `Graph`, anything that `Graph` takes, a file or a store, or a `SolutionPath` to show.
    seeds
        One label, a list, or a mapping of label to mass. With none, it opens on a survey.
    pos
        Positions for the network: a mapping or DataFrame by label, or an array of shape (n, 2).
        By default, the attributes `x` and `y`, or else a force layout.
    height
        In pixels.
    **options
        `solver` ("path", "grid", "push" or "exact"), that solver's options, and first values for
        the traits below. Without `eps_min`, it stops at a few thousand nodes.

    Attributes
    ----------
    eps : float
        The accuracy on screen. Setting it picks the first record at or below the value.
    size : int or None
        Where the sweep is cut; None for the best cut, or the recommended one until eps moves.
    selected : list
        The labels of the selected nodes.
    seeds : list or dict
        Setting it computes a new path.
    color_by
        An attribute's name; None colours by value.
    community, path
        The set and the path on screen. Read-only, and None while there are no seeds.
    kept
        A read-only mapping of name to `Community`, which `keep` adds to.
    """

    def __init__(
        self, graph: Any, seeds: Any = None, *, pos: Any = None, height: int = 600, **options: Any
    ) -> None:
        height = checks.whole_number("height", height, 360, 10_000)
        traits = {name: options.pop(name) for name in SETTABLE if name in options}
        layout = {"layout": options.pop("layout")} if "layout" in options else {}
        with compiling_notice():
            controller = Controller(_first_position(graph, seeds, pos, options), pos, height)
        for name, value in traits.items():
            controller.state = controller.state.with_trait(name, value)
        super().__init__(controller, **layout)

    def export(self, file: FilePath) -> None:
        """Write the set on screen, as `Community.export` does."""
        self._controller.state.shown().export(file)

    def keep(self, name: str | None = None) -> None:
        """Put the set on screen into `kept`. Without a name, it is called by its size and seed."""
        with self._changing():
            self._controller.state = self._controller.state.with_kept(name)

    def export_kept(self, file: FilePath) -> None:
        """Write a row for each node of any kept set, and a column of ones and zeros for each set.

        The suffix is .csv, .xlsx or .graphml. The last two hold the edges and the provenance too.
        """
        state = self._controller.state
        export(membership_export(state.graph, state.kept), file, (".csv", ".xlsx", ".graphml"))

    def save_html(self, file: FilePath) -> None:
        """Write the explorer as one page that works with no kernel and no network."""
        with self._lock:
            with self._changing():
                self._controller.state.shown()
                self._controller.finish_scene()
            view: Message = {**self._view, "unreached": [], "ack": None}
            status = self._controller.status() | {"busy": None, "error": ""}
            state = {"scene": self._scene, "view": view, "kept": self._kept, "status": status}
            title = f"Communities around {some_of(self.seeds)}"
        write_html(file, title, state)

    def __reduce_ex__(self, _: Any = None) -> NoReturn:
        raise TypeError(
            "An explorer belongs to a live page, so it cannot be pickled or copied. Save its path "
            "with explorer.path.save(file), its set with explorer.export(file), or the page with "
            "explorer.save_html(file). PathExplorer(explorer.path) opens a second explorer."
        )

    __copy__ = __deepcopy__ = __reduce_ex__

    def __repr__(self) -> str:
        community = self._trait_values.get("community")
        if community is None:
            return "<PathExplorer: no seeds yet>"
        return (
            f"<PathExplorer: {count(community.size, 'node')} around {some_of(self.seeds)}, "
            f"{labelled_set_of(community).figures()}. {labelled_set_of(community).explanation()}>"
        )

    def _repr_mimebundle_(self, **options: Any) -> Any:
        data, metadata = super()._repr_mimebundle_(**options) or ({}, {})
        lines = [repr(self)]
        if self.community is not None:
            lines.append(f"Members: {some_of(self.community.nodes)}")
        return {**data, "text/plain": "\n".join(lines)}, metadata


def _first_position(graph: Any, seeds: Any, pos: Any, options: dict[str, Any]) -> Position:
    if isinstance(graph, SolutionPath):
        if seeds is not None or options:
            given = next(iter(options), "seeds")
            raise TypeError(f"A path is already computed, so {given!r} cannot be given with it.")
        check_pos(data_of(graph.graph), pos)
        return Position(Request.from_path(graph), graph)
    graph = open_graph(graph)
    check_pos(data_of(graph), pos)
    request = Request.from_options(graph, seeds, options)
    path = request.compute()
    if path:
        warn_if_incomplete(solved_of(path))
    return Position(request, path)
