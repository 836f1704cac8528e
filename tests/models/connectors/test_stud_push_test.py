"""`stud_push_test` by hand."""

import numpy as np
import pytest

from optimizer.models.connectors.stud_push_test import MODEL
from optimizer.models.design import design_at


def test_the_default_series():
    expected = {"P_m": 100, "P_Rk": 85.5, "P_Rd": 61.56, "delta_uk": 6.3, "u_scatter": 0.5}
    assert {name: MODEL()[name] for name in expected} == pytest.approx(expected)


def test_the_weakest_test_counts_wherever_it_stands():
    result = MODEL(P_1=[92, 100, 100], P_2=[100, 92, 100], P_3=[100, 100, 92], delta_3=5)
    assert result["P_Rk"] == pytest.approx([82.8] * 3)
    assert result["u_ductility"] == pytest.approx(6 / 4.5)
    assert not np.any(result["feasible"])


def test_studs_weaker_than_specified_earn_no_bonus():
    assert MODEL(f_ut=400)["P_Rd"] == pytest.approx(85.5 / 1.25)


def test_more_than_ten_per_cent_of_scatter_voids_the_series():
    result = MODEL(P_1=[90, 89, 95], P_2=[100, 105, 94], P_3=[110, 106, 111])
    assert result["u_scatter"] == pytest.approx([1.0, 1.1, 1.1])
    assert list(result["out_of_range"].text()) == ["", "scatter", "scatter"]


def test_a_load_of_nothing_gives_no_result():
    design = design_at(MODEL(P_2=0))
    assert design["limits"]["positive"] == "P_2 must be above 0"
    assert np.isnan(design["outputs"]["P_Rd"])
