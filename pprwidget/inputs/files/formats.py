"""The table of formats, and telling a file's: by its content where that is clear, else by name."""

from __future__ import annotations

import codecs
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

from pprwidget.inputs.files import foreign, lgl, matrices, numbered, pajek, sheets
from pprwidget.inputs.files.adjacency_list import read_adjacency_list
from pprwidget.inputs.files.cell_table import read_cells
from pprwidget.inputs.files.documents import dot, gdf, gexf, gml, graphml, node_link, tgf, xgmml
from pprwidget.inputs.files.options import Options
from pprwidget.inputs.files.sif import is_sif, read_sif
from pprwidget.inputs.files.source import Source
from pprwidget.inputs.files.text import Text, marked_encoding
from pprwidget.inputs.files.ucinet import read_dl
from pprwidget.inputs.raw import RawGraph


class Format(NamedTuple):
    read: Callable[[Any, Options], RawGraph]  # given a Text, or if binary a Source
    suffixes: str = ""
    start: str = ""  # a pattern that proves it
    resembles: Callable[[Text], bool] | None = None  # a closer look at what could be an edge list
    is_binary: bool = False
    has_parts: bool = False
    has_sides: bool = False  # whether it heeds two_mode=


_XML = r"\s*<(?s:.*?)(?<=<)"
_DOT = r"(\s|//.*|#.*|/\*(?s:.*?)\*/)*+(strict\s+)?(di)?graph\b\s*+(\"[^\"]*\"|[\w.]*)\s*\{(?!')"
TABLE = {
    "adjacency": Format(read_cells, has_sides=True),
    "adjlist": Format(read_adjacency_list, ".adjlist", has_sides=True),
    "mtx": Format(matrices.read_matrix_market, "", r"\s*%%?MatrixMarket", has_sides=True),
    "graphml": Format(graphml.read_graphml, ".graphml", _XML + r"(\w+:)?graphml\b", has_parts=True),
    "gexf": Format(gexf.read_gexf, ".gexf", _XML + r"gexf\b"),
    "xgmml": Format(xgmml.read_xgmml, ".xgmml", r"\s*(<[?!][^>]*>\s*)*+<graph\s"),
    "json": Format(node_link.read_json, ".json .cyjs .cx .cx2", r"\s*(\{\s*\"|\[\s*[\[{])"),
    "pajek": Format(pajek.read_pajek, "", r"(\s*+[%#].*\n)*+\s*\*(vertices\s+\d|network\b)"),
    "gml": Format(gml.read_gml, ".gml", r"(\s*+(#|creator\b|version\b).*\n)*+\s*graph\s*\["),
    "dot": Format(dot.read_dot, ".dot .gv", _DOT),
    "gdf": Format(gdf.read_gdf, ".gdf", r"(\s*+(#|//).*\n)*+\s*(node|edge)def\s*>"),
    "dl": Format(
        read_dl,
        "",
        r"\s*dl[\s,]++(n[rcm]?[\s=]+\d|format[\s=]+[a-z]|(row\s+)?labels[\s=]*(:|embedded))",
        has_parts=True,
        has_sides=True,
    ),
    "metis": Format(numbered.read_metis, ".graph .metis"),
    "smat": Format(numbered.read_smat, ".smat", resembles=numbered.is_smat),
    "lgl": Format(lgl.read_lgl, ".lgl", resembles=lgl.is_lgl),
    "ncol": Format(lgl.read_ncol, resembles=lgl.is_ncol),
    "tgf": Format(tgf.read_tgf, ".tgf", resembles=tgf.is_tgf),
    "sif": Format(read_sif, resembles=is_sif),
    "mat": Format(matrices.read_matlab, ".mat", is_binary=True, has_parts=True, has_sides=True),
    "npz": Format(matrices.read_npz, is_binary=True, has_parts=True, has_sides=True),
    "parquet": Format(sheets.read_parquet, is_binary=True, has_sides=True),
}
_MAGIC = {b"PAR1": "parquet", b"MATLAB": "mat"}


def detect(source: Source) -> str | None:
    """None for delimited text, which takes a closer look."""
    head, suffix = source.head, Path(source.name).suffix
    for magic, kind in _MAGIC.items():
        if head.startswith(magic) and b"\0" in head:
            return kind
    foreign.refuse_binary(source)
    if head.startswith(b"PK\x03\x04"):
        return "npz" if re.match(rb"(?s).{30}[^\x00]{0,200}?\.npy", head) else "excel"
    text = codecs.decode(head[:20_000], marked_encoding(head) or "latin-1", "replace")
    text = re.sub("\r\n?", "\n", text)
    for kind, format in TABLE.items():
        if format.start and re.match(format.start, text, re.IGNORECASE):
            return kind
    named = next((kind for kind in TABLE if suffix in TABLE[kind].suffixes.split()), None)
    if named is None and not source.options.columns:
        foreign.refuse_text(source, text)
    return named


@contextmanager
def naming_the_file(path: Path) -> Iterator[None]:
    """Other libraries' readers raise all sorts of things at a damaged file."""
    try:
        yield
    except (ImportError, Warning):
        raise
    except Exception as error:
        if (isinstance(error, OSError) and error.errno) or isinstance(error, FileExistsError):
            raise
        if type(error) is ValueError:
            raise ValueError(f"Cannot read {path.name}. {error}") from None
        # A key or a type from inside a library says nothing to the user.
        is_telling = str(error) and not isinstance(error, LookupError | TypeError | AttributeError)
        detail = f": {error}" if is_telling else ""
        raise ValueError(f"Cannot read {path.name}. It is damaged or too large{detail}.") from error
