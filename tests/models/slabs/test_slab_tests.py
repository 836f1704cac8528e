"""One slab test, by hand. The default has V_u = 16.835 kN, N_pa = 322.14 kN and d_p = 125 mm."""

import numpy as np
import pytest

from optimizer.models.slabs.slab import MODEL as SLAB
from optimizer.models.slabs.slab_tests import MODEL


@pytest.mark.parametrize(
    ("rules", "behaviour", "V_t", "gamma_M"),
    [
        ("en1994", "brittle", 0.8 * 16.835, 1.25),
        ("en1994", "ductile", 16.835, 1.25),
        ("report", "brittle", 16.835, 1.5),
        ("report", "ductile", 16.835, 1.25),
    ],
)
def test_brittleness_is_penalised_once(rules, behaviour, V_t, gamma_M):
    result = MODEL(rules=rules, behaviour=behaviour)
    assert (result["V_t"], result["gamma_M"]) == pytest.approx((V_t, gamma_M))
    assert np.isnan(result["tau_u"]) == result["warn_brittle"] == (behaviour == "brittle")


def test_the_two_sets_of_rules():
    result, root = MODEL(rules=["en1994", "report"], behaviour="ductile"), 43.61**0.5
    assert result["x"] == pytest.approx([910 / 982 / 1100, 910 / 982 / 1200 / root])
    assert result["y"] == pytest.approx([16835 / 982 / 125, 16835 / 982 / 125 / root])
    assert result["M_test"] == pytest.approx([18.5185 - 3.19 * 0.72, 18.5185 - 3.19 * 0.605])
    assert result["u_shear_span"] == pytest.approx([483 / 1100, 644 / 1200])


def test_the_degree_of_connection_gives_the_test_moment_back_in_slab():
    rng = np.random.default_rng(0)
    shape = {"h": rng.uniform(80, 200, 400), "e_p": rng.uniform(25, 45, 400), "e": 36, "h_p": 59}
    test = MODEL(**shape, P=rng.uniform(2, 40, 400), g=1, b=1000, f_cm=20, A_sheet=1200)
    sheet = {"A_p": 1200, "f_yp": 354, "M_pa": 6.25, "A_s": 0}
    slab = SLAB(**shape, **sheet, f_ck=20, gamma_C=1, eta_at=test["eta"])
    assert slab["M_Rd_at"] == pytest.approx(np.clip(test["M_test"], 6.25, test["M_pl"]))
    for branch in (test["eta"] == 0, test["eta"] == 1, (test["N_c"] > 0) & (test["N_c"] < 0.2 * 424.8)):
        assert 0 < branch.sum() < 400
    np.testing.assert_array_equal(test["warn_bending"], test["eta"] == 1)


def test_a_point_on_the_line_gives_the_tested_shear_back_in_slab():
    test = MODEL(behaviour="ductile", b=1000)
    slab = SLAB(method="mk", m=test["y"] / test["x"], k=0, gamma_Vs=1, L=4.4, h=161, e=36, A_p=910)
    assert slab["V_l_Rd"] == pytest.approx(test["V_t"])


def test_friction_and_bond_are_taken_out_of_the_anchors_share():
    result = MODEL(behaviour="ductile", eta_test=0.5, mu=0.5, n_anchors=[0, 2], tau_bond=40)
    N_bond, area = 161.07 - 8.4175, 0.982 * 1.2
    assert result["tau_u"] == pytest.approx(N_bond / area)
    assert result["N_end"] == pytest.approx([0, N_bond - 40 * area])
    assert result["P_anchor"] == pytest.approx([0, (N_bond - 40 * area) / 2])


@pytest.mark.parametrize(
    ("limit", "inside", "outside"),
    [
        ("geometry", {"L_s": 1.4}, {"L_s": 1.41}),
        ("geometry", {"e": 58}, {"e": 59}),
        ("shear_span", {"L_s": 0.483}, {"L_s": 0.482}),
        ("topping", {"h": 60.8}, {"h": 60.7}),
    ],
)
def test_both_sides_of_each_limit(limit, inside, outside):
    assert MODEL(**inside)["feasible"]
    assert MODEL(**outside)["out_of_range"].text() == limit
