"""One design in plain Python values: what reports print and `--json` writes."""

import math
from collections.abc import Mapping
from typing import Any, TypedDict

import numpy as np

from optimizer.models.inputs import Input, Table, Word, applies
from optimizer.models.model import Model
from optimizer.models.values import Choice, at_most
from optimizer.models.verdict import Evaluation


class Design(TypedDict):
    inputs: dict[str, Any]
    """Every input as given or by default; None where it is left to the model."""
    derived: dict[str, Any]
    """What the model used for those."""
    outputs: dict[str, Any]
    limits: dict[str, str]
    """Each broken limit, with what is wrong."""
    warnings: dict[str, str]
    standing: list[str]
    lead: list[str]
    """The model's own opening sentences."""


def element(value: Any, shape: tuple[int, ...], index: tuple[int, ...]) -> Any:
    """One design's number, flag or word."""
    if isinstance(value, Choice):
        return (*value.words, "")[np.broadcast_to(value.codes, shape)[index]]
    return np.broadcast_to(value, shape)[index].item()


def design_at(evaluation: Evaluation, index: tuple[int, ...] = (), *, optimum: bool = False) -> Design:
    """The design at one position of an evaluation."""
    model = evaluation.model

    def at(value: Any) -> Any:
        return element(value, evaluation.shape, index)

    inputs = {
        item.name: _or_none(at(evaluation.inputs[item.name]))
        for item in model.inputs
        if not isinstance(item, Table)
    }
    derived = {
        name: _or_none(at(evaluation.raw[name]))
        for name, value in inputs.items()
        if value is None and name in evaluation.raw
    }
    outputs = {name: at(value) for name, value in evaluation.items()}
    broken: dict[str, list[str]] = {}
    has_result = at(evaluation.has_result)
    for it in evaluation.conditions:
        # With no result, other limits may be broken by nothing but NaN.
        telling = has_result or it.limit.no_result or it.limit.name == outputs["out_of_range"]
        if telling and it.broken and not at(it.holds):
            complaint = it.complaint.format_map(inputs) or f"needs {it.limit.text}"
            broken.setdefault(it.limit.name, []).append(complaint)
    design: Design = {
        "inputs": inputs,
        "derived": {name: value for name, value in derived.items() if value is not None},
        "outputs": outputs,
        "limits": {name: "; ".join(dict.fromkeys(texts)) for name, texts in broken.items()},
        "warnings": {f"warn_{it.name}": it.message for it in model.advisories if outputs[f"warn_{it.name}"]},
        "standing": model.standing_for(words_of(model, inputs | derived)),
        "lead": [],
    }
    if model.lead and has_result:
        design["lead"] = model.lead(design, optimum)
    return design


def words_of(model: Model, inputs: Mapping[str, Any]) -> dict[str, list[str]]:
    """The word that each word input takes, in the form that conditions are tested on."""
    return {name: [word] for name, word in inputs.items() if word and isinstance(model.input[name], Word)}


def used_inputs(model: Model, design: Design) -> dict[str, Any]:
    """The inputs that bear on a design, derived ones included."""
    values = design["inputs"] | design["derived"]
    words = words_of(model, values)
    return {
        name: value
        for name, value in values.items()
        if value is not None and applies(model.input[name].when, words)
    }


def factors_of(model: Model, name: str) -> list[Input]:
    """The inputs behind a total such as `co2`; none for any other name."""
    group = getattr(model.output.get(name), "factors", "")
    return [item for item in model.inputs if group and item.group == group]


def factors_used(model: Model, design: Design) -> dict[str, dict[str, float]]:
    """For each total, the factors that a design used."""
    used = used_inputs(model, design)
    return {
        output.name: {it.name: used[it.name] for it in factors_of(model, output.name) if it.name in used}
        for output in model.outputs
        if output.factors
    }


def has_result(model: Model, design: Design) -> bool:
    return not any(model.limit[name].no_result for name in design["limits"] if name in model.limit)


def failing_checks(model: Model, design: Design) -> dict[str, float]:
    """Each check that a design fails with its utilisation, the worst first."""
    every = {name: design["outputs"][f"u_{name}"] for name in model.check}
    failing = {name: u for name, u in every.items() if not at_most(u, 1.0)}
    if all(math.isnan(u) for u in every.values()):
        return {}
    return dict(sorted(failing.items(), key=lambda item: -np.nan_to_num(item[1], nan=np.inf)))


def _or_none(value: Any) -> Any:
    return None if value == "" or (isinstance(value, float) and math.isnan(value)) else value
