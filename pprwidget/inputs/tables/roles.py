"""Deciding which columns hold the two ends and the weight."""

from __future__ import annotations

from typing import Any, NamedTuple

from pprwidget._display import some_of
from pprwidget.inputs.columns import (
    DEFAULT_WEIGHT,
    find_column,
    is_unnamed,
    named_ends,
    names_a_time,
    simplify,
    usual_weight,
)
from pprwidget.inputs.kinds import are_two_kinds
from pprwidget.inputs.tables.ends import guess_ends
from pprwidget.inputs.tables.sample import Choices, Sample
from pprwidget.inputs.tokens import looks_like_time
from pprwidget.labels.index import Labels, is_integer


class Roles(NamedTuple):
    tail: int
    head: int
    weight: int | None


def assign_roles(sample: Sample, choices: Choices) -> Roles:
    names, weight = sample.names, None
    ends = named_ends(names) if names else None
    if choices.columns:
        tail, head = (_position(name, sample, "columns") for name in choices.columns)
        ends = tail, head
    if choices.weight not in (None, DEFAULT_WEIGHT):
        weight = _position(choices.weight, sample, "weight")
    elif names:
        weight = _named_weight(sample, ends)
    tail, head = ends or guess_ends(sample, weight)
    if choices.weight is None:
        return Roles(tail, head, None)
    if weight in (tail, head):
        remedy = "Name another as weight=" if sample.is_frame else "Pass columns="
        raise ValueError(f"Column {weight} cannot hold both nodes and weights. {remedy}.")
    is_bare = not names or (sample.names_are_a_remark and {tail, head} == {0, 1})
    if weight is None and is_bare:
        weight = _guess_weight(sample, max(tail, head) + 1)
    is_empty = weight is not None and sample.columns[weight] and not any(sample.columns[weight])
    return Roles(tail, head, None if is_empty and not sample.is_frame else weight)


def end_names(sample: Sample, roles: Roles) -> tuple[Any, Any] | None:
    return (sample.name(roles.tail), sample.name(roles.head)) if sample.names else None


def may_be_two_mode(sample: Sample, roles: Roles, choices: Choices) -> bool:
    names = end_names(sample, roles)
    return choices.two_mode is None and names is not None and are_two_kinds(*names)


def describe_roles(sample: Sample, roles: Roles, labels: Labels) -> list[str]:
    names = sample.names or list(range(len(sample.columns)))
    used = f"edges run from column {names[roles.tail]!r} to column {names[roles.head]!r}"
    if roles.weight is not None:
        used += f", with weights from column {names[roles.weight]!r}"
    # Numbers come first, since they could be weights and the list may be cut short.
    unused = [
        at for at, name in enumerate(names) if at not in roles and (at or not is_unnamed(name))
    ]
    numeric = {at for at in unused if sample.is_numeric(at)}
    listed = some_of(names[at] for at in sorted(unused, key=lambda at: at not in numeric))
    hint = " (weight= can name one)" if numeric and roles.weight is None else ""
    notes = [used, f"columns not used: {listed}{hint}"] if unused else [used]
    if simplify(names[roles.tail]).startswith("officialsymbol"):
        notes.append(_on_symbols(labels))
    return notes + ["row names skipped"] * (is_unnamed(names[0]) and 0 not in roles)


def _on_symbols(labels: Labels) -> str:
    """BioGRID's are what people search for, but they are not quite ids."""
    if labels.find("-") is not None:
        raise ValueError(
            "Some genes have '-' for a symbol, and would become one node. Take the nodes from the "
            "BioGRID IDs: with columns= in a file, or by dropping the symbols from a DataFrame."
        )
    return "genes of different organisms that share a symbol are one node"


def _position(wanted: Any, sample: Sample, option: str) -> int:
    names, width = sample.names or [], len(sample.columns)
    if wanted not in names and is_integer(wanted) and 0 <= wanted < width:
        return int(wanted)
    if (found := find_column(names, wanted)) is not None:
        return found
    known = (
        f"The columns are {names}"
        if names
        else f"Without a header they count from 0 to {width - 1}"
    )
    raise ValueError(f"There is no column {wanted!r} for {option}=. {known}.")


def _named_weight(sample: Sample, ends: tuple[int, int] | None) -> int | None:
    at = usual_weight(sample.names or [])
    if at is None or len(sample.columns) < 3 or at in (ends or ()):
        return None
    name = simplify(sample.name(at))
    if "weight" in name:
        return at  # even if it holds text, which is then an error
    is_an_end = name == "w" and at < 2 and not ends
    return at if sample.is_numeric(at) and not is_an_end else None


def _guess_weight(sample: Sample, at: int) -> int | None:
    if at >= len(sample.columns) or not sample.is_numeric(at) or names_a_time(sample.name(at)):
        return None
    if looks_like_time(column := sample.columns[at]):
        raise ValueError(
            f"Column {at} (counting from 0) looks like timestamps, such as {column[0]}, "
            f"not weights. Pass weight=None to ignore it, or weight={at} to use it."
        )
    return at
