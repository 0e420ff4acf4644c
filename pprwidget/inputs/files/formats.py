"""Telling a file's format: by its content where that is clear, and otherwise by its name."""

from __future__ import annotations

import codecs
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from pprwidget.inputs.files.source import Source
from pprwidget.inputs.files.text import marked_encoding

_MAGIC = {b"PAR1": "parquet", b"MATLAB": "mat"}
_REFUSED = {
    (b"\x80\x02", b"\x80\x03", b"\x80\x04", b"\x80\x05"): (
        "It is a pickle, which could run code and is never read. If you trust it, load it yourself "
        "and pass the result to Graph."
    ),
    (b"\xd0\xcf\x11\xe0",): "It is an old or an encrypted Excel file. Save it as .xlsx or .csv.",
    (b"\x93NUMPY",): "It is a NumPy array. Pass numpy.load(file) to Graph.",
}
_CONTENT = {
    "mtx": r"\s*%%?MatrixMarket",
    "graphml": r"\s*<(?s:.*?)(?<=<)(\w+:)?graphml\b",
    "gexf": r"\s*<(?s:.*?)(?<=<)gexf\b",
    "json": r"\s*(\{\s*\"|\[\s*[\[{])",
    "pajek": r"(\s*[%#].*\n)*+\s*\*(vertices\s+\d|network\b)",
    "gml": r"(\s*(#|creator\b|version\b).*\n)*+\s*graph\s*\[",
}
_SUFFIXES = {
    ".adjlist": "adjlist",
    ".gexf": "gexf",
    ".gml": "gml",
    ".graph": "metis",
    ".graphml": "graphml",
    ".json": "json",
    ".mat": "mat",
    ".metis": "metis",
    ".smat": "smat",
}


def detect(source: Source) -> str | None:
    """None for delimited text, which takes a closer look."""
    head, suffix = source.head, Path(source.name).suffix
    for magic, kind in _MAGIC.items():
        if head.startswith(magic) and b"\0" in head:
            return kind
    for starts, refusal in _REFUSED.items():
        if head.startswith(starts):
            raise ValueError(refusal)
    if head[257:262] == b"ustar":
        raise ValueError("It is a tar archive. Unpack it, and read the file inside.")
    if head.startswith(b"PK\x03\x04"):
        return "npz" if re.match(rb"(?s).{30}[^\x00]{0,200}?\.npy", head) else "excel"
    text = codecs.decode(head[:20_000], marked_encoding(head) or "latin-1", "replace")
    text = re.sub("\r\n?", "\n", text)
    for kind, pattern in _CONTENT.items():
        if re.match(pattern, text, re.IGNORECASE):
            return kind
    if re.match(r"\s*<(\?xml|!doctype|html)", text, re.IGNORECASE) and suffix not in _SUFFIXES:
        raise ValueError("It is XML or a web page, but not GraphML or GEXF.")
    return _SUFFIXES.get(suffix)


@contextmanager
def naming_the_file(path: Path) -> Iterator[None]:
    """Other libraries' readers raise all sorts of things at a damaged file."""
    try:
        yield
    except ImportError:
        raise
    except Exception as error:
        if (isinstance(error, OSError) and error.errno) or isinstance(error, FileExistsError):
            raise
        is_ours = type(error) is ValueError
        cause = (
            error if is_ours else f"It is damaged or too large ({type(error).__name__}: {error})."
        )
        raise ValueError(f"Cannot read {path.name}. {cause}") from (None if is_ours else error)
