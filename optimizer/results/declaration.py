"""A model's declarations as plain data, so that a result can be read without the model's code."""

from collections.abc import Mapping
from dataclasses import asdict, fields
from typing import Any

from optimizer.errors import InputError
from optimizer.models.inputs import Input, Number, Word
from optimizer.models.model import Inputs, Model
from optimizer.models.outputs import Advisory, Check, Limit, Output, Standing

_INPUTS: dict[str, type[Input]] = {"number": Number, "word": Word}
_PARTS: dict[str, type] = {"outputs": Output, "checks": Check, "limits": Limit, "advisories": Advisory}


def declaration_of(model: Model) -> dict[str, Any]:
    """A catalogue becomes the list of its rows' names. A table input is left out."""
    return {
        "name": model.name,
        "title": model.title,
        "inputs": [
            {"kind": kind} | {field.name: getattr(item, field.name) for field in fields(cls)}
            for item in model.inputs
            for kind, cls in _INPUTS.items()
            if isinstance(item, cls)
        ],
        **{part: [asdict(item) for item in getattr(model, part)] for part in _PARTS},
        "standing": [asdict(line) for line in model.standings],
    }


def declared_model(declaration: Mapping[str, Any]) -> Model:
    """A model that describes everything and computes nothing."""
    return Model(
        name=declaration["name"],
        title=declaration["title"],
        function=_no_code,
        inputs=[_built(_INPUTS[item["kind"]], item) for item in declaration["inputs"]],
        standing=[_built(Standing, line) for line in declaration["standing"]],
        **{part: [_built(cls, item) for item in declaration[part]] for part, cls in _PARTS.items()},  # type: ignore[arg-type]
    )


def _built(cls: type, item: Mapping[str, Any]) -> Any:
    known = {field.name for field in fields(cls)}
    return cls(**{key: tuple(it) if isinstance(it, list) else it for key, it in item.items() if key in known})


def _no_code(p: Inputs) -> Mapping[str, Any]:
    raise InputError("a result holds its model's declarations, but not its code.")
