from dataclasses import replace

import numpy as np
import pytest

from dashboards.drawings import VIEWS, drawing_html, drawings
from optimizer.models.design import design_at, has_result
from optimizer.models.inputs import Number
from optimizer.models.registry import get_model, model_names
from tests.dashboards.pages import MARKUP, area, circles, dimensions, scale, shapes, tree, words
from tests.models.test_contract import random_designs


def drawn(name, **values):
    model = get_model(name)
    design = design_at(model(**values))
    return design["outputs"], [it.svg for it in drawings(model, design)]


def test_only_the_push_test_has_no_drawing():
    assert set(model_names()) - set(VIEWS) == {"stud_push_test"}
    assert drawn("stud_push_test")[1] == []


@pytest.mark.parametrize("name", VIEWS)
def test_random_designs_get_every_view_and_each_dimension_is_to_scale(name):
    model = get_model(name)
    evaluation = model(**random_designs(model, 14))
    designs = [design_at(model()), *(design_at(evaluation, (at,)) for at in range(14))]
    computed = [it for it in designs if has_result(model, it)]
    assert len(computed) > 3
    for design in computed:
        found = drawings(model, design)
        assert len(found) == len(VIEWS[name]), design["inputs"]
        for it in found:
            assert not {"nan", "inf", "n/a", "None"} & set(
                f"{words(it.svg)} {it.note}".replace(",", " ").split()
            )
            if it.note.startswith("To scale"):
                written, lengths = np.array(dimensions(it.svg)).T
                assert lengths == pytest.approx(written * scale(it.svg), rel=0.01, abs=0.03)


@pytest.mark.parametrize("name", VIEWS)
def test_absurd_sizes_raise_nothing_and_stay_small(name):
    model = get_model(name)
    for item in (it for it in model.inputs if isinstance(it, Number) and it.main):
        for value in (1e-9, 1e9):
            for it in drawings(model, design_at(model(**{item.name: value}))):
                width, height = map(float, tree(it.svg)[0].get("viewBox").split()[2:])
                assert len(it.svg) < 200_000
                assert max(width, height) < 2000, (item.name, value)


def test_a_design_with_no_result_and_a_users_model_are_not_drawn():
    assert drawn("slab", h=20)[1] == []
    slab = get_model("slab")
    namesake = replace(slab, function=lambda p: slab.function(p))
    assert drawings(namesake, design_at(namesake())) == []


@pytest.mark.parametrize(
    ("deck", "mean_depth"),
    [("default_slab", 130 - 58 * (1 - 81.5 / 207)), ("shr51", 130 - 51 * (1 - 126 / 150))],
)
def test_a_slab_has_the_concrete_of_its_deck(deck, mean_depth):
    _, (section, _) = drawn("slab", deck=deck, h=130)
    outline = shapes(section, "concrete")[0] / scale(section)
    assert area(outline) / np.ptp(outline[:, 0]) == pytest.approx(mean_depth, rel=1e-3)


def test_a_rolled_section_has_the_area_of_the_tables():
    _, (section, _) = drawn("beam", section="IPE 300", n_r=2)
    steel = shapes(section, "steel")[0] / scale(section)
    assert np.ptp(steel, axis=0) == pytest.approx([150, 300], abs=0.1)
    assert area(steel) == pytest.approx(5381, rel=5e-3)
    left, right = (it / scale(section) for it in shapes(section, "stud"))
    assert right[:, 0].mean() - left[:, 0].mean() == pytest.approx(4 * 19, abs=0.1)


@pytest.mark.parametrize(("position", "off_centre"), [("central", 0), ("weak", 35), ("strong", -35)])
def test_a_stud_stands_where_its_position_says(position, off_centre):
    _, (section, _) = drawn("stud", position=position, b_0=150, e_wall=40)
    stud, concrete = (shapes(section, part)[0][:, 0] / scale(section) for part in ("stud", "concrete"))
    assert stud.mean() - (concrete.min() + concrete.max()) / 2 == pytest.approx(off_centre, abs=0.1)


def test_a_drawn_crown_strip_weighs_what_the_model_says():
    outputs, (strip,) = drawn("crown_dowel", t_w=20)
    plate = shapes(strip, "strip")[0] / scale(strip)
    assert area(plate) / np.ptp(plate[:, 0]) * 20 * 7.85e-3 == pytest.approx(outputs["m_strip"], rel=2e-3)


def test_puzzle_teeth_fill_half_of_their_band():
    _, (strip,) = drawn("puzzle_dowel", shape="puzzle", e_x=200, h_c=150, c_u=30)
    plate, h_d = shapes(strip, "strip")[0] / scale(strip), 0.27 * 200
    width, height = np.ptp(plate, axis=0)
    assert area(plate) / width == pytest.approx(height - h_d / 2, rel=2e-3)


def test_an_opening_lies_below_mid_web_by_e_o():
    _, (detail, elevation) = drawn("web_opening", opening="circle", e_o=20, h_w=300, h_o=200, x_o=3)
    (_, level, radius), flange = circles(detail, "opening")[0], shapes(detail, "flange")[0]
    assert np.array([flange[:, 1].min() - level, radius]) / scale(detail) == pytest.approx(
        [130, 100], abs=0.1
    )
    along = circles(elevation, "opening")[0, 0] - shapes(elevation, "web")[0][:, 0].min()
    assert along / scale(elevation) == pytest.approx(3000, abs=1)


@pytest.mark.parametrize(
    ("name", "values", "checks"),
    [
        ("slab", {"R_fire": 0}, ("long_shear", "bending")),
        ("slab", {"method": "mk"}, ("bending",)),
        ("fibre_slab", {}, ("hogging", "sagging")),
        ("fibre_slab", {"deck": "hody", "A_mesh": 1500, "h": 140}, ("hogging", "sagging")),
        ("fibre_slab", {"method": "plastic", "mu": 0}, ("collapse",)),
        ("fibre_slab", {"method": "plastic", "deck": "hody", "tau_u_Rd": 60, "mu": 0.5}, ("collapse",)),
    ],
)
def test_a_moment_is_uncovered_just_where_its_check_fails(name, values, checks):
    loads = np.arange(0, 80, 0.01)
    evaluation = get_model(name)(**values, q_k=loads)
    limit = loads[np.argmax(np.max([evaluation[f"u_{it}"] for it in checks], axis=0) > 1)]
    for q_k, uncovered in ((limit - 0.1, False), (limit + 0.1, True)):
        _, (_, coverage) = drawn(name, **values, q_k=q_k)
        assert ("Not covered" in words(coverage)) == uncovered


def test_the_name_of_a_users_section_stays_text():
    row = {"designation": MARKUP, "h_a": 300, "b_f": 150, "t_w": 7, "t_f": 11, "r": 15}
    model = get_model("beam").with_tables({"sections": [row]})
    page = tree(drawing_html(drawings(model, design_at(model(section=MARKUP)))[0]))
    assert "<img src=x" in words(page)
    assert page.find(".//img") is None
