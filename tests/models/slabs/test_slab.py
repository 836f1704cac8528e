"""Each branch of `slab`, by hand or by a second method. The default deck has h_p 58, b_s 207, b_0 81.5."""

import numpy as np
import pytest

from optimizer.models.design import design_at
from optimizer.models.slabs.slab import MODEL, moment_coverage
from optimizer.models.slabs.slab.repeats import without_repeats

DECKS = [name for name in MODEL.input["deck"].choices if not MODEL.input["deck"].gaps(name)]


def random_slabs(count, seed=0):
    rng = np.random.default_rng(seed)
    return {
        "deck": rng.choice(DECKS, count),
        "L": rng.uniform(2, 6, count),
        "h": rng.uniform(100, 220, count),
        "q_k": rng.uniform(1, 10, count),
        "f_ck": rng.uniform(20, 50, count),
        "A_s": rng.choice([0, 200, 600, 3000], count),
        "n_studs": rng.choice([0, 0.5, 2], count),
        "mu": rng.choice([0, 0.5], count),
    }


def used(result, *names):
    return (result.value(name) for name in names)


def test_bending_agrees_with_the_equations_as_printed():
    eta = np.random.default_rng(1).uniform(0, 1, 500)
    result = MODEL(**random_slabs(500), eta_at=eta)
    h, h_p, e, e_p, A_s, M_pa = used(result, "h", "h_p", "e", "e_p", "A_s", "M_pa")
    sigma_c = 0.85 * result.value("f_ck") / 1.5
    N_pa = result.value("A_pe") * result.value("f_yp") / 1000
    N = eta * np.minimum(N_pa, sigma_c * (h - h_p))
    N_sy = A_s * 0.5 / 1.15
    N_s = np.clip(sigma_c * np.minimum(0.45 * (h - 30), h - h_p) - N, 0, N_sy)
    x = (N + N_s) / sigma_c
    z = h - x / 2 - e_p + (e_p - e) * N / N_pa
    M_pr = M_pa * np.minimum(1, 1.25 * (1 - N / N_pa))
    assert result["M_Rd_at"] == pytest.approx((N * z + N_s * (h - 30 - x / 2)) / 1000 + M_pr)
    for branch in (N_s == N_sy, (N_s == 0) & (A_s > 0), M_pr == M_pa, result["N_cf"] < N_pa):
        assert 0 < branch.sum() < 500


def test_bending_with_the_axis_above_the_sheet_is_force_times_lever_arm():
    # 486.85 kN/m over 14.167 MPa is a block of 34.37 mm; the lever arm is 96.7 - 17.18 mm.
    assert MODEL(A_s=0)["M_pl_Rd"] == pytest.approx(38.71, abs=0.005)


def test_no_more_than_full_connection_is_reported():
    result = MODEL(eta_at=1.5)
    assert result["M_Rd_at"] == result["M_pl_Rd"]


def test_bars_never_weaken_a_slab():
    slabs = random_slabs(200) | {"mu": 0, "A_s": np.linspace(0, 4000, 21)[:, None]}
    result = MODEL(**slabs)
    assert np.all(np.diff(result["M_pl_Rd"], axis=0) >= -1e-9)
    assert np.all(np.diff(result["u_long_shear"], axis=0) <= 1e-9)


def test_the_critical_section_is_the_worst_of_a_fine_scan():
    result = MODEL(**random_slabs(300))
    M_Ed, M_Rd = moment_coverage(result, x=np.linspace(0, 1, 1001)[:, None] * result.value("L"))
    u = M_Ed / M_Rd
    assert result["u_long_shear"] == pytest.approx(u[::10].max(axis=0))
    assert result["x_crit"] == pytest.approx(u[:501:10].argmax(axis=0) * result.value("L") / 100)
    shortfall = u.max(axis=0) / result["u_long_shear"] - 1
    assert np.all(shortfall < np.where(result["A_s_used"] > 0, 3e-3, 2e-4))  # as the manual states


def test_the_coverage_runs_from_the_bare_sheet_to_full_connection_and_back():
    result = MODEL(A_s=0, tau_u_Rd=400)
    M_Ed, M_Rd = moment_coverage(result, x=np.array([0, 1.8, 3.6]))
    assert M_Ed == pytest.approx([0, 9.8731 * 3.6**2 / 8, 0], abs=1e-3)
    assert M_Rd == pytest.approx([6.6, 38.71, 6.6], abs=0.005)
    assert np.isnan(moment_coverage(MODEL(h=50), x=np.array([0, 1.0]))).all()


def test_without_bond_the_sheet_alone_carries_the_midspan_moment():
    result = MODEL(A_s=0, tau_u_Rd=0)
    assert (result["x_crit"], result["eta_crit"], result["M_Rd_crit"]) == pytest.approx((1.8, 0, 6.6))


def test_work_is_not_repeated_along_a_quiet_axis():
    sizes = []

    def product(*, a, b, c):
        sizes.append(a.size)
        return a * b * c

    a, b = np.array([1.0, 2.0, np.nan]), np.repeat([[1.0, 1, 1], [3, 3, 3]], 5, axis=0)
    np.testing.assert_array_equal(without_repeats(product, a=a, b=b, c=2.0), 2 * a * b)
    assert sizes == [6]


@pytest.mark.parametrize(
    ("change", "V_l_Rd"),
    [  # d_p = 96.7 mm and A_p / (b L_s) = 1391 / 900000
        ({"method": "mk"}, 96.7 * (0.14296 + 0.056) / 1.25),
        ({"method": "mk", "n_studs": 2, "mu": 0.5, "A_s": 800}, 96.7 * (0.14296 + 0.056) / 1.25),
        ({"method": "mk_sqrt", "m": 100, "k": 0.01, "gamma_Vs": 1.5}, 96.7 * (0.15456 + 0.05) / 1.5),
    ],
)
def test_mk_resistance(change, V_l_Rd):
    result = MODEL(**change)
    assert result["V_l_Rd"] == pytest.approx(V_l_Rd, rel=1e-4)
    assert result["u_long_shear"] == pytest.approx(17.7716 / V_l_Rd, rel=1e-4)


def test_a_line_below_zero_fails():
    assert MODEL(method="mk", k=-1)["u_long_shear"] > 1e6


@pytest.mark.parametrize(
    ("a_stud", "k_phi"), [(31.3, 0), (31.35, 2.5), (50, 1 + 50 / 20.9), (104.5, 6), (300, 6)]
)
def test_bearing_at_an_end_stud(a_stud, k_phi):
    assert MODEL(a_stud=a_stud)["P_pb_Rd"] == pytest.approx(k_phi * 20.9 * 0.96 * 0.35)


@pytest.mark.parametrize(
    ("change", "per_stud", "k_beam"),
    [({}, 23.82, 0.803), ({"P_stud": 20}, 20, 0), ({"a_stud": 20}, 0, 1), ({"method": "mk"}, 23.82, 1)],
)
def test_end_studs_are_shared_with_the_beam(change, per_stud, k_beam):
    result = MODEL(n_studs=0.5, **change)
    assert result["N_anchor"] == pytest.approx(per_stud * 500 / 207, abs=0.01)
    assert result["k_beam"] == pytest.approx(k_beam, abs=5e-4)
    assert result["warn_stud_shared"] == (k_beam < 1)


def test_end_studs_count_in_steel_carbon_and_cost():
    bare, studs = MODEL(), MODEL(n_studs=1)
    count = 2 / (0.207 * 3.6)  # of 0.2437 kg each
    gains = [studs[name] - bare[name] for name in ("m_steel", "co2", "cost")]
    assert gains == pytest.approx([0.2437 * count, 0.2437 * 1.64 * count, 2 * count], rel=1e-3)
    assert (bare["m_steel"], bare["co2"], bare["cost"]) == pytest.approx((19.16, 58.23, 38.375), abs=0.005)


@pytest.mark.parametrize(
    ("change", "v"),
    [  # b_v d_p = 38073 mm2 and k = 2. v = max(0.24 (2500 rho)^(1/3), 0.495) MPa.
        pytest.param({"sheet_in_shear": "none"}, 0.4950, id="least value"),
        pytest.param({"sheet_in_shear": "none", "annex": "de", "gamma_C": 1.3}, 0.5711, id="German least"),
        pytest.param({"sheet_in_shear": "full"}, 0.8842, id="rho capped at 2 %"),
        pytest.param({"sheet_in_shear": "full", "annex": "de"}, 0.7368, id="German C"),
        pytest.param({"n_studs": 1}, 0.6904, id="362 mm2 anchored"),
        pytest.param({"n_studs": 1, "method": "mk"}, 0.4950, id="m-k anchors nothing"),
        pytest.param({"tau_u_Rd": 5000, "A_pe": 500}, 0.7685, id="no more than the sheet"),
        pytest.param({"sheet_in_shear": "none", "A_s": 500}, 0.4950, id="bars that stop"),
        pytest.param({"sheet_in_shear": "none", "A_s": 500, "bars_anchored": "yes"}, 0.7685, id="bars"),
    ],
)
def test_vertical_shear(change, v):
    assert MODEL(**change)["V_v_Rd"] == pytest.approx(38.073 * v, rel=3e-4)


def test_vertical_shear_of_a_deep_slab_on_a_reentrant_deck():
    # The least rib width is 114 of 150 mm; d_p = 313.55 mm gives k = 1.7987.
    V_v_Rd = MODEL(deck="shr51", h=330, sheet_in_shear="none")["V_v_Rd"]
    assert V_v_Rd == pytest.approx(0.035 * 1.7987**1.5 * 5 * 0.76 * 313.55, rel=1e-4)


@pytest.mark.parametrize(("h", "axis_in_ribs"), [(180, False), (85, True)])
def test_second_moments_agree_with_thin_slices(h, axis_in_ribs):
    n, dz = 15, 0.01
    z = np.arange(dz / 2, h, dz)
    concrete = np.where(z < h - 58, 1000, 1000 * 81.5 / 207) * dz / n

    def section(depth):
        areas, depths = (
            np.append(concrete[z < depth], [1391, 400]),
            np.append(z[z < depth], [h - 33.3, h - 30]),
        )
        x = areas @ depths / areas.sum()
        return x, areas @ (depths - x) ** 2 + 600_000

    x = h
    for _ in range(20):
        x, I_cr = section(x)
    result = MODEL(h=h, A_s=400, E_cm=28_000)
    assert (x > h - 58) == axis_in_ribs
    assert (result["I_u"], result["I_cr"]) == pytest.approx((section(h)[1], I_cr), rel=1e-5)


def test_only_a_propped_slab_deflects_under_its_own_weight():
    result = MODEL(L=2.5, n_props=[0, 1], A_s=0)
    EI = 210_000 * (result["I_u"] + result["I_cr"]) / 2
    assert result["w_max"] == pytest.approx(
        5 * np.array([4.5, 4.5 + 2.4801]) * 2500**4 / (384 * EI), rel=1e-5
    )


@pytest.mark.parametrize(
    ("change", "u_depth"),
    [
        ({"h": 100}, 50 / 42),
        ({"h": 160}, 90 / 160),
        ({"h": 100, "beam_flange": "no"}, 40 / 42),
        ({"h": 160, "beam_flange": "no"}, 80 / 160),
    ],
)
def test_least_depths(change, u_depth):
    assert MODEL(**change)["u_depth"] == pytest.approx(u_depth)


@pytest.mark.parametrize(
    ("change", "least"),
    [({}, 288), ({"n_props": 0}, 144), ({"n_props": 0, "h": 90}, 80), ({"runs_on": "no"}, 80)],
)
def test_least_mesh(change, least):
    assert MODEL(**change)["u_mesh"] == pytest.approx(least / 335)


@pytest.mark.parametrize(
    ("change", "h_eff"),
    [({}, 72 + 29 * 163 / 207), ({"h": 88}, 30 * (1 + 0.75 * 163 / 207)), ({"b_s": 304}, 72)],
)
def test_effective_thickness(change, h_eff):
    assert MODEL(**change)["h_eff"] == pytest.approx(h_eff)


def test_insulation_by_thickness_and_by_time():
    assert MODEL(R_fire=[0, 30, 45, 120, 300])["u_fire"] == pytest.approx(
        np.array([0, 60, 70, 120, 175]) / 94.8357
    )
    assert MODEL(fire_rule="time")["u_fire"] == pytest.approx(60 / 86.775, rel=1e-5)
    assert MODEL(fire_rule="time", h=62)["u_fire"] > 1e6


def test_bar_temperature_steps_up_to_the_next_half_hour():
    # r = 25.634 mm, alpha = 71.417 deg, u_1 = 38.944 mm, z = 1.9878, b_r = 106 mm
    theta_s = MODEL(R_fire=[31, 60, 61, 90, 91, 120])["theta_s"]
    assert theta_s == pytest.approx([521.7, 521.7, 693.9, 693.9, 797.4, 797.4], abs=0.1)


def test_the_derived_bar_is_the_thinnest_that_passes():
    L = np.linspace(1.5, 7, 200)
    areas = np.array([6, 8, 10, 12, 16])[:, None] ** 2 * np.pi / 4 / 0.207
    passes = MODEL(L=L, n_props=3, A_s=areas)["u_fire_load"] <= 1
    thinnest = np.where(passes.any(axis=0), passes.argmax(axis=0), 4)
    assert set(thinnest) == set(range(5))
    assert not passes[:, -1].any()
    assert MODEL(L=L, n_props=3)["A_s_used"] == pytest.approx(areas[thinnest, 0])


def test_the_required_bars_just_carry_the_fire():
    assert MODEL(A_s=MODEL()["A_s_req"])["u_fire_load"] == pytest.approx(1)


def test_in_fire_the_topping_limits_the_bars():
    N = 21.25 * 32
    assert MODEL(h=90, A_s=9000)["M_fi_Rd"] == pytest.approx(N * (60 - 16) / 1000)


@pytest.mark.parametrize(("change", "warned"), [({"R_fire": 30}, False), ({"fire_load": "external"}, True)])
def test_load_bearing_in_fire_may_not_apply(change, warned):
    result = MODEL(**change)
    assert [result[name] for name in ("u_fire_load", "A_s_req", "A_s_used")] == [0, 0, 0]
    assert np.isnan([result[name] for name in ("theta_s", "M_fi_Ed", "M_fi_Rd")]).all()
    assert result["warn_fire_external"] == warned


def test_an_hour_of_fire_without_bars_fails():
    assert design_at(MODEL(A_s=0))["outputs"]["governing"] == "fire_load"


def test_a_summary_names_the_bars_that_the_model_chose():
    assert "one 10 mm bar in each rib" in design_at(MODEL())["lead"][0]
    assert design_at(MODEL(A_s=400))["lead"] == design_at(MODEL(R_fire=30))["lead"] == []


@pytest.mark.parametrize(
    ("limit", "inside", "outside"),
    [
        ("geometry", {"e_p": 58}, {"e_p": 59}),
        ("props", {"n_props": 3}, {"n_props": 4}),
        ("narrow_ribs", {"b_s": 252.5}, {"b_s": 253}),
        ("deck_height", {"h_p": 100}, {"h_p": 101}),
        ("thickness", {"t_p": 0.66}, {"t_p": 0.65}),
        ("concrete", {"f_ck": 20}, {"f_ck": 19}),
        ("concrete", {"f_ck": 60}, {"f_ck": 61}),
        ("test_concrete", {"f_cm_test": 31.25}, {"f_cm_test": 31.3}),
        ("end_studs", {"d": 22}, {"d": 22, "n_studs": 0.5}),
        ("shear_span", {"L": 1.56}, {"L": 1.55}),
        ("slenderness", {"L": 3.868}, {"L": 3.87}),
        ("bar_position", {"e_s": 19, "R_fire": 30}, {"e_s": 19}),
        ("bar_position", {"e_s": 58}, {"e_s": 59}),
        ("fire_time", {"R_fire": 180, "fire_load": "external"}, {"R_fire": 121}),
    ],
)
def test_both_sides_of_each_limit(limit, inside, outside):
    assert MODEL(**inside)["in_range"]
    assert MODEL(**outside)["out_of_range"].text() == limit


@pytest.mark.parametrize(
    ("warning", "quiet", "warned"),
    [
        ("fire_range", {"h": 183}, {"h": 184}),
        ("fire_range", {"h": 184, "R_fire": 0}, {"h": 184, "R_fire": 15}),
        ("fire_range", {"deck": "shr51", "b_s": 160, "h": 181}, {"deck": "shr51", "b_s": 160, "h": 182}),
        ("mk_de", {"annex": "de"}, {"annex": "de", "method": "mk"}),
        ("deck_scaled", {"t_p": 0.96}, {"t_p": 0.9}),
    ],
)
def test_both_sides_of_each_warning(warning, quiet, warned):
    assert not MODEL(**quiet)[f"warn_{warning}"]
    assert MODEL(**warned)[f"warn_{warning}"]


def test_a_deck_is_told_what_it_lacks_for_the_method():
    assert design_at(MODEL(deck="hody", method="mk"))["limits"] == {
        "deck_data": "deck hody lacks m for the method mk; deck hody lacks k for the method mk"
    }
    assert (
        "lacks k for the method mk_sqrt" in design_at(MODEL(method="mk_sqrt", m=100))["limits"]["deck_data"]
    )
    assert (
        "lacks tau_u_Rd for the method partial"
        in design_at(MODEL(deck="comflor_46_090"))["limits"]["deck_data"]
    )


def test_outputs_of_the_other_method_are_given_as_far_as_the_deck_allows():
    assert np.isnan(MODEL(deck="hody")["V_l_Rd"])
    result = MODEL(deck="comflor_46_090", method="mk", m=100, k=0.05, L=2.5)
    assert result["u_max"] > 0
    assert np.isnan([result[name] for name in ("L_sf", "x_crit", "eta_crit", "M_Rd_crit")]).all()


def test_a_row_may_bring_the_concrete_strength_of_its_tests():
    row = {**MODEL.input["deck"].catalogue.rows[0], "id": "mine", "f_cm_test": 40.0}
    result = MODEL.with_tables({"decks": [row]})(deck="mine", f_ck=[31, 32, 31], f_cm_test=[None, None, 30])
    assert list(result["out_of_range"].text()) == ["test_concrete", "", ""]


def test_a_row_with_an_mk_line_alone_has_enough_data():
    row = {**MODEL.input["deck"].catalogue.rows[0], "id": "mine", "tau_u_Rd": None}
    rows = [row, row | {"id": "unclear", "mk_form": "unknown"}]
    deck = MODEL.with_tables({"decks": rows}).input["deck"]
    assert (deck.gaps("mine"), deck.gaps("unclear")) == ([], ["tau_u_Rd"])
    assert len(DECKS) == 28
