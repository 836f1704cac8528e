"""The search finds the optimum, and calls it proven only when it is."""

from pathlib import Path

import numpy as np
import optuna
import pytest
from optuna.storages.journal import JournalFileBackend

import optimizer
from optimizer.engine.search import exhaust
from optimizer.engine.search.pool import non_dominated
from tests.engine.toys import between, toy

LEAST_F = {"minimise": "f"}
EXAMPLES = Path(__file__).parents[2] / "docs" / "examples"


def test_a_monotone_variable_is_bisected_and_printed_on_the_safe_side(answer):
    result = answer(toy(lambda p: p.x, lambda p: np.pi / p.x), vary={"x": between(1, 9)}, optimise=LEAST_F)
    assert result.summary["exact"]
    assert result.best["inputs"]["x"] == pytest.approx(np.pi, rel=1e-9)
    assert result.summary["printed"]["inputs"]["x"] == 3.15
    assert result.summary["stopped_by"] == "a"
    assert result.summary["one_step_better"][0]["value"] == 3.14


def test_a_maximum_is_rounded_down(answer):
    model = toy(lambda p: p.x, lambda p: p.x / np.e)
    result = answer(model, vary={"x": between(1, 9)}, optimise={"maximise": "f"})
    assert result.summary["printed"]["inputs"]["x"] == 2.71


def test_a_window_narrower_than_the_scan_is_found_and_printed_with_more_digits(answer):
    model = toy(lambda p: p.x, lambda p: 3.141591 / p.x, lambda p: p.x / 3.141593)
    result = answer(model, vary={"x": between(1, 9)}, optimise=LEAST_F)
    assert result.summary["exact"]
    assert 3.141591 <= result.summary["printed"]["inputs"]["x"] <= 3.141593


@pytest.mark.parametrize(
    ("check", "least"),
    [
        pytest.param(
            lambda p: np.minimum(8 / p.x, 0.99999 + 10 * abs(p.x - 3.0005)), 3.000499, id="a needle"
        ),
        pytest.param(lambda p: np.where((abs(p.x - 3) < 0.1) | (p.x > 8), 0.5, 2.0), 2.9, id="an island"),
        pytest.param(lambda p: 1.5 + 0.6 * np.sin(p.x), np.pi + np.arcsin(5 / 6), id="a wave"),
        pytest.param(lambda p: 5 / p.x + 1e-3 * (p.x * 2048 % 1), 5.0, id="a saw that the scan steps over"),
    ],
)
def test_a_check_that_is_not_monotone_gives_no_proof(answer, check, least):
    result = answer(toy(lambda p: p.x, check), vary={"x": between(1, 9)}, optimise=LEAST_F | {"trials": 8})
    assert not result.summary["exact"]
    assert result.best["outputs"]["feasible"]
    assert result.best["inputs"]["x"] >= least - 1e-6


def test_no_proof_is_ever_false_on_random_jumping_checks(answer):
    """Brute force on a fine grid is the second method."""
    x, proofs = np.linspace(1, 9, 80_001), []
    for seed in range(8):
        rng = np.random.default_rng(seed)
        at, jump, need = rng.uniform(1, 9, 3), rng.uniform(-0.3, 0.2, 3), rng.uniform(2, 6)

        def check(p, at=at, jump=jump, need=need):
            return (
                need
                / p.x
                * np.exp(sum(size * (p.x > place * p.y) for place, size in zip(at, jump, strict=True)))
            )

        model = toy(lambda p: p.x + 0.1 * p.y, check)
        result = answer(model, vary={"x": between(1, 9), "y": [0.8, 1.0]}, optimise=LEAST_F | {"trials": 2})
        every = model(x=x[:, None], y=[0.8, 1.0])
        assert result.best["outputs"]["f"] == pytest.approx(every["f"][every["feasible"]].min(), abs=1.1e-4)
        proofs.append(result.summary["exact"])
    assert set(proofs) == {True, False}


def test_an_objective_with_its_least_inside_the_range_is_searched(answer):
    model = toy(lambda p: 1 + (p.x - 4.321) ** 2, lambda p: 2 / p.x)
    result = answer(model, vary={"x": between(1, 9)}, optimise=LEAST_F | {"trials": 4})
    assert not result.summary["exact"]
    assert result.best["inputs"]["x"] == pytest.approx(4.321, abs=1e-3)


def test_nan_limits_and_requirements_keep_a_design_from_winning(answer):
    model = toy(
        lambda p: np.where(p.x == 1, -np.inf, p.x),
        lambda p: np.where(p.x == 2, np.nan, 0.5),
        limit=lambda p: p.x != 3,
    )
    result = answer(model, vary={"x": [1, 2, 3, 4, 5, 6]}, require={"g": {"min": 6}}, optimise=LEAST_F)
    assert result.best["inputs"]["x"] == 5
    assert result.summary["stopped_by"] == "require g"


def test_enumeration_agrees_with_brute_force_however_it_is_cut(answer, monkeypatch):
    vary = {"deck": ["shr51", "hody"], "h": list(range(120, 251, 10)), "dosage": list(range(20, 61, 5))}
    every = optimizer.check("fibre_slab", L=3.5, **vary)
    keys = {"fixed": {"L": 3.5, "k_eff": 0.7}, "vary": vary, "optimise": {"minimise": "co2"}}
    whole = answer("fibre_slab", **keys).summary
    assert whole["best"]["outputs"]["co2"] == pytest.approx(float(every.co2.where(every.feasible).min()))
    assert (whole["evaluated"], whole["feasible"], whole["exact"]) == (252, int(every.feasible.sum()), True)
    monkeypatch.setattr(exhaust, "DESIGNS_PER_CALL", 40)
    assert str(answer("fibre_slab", **keys).summary) == str(whole)


def test_ties_go_to_the_tie_break_then_the_reserve_then_the_first_value(answer):
    model = toy(lambda p: p.z, lambda p: np.where(p.x > 3, 0.4, 0.8))
    vary = {"x": [5, 4, 2, 1], "z": [1, 2]}
    assert answer(model, vary=vary, optimise=LEAST_F | {"tie_break": "g"}).best["inputs"]["x"] == 2
    assert answer(model, vary=vary, optimise=LEAST_F).best["inputs"]["x"] == 4


def test_an_optimum_names_its_bounds_and_runners_up(answer):
    model = toy(lambda p: p.x + p.y, lambda p: 5.5 / (p.x + 2 * p.y))
    summary = answer(model, vary={"x": [1, 2.2, 3], "y": [1, 2, 3]}, optimise=LEAST_F).summary
    assert summary["at_bound"] == {"x": "lower", "y": "upper"}
    assert [it["outputs"]["f"] for it in summary["runners_up"]] == pytest.approx([4.2, 5, 5.2, 6])
    assert summary["one_step_better"][0]["checks"] == {"a": pytest.approx(1.1)}


def test_a_space_too_large_to_enumerate_is_searched(answer):
    model = toy(lambda p: p.x + p.y + p.z, lambda p: 8e6 / (p.x * p.y * p.z))
    result = answer(
        model, vary=dict.fromkeys("xyz", between(1, 1000, step=1)), optimise=LEAST_F | {"trials": 8}
    )
    assert not result.summary["exact"]
    assert result.best["outputs"]["f"] == 600  # a cube, by the inequality of the means


def test_a_users_model_reaches_its_published_optimum_and_more_trials_continue(tmp_path):
    keys = optimizer.load_study(EXAMPLES / "welded-beam.toml").model_dump(exclude={"optimise"})
    keys["model"] = f"{EXAMPLES / 'welded_beam.py'}:model"

    def run(trials):
        result = optimizer.run(
            optimizer.Study(**keys, optimise={"minimise": "cost", "trials": trials}), tmp_path / "w.zarr"
        )
        storage = optuna.storages.JournalStorage(JournalFileBackend(str(tmp_path / "w.optuna.log")))
        return result.best["outputs"]["cost"], optuna.load_study(study_name=None, storage=storage).trials

    first, earlier = run(20)
    second, trials = run(36)
    assert first == pytest.approx(1.724852, abs=1e-6)
    assert second <= first * (1 + 1e-8)
    assert [(it.params, it.datetime_start) for it in trials[:20]] == [
        (it.params, it.datetime_start) for it in earlier
    ]
    assert len({str(it.params) for it in trials}) == 36
    with pytest.raises(optimizer.InputError, match="--overwrite"):
        run(36)


def test_an_enumerated_front_is_the_brute_force_front(answer):
    vary = {"deck": ["shr51", "hody"], "h": list(range(120, 251, 10)), "dosage": list(range(20, 61, 4))}
    goals = ["m_steel", "u_deflection", "V_concrete"]
    result = answer("fibre_slab", fixed={"L": 3.2}, vary=vary, optimise={"minimise": goals})
    every = optimizer.check("fibre_slab", L=3.2, **vary).to_dataframe().query("feasible")[goals].to_numpy()
    beaten = ((every[:, None] >= every).all(axis=2) & (every[:, None] > every).any(axis=2)).any(axis=1)
    stored = result.dataset.to_dataframe().query("pareto")[goals].to_numpy()
    assert result.summary["exact"]
    assert len(stored) == len(result.summary["front"]) > 2
    np.testing.assert_allclose(np.unique(stored, axis=0), np.unique(every[~beaten], axis=0))


def test_a_continuous_front_lies_on_the_known_curve(answer):
    model = toy(lambda p: p.x**2, lambda p: 1 / p.y)
    result = answer(
        model,
        vary={"x": between(-3, 3), "y": between(0.5, 2)},
        optimise={"minimise": ["f", "g"], "trials": 100},
    )
    front = result.dataset.to_dataframe().query("pareto")
    assert not result.summary["exact"]
    assert front.feasible.all()
    np.testing.assert_allclose(front.g, (np.sqrt(front.f) - 2) ** 2 + 1, atol=0.02)
    assert (front.f.min(), front.g.min()) == pytest.approx((0, 1), abs=1e-5)


@pytest.mark.parametrize("columns", [2, 4])
def test_non_dominated_rows_by_comparing_all_pairs(columns):
    rows = np.unique(np.random.default_rng(columns).integers(9, size=(200, columns)), axis=0).astype(float)
    beaten = (rows[:, None] >= rows).all(axis=2).sum(axis=1) > 1
    assert non_dominated(rows).tolist() == np.flatnonzero(~beaten).tolist()


@pytest.mark.parametrize(("z", "exact"), [([1], True), (between(1, 2), False)])
def test_a_table_has_an_optimum_or_a_reason_in_each_cell(answer, z, exact):
    model = toy(lambda p: p.x + p.z, lambda p: p.y / p.x)
    result = answer(
        model, for_each={"y": [0.5, 2.5, 20]}, vary={"x": between(1, 9), "z": z}, optimise=LEAST_F
    )
    assert result.summary["exact"] is exact
    np.testing.assert_allclose(result.dataset.x, [1, 2.5, np.nan], rtol=1e-7)
    assert result.dataset.feasible.values.tolist() == [True, True, False]
    assert result.dataset.stopped_by.values.tolist() == ["bound", "a", "a"]


def test_when_nothing_passes_the_remedies_do(answer):
    model = toy(lambda p: p.x, lambda p: 10 * p.y / p.x)
    result = answer(model, fixed={"y": 1}, vary={"x": between(1, 8)}, optimise=LEAST_F)
    assert result.best is None
    assert result.summary["nearest_miss"]["inputs"]["x"] == 8
    assert result.summary["blocked_by"] == ["a"]
    assert [(it["name"], it["to"]) for it in result.summary["remedies"]] == [("y", 0.8), ("x", 10)]


def test_a_requirement_that_nothing_meets_is_relaxed(answer):
    model = toy(lambda p: p.x, lambda p: 3 / p.x)
    summary = answer(model, vary={"x": [1, 4, 5]}, require={"f": {"max": 3.5}}, optimise=LEAST_F).summary
    assert not summary["nearest_miss"]["outputs"]["feasible"]
    assert {"name": "f", "change": "requirement", "to": 4}.items() <= summary["remedies"][0].items()


def test_a_flag_that_holds_at_one_value_alone_is_no_proof_and_that_value_is_tried(answer):
    keys = {"fixed": {"L": 3}, "require": {"warn_deck_scaled": False}, "optimise": {"minimise": "m_steel"}}
    result = answer("fibre_slab", vary={"deck": ["shr51", "hody"], "t_p": between(0.7, 0.96)}, **keys)
    assert (result.best["inputs"]["deck"], result.best["inputs"]["t_p"]) == ("hody", 0.71)
    assert not result.summary["exact"]


def test_a_limit_that_no_scanned_point_meets_does_not_prove_that_nothing_passes(answer):
    model = toy(lambda p: p.x, lambda p: 0.5, limit=lambda p: p.x == np.pi)
    assert not answer(model, vary={"x": between(2, 9)}, optimise=LEAST_F).summary["exact"]


def test_the_nearest_miss_of_a_requirement_passes_the_checks_if_it_can(answer):
    model = toy(lambda p: p.x, lambda p: 3 / p.x)
    summary = answer(model, vary={"x": [2, 3, 4]}, require={"y": {"max": 0.25}}, optimise=LEAST_F).summary
    assert (summary["nearest_miss"]["inputs"]["x"], summary["blocked_by"]) == (3, ["require"])


@pytest.mark.parametrize("limit", [lambda p: np.where(p.x < 2, 1.0, np.nan), lambda p: 2 - p.x])
def test_a_limit_that_is_a_number_is_refused(limit):
    with pytest.raises(optimizer.InputError, match="the limit range as true or false"):
        optimizer.check(toy(lambda p: p.x, lambda p: 0.5, limit=limit), x=3)
