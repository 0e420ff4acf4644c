import doctest
import re
import subprocess
import sys

import pytest

import pprwidget as ppr
from tests.conftest import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def examples(page):
    return re.findall(r"```python\n(.*?)```", page.read_text("utf-8"), re.DOTALL)


@pytest.mark.parametrize("page", [page for page in PAGES if examples(page)], ids=lambda p: p.name)
def test_the_examples_run(page, tmp_path, monkeypatch):
    monkeypatch.setenv("MPLBACKEND", "agg")
    command = [sys.executable, "-X", "utf8", "-c", "\n".join(examples(page))]
    outcome = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=300)
    assert outcome.returncode == 0, outcome.stderr


def test_the_readme_prints_what_it_shows():
    [session] = re.findall(r"```pycon\n(.*?)```", PAGES[0].read_text("utf-8"), re.DOTALL)
    test = doctest.DocTestParser().get_doctest(session, {}, "README", None, None)
    assert doctest.DocTestRunner().run(test) == (0, 3)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for name, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / name if name else page
        assert target.exists()
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", target.read_text("utf-8"))
            assert anchor in [
                re.sub("[',]", "", each.lower()).replace(" ", "-") for each in headings
            ]


def test_the_api_page_has_every_public_name():
    page = (ROOT / "docs" / "api.md").read_text("utf-8")
    kinds = (ppr.Graph, ppr.SolutionPath, ppr.StableCommunity)
    names = [*ppr.__all__, *ppr.datasets.__all__, *(name for kind in kinds for name in dir(kind))]
    assert [name for name in names if name[0] != "_" and not re.search(rf"\b{name}\b", page)] == []
