"""`verbund validate`"""

from __future__ import annotations

from dataclasses import asdict
from typing import TYPE_CHECKING, Annotated

import typer

from optimizer.cli.terminal import JsonFlag, bar, columns, print_json, say, width, wrapped

if TYPE_CHECKING:
    from optimizer.evidence.compare import Comparison, Validation

HALF_BAR = 5
BAR_REACH = 0.5
"""The distance of a mean from 1 that fills one side of its bar."""


def command(
    model: Annotated[str | None, typer.Argument(metavar="[MODEL]", help="By default, every model.")] = None,
    as_json: JsonFlag = False,
) -> None:
    """Compare the models with the published tests."""
    from optimizer.cli.design_text import STANDING_TITLE, bullets, paragraphs
    from optimizer.evidence.compare import validate
    from optimizer.evidence.wording import LEGEND, findings
    from optimizer.models.registry import model_names

    found = [validate(name) for name in (model_names() if model is None else [model])]
    if as_json:
        print_json({"models": [asdict(it) | {"findings": findings(it)} for it in found]})
        return
    tested = [it for it in found if it.comparisons]
    legend = f"{LEGEND} A bar shows the mean from {1 - BAR_REACH:g} to {1 + BAR_REACH:g}, with 1 at |."
    say(
        *paragraphs(
            [wrapped(legend)] if tested else [],
            *(part for it in tested for part in _model_parts(it)),
            *(bullets(f"In brief: {it.model}, {it.title}", findings(it)) for it in found),
            bullets(STANDING_TITLE, found[0].standing if model else ()),
        )
    )


def _model_parts(validation: Validation) -> list[list[str]]:
    from optimizer.evidence.wording import by_series

    heading = f"{validation.model}: {validation.title}"
    return [
        [wrapped(heading), "=" * min(len(heading), width()), *map(wrapped, validation.remarks)],
        *map(_series_lines, by_series(validation.comparisons)),
    ]


def _series_lines(series: list[Comparison]) -> list[str]:
    from optimizer.evidence.wording import HEADER, cells, series_heading, series_notes

    # Each heading takes two lines, so that the table fits a narrow terminal.
    above, _, below = zip(*(it.rpartition(" ") for it in HEADER), strict=True)
    rows = [(*above, ""), (*below, "")]
    for it in series:
        *figures, marks = cells(it)
        short, spare = (bar(side * (it.mean - 1) / BAR_REACH, HALF_BAR) for side in (-1, 1))
        rows.append((*figures, f"{short[::-1]}|{spare}", marks))
    return [
        wrapped(series_heading(series[0])),
        *columns(rows, right=range(1, len(HEADER) - 1), wrap=False),
        *(wrapped(text, "  - ") for text in series_notes(series)),
    ]
