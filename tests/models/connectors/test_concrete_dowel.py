import numpy as np
import pytest

from optimizer.models.connectors.concrete_dowel import MODEL
from optimizer.models.design import design_at
from tests.models.probing import assert_sound_in_range, broken_limits, values, wild_designs

ZAPFE, KOMBI, HAUKE = ({"method": name} for name in ("zapfe", "kombi", "hauke"))
PERFOBOND = {"method": "perfobond", "b_d": 35, "h_d": 35, "h_base": 25, "b_a": 15}
RIBS = {"method": "oguejiofor", "b_d": 50, "h_d": 50}


def test_the_five_rules_on_one_strip():
    result = MODEL(method=["zapfe", "perfobond", "kombi", "oguejiofor", "hauke"])
    assert result["P_R"] == pytest.approx([141.89, 190.85, 137.93, 175.93, 192.62], abs=0.005)  # by hand
    assert list(result["mode"].text()) == ["shearing", "steel", "shearing", "rib", "bearing"]


@pytest.mark.parametrize(
    ("inputs", "expected"),
    [  # By hand.
        (ZAPFE, {"P_bearing": 267.59, "P_pryout": 210.22, "P_steel": 238.56, "P_rib": np.inf, "u_rib": 0}),
        (ZAPFE, {"P_Ed": 105, "v_R": 945.96, "A_b_req": 148.34, "m_strip": 7.004, "m_rebar": 12.089}),
        ({"A_b": 0, "h_d": 35}, {"P_shearing": 72.006, "u_rebar": 75.28}),
        ({"level": "characteristic"}, {"P_R": 141.89 * 1.25, "A_b_req": 161.24}),
        ({"gamma_M0": 1.1}, {"P_steel": 216.87}),
        ({"h_d": 220}, {"P_shearing": 0}),
        (PERFOBOND, {"P_shearing": 48.143, "P_steel": 35.784, "u_rebar": 0}),
        (PERFOBOND | {"A_b": 0}, {"P_shearing": 38.514}),
        (KOMBI, {"P_steel": 157.41, "A_b_req": 144.20}),
        (KOMBI | {"t_w": 5.25}, {"P_shearing": 137.93 / 2}),
        (RIBS, {"P_rib": 132.48, "v_R": 132.48 * 4, "P_Ed": 175, "m_rebar": 7.2534}),
        (HAUKE, {"P_steel": 248.88, "P_pryout": np.inf}),
        (HAUKE | {"b_a": 9}, {"P_steel": 0}),
    ],
)
def test_hand_calculations(inputs, expected):
    assert values(MODEL(**inputs), expected) == pytest.approx(expected, rel=2e-4)


def test_the_bars_govern_only_when_they_are_too_few():
    assert list(MODEL(A_b=[154, 100])["governing"].text()) == ["shearing", "rebar"]


def test_each_rule_states_that_it_is_not_verified():
    lines = {design_at(MODEL(method=name))["standing"][0] for name in MODEL.input["method"].choices}
    assert len(lines) == 5
    assert all("not verified" in line for line in lines)


@pytest.mark.parametrize(
    ("inputs", "limit"),
    [
        ({"b_a": 0}, "geometry"),
        ({"h_d": 71}, "opening"),
        ({"h_d": 34}, "opening"),
        ({"c_u": 151}, "embedment"),
        ({"f_ck": 71}, "concrete"),
        ({"A_b": 4000}, "bars"),
        ({"E_cm": 33}, "materials"),
        ({"f_ct": 20}, "materials"),
        ({"k_A": 1.1}, "inputs"),
        (PERFOBOND, None),
        (PERFOBOND | {"t_w": 14, "b_a": 20}, None),
        (PERFOBOND | {"t_w": 14}, "plate"),
        (PERFOBOND | {"h_base": 30}, "plate"),
        (PERFOBOND | {"b_d": 36}, "opening"),
        (PERFOBOND | {"h_d": 10, "h_base": 50}, "proportions"),
        (KOMBI | {"b_d": 101, "t_w": 16}, "opening"),
        (KOMBI | {"t_w": 10}, "plate"),
        (KOMBI | {"c_u": 20}, "embedment"),
        (KOMBI | {"c_u": 20, "b_d": 71}, None),
        (KOMBI | {"h_d": 20}, "proportions"),
        (RIBS | {"b_d": 66}, "opening"),
        (RIBS | {"e_rib": 380}, "ribs"),
        (HAUKE | {"b_a": 9}, "plate"),
        (HAUKE | {"b_d": 10}, "proportions"),
    ],
)
def test_each_limit(inputs, limit):
    assert broken_limits(MODEL(**inputs))[:1] == ([limit] if limit else [])


@pytest.mark.parametrize("base", [ZAPFE, PERFOBOND, KOMBI, RIBS, HAUKE], ids=lambda it: it["method"])
def test_only_a_strip_that_carries_its_load_passes(base):
    result = wild_designs(MODEL, **base | {"v_Ed": 400})
    assert_sound_in_range(result)
    passes = result["feasible"]
    assert np.all(result.inputs["v_Ed"][passes] <= result["v_R"][passes] + 1e-4)
