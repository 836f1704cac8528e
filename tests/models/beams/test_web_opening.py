import numpy as np
import pytest

from optimizer.models.beams.web_opening import MODEL, chords
from optimizer.models.connectors import puzzle_dowel
from optimizer.models.design import design_at
from tests.models.probing import assert_sound_in_range, best, broken_limits, grid, steps, values, wild_designs

CIRCLE = {"opening": "circle"}
POINT_LOAD = {"L": 6, "self_weight": "excluded", "g_k": 0, "q_k": 0, "F_k": 20}


@pytest.mark.parametrize(
    ("inputs", "expected"),
    [  # By hand.
        ({}, {"m_rib": 326.37, "m_steel": 33.303, "V_g": 10.611, "M_g": 25.198, "b_i": 355, "z_0": 305.78}),
        ({}, {"N": 82.403, "V_c": 3.1502, "V_a": 5.0061, "V_b": 2.4551, "M_sec_b": 0.49102, "P_Ed": 3.4354}),
        ({}, {"V_R_pullout": 18.864, "V_R_slab": 10.793, "M_R_vierendeel": 13.560, "M_R_el": 122.44}),
        ({}, {"M_R_pl": 197.92, "A_sf_req": 60.804, "w_step": 0.44596, "w_max": 47.740}),
        ({}, {"u_pullout": 0.56254, "u_punching": 0.62610, "u_slab_shear": 0.29188, "u_tooth": 0.079023}),
        ({}, {"u_dowel": 0.23885, "u_tee_shear": 0.064276, "u_tee_axial": 0.28308, "u_vierendeel": 0.31828}),
        ({}, {"u_bending": 0.42016, "u_shear": 0.032869, "u_web_buckling": 0.091983}),
        ({}, {"u_deflection": 0.85250, "u_detailing": 0.90909}),
        ({"x_o": 7}, {"V_g": 1.5 * 0.75 * 0.7 * 14 / 8, "w_step": 0}),
        (POINT_LOAD, {"V_g": 15, "M_g": 30, "u_shear": 15 / 447.18, "u_detailing": 0.90909}),
        (POINT_LOAD | {"level": "mean"}, {"V_g": 10, "u_shear": 10 / 491.90}),
        (POINT_LOAD | {"gamma_M0": 1.2}, {"u_shear": 15 / 409.92}),
        (POINT_LOAD | {"h_w": 600}, {"u_shear": 15 / 695.83}),
        (POINT_LOAD | CIRCLE, {"A_o": np.pi * 110**2, "u_web_buckling": 15 / 170.37}),
        (POINT_LOAD | {"h_o": 30}, {"u_web_buckling": 15 / 38.727}),
        (POINT_LOAD | {"x_o": 2.7}, {"u_detailing": 1.08}),
        ({"L": 1.2, "x_o": 0.6}, {"b_i": 300}),
        ({"rho_l": 0.04}, {"V_R_slab": 10.793}),
        ({"q_k": 5}, {"V_R_slab": (0.2 * 180 ** (1 / 3) + 0.12 * 10.2) * 355 * 19 / 1000}),
    ],
)
def test_hand_calculations(inputs, expected):
    assert values(MODEL(**inputs), expected) == pytest.approx(expected, rel=2e-4)


def test_an_opening_fares_alike_at_either_end():
    assert design_at(MODEL(x_o=12))["outputs"] == pytest.approx(design_at(MODEL(x_o=2))["outputs"])


def test_the_teeth_are_checked_as_the_micro_strip_checks_them():
    shared = {"h_c": 44, "f_ck": 100, "f_y": 420, "cone_scaling": "free", "gamma_C": 1.4, "gamma_V": 1.3}
    result = MODEL(**shared, **grid(e_o=steps(-10, 40, 10), h_o=[100, 160, 220]))
    tooth = puzzle_dowel.MODEL(**shared, c_u=14.5, P_Ed=result["P_Ed"], T_Ed=result["T_Ed"])
    assert result["u_pullout"] == pytest.approx(tooth["u_pullout"])
    assert result["u_tooth"] == pytest.approx(tooth["u_steel"])
    assert result["V_g"] / result["V_R_pullout"] == pytest.approx(tooth["u_pullout"])


def fibres(*, b_fb=50, t_fb=10, h_o=0):
    """Depth, concrete area and steel area of each 0.01 mm slice of the default rib."""
    z = np.arange(0.005, 330 + t_fb, 0.01)
    web = (z > 22.5) & (z < 330) & (np.abs(z - 180) > h_o / 2)
    return z, 7.0 * (z < 30), 0.08 * web + b_fb / 100 * (z > 330)


def inertia(z, area):
    centroid = np.average(z, weights=area)
    return centroid, np.sum(area * (z - centroid) ** 2)


@pytest.mark.parametrize(("b_fb", "t_fb"), [(40, 8), (150, 20), (400, 30)], ids=["slab", "web", "flange"])
def test_bending_resistances_match_a_sliced_section_wherever_the_plastic_axis_lies(b_fb, t_fb):
    z, concrete, steel = fibres(b_fb=b_fb, t_fb=t_fb)
    result = MODEL(b_fb=b_fb, t_fb=t_fb)
    axis = np.argmax(np.cumsum(51 * concrete + 2 * 355 * steel) >= 355 * steel.sum())
    M_pl = np.sum(np.abs(z - z[axis]) * (355 * steel + 51 * concrete * (z < z[axis])))
    # With the axis in the slab, the model keeps the embedded stub in tension, which is slightly safe.
    assert 0.999 < result["M_R_pl"] / (M_pl / 1e6) < 1.00001
    stresses = []
    for n in (210 / 45, 420 / 45):
        centroid, I = inertia(z, steel + concrete / n)
        stresses += [(330 + t_fb - centroid) / I / 355, centroid / I / n / 51]
    assert result["M_R_el"] == pytest.approx(1e-6 / max(stresses), rel=1e-4)


def test_the_deflection_matches_the_integral_of_the_curvature():
    x = np.arange(0.5, 6000)
    I_full, I_net = (inertia(z, a + c / (420 / 45))[1] for z, c, a in (fibres(), fibres(h_o=220)))
    lever = np.minimum(x, 6000 - x) / 2
    w = np.sum(20e3 * lever**2 / (210e3 * np.where(np.abs(x - 2000) < 200, I_net, I_full)))
    result = MODEL(**POINT_LOAD)
    assert result["w_max"] - result["w_step"] / 2 == pytest.approx(w, rel=1e-3)


@pytest.mark.parametrize(("t_s", "h_s"), [(8, 0), (8, 40), (8, 62.5), (8, 120), (2, 300)])
def test_the_plastic_modulus_of_the_tee_matches_slices(t_s, h_s):
    z = np.arange(0.005, 10 + h_s, 0.01)
    area = np.where(z < 10, 50, t_s) * 0.01
    axis = z[np.argmax(np.cumsum(area) >= area.sum() / 2)]
    W = chords.tee_plastic_modulus(b_f=50, t_f=10, t_s=t_s, h_s=h_s)
    assert pytest.approx(np.sum(area * np.abs(z - axis)), rel=1e-4) == W


@pytest.mark.parametrize(
    ("N", "N_teeth", "M"),
    [  # By hand, for a stub of 100 and a slab of 1000: couple, then stub, then slab.
        pytest.param(200, 0, 0 + 2000 + 4800, id="no teeth"),
        pytest.param(200, 100, 3000 + 1500 + 4725, id="teeth govern"),
        pytest.param(200, 500, 6000 + 0 + 4500, id="stub yields at both edges"),
        pytest.param(20, 500, 3600 + 960 + 1584, id="slab unloaded at the first edge"),
        pytest.param(960, 500, 1200 + 1920 + 1140, id="slab nearly crushed"),
        pytest.param(1200, 500, 0 + 2000 + 0, id="slab crushed"),
    ],
)
def test_top_hinges(N, N_teeth, M):
    assert chords.top_hinges(
        N=N, N_a=100, N_c=1000, N_teeth=N_teeth, h_v=40, h_c=30, lever=30
    ) == pytest.approx(M)


def test_shear_thins_the_web_and_slender_stems_are_cut_short():
    assert chords.thinned_for_shear(t_w=8, u_shear=np.array([0.5, 0.75, 2])) == pytest.approx([8, 6, 0.08])
    assert chords.stem_limit(t_w=8, eps=1, length=np.array([320, 200])) == pytest.approx([80 / 0.6, 80_000])


def test_more_load_never_lowers_the_greatest_utilisation():
    axes = grid(
        opening=np.array(["rectangle", "circle"]), x_o=[1, 2.5, 4], e_o=[-15, 0, 40], q_k=steps(0, 40, 0.25)
    )
    assert np.all(np.diff(MODEL(L=8, **axes)["u_max"], axis=-1) >= 0)


@pytest.mark.parametrize(
    ("inputs", "limit", "complaint"),
    [
        ({"x_o": 14}, "geometry", ""),
        ({"h_c": 15}, "geometry", ""),
        ({"t_w": 10}, "strip_plate", "t_w = 8"),
        ({"h_c": 51}, "strip_slab", ""),
        ({"f_ck": 50}, "strip_concrete", ""),
        ({"f_y": 235}, "strip_steel", ""),
        ({"E_cm": 45}, "strip_materials", "E_cm"),
        ({"e_o": 41}, "detailing", "flange"),
        ({"e_o": -16}, "detailing", "25 mm"),
        ({"x_o": 13.3}, "detailing", "support"),
        ({"h_o": 199}, "detailing", "twice"),
        ({"a_o": 510, "h_o": 260, "h_w": 400}, "detailing", "500"),
        ({"F_k": 1, "x_o": 7}, "detailing", "point load"),
        ({"n_T": 3}, "teeth", ""),
        ({"h_w": 451}, "web", ""),
        ({"h_o": 260, "e_o": 10}, "opening", ""),
        ({"b_c": 1300}, "slab_width", ""),
        ({"L": 21}, "span", ""),
        ({"t_fb": 7}, "flange", ""),
        ({"b_fb": 701}, "flange", ""),
        ({"q_k": -5}, "loads", ""),
        ({"n_factor": 0.5}, "creep", ""),
    ],
)
def test_each_limit(inputs, limit, complaint):
    name, text = next(iter(design_at(MODEL(**inputs))["limits"].items()))
    assert name == limit
    assert complaint in text


def test_a_circle_is_judged_by_its_diameter():
    assert broken_limits(MODEL(**CIRCLE, a_o=5000, e_o=40)) == []
    assert broken_limits(MODEL(**CIRCLE, e_o=41)) == ["detailing"]


def test_the_laxer_options_are_announced():
    assert design_at(MODEL(h_c=40))["warnings"] == {}
    lax = MODEL(h_c=40, centroid="gross", cone_scaling="free")
    assert set(design_at(lax)["warnings"]) == {"warn_centroid", "warn_cone"}


@pytest.mark.parametrize("opening", ["rectangle", "circle"])
def test_only_an_opening_within_the_web_and_the_span_is_in_range(opening):
    result = wild_designs(MODEL, opening=opening)
    assert_sound_in_range(result)
    p = {name: value[result["in_range"]] for name, value in result.inputs.items() if np.ndim(value)}
    half = (p["a_o"] if opening == "rectangle" else p["h_o"]) / 2000
    assert np.all(np.abs(p["e_o"]) + p["h_o"] / 2 <= p["h_w"] / 2 + 1e-6)
    assert np.all((half < p["x_o"]) & (p["x_o"] + half < p["L"]))


def test_lightest_roof_rib():
    axes = grid(
        h_w=steps(260, 450, 10), b_fb=steps(40, 150, 10), t_fb=[8, 10, 12, 15], e_o=steps(-20, 40, 10)
    )
    result = MODEL(**axes)
    found = best(result, result["m_steel"] + 1e-6 * result["w_max"])
    expected = {"h_w": 300, "b_fb": 40, "t_fb": 8, "m_steel": 31.28, "u_deflection": 0.95}
    assert values(found, expected) == pytest.approx(expected, abs=0.005)


@pytest.mark.parametrize(
    ("inputs", "name", "cases", "q_k"),
    [
        ({}, "x_o", [1, 2, 3, 4], [3.63, 5.07, 7.19, 9.35]),
        ({}, "e_o", [0, 20, 40], [3.63, 4.01, 4.41]),
        ({"centroid": "gross"}, "e_o", [0, 20, 40], [4.76, 7.20, 10.43]),
        ({}, "h_c", [30, 40, 50], [3.63, 2.17, 1.29]),
        ({"cone_scaling": "free"}, "h_c", [30, 40, 50], [3.63, 4.11, 4.67]),
    ],
)
def test_greatest_load_on_an_8_m_rib(inputs, name, cases, q_k):
    axes = grid(**{name: cases}, q_k=steps(0, 12, 0.002))
    result = MODEL(**{"L": 8, "x_o": 1} | inputs | axes)
    assert np.where(result["feasible"], axes["q_k"], 0).max(axis=1) == pytest.approx(q_k, abs=0.007)
