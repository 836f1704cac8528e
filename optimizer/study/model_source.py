"""Where a study's model comes from: the registry, or a user's Python file."""

import sys
import traceback
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from types import ModuleType
from typing import Any

from optimizer.errors import InputError, unknown
from optimizer.models.model import Inputs, Model
from optimizer.models.registry import get_model


def model_file(name: str, folder: Path) -> Path | None:
    """The file that a model's name refers to, if it has the form `file.py:name`."""
    file, _, _ = name.rpartition(":")
    return (folder / file).absolute() if file.endswith(".py") else None


def load_model(name: str, folder: Path) -> Model:
    """A shipped model, or `file.py:name` relative to `folder`. The latter runs that file."""
    path = model_file(name, folder)
    if path is None:
        if name.endswith(".py"):
            raise InputError(f"say which model in {name} you mean: {name}:NAME.")
        return get_model(name)
    if not path.is_file():
        raise InputError(f"the model's file {path} does not exist. Its path is relative to {folder}.")
    models = {key: value for key, value in _run_file(path).items() if isinstance(value, Model)}
    variable = name.rpartition(":")[2]
    if variable not in models:
        raise InputError(f"{path}: {unknown('optimizer.Model', variable, models)}")
    return replace(models[variable], function=_UsersFunction(models[variable].function, path))


def _run_file(path: Path) -> dict[str, Any]:
    """The module is importable only while it runs, so that its functions travel to workers by value."""
    module = sys.modules["verbund_users_model"] = ModuleType("verbund_users_model")
    module.__file__ = str(path)
    try:
        exec(compile(path.read_bytes(), str(path), "exec"), vars(module))
    except Exception as error:
        raise _at_its_line(error, path, "Mend the file.") from error
    finally:
        del sys.modules[module.__name__]
    return vars(module)


def _at_its_line(error: Exception, path: Path, cure: str) -> InputError:
    lines = [
        frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == str(path)
    ]
    place = f"{path}, line {lines[-1]}" if lines else path
    return InputError(f"{place}: {type(error).__name__}: {str(error).rstrip('.')}. {cure}")


@dataclass(frozen=True)
class _UsersFunction:
    function: Callable[[Inputs], Mapping[str, Any]]
    path: Path

    def __call__(self, p: Inputs) -> Mapping[str, Any]:
        try:
            return self.function(p)
        except Exception as error:
            cure = "The function must work on NumPy arrays, and return a mapping of its outputs."
            raise _at_its_line(error, self.path, cure) from error
