"""A program written against a release keeps working. tests/released lists what each offered."""

import json

import pytest

import pprwidget as ppr
from tests.conftest import ROOT
from tests.surface import surface

RELEASES = sorted((ROOT / "tests" / "released").glob("*.json"))


def breaks(then, now):
    found = [name for name in then if name not in now]
    for name in then.keys() & now.keys():
        old, new = then[name], now[name]
        found += [f"{name}: {part}" for part in old if old[part] not in (new.get(part), "required")]
        found += [f"{name}: {part}" for part in old if old[part] == "required" and part not in new]
        found += [f"{name}: {part}" for part in new if new[part] == "required" and part not in old]
    return found


@pytest.mark.parametrize("release", RELEASES, ids=lambda file: file.stem)
def test_nothing_that_was_released_has_gone(release):
    assert breaks(json.loads(release.read_text("utf-8")), surface()) == []


@pytest.mark.parametrize(
    "now",
    [
        {},
        {"f": {"0:graph": "required"}},
        {"f": {"0:data": "required", "rho": "0.9"}},
        {"f": {"0:graph": "required", "rho": "0.5"}},
        {"f": {"0:graph": "required", "rho": "0.9", "more": "required"}},
    ],
)
def test_each_kind_of_break_is_noticed(now):
    assert breaks({"f": {"0:graph": "required", "rho": "0.9"}}, now)


@pytest.mark.parametrize(
    ("solver", "options"),
    [
        ("path", {"rho": 0.5, "eps_max": 0.05}),
        ("grid", {"n_eps": 5, "eps_max": 0.05}),
        ("grid", {"theta": 0.5}),
        ("push", {"rho": 0.5}),
        ("exact", {"max_support": 400}),
    ],
)
def test_options_that_pass_through_stars_are_still_taken(solver, options, nested):
    options = {"alpha": 0.9, "max_volume": 0.5, "seed_weights": "degree", **options}
    options |= {"solver": solver, "max_memory": 1e8}
    shown = {"eps": 0.005, "size": 2, "selected": [1], "color_by": None, "layout": {"width": "9em"}}
    explorer = ppr.PathExplorer(nested, [0, 1], eps_min=1e-3, **options, **shown)
    assert (explorer.community.size, explorer.selected) == (2, [1])
    explorer.close()
    table = ppr.scan(nested, [0], **options, **{"eps" if solver == "push" else "eps_min": 1e-3})
    assert table["complete"].all()
