"""The best floors for a 9 m bay, as a second implementation finds them among 44,928 designs."""

import numpy as np
import pytest

from optimizer.models.design import design_at
from optimizer.models.floor import MODEL

DECK = MODEL.input["deck"]
AXES = {
    "s": [1.8, 2.25, 3.0, 4.5],
    "section": [
        f"IPE {depth}" for depth in (180, 200, 220, 240, 270, 300, 330, 360, 400, 450, 500, 550, 600)
    ],
    "deck": [name for name in DECK.choices if not DECK.gaps(name) and name != "default_slab"],
    "h": range(110, 181, 10),
    "n_r": [1, 2],
    "h_sc": [100, 125],
}


def grid(**fixed):
    axes = np.meshgrid(*(np.array(axis, dtype=object) for axis in AXES.values()), indexing="ij", sparse=True)
    return MODEL(**fixed, **dict(zip(AXES, axes, strict=True)))


@pytest.fixture(scope="module")
def unpropped():
    return grid(n_props=0, A_mesh=193)


def best(result, objective):
    """The least feasible design, with draws settled by carbon."""
    score = np.where(result["feasible"], result[objective] + 1e-7 * result["co2"], np.inf)
    design = design_at(result, np.unravel_index(np.argmin(score), score.shape))
    return [design["inputs"][name] for name in AXES], design["outputs"]


def test_how_many_floors_pass(unpropped):
    feasible = unpropped["feasible"]
    assert (feasible.size, feasible.sum(), feasible[-1].sum()) == (44_928, 3917, 0)


@pytest.mark.parametrize(
    ("objective", "design", "totals", "governing"),
    [
        (
            "m_steel",
            [3, "IPE 300", "cofraplus_80_088", 150, 2, 125],
            [29.478, 83.57, 61.26],
            "beam_deflection_c",
        ),
        ("co2", [2.25, "IPE 300", "cofraplus_60_075", 120, 1, 100], [31.472, 79.35, 60.96], "slab_fire"),
        ("cost", [3, "IPE 330", "comflor_60_090", 120, 1, 100], [31.015, 84.13, 60.83], "slab_fire"),
    ],
)
def test_least_steel_carbon_and_cost_are_three_floors(unpropped, objective, design, totals, governing):
    inputs, outputs = best(unpropped, objective)
    assert inputs == design
    found = [outputs[name] for name in ("m_steel", "co2", "cost")]
    assert found == pytest.approx(totals, abs=0.01)  # one unit of the last digit given
    assert outputs["governing"] == governing


def test_the_best_fibre_floor():
    result = grid(slab_type="fibre")
    for objective, least in (("m_steel", 31.76), ("co2", 88.02)):
        inputs, outputs = best(result, objective)
        assert inputs == [3, "IPE 330", "cofraplus_60_075", 130, 1, 100]
        assert outputs[objective] == pytest.approx(least, abs=0.0051)
