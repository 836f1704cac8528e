"""`stud` against the resistances that Kuhlmann and Raichle print for push tests, and their statistics."""

from importlib.resources import files

import numpy as np
import pytest

from optimizer.models.connectors.stud import MODEL
from tests.published.reference import DATA, assert_printed_values, evaluate_rows, read_rows

TESTS = files("optimizer.evidence") / "data" / "stud"
STATISTICS = {
    "mean": lambda test, predicted: np.mean(test / predicted),
    "min": lambda test, predicted: np.min(test / predicted),
    "max": lambda test, predicted: np.max(test / predicted),
    "cov": lambda test, predicted: np.std(test / predicted, ddof=1) / np.mean(test / predicted),
    "r": lambda test, predicted: np.corrcoef(test, predicted)[0, 1],
    "n_below": lambda test, predicted: np.sum(test < predicted),
}


def rows_tagged(tags):
    rows = read_rows(TESTS / "push_tests.csv")
    return [row for row in rows if row["test_P_R"] and set(tags.split()) <= set(row["group"].split())]


@pytest.mark.parametrize("table", ["push_tests", "push_tests_characteristic", "stiffener"])
def test_printed_resistances(table):
    assert_printed_values(TESTS / f"{table}.csv")


@pytest.mark.parametrize("row", read_rows(DATA / "stud" / "statistics.csv"), ids=lambda row: row["id"])
def test_statistics_of_test_over_prediction(row):
    """The report counts 195 tests and we hold 148, so `value_csv` is the statistic for those."""
    rows = [it | {"method": row["method"], "level": row["level"]} for it in rows_tagged(row["subset"])]
    test, predicted = np.array([float(it["test_P_R"]) for it in rows]), evaluate_rows(MODEL, rows)["P_R"]
    assert len(test) == int(row["n_csv"])
    assert STATISTICS[row["statistic"]](test, predicted) == pytest.approx(float(row["value_csv"]), abs=6e-5)


def test_the_draft_is_missed_by_one_of_the_seventeen_tests_that_its_bound_covers():
    rows = [
        row | {"level": "characteristic", "b_b": ""}
        for row in rows_tagged("table41 code trapezoidal")
        if float(row["h_sc"]) - float(row["h_p"]) < 2.7 * float(row["d"]) or float(row["b_0"]) < 120
    ]
    measured = np.array([float(row["test_P_R"]) for row in rows])
    misses = [
        np.sum(measured < evaluate_rows(MODEL, [row | {"method": method} for row in rows])["P_R"])
        for method in ("en1994", "en1994_draft")
    ]
    assert (len(rows), *misses) == (17, 11, 1)


@pytest.mark.parametrize(("b_0", "b_b", "cover", "degrees"), [(165, 136, 58.5, 32), (249, 220, 100.5, 23)])
def test_haunch_geometry_of_table_3_2b(b_0, b_b, cover, degrees):
    """The cover shows in the ratio of a low rib, and the slope of the 55 mm rib when scaled to a high one."""
    haunch = {"ribs": "parallel", "fixing": "butt", "b_0": b_0, "b_b": b_b}
    assert 50 / MODEL(**haunch, h_p=10)["u_haunch"] == pytest.approx(cover)
    slope = MODEL(**haunch, h_p=550)["u_haunch"] / 10
    assert np.degrees(np.arctan(slope)) == pytest.approx(degrees, abs=0.5)


def test_the_shank_of_the_draft_meets_the_test_value_of_abcpmx():
    assert MODEL(method="en1994_draft", h_p=50, h_sc=95, b_0=200, b_b=200)["P_R"] == pytest.approx(
        59.20, abs=0.005
    )
