"""Carrying out the page's commands. `protocol` lists them."""

import base64
from functools import partial
from typing import assert_never

import msgspec
from msgspec import UNSET

from pprwidget.graph.search import NodeSearch
from pprwidget.widget import protocol as p
from pprwidget.widget.controller import Controller
from pprwidget.widget.host.lifetime import Outputs
from pprwidget.widget.names import describe_nodes
from pprwidget.widget.paste import read_list, why_missing
from pprwidget.widget.previews.loading import PreviewLoader
from pprwidget.widget.saving.downloads import file_content
from pprwidget.widget.saving.work_codec import WorkCodec
from pprwidget.widget.scene.attributes import colour_choices
from pprwidget.widget.serialization import text

_MAX_LISTED, _MAX_MATCHES = 8, 10_000


class Dispatcher:
    def __init__(
        self,
        controller: Controller,
        previews: PreviewLoader | None,
        codec: WorkCodec,
        outputs: Outputs,
    ) -> None:
        self._controller, self._previews = controller, previews
        self._codec, self._outputs = codec, outputs
        graph, texts = controller.state.graph, previews.source.searched if previews else list
        self._search = NodeSearch(graph, texts)
        self.ack = ""  # of the page's last change

    def handle(self, command: p.StateCommand) -> p.Reply | None:
        """A command that does not apply to the present state changes nothing."""
        controller = self._controller
        match command:
            case p.Poll():
                controller.collect()
            case p.Change():
                self._follow(command)
            case p.Press("cancel"):
                controller.cancel()
            case p.Search(query):
                return self._find(query)
            case p.Paste(names):
                earlier = controller.state.requested
                if (pasted := read_list(controller.state.graph, names)).nodes:
                    controller.in_turn(partial(controller.add_seeds, pasted.nodes, as_list=True))
                return p.Notice(
                    text(pasted.report(0 if earlier.is_sampled else len(earlier.seeds)))
                )
            case p.Previews(nodes):
                ready = self._previews.fetch(nodes) if self._previews else {}
                return p.Ready({str(node): preview for node, preview in ready.items()})
            case p.Save(token, what, suffix):
                content = file_content(controller.state, self._codec, what, suffix)
                return p.Saved(token, what + suffix, base64.b64encode(content).decode())
            case p.Mounted(view, change):
                self._outputs.view_changed(view, change)
            case _:
                controller.in_turn(partial(self._act, command), is_mark=isinstance(command, p.Mark))
        controller.run_waiting()
        return None

    def _act(self, command: p.Action) -> None:
        controller = self._controller
        match command:
            case p.Visit(place):
                controller.visit(place)
            case p.Mark(yes, no, asked):
                controller.mark(yes, no, asked=asked)
            case p.Unmark(nodes):
                controller.unmark(nodes)
            case p.Hint(size):
                controller.set_hint(size)
            case p.Settings():
                given = msgspec.structs.asdict(command).items()
                controller.set_options(**{name: each for name, each in given if each is not UNSET})
            case p.OnNode("seed", node, others):
                controller.use_as_seeds([*others, node])
            case p.OnNode("add", node, others):
                controller.add_seeds([*others, node], as_list=bool(others))
            case p.OnNode(action, node):
                {
                    "explore": controller.explore,
                    "open": controller.open_unplaced,
                    "similar": self._select_similar,
                }[action](node)
            case p.Open(module):
                controller.open_module(module)
            case p.Press(button):
                {
                    "deeper": controller.go_deeper,
                    "refine": controller.refine,
                    "only": controller.move_only_marked,
                    "review": controller.review,
                    "clear": controller.clear,
                    "overview": controller.go_back,
                    "survey": controller.overview.ask_for_survey,
                }[button]()
            case p.Keep(name, module, replaces):
                controller.keep(name, module, replaces=replaces)
            case p.Rename(old, new):
                controller.rename(old, new)
            case p.Forget(name):
                if name in controller.state.kept:  # another page may have been quicker
                    controller.forget(name)
            case _:
                assert_never(command)

    def _follow(self, change: p.Change) -> None:
        controller, graph, self.ack = self._controller, self._controller.state.graph, change.ack
        if change.place is not UNSET:
            controller.follow_page(change.place)
        if change.selected is not UNSET:
            controller.select(change.selected)
        if change.color_by is not UNSET:
            named = (
                each for each, name in colour_choices(graph).items() if name == change.color_by
            )
            controller.set_trait("color_by", next(named, None))

    def _find(self, query: str) -> p.Matches:
        graph = self._controller.state.graph
        found = dict.fromkeys(self._search.find(query, _MAX_MATCHES), "")
        for column, nodes in self._search.find_in_texts(query):
            for node in nodes[:_MAX_MATCHES].tolist():
                found.setdefault(node, text(column))
        matches = list(found)[:_MAX_MATCHES]
        first, why = matches[:_MAX_LISTED], "" if found else text(why_missing(graph, query))
        return p.Matches(
            query, describe_nodes(graph, first), [found[n] for n in first], matches, why
        )

    def _select_similar(self, node: int) -> None:
        state = self._controller.state
        if (path := state.position.path) and state.position.solved.entry_of(node) is not None:
            similar = path.similar(state.graph.labels.label(node))
            self._controller.select([*state.graph.labels.nodes(similar.index[::-1]).tolist(), node])
