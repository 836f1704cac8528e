"""`slab_tests` and the series procedures against the printed values of report T 2584."""

import numpy as np
import pytest

from optimizer.evidence.calibration import mk_minimum, mk_regression, programme, tau_series
from optimizer.models.slabs.slab_tests import MODEL
from tests.published.reference import DATA, assert_printed_values, evaluate_rows, read_rows

FOLDER = DATA / "slab_tests"


def column(rows, name):
    return np.array([float(row[name]) for row in rows])


def printed_points(series):
    rows = [row for row in read_rows(FOLDER / "series_points.csv") if row["series"] == series]
    return rows, column(rows, "x"), column(rows, "y")


def printed_bond_strengths():
    return column(read_rows(FOLDER / "partial_tests.csv")[:8], "ref_tau_u")


@pytest.mark.parametrize("table", ["mk_tests", "partial_tests", "bending_tests"])
def test_printed_values(table):
    assert_printed_values(FOLDER / f"{table}.csv")


@pytest.mark.parametrize("printed", read_rows(FOLDER / "series_results.csv"), ids=lambda row: row["id"])
def test_printed_lines(printed):
    rows, x, y = printed_points(printed["id"])
    if printed["model"] == "mk_minimum":
        line = mk_minimum(x, y, [row["group"] for row in rows], printed["rules"])
        assert line.warn_negative_k
    else:
        y_line = [float(row["y_line"] or row["y"]) for row in rows]
        line = mk_regression(x, y, printed["fractile"], y_line if any(y_line != y) else None)
    expected = {name[4:]: float(cell) for name, cell in printed.items() if name.startswith("ref_") and cell}
    assert len(expected) >= 2
    assert {name: getattr(line, name) for name in expected} == pytest.approx(
        expected, rel=float(printed["rtol"])
    )


def test_the_degrees_of_connection_are_near_those_read_from_the_charts():
    rows = read_rows(FOLDER / "partial_tests.csv")
    eta = evaluate_rows(MODEL, [row | {"eta_test": ""} for row in rows])["eta"]
    assert eta == pytest.approx(column(rows, "eta_test"), abs=0.012)


def test_the_printed_mean_bond_strength():
    assert tau_series(printed_bond_strengths()).tau_u_mean == pytest.approx(45.28, abs=0.005)


@pytest.mark.parametrize(
    ("lab", "failed"),
    [
        ("kaiserslautern", {"six_tests"}),
        ("salford", {"six_tests", "span_varied"}),
        ("tno", {"six_tests", "span_varied", "other_depths"}),
    ],
)
def test_the_other_laboratories_used_the_layout_that_the_report_forbids(lab, failed):
    rows = [row for row in read_rows(FOLDER / "mk_tests.csv") if (row["lab"], row["load"]) == (lab, "peak")]
    found = programme(column(rows, "h"), column(rows, "L_s") + column(rows, "L_0"))
    assert {name for name, it in found.items() if not it.passes} == failed
