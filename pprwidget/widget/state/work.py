"""The work: all that the user has said and kept, and its earlier versions for Undo.

Looking around changes only what the positions show, and leaves the work's `key` as it is.
"""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from pprwidget.solvers.solved import Solved
from pprwidget.widget.state.kept import Kept
from pprwidget.widget.state.members import Members, new_key
from pprwidget.widget.state.position import Position
from pprwidget.widget.state.seed_list import SeedList

_MAX_VISITS, _MAX_PATHS, _MAX_BYTES = 1000, 50, 1e9  # of what Undo can return to


@dataclass(frozen=True, eq=False)
class Work:
    whole: Position  # of all the seeds together
    seed_list: SeedList | None = None  # their cards. After the seeds change, it is split again
    asides: tuple[Position, ...] = ()  # other sets that were opened beside these, and changed
    kept: Kept = field(default_factory=dict)
    key: str = field(default_factory=new_key)  # the page's history refers to it

    @property
    def positions(self) -> list[Position]:
        modules = self.seed_list.modules if self.seed_list else ()
        return [self.whole, *(each.position for each in modules), *self.asides]

    @cached_property
    def current_list(self) -> SeedList | None:
        """The cards, unless the seeds or settings have changed since they were made."""
        known = self.seed_list
        return known if known and known.request == self.whole.request.given else None

    @property
    def lacks_modules(self) -> bool:
        """Whether the seeds are yet to be split: they may lie apart, or their cards had marks."""
        if self.current_list or not self.whole.answer:
            return False
        if self.seed_list and any(each.is_changed for each in self.seed_list.modules):
            return True
        return bool(self.whole.answer.found.grouping) and len(self.whole.request.given.seeds) > 1

    @property
    def has_much_to_lose(self) -> bool:
        """Whether another set must be opened beside the work, and not in its place."""
        whole, has_cards = self.whole, self.current_list or self.lacks_modules
        return bool(has_cards or self.asides or whole.is_corrected or whole.request.marks)

    def following(self, position: Position, *, is_step: bool) -> Work:
        """Return the work with the latest position on one of its sets.

        That `is_step` if it has another answer. Any other position starts the work anew.
        """
        key, own = new_key() if is_step else self.key, position.set_key
        if own == self.whole.set_key:
            return replace(self, whole=position, key=key)
        if position.is_aside:
            others = tuple(each for each in self.asides if each.set_key != own)
            is_listed = is_step or len(others) < len(self.asides)
            return replace(self, asides=(*others, position), key=key) if is_listed else self
        if self.seed_list and (known := self.seed_list.following(position)) is not self.seed_list:
            return replace(self, seed_list=known, key=key)
        return Work(position, kept=self.kept)


class Visit(NamedTuple):
    work: Work
    position: Position

    @property
    def key(self) -> tuple[str, str, str]:
        position, shown = self.position, self.position.shown
        view = shown.key if isinstance(shown, Members) else position.path_key
        return self.work.key, position.set_key, view


def with_visit(visits: tuple[Visit, ...], left: Visit) -> tuple[Visit, ...]:
    """Add to what Undo can return to, and drop the oldest if too many or too large."""
    key = left.key
    recent = (*(each for each in visits if each.key != key), left)[-_MAX_VISITS:]
    n_bytes: dict[Solved, int] = {}  # positions share their paths
    for at in reversed(range(len(recent))):
        if (position := recent[at].position).path and (path := position.solved) not in n_bytes:
            n_bytes[path] = path.trace.n_bytes
            if len(n_bytes) > 1 and (
                len(n_bytes) > _MAX_PATHS or sum(n_bytes.values()) > _MAX_BYTES
            ):
                return recent[at + 1 :]
    return recent
