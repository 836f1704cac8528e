"""The comparisons against statistics worked out apart from this code, and their declarations."""

import runpy
from importlib.resources import files
from pathlib import Path

import pytest

from optimizer.evidence.compare import comparisons, validate
from optimizer.evidence.published import EVIDENCE
from optimizer.evidence.series import read_tests
from optimizer.evidence.wording import findings
from optimizer.models.registry import MODULES, get_model
from tests.published.reference import DATA, read_rows

STUD_SERIES = {
    "table41 code": "transverse",
    "table41 code trapezoidal": "trapezoidal",
    "table41 code reentrant": "reentrant",
    "table41 deep": "deep",
    "table42": "parallel",
    "table43 code strong": "strong",
    "table43 code weak": "weak",
}


def compared(model, series, **variant):
    words = {name: it for name, it in variant.items() if isinstance(it, str)}
    [found] = (it for it in comparisons(model, words) if (it.series, it.variant) == (series, variant))
    return found


def test_stud_statistics_are_the_tabulated_ones():
    found = {it.series: it for it in comparisons("stud", {"method": "en1994"})}
    checked = 0
    for row in read_rows(DATA / "stud" / "statistics.csv"):
        key = {"mean": "mean", "cov": "cov", "n_below": f"below_{row['level']}"}.get(row["statistic"])
        if row["subset"] in STUD_SERIES and row["method"] == "en1994" and key not in (None, "below_mean"):
            comparison = found[STUD_SERIES[row["subset"]]]
            assert comparison.count == int(row["n_csv"])
            assert getattr(comparison, key) == pytest.approx(float(row["value_csv"]), abs=6e-5), row["id"]
            checked += 1
    assert checked == 13


def test_every_push_test_counts_once_among_the_series_that_repeat_none():
    found = comparisons("stud", {"method": "en1994"})
    specimens = [point.specimen for it in found if not it.repeats for point in it.points]
    assert len(specimens) == len(set(specimens)) == len(read_tests("stud/push_tests.csv")) == 148


@pytest.mark.parametrize(
    ("model", "series", "variant", "count", "mean", "cov"),
    [
        ("fibre_slab", "hogging", {"k_eff": 0.7}, 10, 1.02, 0.11),
        ("fibre_slab", "hogging", {"k_eff": 1.0}, 10, 0.83, 0.11),
        ("fibre_slab", "hogging_thin", {"k_eff": 0.7}, 4, 1.19, 0.05),
        ("fibre_slab", "hogging_thin", {"k_eff": 1.0}, 4, 0.97, 0.08),
        ("fibre_slab", "two_span", {"k_eff": 0.7}, 4, 0.98, 0.06),
        ("fibre_slab", "two_span", {"k_eff": 1.0}, 4, 0.94, 0.08),
        ("puzzle_dowel", "pull_out", {}, 3, 1.016, 0.108),
        ("puzzle_dowel", "push_out", {}, 3, 0.917, 0.129),
        ("crown_dowel", "crowns", {}, 5, 1.102, 0.137),
        ("concrete_dowel", "puzzle_teeth", {"method": "zapfe"}, 5, 1.23, 0.16),
        ("web_opening", "pull_out", {"centroid": "transformed", "cone_scaling": "free"}, 6, 1.24, 0.22),
        ("web_opening", "pull_out", {"centroid": "gross", "cone_scaling": "free"}, 6, 0.91, 0.33),
        ("web_opening", "bending", {}, 1, 1.07, None),
    ],
)
def test_statistics_of_a_second_implementation(model, series, variant, count, mean, cov):
    found = compared(model, series, **variant)
    assert (found.count, found.mean, found.cov) == pytest.approx((count, mean, cov), abs=0.005)


@pytest.mark.parametrize(("k_eff", "least", "below"), [(1.0, 0.98, 1), (0.7, 1.19, 0)])
def test_one_slab_fell_below_the_published_design_resistance(k_eff, least, below):
    found = compared("fibre_slab", "hogging", k_eff=k_eff)
    assert min(it.test / it.design for it in found.points) == pytest.approx(least, abs=0.005)
    assert found.below_design == below
    assert ("1 of 10 below the design value" in found.unconservative) == bool(below)
    assert bool(found.fitted) == (k_eff == 0.7)


def test_early_crowns_against_the_tooth():
    ratios = [it.test / it.prediction for it in compared("crown_dowel", "early_crowns").points]
    assert ratios == pytest.approx([0.90, 0.72, 0.51, 0.75, 0.94, 0.71], abs=0.005)


def test_a_tooth_pulled_harder_than_predicted_lies_on_the_safe_side():
    """On the flat part of the failure curve the prediction is the mean pull-out force, 5.25 kN."""
    weak, strong = compared("puzzle_dowel", "push_pull").points[:2]
    assert weak.test / weak.prediction < 1
    assert strong.test / strong.prediction == pytest.approx(5.48 / 5.25)


def test_a_rule_is_compared_only_at_the_levels_and_for_the_ribs_that_it_has():
    rambo, draft = (compared("stud", "strong", method=it) for it in ("rambo", "en1994_draft"))
    assert (rambo.basis, rambo.below_characteristic, rambo.below_design) == ("mean", None, None)
    assert (draft.basis, draft.points[0].mean) == ("characteristic", None)
    assert not comparisons("stud", {"method": ["lungershausen"], "ribs": ["parallel"]})


def test_words_keep_only_what_bears_on_them():
    assert not comparisons("puzzle_dowel", {"shape": ["clothoid"]})
    assert "unconfirmed" in " ".join(findings(validate("puzzle_dowel", {"shape": ["clothoid"]})))
    assert comparisons("a user's model") == []


@pytest.mark.parametrize("name", MODULES)
def test_a_model_has_credited_tests_or_says_why_not(name):
    model, evidence, found = get_model(name), EVIDENCE[name], comparisons(name)
    assert found or evidence.untested
    assert all(point.credit and point.test > 0 for it in found for point in it.points)
    assert {it.series for it in found} == {it.key for it in evidence.series}
    assert set(evidence.parts) <= set(MODULES)
    for series in evidence.series:
        assert all(model.input[key].default == value for key, value in series.variants[0].items())
    for when in [*(it.when for it in evidence.series), *(when for when, _ in evidence.untested)]:
        assert all(set(words) <= set(model.input[key].choices) for key, words in when.items())


def test_every_shipped_table_of_tests_is_compared_or_said_to_be_a_record():
    data = Path(str(files("optimizer.evidence") / "data"))
    tables = (path.relative_to(data).as_posix() for path in data.rglob("*.csv"))
    measured = {it for it in tables if any(column.startswith("test_") for column in read_tests(it)[0])}
    assert measured == {
        file for it in EVIDENCE.values() for file in (*it.records, *(series.file for series in it.series))
    }


def test_the_page_of_evidence_is_current():
    generator = runpy.run_path(str(Path(__file__).parents[2] / "docs" / "generate_evidence.py"))
    assert generator["PAGE"].read_text("utf-8") == generator["page"](), "run docs/generate_evidence.py"
