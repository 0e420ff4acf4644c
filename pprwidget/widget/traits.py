"""The explorer's public traits."""

from __future__ import annotations

import traceback
from typing import TYPE_CHECKING, Any

import traitlets

from pprwidget.widget.serialization import trait_to_json

if TYPE_CHECKING:
    _AnyTrait = traitlets.TraitType[Any, Any]
else:
    _AnyTrait = traitlets.TraitType  # it takes no subscript before traitlets 5.10


class _Result(_AnyTrait):
    """A trait that can only be read and observed."""

    default_value, allow_none, read_only = None, True, True

    def __init__(self, doc: str) -> None:
        super().__init__(help=doc)
        self.__doc__ = doc


class _Setting(_Result):
    """A trait whose assignment goes through the explorer, to be checked and applied."""

    read_only = False
    metadata = {"sync": True, "to_json": trait_to_json}  # noqa: RUF012

    def set(self, obj: Any, value: Any) -> None:
        obj._assign(self.name, value)  # noqa: SLF001


class PublicTraits(traitlets.HasTraits):
    seeds = _Setting(
        """The seeds' labels, as a list, or as a dict if they were given masses.

        Setting it computes a new path. A Yes adds its node here.
        """
    )
    exclude = _Setting(
        """The labels of the nodes that do not belong.

        Setting it finds the answer again. A No adds its node here.
        """
    )
    size_hint = _Setting("The rough size, or None. Setting it finds the answer again.")
    eps = _Setting(
        """The accuracy at the slider, or None while there are no seeds.

        Setting it picks the first record at or below the value, and shows a cut there. A value
        past the end of the path raises ValueError, unless a link sets it.
        """
    )
    size = _Setting(
        """How many nodes of the sweep are in the set, if that was chosen.

        It is None for the answer, a level or the best cut. `community.size` always has the size.
        """
    )
    selected = _Setting("The labels of the selected nodes.")
    hovered = _Setting(
        """The label of the node under the pointer, or None. Setting it highlights that node.

        The page reports it up to ten times a second. It is neither saved nor a step for *Undo*.
        """
    )
    color_by = _Setting("The attribute that colours the nodes, or None to colour them by level.")
    community = _Result(
        """The `Community` on screen, or None while there are no seeds. Read-only.

        On the overview it is the one set of all the seeds, and `modules` has the cards.
        """
    )
    levels = _Result("The `Levels` on screen, or None while there are no seeds. Read-only.")
    path = _Result("The `SolutionPath` on screen, or None while there are no seeds. Read-only.")
    kept = _Result(
        """A read-only mapping from a name to the `Community` that was kept under it.

        `keep`, `rename` and `forget` change it.
        """
    )


PUBLIC = tuple(PublicTraits.class_trait_names())
SETTABLE = ("seeds", "exclude", "size_hint", "eps", "size", "selected", "color_by", "hovered")


def is_set_by_link() -> bool:
    """Whether `traitlets.link` or `dlink` makes the present assignment. They give no other sign."""
    callers = (frame.f_locals.get("self") for frame, _ in traceback.walk_stack(None))
    return any(isinstance(each, traitlets.link | traitlets.directional_link) for each in callers)
