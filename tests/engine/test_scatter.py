"""Shares and quantiles against the distributions' own formulas."""

import csv
import math
from importlib.resources import files
from statistics import NormalDist, mean, stdev

import numpy as np
import pytest
from distributed import Client

import optimizer
from optimizer import InputError
from optimizer.engine import scatter
from optimizer.engine.scatter import share, spread
from optimizer.engine.sensitivity import sobol
from tests.engine.toys import between, toy

NORMAL = NormalDist()
SAMPLES = {"samples": 8192}


def test_shares_by_check_limit_and_requirement_and_in_all(answer):
    model = toy(lambda p: p.z, lambda p: p.x / 12, lambda p: p.y / 0.75, limit=lambda p: p.z <= 0.9)
    vary = {
        "x": {"dist": "normal", "mean": 10, "cov": 0.2},
        "y": {"dist": "uniform", "from": 0, "to": 1},
        "z": between(0, 1),
    }
    summary = answer(model, vary=vary, require={"f": {"min": 0.2}}, scatter=SAMPLES).summary
    expected = [
        (summary["checks"]["a"], 1 - NORMAL.cdf(1)),
        (summary["checks"]["b"], 0.25),
        (summary["limits"]["range"], 0.1),
        (summary["requirements"], 0.2),
        (summary["failing"], 1 - NORMAL.cdf(1) * 0.75 * 0.7),
    ]
    for found, exact in expected:
        assert found["share"] == pytest.approx(exact, abs=0.003)
        assert found["interval"][0] < exact < found["interval"][1]
    assert summary["failing"]["count"] == summary["evaluated"] - summary["feasible"]


def test_a_lognormal_input_has_its_mean_scatter_and_quantiles(answer):
    vary = {"x": {"dist": "lognormal", "mean": 2, "cov": 0.3}}
    found = answer(toy(lambda p: 5 * p.x), vary=vary, scatter=SAMPLES | {"keep": "f"}).summary["spread"]["f"]
    assert (found["mean"], found["sd"]) == pytest.approx((10, 3), rel=0.003)
    sigma = math.sqrt(math.log(1.09))
    for level, value in found["quantiles"].items():
        assert value == pytest.approx(
            10 / 1.09**0.5 * math.exp(sigma * NORMAL.inv_cdf(float(level))), rel=0.003
        )


@pytest.mark.parametrize(
    ("count", "interval"),
    [(0, (0, 1 - 0.025**0.05)), (5, (0.0866, 0.4910)), (20, (0.025**0.05, 1))],
)
def test_the_interval_is_that_of_clopper_and_pearson(count, interval):
    assert share(count, 20)["interval"] == pytest.approx(interval, abs=1e-4)


def test_nan_is_counted_and_infinity_keeps_its_rank():
    found = spread(np.array([np.nan, 3, np.inf, 1, 2]))
    assert (found["nan"], found["infinite"], found["mean"]) == (1, 1, None)
    assert (found["quantiles"]["0.5"], found["quantiles"]["0.95"]) == (2, np.inf)
    assert spread(np.array([np.nan]))["quantiles"] is None


def test_a_check_missed_by_a_hair_or_by_nan_is_missed(answer):
    model = toy(lambda p: p.x, lambda p: 1 + 1e-8, lambda p: np.sqrt(p.x) / 9)
    summary = answer(model, vary={"x": {"dist": "normal", "mean": 0, "sd": 1}}, scatter=SAMPLES).summary
    assert (summary["checks"]["a"]["share"], summary["checks"]["b"]["share"]) == (1, 0.5)
    assert summary["feasible"] == 0
    assert "nearest_miss" not in summary


def test_an_impossible_draw_fails_under_its_limit_alone(answer):
    vary = {"q_k": {"dist": "normal", "mean": 0.5, "sd": 0.5}}
    summary = answer("fibre_slab", vary=vary, scatter=SAMPLES).summary
    assert summary["limits"]["inputs"] == summary["failing"]
    assert summary["failing"]["share"] == pytest.approx(NORMAL.cdf(-1), abs=0.001)
    assert summary["spread"]["u_max"]["nan"] == summary["failing"]["count"]
    assert not any(it["count"] for it in summary["checks"].values())


@pytest.mark.parametrize(
    ("name", "samples", "said"), [("q_k", 1e12, "too many"), ("n_props", 100, "whole number")]
)
def test_a_wrong_request_is_refused(answer, name, samples, said):
    with pytest.raises(InputError, match=said):
        answer(
            "fibre_slab", vary={name: {"dist": "normal", "mean": 2, "sd": 1}}, scatter={"samples": samples}
        )


def test_a_cluster_gives_the_same_answers(tmp_path, monkeypatch):
    monkeypatch.setattr(scatter, "DESIGNS_PER_CHUNK", 300)
    monkeypatch.setattr(sobol, "DESIGNS_PER_CHUNK", 300)
    model = toy(lambda p: p.x * p.y, lambda p: p.x / p.y)
    vary = {"x": {"dist": "lognormal", "mean": 2, "cov": 0.3}, "y": [1, 2, 3]}
    jobs = [
        {"scatter": {"samples": 1000}},
        {"sensitivity": {"of": "f", "samples": 256}},
        {"sensitivity": {"of": "f", "method": "local"}},
    ]
    on_loopback = {"host": "127.0.0.1", "protocol": "tcp://", "dashboard_address": "127.0.0.1:0"}
    with Client(processes=False, n_workers=2, scheduler_kwargs={"dashboard": False}, **on_loopback) as client:
        for job in jobs:
            study = optimizer.Study(model=model, vary=vary, **job)
            here = optimizer.run(study, tmp_path / "result.zarr", overwrite=True).summary
            assert (
                optimizer.run(study, tmp_path / "result.zarr", overwrite=True, client=client).summary == here
            )


def test_the_shipped_study_scatters_the_least_dosage_slab_as_its_batches_did(tmp_path):
    least = optimizer.run("least-dosage", tmp_path / "least.zarr")
    result = optimizer.run("batch-scatter", tmp_path / "scatter.zarr")
    dosage = least.summary["printed"]["inputs"]["dosage"]
    assert result.problem.fixed == {**least.problem.fixed, "dosage": dosage}

    table = (files("optimizer.evidence") / "data" / "fibre_slab" / "beam_tests.csv").read_text("utf-8")
    batches = [
        float(it["test_f_II"]) for it in csv.DictReader(table.splitlines()) if it["fibre"] == "he_plus"
    ]
    assert round(stdev(batches) / mean(batches), 2) == 0.17
    strength = 60 / result.dataset["dosage_ref"].values
    assert (strength.mean(), strength.std()) == pytest.approx((1, 0.17), abs=0.001)
    uncapped = result.dataset["f_I"].values < 2
    assert np.allclose((result.dataset["f_I"] / result.dataset["f_II"]).values[uncapped], 2.18 / 1.76)

    sigma = math.sqrt(math.log(1 + 0.17**2))
    weaker = NORMAL.cdf(math.log(least.best["inputs"]["dosage"] / dosage) / sigma + sigma / 2)
    assert result.summary["failing"]["share"] == pytest.approx(weaker, abs=0.001)
    assert round(weaker, 2) == 0.53  # the figure in the manual
