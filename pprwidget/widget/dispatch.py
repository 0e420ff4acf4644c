"""Answering the page's messages. `protocol` lists them."""

import base64
from functools import partial

from msgspec import UNSET

from pprwidget.graph.search import NodeSearch
from pprwidget.widget import protocol as p
from pprwidget.widget.commands import act, add_seeds
from pprwidget.widget.controller import Controller
from pprwidget.widget.host.lifetime import Outputs
from pprwidget.widget.names import describe_nodes, word_rows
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
                    controller.in_turn(partial(add_seeds, controller, pasted.nodes, as_list=True))
                return p.Notice(
                    text(pasted.report(0 if earlier.is_sampled else len(earlier.seeds)))
                )
            case p.Previews(nodes):
                ready = self._previews.fetch(nodes) if self._previews else {}
                return p.Ready({str(node): preview for node, preview in ready.items()})
            case p.CountWords(token, nodes):
                return p.Words(token, word_rows(controller.state.graph, nodes))
            case p.Save(token, what, suffix):
                content = file_content(controller.state, self._codec, what, suffix)
                return p.Saved(token, what + suffix, base64.b64encode(content).decode())
            case p.Mounted(view, change):
                self._outputs.view_changed(view, change)
            case _:
                controller.in_turn(
                    partial(act, controller, command), is_mark=isinstance(command, p.Mark)
                )
        controller.run_waiting()
        return None

    def _follow(self, change: p.Change) -> None:
        controller, graph, self.ack = self._controller, self._controller.state.graph, change.ack
        position = change.place is not UNSET and controller.state.on_this_path(change.place)
        if position and position.path:
            controller.state = controller.state.at(position)
        if change.selected is not UNSET:
            controller.state = controller.state.selecting(change.selected)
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
