"""Detecting a file's format, by its content or else its suffix, and calling its reader."""

from __future__ import annotations

import codecs
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from pprwidget._warnings import warn
from pprwidget.inputs.formats import (
    dot,
    gdf,
    gexf,
    gml,
    graphml,
    json_graphs,
    lgl,
    matrices,
    metis,
    pajek,
    parquet,
    smat,
    tgf,
    xgmml,
)
from pprwidget.inputs.formats.adjacency_list import read_adjacency_list
from pprwidget.inputs.formats.adjacency_table import read_adjacency_table
from pprwidget.inputs.formats.edge_list import EdgeList
from pprwidget.inputs.formats.excel import SheetText
from pprwidget.inputs.formats.sif import is_sif, read_sif
from pprwidget.inputs.formats.ucinet import read_dl
from pprwidget.inputs.full_matrices import FOR_VECTORS
from pprwidget.inputs.options import Options
from pprwidget.inputs.raw import RawGraph
from pprwidget.inputs.sniff.header import sniff_table
from pprwidget.inputs.sniff.layout import is_adjacency_table
from pprwidget.inputs.source import Source
from pprwidget.inputs.text import Text, marked_encoding, read_as_text


class Format(NamedTuple):
    """How to recognize and read one file format."""

    read: Callable[[Any, Options], RawGraph]  # takes a Text, or a Source if is_binary
    suffixes: str = ""
    start: str = ""  # a regular expression for how such a file begins
    resembles: Callable[[Text], bool] | None = None  # recognizes it among delimited text
    is_binary: bool = False
    has_parts: bool = False
    has_two_mode: bool = False  # whether two_mode= applies


_XML = r"\s*<(?s:.*?)(?<=<)"
_DOT = r"(\s|//.*|#.*|/\*(?s:.*?)\*/)*+(strict\s+)?(di)?graph\b\s*+(\"[^\"]*\"|[\w.]*)\s*\{(?!')"
_PAJEK = r"(\s*+[%#].*\n)*+(\s*\*network\b|(.*\n){0,30}?\s*+\*vertices\s+\d)"
READERS = {
    "adjacency": Format(read_adjacency_table, has_two_mode=True),
    "adjlist": Format(read_adjacency_list, ".adjlist", has_two_mode=True),
    "mtx": Format(matrices.read_matrix_market, "", r"\s*%%?MatrixMarket", has_two_mode=True),
    "graphml": Format(graphml.read_graphml, ".graphml", _XML + r"(\w+:)?graphml\b", has_parts=True),
    "gexf": Format(gexf.read_gexf, ".gexf", _XML + r"gexf\b", has_parts=True),
    "xgmml": Format(xgmml.read_xgmml, ".xgmml", r"\s*(<[?!][^>]*>\s*)*+<graph\s"),
    "json": Format(json_graphs.read_json, ".json .cyjs .cx .cx2", r"\s*(\{\s*\"|\[\s*[\[{])"),
    "pajek": Format(pajek.read_pajek, "", _PAJEK, has_parts=True),
    "gml": Format(gml.read_gml, ".gml", r"(\s*+(#|creator\b|version\b).*\n)*+\s*graph\s*\["),
    "dot": Format(dot.read_dot, ".dot .gv", _DOT),
    "gdf": Format(gdf.read_gdf, ".gdf", r"(\s*+(#|//).*\n)*+\s*(node|edge)def\s*>"),
    "dl": Format(
        read_dl,
        "",
        r"\s*dl[\s,]++(n[rcm]?[\s=]+\d|format[\s=]+[a-z]|(row\s+)?labels[\s=]*(:|embedded))",
        has_parts=True,
        has_two_mode=True,
    ),
    "metis": Format(metis.read_metis, ".graph .metis"),
    "smat": Format(smat.read_smat, ".smat", resembles=smat.is_smat),
    "lgl": Format(lgl.read_lgl, ".lgl", resembles=lgl.is_lgl),
    "ncol": Format(lgl.read_ncol, resembles=lgl.is_ncol),
    "tgf": Format(tgf.read_tgf, ".tgf", resembles=tgf.is_tgf),
    "sif": Format(read_sif, resembles=is_sif),
    "mat": Format(matrices.read_matlab, ".mat", is_binary=True, has_parts=True, has_two_mode=True),
    "npz": Format(matrices.read_npz, is_binary=True, has_parts=True, has_two_mode=True),
    "parquet": Format(parquet.read_parquet, is_binary=True, has_two_mode=True),
}
_MAGIC = {b"PAR1": "parquet", b"MATLAB": "mat"}

Consumed = TypeVar("Consumed")

FORMATS = sorted(["edgelist", "excel", *READERS])
_SYNONYMS = {"csv": "edgelist", "tsv": "edgelist", "xlsx": "excel", "net": "pajek", "gv": "dot"}
_SYNONYMS |= dict.fromkeys(("cyjs", "cx", "cx2"), "json")

_EXPORT = "Export it as GraphML or as a list of edges."
_UNSUPPORTED_BINARY = {
    (b"\x80\x02", b"\x80\x03", b"\x80\x04", b"\x80\x05"): (
        "a pickle, which could run code and is never read. If you trust it, load it yourself and "
        "pass the result to Graph."
    ),
    (b"\xd0\xcf\x11\xe0",): "an old or an encrypted Excel file. Save it as .xlsx or .csv.",
    (b"\x93NUMPY",): f"a NumPy array. Pass numpy.load(file) to Graph. {FOR_VECTORS}",
    (b"\x89HDF",): "an HDF5 file. If it is .h5ad, pass anndata.read_h5ad(file) to Graph.",
    (b"ARROW1\0", b"FEA1\0"): "a Feather file. Pass pandas.read_feather(file) to Graph.",
    (b"SQLite format 3\0",): "an SQLite database. Pass pandas.read_sql(...) to Graph.",
    (b"RDX2\n", b"RDX3\n", b"X\n\0\0\0"): f"an R data file. {_EXPORT}",
    (b"\xe2\x9b\xbe gt",): f"a graph-tool file. {_EXPORT}",
    (b"7z\xbc\xaf", b"Rar!\x1a", b"\x28\xb5\x2f\xfd"): "in 7z, RAR or zstd. Unpack it first.",
}
# Each format's suffixes, and a regular expression for how it begins
_UNSUPPORTED_TEXT = {
    "DIMACS": ((), r"(c\b.*\n|\n)*+p[ \t]+[a-z]+[ \t]+\d+[ \t]+\d+\s+(c\b.*\n)*+[aen][ \t]+\d"),
    "graph6 or sparse6": ((".g6", ".s6", ".d6"), r">>(di)?(graph|sparse)6<<"),
    "Tulip": ((), r"\s*\(tlp\b"),
    "LEDA": ((), r"(#.*\n|\n)*+LEDA\.GRAPH"),
    "NetDraw's VNA": ((), r"\s*\*(node|tie)[ \t]+(data|properties)"),
    "Network Workbench": ((), r"(#.*\n|\n)*+\*nodes\b.*\nid\*"),
    "Harwell-Boeing": ((), r".*\n[ \d]+\n[rpci][suhzr][ae] [ \d]+\n *\("),
    "OBO": ((), r"format-version:"),
    "RDF": ((".ttl", ".nt", ".n3"), r"\s*(@prefix\b|@base\b|<\w+:\S+> <\w+:\S+> \S)"),
    "Mermaid": ((), r"\s*(graph|flowchart)[ \t]+(TD|TB|BT|LR|RL);?\n.*(-->|---)"),
    "a list of neighbours with colons": ((), r"(\d+:[ \t]+\d[\d, \t]*\n){2}"),
    "GMT gene sets": ((".gmt",), r"(?!)"),
    "Cytoscape's NNF": ((".nnf",), r"(?!)"),
    "a list of edges with arrows": ((), r"([^\s,;]+[ \t]+(->|--|-->|<->)[ \t]+\S+\s+){2}"),
}


def detect(source: Source) -> str | None:
    """The format's name, or None for delimited text, which needs `_detect_delimited`."""
    if kind := detect_by_content(source):
        return kind
    suffix = Path(source.name).suffix
    named = next((kind for kind in READERS if suffix in READERS[kind].suffixes.split()), None)
    if named is None and not source.options.columns:
        _refuse_text(source, _start_of(source))
    return named


def detect_by_content(source: Source) -> str | None:
    """The name of a format that is known by how its files begin, or None."""
    head = source.head
    for magic, kind in _MAGIC.items():
        if head.startswith(magic) and b"\0" in head:
            return kind
    _refuse_binary(source)
    if head.startswith(b"PK\x03\x04"):
        return "npz" if re.match(rb"(?s).{30}[^\x00]{0,200}?\.npy", head) else "excel"
    text, starts = _start_of(source), {kind: format.start for kind, format in READERS.items()}
    return next((kind for kind, x in starts.items() if x and re.match(x, text, re.I)), None)


def _start_of(source: Source) -> str:
    text = codecs.decode(source.head[:20_000], marked_encoding(source.head) or "latin-1", "replace")
    return re.sub("\r\n?", "\n", text)


@contextmanager
def file_errors(path: Path) -> Iterator[None]:
    """Turn whatever a reader raises at a bad file into a ValueError that names the file."""
    try:
        yield
    except (ImportError, Warning):
        raise
    except Exception as error:
        if (isinstance(error, OSError) and error.errno) or isinstance(error, FileExistsError):
            raise
        if type(error) is ValueError:
            raise ValueError(f"Cannot read {path.name}. {error}") from None
        # The text of a library's KeyError or TypeError would mean nothing to the user.
        is_helpful = str(error) and not isinstance(error, LookupError | TypeError | AttributeError)
        detail = f": {error}" if is_helpful else ""
        raise ValueError(f"Cannot read {path.name}. It is damaged or too large{detail}.") from error


def checked_format(format: Any) -> str | None:
    """The standard name for a value of `format=`."""
    name = _SYNONYMS.get(str(format).lower(), format and str(format).lower())
    if name is not None and name not in FORMATS:
        raise ValueError(f"format must be one of {FORMATS}, but it is {name!r}.")
    return name


def read_file(
    source: Source, options: Options, consume: Callable[[EdgeList], Consumed]
) -> RawGraph | Consumed:
    """Read a file of any format into a `RawGraph`, unless it is an edge list.

    An edge list may be larger than memory, so it is passed unread to `consume`, and that result is
    returned.
    """
    kind = options.format

    def from_text(text: Text) -> RawGraph | Consumed:
        name = kind or _detect_delimited(text, options)
        _check_options(source, name, options)
        if name in READERS:
            return READERS[name].read(text, options)
        return consume(EdgeList(text, sniff_table(text, options), options))

    is_zip = source.head.startswith(b"PK\x03\x04")
    detected = detect(source) if kind is None or is_zip else None
    if "excel" in (kind, detected):
        kind = None if kind == "excel" else kind
        options = replace(options, separator=",", comments=options.comments or "")
        return from_text(SheetText(source, "edge"))
    kind = kind or detected
    if kind in READERS and READERS[kind].is_binary:
        _check_options(source, kind, options)
        return READERS[kind].read(source, options)
    return read_as_text(source, from_text)


def _detect_delimited(text: Text, options: Options) -> str:
    """The format of text that has no signature: an edge list, unless it resembles another."""
    if options.columns:
        return "edgelist"
    for name, format in READERS.items():
        if options.header == "guess" and format.resembles and format.resembles(text):
            return name
    return "adjacency" if is_adjacency_table(text, options) else "edgelist"


def _check_options(source: Source, name: str, options: Options) -> None:
    format = READERS.get(name)
    if not (format and format.has_parts):
        source.refuse_part()
    if options.two_mode and format and not format.has_two_mode:
        raise ValueError(f"two_mode= is for tables and matrices, and does not apply to {name}.")
    has_header = options.header not in ("guess", None, False)
    is_ignored = options.columns or (has_header and name not in ("adjacency", "adjlist"))
    if format and is_ignored and name != "parquet":
        option = "columns=" if options.columns else "header="
        warn(f"{option} is ignored, since {source.path.name} is read as format={name!r}.")


def _refuse_binary(source: Source) -> None:
    """Name a binary format that is recognized but not supported."""
    for starts, what in _UNSUPPORTED_BINARY.items():
        if source.head.startswith(starts):
            raise ValueError(f"It is {what}")
    if source.head[257:262] == b"ustar":
        raise ValueError("It is a tar archive. Unpack it, and read the file inside.")


def _refuse_text(source: Source, start: str) -> None:
    """Name an unsupported text format. Read as an edge list, most would give a wrong graph."""
    suffix = Path(source.name).suffix
    for name, (suffixes, pattern) in _UNSUPPORTED_TEXT.items():
        if suffix in suffixes or re.match(pattern, start, re.IGNORECASE):
            advice = "Pass columns=(0, 2)." if "arrows" in name else _EXPORT
            raise ValueError(f"It is {name}, which is not read as it stands. {advice}")
    if re.match(r"\s*<(\?xml|!doctype|!--|html)", start, re.IGNORECASE):
        root = re.search(r"<([\w:]{1,40})", start)
        raise ValueError(
            f"It is XML or a web page{f', with the root <{root[1]}>' if root else ''}, but not "
            "GraphML, GEXF or XGMML."
        )
