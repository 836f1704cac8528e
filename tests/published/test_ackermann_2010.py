"""`fibre_slab` against the design tables, worked examples and slab tests of its source."""

from importlib.resources import files

import numpy as np
import pytest

from optimizer.models.slabs.fibre import MODEL
from tests.published.reference import DATA, assert_printed_values, evaluate_rows, read_rows

TESTS = files("optimizer.evidence") / "data" / "fibre_slab"
TABLES = ["examples", "table_hogging", "table_sagging", "table_partial", "table_fibre_loss", "table_shear"]


@pytest.mark.parametrize("table", TABLES)
def test_printed_values(table):
    assert_printed_values(DATA / "fibre_slab" / f"{table}.csv")


@pytest.mark.parametrize(("k_eff", "mean", "least"), [(1.0, 0.83, 0.67), (0.7, 1.02, 0.83)])
def test_the_default_k_eff_centres_the_hogging_tests_on_deep_slabs(k_eff, mean, least):
    rows = [
        row | {"k_eff": k_eff} for row in read_rows(TESTS / "hogging_tests.csv") if float(row["h"]) >= 120
    ]
    ratios = np.array([float(row["test_M_Rd_hog"]) for row in rows]) / evaluate_rows(MODEL, rows)["M_Rd_hog"]
    assert len(ratios) == 10
    assert (ratios.mean(), ratios.min()) == pytest.approx((mean, least), abs=0.005)
