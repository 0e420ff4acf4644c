"""The `pprwidget` command."""

from __future__ import annotations

import argparse
import os
import sys
import warnings
from collections.abc import Collection, Sequence
from typing import Any, NoReturn

import pprwidget as ppr
from pprwidget._display import count
from pprwidget.api.community import labelled_set_of
from pprwidget.api.export.content import ExportContent
from pprwidget.api.export.formats import WRITERS, export, writer_for
from pprwidget.api.export.membership import MEMBERSHIP_SUFFIXES
from pprwidget.api.export.text import to_csv
from pprwidget.api.labelled_set import columns_of
from pprwidget.api.levels import content_of as content_of_levels
from pprwidget.api.modules import content_of
from pprwidget.graph.graph import data_of
from pprwidget.graph.naming import typed_name
from pprwidget.graph.neighbours.files import OPTIONS, read_vectors
from pprwidget.graph.neighbours.vectors import METRICS
from pprwidget.graph.report import reading_summary
from pprwidget.graph.seed_file import read_seeds
from pprwidget.inputs.formats.detect import FORMATS

_FAILED, _MISUSED, _INTERRUPTED = 1, 2, 130
_FOR_EDGES = ("format", "columns", "comments", "two_mode")  # these do not apply to vectors
_READING = (*_FOR_EDGES, *OPTIONS, "nodes")
_SOLVING = ("alpha", "rho", "eps_min", "max_volume", "missing", "size_hint", "refine", "limit")
_SUFFIXES: dict[str, Collection[str]] = {
    "find": WRITERS,
    "levels": WRITERS,
    "community": WRITERS,
    "modules": MEMBERSHIP_SUFFIXES,
    "candidates": (".csv", ".xlsx", ".txt"),
}
_AS_FLAGS = {
    "two_mode=True": "--two-mode",
    "two_mode=False": "--no-two-mode",
    "missing='skip'": "--missing skip",
    "use Graph.from_vectors": "use --vectors",
    "metric='euclidean'": "--metric euclidean",
    "size_hint=": "--size-hint ",
    "find_modules": "'pprwidget modules'",
}


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(_MISUSED, f"{self.prog}: {message} (see --help)\n")


def _name_or_position(text: str) -> str | int:
    return int(text) if text.isdecimal() else text


def _depth(text: str) -> float | str:
    return text if text == "auto" else float(text)


def _parser() -> _Parser:
    shared = _Parser(add_help=False)
    shared.add_argument(
        "file", metavar="FILE", help="a graph file, or the folder of a stored graph"
    )
    shared.add_argument(
        "--seed", metavar="LABEL", action="append", help="a label or a name; may be repeated"
    )
    shared.add_argument(
        "--seeds-file", metavar="FILE", help="more seeds: a list, or a table with a column of them"
    )
    shared.add_argument(
        "--missing", choices=("error", "skip"), help="for seeds that are not in the graph (error)"
    )
    excluding, hinting, solving = (_Parser(add_help=False) for _ in range(3))
    excluding.add_argument(
        "--exclude",
        metavar="LABEL",
        action="append",
        help="a node that does not belong; may be repeated",
    )
    hinting.add_argument("--size-hint", metavar="N", type=float, help="about how many nodes it has")
    solving.add_argument("--alpha", type=float, help="the chance of following an edge (0.99)")
    solving.add_argument("--rho", type=float, help="0.9 is smooth; 0 spreads further (0.9)")
    solving.add_argument("--eps-min", type=_depth, help="how deep to go: a number, or auto")
    solving.add_argument(
        "--max-volume", type=float, help="the largest share of the volume in a set"
    )
    reading = shared.add_argument_group("reading FILE", "Each overrides a guess, as in read_graph.")
    reading.add_argument(
        "--weight", type=_name_or_position, default="weight", help="a column or attribute"
    )
    reading.add_argument("--unweighted", dest="weight", action="store_const", const=None)
    reading.add_argument("--nodes", metavar="FILE", help="a table of node attributes")
    reading.add_argument("--format", choices=FORMATS, metavar="FORMAT", help=", ".join(FORMATS))
    reading.add_argument("--columns", nargs=2, type=_name_or_position, metavar=("FROM", "TO"))
    reading.add_argument("--header", action=argparse.BooleanOptionalAction)
    reading.add_argument(
        "--two-mode",
        action=argparse.BooleanOptionalAction,
        help="whether the two ends of an edge are two kinds of node",
    )
    for name in ("separator", "comments", "decimal", "encoding", "part"):
        reading.add_argument(f"--{name}")
    vectors = shared.add_argument_group("vectors", "Join each row of FILE to its nearest rows.")
    vectors.add_argument(
        "--vectors", action="store_true", help="FILE is text, Excel, Parquet, .npy or .npz"
    )
    vectors.add_argument("--k", type=int, help="how many rows to join each to (10)")
    vectors.add_argument("--metric", choices=METRICS, help="(euclidean)")

    parser = _Parser(prog="pprwidget", description=ppr.__doc__)
    parser.add_argument("--version", action="version", version=f"pprwidget {ppr.__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, summary: str, *parents: _Parser) -> Any:
        return commands.add_parser(name, help=summary, description=summary, parents=parents)

    answering = shared, excluding, hinting, solving
    find = command("find", "write the community around the seeds", *answering)
    levels = command("levels", "write the nested communities around the seeds", *answering)
    for each in (find, levels):
        each.add_argument(
            "--no-refine", dest="refine", action="store_false", help="keep the sweep cut"
        )
    command(
        "modules", "write the groups that a list of seeds falls into", shared, excluding, solving
    )
    candidates = command(
        "candidates", "write the nodes most likely to belong with the seeds", shared, excluding
    )
    candidates.add_argument("--limit", type=int, help="the most nodes to list (100)")
    candidates.add_argument(
        "--among", metavar="FILE", help="the only nodes to list, one on each line"
    )
    explore = command("explore", "write the explorer as a page that works offline", *answering)
    explore.add_argument(
        "-o", "--output", metavar="PAGE", required=True, help="the .html file to write"
    )
    command("community", "write the set of least conductance (see find)", shared, solving)
    for name, suffixes in _SUFFIXES.items():
        formats = f"{', '.join(suffixes)}; by default, CSV on standard output"
        commands.choices[name].add_argument("-o", "--output", metavar="FILE", help=formats)
    demo = command("demo", "open the quick start in JupyterLab, which gets any other options")
    demo.add_argument("--folder", default="pprwidget-demo", help="for the notebooks (%(default)s)")
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    parser = _parser()
    options, extra = parser.parse_known_args(arguments)
    if extra and options.command != "demo":
        parser.error(f"unrecognized arguments: {' '.join(extra)}")
    if options.command != "demo" and not (options.seed or options.seeds_file):
        parser.error("the seeds are required: give --seed or --seeds-file")
    try:
        if options.command == "demo":
            from pprwidget.demo import open_demo

            open_demo(options.folder, extra)
            return 0
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_, **__: _say(f"warning: {message}")
            _run(options)
    except BrokenPipeError:  # the reader, such as head, has closed the pipe
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except (ValueError, OSError, ImportError) as error:
        is_about_file = isinstance(error, OSError) and error.filename
        _say(f"{error.strerror}: {error.filename}" if is_about_file else error)  # type: ignore[union-attr]
        return _FAILED
    except KeyboardInterrupt:
        return _INTERRUPTED
    return 0


def _say(message: object) -> None:
    text = str(message)
    for argument, flag in _AS_FLAGS.items():
        text = text.replace(argument, flag)
    print("pprwidget:", *text.splitlines(), file=sys.stderr)


def _run(options: argparse.Namespace) -> None:
    def given(names: Sequence[str]) -> dict[str, Any]:
        return {name: value for name in names if (value := vars(options).get(name)) is not None}

    inputs = {
        "graph": options.file,
        "seeds": options.seeds_file,
        "attributes": options.nodes,
        "candidates": vars(options).get("among"),
    }
    for what, file in inputs.items():
        both = (file, options.output)
        if all(both) and all(map(os.path.exists, both)) and os.path.samefile(*both):
            raise ValueError(f"The output would replace the {what}. Give it another name.")
    if options.command != "explore" and options.output:
        writer_for(options.output, _SUFFIXES[options.command])  # refuses a bad name before any work
    if options.vectors:
        if others := [*given(_FOR_EDGES)] + ["weight"] * (options.weight not in ("weight", None)):
            raise ValueError(f"--{others[0].replace('_', '-')} does not apply with --vectors.")
        rows = read_vectors(options.file, **given(OPTIONS))
        graph = ppr.Graph.from_vectors(rows, **given(("k", "metric", "nodes")))
    elif given(("k", "metric")):
        raise ValueError("--k and --metric apply only with --vectors.")
    elif not os.path.isdir(options.file):
        graph = ppr.read_graph(options.file, weight=options.weight, **given(_READING))
    elif given(_READING) or options.weight != "weight":
        raise ValueError("A stored graph is used as it is, so options for reading do not apply.")
    else:
        graph = ppr.Graph.load(options.file)
    data = data_of(graph)
    seeds = [typed_name(data, text) for text in options.seed or ()]
    seeds += read_seeds(options.seeds_file, data) if options.seeds_file else []
    keywords = given(_SOLVING)
    if excluded := vars(options).get("exclude"):
        keywords["exclude"] = [typed_name(data, text) for text in excluded]
    if among := vars(options).get("among"):
        keywords["among"] = read_seeds(among, data)
    if options.command == "explore":
        explorer = ppr.PathExplorer(graph, seeds, **keywords)
        explorer.save_html(options.output)
        summary = repr(found if len(found := explorer.modules or ()) > 1 else explorer.community)
        explorer.close()
    else:
        content, summary = _compute(options.command, graph, seeds, keywords)
        if options.output:
            export(content, options.output)
        else:
            sys.stdout.buffer.write(to_csv(content))
            sys.stdout.flush()
    _say(reading_summary(data)["line"])
    for line in summary.strip("<>").split("\n  "):
        _say(line)


def _compute(
    command: str, graph: ppr.Graph, seeds: list[Any], keywords: dict[str, Any]
) -> tuple[ExportContent, str]:
    """What a command writes, and a summary of it."""
    if command == "modules":
        modules = ppr.find_modules(graph, seeds, **keywords)
        return content_of(modules), repr(modules)
    if command == "levels":
        levels = ppr.find_levels(graph, seeds, **keywords)
        return content_of_levels(levels), repr(levels)
    if command == "candidates":
        table = ppr.rank_candidates(graph, seeds, **keywords)
        return ExportContent(columns_of(table)), count(len(table), "candidate")
    if command == "find":
        community = ppr.find_community(graph, seeds, **keywords)
    else:
        community = ppr.ppr_path(graph, seeds, **keywords).best
    return ExportContent.of(labelled_set_of(community)), repr(community)
