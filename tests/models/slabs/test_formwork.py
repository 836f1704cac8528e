"""The wet stage, by hand and by beam theory. The default sheet has webs 61.19 mm long, at 71.42 deg."""

from itertools import product

import numpy as np
import pytest

from optimizer.models.slabs import formwork
from optimizer.models.slabs.slab import MODEL

CHECKS = [f"u_{check.name}" for check in formwork.CHECKS]


def continuous_beam(loads):
    """Greatest sagging, hogging, shear, inner reaction and deflection of unit spans, by three moments."""
    q, inner = np.array(loads, dtype=float), len(loads) - 1
    matrix = 4 * np.eye(inner) + np.eye(inner, k=1) + np.eye(inner, k=-1)
    M = np.pad(np.linalg.solve(matrix, -(q[:-1] + q[1:]) / 4), 1)
    left, right, x = M[:-1], M[1:], np.linspace(0, 1, 501)[:, None]
    moment = q * x * (1 - x) / 2 + left * (1 - x) + right * x
    V_left, V_right = q / 2 + right - left, q / 2 - right + left
    w = q * (x - 2 * x**3 + x**4) / 24 + x * (1 - x) * (left * (2 - x) + right * (1 + x)) / 6
    reaction = np.max(V_right[:-1] + V_left[1:], initial=0)
    return moment.max(), -M.min(), np.abs([V_left, V_right]).max(), reaction, w.max()


@pytest.mark.parametrize("props", range(4))
def test_the_factors_are_those_of_beam_theory(props):
    worst = np.max([continuous_beam(loads) for loads in product((0, 1), repeat=props + 1)], axis=0)
    factors = [it[props] for it in (formwork.C_SAG, formwork.C_HOG, formwork.C_SHEAR, formwork.C_REACTION)]
    assert factors == pytest.approx(worst[:4], abs=6e-5)
    assert formwork.C_DEFLECTION[props] == pytest.approx(continuous_beam([1] * (props + 1))[4], abs=6e-6)


@pytest.mark.parametrize(
    ("g_wet", "q_work", "L_c", "q_c"),
    [
        pytest.param(3, 0, 2, 0.75, id="least"),
        pytest.param(10, 0, 2, 1.0, id="a tenth of the concrete"),
        pytest.param(20, 0, 2, 1.5, id="capped"),
        pytest.param(3, 2, 3, 2.0, id="heaped"),
        pytest.param(3, 1.5, 6, (0.75 * 36 / 8 + 0.75 * 3 * (6 / 4 - 3 / 8)) * 8 / 36, id="patch of 3 m"),
    ],
)
def test_construction_load(g_wet, q_work, L_c, q_c):
    assert formwork.construction_load(g_wet=g_wet, q_work=q_work, L_c=L_c) == pytest.approx(q_c)


def test_ponding_starts_at_a_tenth_of_the_depth():
    # 0.1092 + 26 x 0.094836 = 2.5749 kN/m2 sags 13 mm over 2.644 m.
    result = MODEL(n_props=0, L=[2.643, 2.645])
    assert result["h_pond"] == pytest.approx([0, 9.1], abs=0.02)
    assert result["w_sheet"] == pytest.approx([13, 13 * (1 + 0.2366 / 2.5749)], abs=0.03)
    assert result["V_concrete"] == pytest.approx([0.09484, 0.10394], abs=3e-5)
    assert result["g_slab"] == pytest.approx([2.480, 2.708], abs=1e-3)


def test_fresh_concrete_is_a_variable_action():
    assert MODEL()["q_Ed_sheet"] == pytest.approx(1.35 * 0.10919 + 1.5 * (26 * 0.094836 + 1.5), rel=1e-5)


@pytest.mark.parametrize(
    ("t_p", "share"),
    [(1.2, 0.58), (0.96, 0.48 / 0.9004), (0.5, 0.67 / 1.7287**2)],  # slenderness 0.8643 / t_p
)
def test_web_shear_yields_or_buckles(t_p, share):
    assert MODEL(t_p=t_p)["V_sheet_Rd"] == pytest.approx(2 / 207 * 58 * t_p * 350 * share, rel=2e-4)


def test_crippling_counts_at_most_200_mm_of_bearing():
    webs = 2 / 207 * 0.96**2 * 8573.2 * 0.77178 * 3.0297
    result = MODEL(b_prop=[100, 200, 400])
    assert result["R_w_Rd"] == pytest.approx(0.15 * webs * np.array([1.9434, 2.5412, 2.5412]), rel=1e-4)
    assert result["R_end_Rd"] == pytest.approx(0.075 * webs * 0.95644, rel=1e-4)


def test_the_checks_over_a_prop():
    load = 6.096 * 1.8
    u_sag, u_hog, u_R = 0.0957 * load * 1.8 / 6.6, 0.125 * load * 1.8 / 4.95, 1.25 * load / 52.034
    result = MODEL(M_hog=[4.95, 100])
    assert result["u_sheet_bending"] == pytest.approx([u_hog, u_sag], rel=1e-4)
    assert result["u_sheet_prop"] == pytest.approx([(u_hog + u_R) / 1.25, u_R], rel=1e-4)
    assert result["u_sheet_shear"] == pytest.approx(0.625 * load / 100.38, rel=1e-4)


def test_an_unpropped_sheet_has_no_check_over_a_prop():
    assert MODEL(n_props=0)["u_sheet_prop"] == 0


def test_crippling_at_the_ends_only_warns():
    result = MODEL(deck="comflor_60_090", n_props=0, L=3)
    assert result["q_Ed_sheet"] * 1.5 / result["R_end_Rd"] == pytest.approx(1.42, abs=0.005)
    assert result["warn_sheet_end"]
    assert max(result[name] for name in CHECKS) < 1
    assert not MODEL()["warn_sheet_end"]


def test_a_makers_span_replaces_the_checks_but_not_the_ponding():
    by_formula, by_table = (MODEL(n_props=0, L=3.8, L_c_max=span) for span in (None, 4))
    assert [by_table[name] for name in CHECKS] == pytest.approx([0.95] * 4)
    assert by_table["h_pond"] == by_formula["h_pond"] > 0
    assert (by_formula["warn_sheet_end"], by_formula["warn_sheet_table"]) == (True, False)
    assert (by_table["warn_sheet_end"], by_table["warn_sheet_table"]) == (False, True)
