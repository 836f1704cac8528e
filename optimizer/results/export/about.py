"""What a reader needs beside the designs: the study, how far to trust it, and the user's own tables."""

import json
import re
from collections.abc import Mapping
from typing import Any

from optimizer.models.inputs import Table, applies
from optimizer.results.export.designs import PASSES_CHECKS, Designs, titled
from optimizer.results.export.sheets import Cell, Row, Sheet, heads, prose, section
from optimizer.results.result import Result
from optimizer.results.wording import question, variable_text, warning_texts

PRELIMINARY = "Preliminary design, to be verified by the responsible engineer."


def caveats(designs: Designs, *, rows: bool = True) -> list[str]:
    """What the file does not hold or would hide. `rows` says that it has a row for each design."""
    result, texts = designs.result, []
    if not result.complete:
        missing = "have no row" if rows else "are marked false in `computed`, and have no verdict"
        texts.append(
            f"This result is UNFINISHED: {result.summary['evaluated']:,} of {designs.size:,} designs are "
            f"computed, and the others {missing}. Run its study again to resume it."
        )
    elif "nearest_miss" in result.summary:
        texts.append("NO DESIGN PASSES. `verbund show` tells what would help.")
    if not rows:
        return texts
    if result.kind == "table" and (empty := designs.size - result.summary["solved"]):
        texts.append(
            f"{empty:,} of {designs.size:,} cells are empty, and have no row among the designs. The table "
            "itself (in xlsx, or with --answer) says what each fails by."
        )
    if result.summary.get("stored_all") is False:
        texts.append(
            "The designs are the best ones found and a sample of the others, not all that were tried."
        )
    if designs.problem.requirements:
        texts.append(
            f"`feasible` includes the study's [require]. `verbund check` knows nothing of that, and gives "
            f"the verdict in `{PASSES_CHECKS}`."
        )
    return texts


def standing(result: Result) -> list[Row]:
    return section("Standing: how far this can be trusted", prose([PRELIMINARY, *result.standing]))


def study_sheet(designs: Designs, warned: Mapping[str, int] | None) -> Sheet:
    """`warned` counts the warnings of the designs in the workbook, and is None if it has none."""
    result, model = designs.result, designs.problem.model
    opening = [f"From {result.path.name}, computed by verbund {result.attributes['verbund_version']}."]
    warnings: list[str] = []
    if warned is not None:
        which = "selected " * (designs.selection is not None) + "passing " * designs.passing
        opening += [f"This workbook holds {designs.count:,} {which}designs.", *caveats(designs)]
        warnings = warning_texts(model, warned, designs.count, "designs") or ["None."]
    rows = [
        [Cell(result.title, "title")],
        *prose(opening),
        *section("Question", prose(question(designs.problem))),
        *section("Warnings", prose(warnings)),
        *section("Notes on the study", prose(result.notices)),
        *standing(result),
        *section("Inputs", [heads("name", "value", "unit", "set by", "meaning"), *_input_rows(designs)]),
        *section("Study file", [[Cell(line, "prose")] for line in result.attributes["study"].splitlines()]),
    ]
    return Sheet("Study", rows)


def _input_rows(designs: Designs) -> list[Row]:
    """The varied inputs, the given ones, then the defaults that have an effect."""
    problem = designs.problem
    found: dict[str, list[tuple[str, Any]]] = {"varied": [], "given": [], "default": [], "the model": []}
    for name, item in problem.model.input.items():
        if name in problem.varied:
            found["varied"].append((name, variable_text(problem.varied[name]).removesuffix(f" {item.unit}")))
        elif name in designs.stored:
            found["varied"].append((name, "around the centre"))
        elif name in problem.fixed:
            found["given"].append((name, problem.fixed[name]))
        elif applies(item.when, problem.words):
            derived = item.default is None
            found["the model" if derived else "default"].append(
                (name, item.default_text if derived else item.default)
            )
    return [
        [
            Cell(name, "prose"),
            value,
            problem.model.input[name].unit,
            source,
            Cell(problem.model.input[name].meaning, "prose"),
        ]
        for source, entries in found.items()
        for name, value in entries
    ]


def columns_sheet(designs: Designs) -> Sheet:
    model = designs.problem.model
    clauses = {it.output.name: f" ({it.clause})" for it in model.checks if it.clause}
    rows = [
        [Cell(designs.header(it), "prose"), Cell(it.meaning + clauses.get(it.name, ""), "prose")]
        for it in designs.columns
    ]
    limits = [[Cell(name, "prose"), Cell(f"needs {it.text}", "prose")] for name, it in model.limit.items()]
    return Sheet(
        "Columns", [heads("column", "meaning"), *rows, *section("Limits in out_of_range", limits)], (1, 0)
    )


def own_tables(designs: Designs) -> dict[str, Sheet]:
    """The user's decks, sections and tests by their key under `[files]`, as `verbund check` reads them."""
    tables, units = dict(designs.problem.tables), {}
    if designs.live:
        model = designs.live.model
        units = {key: {it.name: it.unit for it in form.columns} for key, form in model.table_formats.items()}
        for name, rows in json.loads(designs.result.attributes["resolved_study"])["fixed"].items():
            if isinstance(item := model.input.get(name), Table):  # written out in the study itself
                names = units[item.format.key]
                tables[item.format.key] = [
                    it if isinstance(it, dict) else dict(zip(names, it, strict=True)) for it in rows
                ]
    sheets = {}
    for key, records in tables.items():
        filled = dict.fromkeys(name for it in records for name, value in it.items() if value is not None)
        header = heads(*(titled(name, units.get(key, {}).get(name, "")) for name in filled))
        body = [[it.get(name) for name in filled] for it in records]
        sheets[key] = Sheet("own_" + re.sub(r"\W", "_", key)[:27], [header, *body], (1, 1))
    return sheets
