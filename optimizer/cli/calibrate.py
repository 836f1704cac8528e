"""`verbund calibrate`: turn a series of slab tests into design parameters."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer

from optimizer.cli.terminal import EXIT_FAILS, JsonFlag, note, print_json, say
from optimizer.errors import InputError, unknown
from optimizer.results.atomic import write_text

if TYPE_CHECKING:
    from optimizer.models.catalogue import Record


def _option(metavar: str, help: str, *names: str) -> Any:
    return typer.Option(*names, metavar=metavar, help=help)


def command(
    table: Annotated[
        str | None,
        typer.Argument(
            metavar="TABLE", help="A CSV or xlsx file, or the example bode-storck or bode-storck-pooled."
        ),
    ] = None,
    assignments: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[NAME=VALUE]...",
            help="An input for all tests (rules=report), or a property for the deck row (b_s=207).",
        ),
    ] = None,
    template: Annotated[
        Path | None, _option("FILE.csv", "Only write the example, as a table to edit.")
    ] = None,
    residual: Annotated[bool, typer.Option("--residual", help="Take m and k from the loads P_R.")] = False,
    fractile: Annotated[
        Literal["en1990", "report"] | None,
        typer.Option(help="The regression's fractile factor. By default it follows the rules."),
    ] = None,
    V_rt: Annotated[
        float, _option("COV", "Scatter of the basic variables, for EN 1990, D.8.", "--v-rt")
    ] = 0.0,
    plot: Annotated[Path | None, _option("FILE", "Draw the m-k plot, as .svg or .html.")] = None,
    write_deck: Annotated[Path | None, _option("FILE.csv", "Write a deck row for [files] decks.")] = None,
    deck_id: Annotated[
        str | None, _option("NAME", "The row's id. By default the file's name.", "--id")
    ] = None,
    like: Annotated[str | None, _option("DECK", "The deck that gives the row what tests cannot.")] = None,
    decks: Annotated[Path | None, _option("TABLE", "Your own decks, for --like.")] = None,
    line: Annotated[Literal["regression", "minimum"], typer.Option(help="The row's m and k.")] = "regression",
    bond: Annotated[
        Literal["lognormal", "normal", "minimum"], typer.Option(help="The row's bond strength.")
    ] = "lognormal",
    overwrite: Annotated[bool, typer.Option("--overwrite", help="Replace files that exist.")] = False,
    json: JsonFlag = False,
) -> None:
    """Turn a series of slab tests into design parameters.

    Gives m and k, the bond strength, the end anchors' share, a check of the test programme and the
    calibration of EN 1990. A table of only r_e and r_t calibrates any resistance model. Exits with 3 if the
    tests give no parameter.
    """
    from dashboards.mk_plot import mk_page, mk_plot
    from optimizer.cli import calibrate_text
    from optimizer.evidence.calibration import calibrate
    from optimizer.evidence.calibration.deck_row import deck_row
    from optimizer.evidence.calibration.programme import CHECKLIST
    from optimizer.evidence.calibration.series import evaluate_series
    from optimizer.evidence.calibration.table import pairs, read_sheet, specimens, table_path

    if template:
        _write_template(table or "bode-storck", template, overwrite)
        return
    if not table:
        raise InputError(
            "name a table of tests. `verbund calibrate bode-storck` runs the example, and "
            "`verbund calibrate --template tests.csv` writes it as a table to edit."
        )
    if not 0 <= V_rt <= 1:
        raise InputError("--v-rt is a coefficient of variation from 0 to 1. For 5 %, write 0.05.")
    common, of_sheet = _typed(assignments or [])
    for_row = {"--id": deck_id, "--like": like, "--decks": decks, **of_sheet}
    if not write_deck and (idle := [name for name, value in for_row.items() if value is not None]):
        raise InputError(f"{idle[0]} acts only on the deck row. Add --write-deck FILE.csv, or leave it out.")
    path = table_path(table)
    for file, endings in ((plot, (".svg", ".html")), (write_deck, (".csv",))):
        if file:
            _require_free(file, endings, overwrite, inputs=(path, decks))
    sheet = read_sheet(path)

    if results := pairs(sheet):
        if plot or write_deck or common or residual:
            raise InputError(
                f"{sheet.source} holds r_e and r_t, not slab tests. Give it only --v-rt and --json."
            )
        _remark(sheet.remarks())
        factors = calibrate(*results, V_rt)
        if json:
            print_json(
                {
                    "source": sheet.source,
                    "model_factors": asdict(factors),
                    "standing": calibrate_text.STANDING,
                }
            )
        else:
            say(*calibrate_text.pair_lines(sheet.source, len(results[0]), factors))
        raise typer.Exit(EXIT_FAILS if math.isnan(factors.f_k) else 0)

    tests = specimens(sheet, common, source="" if path == Path(table) else table)
    _remark(tests.remarks)
    series = evaluate_series(tests, fractile=fractile, residual=residual, V_rt=V_rt)
    row = None
    if write_deck and series.gives_parameters:
        name, base = deck_id or write_deck.stem, _deck_like(like, decks)
        row = deck_row(series, name, line=line, fractile=bond, like=base, given=of_sheet)
        _write(write_deck, row.as_csv())
    elif write_deck:
        _remark([f"{write_deck} is not written: the tests give no parameter."])
    if plot:
        remarks = [*series.warnings, *calibrate_text.STANDING]
        _write(plot, mk_plot(series) if plot.suffix.lower() == ".svg" else mk_page(series, remarks))
    if json:
        more = {"checklist": CHECKLIST, "standing": calibrate_text.STANDING, "deck": row and asdict(row)}
        print_json(asdict(series) | more)
    else:
        say(*calibrate_text.series_lines(series))
        if row and write_deck:
            say(*calibrate_text.deck_lines(row, write_deck))
    if not series.gives_parameters:
        raise typer.Exit(EXIT_FAILS)


def _remark(remarks: Iterable[str]) -> None:
    for remark in remarks:
        note(f"note: {remark}")


def _typed(assignments: Sequence[str]) -> tuple[dict[str, Any], dict[str, Any]]:
    """The values for all tests, and those for the deck row."""
    from optimizer.evidence.calibration.deck_row import SHEET_PROPERTIES
    from optimizer.models.slabs.slab_tests import MODEL
    from optimizer.tables.cases import typed_value

    items = {**MODEL.input, **SHEET_PROPERTIES}
    values: dict[str, Any] = {}
    for assignment in assignments:
        name, _, text = (part.strip() for part in assignment.partition("="))
        if not (name and text):
            raise InputError(
                f"{assignment!r} is not NAME=VALUE. Write rules=report, and name only one table."
            )
        if name not in items:
            raise unknown("input", name, items, "verbund models slab_tests")
        if name in values:
            raise InputError(f"{name} is given twice. Keep one value.")
        values[name] = typed_value(items[name], text)
        if name in SHEET_PROPERTIES and not SHEET_PROPERTIES[name].possible(values[name]):
            raise InputError(f"{name} must be {SHEET_PROPERTIES[name].possible_text}.")
    of_sheet = {name: values.pop(name) for name in SHEET_PROPERTIES if name in values}
    return values, of_sheet


def _deck_like(name: str | None, own: Path | None) -> Record | None:
    from optimizer.models.inputs import Row
    from optimizer.models.slabs.slab import MODEL
    from optimizer.tables import read_files

    if name is None:
        return None
    deck = MODEL.with_tables(read_files(MODEL, {"decks": own} if own else {})).input["deck"]
    assert isinstance(deck, Row)
    return deck.catalogue.rows[deck.code(name)]


def _write_template(example: str, file: Path, overwrite: bool) -> None:
    from optimizer.evidence.calibration.table import EXAMPLES

    if example not in EXAMPLES:
        raise unknown("example", example, EXAMPLES)
    _require_free(file, (".csv",), overwrite, inputs=EXAMPLES.values())
    _write(file, EXAMPLES[example].read_text(encoding="utf-8"))
    note(f"Replace its rows with your tests, then run `verbund calibrate {file}`.")


def _require_free(file: Path, endings: Sequence[str], overwrite: bool, inputs: Iterable[Path | None]) -> None:
    """Refuse before anything is written."""
    if file.suffix.lower() not in endings:
        raise InputError(f"{file}: the name must end in {' or '.join(endings)}.")
    if not file.parent.is_dir():
        raise InputError(f"{file}: there is no folder {file.parent}. Create it first.")
    if not file.exists():
        return
    if file.is_dir() or any(it and it.exists() and it.samefile(file) for it in inputs):
        raise InputError(f"{file} is a folder, or a table that this command reads. Choose another name.")
    if not overwrite:
        raise InputError(f"{file} exists. Choose another name, or replace it with --overwrite.")


def _write(file: Path, text: str) -> None:
    write_text(file, text)
    note(f"wrote {file}")
