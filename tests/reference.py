"""Independent computations, straight from the definitions, that the solvers are tested against."""

import heapq

import networkx as nx
import numpy as np
import pytest
from scipy import sparse
from scipy.sparse.csgraph import connected_components
from scipy.sparse.linalg import spsolve


def random_matrix(seed, *, weighted, size=None):
    """Graphs with hubs, ties, communities and several components. Node 0 has an edge."""
    random = np.random.default_rng(seed)
    size = size or int(random.integers(20, 160))
    makers = [
        lambda: nx.powerlaw_cluster_graph(size, 2, 0.5, seed=seed),
        lambda: nx.random_partition_graph(
            [size // 4] * 4, min(0.5, 40 / size), 1 / size, seed=seed
        ),
        lambda: nx.grid_2d_graph(size // 8, 8),
        lambda: nx.gnm_random_graph(size, size, seed=seed),
        lambda: nx.connected_caveman_graph(size // 5, 5),
    ]
    graph = nx.convert_node_labels_to_integers(makers[seed % len(makers)]())
    graph.add_edge(0, 1)
    for edge in graph.edges:
        graph.edges[edge]["weight"] = float(7 * random.lognormal()) if weighted else 1.0
    return nx.to_scipy_sparse_array(graph, nodelist=range(len(graph)))


class Diffusion:
    def __init__(self, matrix, seeds, alpha=0.99):
        self.matrix, self.alpha = sparse.csr_array(matrix, dtype=float), alpha
        self.scaled = self.matrix / self.matrix.data.mean()
        self.d = np.maximum(self.scaled.sum(axis=1), 1e-300)
        self.v = np.zeros(len(self.d))
        self.v[list(seeds)] = list(seeds.values())
        self.v /= self.v.sum()
        _, components = connected_components(self.matrix)
        self.total = self.matrix.sum(axis=1)[np.isin(components, components[self.v > 0])].sum()

    def pagerank(self):
        system = sparse.eye_array(len(self.d)) - self.alpha * self.scaled / self.d
        return spsolve(system.tocsc(), (1 - self.alpha) * self.v)

    def dense(self, series):
        vector = np.zeros(len(self.d))
        vector[series.index.to_numpy()] = series.to_numpy()
        return vector

    def residual(self, y):
        return self.v / self.d - y + self.alpha * (self.scaled @ y) / self.d

    def figures(self, nodes):
        """Conductance, cut and volume."""
        inside = np.zeros(len(self.d))
        inside[list(nodes)] = 1
        cut, volume = inside @ self.matrix @ (1 - inside), (inside @ self.matrix).sum()
        rest = self.total - volume
        return (cut / min(volume, rest) if rest > 1e-9 * self.total else np.nan), cut, volume

    def prefixes(self, order):
        """The figures of every prefix, as three arrays."""
        block = self.matrix[order][:, order]
        volume = np.cumsum(self.matrix.sum(axis=1)[order])
        cut = volume - 2 * np.cumsum(sparse.tril(block).sum(axis=1))
        rest = np.where(self.total - volume > 1e-9 * self.total, self.total - volume, np.nan)
        return cut / np.minimum(volume, rest), cut, volume

    def check_sweep(self, path, eps, max_volume=None):
        values, community = path.values(eps), path.community(eps)
        assert (np.diff(values) <= 0).all()
        conductances, _, volumes = self.prefixes(values.index.to_numpy())
        allowed = np.isfinite(conductances) & (
            volumes <= (max_volume or 1) * self.total * (1 + 1e-12)
        )
        least = conductances[allowed].min(initial=np.inf)
        size = np.argmax(allowed & (conductances <= least + 1e-12)) + 1 if allowed.any() else 0
        assert community.nodes == values.index[:size].tolist()
        if size:
            found = community.conductance, community.cut, community.volume
            assert found == pytest.approx(self.figures(community.nodes), rel=1e-9, abs=1e-9)

    def check_record(self, path, at, rho, max_volume=None):
        eps = path.eps[at]
        values = path.values(eps)
        y = self.dense(values)
        residual = self.residual(y)
        assert -1e-12 <= residual.min() <= residual.max() <= eps * (1 + 1e-9) + 1e-13
        assert values.min() >= (1 - rho) * eps * (1 - 1e-9)
        self.check_sweep(path, eps, max_volume)
        if size := path.size[at]:
            assert path.threshold[at] == values.iloc[size - 1]
            assert path.community(eps).size == size

    def plain_path(self, rho, eps_min):
        """The eps of each record, by the method's own words, with a lazy heap."""
        r = self.v / self.d
        heap = [(-r[node], node) for node in np.flatnonzero(r)]
        heapq.heapify(heap)
        now, records = r.max(), []
        while True:
            key, node = heapq.heappop(heap)
            if -key != r[node]:
                continue
            if r[node] < now:
                records.append(now := r[node])
                if now < eps_min:
                    return records
            amount, r[node] = r[node] - rho * now, rho * now
            row = slice(*self.scaled.indptr[node : node + 2])
            neighbours = self.scaled.indices[row]
            r[neighbours] += self.alpha * amount * self.scaled.data[row] / self.d[neighbours]
            for other in (node, *neighbours):
                heapq.heappush(heap, (-r[other], other))


def some_records(path, most=40):
    return [*np.unique(np.geomspace(1, len(path.eps), most).astype(int).clip(1) - 1).tolist(), -1]


def assert_same_path(first, second):
    assert first.nodes == second.nodes
    np.testing.assert_array_equal(first.eps, second.eps)
    np.testing.assert_array_equal(first.size, second.size)
    np.testing.assert_allclose(first.conductance, second.conductance, rtol=1e-9, atol=1e-12)
    assert first.values(first.eps[-1]).equals(second.values(first.eps[-1]))
