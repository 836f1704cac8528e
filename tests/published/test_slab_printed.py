"""`slab` against printed section values, and against designs worked out by a separate calculation."""

import numpy as np
import pytest

from optimizer.models.slabs.slab import MODEL
from tests.published.reference import DATA, assert_printed_values

COFRAPLUS = MODEL.input["deck"].matching("cofraplus_60_*")
DEPTHS = np.arange(110, 201, 5)
BARS = np.array([0, 137, 243, 379, 546])


@pytest.mark.parametrize("table", ["sagging_full", "sagging_partial", "examples", "concrete_volume"])
def test_printed_values(table):
    assert_printed_values(DATA / "slab" / f"{table}.csv")


def test_separately_computed_designs():
    assert_printed_values(DATA / "slab" / "computed_cases.csv")


def lightest(axes, **fixed):
    """The lightest design that passes with the least mesh: its value on each axis, then its steel."""
    grid = dict(zip(axes, np.meshgrid(*axes.values(), indexing="ij", sparse=True), strict=True)) | fixed
    result = MODEL(**grid, A_mesh=np.nan_to_num(MODEL(**grid)["A_mesh_min"], nan=80))
    m_steel = np.broadcast_to(np.where(result["feasible"], result["m_steel"], np.inf), result.shape)
    best = np.unravel_index(m_steel.argmin(), result.shape)
    return (*(axis[at] for axis, at in zip(axes.values(), best, strict=True)), round(m_steel[best], 2))


@pytest.mark.parametrize(
    ("L", "n_props", "R_fire", "n_studs", "sheet", "h", "A_s", "m_steel"),
    [
        (2.5, 0, 60, 0, "088", 140, 137, 13.20),
        (2.5, 0, 30, 0, "088", 110, 0, 11.19),
        (2.5, 0, 30, 1, "088", 110, 0, 12.13),
        (3.0, 0, 30, 0, "125", 110, 0, 15.43),
        (3.0, 0, 30, 1, "125", 110, 0, 16.21),
        (3.6, 1, 60, 0, "075", 125, 379, 15.26),
        (3.6, 1, 30, 0, "075", 125, 137, 13.36),
        (3.6, 1, 30, 1, "075", 125, 0, 12.94),
        (4.5, 1, 60, 0, "125", 160, 546, 24.48),
        (4.5, 1, 30, 0, "125", 160, 137, 21.27),
        (4.5, 1, 30, 1, "125", 150, 0, 20.09),
        (4.5, 2, 60, 0, "075", 180, 379, 18.71),
        (4.5, 2, 30, 0, "075", 160, 137, 15.56),
        (4.5, 2, 30, 1, "075", 150, 0, 14.38),
    ],
)
def test_least_steel(L, n_props, R_fire, n_studs, sheet, h, A_s, m_steel):
    axes = {"deck": COFRAPLUS, "h": DEPTHS, "A_s": BARS}
    found = lightest(axes, L=L, n_props=n_props, R_fire=R_fire, n_studs=n_studs)
    assert found == (f"cofraplus_60_{sheet}", h, A_s, m_steel)


def test_three_metres_unpropped_for_an_hour_need_another_deck():
    assert lightest({"deck": COFRAPLUS, "h": DEPTHS, "A_s": BARS}, L=3, n_props=0)[-1] == np.inf
    every_deck = {"deck": MODEL.input["deck"].choices, "h": DEPTHS}
    assert lightest(every_deck, L=3, n_props=0) == ("comflor_60_090", 115, 13.06)


@pytest.mark.parametrize(
    ("change", "q_k"),
    [
        ({"method": "mk"}, [7.22, 2.12, 0.32]),
        ({}, [8.44, 3.39, 1.38]),
        ({"mu": 0.5}, [9.43, 3.70, 1.55]),
        ({"n_studs": 1}, [15.67, 6.70, 3.49]),
        ({"A_s": 243}, [17.07, 7.43, 3.95]),
    ],
)
def test_load_that_uses_up_the_longitudinal_shear(change, q_k):
    either_side = np.array(q_k) + np.array([[-0.005], [0.005]])
    below, beyond = MODEL(L=[2.5, 3.6, 4.5], q_k=either_side, R_fire=30, **change)["u_long_shear"]
    assert np.all(below < 1)
    assert np.all(beyond > 1)


@pytest.mark.parametrize(
    ("deck", "n_props", "span"),
    [
        ("default_slab", 0, 2.67),
        ("default_slab", 1, 4.83),
        ("default_slab", 2, 7.50),
        ("comflor_60_090", 0, 3.04),
        ("comflor_60_100", 0, 3.17),
        ("comflor_60_120", 0, 3.40),
    ],
)
def test_longest_span_of_the_wet_sheet(deck, n_props, span):
    L = np.arange(200, 800) / 100
    result = MODEL(deck=deck, n_props=n_props, L=L)
    u = np.max([result[f"u_sheet_{check}"] for check in ("bending", "shear", "prop", "deflection")], axis=0)
    assert L[u <= 1].max() == pytest.approx(span, abs=0.0101)
