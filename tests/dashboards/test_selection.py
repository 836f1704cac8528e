"""Brushes, fronts and sorting, against pandas and brute force."""

import numpy as np
import pytest

import optimizer
from dashboards import selection
from dashboards.opened import Opened
from tests.dashboards.plank import PLANK

FINE = {"from": 1, "to": 10, "step": 0.25}
VARY = {"span": FINE, "depth": FINE, "timber": ["pine", "oak"]}


@pytest.fixture(scope="module", params=[{}, {"samples": 2048}], ids=["grid", "samples"])
def stored(request, tmp_path_factory):
    study = optimizer.Study(model=PLANK, vary=VARY, fixed={"knot": 5}, sweep=request.param)
    result = optimizer.run(study, tmp_path_factory.mktemp("rows") / "plank.zarr")
    return Opened(result).designs, result.dataset.to_dataframe(result.dataset["feasible"].dims).reset_index()


@pytest.mark.parametrize("passing_only", [False, True])
def test_counts_are_of_all_rows_however_few_are_drawn(stored, passing_only):
    designs, frame = stored
    brushes = {"span": (1.4, 9.0), "u_max": (-np.inf, 30.0), "timber": (0.6, np.inf)}
    found = designs.select(brushes, passing_only, "", ("mass", "span"))
    wanted = frame.query("1.4 <= span <= 9 and u_max <= 30 and timber == 'oak'")
    wanted = wanted[wanted.feasible] if passing_only else wanted
    assert (found.count, found.passing) == (len(wanted), wanted.feasible.sum())
    assert set(found.drawn) <= set(wanted.index)
    assert set(found.front) & set(wanted.index) <= set(found.drawn)
    assert len(found.drawn) <= selection.MOST_DRAWN + len(found.front)
    assert not set(found.others) & set(wanted.index)


def test_the_front_is_that_of_a_comparison_of_all_pairs(stored, monkeypatch):
    designs, frame = stored
    monkeypatch.setattr(selection, "ROUGH_SAMPLE", 20)
    points = frame[frame.feasible][["mass", "u_max"]].to_numpy()
    beaten = ((points[:, None] >= points).all(axis=2) & (points[:, None] > points).any(axis=2)).any(axis=1)
    found = frame.loc[designs.front(("mass", "u_max"))]
    assert found.feasible.all()
    assert np.array_equal(found[["mass", "u_max"]], np.unique(points[~beaten], axis=0))


@pytest.mark.parametrize("sort", ["u_max", "-u_max", "-mass"])
def test_the_table_is_the_head_of_all_rows_sorted(stored, sort):
    designs, frame = stored
    name = sort.removeprefix("-")
    expected = frame[name].sort_values(ascending=name == sort).head(selection.MOST_LISTED)
    assert np.array_equal(frame[name][designs.select({}, False, sort, ()).listed], expected)


def test_unsorted_the_lightest_that_pass_come_first(stored):
    designs, frame = stored
    listed = frame.loc[designs.select({}, False, "", ()).listed]
    assert listed.feasible.all()
    assert list(listed.mass) == sorted(frame.mass[frame.feasible])[: len(listed)]


def test_the_optimum_is_drawn_among_thousands(answer):
    opened = Opened(answer(PLANK, vary=VARY, require={"span": {"min": 6}}, optimise={"minimise": "mass"}))
    found = opened.designs.select({}, False, "", ())
    assert len(found.drawn) < found.count / 3
    assert found.listed[0] in found.drawn
    assert opened.rows.inputs(found.listed[0]) == {"span": 6, "depth": 6, "timber": "pine"}
