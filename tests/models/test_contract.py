"""What every registered model must do, whatever it computes."""

import pickle
from dataclasses import replace

import numpy as np
import pytest

from optimizer.errors import InputError
from optimizer.models.design import design_at, element
from optimizer.models.inputs import Number, Row, Word
from optimizer.models.registry import get_model, model_names
from optimizer.models.values import utilisation
from optimizer.models.verdict import codes_or_values


@pytest.fixture(params=model_names())
def model(request):
    return get_model(request.param)


def numbers(model):
    return [item for item in model.inputs if isinstance(item, Number)]


def random_designs(model, count, seed=0):
    """Designs round the default, in and out of range; each input keeps its default in most of them."""
    rng = np.random.default_rng(seed)
    used = design_at(model())["derived"]
    columns = {}
    for item in model.inputs:
        if isinstance(item, Word):
            values = rng.choice(item.choices, count)
        elif isinstance(item, Number):
            centre = used.get(item.name, 1.0) if item.default is None else item.default
            values = rng.uniform(*sorted(item.typical or (0.8 * centre, 1.2 * centre)), count)
            values = np.rint(values) if item.whole else values
        else:
            continue
        changed = rng.random(count) < (0.6 if item.main else 0.3 if isinstance(item, Word) else 0.05)
        columns[item.name] = np.where(changed, values.astype(object), None)
    return columns


def test_defaults_are_feasible(model):
    design = design_at(model())
    assert design["outputs"]["feasible"] is True
    assert design["limits"] == {}
    assert design["standing"]


def test_an_array_call_equals_its_designs_one_by_one(model):
    columns = random_designs(model, 40)
    together = model(**columns)
    outputs = dict(together)
    for index in range(40):
        alone = design_at(model(**{name: column[index] for name, column in columns.items()}))["outputs"]
        in_array = {name: element(value, together.shape, (index,)) for name, value in outputs.items()}
        assert in_array == {
            name: pytest.approx(value, rel=1e-9, abs=1e-12, nan_ok=True)
            if isinstance(value, float)
            else value
            for name, value in alone.items()
        }


def test_a_grid_equals_flat_columns(model):
    axes = {
        item.name: np.array(item.choices[:3], dtype=object)
        if isinstance(item, Word)
        else np.array(item.typical, dtype=float)
        for item in [item for item in model.inputs if item.main][:8]
    }
    grid = model(**dict(zip(axes, np.meshgrid(*axes.values(), indexing="ij", sparse=True), strict=True)))
    flat = model(**dict(zip(axes, np.meshgrid(*axes.values(), indexing="ij"), strict=True)))
    for name in model.output:
        pair = (np.broadcast_to(codes_or_values(it[name]), flat.shape).astype(float) for it in (grid, flat))
        np.testing.assert_allclose(*pair, rtol=1e-9, atol=1e-12, err_msg=name)


def test_the_axes_of_an_output_do_not_depend_on_the_values(model):
    """A sweep lays out its store from one small call, so no formula may shortcut on an array's content."""
    columns = random_designs(model, 12, seed=3)
    for name in [item.name for item in model.inputs if item.main or isinstance(item, Word)]:
        same, mixed = (model(**{name: values}) for values in ([None] * 12, columns[name]))
        for output in model.output.keys() & same.raw.keys():
            shapes = {np.shape(codes_or_values(it.raw[output])) for it in (same, mixed)}
            assert len(shapes) == 1, (name, output)


def test_feasible_means_in_range_with_every_check_passed(model):
    result = model(**random_designs(model, 3000, seed=1))
    u = np.array([np.broadcast_to(result[f"u_{name}"], 3000) for name in model.check])
    assert not any(np.any((result.raw[f"u_{name}"] < 0) & result.in_range) for name in model.check)
    assert not np.any(u < 0)
    np.testing.assert_array_equal(result["u_max"], u.max(axis=0))
    np.testing.assert_array_equal(result["feasible"], result["in_range"] & np.all(u <= 1 + 1e-9, axis=0))
    assert 0 < np.sum(result["feasible"]) < 3000
    for output in model.outputs:
        if output.quantity:
            assert np.all(np.broadcast_to(result[output.name], 3000)[result["feasible"]] >= 0), output.name


def test_absurd_inputs_never_pass(model):
    for item in numbers(model):
        absurd = [np.inf, -np.inf]
        absurd += {"positive": [0, -1, -1e6], "nonnegative": [-1, -1e6], "any": []}[item.sign]
        assert not np.any(model(**{item.name: absurd})["feasible"]), item.name
        for value in absurd[::2]:
            assert not model(**{item.name: value})["feasible"], item.name
        with pytest.raises(InputError, match="NaN"):
            model(**{item.name: np.nan})


@pytest.mark.parametrize("resistance", [0.0, -1.0, np.nan])
def test_no_check_passes_without_a_resistance(model, resistance):
    u = utilisation(effect=1.0, resistance=resistance)
    for name in model.check:
        broken = replace(model, function=lambda p, name=name: {**model.function(p), f"u_{name}": u})
        assert not broken()["feasible"], name


def test_a_partial_factor_below_one_never_passes(model):
    factors = [name for name in model.input if name.startswith("gamma_")]
    assert not [name for name in factors if model(**{name: 0.15})["feasible"]]


def test_extreme_inputs_raise_no_warning(model):
    with np.errstate(all="raise"):
        for item in numbers(model):
            result = model(**{item.name: [0, 1e-300, 1e300, -1e300]})
            assert set(dict(result)) == set(model.output)


def test_a_design_with_no_result_is_blank(model):
    name = next(item.name for item in numbers(model) if item.sign == "positive")
    outputs = design_at(model(**{name: -1}))["outputs"]
    assert outputs.pop("out_of_range")
    assert all(np.isnan(value) if isinstance(value, float) else not value for value in outputs.values())


def test_one_impossible_input_blanks_a_whole_array(model):
    wrong, varied = [item for item in numbers(model) if item.main and item.sign != "any"][:2]
    outputs = dict(model(**{wrong.name: -1, varied.name: varied.typical}))
    assert not np.any(outputs["feasible"] | outputs["governing"].given)


def test_the_declarations_are_complete(model):
    assert model.title
    assert any(item.main for item in model.inputs)
    assert all(item.group and item.meaning for item in model.inputs)
    assert all(item.typical for item in numbers(model) if item.main)
    assert all(check.meaning and check.clause for check in model.checks)
    for condition in [item.when for item in model.inputs] + [line.when for line in model.standings]:
        for name, words in condition.items():
            assert set(words) <= set(model.input[name].choices)
    for name in (model.objective or {}).values():
        assert model.find(name)
    for item in model.inputs:
        if isinstance(item, Word) and not isinstance(item, Row):
            assert all(word == word.lower() for word in item.choices)


def test_a_model_travels_to_a_worker(model):
    assert pickle.loads(pickle.dumps(model))()["u_max"] == model()["u_max"]
