"""Find the composite floor with the least steel or fibres that passes every check.

Only the names in `__all__` are public. Each is imported when it is first used.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from optimizer.engine.check import check
    from optimizer.engine.run import run
    from optimizer.errors import InputError, RunError
    from optimizer.models.inputs import Number, Word
    from optimizer.models.model import Model
    from optimizer.models.outputs import Advisory, Check, Limit, Output
    from optimizer.models.values import utilisation
    from optimizer.results.result import Result, open_result
    from optimizer.study.file import load_study
    from optimizer.study.schema import Study

__all__ = [
    "Advisory",
    "Check",
    "InputError",
    "Limit",
    "Model",
    "Number",
    "Output",
    "Result",
    "RunError",
    "Study",
    "Word",
    "check",
    "load_study",
    "open_result",
    "run",
    "utilisation",
]

_HOMES = {
    "engine.check": ("check",),
    "engine.run": ("run",),
    "errors": ("InputError", "RunError"),
    "models.inputs": ("Number", "Word"),
    "models.model": ("Model",),
    "models.outputs": ("Advisory", "Check", "Limit", "Output"),
    "models.values": ("utilisation",),
    "results.result": ("Result", "open_result"),
    "study.file": ("load_study",),
    "study.schema": ("Study",),
}


def __getattr__(name: str) -> Any:
    if name == "__version__":
        return import_module("importlib.metadata").version("verbund")
    for home, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"optimizer.{home}"), name)
    raise AttributeError(f"module 'optimizer' has no attribute {name!r}")


def __dir__() -> list[str]:
    return list(__all__)
