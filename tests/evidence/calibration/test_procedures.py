"""The procedures for a series, by hand and by second methods."""

import numpy as np
import pytest
from scipy import stats

from optimizer.errors import InputError
from optimizer.evidence.calibration import calibrate, mk_minimum, mk_regression, programme, tau_series
from optimizer.evidence.calibration.fractiles import K_DN, K_N, k_dn, k_n, tolerance_factor
from tests.published.test_bode_storck import printed_bond_strengths, printed_points

X, GROUPS = [1, 1.1, 1, 2, 2, 2], "aaabbb"


@pytest.mark.parametrize("n", [3, 4, 5, 6, 8, 10, 20, 30])
def test_the_tables_are_close_to_students_prediction_limits(n):
    widen = np.sqrt(1 + 1 / n)
    assert K_N[n] == pytest.approx(stats.t.ppf(0.95, n - 1) * widen, abs=0.015)
    if n in K_DN:
        assert K_DN[n] == pytest.approx(stats.t.ppf(0.999, n - 1) * widen, rel=0.05)


def test_factors_are_linear_in_one_over_n():
    assert (k_n(7), k_n(60), k_dn(60)) == pytest.approx((2.18 - 0.18 * 4 / 7, 1.685, 3.24))
    assert np.isnan([k_n(2), k_dn(3)]).all()


def test_the_tolerance_factor_holds_three_times_in_four():
    samples = np.random.default_rng(0).normal(size=(40_000, 7))
    fractiles = samples.mean(axis=1) - tolerance_factor(7) * samples.std(axis=1, ddof=1)
    assert np.mean(fractiles < -1.645) == pytest.approx(0.75, abs=0.01)


def test_the_lowest_test_keeps_its_own_x():
    line = mk_minimum(X, [10.5, 10, 11, 19, 20, 21], GROUPS)
    assert (line.m, line.k, line.u_scatter) == pytest.approx((9, -0.9, 0.5))
    assert line.warn_negative_k
    assert not line.reason


def test_more_than_two_groups_are_fitted():
    line = mk_minimum([1, 2, 3], [10, 30, 30], "abc", "report")
    assert (line.m, line.k, line.warn_negative_k) == pytest.approx((9, 3, False))


@pytest.mark.parametrize(
    ("x", "y", "groups", "reason", "by_report"),
    [
        (X[1:], [10, 10, 20, 20, 20], GROUPS[1:], "a has 2", True),
        (X, [10, 10, 10, 17.9, 20, 22.1], GROUPS, "10 % from the mean of its group (b)", True),
        (X, [10] * 6, "aaaaaa", "two groups", False),
        ([1] * 6, [10] * 6, GROUPS, "same x", False),
    ],
)
def test_the_minimum_line_says_which_condition_failed(x, y, groups, reason, by_report):
    line = mk_minimum(x, y, groups)
    assert np.isnan([line.m, line.k]).all()
    assert reason in line.reason
    assert np.isfinite(mk_minimum(x, y, groups, "report").m) == by_report


def test_exactly_ten_per_cent_is_allowed():
    assert not mk_minimum(X, [10, 10, 10, 18, 20, 22], GROUPS).reason


def test_the_regression_assumes_at_least_ten_per_cent_of_scatter():
    _, x, y = printed_points("kaiserslautern")
    line = mk_regression(x, y)
    assert (line.k_s, line.delta_k, line.m, line.k) == pytest.approx(
        (2.077, 0.8110, 94.64, 0.00605), rel=1e-3
    )
    exact = mk_regression([1, 2, 3, 4], [3, 5, 7, 9])
    assert (exact.m, exact.k) == pytest.approx(np.exp(-0.337) * np.array([2, 1]))


def test_the_regression_agrees_with_scipy():
    rng = np.random.default_rng(0)
    x = rng.uniform(1, 3, 21)
    y = (2 * x + 1) * rng.lognormal(0, 0.25, 21)
    fit, line = stats.linregress(x, y), mk_regression(x, y)
    errors = np.log(y / (fit.slope * x + fit.intercept))
    delta_k = np.exp(errors.mean() - 1.76 * np.sqrt(21 * errors.var() / 19))
    assert (line.m, line.k, line.r) == pytest.approx(
        (delta_k * fit.slope, delta_k * fit.intercept, fit.rvalue)
    )


@pytest.mark.parametrize(("slab_9", "m", "k"), [(0.04718, 112.44, 0.00212), (0.02713, 111.33, 0.00131)])
def test_the_pooled_line_with_the_misprints_mended(slab_9, m, k):
    _, x, y = printed_points("all")
    line = mk_regression(x, np.where(y == 0.04718, slab_9, y), "report")
    assert (line.m, 1000 * line.k) == pytest.approx((m, 1000 * k), abs=0.006)


@pytest.mark.parametrize(
    ("x", "y", "reason"),
    [
        ([1, 2, 3], [1, 2, 3], "four tests"),
        ([1] * 4, [1, 2, 3, 4], "same x"),
        ([1, 2, 3, 4], [1, 1, 1, 30], "not positive"),
        ([1, 2, 3, 4], [1, np.nan, 3, 4], "positive y"),
    ],
)
def test_the_regression_says_which_condition_failed(x, y, reason):
    line = mk_regression(x, y)
    assert np.isnan([line.m, line.k]).all()
    assert reason in line.reason


@pytest.mark.parametrize(
    ("fractile", "narrow", "wide"),
    [("lognormal", 99.917 * np.exp(-0.337), 27.00), ("normal", 66.3, 20.17), ("minimum", 85.5, np.nan)],
)
def test_characteristic_bond_strength(fractile, narrow, wide):
    found = tau_series([95, 100, 105], fractile, gamma_M=1.5)
    assert (found.tau_u_Rk, found.tau_u_Rd, found.cov) == pytest.approx(
        (narrow, narrow / 1.5, 0.05), rel=1e-5
    )
    found = tau_series(printed_bond_strengths(), fractile)
    assert (found.tau_u_Rk, found.u_scatter) == pytest.approx((wide, 6.18), abs=0.005, nan_ok=True)


@pytest.mark.parametrize(
    ("tau_u", "fractile", "reason"),
    [
        ([40, np.nan, 40], "normal", "brittle"),
        ([40], "lognormal", "three tests"),
        ([0, 0, 0], "minimum", "no bond"),
        ([40, 0, 40], "lognormal", "positive values"),
        ([10, 40, 70], "normal", "not positive"),
        ([35, 40, 45], "minimum", "10 %"),
    ],
)
def test_the_bond_strength_says_which_condition_failed(tau_u, fractile, reason):
    found = tau_series(tau_u, fractile)
    assert np.isnan([found.tau_u_Rk, found.tau_u_Rd]).all()
    assert reason in found.reason


def test_an_unknown_word_raises():
    for call in (
        lambda: tau_series(X, "log"),
        lambda: mk_regression(X, X, "en1994"),
        lambda: mk_minimum(X, X, GROUPS, "en1990"),
    ):
        with pytest.raises(InputError, match="Choose from"):
            call()


@pytest.mark.parametrize(("V_rt", "f_k", "f_d"), [(0, 0.8817, 0.7289), (0.05, 0.8597, 0.7095)])
def test_model_factors_of_the_mean_line(V_rt, f_k, f_d):
    _, x, y = printed_points("kaiserslautern")
    found = calibrate(y, np.polyval(np.polyfit(x, y, 1), x), V_rt)
    assert (found.b, found.V_delta, found.f_k, found.f_d) == pytest.approx((1, 0.0621, f_k, f_d), abs=6e-5)
    assert found.gamma_M == pytest.approx(f_k / f_d, rel=2e-4)


def test_with_many_tests_the_factors_are_the_fractiles_of_the_population():
    rng = np.random.default_rng(0)
    r_t = rng.uniform(1, 2, 200_000)
    ratios = 1.2 * rng.lognormal(0, 0.15, len(r_t))
    found = calibrate(ratios * r_t, r_t)
    assert (found.f_k, found.f_d) == pytest.approx(
        np.quantile(ratios, stats.norm.cdf([-1.64, -3.04])), rel=0.01
    )


def test_the_factors_reach_their_limits_at_a_hundred_tests():
    def k(n):
        found = calibrate(np.resize([0.9, 1.1], n), np.ones(n))
        Q = np.sqrt(np.log1p(found.V_delta**2))
        return -np.log(found.f_k / found.b) / Q - Q / 2

    assert (k(99), k(100)) == pytest.approx((1.64 + 0.09 * 30 / 99, 1.64))


def test_model_factors_at_the_edges():
    exact = calibrate([2, 4, 6, 8], [1, 2, 3, 4])
    assert (exact.f_k, exact.f_d, exact.gamma_M) == (2, 2, 1)
    three = calibrate([1, 2.2, 3], [1, 2, 3])
    assert 0 < three.f_k < 1
    assert np.isnan(three.f_d)
    assert "four tests" in three.reason
    assert "three tests" in calibrate([1, 2], [1, 2]).reason
    assert "positive" in calibrate([1, 2, 3], [1, 2, 0]).reason


@pytest.mark.parametrize(
    ("row", "h", "L_e", "failed"),
    [
        (0, 155, 0.8, set()),
        (0, 154.9, 0.8, {"six_tests"}),
        (6, 200, 0.799, {"long_enough"}),
        (5, 160, 0.999, {"span_varied"}),
        (6, 164.9, 0.8, {"other_depths"}),
    ],
)
def test_each_requirement_of_a_programme(row, h, L_e, failed):
    depths, lengths = [160] * 6 + [200] * 4, [0.8] * 5 + [1.0] + [0.8] * 4
    depths[row], lengths[row] = h, L_e
    assert {name for name, it in programme(depths, lengths).items() if not it.passes} == failed
