"""What the page needs of the whole graph to work out a make-up. js/src/sets/makeup.ts reads it."""

from __future__ import annotations

import numpy as np
import pandas as pd
from pandas.api.types import is_hashable

from pprwidget.engine.sets import Nodes
from pprwidget.graph.attribute_counts import AttributeCounts, attribute_counts
from pprwidget.graph.data import GraphData
from pprwidget.labels.index import plain
from pprwidget.widget.wire import Message, packed, text


def pack_census(graph: GraphData, nodes: Nodes) -> list[Message]:
    table = graph.attributes.take(nodes)
    return [
        {
            "attribute": text(table.columns[at]),
            "population": background.counts.total(),
            **_pack(background, table.iloc[:, at]),
        }
        for at, background in attribute_counts(graph).items()
    ]


def _pack(background: AttributeCounts, column: pd.Series) -> Message:
    counts = background.counts
    if background.median is not None:
        return {
            "nTests": 1,
            "numbers": packed(column.to_numpy(np.float64, na_value=np.nan), "f8"),
            "median": repr(background.median),  # JSON has no infinity
            "sides": [counts[1], counts[-1]],
        }
    keys = [plain(each) if is_hashable(each) else str(each) for each in column.tolist()]
    codes = {key: at for at, key in enumerate(dict.fromkeys(k for k in keys if k in counts))}
    return {
        "nTests": len(counts),
        "codes": packed([codes.get(key, -1) for key in keys], "i4"),
        "values": list(map(text, codes)),
        "counts": [counts[key] for key in codes],
    }
