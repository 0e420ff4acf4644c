"""How well the stable communities match known groups, and whether unusual nodes are misfits."""

from __future__ import annotations

import argparse
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from common import print_table
from scipy import sparse

import pprwidget as ppr

GROUPS = {"usps-3nn": "digit", "email-eu": "department"}


def f1(community: ppr.Community, in_group: Any) -> float:
    return float(2 * in_group[community.nodes].sum() / (community.size + in_group.sum()))


def misfits(path: ppr.SolutionPath, in_group: Any) -> pd.DataFrame:
    """For each member of the best set: is it unusual, and is it from another group?"""
    members = path.best.nodes
    kinds = path.unusual(limit=len(path.nodes))["kind"]
    kinds = kinds[kinds.index.isin(members)].head(20)
    kind = kinds.reindex(members, fill_value="other members")
    return pd.DataFrame({"kind": kind, "is_wrong": ~in_group[members]})


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("graphs", type=Path, help="a folder of .npz graphs with .nodes.csv beside")
    parser.add_argument("--draws", type=int, default=5, help="how often to draw 40 random seeds")
    options = parser.parse_args()
    rows, members = [], []
    for name, column in GROUPS.items():
        graph = ppr.Graph(sparse.load_npz(options.graphs / f"{name}.npz"))
        groups = pd.read_csv(options.graphs / f"{name}.nodes.csv")[column].to_numpy()
        scores = np.empty((options.draws, 40, 2))
        for draw in range(options.draws):
            seeds = np.random.default_rng(draw).choice(graph.n_nodes, 40, replace=False)
            for at, seed in enumerate(seeds):
                path = ppr.ppr_path(graph, seed, rho=0.5, eps_min=2e-5)
                in_group = groups == groups[seed]
                closest = max(f1(each, in_group) for each in path.communities())
                scores[draw, at] = closest, f1(path.best, in_group)
                if name == "usps-3nn":
                    members.append(misfits(path, in_group))
        listed, best = scores.mean(axis=1).T
        rows.append([name, listed.mean(), listed.min(), listed.max(), best.mean()])
    print_table(["Mean F1", "closest listed set", "worst draw", "best draw", "path.best"], rows)
    by_kind = pd.concat(members).groupby("kind")["is_wrong"]
    print_table(
        ["Members of path.best on usps-3nn", "count", "% with another digit"],
        [[str(kind), len(wrong), 100 * wrong.mean()] for kind, wrong in by_kind],
    )


if __name__ == "__main__":
    main()
