"""One input at a time, against hand calculations."""

import numpy as np
import pytest

import optimizer
from optimizer import InputError
from optimizer.results.sampling_wording import stretches_text
from tests.engine.toys import between, toy

LOCAL = {"method": "local", "of": "f"}


def test_without_ranges_each_input_moves_by_a_tenth(answer):
    result = answer(toy(lambda p: p.x**2 - 3 * p.y), fixed={"x": 2, "y": -1, "z": 0}, sensitivity=LOCAL)
    effects = result.summary["effects"]["f"]
    assert result.summary["centre"]["outputs"]["f"] == 7
    assert [effects["x"][key] for key in ("at_from", "at_to", "swing")] == pytest.approx([6.24, 7.84, 1.6])
    assert [effects["y"][key] for key in ("max_at", "max", "min_at", "min")] == pytest.approx(
        [-1.1, 7.3, -0.9, 6.7]
    )
    assert result.summary["unmoved"] == ["z"]
    assert "Not moved" in result.summary["notes"][0]


def test_main_whole_numbers_move_by_one_and_stay_possible(answer):
    lines = answer("fibre_slab", sensitivity=LOCAL | {"of": "u_max"}).summary["inputs"]
    assert (lines["n_spans"]["from"], lines["n_spans"]["to"]) == (1, 3)
    assert lines["n_spans"]["stretches"][0]["out_of_range"] == "spans"
    assert (lines["h"]["from"], lines["h"]["to"]) == (162, 198)
    assert "gamma_C" not in lines


def test_an_extreme_between_the_ends_is_found(answer):
    result = answer(toy(lambda p: (p.x - 2) ** 2), vary={"x": between(0, 4)}, sensitivity=LOCAL)
    effect = result.summary["effects"]["f"]["x"]
    assert (effect["at_from"], effect["at_to"], effect["min"], effect["min_at"]) == (4, 4, 0, 2)


def test_changes_of_the_governing_check_and_the_verdict_are_located(answer):
    """2 / x fails below 2 and meets x / 3 at the root of 6; that fails above 3."""
    model = toy(lambda p: p.x, lambda p: 2 / p.x, lambda p: p.x / 3, limit=lambda p: p.x <= 3.3)
    result = answer(model, fixed={"x": 2.2}, vary={"x": between(1, 4)}, sensitivity=LOCAL | {"samples": 3})
    line = result.summary["inputs"]["x"]
    assert [it["from"] for it in line["stretches"]] == pytest.approx([1, 2, 6**0.5, 3, 3.3], abs=1e-5)
    assert stretches_text(model, "x", line) == (
        "1 to 1.999 FAILS (a); 2.001 to 2.449 passes (a); 2.45 to 2.999 passes (b); "
        "3.001 to 3.299 FAILS (b); 3.301 to 4 out of range (range)"
    )
    assert "1 of 4 designs along x are outside" in result.summary["notes"][0]


def test_stored_designs_are_those_of_check_and_a_derived_input_stays_derived(answer):
    vary = {"f_ck": [40, 25], "E_cm": between(30e3, 34e3), "deck": ["shr51", "hody"]}
    result = answer("fibre_slab", vary=vary, sensitivity=LOCAL | {"of": "w_max"})
    data = result.dataset
    assert data.sizes["design"] == result.summary["evaluated"]
    assert data["moved"].values[0] == ""
    for name in vary:
        along = data.isel(design=data["moved"].values == name)
        alone = optimizer.check("fibre_slab", **{name: along[name].values.tolist()})
        assert along["w_max"].values == pytest.approx(alone["w_max"].values, rel=1e-12)
    assert len(set(data["E_cm"].values[data["moved"].values == "f_ck"])) == 3  # with the centre


def test_the_order_of_lines_and_lists_does_not_matter(answer):
    model = toy(lambda p: p.x * p.y, lambda p: p.x / 2)
    one, other = (
        answer(model, vary=vary, sensitivity=LOCAL).summary
        for vary in ({"x": [3, 1, 2], "y": between(0, 2)}, {"y": between(0, 2), "x": [1, 2, 3]})
    )
    assert one == other


def test_a_distribution_moves_between_its_5_percent_quantiles(answer):
    result = answer(
        toy(lambda p: p.x), vary={"x": {"dist": "normal", "mean": 10, "sd": 2}}, sensitivity=LOCAL
    )
    line = result.summary["inputs"]["x"]
    assert (line["from"], line["to"]) == pytest.approx((10 - 3.29, 10 + 3.29), abs=0.001)
    assert "x = 1, lies outside the range" in result.summary["notes"][0]


def test_values_that_are_not_finite_are_counted(answer):
    vary = {"x": [-1, 0, 1, 4], "y": [-2, -1]}
    summary = answer(toy(lambda p: 1 / np.sqrt(p.x * p.y)), vary=vary, sensitivity=LOCAL).summary
    x, y = summary["effects"]["f"].values()
    assert (x["nan"], x["infinite"], x["min"], x["max"]) == (1, 1, 0.5, 1)
    assert (y["nan"], y["swing"]) == (2, None)
    assert "f is NaN in 1 and infinite in 1 of 4 designs along x" in summary["notes"][-1]


@pytest.mark.parametrize("samples", [2, 10**9])
def test_an_absurd_number_of_points_is_refused(answer, samples):
    with pytest.raises(InputError, match="points along each input"):
        answer(toy(lambda p: p.x), sensitivity=LOCAL | {"samples": samples})
