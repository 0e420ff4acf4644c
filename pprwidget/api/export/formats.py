"""The writer for each suffix, and writing a file with it."""

from collections.abc import Callable, Collection

from pprwidget._extras import require
from pprwidget._files import FilePath, as_path, replacing
from pprwidget.api.export.content import ExportContent
from pprwidget.api.export.documents import to_cytoscape, to_json
from pprwidget.api.export.excel import to_excel
from pprwidget.api.export.markup import to_gexf, to_graphml, to_strict_graphml
from pprwidget.api.export.text import to_csv, to_list

Writer = Callable[[ExportContent], bytes]

WRITERS: dict[str, Writer] = {
    ".csv": to_csv,
    ".json": to_json,
    ".xlsx": to_excel,
    ".graphml": to_graphml,
    ".gexf": to_gexf,
    ".cyjs": to_cytoscape,
    ".txt": to_list,
}


def export(exported: ExportContent, file: FilePath, suffixes: Collection[str] = WRITERS) -> None:
    content = writer_for(file, suffixes)(exported)
    with replacing(file) as stream:
        stream.write(content)


def writer_for(file: FilePath, suffixes: Collection[str] = WRITERS) -> Writer:
    path = as_path(file)
    if (suffix := path.suffix.lower()) not in suffixes:
        raise ValueError(
            f"The name {path.name!r} does not say which format to write. "
            f"End it with one of {', '.join(suffixes)}."
        )
    if suffix == ".xlsx":
        require("openpyxl", "excel")
    return to_strict_graphml if path.name.lower().endswith(".strict.graphml") else WRITERS[suffix]
