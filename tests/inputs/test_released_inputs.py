"""An input that a release read rightly is read so still. tests/released/inputs.py has the cases."""

import json

import pytest

from tests.released.inputs import TABLE, outcome

CASES = [json.loads(line) for line in TABLE.read_text("utf-8").splitlines()]


@pytest.fixture(scope="module")
def outcomes(tmp_path_factory):
    folder = tmp_path_factory.mktemp("released")
    return [(case, *outcome(case, folder)) for case in CASES]


def test_what_a_release_read_rightly_is_read_so_still(outcomes):
    kept = [each for each in outcomes if "meant" in each[0]["gave"].values()]
    assert len(kept) > len(CASES) / 2
    assert [(case, graph, said) for case, graph, said in kept if graph != case["meant"]] == []


def test_nothing_else_is_misread_in_silence(outcomes):
    silent = [case for case, graph, said in outcomes if graph != case["meant"] and not said]
    assert silent == []


def test_warnings_of_the_wrong_columns_are_rare_where_they_are_right(outcomes):
    right = [said for case, graph, said in outcomes if graph == case["meant"]]
    # Ten rows give little evidence, and most of these tables have further columns.
    assert sum(said.startswith("Column") for said in right) < 0.08 * len(right)
