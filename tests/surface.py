"""The public surface, as data. `python -m tests.surface` prints a file for tests/released."""

import contextlib
import inspect
import io
import json
import re

import anywidget

import pprwidget as ppr
from pprwidget.cli import main

# Only the solvers make these, from internal records.
NOT_CONSTRUCTED = (ppr.SolutionPath, ppr.Community, ppr.StableCommunity, ppr.Modules, ppr.Levels)


def arguments(function):
    """Name to default. A position stands in the name, since a caller may rely on it."""
    listed = {}
    for at, each in enumerate(inspect.signature(function).parameters.values()):
        name = each.name if each.kind is each.KEYWORD_ONLY else f"{at}:{each.name}"
        default = "required" if each.default is each.empty else repr(each.default)
        listed["**" if each.kind is each.VAR_KEYWORD else name] = default
    return {name: "any" if name == "**" else default for name, default in listed.items()}


def members(example):
    kind = type(example)
    inherited = (
        set(dir(anywidget.AnyWidget)) - {"close"}
        if isinstance(example, anywidget.AnyWidget)
        else set()
    )
    names = {*dir(kind), *([] if inherited else dir(example))} - inherited
    for name in sorted(names):
        if name[0] != "_" or name in ("__len__", "__iter__", "__contains__"):
            is_method = inspect.ismethod(getattr(example, name))
            yield name, arguments(getattr(example, name)) if is_method else {}


def help_text(*words):
    with contextlib.redirect_stdout(io.StringIO()) as text, contextlib.suppress(SystemExit):
        main([*words, "--help"])
    return text.getvalue()


def surface():
    found = {}
    for module, prefix in ((ppr, ""), (ppr.datasets, "datasets.")):
        for name in module.__all__:
            value = getattr(module, name)
            is_called = callable(value) and value not in NOT_CONSTRUCTED
            is_warning = isinstance(value, type) and issubclass(value, Warning)
            found[prefix + name] = arguments(value) if is_called and not is_warning else {}
    explorer = ppr.PathExplorer(ppr.datasets.les_miserables(), "Myriel")
    path = explorer.path
    for example in (
        path.graph,
        path.graph.report,
        path,
        path.best,
        path.communities()[0],
        ppr.find_modules(path.graph, "Myriel"),
        explorer,
    ):
        found |= {f"{type(example).__name__}.{name}": taken for name, taken in members(example)}
    traits = set(explorer.traits()) - set(anywidget.AnyWidget.class_traits())
    found["PathExplorer traits"] = {name: "trait" for name in sorted(traits) if name[0] != "_"}
    explorer.close()
    for command in ["", *re.findall(r"(?m)^    (\w+)\s", help_text())]:
        flags = re.findall(r"(?<=[ \[])--?[a-z][a-z-]*", help_text(*command.split()))
        found[f"pprwidget {command}".strip()] = dict.fromkeys(sorted(flags), "flag")
    return found


if __name__ == "__main__":
    lines = (f"{json.dumps(name)}: {json.dumps(taken)}" for name, taken in surface().items())
    print("{\n" + ",\n".join(lines) + "\n}")
