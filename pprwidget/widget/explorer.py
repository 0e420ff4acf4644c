"""The public `PathExplorer`."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from typing import Any, NoReturn

from pprwidget import _checks as checks
from pprwidget._display import count, some_of
from pprwidget._files import FilePath, as_path
from pprwidget._warnings import warn
from pprwidget.api.community import labelled_set_of, marked_nodes
from pprwidget.api.export.formats import export
from pprwidget.api.export.membership import LONG_SUFFIXES, MEMBERSHIP_SUFFIXES
from pprwidget.api.modules import Modules
from pprwidget.api.path import SolutionPath, solved_of, warn_if_incomplete
from pprwidget.graph.evidence import resolve_evidence
from pprwidget.graph.graph import data_of
from pprwidget.graph.reading import open_graph
from pprwidget.widget.base import ExplorerBase
from pprwidget.widget.commands import mark
from pprwidget.widget.controller import Controller
from pprwidget.widget.host.worker import compiling_notice
from pprwidget.widget.messages import describe_groups, describe_view
from pprwidget.widget.previews.loading import preview_source, saved_previews
from pprwidget.widget.protocol import SavedPage
from pprwidget.widget.saving.autosave import Autosave
from pprwidget.widget.saving.page import write_html
from pprwidget.widget.saving.work_codec import WorkCodec
from pprwidget.widget.saving.work_file import Json, from_bytes, write_work
from pprwidget.widget.scene.attributes import check_pos
from pprwidget.widget.state.kept import kept_content
from pprwidget.widget.state.position import Position
from pprwidget.widget.state.request import Request
from pprwidget.widget.traits import SETTABLE
from pprwidget.widget.views import Views


class PathExplorer(ExplorerBase):
    """Explore the communities around some seeds: slide through eps, pick nodes, export a set.

    Parameters
    ----------
    graph : Graph, SolutionPath, file, or anything that `Graph` takes
        The graph, a file or store to read it from, or a computed path to show.
    seeds : label, list or dict, optional
        One label, several, or a mapping of label to mass. With none, the explorer opens on a
        survey of the graph's communities. A list that falls into groups opens on a card for each.
    exclude : label, list of labels, or boolean mask, optional
        Nodes that do not belong, as in `find_community`.
    size_hint : number, optional
        About how many nodes the community has, as in `find_community`.
    pos : mapping, DataFrame or array of shape (n, 2), optional
        Where to draw each node: by label, or as an array in the sequence of `graph.labels`.
        By default, the attributes `x` and `y`, or `lat` and `lon`, or else a force layout.
    preview : str, array of images, mapping or function, optional
        What each node looks like: the name of a text attribute; images or texts in the order of
        `graph.labels`; or a mapping or a function from a label to text or an image. An image is
        an array, a PIL image, the bytes of a PNG or JPEG, or a `pathlib.Path`. Previews are read
        only when they come into sight, in a background thread.
    height : int, default 600
        In pixels, from 360 to 10,000.
    overview : bool, default True
        Whether seeds that fall into groups open on a card for each. With False, new seeds always
        show their one set, as a dashboard needs.
    autosave : str or path, optional
        A JSON file to resume from if it exists, and to write the work to after each change. Seeds
        and options that differ from the last call's win over the file; the kept sets stay.
    **options
        `solver` ("path", "grid", "push" or "exact"), that solver's options, and first values for
        `eps`, `size`, `selected` and `color_by`. Without `eps_min`, the path stops at a few
        thousand nodes.

    Raises
    ------
    ValueError
        If a seed or an excluded node is not in the graph, a node is both, `size_hint` is below the
        number of seeds, or an option, `pos`, `preview` or `height` has a bad value. Also if the
        `autosave` file is damaged, or is not saved work.
    TypeError
        If an option is unknown, or if seeds or solver options come with a computed path.

    Examples
    --------
    >>> import pprwidget as ppr
    >>> explorer = ppr.PathExplorer(ppr.datasets.les_miserables(), "Myriel")
    >>> "Napoleon" in explorer.community
    True
    >>> explorer.size = 5
    >>> len(explorer.community)
    5
    >>> explorer.exclude = ["Napoleon"]
    >>> "Napoleon" in explorer.community
    False
    """

    def __init__(
        self,
        graph: Any,
        seeds: Any = None,
        *,
        exclude: Any = (),
        size_hint: float | None = None,
        pos: Any = None,
        preview: Any = None,
        height: int = 600,
        overview: bool = True,
        autosave: FilePath | None = None,
        **options: Any,
    ) -> None:
        height = checks.whole_number("height", height, 360, 10_000)
        traits = {name: options.pop(name) for name in SETTABLE if name in options}
        hovered = traits.pop("hovered", None)
        layout = {"layout": options.pop("layout")} if "layout" in options else {}
        with compiling_notice():
            first = _first_position(graph, seeds, (exclude, size_hint), pos, options)
            source = preview_source(first.request.data, preview)
            first = replace(first, request=replace(first.request, texts=source and source.texts))
            controller = Controller(first, pos, height, has_cards=bool(overview))
        for name, value in traits.items():
            controller.set_trait(name, value)
        codec = WorkCodec(controller.state, traits)
        saver = None if autosave is None else Autosave(autosave, codec)
        with compiling_notice():
            if saver and (resumed := saver.resume(controller.state)) is not controller.state:
                controller.restore(resumed)
        super().__init__(controller, source, codec, saver, **layout)
        if hovered is not None:
            self.hovered = hovered

    @classmethod
    def load(cls, file: FilePath, graph: Any, **options: Any) -> PathExplorer:
        """Open an explorer on the work that `save`, `autosave=` or the *Export* menu wrote.

        Sets come back by label. If the graph has changed, a warning says what differs, and what
        still applies is loaded.

        Parameters
        ----------
        file : str or path
            The JSON file. It is only read.
        graph : Graph, file, or anything that `Graph` takes
            The graph that was explored, with its nodes in any order.
        **options
            Those that the file does not hold: `pos`, `preview`, `height`, `overview` and `layout`.

        Returns
        -------
        PathExplorer

        Raises
        ------
        ValueError
            If the file is damaged, is not saved work, or comes from a later release.
        TypeError
            If any other option is given.

        Examples
        --------
        >>> import pprwidget as ppr
        >>> graph = ppr.datasets.les_miserables()
        >>> ppr.PathExplorer(graph, "Myriel").save("myriel.json")
        >>> ppr.PathExplorer.load("myriel.json", graph).seeds
        ['Myriel']
        """
        if others := sorted(set(options) - {"pos", "preview", "height", "overview", "layout"}):
            raise TypeError(
                f"load takes pos, preview, height, overview and layout, but not {others[0]!r}. "
                "To go on saving to the file, open it with PathExplorer(graph, autosave=file)."
            )
        source = as_path(file)
        saved = from_bytes(source.read_bytes(), source)
        explorer = cls(open_graph(graph), **options)
        try:
            explorer._load(saved, source)
        except BaseException:
            explorer.close()
            raise
        return explorer

    def _load(self, saved: Json, file: Path) -> None:
        with compiling_notice(), self._changing():
            found = self._codec.restore(saved, file, self._controller.state)
            self._controller.restore(found.state)
        for remark in found.remarks:
            print(remark)
        if found.differences:
            warn(f"The graph has changed since {file.name} was saved. {found.differences}")

    def save(self, file: FilePath) -> None:
        """Write the seeds, marks, settings, cut, edits, selection, colouring and kept sets as JSON.

        Parameters
        ----------
        file : str or path
            A new file, or one that holds saved work, which is replaced in one step.

        Raises
        ------
        ValueError
            If the file exists and holds anything else. It is left as it is.

        Examples
        --------
        >>> import pprwidget as ppr
        >>> graph = ppr.datasets.les_miserables()
        >>> explorer = ppr.PathExplorer(graph, "Myriel")
        >>> explorer.keep("bishop")
        >>> explorer.save("bishop.json")
        >>> list(ppr.PathExplorer.load("bishop.json", graph).kept)
        ['bishop']
        """
        with self._acting():
            if self._autosave:
                self._autosave.flush()  # or it would take this write for someone else's
            write_work(as_path(file), self._codec.describe(self._controller.state))

    @property
    def views(self) -> Views:
        """The parts `header`, `plot`, `slider`, `network` and `table`, each as a widget.

        Examples
        --------
        >>> import ipywidgets
        >>> import pprwidget as ppr
        >>> explorer = ppr.PathExplorer(ppr.datasets.les_miserables(), "Myriel")
        >>> dashboard = ipywidgets.VBox([explorer.views.plot, explorer.views.slider])
        """
        return Views(self, self._outputs)

    @property
    def modules(self) -> Modules | None:
        """The modules on the overview's cards, or None if there is no list to split.

        It waits for the grouping, and stays while a card is open. A module that you have corrected
        has its new members and seeds, and keeps the `p` of the seeds that it began with.

        Examples
        --------
        >>> import pprwidget as ppr
        >>> seeds = ["Myriel", "Napoleon", "Dahlia", "Zephine"]
        >>> explorer = ppr.PathExplorer(ppr.datasets.les_miserables(), seeds)
        >>> [module.seeds for module in explorer.modules]
        [['Napoleon', 'Myriel'], ['Dahlia', 'Zephine']]
        """
        if self._controller.state.work.lacks_modules:
            with self._changing():
                self._controller.split_now()
        if (known := self._controller.state.work.current_list) and known.error:
            warn(known.error)
        return known.public if known and not known.error else None

    def export(self, file: FilePath) -> None:
        """Write the set on screen to a file, as `Community.export` does.

        On the overview of a list it warns, as that set is not shown: use `modules.export`.

        Parameters
        ----------
        file : str or path
            Its suffix gives the format: .csv, .json, .xlsx, .graphml, .gexf, .cyjs or .txt.

        Raises
        ------
        ValueError
            If the explorer has no seeds, or the suffix is none of those.

        Examples
        --------
        >>> import pprwidget as ppr
        >>> explorer = ppr.PathExplorer(ppr.datasets.les_miserables(), "Myriel")
        >>> explorer.export("community.csv")
        """
        (found := (state := self._controller.state).shown()).export(file)
        # Grouping a long list leaves the overview if it has under two modules.
        if state.shows_overview and self.modules is not None and self._published.shows_overview:
            warn(
                f"This wrote one set of {count(found.size, 'node')} around all the seeds, which "
                "the overview does not show. For its modules, use explorer.modules.export(file)."
            )

    def correct(self, *, yes: Any = (), no: Any = (), asked: bool = False) -> None:
        """Say that nodes belong to the set on screen or do not, as the *Yes* and *No* buttons do.

        Others like them may follow, as in `Community.correct`. *Undo* takes it back.

        Parameters
        ----------
        yes : label, list of labels, or boolean mask, optional
            Nodes that belong. They join `seeds`.
        no : label, list of labels, or boolean mask, optional
            Nodes that do not belong. They join `exclude`.
        asked : bool, default False
            Whether the nodes came from `community.questions`, as those under *Review* do.

        Raises
        ------
        ValueError
            If a node is not in the graph or is in both lists, or if no seed would be left.

        Examples
        --------
        >>> import pprwidget as ppr
        >>> explorer = ppr.PathExplorer(ppr.datasets.les_miserables(), "Fantine")
        >>> explorer.correct(no="Dahlia")
        >>> "Dahlia" in explorer.community, explorer.exclude
        (False, ['Dahlia'])
        """
        belonging, others = marked_nodes(self._controller.state.graph, yes, no)
        with compiling_notice(), self._acting() as controller:
            mark(controller, belonging.tolist(), others.tolist(), asked=bool(asked))
            controller.follow_now()

    def keep(self, name: str | None = None, *, replace: bool = False) -> None:
        """Add the set on screen to `kept`. If it is there under this name already, nothing changes.

        Parameters
        ----------
        name : str, optional
            By default the set is named by its size and first seed, as in "10 around Myriel".
        replace : bool, default False
            Whether it may take the place of another set of this name.

        Raises
        ------
        ValueError
            If there is no set on screen, or the name is blank, "node", or another set's.

        Examples
        --------
        >>> import pprwidget as ppr
        >>> explorer = ppr.PathExplorer(ppr.datasets.les_miserables(), "Myriel")
        >>> explorer.keep("bishop")
        >>> list(explorer.kept)
        ['bishop']
        """
        with self._acting() as controller:
            controller.state = controller.state.keeping(name, replaces=bool(replace))

    def rename(self, old: str, new: str) -> None:
        """Give a kept set another name. It keeps its place in `kept`.

        Parameters
        ----------
        old, new : str
            Its present name, and the one that it is to have.

        Raises
        ------
        ValueError
            If no set is kept as `old`, or `new` is blank, "node", or another set's name.

        Examples
        --------
        >>> import pprwidget as ppr
        >>> explorer = ppr.PathExplorer(ppr.datasets.les_miserables(), "Myriel")
        >>> explorer.keep("first")
        >>> explorer.rename("first", "bishop")
        >>> list(explorer.kept)
        ['bishop']
        """
        with self._acting() as controller:
            controller.state = controller.state.renaming(old, new)

    def forget(self, name: str) -> None:
        """Remove a set from `kept`. *Undo* brings it back.

        Parameters
        ----------
        name : str
            The set's name.

        Raises
        ------
        ValueError
            If no set is kept under this name.

        Examples
        --------
        >>> import pprwidget as ppr
        >>> explorer = ppr.PathExplorer(ppr.datasets.les_miserables(), "Myriel")
        >>> explorer.keep("bishop")
        >>> explorer.forget("bishop")
        >>> list(explorer.kept)
        []
        """
        with self._acting() as controller:
            controller.state = controller.state.forgetting(name)

    def export_kept(self, file: FilePath, *, long: bool = False) -> None:
        """Write a row for each node of any kept set, with a column of 1 or 0 for each set.

        Parameters
        ----------
        file : str or path
            Its suffix gives the format: .csv, .xlsx or .graphml. The last two also hold the edges,
            and how each set was found.
        long : bool, default False
            Write a row for each member of each set instead, as .csv or .xlsx. Its columns are
            `node`, `set`, `how` ("seed", "yes" or "found"), `also_in` (the other kept sets that
            hold the node) and the attributes.

        Raises
        ------
        ValueError
            If no set has been kept, or the suffix is none of those.

        Examples
        --------
        >>> import pandas as pd
        >>> import pprwidget as ppr
        >>> explorer = ppr.PathExplorer(ppr.datasets.les_miserables(), "Myriel")
        >>> explorer.keep("bishop")
        >>> explorer.export_kept("kept.csv")
        >>> list(pd.read_csv("kept.csv").columns)
        ['node', 'bishop']
        """
        state = self._controller.state
        content = kept_content(state.graph, state.kept, long=long)
        export(content, file, LONG_SUFFIXES if long else MEMBERSHIP_SUFFIXES)

    def save_html(self, file: FilePath) -> None:
        """Write the explorer as one page that works with no kernel and no network.

        The page holds the labels, edges and attributes of the nodes reached, of their neighbours,
        of the nodes under *Review* and of the kept sets, and the labels of the members of the
        seeds' modules. It holds up to 10 MB of previews, those of the sets and of *Review*
        first, and warns if some of these do not fit. Controls that need Python are left out.

        Parameters
        ----------
        file : str or path
            The HTML file to write.

        Raises
        ------
        ValueError
            If the explorer has no seeds.

        Examples
        --------
        >>> import pprwidget as ppr
        >>> explorer = ppr.PathExplorer(ppr.datasets.les_miserables(), "Myriel")
        >>> explorer.save_html("myriel.html")
        """
        with self._lock:
            with self._acting() as controller:
                controller.state.shown()
                controller.finish_scene()
            shown, status = self._controller.state, self._controller.status()
            page: SavedPage = {
                "scene": shown.scene,
                "view": {**describe_view(shown), "unreached": []},
                "levels": self._levels,
                "kept": self._kept,
                "groups": describe_groups(shown),
                "status": {**status, "busy": None, "survey": None, "splitting": None, "error": ""},
                "previews": None,
            }
            title = f"Communities around {some_of(self.seeds)}"
        if self._preview:
            page["previews"] = saved_previews(self._preview, shown)
        write_html(file, title, page)

    def __reduce_ex__(self, _: Any = None) -> NoReturn:
        raise TypeError(
            "An explorer belongs to a live page, so it cannot be pickled or copied. Save its work "
            "with explorer.save(file), its path with explorer.path.save(file), its set with "
            "explorer.export(file), or the page with explorer.save_html(file). "
            "PathExplorer(explorer.path) opens a second explorer."
        )

    __copy__ = __deepcopy__ = __reduce_ex__

    def __repr__(self) -> str:
        community = self._trait_values.get("community")
        if community is None:
            return "<PathExplorer: no seeds yet>"
        answer = self._published.position.answer
        again = " It was found again, in place of your corrections." * bool(
            answer and answer.replaces_corrections
        )
        return (
            f"<PathExplorer: {count(community.size, 'node')} around {some_of(self.seeds)}, "
            f"{labelled_set_of(community).figures()}. {labelled_set_of(community).explanation()}"
            f"{again}>"
        )

    def _repr_mimebundle_(self, **options: Any) -> Any:
        data, metadata = super()._repr_mimebundle_(**options) or ({}, {})
        self._outputs.displayed()
        lines = [repr(self)]
        if self.community is not None:
            lines.append(f"Members: {some_of(self.community.nodes)}")
        return {**data, "text/plain": "\n".join(lines)}, metadata


def _first_position(
    graph: Any, seeds: Any, evidence: tuple[Any, Any], pos: Any, options: dict[str, Any]
) -> Position:
    def with_evidence(request: Request) -> Request:
        return replace(request, evidence=resolve_evidence(request.data, *evidence)).checked()

    if isinstance(graph, SolutionPath):
        if seeds is not None or options:
            given = next(iter(options), "seeds")
            raise TypeError(f"A path is already computed, so {given!r} cannot be given with it.")
        check_pos(data_of(graph.graph), pos)
        return replace(
            Position.of(with_evidence(Request.from_path(graph)), graph), on_overview=False
        )
    graph = open_graph(graph)
    check_pos(data_of(graph), pos)
    request = with_evidence(Request.from_options(graph, seeds, options))
    path = request.compute()
    if path:
        warn_if_incomplete(solved_of(path))
    return Position.of(request, path)
