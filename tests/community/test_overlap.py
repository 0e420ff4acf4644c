import itertools

import numpy as np
import pytest

import pprwidget as ppr
from tests.reference import random_matrix


@pytest.mark.filterwarnings("ignore:.*seeds")
def test_with_scattered_seeds_only_the_best_set_may_resemble_the_recommended():
    alike, n_pairs = [], 0
    for seed in range(15):
        matrix = random_matrix(seed, weighted=seed % 2)
        seeds = np.random.default_rng(seed).permutation(np.flatnonzero(matrix.sum(axis=1)))[:4]
        path = ppr.ppr_path(matrix, dict(zip(seeds.tolist(), [100, 1, 1, 1], strict=True)))
        for pair in itertools.combinations(path.communities(), 2):
            lower, higher = sorted(pair, key=lambda each: each.conductance)
            n_pairs += 1
            if len(set(lower) & set(higher)) >= 0.7 * len(set(lower) | set(higher)):
                alike.append((path, lower, higher))
    assert 0 < len(alike) < n_pairs
    for path, lower, higher in alike:
        assert set(higher) == set(path.recommended)
        assert lower.conductance == pytest.approx(path.best.conductance)
