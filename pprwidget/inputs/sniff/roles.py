"""`Roles`: which columns of an edge list hold the two endpoints and the weight."""

import re
from typing import Any

from pprwidget._display import some_of
from pprwidget._warnings import warn
from pprwidget.inputs.options import DEFAULT_WEIGHT, TableOptions
from pprwidget.inputs.raw import UNUSED
from pprwidget.inputs.sniff import column_names as headings
from pprwidget.inputs.sniff.ends import choose_ends
from pprwidget.inputs.sniff.sample import MIN_ROWS, Pair, Sample
from pprwidget.inputs.tokens import looks_like_time
from pprwidget.labels.index import Labels, is_integer

_STRENGTH = re.compile("weight|importance|strength|intensity|affinity", re.IGNORECASE)
_INTERACTION = re.compile(r" \([^()]*\) ")


class Roles:
    """Chooses the columns: by the caller's options, else by their names, else by their content.

    If `are_joined`, `ends` is Cytoscape's column of "A (binds) B" and its column of "binds".
    """

    def __init__(self, sample: Sample, options: TableOptions) -> None:
        self._sample, self._options, names = sample, options, sample.names or []
        named, joined = headings.named_endpoints(names), headings.joined_endpoints(names)
        if named or (joined and not _INTERACTION.search(sample.columns[joined[0]][0])):
            joined = None
        given: Any = tuple(self._position(x, "columns") for x in options.columns or ()) or joined
        weight = self._named_weight(given or named)
        if options.weight not in (None, DEFAULT_WEIGHT):
            weight = self._position(options.weight, "weight")
        ends, other = (given, None) if given else choose_ends(sample, named, weight)
        self.ends: Pair = ends
        self.weight = weight if options.weight is not None else None
        if self.weight in self.ends:
            remedy = "Name another as weight=" if sample.is_frame else "Pass columns="
            raise ValueError(f"Column {weight} cannot hold both nodes and weights. {remedy}.")
        is_headerless = not names or (sample.names_from_comment and set(self.ends) == {0, 1})
        if options.weight is not None and weight is None and is_headerless:
            self._guess_weight()
        if self.weight is not None and not (sample.is_frame or any(sample.columns[self.weight])):
            self.weight = None
        self.are_joined = self.ends == joined
        self.names = tuple(map(sample.name, self.ends)) if names and not self.are_joined else None
        are_kinds = self.names is not None and headings.are_two_kinds(*self.names)
        self.may_be_two_mode = are_kinds and options.two_mode is None
        if other:
            row = tuple(sample.columns[at][0] for at in (*self.ends, self.weight) if at is not None)
            warn(
                f"Columns {tuple(map(sample.heading, self.ends))} were taken for the nodes, but "
                f"are in doubt. The first row was read as {row!r:.200}. To settle it, "
                f"{sample.advice(other, self.ends)}."
            )

    @property
    def is_weight_a_guess(self) -> bool:
        """Whether the weights may be given up if some are unusable, as those called "value" may."""
        if self.weight is None or self._options.weight != DEFAULT_WEIGHT:
            return False
        if not self._sample.names:
            return self._sample.is_frame and len(self._sample.columns) > 3
        return str(self._sample.name(self.weight)).strip().casefold() != DEFAULT_WEIGHT

    def drop_weight(self, fault: str) -> None:
        """Give up the guessed column of weights, with a warning."""
        name, self.weight = self._sample.heading(self.weight or 0), None
        warn(
            f"The graph is unweighted, since column {name!r} does not seem to hold weights: {fault}"
            ". Pass weight=None to confirm that, or mend the column and name it as weight=."
        )

    def describe(self, labels: Labels, zeros: float) -> list[str]:
        """Notes on the columns. Warn if the weights, of which `zeros` are 0, are in doubt."""
        sample, weight, taken = self._sample, self.weight, (*self.ends, self.weight)
        names = sample.names or list(range(len(sample.columns)))
        tail, head = (f"column {names[at]!r}" for at in self.ends)
        used = f"edges run from {tail} to {head}"
        used = f"edges from the names in {tail}" if self.are_joined else used
        used += "" if weight is None else f", with weights from column {names[weight]!r}"
        has_index = headings.is_unnamed(names[0]) and 0 not in taken
        unused = [at for at in range(has_index, len(names)) if at not in taken]
        numeric = list(filter(sample.is_numeric, unused))
        if self._options.weight == DEFAULT_WEIGHT and len(sample.columns[0]) >= MIN_ROWS:
            self._check_weight([names[at] for at in numeric], zeros)
        # List numeric columns first: they could be weights, and a long list is truncated.
        listed = some_of(names[at] for at in dict.fromkeys(numeric + unused))
        hint = " (weight= can name one)" if numeric and weight is None else ""
        notes = [used, f"columns {UNUSED}{listed}{hint}"] if unused else [used]
        if headings.normalize_name(names[self.ends[0]]).startswith("officialsymbol"):
            if labels.find("-") is not None:
                raise ValueError(
                    "Some genes have '-' for a symbol, and would become one node. Take the nodes "
                    "from the BioGRID IDs: with columns= in a file, or by dropping the symbols "
                    "from a DataFrame."
                )
            notes.append("genes of different organisms that share a symbol are one node")
        return notes + ["row names skipped"] * has_index

    def _check_weight(self, unused: list[Any], zeros: float) -> None:
        if self.weight is None:
            if likely := [name for name in unused if _STRENGTH.search(str(name))]:
                warn(f"The graph is unweighted. Pass weight={likely[0]!r}, or else weight=None.")
        elif 3 * zeros >= 1 and str(name := self._sample.heading(self.weight)).lower() != "weight":
            warn(
                f"Column {name!r} was taken for weights, so its zeros drop {zeros:.0%} of the "
                f"edges. Pass weight={name!r} to confirm that, or weight=None to keep them."
            )

    def _position(self, wanted: Any, option: str) -> int:
        names, width = self._sample.names or [], len(self._sample.columns)
        if wanted not in names and is_integer(wanted) and 0 <= wanted < width:
            return int(wanted)
        if (found := headings.find_column(names, wanted)) is not None:
            return found
        counted = f"Without a header they count from 0 to {width - 1}"
        known = f"The columns are {names}" if names else counted
        raise ValueError(f"There is no column {wanted!r} for {option}=. {known}.")

    def _named_weight(self, ends: Pair | None) -> int | None:
        at = headings.weight_column(self._sample.names or [])
        if at is None or len(self._sample.columns) < 3 or at in (ends or ()):
            return None
        name = headings.normalize_name(self._sample.name(at))
        is_usable = self._sample.is_numeric(at) and not (name == "w" and at < 2 and not ends)
        return at if is_usable or "weight" in name else None  # text there raises an error later

    def _guess_weight(self) -> None:
        """Take the unnamed column after the endpoints, if it may hold weights."""
        sample, at, width = self._sample, max(self.ends) + 1, len(self._sample.columns)
        if at >= width or not sample.is_numeric(at) or headings.is_time_name(sample.name(at)):
            return
        self.weight, column = at, sample.columns[at]
        # In a wider table, each node may come with columns of its own, such as an id.
        has_own = any(map(sample.is_numeric, range(min(self.ends) + 1, at - 1)))
        is_inner = has_own or (at + 1 < width and not sample.is_measure(at))
        if self._options.columns and at > 2 and is_inner:
            if not sample.are_one_to_one(at, at - 1):
                self.drop_weight("it has no name, and may describe a node")
            self.weight = None
        elif looks_like_time(column) and sample.is_frame and width > 3:
            self.drop_weight(f"{column[0]} looks like a time")
        elif looks_like_time(column):
            raise ValueError(
                f"Column {at} (counting from 0) looks like timestamps, such as {column[0]}, "
                f"not weights. Pass weight=None to ignore it, or weight={at} to use it."
            )


def split_edge_name(name: Any, interaction: Any) -> list[str]:
    """The two ends in "A (binds) B". A label may hold brackets too."""
    for ends in (str(name).split(f" ({interaction}) "), _INTERACTION.split(str(name))):
        if len(ends) == 2:
            return ends
    raise ValueError(f"The edge's name {name!r:.100} is not like 'A ({interaction}) B'. Mend it.")
