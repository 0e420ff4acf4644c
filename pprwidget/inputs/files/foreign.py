"""Formats that are known and not read. Most would pass for an edge list, and give a wrong graph."""

from __future__ import annotations

import re
from pathlib import Path

from pprwidget.inputs.files.source import Source

_EXPORT = "Export it as GraphML or as a list of edges."
_BINARY = {
    (b"\x80\x02", b"\x80\x03", b"\x80\x04", b"\x80\x05"): (
        "a pickle, which could run code and is never read. If you trust it, load it yourself and "
        "pass the result to Graph."
    ),
    (b"\xd0\xcf\x11\xe0",): "an old or an encrypted Excel file. Save it as .xlsx or .csv.",
    (b"\x93NUMPY",): "a NumPy array. Pass numpy.load(file) to Graph.",
    (b"\x89HDF",): "an HDF5 file. If it is .h5ad, pass anndata.read_h5ad(file) to Graph.",
    (b"ARROW1\0", b"FEA1\0"): "a Feather file. Pass pandas.read_feather(file) to Graph.",
    (b"SQLite format 3\0",): "an SQLite database. Pass pandas.read_sql(...) to Graph.",
    (b"RDX2\n", b"RDX3\n", b"X\n\0\0\0"): f"an R data file. {_EXPORT}",
    (b"\xe2\x9b\xbe gt",): f"a graph-tool file. {_EXPORT}",
    (b"7z\xbc\xaf", b"Rar!\x1a", b"\x28\xb5\x2f\xfd"): "in 7z, RAR or zstd. Unpack it first.",
}
# By name: the suffixes, and how the text starts
_TEXT = {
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


def refuse_binary(source: Source) -> None:
    for starts, what in _BINARY.items():
        if source.head.startswith(starts):
            raise ValueError(f"It is {what}")
    if source.head[257:262] == b"ustar":
        raise ValueError("It is a tar archive. Unpack it, and read the file inside.")


def refuse_text(source: Source, start: str) -> None:
    suffix = Path(source.name).suffix
    for name, (suffixes, pattern) in _TEXT.items():
        if suffix in suffixes or re.match(pattern, start, re.IGNORECASE):
            advice = "Pass columns=(0, 2)." if "arrows" in name else _EXPORT
            raise ValueError(f"It is {name}, which is not read as it stands. {advice}")
    if re.match(r"\s*<(\?xml|!doctype|!--|html)", start, re.IGNORECASE):
        root = re.search(r"<([\w:]{1,40})", start)
        raise ValueError(
            f"It is XML or a web page{f', with the root <{root[1]}>' if root else ''}, but not "
            "GraphML, GEXF or XGMML."
        )
