"""The micro strip and `web_opening` against the tables and tests of Schnell, Kohlmeyer and Wolbring 2014."""

from importlib.resources import files

import numpy as np
import pytest

from optimizer.models.beams import web_opening
from optimizer.models.connectors import puzzle_dowel
from tests.published.reference import DATA, assert_printed_values, evaluate_rows, read_rows

TESTS = files("optimizer.evidence") / "data"


def measured_over_predicted(model, path, output, **changes):
    rows = [row | changes for row in read_rows(TESTS / path) if row[f"test_{output}"]]
    return np.array([float(row[f"test_{output}"]) for row in rows]) / evaluate_rows(model, rows)[output]


def beam_tests(output, **changes):
    return measured_over_predicted(web_opening.MODEL, "web_opening/beam_tests.csv", output, **changes)


@pytest.mark.parametrize("table", ["design_tables", "design_tables_with_slips"])
def test_printed_values(table):
    assert_printed_values(DATA / "web_opening" / f"{table}.csv")


@pytest.mark.parametrize(
    ("series", "output", "mean"), [("pull_out", "T_R", 1.016), ("push_out", "P_R", 0.917)]
)
def test_single_teeth(series, output, mean):
    ratios = measured_over_predicted(puzzle_dowel.MODEL, f"puzzle_dowel/{series}.csv", output)
    assert ratios.mean() == pytest.approx(mean, abs=0.001)


def test_teeth_pushed_and_pulled_at_once():
    """The loads are those at failure, so each ratio is the predicted load over the measured one."""
    ratios = measured_over_predicted(puzzle_dowel.MODEL, "puzzle_dowel/push_pull.csv", "u_pullout")
    assert (ratios.mean(), ratios.std(ddof=1) / ratios.mean()) == pytest.approx((1.004, 0.136), abs=0.001)


@pytest.mark.parametrize(
    ("centroid", "ratios"),
    [("transformed", [1.17, 1.17, 1.12, 1.64, 0.86, 1.47]), ("gross", [0.97, 0.97, 0.54, 0.99, 0.62, 1.37])],
)
def test_the_published_centroid_overrates_low_openings(centroid, ratios):
    assert beam_tests("V_R_pullout", centroid=centroid) == pytest.approx(ratios, abs=0.005)


@pytest.mark.parametrize("law", ["capped", "free"])
def test_no_beam_pulled_out_below_the_characteristic_resistance(law):
    assert np.all(beam_tests("V_R_pullout", level="characteristic", cone_scaling=law) > 1)


def test_the_beam_that_crushed_reached_its_plastic_moment():
    assert beam_tests("M_R_pl") == pytest.approx([1.07], abs=0.005)
