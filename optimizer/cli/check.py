"""`verbund check`: verify one design, or one for each row of a table."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from optimizer.cli.terminal import EXIT_FAILS, JsonFlag, note, print_json, say
from optimizer.errors import InputError

if TYPE_CHECKING:
    from optimizer.models.model import Model


def _table_option(help: str) -> Any:
    return typer.Option(metavar="TABLE", help=help)


def command(
    model_name: Annotated[
        str, typer.Argument(metavar="MODEL", help="One of `verbund models`, or your own as FILE.py:NAME.")
    ],
    assignments: Annotated[
        list[str] | None,
        typer.Argument(metavar="NAME=VALUE", help="Inputs, such as L=4,5. The rest keep their defaults."),
    ] = None,
    cases: Annotated[Path | None, _table_option("A CSV or xlsx file with a design in each row.")] = None,
    decks: Annotated[Path | None, _table_option("Your own decks.")] = None,
    sections: Annotated[Path | None, _table_option("Your own steel sections.")] = None,
    fibre_table: Annotated[Path | None, _table_option("Your supplier's beam tests.")] = None,
    json: JsonFlag = False,
) -> None:
    """Verify one design, or one for each row of a table.

    One design that fails exits with 3. With --cases, each NAME=VALUE holds for all rows, and the exit code
    is 0 once every row is evaluated.
    """
    from optimizer.study.model_source import load_model
    from optimizer.tables import read_files
    from optimizer.tables.cases import typed_value

    model = load_model(model_name, Path.cwd())
    typed = _split(assignments or [])
    options = {"decks": decks, "sections": sections, "fibre_table": fibre_table}
    files = {key: path for key, path in options.items() if path}
    for key in model.table_formats.keys() & typed.keys() - files.keys():  # a user's model may add a table
        files[key] = Path(typed.pop(key))
    model = model.with_tables(read_files(model, files, _remark))
    values = {name: typed_value(model.find_input(name), text) for name, text in typed.items()}
    for hint in model.unit_hints(values):
        _remark(hint)
    if cases:
        _check_cases(model, cases, values, files, json)
    else:
        _check_one(model, values, files, json)


def _remark(text: str) -> None:
    note(f"note: {text}")


def _split(assignments: Iterable[str]) -> dict[str, str]:
    typed: dict[str, str] = {}
    for assignment in assignments:
        name, equals, text = (part.strip() for part in assignment.partition("="))
        if name.lower().endswith((".csv", ".xlsx")):
            raise InputError(f"{assignment!r} is not NAME=VALUE. For a table, write --cases {assignment}.")
        if not (name and equals and text):
            raise InputError(
                f"{assignment!r} is not NAME=VALUE. Write L=4.5, with no spaces around the sign, "
                'and quote a value that has spaces: "section=IPE 330".'
            )
        if name in typed:
            raise InputError(f"{name} is given twice. Keep one value, or list the designs with --cases.")
        typed[name] = text
    return typed


def _remark_on_idle(model: Model, inputs: Mapping[str, Any], given: Collection[str]) -> None:
    """Say which of the values and tables given on the command line change nothing."""
    from optimizer.models.inputs import applies
    from optimizer.tables.cases import idle_text, words_taken

    words = words_taken(model, inputs)
    for item in model.inputs:
        if item.name in given and not applies(item.when, words):
            _remark(idle_text(item))


def _check_one(model: Model, values: Mapping[str, Any], files: Iterable[str], json: bool) -> None:
    from optimizer.cli import design_text
    from optimizer.models.design import design_at

    inputs = model.encode(values)
    _remark_on_idle(model, inputs, {*values, *files})
    evaluation = model.evaluate(inputs)
    design = design_at(evaluation)
    if json:
        print_json({"model": model.name, **design})
    else:
        say(*design_text.note_lines(model, design, values))
    if not design["outputs"]["feasible"]:
        raise typer.Exit(EXIT_FAILS)


def _check_cases(
    model: Model, path: Path, values: Mapping[str, Any], files: Iterable[str], json: bool
) -> None:
    from optimizer.cli.cases_json import json_pieces
    from optimizer.cli.cases_text import report_blocks
    from optimizer.tables.cases import read_cases, words_taken

    cases = read_cases(model, path, values)
    for remark in cases.remarks:
        _remark(remark)
    _remark_on_idle(model, cases.inputs, {*values, *files})
    if json:
        for line in model.standing_for(words_taken(model, cases.inputs)):
            _remark(line)
        for piece in json_pieces(model, cases):
            print(piece, end="")
    else:
        for lines in report_blocks(model, cases):
            say(*lines)
