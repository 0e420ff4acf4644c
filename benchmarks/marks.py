"""How much ten marks improve the answer for one seed, for analysts who mark in different ways.

A figure is the mean over the draws of a graph, and then over the graphs. Shares are pooled.
"""

from __future__ import annotations

import argparse
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
from common import print_table
from trials import Draw, Labelled, f1

import pprwidget as ppr

IN_SIGHT, GOOD = 20, 0.7  # rows of a tab; the F1 from which an answer gets five Nos
WAYS = ("Top rows", "Weakest rows", "Questions", "Any wrong node", "Confirming", "Five Nos")


class Analyst:
    """What the analyst sees and does."""

    def __init__(self, case: Labelled, seed: int) -> None:
        self.found = ppr.find_community(case.graph, seed)

    def members(self) -> list[int]:
        return self.found.nodes

    def outsiders(self) -> list[int]:
        """Those of the Review tab."""
        from pprwidget.widget.messages import describe_review

        return describe_review(self.found._set)["outsiders"]

    def questions(self) -> list[int]:
        return self.found.questions(1)

    def mark(self, node: int, *, belongs: bool, asked: bool) -> None:
        self.found = self.found.correct(**{"yes" if belongs else "no": node}, asked=asked)


def choices(way: str, analyst: Analyst, case: Labelled, group: set[int], marked: set[int]) -> list:
    """The nodes of which the analyst marks a random one."""
    members = set(analyst.members())
    free = [node for node in analyst.members() if node not in marked]
    if way == "Questions":
        return analyst.questions()
    if way == "Confirming":
        return [node for node in free[:IN_SIGHT] if node in group]
    if way == "Any wrong node":
        seen = [node for node in members ^ group if case.has_edges[node]]
    elif way == "Five Nos":
        seen = free
    else:
        seen = free[:IN_SIGHT] if way == "Top rows" else free[-IN_SIGHT:]
        seen += analyst.outsiders()[:IN_SIGHT]
    return [node for node in seen if (node in members) != (node in group)]


def review(way: str, analyst: Analyst, case: Labelled, draw: Draw) -> list[float]:
    """The F1 at first and after each mark. It ends when the analyst sees nothing to mark."""
    scores, marked = [f1(analyst.members(), draw.group)], set(draw.seeds["One seed"])
    for _ in range(5 if way == "Five Nos" else 10):
        if not (nodes := choices(way, analyst, case, draw.group, marked)):
            break
        marked.add(node := nodes[draw.priorities[nodes].argmin()])
        analyst.mark(node, belongs=node in draw.group, asked=way == "Questions")
        scores.append(f1(analyst.members(), draw.group))
    return scores


def reviews(options: argparse.Namespace, make: type[Analyst], file: Path) -> list[dict]:
    case, rows = Labelled(file, options.random_seed), []
    for draw in case.draws(options.draws):
        for way in WAYS:
            analyst = make(case, draw.seeds["One seed"][0])
            if way == "Five Nos" and f1(analyst.members(), draw.group) < GOOD:
                continue
            scores = review(way, analyst, case, draw)
            rows.append(
                {"way": way, "graph": case.name, "marks": len(scores) - 1}
                | {"first": scores[0], "third": scores[:4][-1], "last": scores[-1]}
                | {"costly": (np.diff(scores) < -0.1).sum()}
            )
    return rows


def main(make: type[Analyst] = Analyst) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("labelled", type=Path, help="a folder of NAME.npz and NAME.groups.txt")
    parser.add_argument("--draws", type=int, default=10, help="for each graph")
    parser.add_argument("--random-seed", type=int, default=0)
    options = parser.parse_args()
    with ProcessPoolExecutor() as pool:
        parts = pool.map(partial(reviews, options, make), sorted(options.labelled.glob("*.npz")))
        table = pd.DataFrame([row for part in parts for row in part])
    rows = []
    for way, runs in table.groupby("way", sort=False):
        means = runs.groupby("graph")[["first", "third", "last"]].mean().mean()
        is_worse = (runs["first"] - runs["last"] > 0.15)[runs["marks"] > 0]
        rows.append([way, *means, runs["costly"].sum() / runs["marks"].sum(), is_worse.mean()])
    shares = "marks that cost over 0.1", "reviews that lose over 0.15"
    print_table(["F1", "at first", "after 3", "at the end", *shares], rows)


if __name__ == "__main__":
    main()
