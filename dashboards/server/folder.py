"""The folder that is served: its results and study files, and nothing outside it."""

import json
import os
import re
import tomllib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import lru_cache
from itertools import count
from pathlib import Path, PureWindowsPath
from typing import Any

from dashboards.opened import Opened
from optimizer.errors import InputError
from optimizer.models.model import Model
from optimizer.models.registry import get_model, model_names
from optimizer.results.result import Result, open_result
from optimizer.study.file import LONGEST_STUDY, parse_study, shipped_studies
from optimizer.study.model_source import load_model, model_file
from optimizer.study.schema import Study
from optimizer.tables import read_text

MOST_OPEN = 3
"""Results whose columns stay in memory."""
COMPANIONS = (".toml", ".zarr", ".zarr.lock", ".zarr.work", ".optuna.log")
"""All that a run may write under its name."""
OLD_ZARR = {".zarray", ".zgroup", ".zmetadata"}
"""That format can name a codec which unpickles, and so runs, what it reads."""


@dataclass(frozen=True)
class Trusted:
    """A user's model that the operator named."""

    model: Model
    file: Path
    variable: str

    @classmethod
    def load(cls, name: str) -> "Trusted":
        file = model_file(name, Path())
        if file is None:
            raise InputError(
                f"--model takes FILE.py:NAME, not {name!r}. The shipped models are always there."
            )
        model = load_model(name, Path())
        if model.name in model_names():
            raise InputError(f"{name}: the name {model.name!r} is a shipped model's. Give yours its own.")
        return cls(model, file.resolve(), name.rpartition(":")[2])


class Folder:
    def __init__(self, path: Path, trusted: Iterable[Trusted] = ()) -> None:
        self.path = path.resolve()
        self.trusted = {it.model.name: it for it in trusted}
        self._opened = lru_cache(MOST_OPEN)(self._open)

    @property
    def trusted_models(self) -> list[Model]:
        return [it.model for it in self.trusted.values()]

    def model_names(self) -> list[str]:
        return [*self.trusted, *model_names()]

    def model(self, name: str) -> Model:
        return self.trusted[name].model if name in self.trusted else get_model(name)

    def model_reference(self, name: str) -> str:
        """How a study file in this folder names a model."""
        if (own := self.trusted.get(name)) is None:
            return get_model(name).name
        file = own.file.relative_to(self.path) if self.holds(own.file) else own.file
        return f"{file.as_posix()}:{own.variable}"

    def holds(self, path: Path) -> bool:
        """Whether a path lies in the folder, wherever its links lead."""
        return Path(os.path.realpath(path)).is_relative_to(self.path)

    def _entries(self) -> list[Path]:
        entries = [it for it in self.path.iterdir() if self.holds(it) and it.exists()]
        return sorted(entries, key=lambda it: -it.lstat().st_mtime)

    def result_names(self) -> list[str]:
        """The newest first."""
        folders = (it for it in self._entries() if os.path.isdir(it))  # noqa: PTH112 (never raises)
        return [it.name for it in folders if it.suffix == ".zarr" or os.path.lexists(it / "zarr.json")]

    def study_names(self) -> list[str]:
        files = (it for it in self._entries() if it.suffix == ".toml" and it.is_file())
        return [it.name for it in files if it.name != "pyproject.toml"]

    def result(self, name: str) -> Result:
        if name not in self.result_names():
            raise InputError(f"there is no result {name[:100]!r} in this folder.")
        self._refuse_strays(self.path / name)
        return open_result(self.path / name)

    def _refuse_strays(self, store: Path) -> None:
        for folder, folders, files in os.walk(store):
            for name in (*folders, *files):
                path = Path(folder, name)
                if path.is_symlink() or (name in folders and not self.holds(path)):
                    raise InputError(f"{store.name} holds a link, which is not followed. Copy the files in.")
                if name in OLD_ZARR or (name == "zarr.json" and _names_old_zarr(path)):
                    raise InputError(f"{store.name} holds data in a format that verbund does not write.")

    def refuse_links_beside(self, name: str) -> None:
        """Before a run writes to what an earlier one left."""
        for path in (self.path / f"{name.removesuffix('.zarr')}{ending}" for ending in COMPANIONS[1:]):
            if path.is_symlink() or not self.holds(path):
                raise InputError(f"{path.name} is a link, which is not followed.")
            self._refuse_strays(path)

    def opened(self, name: str) -> Opened:
        """A finished result is read once for all visitors. An unfinished one may have grown."""
        result = self.result(name)
        if not result.complete:
            return Opened(result, self.trusted_models)
        return self._opened(name, (result.path / "zarr.json").stat().st_mtime_ns)

    def _open(self, name: str, _written: int) -> Opened:
        return Opened(open_result(self.path / name), self.trusted_models)

    def study(self, name: str) -> Study:
        """A study file of the folder, or a shipped study, as long as a visitor may run it."""
        if name in shipped_studies():
            return parse_study(read_text(shipped_studies()[name]), shipped_studies()[name])
        if name not in self.study_names():
            raise InputError(f"there is no study {name[:100]!r} in this folder.")
        path = self.path / name
        if path.stat().st_size > 4 * LONGEST_STUDY:
            raise InputError(f"{name} is too long for a study file.")
        study = parse_study(read_text(path), path)
        if ".py" in study.model:
            raise InputError(f"{name} names a Python file, which no visitor may run. Use `verbund run`.")
        self.refuse_outside(study.files)
        return study

    def study_keys(self, result: Result) -> dict[str, Any]:
        """The study behind a result, for the form. Its model is named as the form lists it."""
        with result.reading():
            text = result.attributes["study"]
            parse_study(text, result.path)
            return tomllib.loads(text) | {"model": result.attributes["model"]}

    def refuse_outside(self, files: Mapping[str, Any]) -> None:
        for key, file in files.items():
            if PureWindowsPath(file).anchor or not self.holds(self.path / file):
                raise InputError(f"[files] {key}: {file} lies outside the served folder. Move it in.")

    def free_name(self, wanted: str, taken: Iterable[str] = (), *, own_study: bool = False) -> str:
        """A stem under which nothing exists yet, so that nothing is ever replaced."""
        stem = re.sub(r"[^\w]+", "-", wanted.lower())[:60].strip("-") or "study"
        if PureWindowsPath(stem).is_reserved():
            stem += "-study"
        endings = COMPANIONS[own_study:]
        stems = (stem if number == 1 else f"{stem}-{number}" for number in count(1))
        return next(
            it
            for it in stems
            if it not in taken and not any(os.path.lexists(self.path / f"{it}{end}") for end in endings)
        )

    def save(self, stem: str, text: str) -> Path:
        path = self.path / f"{stem}.toml"
        with path.open("x", encoding="utf-8") as file:
            file.write(text)
        return path

    def plain(self, error: Exception) -> str:
        """An error's message without the server's own paths."""
        text = error.strerror if isinstance(error, OSError) and error.strerror else str(error)
        return text.replace(f"{self.path}{os.sep}", "")


def _names_old_zarr(path: Path) -> bool:
    try:
        root = json.loads(path.read_bytes())
        nodes = [root, *(root.get("consolidated_metadata") or {}).get("metadata", {}).values()]
        return any(it.get("zarr_format") != 3 for it in nodes)
    except (OSError, ValueError, AttributeError, RecursionError):
        return False
