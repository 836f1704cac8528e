import numpy as np
import pytest
from scipy.optimize import brentq

from optimizer.models.connectors.crown_dowel import MODEL, outline
from optimizer.models.connectors.crown_dowel.steel import section_utilisation
from tests.models.probing import assert_sound_in_range, best, broken_limits, grid, steps, values, wild_designs

TOOTH = {"L_Z": 75, "h_d": 100, "alpha_u": 36, "alpha_o": 30, "k_w": 0.5, "r": 10, "b_u": 30, "h_base": 40}
SHAPES = {"L_Z": steps(75, 120, 5), "alpha_u": steps(35, 48, 1), "b_u": [30, 40, 50, 60, 73]}


def random_teeth(count):
    """Teeth that can be cut, well beyond the model's range."""
    ranges = {"L_Z": (50, 200), "h_d": (80, 150), "alpha_u": (30, 65), "alpha_o": (5, 30), "k_w": (0.4, 0.55)}
    ranges |= {"r": (0, 15), "b_u": (50, 100), "h_base": (0, 90)}
    rng = np.random.default_rng(0)
    return [{name: rng.uniform(*span) for name, span in ranges.items()} for _ in range(count)]


def test_the_outline_closes_and_has_the_area_that_the_mass_uses():
    for number, tooth in enumerate(random_teeth(60)):
        teeth = 1 + number % 3
        z, x = outline(**tooth, teeth=teeth, points_per_fillet=300)
        result = MODEL(**tooth, t_w=20)
        length = teeth * result["e_x"]
        area = np.sum(z[:-1] * x[1:] - z[1:] * x[:-1]) / 2
        assert (z[0], x[0]) == (z[-1], x[-1])
        assert (np.ptp(z), x.min(), x.max()) == pytest.approx((length, -tooth["h_base"], tooth["h_d"]))
        assert 7850e-9 * 20 * area / (length / 1000) == pytest.approx(result["m_strip"], rel=1e-6)


def test_the_flanks_have_their_slopes_and_the_fillets_meet_them_without_a_kink():
    for tooth in random_teeth(20):
        z, x = outline(**tooth, points_per_fillet=200)
        dz, dx = np.diff(z[(z > 0) & (x > 1e-9)]), np.diff(x[(z > 0) & (x > 1e-9)])
        slope = np.degrees(np.arctan2(dz, dx))
        flanks = np.sort(np.argsort(np.hypot(dz, dx))[-2:])
        assert slope[flanks] == pytest.approx([-tooth["alpha_u"], tooth["alpha_o"]])
        assert np.abs(np.diff(slope)).max() < 1


@pytest.mark.parametrize(
    "change",
    [
        {"r": 40},
        {"k_w": 0.05},
        {"k_w": 1.2},
        {"alpha_o": 70},
        {"alpha_u": 90.5},
        {"L_Z": 0},
        {"b_u": -1},
        {"L_Z": 1, "r": 30, "alpha_o": 5},
        {"h_d": np.inf},
        {"h_d": 0},
    ],
)
def test_a_tooth_that_cannot_be_cut_has_no_outline_and_fails_a_limit(change):
    assert outline(**TOOTH | change)[0].size == 0
    assert broken_limits(MODEL(**change))


@pytest.mark.parametrize(
    ("inputs", "expected"),
    [  # By hand.
        ({}, {"e_x": 183.12, "theta_v": 5.324, "A_tooth": 10254.8, "m_strip": 15.07, "m_rebar": 47.55}),
        ({}, {"P_tooth": 387.70, "P_bearing": 622.07, "P_confinement": 580.92, "P_tie_bottom": 433.69}),
        ({}, {"P_R": 384.52, "v_R": 2099.8, "A_st_req": 256.9, "A_st_used": 402, "m_blank": 21.98}),
        ({}, {"Z_bottom": 30.62, "p_head": 20.01, "b_gap": 68.12}),
        ({"ties": "matched"}, {"P_R": 387.70, "P_tie_top": 387.70, "A_st_used": 405.3, "A_sb_used": 101.0}),
        ({"b_eff": 800}, {"f_cc": 35 * 88**0.5}),
        ({"z_c": 140}, {"theta_v": 0, "P_tie_bottom": np.inf, "u_tie_bottom": 0}),
        ({"load_model": "horizontal", "A_sb": 0}, {"V_s": 0, "P_tie_bottom": np.inf}),
        ({"k_back": 100}, {"P_tooth_inner": 0, "P_R": 0}),
    ],
)
def test_hand_calculations(inputs, expected):
    assert values(MODEL(**inputs), expected) == pytest.approx(expected, rel=3e-4)


@pytest.mark.parametrize(
    ("inputs", "mode"),
    [
        ({"ties": "matched"}, "tooth"),
        ({"gamma_C": 3}, "bearing"),
        ({"A_sv": 28.3}, "confinement"),
        ({}, "tie_top"),
        ({"A_sb": 0}, "tie_bottom"),
    ],
)
def test_each_mechanism_can_govern(inputs, mode):
    result = MODEL(**inputs)
    assert result["mode"].text() == result["governing"].text() == mode
    assert result["u_max"] == pytest.approx(1341.7 / max(result["v_R"], 1e-6 / 0.183123), rel=1e-5)


@pytest.mark.parametrize("ec3", [False, True])
def test_the_closed_forms_solve_the_interaction_of_the_source(ec3):
    for v, n, m in np.random.default_rng(0).uniform([0.05, -1, 0], [1, 1, 3], (100, 3)):

        def excess(chi, v=v, n=n, m=m):
            eta = 1 - max(2 * v * chi - 1, 0) ** 2 if ec3 else np.sqrt(1 - (v * chi) ** 2)
            return m * chi / eta + (n * chi / eta) ** 2 - 1

        assert 1 / section_utilisation(v=v, n=n, m=m, ec3=ec3) == pytest.approx(
            brentq(excess, 0, (1 - 1e-12) / v)
        )


def test_four_sections_find_the_resistance_of_a_finely_sliced_tooth():
    for L_Z, alpha_u in [(75, 36), (75, 48), (120, 35), (120, 48)]:
        result = MODEL(L_Z=L_Z, alpha_u=alpha_u, level="mean")
        z, x = outline(**TOOTH | {"L_Z": L_Z, "alpha_u": alpha_u}, points_per_fillet=50)
        z, x = z[3:153], x[3:153]
        along = np.r_[0, np.cumsum(np.hypot(np.diff(z), np.diff(x)))]
        z, x = (np.interp(np.linspace(0, along[-1], 2000), along, it) for it in (z, x))
        T_v, u = np.tan(np.radians(result["theta_v"])), []
        for cut in range(0, 1800, 20):
            V, M = 1 - cut / 2000, np.sum(x[cut:] - x[cut] - T_v * z[cut:]) / 2000
            N_pl = 2 * z[cut] * 20 * 0.355
            relative = {"v": 3**0.5 * V / N_pl, "n": V * T_v / N_pl, "m": 2 * abs(M) / (z[cut] * N_pl)}
            u.append(section_utilisation(**relative, ec3=False))
        assert result["P_tooth_end"] == pytest.approx(1 / max(u), rel=0.01)


@pytest.mark.parametrize(
    ("inputs", "limit"),
    [
        ({"r": 30}, "geometry"),
        ({"theta_h": 0}, "geometry"),
        ({"L_Z": 121}, "tooth_length"),
        ({"alpha_u": 49}, "foot"),
        ({"alpha_o": 24}, "head"),
        ({"b_u": 74}, "recess"),
        ({"alpha_u": 35}, "recess"),
        ({"r": 9, "b_u": 50}, "tooth_size"),
        ({"k_w": 0.56}, "tooth_size"),
        ({"t_w": 9}, "plate"),
        ({"c_u": 39}, "embedment"),
        ({"h_c": 219}, "embedment"),
        ({"l_s": 220}, "stirrup"),
        ({"l_s": 99}, "stirrup"),
        ({"theta_h": 26}, "strut_angle"),
        ({"z_c": 140}, "lever"),
        ({"f_ck": 61}, "concrete"),
        ({"f_y": 461}, "steel"),
        ({"load_model": "horizontal"}, "load_model"),
        ({"b_eff": 2.5}, "truss"),
        ({"E_s": 210}, "materials"),
    ],
)
def test_each_limit(inputs, limit):
    assert broken_limits(MODEL(**inputs))[:1] == [limit]


def test_advisories():
    result = MODEL(theta_h=[45, 46, 40, 45], t_w=[20, 20, 20, 15])
    assert list(result["warn_untested"]) == [False, False, True, True]
    assert list(result["warn_strut_angle"]) == [False, True, False, False]


@pytest.mark.parametrize("base", [{}, {"ties": "matched", "face": "simplified", "interaction": "ec3"}])
def test_only_a_tooth_that_can_be_cut_and_carries_its_load_passes(base):
    result = wild_designs(MODEL, **base)
    assert_sound_in_range(result)
    passes = result["feasible"]
    assert np.all(result.inputs["v_Ed"][passes] <= result["v_R"][passes] + 1e-4)
    teeth = np.unique([result.inputs[name][passes] for name in TOOTH], axis=1).T
    assert all(outline(**dict(zip(TOOTH, tooth, strict=True)))[0].size for tooth in teeth)


def test_strongest_strip_per_metre():
    result = MODEL(ties="matched", **grid(**SHAPES))
    expected = {"L_Z": 120, "alpha_u": 39, "b_u": 30, "v_R": 2527}
    assert values(best(result, -result["v_R"]), expected) == pytest.approx(expected, abs=0.5)
    assert result["v_R"].min() == pytest.approx(1441, abs=0.5)
    assert MODEL(ties="matched", L_Z=120, alpha_u=40)["mode"].text() == "confinement"


@pytest.mark.parametrize(
    ("theta_h", "plates", "t_w", "m_steel"),
    [
        (45, [20], 20, 42.5),
        (26.6, [20], 20, 28.1),
        (45, steps(10, 20, 2), 12, 38.3),
        (26.6, steps(10, 20, 2), 12, 24.1),
    ],
)
def test_least_steel_for_the_shear_flow_of_the_example(theta_h, plates, t_w, m_steel):
    axes = grid(**SHAPES, t_w=plates, A_sv=[28.3, 50.3, 78.5, 113])
    needs = MODEL(theta_h=theta_h, **axes)
    result = MODEL(theta_h=theta_h, A_st=needs["A_st_req"], A_sb=needs["A_sb_req"], **axes)
    found = best(result, result["m_steel"])
    assert found["t_w"] == t_w
    assert m_steel - 0.3 < found["m_steel"] < m_steel + 0.05  # those masses are the best of a coarser grid


def test_least_stirrup_that_lets_the_tooth_yield():
    axes = grid(alpha_u=[35, 40, 45, 48], A_sv=steps(50, 130, 0.1))
    result = MODEL(L_Z=105, **axes)
    enough = np.where(result["P_confinement"] >= result["P_tooth"], axes["A_sv"], np.inf)
    assert enough.min(axis=1) == pytest.approx([70, 72, 97, 116], abs=0.6)
