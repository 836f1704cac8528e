"""Ways to put questions to a model: a whole grid at once, or inputs pushed to absurd values."""

import numpy as np

from optimizer.models.design import design_at
from optimizer.models.inputs import Number


def steps(first, last, step):
    return np.linspace(first, last, round((last - first) / step) + 1)


def grid(**axes):
    """The axes as arrays that broadcast against each other."""
    return dict(zip(axes, np.meshgrid(*axes.values(), indexing="ij", sparse=True), strict=True))


def best(result, score, allowed=True):
    """Inputs and outputs of the feasible design with the least score."""
    score = np.broadcast_to(np.where(result["feasible"] & allowed, score, np.inf), result.shape)
    design = design_at(result, np.unravel_index(score.argmin(), score.shape))
    assert design["outputs"]["feasible"]
    return design["inputs"] | design["outputs"]


def values(result, expected):
    """The outputs that `expected` names."""
    return {name: result[name] for name in expected}


def broken_limits(result):
    return list(design_at(result)["limits"])


def wild_designs(model, count=60_000, **base):
    """Designs near `base`, with a tenth of their numbers scaled wildly, zeroed or negated."""
    rng = np.random.default_rng(0)
    columns = dict(base)
    for item in model.inputs:
        if isinstance(item, Number):
            usual = base.get(item.name, item.default)
            wild = (usual or 1) * 10 ** rng.normal(0, 1, count) * rng.choice([1, 1, 1, 1, 0, -1], count)
            columns[item.name] = np.where(rng.random(count) < 0.1, wild, usual)
    return model(**columns)


def assert_sound_in_range(result):
    """A design in range has no negative or missing number, and every other design names a limit."""
    in_range = result["in_range"]
    assert 100 < np.sum(result["feasible"]) < np.sum(in_range) < in_range.size
    np.testing.assert_array_equal(result["out_of_range"].given, ~in_range)
    for name, output in result.model.output.items():
        if not output.choices:
            assert np.all((result[name] >= 0) | ~in_range), name
