"""The two formats of the Large Graph Layout program: LGL and NCOL."""

from pprwidget.inputs.numbering import NamedEdges
from pprwidget.inputs.options import Options
from pprwidget.inputs.raw import RawGraph
from pprwidget.inputs.sniff.column_names import named_endpoints
from pprwidget.inputs.text import Text
from pprwidget.inputs.tokens import is_integer_text, is_number, split_words


def is_lgl(text: Text) -> bool:
    """Whether the text is LGL. Read as an edge list, its "# node" lines would be comments."""
    rows = [row for line in text.head()[0] if (row := split_words(line))]
    heads = [row[-1] for row in rows if row[0] == "#"]
    body = [row for row in rows if row[0] != "#"]
    if not body or rows[0][0] != "#" or any(len(row) != 2 for row in rows if row[0] == "#"):
        return False
    if not all(len(row) < 3 and all(map(is_number, row[1:])) for row in body):
        return False
    if any(mark in row[0] for row in body for mark in ",;|"):
        return False
    others, weights = {row[0] for row in body}, [row[1] for row in body if row[1:]]
    are_numbers = all(map(is_integer_text, others))
    if are_numbers != all(map(is_integer_text, heads)):
        return False
    if not weights or any(float(w) % 1 for w in weights if w.replace(".", "", 1).isdecimal()):
        return True
    is_among_rows = any(row[0] == "#" for row in rows[rows.index(body[0]) :])
    if is_among_rows and are_numbers:
        raise ValueError(
            "It could be LGL, in which a line such as '# 1' names a node, or an edge list with "
            "comments. Pass format='lgl' or format='edgelist'."
        )
    return is_among_rows


def read_lgl(text: Text, options: Options) -> RawGraph:
    edges = NamedEdges()
    for number, line in text.lines():
        is_head = line.lstrip().startswith("#")
        parts = split_words(line.strip().removeprefix("#"))
        if is_head and len(parts) == 1:
            edges.declared += parts
        elif not is_head and edges.declared and len(parts) in (1, 2):
            edges.add(number, edges.declared[-1], *parts[: 1 + (options.weight is not None)])
        elif is_head or parts:
            raise ValueError(
                f"Line {number} should be '# node', or below that a neighbour and any weight: "
                f"{line[:100]!r}."
            )
    return edges.to_raw("an LGL graph", options)


def is_ncol(text: Text) -> bool:
    """Whether it is a plain .ncol file. One with a header or comments is read as an edge list."""
    if not text.source.name.endswith(".ncol"):
        return False
    lines = [line for line in text.head()[0] if line.strip()]
    rows = list(map(split_words, lines))
    are_edges = all(len(row) in (2, 3) and all(map(is_number, row[2:])) for row in rows)
    has_extras = any(x[0] in "#%" or '"' in x or ("\t" in x and " " in x) for x in lines)
    return are_edges and not has_extras and not any(map(named_endpoints, rows[:1]))


def read_ncol(text: Text, options: Options) -> RawGraph:
    edges = NamedEdges()
    for number, line in text.lines():
        if len(parts := split_words(line)) in (2, 3):
            edges.add(number, *parts[: 2 + (options.weight is not None)])
        elif parts:
            raise ValueError(f"Line {number} should give two nodes and any weight: {line[:100]!r}.")
    return edges.to_raw("an NCOL edge list", options)
