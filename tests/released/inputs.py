"""Small inputs, the graph that each is meant to be, and the graph that each release made of it.

`inputs.jsonl` is that table. After adding a case or a release, write it again, naming a folder with
the source of each release after its commit:

    python tests/released/inputs.py FOLDER...

`--tables N --rows R --output FILE` makes a larger table, to search for differences.
"""

import argparse
import io
import json
import os
import random
import subprocess
import sys
import tempfile
import warnings
from pathlib import Path

import pandas as pd
from scipy import sparse

TABLE = Path(__file__).with_suffix(".jsonl")
ONE_KIND = [
    *("source,target", "from,to", "node1,node2", "id1,id2", "V1,V2", "geneA,geneB", "p,q"),
    *("player,teammate", "word,synonym", "account,counterparty", "user_id,friend_id"),
    *("caller,callee", "station,connection", "employee,buddy", "company,supplier", "paper,cites"),
    *("lender_id,debtor_id", "predator,prey", "speaker,listener", "page,redirect"),
]
TWO_KINDS = ["user,item", "plant,pollinator", "drug,protein", "name,club"]
NAMES = ["ash", "birch", "cedar", "elm", "fir", "hazel", "larch", "maple", "oak", "pine", "rowan"]


def describe(edges, nodes=()):
    """A graph as text that does not depend on order: its edges, and then nodes without any."""
    pairs = ("-".join(sorted(map(repr, e[:2]))) + f":{e[2]:g}" * (e[2] != 1) for e in edges)
    alone = set(nodes) - {end for edge in edges for end in edge[:2]}
    return " ".join([*sorted(pairs), *sorted(map(repr, alone))]).replace("'", "`")


def outcome(case, folder):
    """What the installed pprwidget makes of a case: a graph or None, and any message."""
    import pprwidget as ppr

    text, options, kind = case["text"], case.get("options", {}), case["as"]
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            if kind == "frame":
                graph = ppr.Graph(pd.read_csv(io.StringIO(text), **case.get("csv", {})), **options)
            elif kind == "list":
                graph = ppr.Graph(list(map(tuple, json.loads(text))), **options)
            else:
                (folder / kind).write_text(text, "utf-8")
                graph = ppr.read_graph(folder / kind, progress=False, **options)
        except ValueError as error:
            return None, str(error)
    upper, labels = sparse.triu(graph.to_scipy(), format="coo"), graph.labels.tolist()
    entries = zip(upper.row, upper.col, upper.data.tolist(), strict=True)
    edges = [(labels[a], labels[b], weight) for a, b, weight in entries]
    return describe(edges, labels), " ".join(str(each.message) for each in caught)


def extra_columns(rng, n):
    """Columns that hold no nodes, by name: those that may lead a table, and those that follow."""

    def some(values):
        return [rng.choice(values) for _ in range(n)]

    leading = {
        "": list(range(n)),
        "edge_id": rng.sample(range(500, 900 + n), n),
        "date": sorted(some([f"2024-03-{day}" for day in range(10, 29)])),
        "school": ["north"] * n,
        "wave": sorted(some([1, 2])),
        "room": [40] * n,
    }
    trailing = {
        "weight": some([0.5, 2, 3]),
        "value": some([2, 3, 7]),
        "Value": [-1.5, *some([-2, 0.5, 4])[1:]],
        "w": ["", *some([2, 3])[1:]],
        "combined_score": ["NA", *some([150, 900])[1:]],
        "score": some([0.25, 0.75]),
        "year": some(range(1990, 2020)),
        "kind": some(["work", "home"]),
        "place": some(["hall", "yard", "park"]),
        "before": some(["low", "mid", "high"]),
        "after": some(["low", "mid", "high"]),
        "calls": some(range(1, 6)),
        "texts": some(range(1, 6)),
        "flag": some([0, 1]),
        "stock": some(range(90)),
        "sold": some(range(90)),
        "owner": some(["kim", "lee", "max", "ned", "oli"]),
    }
    return leading, trailing


def random_table(seed, n):
    """An edge list with a random choice of names, labels and other columns, in a file or frame."""
    rng = random.Random(seed)
    is_two_mode, size = rng.random() < 0.2, n // 3 + 3
    names = rng.choice(TWO_KINDS if is_two_mode else ONE_KIND).split(",")
    words = [NAMES[at % 11] + "s" * (at // 11) for at in range(2 * size)]
    labels = rng.choice([range(2 * size), range(1, 2 * size + 1), range(101, 9999, 7), words])
    pairs = [(a, b + size * is_two_mode) for a in range(size) for b in range(a + 1, size)]
    pairs = sorted(rng.sample(pairs, n)) if rng.random() < 0.5 else rng.sample(pairs, n)
    is_log = rng.random() < 0.15  # the same pairs meet again and again
    pairs = [pairs[at % (n // 2)] for at in range(n)] if is_log else pairs
    tails, heads = ([labels[pair[end]] for pair in pairs] for end in (0, 1))
    leading, trailing = extra_columns(rng, n)
    before = rng.sample(sorted(leading), rng.choice([0, 0, 0, 0, 1, 2]))
    after = rng.sample(sorted(trailing), rng.choice([0, 1, 1, 2, 3]))
    weights = [name for name in after if name in list(trailing)[:5]]
    after = [name for name in after if name not in weights[1:]]
    columns = {name: leading[name] for name in sorted(before, key=bool)}
    columns |= {names[0]: tails, names[1]: heads} | {name: trailing[name] for name in after}
    weight = trailing[weights[0]] if weights[:1] in (["weight"], ["value"]) else [1] * n
    case = {"as": rng.choice(["frame", "a.csv"])}
    rows = list(zip(*columns.values(), strict=True))
    is_bare = not before and (not after or after[0] in ("weight", "value", "kind"))
    if is_bare and weights[:1] in ([], after[:1]) and rng.random() < 0.3:
        case |= {"csv": {"header": None}} if case["as"] == "frame" else {}
    else:
        rows.insert(0, list(columns))
    separator = "," if case["as"] == "frame" else rng.choice(",,;\t")
    text = "".join(separator.join(map(str, row)) + "\n" for row in rows)
    meant = {}
    for tail, head, amount in zip(tails, heads, weight, strict=True):
        meant[tail, head] = meant.get((tail, head), 0) + amount if amount != 1 else 1
    return case | {"text": text, "meant": describe([(*ends, w) for ends, w in meant.items()])}


def matrices():
    """Adjacency tables under many kinds of header, with and without the names of the rows."""
    plain = [[0, 1, 0, 1, 0], [1, 0, 1, 0, 0], [0, 1, 0, 1, 1], [1, 0, 1, 0, 0], [0, 0, 1, 0, 0]]
    one_way = [[(a + 2) * x * (a < b) for b, x in enumerate(row)] for a, row in enumerate(plain)]
    series = [[f"{stem}{at}" for at in range(1, 6)] for stem in ("node", "id", "Node ", "V")]
    for names in (*series, NAMES[:5], [f"node{x}" for x in "ABCDE"]):
        for cells in (plain, one_way):
            table = pd.DataFrame(cells, names, names)
            edges = [(a, b, w) for (a, b), w in table.stack().items() if w and a < b]
            meant = {"meant": describe(edges)}
            yield {"as": "frame", "csv": {"index_col": 0}, "text": table.to_csv()} | meant
            yield {"as": "frame", "text": table.to_csv(index=False)} | meant
            yield {"as": "a.csv", "text": table.to_csv()} | meant
            yield {"as": "a.csv", "text": table.to_csv(index=False)} | meant


def documents():
    """One path of three nodes, with ids and names of each style, in the formats of 27a19d3."""
    styles = ["0 1 2", "1.0 2.0 3.0", "n0 n1 n2", "-1 -2 -3", "1e+05 2e+05 3e+05", "p q r"]
    for style in styles:
        ids = style.split()
        nodes = list(zip(ids, NAMES, strict=False))
        ends = [(ids[0], ids[1], 2), (ids[1], ids[2], 3)]
        labels = ids if style == "p q r" else NAMES
        meant = {"meant": describe([(labels[0], labels[1], 2), (labels[1], labels[2], 3)])}
        text = "".join(f'<node id="{at}" label="{name}"/>' for at, name in nodes)
        edges = "".join(f'<edge source="{a}" target="{b}" weight="{w}"/>' for a, b, w in ends)
        yield {"as": "a.gexf", "text": gexf(text, edges)} | meant
        text = "".join(f'<node id="{at}"><data key="n">{name}</data></node>' for at, name in nodes)
        for a, b, w in ends:
            text += f'<edge source="{a}" target="{b}"><data key="w">{w}</data></edge>'
        yield {"as": "a.graphml", "text": graphml(text)} | meant
        text = "".join(f'node [ id "{at}" label "{name}" ]\n' for at, name in nodes)
        text += "".join(f'edge [ source "{a}" target "{b}" value {w} ]\n' for a, b, w in ends)
        yield {"as": "a.gml", "text": f"graph [\n{text}]\n"} | meant
    links = [{"source": "7", "target": "8"}, {"source": "8", "target": "9"}]
    for value in ("ash", 5, None, [0.5, 1], {"age": 3}, {"name": "ash"}):
        text = json.dumps({"nodes": dict.fromkeys("789", value), "links": links})
        yield {"as": "a.json", "text": text, "meant": describe([("7", "8", 1), ("8", "9", 1)])}


def gexf(nodes, edges, declared=""):
    return (
        f'<gexf xmlns="http://www.gexf.net/1.2draft" version="1.2"><graph>{declared}'
        f"<nodes>{nodes}</nodes><edges>{edges}</edges></graph></gexf>"
    )


def graphml(body):
    return (
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">'
        '<key id="n" for="node" attr.name="label" attr.type="string"/>'
        '<key id="w" for="edge" attr.name="weight" attr.type="double"/>'
        f'<graph edgedefault="undirected">{body}</graph></graphml>'
    )


def singles():
    """Inputs of which there is one of a kind. In the text, " / " ends a line."""
    path, weighted = [("a", "b", 1), ("b", "c", 1)], [("a", "b", 2), ("b", "c", 3)]
    numbered = [(1, 2, 1), (2, 3, 1)]
    vertices, abc = '*Vertices 3 / 1 "a" / 2 "b" / 3 "c"', '<node id="a"/><node id="b"/>'
    second_network = f"*Network y / {vertices} / *Edges / 1 3"
    spells = "".join(f'<attvalue for="weight" value="{w}" start="{w}"/>' for w in (2, 6))
    changing = gexf(
        abc,
        f'<edge id="0" source="a" target="b"><attvalues>{spells}</attvalues></edge>',
        '<attributes class="edge" mode="static"><attribute id="weight" title="weight" '
        'type="float"/></attributes>',
    )
    bare, first_column = {"csv": {"header": None}}, {"csv": {"index_col": 0}}

    def columns(*ends):
        return {"options": {"columns": ends}}

    cases = [
        ("a.gexf", changing, [("a", "b", 6)]),
        ("a.net", f"{vertices} / *Edges / 1 2 2 / 2 3 3", weighted),
        ("a.net", f"{vertices} / *Edges / 1 2 / 1 2 / 2 3", path),
        ("a.net", f"{vertices} / *Edges / 1 2 1 / 2 1 1 / 2 3 3", weighted),
        ("a.net", f"{vertices} / *Arcs / 1 2 1 / 2 1 2 / *Edges / 2 3 3", weighted),
        ("a.net", f"{vertices} / *Arcs / *Edgeslist / 2 1 3", path),
        ("a.net", f"{vertices} / *Matrix / 0 2 0 / 2 0 3 / 0 3 0", weighted),
        ("a.net", f'{vertices} / *Arcs :1 "x" / 1 2 2 / *Arcs :2 "y" / 2 3 3', weighted),
        (
            "a.paj",
            f"*Network x / {vertices} / *Edges / 1 2 / 2 3 / *Vector v / *Vertices 3 / 1 / 2 / 3",
            path,
        ),
        ("a.net", f"{vertices} / *Edges / 1 2 / 2 3 / *Vertices 3 / 1 / 1 / 2", path),
        ("a.paj", f"*Network x / {vertices} / *Edges / 1 2 / 2 3 / {second_network}", path),
        ("a.graph", "3 2 / 2 / 1 3 / 2", numbered),
        (
            "a.mtx",
            "%%MatrixMarket matrix coordinate pattern general / 4 4 3 / 1 2 / 2 3 / 3 4",
            [(0, 1, 1), *numbered],
        ),
        ("a.adjlist", "a b / b c / c", path),
        (
            "a.adjlist",
            "node1 node2 node3 / node4 node5",
            [("node1", "node2", 1), ("node1", "node3", 1), ("node4", "node5", 1)],
        ),
        ("a.txt", "% sym weighted / 1 2 1 / 2 3 1", numbered),
        ("a.txt", "a b 2 / b c 3", weighted, columns(0, 1)),
        ("a.txt", "a b 2 7 / b c 3 7 / a c 3 9", [*weighted, ("a", "c", 3)], columns(0, 1)),
        ("a.txt", "9 a b 2 / 9 b c 3", weighted, columns(1, 2)),
        ("a.txt", "9 a b 0.5 x / 9 b c 3 y", [("a", "b", 0.5), weighted[1]], columns(1, 2)),
        ("a.txt", "a pp b 2 / b pp c 3", weighted, columns(0, 2)),
        ("a.txt", "x y a 11 b 12 1 z / x y b 12 c 13 1 z", path, columns(2, 4)),
        ("a.csv", "a,b,2 / b,c,3", weighted, {"options": {"header": False}}),
        ("a.csv", 'from,to,note / a,b,"one / #two" / b,c,three', path),
        ("a.csv", "V1,V2,V3 / 1,2,1 / 2,3,1", numbered),
        ("a.csv", '"",V1,V2,V3 / 1,1,2,2 / 2,2,3,1', numbered),
        ("a.csv", "home,away,winner / a,b,a / b,c,c", path),
        ("frame", "1,2,1700000000,x / 2,3,1700000060,y", numbered, bare),
        ("frame", "1,2,-1,x / 2,3,1,y", numbered, bare),
        ("frame", "a,b,2 / b,c,3", weighted, bare),
        ("frame", "a,b,2 / b,c,3", path, bare | {"options": {"weight": None}}),
        ("frame", "call,who,whom / p,a,b / q,b,c", path, first_column),
        ("frame", "from,to,edge_weight / a,b,-2 / b,c,3", path),
        ("frame", "from,to,value / a,b,inf / b,c,3", path),
        ("frame", "from,to,km / a,b,2 / b,c,3", weighted, {"options": {"weight": "km"}}),
        ("list", "[[1, 2], [2, 3]]", numbered),
        ("list", '[["a", "b", 2], ["b", "c", {"weight": 3}]]', weighted),
        ("list", '[["a", "b", {"value": -2}], ["b", "c", {"value": 3}]]', path),
        ("list", '[["a ", "b"], ["a", "c"]]', [("a", "b", 1), ("a", "c", 1)]),
    ]
    for kind, text, edges, *more in cases:
        case = {"as": kind, "text": text.replace(" / ", "\n") + "\n", "meant": describe(edges)}
        yield case | (more[0] if more else {})


def run_release(folder, cases):
    """The graphs that the source in a folder gives, from a process of its own."""
    command = [sys.executable, __file__, "--outcomes"]
    environment = os.environ | {"PYTHONPATH": str(folder.resolve())}
    return json.loads(
        subprocess.check_output(command, input=json.dumps(cases), text=True, env=environment)
    )


def main():
    parser = argparse.ArgumentParser()
    parser.add_argument("releases", nargs="*", type=Path)
    parser.add_argument("--tables", type=int, default=400)
    parser.add_argument("--rows", type=int, default=10)
    parser.add_argument("--output", type=Path, default=TABLE)
    parser.add_argument("--outcomes", action="store_true", help=argparse.SUPPRESS)
    given = parser.parse_args()
    if given.outcomes:
        with tempfile.TemporaryDirectory() as folder:
            json.dump([outcome(case, Path(folder))[0] for case in json.load(sys.stdin)], sys.stdout)
        return
    tables = (random_table(seed, given.rows) for seed in range(given.tables))
    cases = [*singles(), *documents(), *matrices(), *tables]
    graphs = {folder.name: run_release(folder, cases) for folder in given.releases}
    with given.output.open("w", encoding="utf-8") as file:
        for at, case in enumerate(cases):
            gave = {k: "meant" if v[at] == case["meant"] else v[at] for k, v in graphs.items()}
            print(json.dumps(case | {"gave": gave}), file=file)


if __name__ == "__main__":
    main()
