from scipy import sparse


def edges_of(graph):
    """The weight of each edge, by the set of its two labels."""
    upper, labels = sparse.triu(graph.to_scipy(), format="coo"), graph.labels.tolist()
    entries = zip(upper.row, upper.col, upper.data.tolist(), strict=True)
    return {frozenset((labels[a], labels[b])): weight for a, b, weight in entries}


def expected_edges(edges):
    """The cleaning rules, applied one edge at a time."""
    arcs, result = {}, {}
    for tail, head, *weight in edges:
        arcs[tail, head] = arcs.get((tail, head), 0) + weight[0] if weight else 1
    for (tail, head), weight in arcs.items():
        if tail != head and weight:
            ends = frozenset((tail, head))
            result[ends] = max(result.get(ends, 0), weight)
    return result
