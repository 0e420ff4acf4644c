import html
import re
import subprocess
import sys

import pytest

import pprwidget as ppr
from tests.manual import NEED_DATA, PAGES, ROOT, examples, write_data


def name_of(page):
    return str(page.relative_to(ROOT))


@pytest.mark.parametrize("page", [page for page in PAGES if examples(page)], ids=name_of)
def test_the_examples_run(page, tmp_path, monkeypatch, request):
    monkeypatch.setenv("MPLBACKEND", "agg")
    if page.stem in NEED_DATA:
        write_data(request.getfixturevalue("shared"), tmp_path)
    command = [sys.executable, "-X", "utf8", "-c", "\n".join(examples(page))]
    outcome = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=300)
    assert outcome.returncode == 0, outcome.stderr


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_links_lead_somewhere_in_the_plain_files(page):
    for name, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / name if name else page
        assert target.exists()
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", target.read_text("utf-8"))
            assert anchor in [
                re.sub("[',]", "", each.lower()).replace(" ", "-") for each in headings
            ]


def test_the_site_builds_with_every_public_name_and_needs_no_network(tmp_path):
    readme = PAGES[0].read_text("utf-8")
    [options] = re.findall(r"bin/sphinx-build (.*) docs/_site", readme)
    command = [sys.executable, "-m", "sphinx", *options.split(), tmp_path]
    outcome = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, timeout=300)
    assert outcome.returncode == 0, outcome.stderr

    reference = (tmp_path / "reference" / "api.html").read_text("utf-8")
    names = [name for name in ppr.__all__ if callable(getattr(ppr, name))]
    names += [f"datasets.{name}" for name in ppr.datasets.__all__]
    names += [f"PathExplorer.{name}" for name in ("save_html", "modules", "hovered", "close")]
    assert [name for name in names if f'id="pprwidget.{name}"' not in reference] == []
    commands = html.unescape((tmp_path / "reference" / "commands.html").read_text("utf-8"))
    assert all(f"pprwidget {name}" in commands for name in ("find", "levels", "demo"))
    assert (tmp_path / "explorer.html").exists()
    for page in tmp_path.rglob("*.html"):
        fetched = r'<(?:script|link|img|iframe)[^>]* (?:src|href)="(?:https?:)?//'
        assert not re.search(fetched, page.read_text("utf-8")), page.name
