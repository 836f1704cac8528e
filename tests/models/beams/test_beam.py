"""Loads, service and range of `beam`, by hand and by numerical integration."""

import numpy as np
import pytest

from optimizer.models.beams.beam import MODEL
from optimizer.models.design import design_at

PLATES = {"section": "welded", "h_a": 400, "t_w": 10, "b_ft": 200, "t_ft": 20, "b_fb": 200, "t_fb": 20}
SIMPLE = PLATES | {"ribs": "solid", "h": 120, "L": 8, "s": 4, "E_cm": 35_000, "phi_t": 2, "e_L": 100}
"""Slab 3 kN/m2 and 2000 x 120; steel 11600 mm2 with its centroid 260 mm below the slab's; n_0 = 6."""
OWN, I_A = 11600 * 7850e-6 * 9.81e-3, (200 * 400**3 - 190 * 360**3) / 12


def composite(n):
    """Depth of the centroid, and stiffness, of `SIMPLE`."""
    A = 2000 * 120 / n
    y = (A * 60 + 11600 * 320) / (A + 11600)
    return y, I_A + 11600 * (320 - y) ** 2 + A * (1200 + (y - 60) ** 2)


def sag(line_load, I):
    return 5 * line_load * 8000**4 / (384 * 210_000 * I)


def test_the_default_design_against_a_separate_calculation():
    expected = {
        **{"M_Ed": 306.25, "M_Ed_c": 176.36, "M_Rd": 502.39, "M_pl_Rd": 591.07, "M_b_Rd": 69.01},
        **{"P_Rd": 58.52, "n_sc": 43, "eta": 0.553, "u_bending": 0.620, "u_connection": 0.940},
        **{"w_1": 27.33, "w_2": 5.41, "w_q": 8.75, "w_cs": 0, "w_c": 19.13, "w_max": 22.36, "sigma_a": 227.8},
        **{
            "f_1": 5.298,
            "f_floor": 3.747,
            "u_frequency": 0.801,
            "m_steel": 16.77,
            "co2": 81.78,
            "cost": 59.11,
        },
    }
    outputs = design_at(MODEL())["outputs"]
    assert {name: outputs[name] for name in expected} == pytest.approx(expected, rel=6e-4)
    assert (outputs["governing"], outputs["u_max"]) == ("connection", pytest.approx(0.96))


@pytest.mark.parametrize(
    ("design", "on_G", "on_Q"),
    [
        ({}, 1.35, 1.5),
        ({"combination": "6.10ab", "q_k": 1}, 1.35, 1.05),
        ({"combination": "6.10ab"}, 0.85 * 1.35, 1.5),
        ({"combination": "6.10ab", "annex": "uk"}, 0.925 * 1.35, 1.5),
        ({"combination": "6.10ab", "annex": "de"}, 1.35, 1.5),
        ({"annex": "de", "gamma_G": 1.2}, 1.2, 1.5),
    ],
)
def test_load_combinations(design, on_G, on_Q):
    line = on_G * (4 * 4.5 + OWN) + on_Q * 4 * design.get("q_k", 3)
    result = MODEL(**SIMPLE, **design)
    assert (result["M_Ed"], result["V_Ed"]) == pytest.approx((8 * line, 4 * line))


def test_casting_loads():
    permanent = 1.35 * (12 + OWN) + 1.5 * 3
    variable, working = 1.35 * OWN + 1.5 * (4 * 26 * 0.12 + 3), 1.5 * 0.75 * 9
    result = MODEL(**SIMPLE, casting=["permanent", "en1991"])
    assert result["M_Ed_c"] == pytest.approx([8 * permanent, 8 * variable + working * (2 - 3 / 8)])
    assert result["V_Ed_c"] == pytest.approx([4 * permanent, 4 * variable + working * 6.5 / 8])
    primary = MODEL(**SIMPLE, n_sec=1)
    F = 1.5 * 16 * (26 * 0.12 + 0.75)
    assert primary["M_Ed_c"] == pytest.approx(8 * 1.35 * OWN + 2 * (F + working))


@pytest.mark.parametrize("propping", ["propped", ["propped"]])
def test_a_propped_beam_has_no_casting_stage(propping):
    result = MODEL(propping=propping, restraint="points")
    for name in ("M_Ed_c", "V_Ed_c", "u_bending_c", "u_shear_c", "u_ltb", "u_deflection_c", "w_c"):
        assert result[name] == 0, name


@pytest.mark.parametrize("n_sec", [1, 2, 3, 4, 5])
def test_secondary_beams_against_numerical_statics(n_sec):
    x = np.linspace(0, 8, 12001)
    loads_at = np.arange(1, n_sec + 1)[:, None] * 8 / (n_sec + 1)
    per_F = n_sec / 2 * x - np.maximum(x - loads_at, 0).sum(axis=0)
    area, secondary = 4 * 8 / (n_sec + 1), 4 * 50 * 9.81e-3
    M_1 = OWN * x * (8 - x) / 2 + (3 * area + secondary) * per_F
    M_Ed = 1.35 * M_1 + (1.35 * 1.5 + 1.5 * 3) * area * per_F
    result = MODEL(**SIMPLE, n_sec=n_sec, m_sec=50, connector="strip", v_R=200, delta_uk=6, partial="linear")
    assert result["M_Ed"] == pytest.approx(M_Ed.max())
    assert result["V_Ed"] == pytest.approx(M_Ed[1] / x[1], rel=1e-4)
    assert result["w_1"] == pytest.approx(
        np.trapezoid(M_1 * np.minimum(x, 8 - x) / 2, x) * 1e12 / 210e3 / I_A
    )
    assert result["m_section"] == pytest.approx(91.06 / 4 + n_sec * 50 / 8)

    M_a, M_pl, N_f = result["M_pl_a_Rd"], result["M_pl_Rd"], result["N_c_max"]
    M_Rd = M_a + (M_pl - M_a) * 200 * np.minimum(x, 8 - x) / N_f
    assert result["u_bending"] == pytest.approx(np.max(M_Ed / M_Rd), rel=1e-3)


def test_deflections_with_creep():
    I_0, I_L = composite(6)[1], composite(6 * 3.2)[1]
    result = MODEL(**SIMPLE, propping=["unpropped", "propped"], limit_beam=300)
    w_1 = np.array([sag(12 + OWN, I_A), sag(12 + OWN, I_L)])
    w_q = sag(0.3 * 12, I_L) + sag(0.7 * 12, I_0)
    assert (1e4 * result["I_0"], 1e4 * result["I_L"]) == pytest.approx((I_0, I_L))
    assert result["w_max"] == pytest.approx(w_1 + sag(6, I_L) + w_q)
    assert result["u_deflection"] == pytest.approx(result["w_max"] * 300 / 8000)
    assert result["u_deflection_q"] == pytest.approx(w_q * 360 / 8000)
    assert result["u_deflection_c"] == pytest.approx([w_1[0] / 40, 0])


def test_shrinkage_counts_for_slender_beams_or_when_given():
    y, I = composite(6 * 2.1)
    curvature = 325e-6 * 2000 * 120 / (6 * 2.1) * (y - 60) / I
    assert MODEL(**SIMPLE, eps_cs=325e-6)["w_cs"] == pytest.approx(curvature * 8000**2 / 8)
    by_span = MODEL(**SIMPLE | {"L": [10.4, 10.5], "s": 2})["w_cs"]
    assert by_span == pytest.approx([0, curvature * 10_500**2 / 8])


@pytest.mark.parametrize(
    ("design", "share"),
    [
        ({}, 0),
        ({"slip": "always"}, 0.3),
        ({"slip": "always", "propping": "propped"}, 0.5),
        ({"P_stud": 40}, 0.3),
        ({"h_p": 80, "h": 150, "P_stud": 70}, 0),
        ({"h_p": 81, "h": 150, "P_stud": 70}, 0.3),
    ],
)
def test_slip_moves_the_deflection_towards_that_of_the_bare_steel(design, share):
    result = MODEL(**design)
    rigid, bare = (5 * 4.5 * 9000**4 / (384 * 210e7 * result[I]) for I in ("I_L", "I_y"))
    assert result["w_2"] == pytest.approx(rigid + share * (1 - result["eta"]) * (bare - rigid))


def test_no_camber_is_made_on_short_beams_or_by_a_few_millimetres():
    by_span = MODEL(section="IPE 240", L=[7.4, 7.5])
    assert by_span["w_c"] == pytest.approx([0, 0.7 * by_span["w_1"][1]])
    assert MODEL(k_camber=np.array([14.9, 15]) / MODEL()["w_1"])["w_c"] == pytest.approx([0, 15])


@pytest.mark.parametrize("propped", [False, True])
def test_service_stresses(propped):
    (y_0, I_0), (y_L, I_L) = composite(6), composite(6 * 3.2)
    M_1, M_q = 8e6 * (12 + OWN), 8e6 * 0.7 * 12
    M_l = 8e6 * (6 + 0.3 * 12) + propped * M_1
    sigma_a = (not propped) * M_1 * 200 / I_A + M_l * (520 - y_L) / I_L + M_q * (520 - y_0) / I_0
    sigma_c = M_l * y_L / (6 * 3.2 * I_L) + M_q * y_0 / (6 * I_0)
    result = MODEL(**SIMPLE, propping="propped" if propped else "unpropped", f_ck=20)
    assert (result["sigma_a"], result["sigma_c"]) == pytest.approx((sigma_a, sigma_c))
    assert result["u_stress"] == pytest.approx(max(sigma_a / 355, sigma_c / 12))


def test_the_top_of_the_steel_can_be_its_most_stressed_fibre():
    result = MODEL(**SIMPLE | {"b_ft": 100, "g_k": 0, "q_k": 0})
    M = 8e6 * (12 + result["m_a"] * 9.81e-3)
    y_a = (2000 * 10 + 3600 * 200 + 4000 * 390) / 9600
    assert result["sigma_a"] == pytest.approx(M * y_a / (1e4 * result["I_y"]))


def test_frequency_against_the_closed_form_and_with_the_other_layer():
    mass = (18 + OWN + 1.2) / 9810
    f_1 = np.pi / 2 * np.sqrt(210_000 * composite(6)[1] / mass) / 8000**2
    result = MODEL(**SIMPLE, f_support=[None, 100, 3])
    assert result["f_1"] == pytest.approx(f_1, rel=0.02)
    f_1 = result["f_1"]
    assert result["u_frequency"] == pytest.approx([3 * 2**0.5 / f_1, 4 / f_1, 3 * np.hypot(1 / f_1, 1 / 3)])
    primary = MODEL(**SIMPLE, n_sec=1)
    w = sag(OWN, composite(6)[1]) + 4.8 * 16e3 * 8000**3 / (48 * 210_000 * composite(6)[1])
    assert primary["f_1"] == pytest.approx(np.sqrt(9810 / w) / (2 * np.pi), rel=0.005)


def test_quantities_of_a_welded_beam_under_a_solid_slab():
    result = MODEL(**SIMPLE, h_pond=10, deck="default_stud")
    m_studs = 80 * 7850e-9 * 283.53 * 109.5 / 32
    assert result["m_steel"] == pytest.approx(22.765 + m_studs, rel=1e-5)
    assert (result["m_deck"], result["V_concrete"]) == pytest.approx((0, 0.13))
    assert result["co2"] == pytest.approx(2.47 * result["m_steel"] + 0.72 * 2.0175 + 312 * 0.10757, rel=1e-4)
    assert result["cost"] == pytest.approx(1.8 * 22.765 + 2 * 80 / 32 + 2.0175 + 13, rel=1e-4)


@pytest.mark.parametrize(
    ("design", "limit", "has_result"),
    [
        ({"deck": "default_stud"}, "deck_data", False),
        ({"h": 58}, "geometry", False),
        ({"b_0": 207}, "geometry", False),
        ({"b_b": 164}, "geometry", False),
        ({"section": "welded", "h_a": 27}, "geometry", False),
        ({"n_sec": 1.5}, "secondaries", False),
        ({"n_sec": 6}, "secondaries", False),
        ({"n_r": 1.5}, "inputs", False),
        ({"L": 2.9}, "span", True),
        ({"L": 25.1}, "span", True),
        ({"s": 4.6}, "slab_span", True),
        ({"L": 9.2, "n_sec": 1}, "slab_span", True),
        ({"s": 9, "n_sec": 1}, "", True),
        ({"ribs": "parallel"}, "rib_direction", True),
        ({"ribs": "transverse", "n_sec": 2}, "rib_direction", True),
        ({"f_ck": 61}, "concrete", True),
        ({"unit_weight": 18}, "concrete", True),
        ({"f_y": 500}, "steel", True),
        ({"section": "welded", "t_fb": 81}, "plates", True),
        ({"section": "welded", "t_w": 4}, "welded", True),
        ({"d": 13}, "diameter", True),
        ({"d": 13, "connector": "strip"}, "", True),
        ({"d": 16, "fixing": "holes"}, "holes", True),
        ({"n_r": 3}, "studs_per_rib", True),
        ({"cot_theta": 2.5}, "strut_angle", True),
        ({"k_camber": 0.9}, "camber", True),
        ({"E_a": 2.1e6}, "materials", True),
    ],
)
def test_range_of_validity(design, limit, has_result):
    result = MODEL(**design)
    assert (result["out_of_range"].text(), np.isfinite(result["u_max"])) == (limit, has_result)


@pytest.mark.parametrize("count", [2500, 13_000])
def test_large_calls_that_take_the_stations_in_turn_agree_with_small_ones(count):
    rng = np.random.default_rng(0)
    columns = {
        "L": rng.uniform(4, 16, count),
        "n_sec": rng.integers(0, 6, count),
        "s": rng.uniform(2, 9, count),
    }
    large, small = MODEL(**columns), MODEL(**{name: column[:60] for name, column in columns.items()})
    for name in ("u_bending", "u_bending_c", "u_class", "u_connection"):
        np.testing.assert_array_equal(large[name][:60], small[name])


def test_more_load_never_eases_a_check():
    rng = np.random.default_rng(1)
    sections = rng.choice(MODEL.input["section"].choices, 400)
    designs = {"L": rng.uniform(4, 16, 400), "n_sec": rng.integers(0, 6, 400), "section": sections}
    result = MODEL(**designs, q_k=np.linspace(0, 40, 21)[:, None], partial="plastic")
    for name in MODEL.check:
        assert np.all(np.diff(np.broadcast_to(result[f"u_{name}"], (21, 400)), axis=0) >= -1e-12), name
