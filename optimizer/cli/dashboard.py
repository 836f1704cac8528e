"""`verbund dashboard`"""

import os
import sys
from pathlib import Path
from typing import Annotated

import typer

from optimizer.cli.terminal import note, say
from optimizer.errors import InputError

DEFAULT_PORT = 5006
PASSWORD_VARIABLE = "VERBUND_PASSWORD"


def command(
    path: Annotated[
        Path, typer.Argument(metavar="[RESULT or FOLDER]", help="A result to open, or a folder to serve.")
    ] = Path(),
    port: Annotated[
        int, typer.Option(metavar="N", min=0, max=65535, help="The port; 0 takes any free one.")
    ] = DEFAULT_PORT,
    address: Annotated[
        str,
        typer.Option(
            metavar="HOST",
            help=f"Where to listen. Any but loopback needs a password: {PASSWORD_VARIABLE}, or a prompt.",
        ),
    ] = "127.0.0.1",
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Do not open a browser.")] = False,
    model: Annotated[
        list[str] | None,
        typer.Option(metavar="FILE.py:NAME", help="Trust your own model, to recompute it and to run it."),
    ] = None,
) -> None:
    """Explore results and set up studies in a browser."""
    folder, first = folder_and_result(path)
    password = password_for(address)

    import webbrowser
    from threading import Thread

    from dashboards.server.folder import Folder, Trusted
    from dashboards.server.runs import Runs
    from dashboards.server.serve import serve

    served = Folder(folder, [Trusted.load(name) for name in model or ()])
    if first:
        served.opened(first)

    def ready(url: str) -> None:
        note(f"Serving the results and studies in {served.path}. Ctrl-C stops it.")
        say(url)
        sys.stdout.flush()
        if not no_browser:
            Thread(target=webbrowser.open, args=[url], daemon=True).start()

    serve(Runs(served), first=first, address=address, port=port, password=password, ready=ready)


def folder_and_result(path: Path) -> tuple[Path, str]:
    """A result is served from the folder that holds it."""
    if not path.exists() and Path(f"{path}.zarr").exists():
        path = Path(f"{path}.zarr")
    if not path.is_dir():
        cause = "is a file" if path.exists() else "does not exist"
        raise InputError(f"{path} {cause}. Name a result that `verbund run` wrote, or a folder.")
    path = path.resolve()
    return (path.parent, path.name) if path.suffix == ".zarr" or (path / "zarr.json").exists() else (path, "")


def password_for(address: str) -> str | None:
    """The password leaves the environment, so that no study's process inherits it."""
    from dashboards.server.gate import is_loopback

    password = os.environ.pop(PASSWORD_VARIABLE, "")
    if password or is_loopback(address):
        return password or None
    if sys.stdin and sys.stdin.isatty():
        return str(typer.prompt("Password for visitors", hide_input=True, confirmation_prompt=True, err=True))
    raise InputError(
        f"other machines can reach --address {address}, so the dashboard needs a password. "
        f"Set {PASSWORD_VARIABLE}, or start it from a terminal to be asked for one."
    )
