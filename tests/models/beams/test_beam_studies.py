"""The questions that the shipped studies ask, answered by broadcast calls of the model."""

import numpy as np
import pytest

from optimizer.models.beams.beam import MODEL
from optimizer.models.design import design_at, failing_checks

IPE = np.array(MODEL.input["section"].matching("IPE *"), dtype=object)
STRIP = {"L": 12, "connector": "strip", "ribs": "solid", "restraint": "full", "A_sf": 524}


def lightest_ipe(**design):
    """The section and its outputs, or None if no IPE passes."""
    result = MODEL(section=IPE, **design)
    if not np.any(result["feasible"]):
        return None, {}
    index = int(np.argmin(np.where(result["feasible"], result["m_steel"], np.inf)))
    return IPE[index], design_at(result, (index,))["outputs"]


@pytest.mark.parametrize(
    ("L", "section", "m_steel", "camber", "lighter_fails", "pairs"),
    [
        (6, "IPE 240", 10.6, 0, {"deflection"}, ("IPE 270", 12.8)),
        (7.5, "IPE 270", 12.4, 18, {"deflection", "deflection_c"}, ("IPE 270", 12.8)),
        (9, "IPE 330", 16.8, 19, {"deflection"}, ("IPE 330", 17.2)),
        (12, "IPE 450", 26.2, 22, {"connection", "deflection", "frequency"}, ("IPE 450", 26.6)),
        (15, "IPE 600", 41.2, 21, {"frequency"}, ("IPE 600", 41.6)),
    ],
)
def test_lightest_ipe_by_span(L, section, m_steel, camber, lighter_fails, pairs):
    found, best = lightest_ipe(L=L)
    assert (found, round(best["m_steel"], 1), round(best["w_c"])) == (section, m_steel, camber)
    assert best["warn_low_connection"] == (L >= 12)
    lighter = design_at(MODEL(L=L, section=IPE[list(IPE).index(section) - 1]))
    assert set(failing_checks(MODEL, lighter)) == lighter_fails
    found, best = lightest_ipe(L=L, n_r=2, A_sf=393)
    assert (found, round(best["m_steel"], 1)) == pairs


@pytest.mark.parametrize(
    ("change", "section"),
    [
        ({"f_y": 275}, "IPE 330"),
        ({"f_y": 460}, "IPE 330"),
        ({"k_camber": 0.8}, "IPE 300"),
        ({"k_camber": 0}, "IPE 360"),
        ({"P_stud": 38.14}, "IPE 360"),
    ],
)
def test_what_moves_the_lightest_section_over_nine_metres(change, section):
    assert lightest_ipe(**change)[0] == section


def test_a_heavier_section_can_fail_where_a_lighter_one_passes():
    assert MODEL(q_k=5)["feasible"]
    heavier = design_at(MODEL(q_k=5, section="IPE 360"))
    assert set(failing_checks(MODEL, heavier)) == {"connection", "deflection"}


def test_what_a_strip_must_deliver():
    brittle, ductile = (
        {v_R: lightest_ipe(**STRIP, v_R=v_R, delta_uk=slip)[0] for v_R in range(200, 801, 50)}
        for slip in (0, 6)
    )
    assert brittle == {v_R: "IPE 450" if v_R >= 600 else None for v_R in brittle}
    assert ductile == {v_R: "IPE 450" if v_R >= 400 else "IPE 500" for v_R in ductile}


def test_a_welded_beam_is_lighter_but_carries_more_carbon():
    axes = {
        "h_a": range(400, 651, 50),
        "t_w": (5, 6, 8, 10),
        "b_ft": (120, 150, 180),
        "t_ft": (8, 10, 12),
        "b_fb": (120, 150, 180),
        "t_fb": (8, 10, 12, 15),
    }
    result = MODEL(L=12, section="welded", **dict(zip(axes, np.ix_(*axes.values()), strict=True)))
    mass = np.where(result["feasible"] & ~result["warn_slender_web"], result["m_steel"], np.inf)
    best = design_at(result, np.unravel_index(np.argmin(mass), mass.shape))
    assert [best["inputs"][name] for name in axes] == [500, 10, 120, 8, 120, 10]
    found = [best["outputs"][name] for name in ("m_steel", "co2")] + [lightest_ipe(L=12)[1]["co2"]]
    assert found == pytest.approx([18.7, 100.3, 97.3], abs=0.05)
    assert [round(best["outputs"][name]) for name in ("M_b_Rd", "M_Ed_c")] == [22, 308]
