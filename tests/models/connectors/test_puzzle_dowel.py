import numpy as np
import pytest

from optimizer.models.connectors.puzzle_dowel import MODEL
from optimizer.models.design import design_at
from tests.models.probing import assert_sound_in_range, best, broken_limits, grid, steps, values, wild_designs

LARGE = {"shape": "puzzle", "e_x": 250, "t_w": 12, "h_c": 200, "c_u": 30, "f_ck": 35, "E_cm": 34_000}
LARGE |= {"A_b": 226, "A_t": 113, "P_Ed": 150}
FREE = {"cone_scaling": "free"}


@pytest.mark.parametrize(
    ("inputs", "expected"),
    [  # By hand.
        ({}, {"P_steel": 60.255, "P_concrete": 54.668, "P_pryout": 19.923, "P_rebar": 24.348, "T_R": 2.8}),
        ({}, {"v_R": 221.37, "u_max": 0.6023, "delta_uk": 0.25, "m_strip": 0.942, "m_rebar": 2.4422}),
        ({"P_Ed": 18, "T_Ed": 2}, {"u_pullout": 0.8581, "u_steel": 0.3267, "u_pryout": 0}),
        ({"level": "characteristic"}, {"P_pryout": 0.8 * 31.13, "T_R": 4.2, "P_rebar": 28}),
        ({"level": "mean"}, {"P_concrete": 71.306, "P_R": 31.13, "T_R": 5.25}),
        ({"f_ck": 22.5}, {"P_pryout": 19.923 / 2, "T_R": 1.4}),
        ({"f_ck": 115}, {"P_pryout": 19.923, "T_R": 2.8}),
        ({"h_c": 50, "c_u": 17.5}, {"P_pryout": 19.923, "T_R": 2.8}),
        ({"h_c": 50, "c_u": 17.5} | FREE, {"T_R": 2.8 * (25 / 15) ** 1.5}),
        ({"h_c": 120, "c_u": 52.5} | FREE, {"T_R": 2.8 * 8 / 2}),
        ({"c_u": 0}, {"h_po": 11.7, "P_pryout": 19.923 * (11.7 / 13.8) ** 1.5, "T_R": 2.8 * 0.5**1.5}),
        ({"e_x": 45}, {"h_po": 13.35, "P_pryout": 19.923 / 2 * (13.35 / 13.8) ** 1.5}),
        ({"h_c": 10}, {"h_po": 0.1}),
        (LARGE, {"P_steel": 213.0, "P_concrete": 473.28, "P_pryout": 194.54, "P_rebar": 196.52}),
        (LARGE, {"e_stirrup": 281.25, "m_strip": 6.005, "u_rebar": 0.7633, "u_pullout": 0, "delta_uk": 0}),
        (
            LARGE | {"A_b": 50, "A_t": 0},
            {"P_concrete": 421.45, "P_pryout": 188.18, "P_R": 43.478, "v_R": 173.91},
        ),
        (LARGE | {"shape": "clothoid"}, {"P_concrete": 527.26, "P_pryout": 194.54, "m_strip": 7.536}),
        (LARGE | {"e_y": 281.25}, {"P_pryout": 194.54 * 0.75}),
        (LARGE | {"stirrups": "yes", "c_u": 50}, {"delta_uk": 6, "e_stirrup": 300}),
        (LARGE | {"T_Ed": 1.4}, {"u_pullout": 0.5 / (35 / 90) ** 0.5 + 150 / 194.54}),
        (LARGE | {"e_x": 900}, {"P_concrete": 0}),
    ],
)
def test_hand_calculations(inputs, expected):
    assert values(MODEL(**inputs), expected) == pytest.approx(expected, rel=2e-4)


def test_the_interaction_is_1_all_along_the_tested_curve_and_scales_with_the_load():
    shear, tension = [0, 24.64, 33.33, 40.93, 40.93], [5.25, 5.25, 4.31, 2.53, 0]  # Table 7
    P_Ed, T_Ed = (np.interp(np.linspace(0, 4, 41), range(5), corners) for corners in (shear, tension))
    for factor in (0.4, 1, 1.3):
        assert MODEL(level="mean", P_Ed=factor * P_Ed, T_Ed=factor * T_Ed)["u_pullout"] == pytest.approx(
            factor
        )


def test_a_tooth_that_holds_only_while_it_is_pulled_says_so():
    result = MODEL(P_Ed=[22, 22, 19], T_Ed=[0, 0.1, 0.1])
    assert list(result["feasible"]) == [False, True, True]
    assert list(result["warn_pulled"]) == [False, True, False]


def test_a_gain_from_the_cone_law_is_announced():
    result = MODEL(h_c=[50, 30, 50], c_u=[17.5, 7.5, 17.5], cone_scaling=["free", "free", "capped"])
    assert list(result["warn_cone"]) == [True, False, False]


@pytest.mark.parametrize(("shape", "unconfirmed"), [("micro", False), ("puzzle", True), ("clothoid", True)])
def test_the_full_size_shapes_are_labelled_unconfirmed(shape, unconfirmed):
    (standing,) = design_at(MODEL(shape=shape))["standing"]
    assert ("Unconfirmed" in standing) == unconfirmed
    assert all("unconfirmed" in text for text in (MODEL.input["shape"].label, MODEL.input["shape"].help))


@pytest.mark.parametrize(
    ("inputs", "limit"),
    [
        ({"c_u": -1}, "geometry"),
        ({"e_x": 91}, "pitch"),
        ({"t_w": 8.1}, "plate"),
        ({"h_c": 52, "c_u": 18.5}, "slab"),
        ({"h_c": 40}, "embedment"),
        ({"f_ck": 89}, "concrete"),
        ({"f_y": 235}, "steel"),
        ({"P_Ed": -1}, "actions"),
        ({"T_Ed": -1}, "actions"),
        ({"A_b": 700}, "bars"),
        (LARGE | {"e_x": 140}, "pitch"),
        (LARGE | {"t_w": 34}, "plate"),
        (LARGE | {"shape": "clothoid", "t_w": 7}, "plate"),
        (LARGE | {"h_c": 117}, "embedment"),
        (LARGE | {"c_u": 19}, "embedment"),
        (LARGE | {"f_ck": 90}, "concrete"),
        (LARGE | {"f_y": 500}, "steel"),
        (LARGE | {"e_y": 119}, "strip_spacing"),
        (LARGE | {"T_Ed": 0.1}, "tension"),
        (LARGE | {"level": "mean"}, "level"),
        (LARGE | {"A_t": 30_000}, "bars"),
        (LARGE | {"E_cm": 34}, "materials"),
    ],
)
def test_each_limit(inputs, limit):
    assert broken_limits(MODEL(**inputs))[:1] == [limit]


@pytest.mark.parametrize("base", [{}, LARGE, LARGE | {"shape": "clothoid"}])
def test_only_a_tooth_within_the_slab_and_its_resistance_passes(base):
    result = wild_designs(MODEL, **base)
    assert_sound_in_range(result)
    p, passes = result.inputs, result["feasible"]
    assert np.all(result["c_o"][passes] > 0)
    pushed = passes & (p["T_Ed"] == 0) & (p["A_b"] >= 1)
    assert np.all(p["P_Ed"][pushed] <= result["P_R"][pushed] + 1e-6)


@pytest.mark.parametrize(("shape", "m_steel"), [("puzzle", 9.12), ("clothoid", 10.13)])
def test_lightest_strip_for_600_kN_per_m(shape, m_steel):
    bars = np.pi / 2 * steps(10, 16, 2) ** 2
    axes = grid(e_x=steps(150, 500, 10), t_w=steps(6, 20, 1), c_u=steps(20, 60, 5), A_b=bars)
    result = MODEL(shape=shape, h_c=160, f_ck=35, E_cm=34_000, P_Ed=0.6 * axes["e_x"], **axes)
    expected = {"e_x": 220, "t_w": 9, "c_u": 20, "A_b": bars[0], "m_steel": m_steel}
    assert values(best(result, result["m_steel"]), expected) == pytest.approx(expected, abs=0.005)


def test_steel_failure_gives_way_to_pry_out_as_the_plate_thickens():
    result = MODEL(**LARGE | {"A_b": 402} | grid(e_x=steps(150, 400, 50), t_w=steps(6, 30, 2)))
    steel = result["governing"].is_("steel")
    assert np.all(steel[:, 0] & result["governing"].is_("pryout")[:, -1])
    assert np.all(np.diff(steel.astype(int), axis=1) <= 0)
