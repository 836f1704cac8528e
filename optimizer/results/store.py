"""Writing a result: a Zarr store whose attributes say what was asked and whether it is finished."""

import json
import warnings
from collections.abc import Iterable, Mapping
from importlib.metadata import version
from pathlib import Path
from typing import Any

import numpy as np
import zarr
from numpy.typing import NDArray
from zarr.codecs import BloscCodec

from optimizer.results.declaration import declaration_of
from optimizer.results.fields import Field
from optimizer.results.result import FORMAT_VERSION
from optimizer.study.problem import Problem

COMPRESSION: dict[str, Any] = {"cname": "lz4", "clevel": 5, "shuffle": "shuffle"}


def resolved_study(problem: Problem) -> dict[str, Any]:
    """The study with patterns and ranges spelt out, so that it does not depend on a later catalogue."""
    require: dict[str, Any] = {}
    for it in problem.requirements:
        bound = it.relation in ("min", "max")
        require[it.name] = require.get(it.name, {}) | {it.relation: it.value} if bound else it.value
    settings = problem.settings.model_dump() | (
        {"tie_break": problem.tie_break} if problem.objectives else {}
    )
    return {
        "model": problem.model.name,
        "fixed": dict(problem.fixed),
        "vary": {it.name: it.written() for it in problem.variables},
        "for_each": {it.name: it.written() for it in problem.cells},
        "require": require,
        problem.job: settings,
    }


def as_json(value: Any) -> str:
    """Attributes hold structures as JSON text, which NetCDF can carry too."""
    return json.dumps(value, default=lambda it: it.tolist())


def create_store(
    path: Path, problem: Problem, *, kind: str, text: str, fingerprint: str, shipped: bool
) -> None:
    """An unfinished result with no data yet."""
    attributes = {
        "format_version": FORMAT_VERSION,
        "verbund_version": version("verbund"),
        "title": problem.title,
        "model": problem.model.name,
        "shipped_model": int(shipped),
        "kind": kind,
        "complete": 0,
        "fingerprint": fingerprint,
        "study": text,
        "resolved_study": as_json(resolved_study(problem)),
        "inputs": as_json(problem.held),
        "tables": as_json(problem.tables),
        "declaration": as_json(declaration_of(problem.model)),
        "standing": as_json(problem.model.standing_for(problem.words)),
        "notices": as_json(list(problem.notices)),
    }
    zarr.create_group(path, attributes=attributes, overwrite=True)
    consolidate(path)


def add_array(path: Path, field: Field, shape: tuple[int, ...], chunks: tuple[int, ...]) -> Any:
    """An empty variable, in place of any of that name."""
    return zarr.create_array(
        path,
        name=field.name,
        shape=shape,
        chunks=tuple(max(length, 1) for length in chunks),
        dtype=str if field.dtype.kind == "O" else field.dtype,
        fill_value=field.fill,
        compressors=BloscCodec(**COMPRESSION),
        dimension_names=field.dims,
        attributes=dict(field.attrs),
        overwrite=True,
        config={"write_empty_chunks": True},  # so that a missing one shows an incomplete copy
    )


def write_fields(path: Path, fields: Iterable[tuple[Field, NDArray[Any]]]) -> None:
    """Whole variables, for results that fit in memory."""
    for field, values in fields:
        values = np.asarray(values, dtype=field.dtype)
        add_array(path, field, values.shape, values.shape)[...] = values


def consolidate(path: Path) -> None:
    """Gather the metadata in one file. Without that, `xarray.open_zarr` warns."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Consolidated metadata")
        zarr.consolidate_metadata(path)


def mark_complete(path: Path, summary: Mapping[str, Any]) -> None:
    """The last write of a run. It replaces one file, so a result is finished or it is not."""
    consolidate(path)
    zarr.open_group(path, mode="r+").update_attributes({"summary": as_json(summary), "complete": 1})
