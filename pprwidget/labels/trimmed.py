"""Remembering the nodes that trimming took away, so that an error can say what became of one."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from pprwidget._display import some_of

MAX_REMEMBERED = 100_000  # labels in one `Trimmed`; a small part of a huge graph should stay small


class Trimmed(NamedTuple):
    """The nodes that one option of `Graph.subgraph` removed, or left without edges."""

    option: str  # as in "max_degree=500"
    were_removed: bool
    labels: Iterable[Any] | None  # None if there were too many


def removed_by(history: Sequence[Trimmed], labels: list[Any], role: str) -> tuple[str, list[Any]]:
    """Sentences on those of the missing labels that were trimmed away, and the other labels."""
    sentences = []
    for trimmed in history:
        if trimmed.were_removed and (found := _among(trimmed, labels)):
            subject = (
                f"{role} {found[0]!r} was" if len(found) == 1 else f"{role}s {some_of(found)} were"
            )
            sentences.append(f"The {subject} trimmed away by subgraph({trimmed.option}).")
            gone = set(map(repr, found))
            labels = [label for label in labels if repr(label) not in gone]
    return " ".join(sentences), labels


def isolated_by(history: Sequence[Trimmed], labels: list[Any]) -> str:
    """Sentences to append, on those of the labels that trimming left without edges."""
    sentences = [
        f" The edges of {some_of(found)} were trimmed away by subgraph({trimmed.option})."
        for trimmed in history
        if not trimmed.were_removed and (found := _among(trimmed, labels))
    ]
    return "".join(sentences) or unlisted_remark(history, were_removed=False)


def unlisted_remark(
    history: Sequence[Trimmed], *, were_removed: bool, by_name: bool = False
) -> str:
    """A sentence to append, where the nodes that were trimmed were too many to remember.

    Their names are never remembered, so it also applies to a node that was asked for `by_name`.
    """
    for trimmed in history:
        if (trimmed.labels is None or by_name) and trimmed.were_removed == were_removed:
            what = "nodes" if were_removed else "nodes' edges"
            amount = "Many" if trimmed.labels is None else "Some"
            return f" {amount} {what} were trimmed away by subgraph({trimmed.option})."
    return ""


def trimmed_names(history: Sequence[Trimmed], *, were_removed: bool) -> dict[str, str]:
    """Map each label, as text in folded case, to the option that removed or isolated it."""
    return {
        str(label).casefold(): trimmed.option
        for trimmed in history
        if trimmed.were_removed == were_removed
        for label in trimmed.labels or ()
    }


def _among(trimmed: Trimmed, labels: list[Any]) -> list[Any]:
    # As text, because a label that was typed may be "7" for 7, and because it may be unhashable.
    known = set(map(str, trimmed.labels or ()))
    return [label for label in labels if str(label) in known]
