"""`verbund new`"""

from pathlib import Path
from typing import Annotated

import typer

from optimizer.cli.terminal import columns, note, say
from optimizer.errors import InputError, unknown


def command(
    name: Annotated[
        str | None, typer.Argument(metavar="[MODEL or STUDY]", help="A model, or a shipped study to copy.")
    ] = None,
    out: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Where to write. Default: NAME.toml.")
    ] = None,
) -> None:
    """Write a commented study file to start from. Alone, list the shipped studies."""
    from optimizer.models.registry import model_names
    from optimizer.study.file import load_study, shipped_studies
    from optimizer.study.model_source import load_model
    from optimizer.study.template import template

    shipped = shipped_studies()
    if name is None:
        studies = {name: load_study(path) for name, path in shipped.items()}
        rows = [(name, it.model, it.job, it.title) for name, it in studies.items()]
        say(
            "Shipped studies. `verbund run NAME` runs one, and `verbund new NAME` copies it here to edit.",
            *columns(sorted(rows, key=lambda row: model_names().index(row[1]))),
        )
        return
    if name in shipped:
        text = shipped[name].read_text(encoding="utf-8")
    elif name in model_names() or ".py" in name:
        text = template(load_model(name, Path()), name)
    else:
        raise unknown("model or shipped study", name, [*model_names(), *shipped], "verbund new")
    path = out or Path(f"{name.rpartition(':')[2]}.toml")
    if path.exists() and (path.is_dir() or path.stat().st_size):
        raise InputError(f"{path} exists, and is left alone. Choose another name with --out.")
    path.write_text(text, encoding="utf-8")
    say(text.rstrip("\n"))
    note(f"Wrote {path}. Edit it, then: verbund run {path}")
