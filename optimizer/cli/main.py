"""The entry point: the list of commands, and how errors become exit codes."""

import gc
import io
import os
import sys
from importlib import import_module
from typing import Annotated

import typer

from optimizer.cli.terminal import EXIT_BAD_REQUEST, EXIT_CUT_SHORT, note
from optimizer.errors import InputError, RunError

COMMANDS = ("run", "dashboard", "check", "models", "new", "show", "export", "report", "validate", "calibrate")

app = typer.Typer(
    no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None
)
for _name in COMMANDS:
    app.command(_name)(import_module(f"optimizer.cli.{_name}").command)


def _print_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(f"verbund {version('verbund')}")
        raise typer.Exit


@app.callback()
def verbund(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Find the composite floor with the least steel or fibres that passes every check.

    Start with `verbund new`, which lists ready-made studies. Exit codes: 0 done; 2 the request is wrong;
    3 the design fails, or no design passes.
    """


def main() -> None:
    gc.set_threshold(50_000)  # or the collector takes a sixth of the time that imports need
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a console that is not UTF-8 must not end the run
            stream.reconfigure(errors="replace")
    try:
        app(prog_name="verbund")
    except InputError as error:
        note(f"error: {error}")
        sys.exit(EXIT_BAD_REQUEST)
    except RunError as error:
        note(f"error: {error}")
        sys.exit(EXIT_CUT_SHORT)
    except OSError as error:
        place = f"{os.fsdecode(error.filename)}: " if error.filename else ""
        note(f"error: {place}{error.strerror or error}.")
        sys.exit(EXIT_BAD_REQUEST)
