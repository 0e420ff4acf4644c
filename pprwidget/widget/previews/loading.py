"""The `preview` argument: what it may be, and fetching previews when the page asks for them."""

import json
import threading
import time
from collections import deque
from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from pprwidget._display import count, some_of
from pprwidget._warnings import warn
from pprwidget.api.community import labelled_set_of
from pprwidget.api.description import describe
from pprwidget.community.cohesion import neighbourhood
from pprwidget.graph.data import GraphData
from pprwidget.graph.texts import Texts, column_texts, node_sample
from pprwidget.widget.previews.thumbnails import (
    DECODING_LARGE,
    Range,
    encode_preview,
    is_image_shape,
    pixel_range,
    shortened,
)
from pprwidget.widget.protocol import Preview
from pprwidget.widget.scene.subgraph import nodes_in
from pprwidget.widget.state.state import State

Reader = Callable[[int], Preview]  # from a node's number to its preview


class PreviewSource(NamedTuple):
    read: Reader
    texts: Texts | None  # None for images, and for a function, which is not called in advance
    searched: Callable[[], list[str]]  # the texts of all nodes, unless they are an attribute


MAX_SAVED_BYTES = 10_000_000
MAX_SAVING_TIME = 30.0  # seconds
_MAX_SAVED_OTHERS = 200
_REPLY_TIME = 0.05  # seconds for which a request may hold up the kernel
_SLOW = 0.5  # seconds after which a call no longer holds up the next
_SLOW_DECODING = 10.0  # the same while a large image is decoded: more threads would only hold more
_MAX_THREADS = 32
_N_SAMPLED = 16
_BATCH = 200


def preview_source(graph: GraphData, preview: Any) -> PreviewSource | None:
    """Check the `preview` argument. No function is called, and no lazy array is read."""
    if preview is None:
        return None
    read, texts = _reader(graph, preview), _texts(graph, preview)
    if texts and not any(texts.of(node_sample(graph.report.n_nodes))):
        texts = None
    if not texts or isinstance(preview, str | int):
        return PreviewSource(read, texts, list)
    return PreviewSource(read, texts, lambda: texts.of(np.arange(graph.report.n_nodes)))


def _reader(graph: GraphData, preview: Any) -> Reader:
    if callable(preview):
        return lambda node: encode_preview(preview(graph.labels.label(node)))
    if isinstance(preview, Mapping | pd.Series):
        if not any(graph.labels.find(key) is not None for key in preview.keys()):  # noqa: SIM118
            raise ValueError(
                f"preview names no node of the graph. Its labels look like "
                f"{graph.labels.label(0)!r}. To go by the order of graph.labels, pass a list."
            )
        return lambda node: encode_preview(preview.get(graph.labels.label(node)))
    columns = list(graph.attributes.columns)
    if isinstance(preview, str | int):
        if preview not in columns:
            known = f"Its attributes are {some_of(columns)}" if columns else "It has none"
            raise ValueError(f"preview={preview!r} is not an attribute of the graph. {known}.")
        at = columns.index(preview)
        return lambda node: encode_preview(graph.attributes.take(np.array([node])).iloc[0, at])
    _check_sequence(graph, preview)
    shared_range = _sampled_range(preview)
    return lambda node: encode_preview(preview[node], shared_range)


def _texts(graph: GraphData, preview: Any) -> Texts | None:
    if isinstance(preview, str | int):
        return column_texts(graph, list(graph.attributes.columns).index(preview))
    labels = graph.labels
    if isinstance(preview, Mapping | pd.Series):
        return Texts(lambda nodes: map(preview.get, labels.listed(nodes)), len(labels))
    if isinstance(preview, list | tuple) or (isinstance(preview, np.ndarray) and preview.ndim == 1):
        return Texts(lambda nodes: (preview[node] for node in nodes.tolist()), len(labels))
    return None


def _check_sequence(graph: GraphData, items: Any) -> None:
    is_indexed = hasattr(items, "__getitem__") and not isinstance(items, pd.DataFrame | bytes)
    shape = tuple(getattr(items, "shape", ()))
    if not is_indexed or not (shape or hasattr(items, "__len__")):
        raise TypeError(
            "preview must be the name of an attribute, an array of images, or a function from a "
            f"label to text or an image, but it is a {type(items).__name__}."
        )
    if (length := shape[0] if shape else len(items)) != graph.report.n_nodes:
        raise ValueError(
            f"preview has {count(length, 'item')}, but the graph has "
            f"{count(graph.report.n_nodes, 'node')}. Give one for each, in the order of "
            "graph.labels, or a function such as lambda label: images[label]."
        )
    if len(shape) > 1 and not is_image_shape(shape[1:]):
        raise ValueError(
            f"preview has shape {shape}, but images need (n, height, width), or 3 or 4 channels "
            "as well. Reshape flat rows, as in pixels.reshape(-1, 28, 28)."
        )


def _sampled_range(images: Any) -> Range | None:
    """Return the range of a few images. A lazy array is left alone, as a read could hang."""
    if not isinstance(images, np.ndarray) or images.ndim == 1:
        return None
    ranges = [pixel_range(image) for image in images[:: -(-len(images) // _N_SAMPLED)]]
    return min(low for low, _ in ranges), max(high for _, high in ranges)


class PreviewLoader:
    """Makes previews in a background thread, which touches no widget (`worker.py` says why).

    Users' functions are seldom safe to call from several threads, so calls go one at a time.
    Only when one is slow does a new thread take over the queue.
    """

    def __init__(self, source: PreviewSource) -> None:
        self.source = source
        self._changed = threading.Condition()
        self._queue: deque[int] = deque()
        self._running: set[int] = set()
        self._ready: dict[int, Preview] = {}
        self._thread: threading.Thread | None = None  # the one that takes from the queue
        self._call_began = 0.0

    def fetch(self, nodes: Iterable[int]) -> dict[int, Preview]:
        """Make these nodes the queue, wait a moment, and hand over all previews that are ready."""
        with self._changed:
            wanted = [node for node in dict.fromkeys(nodes) if node not in self._ready]
            self._queue = deque(node for node in wanted if node not in self._running)
            slow = _SLOW_DECODING if DECODING_LARGE.locked() else _SLOW
            is_held_up = not self._thread or time.monotonic() - self._call_began > slow
            if self._queue and is_held_up and len(self._running) < _MAX_THREADS:
                self._thread = threading.Thread(target=self._run, name="pprwidget", daemon=True)
                self._call_began = time.monotonic()
                self._thread.start()
            self._changed.wait_for(
                lambda: not self._queue and self._running.isdisjoint(wanted), _REPLY_TIME
            )
            ready, self._ready = self._ready, {}
        return ready

    def stop(self) -> None:
        with self._changed:
            self._queue.clear()

    def _run(self) -> None:
        while (node := self._next_node()) is not None:
            try:
                preview = self.source.read(node)
            except BaseException as error:  # even SystemExit is one preview's failure
                preview = {"error": shortened(f"{type(error).__name__}: {error}")}
            with self._changed:
                self._running.remove(node)
                self._ready[node] = preview
                self._changed.notify_all()

    def _next_node(self) -> int | None:
        with self._changed:
            if self._thread is not threading.current_thread():
                return None
            if not self._queue:
                self._thread = None
                return None
            self._running.add(node := self._queue.popleft())
            self._call_began = time.monotonic()
            return node


def saved_previews(source: PreviewSource, state: State) -> dict[str, Preview]:
    """Return the previews for a saved page, as many as its limits of size and time allow."""
    needed, others = _nodes_to_save(state)
    loader, deadline = PreviewLoader(source), time.monotonic() + MAX_SAVING_TIME
    waiting, room, saved = deque(dict.fromkeys(needed + others)), MAX_SAVED_BYTES, {}
    asked: list[int] = []
    try:
        while (waiting or asked) and room > 0 and time.monotonic() < deadline:
            asked += [waiting.popleft() for _ in range(min(len(waiting), _BATCH - len(asked)))]
            ready = loader.fetch(asked)
            asked = [node for node in asked if node not in ready]
            for node, preview in ready.items():
                if "error" in preview:  # its message may name files and addresses
                    preview = {"error": preview["error"].partition(":")[0]}
                room -= len(json.dumps(preview))
                if room >= 0:
                    saved[str(node)] = preview
    finally:
        loader.stop()
    if n_lacking := sum(str(node) not in saved for node in needed):
        size, seconds = f"{MAX_SAVED_BYTES / 1e6:g} MB", f"{MAX_SAVING_TIME:g} seconds"
        warn(
            f"The page lacks {n_lacking:,} of the {len(needed):,} previews of its sets and "
            f"of Review: it takes as many as {size if room <= 0 else seconds} allow."
        )
    return saved


def _nodes_to_save(state: State) -> tuple[list[int], list[int]]:
    """Return the nodes of the sets and of Review, and then others that the page may show."""
    assert state.scene
    sets = [state.shown(), *(each.community for each in state.kept.values())]
    members = [labelled_set_of(each).node_set.nodes for each in sets]
    reviewed = state.reviewed
    levels = state.position.levels.levels if state.position.levels else []
    typical = [describe(state.graph, each.joiners, each.found.nodes).typical for each in levels]
    parts = [members[0], reviewed, *members[1:], state.answer.nodes]
    needed = dict.fromkeys(int(node) for part in parts for node in part)
    # The network draws the set's closest neighbours, and the slider adds the next nodes to enter.
    with neighbourhood(state.graph.adjacency, members[0]) as around:
        neighbours = around.nodes[np.argsort(-around.ties, kind="stable")]
    held = nodes_in(state.scene)
    others = [
        part[~np.isin(part, list(needed))][:_MAX_SAVED_OTHERS].tolist()
        for part in (
            *typical,
            neighbours[np.isin(neighbours, held)],
            held,
            *(each.joiners for each in levels),
        )
    ]
    return list(needed), [node for part in others for node in part]
