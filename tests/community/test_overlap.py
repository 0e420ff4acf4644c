import itertools

import numpy as np
import pytest

import pprwidget as ppr
from tests.reference import random_matrix


@pytest.mark.filterwarnings("ignore:.*seeds")
@pytest.mark.parametrize("seed", range(15))
def test_with_scattered_seeds_only_the_best_set_may_resemble_the_recommended(seed):
    matrix = random_matrix(seed, weighted=seed % 2)
    seeds = np.random.default_rng(seed).permutation(np.flatnonzero(matrix.sum(axis=1)))[:4]
    path = ppr.ppr_path(matrix, dict(zip(seeds.tolist(), [100, 1, 1, 1], strict=True)))
    for pair in itertools.combinations(path.communities(), 2):
        lower, higher = sorted(pair, key=lambda each: each.conductance)
        if len(set(lower) & set(higher)) >= 0.7 * len(set(lower) | set(higher)):
            assert set(higher) == set(path.recommended)
            assert lower.conductance == pytest.approx(path.best.conductance)
