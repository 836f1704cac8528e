"""`verbund export`"""

from pathlib import Path
from typing import Annotated

import typer

from optimizer.cli.terminal import EXIT_FAILS, note


def command(
    result: Annotated[Path, typer.Argument(help="A result that `verbund run` stored.")],
    file: Annotated[Path, typer.Argument(help="NAME.csv, NAME.xlsx or NAME.nc. An old one is replaced.")],
    passing: Annotated[bool, typer.Option("--passing", help="Only the designs that pass.")] = False,
    decimal_comma: Annotated[
        bool,
        typer.Option(
            "--decimal-comma", "--semicolon", help="CSV with semicolons and decimal commas, for German Excel."
        ),
    ] = False,
    answer: Annotated[
        bool, typer.Option("--answer", help="Only the answer, laid out to read: a span-load table as a grid.")
    ] = False,
) -> None:
    """Write a result as CSV, xlsx or NetCDF, by the file's ending.

    Each design is a row that `verbund check MODEL --cases FILE` reads back. A workbook also holds the
    answer, and the study's inputs, warnings and standing. Exits with 3 if --passing leaves no design.
    """
    from optimizer.results.export import export
    from optimizer.results.result import open_result

    opened = open_result(result)
    done = export(opened, file, passing=passing, decimal_comma=decimal_comma, answer=answer)
    count = f"{done.designs or 0:,} {'passing ' * passing}design{'s' * (done.designs != 1)}"
    note(f"wrote {file}: {'the answer' if answer else count}.")
    for text in done.caveats:
        note(f"note: {text}")
    if file.suffix.lower() == ".csv" and not answer:  # the other files carry it
        for text in opened.standing:
            note(f"standing: {text}")
    if done.tables:
        tables = " ".join(f'"{key}={place}"' for key, place in done.tables.items())
        note(f"note: the study used your own tables. To check the designs again, add {tables}")
    if passing and not done.designs:
        raise typer.Exit(EXIT_FAILS)
