"""The manual's site. The pages are plain Markdown, and this adds what is generated."""

import contextlib
import inspect
import io
import re
from pathlib import Path
from typing import Any

from docutils import nodes
from latex2mathml.converter import convert
from sphinx.application import Sphinx
from sphinx.util import logging

import pprwidget as ppr
from pprwidget.cli import main
from pprwidget.widget.views import Views

project, release, html_title = "pprwidget", ppr.__version__, "pprwidget"
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]
exclude_patterns = ["_site"]
html_theme, html_show_copyright, html_show_sourcelink = "furo", False, False
myst_enable_extensions, myst_fence_as_directive, myst_heading_anchors = ["dollarmath"], ["math"], 3
default_role, autodoc_typehints, autodoc_member_order = "py:obj", "none", "bysource"
autodoc_default_options = {"inherited-members": "AnyWidget, HasTraits, Sequence, BaseException"}
napoleon_use_param = False  # it would repeat the text that several parameters share
napoleon_custom_sections = [("Attributes", "params_style")]  # they are listed as members too
toc_object_entries_show_parents = "hide"
html_math_renderer = "mathml"  # MathJax would need the network

# What the manual's code calls its objects
KINDS = {
    "ppr": ppr,
    "explorer": ppr.PathExplorer,
    "graph": ppr.Graph,
    "path": ppr.SolutionPath,
    "community": ppr.Community,
    "levels": ppr.Levels,
    "modules": ppr.Modules,
    **{name: getattr(ppr, name) for name in ppr.__all__ if name[0].isupper()},
}
LIVE = """<iframe src="explorer.html" title="A live explorer" style="width: 100%; height: 600px;
border: 1px solid #8884"></iframe>

This explorer is live: click a level, or drag the slider.
<a href="explorer.html">Open it in a whole window</a>.
"""


def docstrings() -> str:
    listed = {f"pprwidget.{name}": getattr(ppr, name) for name in ppr.__all__}
    for name in ppr.datasets.__all__:
        listed[f"pprwidget.datasets.{name}"] = getattr(ppr.datasets, name)
    listed["pprwidget.widget.views.Views"] = Views
    sections = []
    for name, value in sorted(listed.items(), key=lambda item: inspect.isclass(item[1])):
        if callable(value):
            directive = "autoclass" if inspect.isclass(value) else "autofunction"
            options = "\n   :members:" * inspect.isclass(value)
            title = name.removeprefix("pprwidget.").removeprefix("widget.views.")
            sections.append(f"## {title}\n```{{eval-rst}}\n.. {directive}:: {name}{options}\n```")
    return "\n\n".join(sections)


def help_of(*words: str) -> str:
    with contextlib.redirect_stdout(io.StringIO()) as text, contextlib.suppress(SystemExit):
        main([*words, "--help"])
    return text.getvalue()


def commands() -> str:
    names = re.findall(r"(?m)^    (\w+)\s", help_of())
    return "\n".join(f"## {name}\n```text\n{help_of(name)}```" for name in names)


def contents(index: str) -> str:
    """The navigation, from the index's own lists of links."""
    trees = []
    for title, section in re.findall(r"(?ms)^## (.*?)\n(.*?)(?=^## |\Z)", index):
        pages = "\n".join(f"{a} <{b}>" for a, b in re.findall(r"\[(.*?)\]\((.*?)\.md\)", section))
        trees.append(f"```{{toctree}}\n:caption: {title}\n:hidden:\n{pages}\n```")
    return "\n".join(trees)


def complete(_: Sphinx, page: str, source: list[str]) -> None:
    text = source[0]
    for owner, name in re.findall(r"`(\w+)\.([a-z_]\w*)[`(.\[ ]", text):
        is_file = name in ("py", "ts", "csv", "json")
        if owner in KINDS and not is_file and not hasattr(KINDS[owner], name):
            logging.getLogger(__name__).warning(f"There is no {owner}.{name}", location=page)
    if page == "index":
        text = re.sub(r"<!-- live explorer -->\n.*\n", LIVE, text) + contents(text)
    for mark, write in (("<!-- docstrings -->", docstrings), ("<!-- help -->", commands)):
        text = text.replace(mark, write()) if mark in text else text
    source[0] = text


def write_live_explorer(app: Sphinx, _: Any) -> None:
    explorer = ppr.PathExplorer(ppr.datasets.les_miserables(), "Fantine")
    explorer.save_html(Path(app.outdir, "explorer.html"))


def visit_math(writer: Any, node: nodes.Element) -> None:
    display = "block" if isinstance(node, nodes.math_block) else "inline"
    writer.body.append(convert(node.astext(), display=display))
    raise nodes.SkipNode


def setup(app: Sphinx) -> None:
    app.add_html_math_renderer("mathml", (visit_math, None), (visit_math, None))
    app.connect("source-read", complete)
    app.connect("build-finished", write_live_explorer)
