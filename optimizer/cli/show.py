"""`verbund show`"""

from pathlib import Path
from typing import Annotated

import typer

from optimizer.cli.terminal import JsonFlag


def command(
    result: Annotated[Path, typer.Argument(help="A result that `verbund run` stored.")],
    as_json: JsonFlag = False,
) -> None:
    """Print a result's summary again."""
    from optimizer.cli.summaries import present
    from optimizer.results.result import open_result

    present(open_result(result), as_json=as_json)
