"""Studs and strips on a beam, by hand from EN 1994-1-1, 6.6."""

import numpy as np
import pytest

from optimizer.models.beams.beam import MODEL, strips
from optimizer.models.compose import Part
from optimizer.models.connectors import crown_dowel, puzzle_dowel
from optimizer.models.design import design_at

SHANK = 81.656
"""kN: a 19 mm stud of f_u = 450 MPa, which governs in C30/37."""
WIDE_RIBS = {"b_0": 150, "b_s": 300, "h_p": 60}
SOLID = {"section": "IPE 400", "k_camber": 0, "h": 220, "ribs": "solid", "A_sf": 900, "restraint": "full"}


@pytest.mark.parametrize(
    ("design", "P_Rd"),
    [
        pytest.param({}, 0.7 * 82 / 58 * 42 / 58 * SHANK, id="across ribs"),
        pytest.param({"n_r": 2}, 0.7 / 2**0.5 * 82 / 58 * 42 / 58 * SHANK, id="pairs"),
        pytest.param(WIDE_RIBS, 0.85 * SHANK, id="capped"),
        pytest.param(WIDE_RIBS | {"t_p": 1.2}, SHANK, id="thick sheet"),
        pytest.param(WIDE_RIBS | {"fixing": "butt"}, 0.75 * SHANK, id="butted sheets"),
        pytest.param(WIDE_RIBS | {"n_r": 2, "annex": "uk"}, 0.7 * 0.7 * SHANK, id="British pairs"),
        pytest.param(WIDE_RIBS | {"n_r": 2, "annex": "uk", "b_b": 160}, 0.7 * SHANK, id="re-entrant"),
        pytest.param({"n_sec": 2}, 0.6 * 82 / 58 * 42 / 58 * SHANK, id="along ribs"),
        pytest.param({"h_sc": 58}, 0.01 * 0.29 * 0.81053 * 361 * 992.52 / 1250, id="inside the rib"),
        pytest.param({"ribs": "solid", "f_u": 600, "f_ck": 50}, SHANK * 500 / 450, id="solid"),
        pytest.param({"ribs": "solid", "annex": "de"}, 0.29 * 361 * 992.52 / 1500, id="German concrete"),
        pytest.param({"P_stud": 40, "n_r": 2, "annex": "uk"}, 40, id="given"),
    ],
)
def test_resistance_of_a_stud(design, P_Rd):
    assert MODEL(**design)["P_Rd"] == pytest.approx(P_Rd, rel=1e-4)


def test_studs_stand_in_whole_ribs_and_only_whole_pitches_count():
    result = MODEL(e_L=[100, 207, 208], P_stud=50)
    assert list(result["e_sc"]) == [207, 207, 414]
    assert list(result["n_sc"]) == [43, 43, 21]
    assert result["N_c"] == pytest.approx([1050, 1050, 500])
    assert MODEL(ribs="solid", e_L=150, n_r=2)["n_sc"] == 120


def test_the_degree_is_taken_under_the_inner_load():
    result = MODEL(connector="strip", v_R=100, n_sec=[0, 1, 2, 3, 4, 5])
    assert result["N_c"] == pytest.approx([450, 450, 300, 450, 360, 450])


@pytest.mark.parametrize(
    ("design", "eta_min"),
    [
        pytest.param({"L": 12}, 0.61, id="equal flanges"),
        pytest.param({"L": 4}, 0.4, id="never below 0.4"),
        pytest.param({"L": 12, "f_y": 460}, 1 - 355 / 460 * 0.39, id="S460"),
        pytest.param({"L": 12, "section": "welded", "b_fb": 360}, 0.88, id="thrice the top flange"),
        pytest.param({"L": 12, "section": "welded", "b_fb": 240}, 0.745, id="twice"),
        pytest.param({"L": 12, "section": "welded", "b_fb": 100}, 0.61, id="smaller"),
        pytest.param({"L": 12, "section": "welded", "b_fb": 361}, 1, id="beyond thrice"),
        pytest.param({"h_sc": 81}, 0.52, id="just ductile"),
        pytest.param({"h_sc": 80}, 1, id="short stud"),
        pytest.param({"delta_uk": 5.9}, 1, id="little slip"),
        pytest.param({"connector": "strip"}, 1, id="strip"),
        pytest.param(WIDE_RIBS | {"L": 12, "partial": "linear"}, 0.48, id="(6.16)"),
    ],
)
def test_least_degree_of_connection(design, eta_min):
    assert MODEL(**design)["eta_min"] == pytest.approx(eta_min)


@pytest.mark.parametrize(
    "change",
    [
        {"partial": "plastic"},
        {"d": 20},
        {"n_r": 2},
        {"e_L": 600},
        {"h_p": 61},
        {"b_0": 119},
        {"ribs": "parallel"},
    ],
)
def test_each_condition_of_the_relaxed_degree_counts(change):
    assert MODEL(**WIDE_RIBS | {"L": 12, "partial": "linear"} | change)["eta_min"] == pytest.approx(0.61)


def test_auto_takes_the_better_method():
    loads = WIDE_RIBS | {"q_k": np.linspace(1, 9, 33)}
    auto, plastic, linear = (MODEL(**loads, partial=method) for method in ("auto", "plastic", "linear"))
    worst = [np.maximum(it["u_bending"], it["u_connection"]) for it in (auto, plastic, linear)]
    assert worst[0] == pytest.approx(np.minimum(*worst[1:]))
    chose_linear = auto["partial_used"].is_("linear")
    assert 0 < chose_linear.sum() < 33
    for name in ("M_Rd", "eta_min", "u_bending"):
        assert auto[name] == pytest.approx(np.where(chose_linear, linear[name], plastic[name]))


def test_the_least_degree_is_waived_where_the_bare_steel_suffices():
    result = MODEL(section="IPE 400", k_camber=0)
    assert result["eta"] < result["eta_min"]
    assert result["u_connection"] == pytest.approx(result["M_Ed"] / result["M_pl_a_Rd"])
    assert result["feasible"]
    assert result["warn_low_connection"]


def flow_per_shear(result, *, h_c):
    """The slab's first moment over the stiffness, from the short-term transformed section."""
    A_slab = result["b_eff"] * h_c * result.value("E_cm") / 210_000
    lever = result["H"] - 200 - h_c / 2
    return lever * A_slab * result["A_a"] / (A_slab + result["A_a"]) / (1e4 * result["I_0"])


@pytest.mark.parametrize("propping", ["unpropped", "propped"])
def test_the_waiver_ends_where_the_connection_is_overloaded_in_service(propping):
    result = MODEL(section="IPE 400", connector="strip", v_R=100, delta_uk=6, propping=propping)
    V = 4.5 * 3 * 4.5 + (propping == "propped") * 4.5 * (3 * 2.4744 + 0.6504)
    assert result["u_connection"] == pytest.approx(10 * V * flow_per_shear(result, h_c=72), rel=1e-4)


def test_a_brittle_connection_carries_the_elastic_peak_and_keeps_the_beam_elastic():
    factored = {"gamma_G": 1.4, "gamma_Q": 1.4}
    result = MODEL(section="IPE 400", connector="strip", v_R=200, **factored)
    v_el = 1000 * result["V_Ed"] * flow_per_shear(result, h_c=72)
    assert (result["u_flow"], result["v_L_Ed"]) == pytest.approx((v_el / 200, v_el))
    assert result["u_elastic"] == pytest.approx(1.4 * result["sigma_a"] / 355)
    assert result["u_connection"] == pytest.approx(result["N_c_max"] / 900)
    thin = MODEL(section="HEB 400", propping="propped", connector="strip", f_ck=20, f_y=460, **factored)
    assert thin["u_elastic"] == pytest.approx(1.4 * thin["sigma_c"] / (20 / 1.5))
    ductile = MODEL(connector="strip", delta_uk=6)
    assert (ductile["u_flow"], ductile["u_elastic"], ductile["warn_strip_slip"]) == (0, 0, True)


@pytest.mark.parametrize(
    ("design", "surface"),
    [
        pytest.param({}, 2 * 72, id="two planes"),
        pytest.param({"ribs": "solid", "n_r": 2, "h": 200}, 200 + 28.5 + 47.5, id="round the studs"),
        pytest.param({"n_sec": 1}, 2 * 42 + 28.5, id="above a parallel rib"),
        pytest.param({"ribs": "solid", "h": 200, "connector": "strip"}, 400, id="strip"),
    ],
)
def test_struts_are_checked_on_the_shortest_surface(design, surface):
    result = MODEL(**design)
    assert result["u_strut"] == pytest.approx(result["v_L_Ed"] / surface * 2.5 / (0.6 * 0.88 * 20))


def test_transverse_steel_ties_the_struts_and_has_a_minimum():
    result = MODEL(connector="strip", delta_uk=6, v_R=[400, 50], A_sf=200)
    assert result["A_sf_req"] == pytest.approx([230, 0.08 * 30**0.5 * 72 * 2])
    assert result["u_transverse"] == pytest.approx(result["A_sf_req"] / 200)


ROOMY = {"section": "HEB 300", "h": 250, "h_sc": 150, "d": 16, "fixing": "holes", "b_0": 150}


@pytest.mark.parametrize(
    ("change", "ratio"),
    [
        ({"connector": "strip", "ribs": "solid", "h": 80}, 90 / 80),
        ({"connector": "strip", "h": 100}, 50 / 42),
        ({"connector": "strip", "section": "IPE 160"}, 100 / 82),
        ({"ribs": "solid", "e_L": 70}, 80 / 70),
        ({"e_L": 800}, 828 / 800),
        ({"ribs": "solid", "e_L": 750, "h": 120, "h_sc": 75}, 750 / 720),
        ({"ribs": "solid", "h_sc": 40}, 48 / 40),
        ({"h": 160}, 165 / 160),
        ({"n_r": 5}, (256 + 56) / 300),
        ({"n_r": 8, "ribs": "solid"}, (280 + 56) / 300),
        ({"section": "welded", "t_ft": 6, "fixing": "through"}, 16 / 15),
        ({"section": "welded", "t_ft": 6, "n_r": 2}, 16 / 15),
        ({"section": "welded", "t_ft": 6}, 16 / 22),
        ({"d": 22, "fixing": "through"}, 22 / 20),
        ({"h_sc": 85}, 90 / 85),
        ({"b_b": 45}, 50 / 45),
        ({"ribs": "parallel", "n_r": 3}, (128 + 24) / 150),
        ({"h_p": 90}, 90 / 85),
        ({"b_0": 55}, 58 / 55),
        ({"d": 25}, 25 / 22),
    ],
)
def test_each_detailing_rule_can_govern(change, ratio):
    assert MODEL(**ROOMY | change)["u_detailing"] == pytest.approx(ratio)


@pytest.mark.parametrize(
    ("design", "warns"),
    [
        (WIDE_RIBS | {"h_sc": 112}, False),
        (WIDE_RIBS | {"h_sc": 111}, True),
        (WIDE_RIBS | {"h_sc": 112, "b_0": 119}, True),
        ({"P_stud": 40}, False),
        ({"profile": "reentrant"}, False),
        ({"ribs": "solid"}, False),
        ({"connector": "strip"}, False),
    ],
)
def test_open_ribs_are_warned_of(design, warns):
    assert MODEL(**design)["warn_open_rib"] == warns


def test_a_puzzle_strip_is_its_own_model_with_the_beams_bars():
    shared = {"shape": "clothoid", "e_x": 200, "f_ck": 40, "f_y": 420, "c_u": 35, "E_cm": 35_000}
    for A_sf in (300, 3000):
        own = puzzle_dowel.MODEL(**shared, h_c=220, t_w=12, e_y=3000, A_b=A_sf / 5)
        result = MODEL(**SOLID | {"A_sf": A_sf}, **shared, connector="puzzle")
        assert (result["v_Rd"], result["m_connector"]) == pytest.approx(
            (float(own["v_R"]), own["m_strip"] / 3)
        )
        assert result["A_sf_req"] == pytest.approx(result["v_L_Ed"] * 1.15)


def test_a_crown_strip_is_its_own_model_with_matched_ties():
    shared = {"L_Z": 100, "alpha_u": 40, "f_ck": 35, "f_sk": 500, "E_cm": 34_000}
    result = MODEL(**SOLID, **shared, connector="crown")
    own = crown_dowel.MODEL(**shared, b_eff=2250, z_c=result["x_pl"] / 3, ties="matched")
    assert (result["v_Rd"], result["m_connector"]) == pytest.approx((float(own["v_R"]), own["m_strip"] / 3))
    assert result["m_rebar"] == pytest.approx(7.065 + own["m_rebar"] / 3)
    assert not result["warn_strip_untested"]
    assert MODEL(**SOLID, connector="crown", f_ck=50)["warn_strip_untested"]


def test_one_call_compares_studs_and_strips():
    result = MODEL(**SOLID, connector=["stud", "puzzle", "crown"])
    assert np.all(result["feasible"])
    assert result["v_Rd"] == pytest.approx([SHANK / 0.15, 710.1, 1397.2], abs=0.05)
    assert result["u_flow"] == pytest.approx([0, 0.501, 0.255], abs=5e-4)
    assert result["m_connector"][1:] == pytest.approx([2.002, 5.024], abs=5e-4)
    assert list(result["n_sc"]) == [60, 0, 0]
    assert list(np.isnan(result["P_Rd"])) == [False, True, True]
    connectors = result["cost"] - 1.49 * result["m_section"] - result["m_rebar"] - 22
    assert connectors == pytest.approx([120 / 27, *(1.8 * result["m_connector"][1:] + 10)])


@pytest.mark.parametrize(
    ("change", "limit"),
    [
        ({"connector": "puzzle", "ribs": "auto"}, "strip_slab"),
        ({"connector": "puzzle", "e_x": 520}, "strip_pitch"),
        ({"connector": "puzzle", "t_strip": 5}, "strip_plate"),
        ({"connector": "crown", "t_strip": 26}, "strip_plate"),
        ({"connector": "crown", "h": 210}, "strip_embedment"),
        ({"connector": "crown", "L_Z": 0}, "strip_geometry"),
        ({"connector": ["stud"], "alpha_u": 1, "e_x": 520}, ""),
    ],
)
def test_the_strips_limits_are_the_beams(change, limit):
    result = MODEL(**SOLID | change)
    assert result["out_of_range"].text() == limit
    assert np.isnan(result["M_Rd"]) == (limit == "strip_geometry")


@pytest.mark.parametrize(
    ("connector", "words"),
    [
        ("stud", []),
        ("puzzle", ["Unconfirmed"]),
        ("crown", ["five tests"]),
        ("strip", ["Nothing of the strip"]),
    ],
)
def test_the_strips_standing_is_printed_with_the_beams(connector, words):
    _, *lines = design_at(MODEL(**SOLID, connector=connector))["standing"]
    assert all(word in line for word, line in zip(words, lines, strict=True))


@pytest.mark.parametrize(("connector", "run"), [("stud", []), ("strip", []), ("crown", [strips.CROWN])])
def test_a_strips_model_runs_only_where_it_may_be_needed(monkeypatch, connector, run):
    seen, evaluate = [], Part.evaluate
    monkeypatch.setattr(Part, "evaluate", lambda it, *a, **k: seen.append(it) or evaluate(it, *a, **k))
    MODEL(connector=connector, L=[6, 9])
    assert seen == run
