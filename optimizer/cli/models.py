"""`verbund models`"""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from optimizer.cli.terminal import JsonFlag, columns, print_json, say, wrapped
from optimizer.errors import unknown
from optimizer.text import number_text

if TYPE_CHECKING:
    from optimizer.models.inputs import Row
    from optimizer.models.model import Model

LISTED_NUMBERS = 7
"""A catalogue's first so many number columns are printed; `--json` has all."""


def command(
    name: Annotated[
        str | None, typer.Argument(metavar="[MODEL]", help="A model, or a catalogue: decks, sections.")
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """List the models; or one's inputs, outputs, limits and standing; or the decks or sections."""
    from optimizer.models.inputs import Row
    from optimizer.models.registry import get_model, model_names
    from optimizer.study.model_source import load_model

    if name and (name in model_names() or ".py" in name):
        document, lines = _model(load_model(name, Path()))
    else:
        models = [get_model(it) for it in model_names()]
        catalogues: dict[str, dict[str, Row]] = {}
        for model in models:
            for item in model.inputs:
                if isinstance(item, Row):
                    catalogues.setdefault(item.format.key, {})[model.name] = item
        if name and name not in catalogues:
            raise unknown("model or catalogue", name, [*model_names(), *catalogues])
        document, lines = _catalogue(catalogues[name]) if name else _overview(models, list(catalogues))
    if as_json:
        print_json(document)
    else:
        say(*lines)


def _overview(models: list[Model], catalogues: list[str]) -> tuple[Any, list[str]]:
    lines = [
        "Models. `verbund models MODEL` gives one's inputs, checks, limits and standing.",
        *columns((it.name, it.title) for it in models),
        "Catalogues: " + ", ".join(f"`verbund models {key}`" for key in catalogues) + ".",
    ]
    return [{"name": it.name, "title": it.title} for it in models], lines


def _model(model: Model) -> tuple[Any, list[str]]:
    from optimizer.models.reference import reference_tables
    from optimizer.results.declaration import declaration_of

    lines = [f"{model.name}: {model.title}".rstrip(": ")]
    for table in reference_tables(model):
        lines += ["", table.title, *columns([table.header, *table.rows])]
    return declaration_of(model), lines


def _catalogue(users: dict[str, Row]) -> tuple[Any, list[str]]:
    """`users` holds, for each model that takes the catalogue, its input."""
    catalogue = next(iter(users.values())).catalogue
    serves = [[model for model, item in users.items() if not item.gaps(name)] for name in catalogue.names]
    shown = [it for it in catalogue.format.columns if not it.text][:LISTED_NUMBERS]
    rows = [
        (name, *(number_text(row.get(it.name, "")) for it in shown), " ".join(models))
        for name, row, models in zip(catalogue.names, catalogue.rows, serves, strict=True)
    ]
    header = [("name", *(it.name for it in shown), "has the data for"), ("", *(it.unit for it in shown), "")]
    lines = [
        *columns([*header, *rows], right=range(1, len(shown) + 1), wrap=False),
        wrapped(catalogue.caveat),
    ]
    return [{**row, "models": models} for row, models in zip(catalogue.rows, serves, strict=True)], lines
