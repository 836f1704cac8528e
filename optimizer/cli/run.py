"""`verbund run`"""

from pathlib import Path
from typing import Annotated

import typer

from optimizer.cli.terminal import EXIT_INTERRUPTED, JsonFlag, note


def command(
    study: Annotated[str, typer.Argument(help="A study file, or the name of a shipped study.")],
    out: Annotated[
        Path | None, typer.Option(metavar="RESULT", help="Where to store the result. Default: STUDY.zarr.")
    ] = None,
    workers: Annotated[
        int | None,
        typer.Option(metavar="N", help="Worker processes. They pay from about ten seconds of work."),
    ] = None,
    scheduler: Annotated[str | None, typer.Option(metavar="ADDRESS", help="Use this dask cluster.")] = None,
    overwrite: Annotated[
        bool, typer.Option("--overwrite", help="Replace an existing result, once the new one is finished.")
    ] = False,
    as_json: JsonFlag = False,
) -> None:
    """Run a study, or resume an unfinished one."""
    try:
        from optimizer.cli.progress import progress_bar
        from optimizer.cli.summaries import present
        from optimizer.engine.run import run

        with progress_bar() as progress:
            result = run(
                study, out, workers=workers, scheduler=scheduler, overwrite=overwrite, progress=progress
            )
    except KeyboardInterrupt:
        note("Stopped. What is finished is kept: run the same command again to resume.")
        raise typer.Exit(EXIT_INTERRUPTED) from None
    present(result, as_json=as_json)
