"""The cases of a table as a list of verdicts, followed by what a reader must know about them."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from optimizer.cli.design_text import STANDING_TITLE, bullets, paragraphs
from optimizer.models.batch import blocks, evaluate_flat, take
from optimizer.models.design import design_at
from optimizer.models.inputs import Number
from optimizer.models.model import Model
from optimizer.models.verdict import VERDICT
from optimizer.tables.cases import Cases, may_hold, words_taken
from optimizer.text import utilisation_text

WIDEST_ID = 40
"""A longer one is printed whole, but does not widen the column."""
Results = Mapping[str, NDArray[Any]]


def report_blocks(model: Model, cases: Cases) -> Iterator[list[str]]:
    """The lines to print, so many at a time that a long table is never held as text."""
    names = [*VERDICT, *(f"warn_{it.name}" for it in model.advisories)]
    sizeable = [it.name for it in model.inputs if isinstance(it, Number) and it.sized]
    results = evaluate_flat(model, cases.inputs, len(cases), [*names, *sizeable])
    sized, qualified = _sized(sizeable, cases, results), _qualified(model, cases, results)
    yield from _table(model, cases, results, sized, qualified)
    passing = int(results["feasible"].sum())
    yield [
        "",
        *paragraphs(
            [f"{_count(len(cases))}: {passing:,} passing, {len(cases) - passing:,} failing."],
            bullets("* Passes that verify nothing", _qualifications(qualified)),
            bullets(
                "Sized by the model: a pass holds only if this much is built",
                (f"{it.name}: {it.meaning}, in {it.unit}" for it in map(model.find, sized)),
            ),
            bullets("Governing checks", _governing(model, results)),
            bullets("Outside the model's range", _limits(model, cases, results)),
            bullets("Warnings", _warnings(model, results)),
            bullets(STANDING_TITLE, model.standing_for(words_taken(model, cases.inputs))),
        ),
    ]


def _sized(names: Iterable[str], cases: Cases, results: Results) -> Results:
    """How much of each input the model added in each case, rounded up. One it never added is left out."""
    added = {name: np.isnan(cases.inputs.get(name, np.nan)) & (results[name] > 0) for name in names}
    return {name: np.where(rows, np.ceil(results[name]), 0.0) for name, rows in added.items() if rows.any()}


def _qualified(model: Model, cases: Cases, results: Results) -> Results:
    """For each line of standing that qualifies a pass, the cases that pass under it."""
    return {
        line.text: results["feasible"] & may_hold(line.when, model, cases.inputs)
        for line in model.standings
        if line.qualifier
    }


def _qualifications(qualified: Results) -> Iterator[str]:
    return (f"{_count(int(rows.sum()))}: {text}" for text, rows in qualified.items() if rows.any())


def _table(
    model: Model, cases: Cases, results: Results, sized: Results, qualified: Results
) -> Iterator[list[str]]:
    verdicts = np.array(["FAILS", "passes", "passes*"], dtype=object)
    kinds = results["feasible"].astype(np.int8) + np.any(list(qualified.values()), axis=0)
    words = np.array([*model.check, *(f"limit: {name}" for name in model.limit), ""], dtype=object)
    reasons = np.where(results["in_range"], results["governing"], len(model.check) + results["out_of_range"])
    id_width = max(2, min(max(map(len, cases.ids)), WIDEST_ID))
    reason_width = max(map(len, ["decided by", *words[np.unique(reasons)]]))
    line = f"%-{id_width}s  %-7s  %-{reason_width}s  %7s  {'%8s  ' * len(sized)}%s"
    yield [line % ("id", "verdict", "decided by", "u_max", *sized, "warnings")]
    for rows in blocks(len(cases)):
        columns = (
            [" ".join(label.split()) for label in cases.ids[rows]],
            verdicts[kinds[rows]].tolist(),
            words[reasons[rows]].tolist(),
            map(utilisation_text, results["u_max"][rows].tolist()),
            *([f"{it:.0f}" if it else "" for it in column[rows].tolist()] for column in sized.values()),
            _warning_names(model, results, rows),
        )
        yield [(line % row).rstrip() for row in zip(*columns, strict=True)]


def _warning_names(model: Model, results: Results, rows: slice) -> list[str]:
    names = np.full(rows.stop - rows.start, "", dtype=object)
    for advisory in model.advisories:
        names[results[f"warn_{advisory.name}"][rows]] += f"{advisory.name} "
    return list(names)


def _governing(model: Model, results: Results) -> Iterator[str]:
    for code, check in enumerate(model.checks):
        if count := int(np.sum(results["in_range"] & (results["governing"] == code))):
            yield f"{check.name} ({_count(count)}): {check.meaning}"


def _limits(model: Model, cases: Cases, results: Results) -> Iterator[str]:
    """Each broken limit, with what is wrong in the first case that breaks it."""
    for code, name in enumerate(model.limit):
        if (rows := np.flatnonzero(results["out_of_range"] == code)).size:
            evaluation = model.evaluate(take(cases.inputs, rows[0]))
            first = design_at(evaluation)
            which = f"{_count(rows.size)}, the first is " * (rows.size > 1) + cases.ids[rows[0]]
            yield f"{name} ({which}): {first['limits'][name]}"


def _warnings(model: Model, results: Results) -> Iterator[str]:
    for advisory in model.advisories:
        if count := int(results[f"warn_{advisory.name}"].sum()):
            yield f"{advisory.name} ({_count(count)}): {advisory.message}"


def _count(number: int) -> str:
    return f"{number:,} case{'s' * (number != 1)}"
