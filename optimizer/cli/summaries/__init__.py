"""A result as an engineer's note. Each kind has a module with `parts(result)`, a list of paragraphs."""

from importlib import import_module

import typer

from optimizer.cli.design_text import STANDING_TITLE, bullets, paragraphs
from optimizer.cli.terminal import EXIT_FAILS, note, print_json, say, wrapped
from optimizer.results.result import Result
from optimizer.results.wording import question, unfinished_text

_MODULES = {"grid": "sweep", "samples": "sweep"}


def summary_lines(result: Result) -> list[str]:
    asked = [
        wrapped(text, f"  {label + ':':<15}")
        for label, _, text in (it.partition(": ") for it in question(result.problem))
    ]
    if result.complete:
        with result.reading():
            parts = import_module(f"{__name__}.{_MODULES.get(result.kind, result.kind)}").parts(result)
    else:
        parts = [[wrapped(unfinished_text(result))]]
    design = result.summary.get("printed")
    return paragraphs(
        [wrapped(result.title), *asked],
        *parts,
        bullets("Notes on the study", result.notices),
        bullets(STANDING_TITLE, design["standing"] if design else result.standing),
        [f"Stored in {result.path}. `verbund dashboard` explores it."],
    )


def present(result: Result, *, as_json: bool) -> None:
    """Print the summary, and exit with 3 if no design passes."""
    if not as_json:
        say(*summary_lines(result))
    else:
        print_json(result.summary)
        if not result.complete:
            note(unfinished_text(result))
    if "nearest_miss" in result.summary:
        raise typer.Exit(EXIT_FAILS)
