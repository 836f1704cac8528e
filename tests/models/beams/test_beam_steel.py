"""The bare steel beam, by hand from EN 1993-1-1."""

import numpy as np
import pytest

from optimizer.models.beams.beam import MODEL

EQUAL = {"section": "welded", "h_a": 520, "t_w": 10, "b_ft": 210, "t_ft": 10, "b_fb": 210, "t_fb": 10}
"""A 500 mm web, and flange outstands of 100 mm."""
UNEQUAL = {"section": "welded", "h_a": 500, "t_w": 10, "b_ft": 100, "t_ft": 20, "b_fb": 200, "t_fb": 20}


def test_properties_of_a_welded_section_with_unequal_flanges():
    """Areas 2000, 4600 and 4000 at depths 10, 250 and 490; the plastic axis lies 350 below the top."""
    result = MODEL(**UNEQUAL)
    expected = {
        "A_a": 10600,
        "I_y": (2000 * 285.283**2 + 4600 * 45.283**2 + 4000 * 194.717**2 + 10 * 460**3 / 12 + 2e5) / 1e4,
        "I_z": (20 * 100**3 + 460 * 10**3 + 20 * 200**3) / 12e4,
        "I_t": (300 * 20**3 + 460 * 10**3) / 3e4,
        "I_w": 480**2 * (20 * 100**3 / 12) * 8 / 9 / 1e6,
        "W_pl_y": (2000 * 340 + 3300 * 165 + 1300 * 65 + 4000 * 140) / 1e3,
        "m_a": 83.21,
    }
    assert {name: result[name] for name in expected} == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize(
    ("annex", "f_y", "f_yt"),
    [
        ("recommended", 355, [355, 355, 355, 335, 335, 335]),
        ("de", 460, [460, 460, 460, 430, 430, 430]),
        ("uk", 355, [355, 345, 345, 335, 335, 325]),
        ("uk", 460, [460, 440, 440, 430, 430, 410]),
    ],
)
def test_thick_plates_yield_earlier(annex, f_y, f_yt):
    result = MODEL(section="welded", t_fb=[16, 17, 40, 41, 63, 64], annex=annex, f_y=f_y)
    assert list(result["f_yt"]) == f_yt


def test_class_of_the_flange_changes_at_9_10_and_14():
    outstand = np.array([90, 91, 100, 101, 140, 141])
    result = MODEL(**EQUAL | {"b_ft": 2 * outstand + 10, "b_fb": 2 * outstand + 10}, f_y=235)
    assert list(result["class_a"]) == [1, 2, 2, 3, 3, 4]
    assert result["u_class_a"] == pytest.approx(outstand / 140)


def test_class_of_a_web_in_pure_bending_changes_at_72_83_and_124():
    depth = np.array([720, 721, 830, 831, 1240, 1241])
    result = MODEL(**EQUAL | {"h_a": depth + 40, "t_ft": 20, "t_fb": 20}, f_y=235)
    assert list(result["class_a"]) == [1, 2, 2, 3, 3, 4]


def test_a_web_mostly_in_compression_has_lower_limits():
    """alpha = 330/460, so classes 1 and 2 end at 47.56 and 54.77 eps; psi = -0.659 ends class 3 at 92.8."""
    result = MODEL(**UNEQUAL, f_y=[235, 275, 355])
    assert list(result["class_a"]) == [1, 2, 3]
    assert result["u_class_a"][0] == pytest.approx(46 * (0.67 - 0.33 * 184.717 / 275.283) / 42, rel=1e-4)


def test_a_web_mostly_in_tension_has_a_higher_limit():
    result = MODEL(**UNEQUAL | {"b_ft": 100, "b_fb": 50}, f_y=235)
    psi = -(480 - 218.421) / (218.421 - 20)
    assert result["u_class_a"] == pytest.approx(46 / (62 * (1 - psi) * np.sqrt(-psi)), rel=1e-4)


def test_a_class_3_section_is_cast_on_its_elastic_modulus():
    result = MODEL(**EQUAL, f_y=355)
    assert result["class_a"] == 3
    assert result["u_bending_c"] == pytest.approx(result["M_Ed_c"] / (result["I_y"] / 26 * 0.355))


def test_the_composite_section_must_be_class_2_only_where_it_yields():
    """The outstand is 10 / (10 eps) of its limit, and counts only if some of it is in compression."""
    strip = EQUAL | {"connector": "strip", "delta_uk": 6, "L": 12, "ribs": "solid"}
    assert MODEL(**strip, v_R=300, q_k=0.5, g_k=0)["u_class"] == 0
    assert MODEL(**strip, v_R=400, q_k=3)["u_class"] == pytest.approx(np.sqrt(355 / 235))
    thin_web = MODEL(**strip | {"t_w": 5}, f_y=235, v_R=1e-6)
    assert thin_web["u_class"] == pytest.approx(100 / 83)


def test_shear_resistance_of_a_stocky_web():
    result = MODEL(**EQUAL, f_y=235, annex=["recommended", "uk"])
    assert result["A_v"] == pytest.approx([6000, 5000])
    assert result["V_Rd"] == pytest.approx([814.06, 678.39], abs=0.01)
    assert result["u_shear"] == pytest.approx(result["V_Ed"] / result["V_Rd"])
    assert result["u_shear_c"] == pytest.approx(result["V_Ed_c"] / result["V_Rd"])
    assert not np.any(result["warn_slender_web"])


def test_a_slender_web_buckles_in_shear():
    """h_w/t_w = 100: lambda = 1.157 and chi = 0.717, on 2500 mm2."""
    result = MODEL(**EQUAL | {"t_w": 5}, f_y=235, annex=["recommended", "de"])
    assert result["V_Rd"] == pytest.approx([243.24, 243.24 / 1.1], abs=0.01)
    assert np.all(result["warn_slender_web"])


def test_shear_weakens_the_bare_steel_during_casting():
    """Under one central load the web loses rho of its plastic modulus, 10 x 500^2 / 4."""
    result = MODEL(**EQUAL, f_y=235, L=3, s=8, n_sec=1, q_c=70, casting="permanent")
    V = result["V_Ed_c"] - 1.35 * 9.81e-3 * result["m_a"] * 1.5
    rho = (2 * V / result["V_Rd"] - 1) ** 2
    assert rho > 0.3
    assert result["u_bending_c"] == pytest.approx(result["M_Ed_c"] / (0.235 * (result["W_pl_y"] - 625 * rho)))


def ritz_moment(result, *, L, moment, z_g=0.0, z_j=0.0, terms=12):
    """M_cr [kNm] by the energy method. `moment` is the shape of the diagram over x/L, with a peak of 1."""
    x = (np.arange(2000) + 0.5) / 2000
    k = np.pi * np.arange(1, terms + 1)[:, None]
    twist, slope, m = np.sin(k * x), k / L * np.cos(k * x), moment(x)
    E, I_z, I_t, I_w = 210e3, 1e4 * result["I_z"], 1e4 * result["I_t"], 1e6 * result["I_w"]
    stiffness = E * I_w * ((k / L) ** 2 * twist) @ ((k / L) ** 2 * twist).T + E / 2.6 * I_t * slope @ slope.T
    linear = 2 * z_j * (m * slope) @ slope.T - 8 / L**2 * z_g * twist @ twist.T
    quadratic = (m * twist) @ (m * twist).T / (E * I_z)
    trials = np.geomspace(1e7, 1e10, 3000)[:, None, None]
    stable = np.linalg.eigvalsh(stiffness + trials * linear - trials**2 * quadratic)[:, 0] > 0
    return trials[np.argmin(stable), 0, 0] / 1e6


def test_critical_moment_against_the_energy_method():
    uniform_load = MODEL(L=6)
    expected = ritz_moment(uniform_load, L=6000, moment=lambda x: 4 * x * (1 - x), z_g=165)
    assert uniform_load["M_cr"] == pytest.approx(expected, rel=0.02)
    central_load = MODEL(L=8, n_sec=1)
    assert 0.94 < central_load["M_cr"] / ritz_moment(central_load, L=4000, moment=lambda x: x) <= 1


@pytest.mark.parametrize("top", [100, 200])
def test_critical_moment_of_unequal_flanges_is_on_the_safe_side(top):
    """z_j by its integral over the three plates, measured from the centroid towards the top."""
    widths = np.repeat([top, 10, 300 - top], [200, 4600, 200])
    y = (np.arange(5000) + 0.5) / 10
    z = np.average(y, weights=widths) - y
    z_s = np.average(z, weights=widths**3 * (widths > 10))
    z_j = z_s - 0.5 * np.sum(z * (z**2 * widths + widths**3 / 12)) / np.sum(z**2 * widths)
    result = MODEL(**UNEQUAL | {"b_ft": top, "b_fb": 300 - top}, L=12, n_sec=2)
    assert 0.85 < result["M_cr"] / ritz_moment(result, L=4000, moment=np.ones_like, z_j=z_j) < 1.02


@pytest.mark.parametrize(
    ("design", "chi"),
    [  # At a slenderness of 1, from the curves of EN 1993-1-1, 6.3.2.3 and Table 6.3.
        pytest.param({"section": "IPE 300"}, 0.6997, id="rolled, curve b"),
        pytest.param({"section": "IPE 330"}, 0.6391, id="rolled, curve c"),
        pytest.param({"section": "UB 533x165x66", "annex": "uk"}, 0.5599, id="rolled, curve d"),
        pytest.param(EQUAL | {"h_a": 420, "f_y": 235}, 0.5399, id="welded, curve c"),
        pytest.param(EQUAL | {"f_y": 235}, 0.4671, id="welded, curve d"),
        pytest.param({"section": "IPE 330", "n_sec": 1}, 0.6391 / 0.8858, id="linear moment"),
    ],
)
def test_buckling_curves(design, chi):
    design = {"n_sec": 2} | design
    first = MODEL(**design)
    M_Rk = first["W_pl_y"] * first["f_yt"] / 1000
    result = MODEL(**design, E_a=210_000 * M_Rk / first["M_cr"])
    assert result["M_b_Rd"] / M_Rk == pytest.approx(chi, abs=2e-4)


def test_buckling_resistance_exceeds_neither_the_section_nor_the_critical_moment():
    stocky, slender = MODEL(L=3, n_sec=5), MODEL(L=20)
    assert stocky["M_b_Rd"] == pytest.approx(stocky["M_pl_a_Rd"])
    assert slender["M_b_Rd"] == pytest.approx(slender["M_cr"])


@pytest.mark.parametrize(
    ("design", "held"),
    [
        ({}, True),
        ({"restraint": "points"}, False),
        ({"ribs": "solid"}, False),
        ({"n_sec": 2}, False),
        ({"ribs": "solid", "restraint": "full"}, True),
    ],
)
def test_only_ribs_across_the_beam_hold_its_flange(design, held):
    result = MODEL(**design)
    assert result["u_ltb"] == pytest.approx(0 if held else result["M_Ed_c"] / result["M_b_Rd"])
