"""The map against a region known by hand. Nothing failing or never computed may look as if it passed."""

import shutil
from dataclasses import replace

import numpy as np
import pytest

import optimizer
from dashboards import outlines, states, theme
from dashboards.opened import Opened
from dashboards.region import QUICK, Cut, best_design, computed_region
from dashboards.rows import Rows
from dashboards.stored_region import stored_region
from optimizer.engine import layout
from optimizer.models.registry import get_model, model_names
from optimizer.study.resolve import resolve
from tests.dashboards.plank import GRID, PLANK, TEN, passes
from tests.dashboards.studies import STUDIES, altered, result_of

PLANE = Cut("span", "depth", {"timber": "pine"}, contours="mass")


def problem_of(model=PLANK, **keys):
    return resolve(optimizer.Study(model=model, **GRID | keys))


def mesh(region):
    return np.meshgrid(region.x.values, region.y.values)


def test_each_cell_has_the_verdict_worked_out_by_hand():
    region = computed_region(problem_of(), PLANE)
    span, depth = mesh(region)
    expected = np.where(
        span > 8, states.OUT_OF_RANGE, np.where(depth >= span, states.PASSES, states.FIRST_CHECK)
    )
    assert np.array_equal(region.states, expected)
    assert np.array_equal(region.heights, np.where(region.passing, depth, np.nan), equal_nan=True)
    assert set(range(1, 11)) <= set(region.x.values)
    assert not region.thinned


def test_a_moved_fixed_input_moves_the_region():
    region = computed_region(problem_of(), replace(PLANE, values={"timber": "pine", "load": 4.0}))
    assert np.array_equal(region.passing, passes(*mesh(region), load=4.0))


def test_best_over_all_takes_the_lightest_that_passes_or_else_the_nearest_miss():
    region = computed_region(problem_of(), replace(PLANE, best=("timber",)))
    span, depth = mesh(region)
    assert np.array_equal(region.passing, passes(span, depth, "oak"))
    assert np.array_equal(region.picks["timber"][span <= 8] == 0, passes(span, depth)[span <= 8])


def test_a_missed_requirement_and_a_check_without_a_value_do_not_pass():
    problem = problem_of(fixed={"knot": 5}, require={"mass": {"max": 6}})
    region = computed_region(problem, replace(PLANE, best=("timber",)))
    span, depth = (it[region.states != states.OUT_OF_RANGE] for it in mesh(region))
    found = region.states[region.states != states.OUT_OF_RANGE]
    assert set(found[depth == 5]) == {states.NO_RESULT}
    assert set(found[(depth > 6) & (depth >= span)]) == {states.MISSES_REQUIREMENT}
    assert np.nanmax(region.heights) == 6


def test_the_best_design_is_the_least_depth_that_passes():
    cut = Cut("span", "depth", {"span": 6.5, "timber": "pine", "depth": 9.0}, best=("depth", "timber"))
    assert best_design(problem_of(), cut) == ({"depth": 7.0, "timber": "pine"}, "")


def test_a_thinned_map_says_so_and_each_cell_holds_its_own_verdict():
    vary = {"section": "*", "h": {"from": 120, "to": 200, "step": 5}, "n_r": [1, 2]}
    problem = problem_of(get_model("beam"), vary=vary)
    region = computed_region(problem, Cut("L", "q_k", best=tuple(vary)), QUICK)
    assert "combinations" in region.thinned
    assert region.passing.sum() > 0
    assert np.array_equal(problem.evaluate(region.picks).feasible, region.passing)


@pytest.mark.parametrize("best", [(), ("timber",)])
def test_a_stored_grid_gives_the_same_cells(answer, best):
    region = stored_region(Rows.of(answer(PLANK, **GRID)), Cut("depth", "span", {"timber": "pine"}, best))
    depth, span = mesh(region)
    assert np.array_equal(region.passing, passes(span, depth, "oak" if best else "pine"))
    assert region.inputs_at(3.2, 4.1) == {"span": 4, "depth": 3} | ({"timber": "oak"} if best else {})


def test_a_stored_map_refuses_a_cut_that_it_does_not_hold(answer):
    rows = Rows.of(answer(PLANK, **GRID))
    assert stored_region(rows, Cut("span", "depth", {"timber": "pine", "load": 2.0})) is None
    assert stored_region(rows, Cut("span", "timber", {"depth": 2.5})) is None


def test_a_sample_leaves_cells_without_a_design_blank(answer):
    vary = {"span": {"from": 1, "to": 10}, "depth": {"from": 1, "to": 10}}
    opened = Opened(answer(PLANK, vary=vary, sweep={"samples": 128}))
    region = opened.quick_map(opened.home.cut)
    known = region.states != states.NOT_COMPUTED
    assert 64 < known.sum() <= 128
    assert np.array_equal(region.passing, known & passes(region.picks["span"], region.picks["depth"]))
    assert np.abs(region.picks["span"] - mesh(region)[0])[known].max() <= 9 / 24 / 2


def test_a_ratio_too_near_one_for_single_precision_still_fails(answer):
    opened = Opened(answer(PLANK, **GRID, fixed={"load": 1 + 2e-8}))
    values = {"span": 4.0, "depth": 4.0, "timber": "pine"}
    assert not opened.quick_map(replace(PLANE, values=values)).passing.diagonal().any()
    outputs = opened.design(values)["outputs"]
    assert not outputs["feasible"]
    assert outputs["u_bending"] > 1


@pytest.mark.parametrize("lost", ["*", "feasible"], ids=["whole chunk", "its last file"])
@pytest.mark.parametrize("trusted", [(), (PLANK,)], ids=["stored", "live"])
def test_what_an_unfinished_sweep_lacks_is_shown_as_not_computed(
    answer, tmp_path, monkeypatch, lost, trusted
):
    monkeypatch.setattr(layout, "DESIGNS_PER_CHUNK", 100)
    result = altered(answer(PLANK, **GRID), tmp_path / "cut.zarr", complete=0)
    for folder in result.path.glob(f"{lost}/c/0"):
        if folder.is_dir() and folder.parts[-3] != "mass":
            shutil.rmtree(folder)
    region = Opened(result, trusted).quick_map(replace(PLANE, best=("timber",)))
    span, depth = mesh(region)
    assert np.array_equal(region.passing, passes(span, depth, "oak") & (span > 5))
    assert set(region.states[passes(span, depth, "oak") & (span <= 5)]) == {states.NOT_COMPUTED}


@pytest.mark.parametrize("kind", STUDIES)
def test_every_kind_of_result_has_a_map_through_its_own_design(kind, tmp_path_factory):
    opened = Opened(result_of(kind, tmp_path_factory))
    region, problem = opened.quick_map(opened.home.cut), opened.problem
    held = problem.model.encode(region.cut.held)
    again = problem.evaluate(
        {name: getattr(it, "codes", it) for name, it in held.items()} | dict(region.picks)
    )
    assert np.array_equal(region.passing, again.feasible)
    own = problem.held | dict(region.cut.values)
    assert None not in [axis.place(own[axis.name]) for axis in (region.x, region.y)]


def test_a_result_that_its_model_no_longer_gives_is_noticed(answer):
    result = answer(PLANK, **GRID)
    weaker = replace(PLANK, function=lambda p: PLANK.function(p.but(load=1.01 * p.load)))
    assert [Opened(result, [it]).model_changed for it in (PLANK, weaker)] == [False, True]


def test_the_boundary_and_the_contours_lie_where_they_belong():
    region = computed_region(
        problem_of(vary={"span": TEN | {"to": 7}, "depth": TEN}, fixed={"load": 1.5}), PLANE
    )
    span, depth = outlines.boundary(region).T
    assert np.nanmax(np.abs(depth - span * np.sqrt(1.5))) < 0.01
    assert np.nanmax(span) == 7
    contours = outlines.contours(region)
    assert [it.level for it in contours] == [2, 4, 6, 8]
    assert all(np.nanmax(np.abs(it.line[:, 1] - it.level)) < 1e-9 for it in contours)


@pytest.mark.parametrize("name", model_names())
def test_each_check_has_its_own_colour_well_darker_than_passing(name):
    colours = [key.colour for key in states.keys(get_model(name))]
    assert len(set(colours)) == len(colours)
    lightest = max(theme.luminance(it) for it in colours if it != theme.PASSES)
    assert theme.luminance(theme.PASSES) > 1.4 * lightest
