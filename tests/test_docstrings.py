"""Every public name is documented, and its examples run."""

import doctest
import inspect
import re
from functools import cached_property

import matplotlib.pyplot as plt
import pytest

import pprwidget as ppr
from tests.surface import NOT_CONSTRUCTED


def is_ours(value):
    return getattr(value, "__module__", "").partition(".")[0] == "pprwidget"


def public_names():
    """Functions, classes, and the methods and properties that classes do not take from others."""
    for module, prefix in ((ppr, ""), (ppr.datasets, "datasets.")):
        for name in module.__all__:
            if callable(value := getattr(module, name)):
                yield prefix + name, value
            for member in dir(value) if inspect.isclass(value) else ():
                owner = next(base for base in value.__mro__ if member in vars(base))
                # Such as StableCommunity.refine, and PathExplorer's overrides of its host's hooks
                is_inherited = owner is not value and owner.__name__ in ppr.__all__
                is_hook = any(member in vars(b) for b in value.__mro__ if not is_ours(b))
                if member[0] != "_" and not is_inherited and (not is_hook or member == "close"):
                    yield f"{name}.{member}", getattr(value, member)


PUBLIC = dict(public_names())
CALLABLES = [name for name, value in PUBLIC.items() if callable(value)]
PROPERTIES = [name for name in PUBLIC if isinstance(PUBLIC[name], property | cached_property)]


def own_docstring(name):
    """Unlike `inspect.getdoc`, this does not fall back on a base class."""
    return inspect.cleandoc(PUBLIC[name].__doc__ or "")


def described_parameters(docstring):
    section = re.search(r"(?ms)^Parameters\n-+\n(.*?)(?=^\w[\w ]*\n-+$|\Z)", docstring)
    headings = re.findall(r"(?m)^(\S[^:\n]*).*\n +\S", section[1] if section else "")
    return {name for heading in headings for name in re.findall(r"\w+", heading)}


def test_each_kind_of_name_is_found():
    assert {"scan", "datasets.nested", "Graph.load", "PathExplorer.export"} <= set(CALLABLES)
    assert {"Community.size", "SolutionPath.best"} <= set(PROPERTIES)


@pytest.mark.parametrize("name", CALLABLES)
def test_the_parameters_are_described(name):
    value = PUBLIC[name]
    is_warning = inspect.isclass(value) and issubclass(value, Warning)
    taken = () if is_warning or value in NOT_CONSTRUCTED else inspect.signature(value).parameters
    assert set(taken) - {"self"} - described_parameters(own_docstring(name)) == set()


@pytest.mark.parametrize("name", PROPERTIES)
def test_a_property_is_described(name):
    assert own_docstring(name)


@pytest.mark.parametrize("name", CALLABLES + [n for n in PROPERTIES if ">>>" in own_docstring(n)])
def test_there_is_an_example_and_it_runs(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    plt.switch_backend("agg")
    test = doctest.DocTestParser().get_doctest(own_docstring(name), {}, name, None, 0)
    assert test.examples
    runner = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE | doctest.ELLIPSIS)
    report = []
    outcome = runner.run(test, out=report.append)
    plt.close("all")
    assert not outcome.failed, "".join(report)
