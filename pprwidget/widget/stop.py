"""A place that the explorer can stand at, and those that it can return to."""

from __future__ import annotations

import secrets
from dataclasses import dataclass, field, replace

from pprwidget.results.path import SolutionPath, solved_of
from pprwidget.widget.edits import Step
from pprwidget.widget.request import Request
from pprwidget.widget.wire import Message

_MOST_STOPS, _MOST_BYTES = 50, 1e9


@dataclass(frozen=True)
class Stop:
    """A path, the request behind it, and where on it to stand. With no eps, on its answer."""

    request: Request
    path: SolutionPath | None
    eps: float | None = None
    size: int | None = None
    on_recommended: bool = False
    edits: tuple[Step, ...] = ()
    key: str = field(default_factory=lambda: secrets.token_hex(8))  # the page's name for the path

    def spot(self) -> Message:
        """As `Spot` in js/src/sets/spot.ts."""
        return {
            "stop": self.key,
            "eps": self.eps,
            "size": self.size,
            "onRecommended": self.on_recommended,
            "edits": [step._asdict() for step in self.edits],
        }

    def moved_to(self, spot: Message) -> Stop:
        if not self.path:
            return self
        return replace(
            self,
            eps=solved_of(self.path).snap(spot["eps"]),
            size=spot["size"],
            on_recommended=spot.get("onRecommended", False),
            edits=tuple(map(Step.read, spot.get("edits", ()))),
        )


def remembering(stops: dict[str, Stop], latest: Stop) -> dict[str, Stop]:
    """By key, with the oldest dropped once they are too many or too large."""
    kept = [*(stop for stop in stops.values() if stop.key != latest.key), latest]
    while len(kept) > 1 and (
        len(kept) > _MOST_STOPS
        or sum(solved_of(each.path).trace.n_bytes for each in kept if each.path) > _MOST_BYTES
    ):
        del kept[0]
    return {stop.key: stop for stop in kept}
