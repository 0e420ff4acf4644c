"""The files of the Export menu that only Python can write."""

from pprwidget.api.community import labelled_set_of
from pprwidget.api.export.content import ExportContent
from pprwidget.api.export.formats import writer_for
from pprwidget.api.modules import content_of
from pprwidget.widget.protocol import Download
from pprwidget.widget.saving.work_codec import WorkCodec
from pprwidget.widget.saving.work_file import to_bytes
from pprwidget.widget.state.kept import kept_content
from pprwidget.widget.state.state import State


def file_content(state: State, codec: WorkCodec, what: Download, suffix: str) -> bytes:
    if what == "work":
        return to_bytes(codec.describe(state))
    try:
        write = writer_for(what + suffix)
    except ImportError as error:
        raise ValueError(str(error)) from None
    if what == "community":
        return write(ExportContent.of(labelled_set_of(state.shown())))
    if what == "kept-members":
        return write(kept_content(state.graph, state.kept, long=True))
    if not (known := state.work.current_list):
        raise ValueError("The seeds have no groups to export.")
    return write(content_of(known.public, long=True))
