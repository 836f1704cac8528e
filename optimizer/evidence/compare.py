"""Test over prediction, computed from the shipped tests each time it is asked for."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from optimizer.evidence.published import EVIDENCE
from optimizer.evidence.series import LEVELS, Evidence, Floats, Measure, Series, Specimens, read_tests
from optimizer.models.inputs import When, applies
from optimizer.models.model import Model
from optimizer.models.reference import condition_text
from optimizer.models.registry import get_model

Words = Mapping[str, Iterable[str]]

FRACTILE = 0.05
"""The share of tests that may lie below a characteristic value."""
LEAST_MEAN = 0.95
"""A mean of test over prediction below this is called unconservative."""


@dataclass(frozen=True)
class Point:
    """One test. A level at which the model gives no value is None."""

    specimen: str
    test: float
    prediction: float
    """The value at the comparison's `basis`."""
    mean: float | None
    characteristic: float | None
    design: float | None
    in_range: bool
    credit: str
    note: str


@dataclass(frozen=True)
class Comparison:
    """One series of tests against one method of one model. The statistics are of test over prediction."""

    model: str
    series: str
    title: str
    variant: Mapping[str, Any]
    """The inputs that tell this comparison from the others of its series."""
    quantity: str
    meaning: str
    unit: str
    basis: str
    """The level of the predictions: `mean`, unless the method has none."""
    count: int
    mean: float
    cov: float | None
    least: float
    below_characteristic: int | None
    below_design: int | None
    out_of_range: int
    """Tests outside the method's range of validity. They are counted in all the rest."""
    not_predicted: int
    """Further tests of the series, for which the method gives no value."""
    unconservative: list[str]
    """The reasons to call it so; empty if there is none."""
    fitted: list[str]
    remarks: list[str]
    repeats: bool
    """Other series hold the same specimens: leave this one out when series are pooled."""
    points: list[Point]


@dataclass(frozen=True)
class Validation:
    """All that the published tests say about one model."""

    model: str
    title: str
    comparisons: list[Comparison]
    untested: list[str]
    remarks: list[str]
    parts: list[str]
    records: Mapping[str, str]
    standing: list[str]


def validate(name: str, words: Words | None = None) -> Validation:
    """A shipped model against its tests. `words` keeps what bears on designs with these words only."""
    model, evidence = get_model(name), EVIDENCE.get(name, Evidence())
    words = {key: [it] if isinstance(it, str) else list(it) for key, it in (words or {}).items()}
    found = [
        _compare(model, series, variant)
        for series in evidence.series
        for variant in series.variants
        if applies(series.when, words) and applies(_as_condition(variant), words)
    ]
    compared = [it for it in found if it]
    return Validation(
        model=name,
        title=model.title,
        comparisons=compared,
        untested=[text for when, text in evidence.untested if applies(when, words)],
        remarks=list(evidence.remarks) if compared else [],
        parts=list(evidence.parts),
        records=dict(evidence.records),
        standing=[
            f"With {condition_text(it.when)}: {it.text}" if it.when else it.text
            for it in model.standings
            if applies(it.when, {**words, "level": ["design"]})
        ],
    )


def comparisons(name: str, words: Words | None = None) -> list[Comparison]:
    """The comparisons of a model with their points. A user's own model has none."""
    return validate(name, words).comparisons if name in EVIDENCE else []


def _as_condition(variant: Mapping[str, Any]) -> When:
    return {name: (str(value),) for name, value in variant.items()}


def _measure(model: Model, series: Series) -> Measure:
    if isinstance(name := series.measure, Measure):
        return name
    output = model.output[name]
    return Measure(
        name, output.unit, output.meaning, lambda it: it[f"test_{name}"], lambda it: it.calculated[name]
    )


def _compare(model: Model, series: Series, variant: Mapping[str, Any]) -> Comparison | None:
    """None if the method predicts none of these tests."""
    measure = _measure(model, series)
    rows = [
        it for it in read_tests(series.file) if series.selects(it) and it.get(f"test_{measure.name}") != ""
    ]
    specimens = Specimens(model, rows, variant)
    at_level = {level: series.prepare(specimens.but(level=level), level) for level in series.levels}
    predicted = {level: np.full(len(rows), np.nan) for level in LEVELS}
    for level, prepared in at_level.items():
        predicted[level][:] = measure.predicted(prepared)
    basis = next((level for level in LEVELS if np.isfinite(predicted[level]).any()), None)
    if basis is None:
        return None

    known = np.flatnonzero(np.isfinite(predicted[basis]))
    measured = measure.measured(specimens)
    in_range = np.broadcast_to(at_level[basis].calculated.in_range, len(rows))
    points = [
        Point(
            specimen=" ".join(dict.fromkeys([rows[at]["id"], rows[at].get("specimen", rows[at]["id"])])),
            test=float(measured[at]),
            prediction=float(predicted[basis][at]),
            **{level: float(it[at]) if np.isfinite(it[at]) else None for level, it in predicted.items()},
            in_range=bool(in_range[at]),
            credit=rows[at]["source"],
            note=rows[at].get("note", ""),
        )
        for at in known
    ]
    ratios = measured[known] / predicted[basis][known]
    below = {level: _count_below(measured[known], predicted[level][known]) for level in LEVELS[1:]}
    return Comparison(
        model=model.name,
        series=series.key,
        title=series.title,
        variant=dict(variant),
        quantity=measure.name,
        meaning=measure.meaning,
        unit=measure.unit,
        basis=basis,
        count=len(points),
        mean=float(ratios.mean()),
        cov=float(ratios.std(ddof=1) / ratios.mean()) if len(ratios) > 1 else None,
        least=float(ratios.min()),
        below_characteristic=below["characteristic"],
        below_design=below["design"],
        out_of_range=sum(not it.in_range for it in points),
        not_predicted=len(rows) - len(points),
        unconservative=_shortfalls(ratios, below["characteristic"], below["design"]),
        fitted=[text for when, text in series.fitted if applies(when, _as_condition(variant))],
        remarks=list(series.remarks),
        repeats=series.repeats,
        points=points,
    )


def _count_below(measured: Floats, predicted: Floats) -> int | None:
    return int(np.sum(measured < predicted)) if np.isfinite(predicted).any() else None


def _shortfalls(ratios: Floats, below_characteristic: int | None, below_design: int | None) -> list[str]:
    reasons = []
    if ratios.mean() < LEAST_MEAN:
        reasons.append(f"tests reach {ratios.mean():.2f} of the prediction on average")
    if (below_characteristic or 0) > FRACTILE * len(ratios):
        reasons.append(f"{below_characteristic} of {len(ratios)} below the characteristic value")
    if below_design:
        reasons.append(f"{below_design} of {len(ratios)} below the design value")
    return reasons
