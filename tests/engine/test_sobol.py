"""Sobol indices against analytic values and SALib, and what becomes of outputs that have none."""

import numpy as np
import pytest
import xarray as xr

import optimizer
from optimizer import InputError, Limit, Model, Number, Output, Word
from optimizer.engine import sweep
from optimizer.engine.sensitivity import sobol
from optimizer.engine.sensitivity.indices import sobol_indices
from tests.engine.toys import between, toy

UNIT = between(0, 1)
FULL_TURN = dict.fromkeys("xyz", between(-np.pi, np.pi))


def ishigami(x, y, z):
    return np.sin(x) * (1 + 0.1 * z**4) + 7 * np.sin(y) ** 2


def ishigami_indices():
    """Ishigami and Homma 1990, for a = 7 and b = 0.1."""
    V_x, V_y, V_xz = (1 + 0.1 * np.pi**4 / 5) ** 2 / 2, 49 / 8, 0.01 * np.pi**8 * 8 / 225
    return np.array([[V_x, V_y, 0], [V_x + V_xz, V_y, V_xz]]) / (V_x + V_y + V_xz)


def column(summary, key, output="f"):
    return np.array([it[key] for it in summary["indices"][output].values()])


@pytest.fixture
def indices(answer):
    def indices(model, vary, of="f", samples=1024, **keys):
        return answer(model, vary=vary, sensitivity={"of": of, "samples": samples}, **keys).summary

    return indices


def test_ishigami_has_its_analytic_indices_within_their_intervals(indices):
    summary = indices(toy(lambda p: ishigami(p.x, p.y, p.z)), FULL_TURN, samples=2**14)
    assert summary["evaluated"] == 5 * 2**14
    for kind, exact in zip(("first", "total"), ishigami_indices(), strict=True):
        assert column(summary, kind) == pytest.approx(exact, abs=0.005)
        low, high = column(summary, f"{kind}_interval").T
        assert np.all((low < exact) & (exact < high) & (high - low < 0.05))
    assert summary["outputs"]["f"]["mean"] == pytest.approx(3.5, abs=0.01)
    assert summary["outputs"]["f"]["notes"] == []


def test_salib_finds_the_same_indices_and_intervals_in_the_stored_designs(answer):
    from SALib.analyze import sobol as peer

    vary = {"L": between(3, 4.5), "deck": ["shr51", "hody"], "h": between(140, 220, step=10)}
    result = answer("fibre_slab", vary=vary, sensitivity={"of": ["u_hogging", "co2"], "samples": 2048})
    problem = {"num_vars": 3, "names": result.summary["inputs"], "bounds": [[0, 1]] * 3}
    for output in ("u_hogging", "co2"):
        theirs = peer.analyze(problem, result.dataset[output].values, calc_second_order=False, seed=1)
        for kind, key in (("first", "S1"), ("total", "ST")):
            assert column(result.summary, kind, output) == pytest.approx(theirs[key], abs=0.001)
            half_width = np.diff(column(result.summary, f"{kind}_interval", output)).ravel() / 2
            assert half_width == pytest.approx(theirs[f"{key}_conf"], rel=0.3)


def test_intervals_cover_the_truth_as_often_as_they_claim():
    """With independent rows, for which the bootstrap is meant."""
    covered = []
    for seed in range(40):
        A, B = np.random.default_rng(seed).uniform(-np.pi, np.pi, (2, 3, 256))
        mixed = (np.where(np.arange(3)[:, None] == at, B, A) for at in range(3))
        found = sobol_indices(np.column_stack([ishigami(*it) for it in (A, *mixed, B)]), seed)
        for (_, low, high), exact in zip((found.first, found.total), ishigami_indices(), strict=True):
            covered += list((low <= exact) & (exact <= high))
    assert 0.89 < np.mean(covered) < 0.99


MIXED = Model(
    name="mixed",
    function=lambda p: {"f": p.x + p.n + p.kind.pick({"a": 0.0, "b": 3.0, "c": 0.0}) + p.load},
    inputs=[
        *(Number(name, "", name, 1.0, sign="any") for name in ("x", "n", "load")),
        Word("kind", "", "kind", "a", choices=("a", "b", "c")),
    ],
    outputs=[Output("f", "", "sum")],
)
MIXED_VARY = {
    "kind": ["a", "b", "c"],
    "load": {"dist": "normal", "mean": 0, "sd": 1},
    "n": [1, 2, 6],
    "x": between(0, 6),
}


def test_a_sum_of_words_steps_ranges_and_distributions_shares_out_their_variances(indices):
    summary = indices(MIXED, MIXED_VARY, samples=4096)
    variances = np.array([2, 1, 14 / 3, 3])
    for kind in ("first", "total"):
        assert column(summary, kind) == pytest.approx(variances / variances.sum(), abs=0.005)


def test_neither_the_order_of_lines_and_lists_nor_the_chunks_matter(indices, monkeypatch):
    expected = indices(MIXED, MIXED_VARY)["indices"]
    monkeypatch.setattr(sobol, "DESIGNS_PER_CHUNK", 2001)  # which cuts through samples
    backwards = {name: it[::-1] if isinstance(it, list) else it for name, it in reversed(MIXED_VARY.items())}
    assert indices(MIXED, backwards)["indices"] == expected


def test_a_run_that_is_cut_short_resumes_to_the_same_result(tmp_path, monkeypatch):
    monkeypatch.setattr(sobol, "DESIGNS_PER_CHUNK", 500)
    study = optimizer.Study(model=MIXED, vary=MIXED_VARY, sensitivity={"of": "f", "samples": 256})
    whole, write, written = optimizer.run(study, tmp_path / "whole.zarr"), sweep.write_chunk, []

    def write_two(*arguments):
        if len(written) == 2:
            raise KeyboardInterrupt
        written.append(write(*arguments))

    monkeypatch.setattr(sweep, "write_chunk", write_two)
    with pytest.raises(KeyboardInterrupt):
        optimizer.run(study, tmp_path / "cut.zarr")
    assert not optimizer.open_result(tmp_path / "cut.zarr").complete
    written.clear()  # two more chunks are all that it may need
    resumed = optimizer.run(study, tmp_path / "cut.zarr")
    assert resumed.summary["indices"] == whole.summary["indices"]
    xr.testing.assert_equal(resumed.dataset, whole.dataset)


@pytest.mark.parametrize("scaled", [lambda f: 1e9 + f, lambda f: 1e200 * f], ids=["offset", "huge"])
def test_the_size_of_an_output_does_not_matter(indices, scaled):
    summary = indices(toy(lambda p: scaled(p.x + 2 * p.y)), {"x": UNIT, "y": UNIT})
    assert column(summary, "first") == pytest.approx([0.2, 0.8], abs=0.01)


def test_a_flag_counts_as_0_or_1(indices):
    """Two coins that must both show heads: each causes a third alone, and a third with the other."""
    model = toy(lambda p: p.x, lambda p: 2 * p.x, lambda p: 2 * p.y)
    summary = indices(model, {"x": UNIT, "y": UNIT}, of="feasible")
    assert column(summary, "first", "feasible") == pytest.approx([1 / 3] * 2, abs=0.01)
    assert column(summary, "total", "feasible") == pytest.approx([2 / 3] * 2, abs=0.01)


@pytest.mark.parametrize(
    ("f", "status", "said"),
    [
        (lambda p: 2.5, "constant", "constant at 2.5"),
        (lambda p: (p.x + 3) - p.x, "constant", "constant at 3"),
        (lambda p: np.nan * p.x, "missing", "NaN in 4,096 of 4,096"),
        (lambda p: np.where(p.x < 0.25, p.y, np.inf), "missing", "infinite in 3,072 of 4,096"),
    ],
)
def test_an_output_without_indices_says_why_and_shows_no_zeros(indices, f, status, said):
    summary = indices(toy(f), {"x": UNIT, "y": UNIT}, of=["f", "g"])
    assert summary["outputs"]["f"]["status"] == status
    assert said in " ".join(summary["outputs"]["f"]["notes"])
    assert {value for it in summary["indices"]["f"].values() for value in it.values()} == {None}
    assert summary["outputs"]["g"]["status"] == "ok"


def test_an_output_that_differs_only_between_A_and_B_is_too_rare():
    values = np.zeros((16, 4))
    values[3, 1] = 1
    assert sobol._status(values, values) == "rare"


def test_designs_with_no_result_are_counted_traced_and_left_out(indices):
    """What is left is x + y with x up to 0.75: variances of 9 to 16."""
    model = Model(
        name="cut",
        function=lambda p: {"f": p.x + p.y, "limits": {"short": p.x <= 0.75, "low": p.y <= 0.5}},
        inputs=[Number(name, "", name, 1.0, sign="any") for name in "xy"],
        outputs=[Output("f", "", "sum")],
        limits=[Limit("short", "x <= 0.75", no_result=True), Limit("low", "y <= 0.5")],
    )
    summary = indices(model, {"x": UNIT, "y": UNIT}, samples=4096)
    about = summary["outputs"]["f"]
    assert (about["status"], about["nan"], about["samples_used"]) == ("partial", 4096, 4096 * 9 / 16)
    assert (about["missing_limits"], about["missing_inputs"]) == ({"short": 4096}, ["x"])
    assert summary["out_of_range"] == {"short": 4096, "low": 6144}
    assert column(summary, "total") == pytest.approx([0.36, 0.64], abs=0.01)


def test_a_few_extreme_designs_and_wide_intervals_are_pointed_out(indices):
    notes = indices(toy(lambda p: p.y / p.x**2), {"x": UNIT, "y": UNIT})["outputs"]["f"]["notes"]
    assert "most extreme 1 %" in notes[0]
    assert "intervals are wide" in notes[1]


def test_samples_are_raised_to_a_power_of_2(indices):
    assert indices(toy(lambda p: p.x), {"x": UNIT}, samples=100)["samples"] == 128


@pytest.mark.parametrize(
    ("keys", "said"),
    [({"samples": 10**12}, "Set samples to 4,194,304 or less"), ({"of": "y"}, "y is an input")],
)
def test_a_wrong_request_is_refused_before_anything_is_written(indices, tmp_path, keys, said):
    with pytest.raises(InputError, match=said):
        indices(toy(lambda p: p.x), {"x": UNIT}, **keys)
    assert not list(tmp_path.iterdir())
