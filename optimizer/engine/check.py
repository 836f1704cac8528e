"""`optimizer.check`: designs given in Python, verified into an xarray Dataset."""

import json
import math
from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr

from optimizer.errors import InputError
from optimizer.models.inputs import Table, Word
from optimizer.models.model import Model
from optimizer.models.values import Choice
from optimizer.results.fields import attributes
from optimizer.study.model_source import load_model
from optimizer.tables import read_files

MOST_DESIGNS = 20_000_000


def check(
    model: str | Model, /, *, files: Mapping[str, str | PathLike[str]] | None = None, **inputs: Any
) -> xr.Dataset:
    """Verify designs. Inputs that are not named keep their defaults.

    Each list becomes a dimension named after its input, so two lists give a grid. To pair values up,
    pass `xarray.DataArray`s with a common dimension. `files` names the user's tables, as `[files]` does.
    Every output has all the dimensions, and words are words.
    """
    model = load_model(model, Path()) if isinstance(model, str) else model
    model = model.with_tables(read_files(model, {key: Path(path) for key, path in (files or {}).items()}))
    tables = {name: it for name, it in inputs.items() if isinstance(model.find_input(name), Table)}
    arrays = {name: _labelled(name, value) for name, value in inputs.items() if name not in tables}
    try:
        given = xr.Dataset(dict(zip(arrays, xr.align(*arrays.values(), join="exact"), strict=True)))
    except ValueError as error:
        raise InputError(f"the inputs do not line up: {error}") from None
    dims = tuple(dict.fromkeys(dim for array in arrays.values() for dim in array.dims))
    shape = tuple(given.sizes[dim] for dim in dims)
    if math.prod(shape) > MOST_DESIGNS:
        raise InputError(
            f"these lists make a grid of {math.prod(shape):,} designs, and `check` takes {MOST_DESIGNS:,}. "
            "Run a [sweep], or pair the values up as xarray.DataArray(values, dims='case')."
        )
    values = {
        name: it.variable.set_dims(dims).values if it.ndim else it.values for name, it in arrays.items()
    }
    evaluation = model(**values, **tables)

    def spread(value: Any) -> Any:
        return np.broadcast_to(value.text() if isinstance(value, Choice) else value, shape)

    result = xr.Dataset(
        {name: (dims, spread(value), attributes(model.output[name])) for name, value in evaluation.items()},
        coords=given.coords,
    )
    for name, array in arrays.items():
        shown = array.values if array.dtype != object else np.array(array.values.tolist())
        result.coords[name] = (array.dims, shown, attributes(model.input[name]))
    chosen = {it.name: evaluation.inputs[it.name] for it in model.inputs if isinstance(it, Word)}
    words = {name: set(it.text().flat) for name, it in chosen.items() if np.all(it.given)}
    return result.assign_attrs(model=model.name, standing=json.dumps(model.standing_for(words)))


def _labelled(name: str, value: Any) -> xr.DataArray:
    if isinstance(value, xr.DataArray):
        return value
    array = value if isinstance(value, np.ndarray) else np.array(value, dtype=object)
    if array.ndim > 1:
        raise InputError(
            f"{name} has {array.ndim} dimensions. Name them: xarray.DataArray(values, dims=...)."
        )
    return xr.DataArray(xr.Variable((name,) * array.ndim, array, fastpath=True))
