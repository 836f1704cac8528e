"""`crown_dowel` and `concrete_dowel` against the worked example, tables and tests of their source."""

from importlib.resources import files

import numpy as np
import pytest

from optimizer.models.connectors import concrete_dowel, crown_dowel
from tests.published.reference import DATA, assert_printed_values, evaluate_rows, read_rows

TESTS = files("optimizer.evidence") / "data" / "crown_dowel"


def column(rows, name):
    return np.array([float(row[name]) for row in rows])


@pytest.mark.parametrize("table", ["crown_worked_example", "crown_appendix_d", "crown_tooth_resistance"])
def test_printed_values(table):
    assert_printed_values(DATA / "crown_dowel" / f"{table}.csv")


def test_the_five_crowns_fail_as_observed():
    rows = read_rows(TESTS / "crown_tests.csv")
    result = evaluate_rows(crown_dowel.MODEL, rows)
    assert list(result["mode"].text()) == [row["failure"].split()[0] for row in rows]
    ratios = column(rows, "test_P_R") / result["P_R"]
    assert ratios == pytest.approx([1.095, 0.937, 1.016, 1.125, 1.338], abs=0.001)
    assert np.all(result["in_range"])
    assert not np.any(result["warn_untested"])


def test_the_outline_has_the_printed_lengths_of_the_tested_crowns():
    rows = [row for row in read_rows(TESTS / "push_out_tests.csv") if row["id"].startswith("KrL")]
    rows = [row for row in rows if row["series"] == "3"]
    result = evaluate_rows(crown_dowel.MODEL, rows)
    assert len(rows) == 5
    for name in ("e_x", "b_o"):
        assert result[name] == pytest.approx(column(rows, name), abs=0.5), name


def test_zapfe_is_safe_for_the_solid_puzzle_teeth():
    rows = read_rows(TESTS / "concrete_dowel_puzzle_tests.csv")
    ratios = column(rows, "test_P_R") / evaluate_rows(concrete_dowel.MODEL, rows)["P_R"]
    assert (ratios.min(), ratios.mean(), ratios.max()) == pytest.approx((1.01, 1.23, 1.44), abs=0.005)
