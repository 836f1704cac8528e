"""Reading a result."""

from __future__ import annotations

import json
import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from optimizer.errors import InputError
from optimizer.models.design import Design
from optimizer.models.model import Model
from optimizer.models.registry import get_model
from optimizer.results.declaration import declared_model
from optimizer.study.problem import Problem
from optimizer.study.resolve import build_problem
from optimizer.study.schema import Study

if TYPE_CHECKING:
    import xarray as xr

FORMAT_VERSION = 1
TALLY = "progress/tally"
"""Its first two columns count the designs of each finished chunk, and those that pass."""


def read_attributes(path: Path) -> dict[str, Any] | None:
    """The attributes of the result at `path`, or None if there is none of ours."""
    try:
        attributes = json.loads((path / "zarr.json").read_bytes())["attributes"]
        return dict(attributes) if {"format_version", "verbund_version"} & set(attributes) else None
    except (OSError, ValueError, KeyError, TypeError):
        return None


def open_result(path: str | os.PathLike[str]) -> Result:
    """Open a stored result. No code that it names is run."""
    path = Path(path)
    if not path.exists() and Path(f"{path}.zarr").exists():
        path = Path(f"{path}.zarr")
    if not path.exists():
        raise InputError(f"there is no result {path}. `verbund run STUDY` makes one.")
    attributes = read_attributes(path)
    if attributes is None:
        raise InputError(
            f"{path} is not a verbund result, or it is damaged. A result is a folder that `verbund "
            "run` wrote."
        )
    return Result(path, attributes)


class Result:
    """A stored result: `dataset` has the designs, `summary` the answer and `best` the optimum."""

    def __init__(self, path: Path, attributes: Mapping[str, Any]) -> None:
        self.path = path
        self.attributes = attributes
        with self.reading():
            if attributes["format_version"] > FORMAT_VERSION:
                raise InputError(
                    f"{path} has format_version {attributes['format_version']}, from a newer verbund "
                    f"({attributes.get('verbund_version')}). This one reads up to {FORMAT_VERSION}: "
                    "upgrade it."
                )
            self.kind: str = attributes["kind"]
            self.complete = bool(attributes["complete"])
            self.title: str = attributes["title"] or path.stem
            self.standing: list[str] = json.loads(attributes["standing"])
            self.notices: list[str] = json.loads(attributes["notices"])

    def __repr__(self) -> str:
        return f"<Result {self.kind} at {self.path}{'' if self.complete else ', unfinished'}>"

    @contextmanager
    def reading(self) -> Iterator[None]:
        """Turn whatever goes wrong while the store is read into a message."""
        try:
            yield
        except (InputError, MemoryError):
            raise
        except Exception as error:
            raise InputError(
                f"{self.path} is damaged ({type(error).__name__}: {error}). Run its study again with "
                "--overwrite."
            ) from None

    @cached_property
    def dataset(self) -> xr.Dataset:
        """The stored variables, read when they are used."""
        import xarray as xr

        from optimizer.results.guarded import GuardedStore

        with self.reading():
            store = GuardedStore(self.path, self.attributes)
            dataset: xr.Dataset = xr.open_zarr(store, chunks=None, decode_timedelta=False)
            return dataset

    @cached_property
    def summary(self) -> dict[str, Any]:
        """What `verbund show --json` prints."""
        with self.reading():
            found = json.loads(self.attributes["summary"]) if self.complete else self._so_far()
        about = {"title": self.title, "model": self.attributes["model"], "kind": self.kind}
        state = {"complete": self.complete, "notices": self.notices, "standing": self.standing}
        return {"result": str(self.path), **about, **found, **state}

    def _so_far(self) -> dict[str, Any]:
        if not (self.path / TALLY).exists():
            return {"evaluated": 0, "feasible": 0}
        import zarr

        tally = np.asarray(zarr.open_array(self.path / TALLY, mode="r")[...])
        evaluated, feasible = np.nansum(tally[:, :2], axis=0)
        return {
            "evaluated": int(evaluated),
            "feasible": int(feasible),
            "done": np.isfinite(tally[:, 0]).mean(),
        }

    @property
    def best(self) -> Design | None:
        """The optimum of a study with one objective; None if nothing passes, and for other studies."""
        return self.summary.get("best")

    @cached_property
    def problem(self) -> Problem:
        """The study as it was run. Its model describes every name, but cannot compute."""
        with self.reading():
            model = declared_model(json.loads(self.attributes["declaration"]))
            keys = json.loads(self.attributes["resolved_study"])
            keys["fixed"] = {name: value for name, value in keys["fixed"].items() if name in model.input}
            study = Study(title=self.attributes["title"], **keys)
            return replace(
                build_problem(study, model, json.loads(self.attributes["tables"])), notices=self.notices
            )

    def live_problem(self, trusted: Iterable[Model] = ()) -> Problem | None:
        """The study on a model that computes: a shipped one, or one of `trusted` by name; else None."""
        name = self.attributes["model"]
        own = {model.name: model for model in trusted}
        if not (self.attributes["shipped_model"] or name in own):
            return None
        model = (get_model(name) if self.attributes["shipped_model"] else own[name]).with_tables(
            self.problem.tables
        )
        with self.reading():
            keys = json.loads(self.attributes["resolved_study"])
            changed = {
                n: value for n, value in self.problem.held.items() if value != model.find_input(n).default
            }
            study = Study(title=self.attributes["title"], **keys | {"fixed": changed | keys["fixed"]})
            return replace(build_problem(study, model, self.problem.tables), notices=self.notices)
