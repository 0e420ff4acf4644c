"""The explorer as one HTML file that needs no kernel and no network."""

import base64
import json
from html import escape
from importlib import resources

from pprwidget._files import FilePath, replacing
from pprwidget.widget.protocol import SavedPage

# Nothing may be fetched, whatever a label holds. The layout runs in a worker made from a blob.
_POLICY = (
    "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; "
    "img-src blob: data:; worker-src blob:"
)


def read_bundle(name: str) -> str:
    """Return the text of a file of the built front end."""
    file = resources.files("pprwidget.widget") / "static" / name
    if not file.is_file():
        raise ImportError(
            "pprwidget's front end has not been built. In its source folder, run: pip install -e ."
        )
    return file.read_text(encoding="utf-8")


def write_html(file: FilePath, title: str, state: SavedPage) -> None:
    data = json.dumps(state, default=lambda raw: base64.b64encode(raw).decode(), allow_nan=False)
    data = data.replace("<", "\\u003c")  # so that no label can end the script element
    page = f"""<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<meta http-equiv="Content-Security-Policy" content="{_POLICY}">
<title>{escape(title)}</title>
<style>{read_bundle("widget.css")}</style>
</head>
<body class="ppr-page">
<noscript>{escape(title)}. This page needs JavaScript.</noscript>
<script type="application/json" id="ppr-state">{data}</script>
<script type="module">{read_bundle("page.js")}</script>
</body>
</html>
"""
    with replacing(file) as stream:
        stream.write(page.encode(errors="backslashreplace"))
