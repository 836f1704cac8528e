"""Every shipped study runs and prints; the main ones give the answers of independent scalar calculations."""

import numpy as np
import pytest

import optimizer
from optimizer.cli.summaries import summary_lines
from optimizer.models.registry import model_names
from optimizer.study.file import shipped_studies

nan = np.nan


def least_dosage(result):
    assert result.best["inputs"]["dosage"] == pytest.approx(55.4, abs=0.05)
    assert result.summary["published"]["best"]["inputs"]["dosage"] == pytest.approx(48.1, abs=0.05)


def dosage_table(result):
    table = [[47.7, 47.7, 38.0, 44.5, 55.4], [53.1, 47.7, 47.7, 44.5, 55.4], [nan, nan, 55.4, 47.9, nan]]
    np.testing.assert_allclose(result.dataset.dosage, table + [[nan] * 5] * 2, atol=0.05)
    assert result.dataset.stopped_by.sel(L=3.5).values.tolist() == [
        "stress",
        "crack",
        "crack",
        "ductility",
        "ductility",
    ]
    assert result.dataset.stopped_by.sel(L=4, h=250) == "sheet_prop"
    published = [it["published"]["inputs"]["dosage"] for it in result.summary["cells"][:5]]
    assert published == pytest.approx([47.7, 47.7, 34.1, 34.1, 38.8], abs=0.11)  # printed, so rounded up


def plastic_or_elastic(result):
    np.testing.assert_allclose(result.dataset.q_k, [[9.68, 7.56], [10.18, 8.20]], atol=0.005)
    assert result.dataset.stopped_by.values.tolist() == [["hogging"] * 2, ["stress"] * 2]


def lightest_ipe(result):
    sections = result.dataset.section.sel(n_r=1) if "n_r" in result.dataset.dims else result.dataset.section
    assert sections.sel(L=[6, 7.5, 9, 12, 15]).values.tolist() == [
        f"IPE {h}" for h in (240, 270, 330, 450, 600)
    ]


def least_stud_steel(result):
    by_rule = result.dataset.m_steel.sel(method=["en1994", "en1994_draft", "din18800", "lungershausen"])
    np.testing.assert_allclose(by_rule, [1.484, 1.855, 2.487, nan], atol=5e-4)


def best_is(digits, **expected):
    def check(result):
        found = result.best["inputs"] | result.best["outputs"]
        assert {
            name: round(it, digits) if isinstance(it := found[name], float) else it for name in expected
        } == expected
        assert result.summary["exact"]

    return check


ANSWERS = {
    "least-dosage": least_dosage,
    "dosage-table": dosage_table,
    "plastic-or-elastic": plastic_or_elastic,
    "least-steel-fibre-slab": best_is(2, deck="hody", t_p=0.96, h=195, m_steel=19.66),
    "lightest-ipe": lightest_ipe,
    "least-stud-steel": least_stud_steel,
    "least-steel-floor": best_is(3, s=3, section="IPE 300", deck="cofraplus_80_088", h=150, m_steel=29.478),
    "least-carbon-floor": best_is(2, s=2.25, section="IPE 300", deck="cofraplus_60_075", h=120, co2=79.35),
}


@pytest.mark.parametrize("name", sorted({*shipped_studies(), *ANSWERS}))
def test_a_shipped_study(name, tmp_path):
    result = optimizer.run(name, tmp_path / "result.zarr")
    assert result.summary["feasible"] > 0
    assert summary_lines(result)[0] == optimizer.load_study(name).title
    if name in ANSWERS:
        ANSWERS[name](result)


def test_every_model_has_a_study():
    assert {optimizer.load_study(name).model for name in shipped_studies()} == set(model_names())
