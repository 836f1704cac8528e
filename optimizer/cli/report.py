"""`verbund report`"""

from pathlib import Path
from typing import Annotated

import typer

from optimizer.cli.terminal import note
from optimizer.errors import InputError


def command(
    result: Annotated[Path, typer.Argument(help="A result that `verbund run` stored.")],
    file: Annotated[Path, typer.Argument(help="NAME.html. An old one is replaced.")],
    model: Annotated[
        str | None,
        typer.Option(
            metavar="FILE.py:NAME", help="Run this model of your own, for the map and the example design."
        ),
    ] = None,
) -> None:
    """Write a result as one self-contained, printable page.

    It holds the question, the answer, drawings, every check, the map, warnings, standing and every input.
    """
    from dashboards.report import report_html
    from optimizer.results.atomic import write_text
    from optimizer.results.result import open_result
    from optimizer.results.wording import unfinished_text
    from optimizer.study.model_source import load_model

    if file.suffix.lower() not in (".html", ".htm"):
        raise InputError(f"{file}: the name must end in .html. For a PDF, print that page from a browser.")
    opened = open_result(result)
    trusted = [load_model(model, Path.cwd())] if model else []
    name = opened.problem.model.name
    if trusted and opened.attributes["shipped_model"]:
        raise InputError(f"{result} was computed with the shipped model {name}. Leave --model out.")
    if trusted and trusted[0].name != name:
        raise InputError(f"--model {model} is called {trusted[0].name}, but {result} needs the model {name}.")
    write_text(file, report_html(opened, trusted=trusted))
    note(f"wrote {file}")
    if not opened.complete:
        note(f"note: {unfinished_text(opened)}")
    if not (trusted or opened.attributes["shipped_model"]):
        note(f"note: it shows stored values only. To run your model {name}, add --model FILE.py:NAME.")
