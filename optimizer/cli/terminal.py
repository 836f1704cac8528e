"""Writing to the terminal: results to standard output, everything else to standard error."""

import json
import re
import shutil
import sys
import textwrap
from collections.abc import Iterable, Sequence
from typing import Annotated, Any

import typer

from optimizer.text import json_ready

EXIT_CUT_SHORT = 1
EXIT_BAD_REQUEST = 2
EXIT_FAILS = 3
EXIT_INTERRUPTED = 130
JsonFlag = Annotated[bool, typer.Option("--json", help="Print one JSON document.")]

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")


def _plain(text: str) -> str:
    """Users' text must not steer the terminal."""
    return _CONTROL.sub("?", text)


def width() -> int:
    return max(60, min(shutil.get_terminal_size((110, 24)).columns, 120))


def say(*lines: str) -> None:
    """Print lines as they are."""
    print(_plain("\n".join(lines)))


def note(text: str) -> None:
    print(_plain(text), file=sys.stderr)


def print_json(document: Any) -> None:
    print(json.dumps(json_ready(document), indent=1, allow_nan=False))


def wrapped(text: str, first: str = "") -> str:
    """A paragraph that fits the terminal. `first` opens it, and later lines hang under its end."""
    return textwrap.fill(
        text,
        width(),
        initial_indent=first,
        subsequent_indent=" " * len(first),
        break_long_words=False,
        break_on_hyphens=False,
    )


def columns(rows: Iterable[Sequence[str]], *, right: Iterable[int] = (), wrap: bool = True) -> list[str]:
    """Rows as aligned, indented lines. The columns in `right` align right; the last one wraps."""
    rows, right = list(rows), set(right)
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = []
    for row in rows:
        cells = [it.rjust(widths[at]) if at in right else it.ljust(widths[at]) for at, it in enumerate(row)]
        first = "  ".join(["", *cells[:-1], ""])
        fits = not wrap or len(first) + len(row[-1]) <= width() or len(first) > width() - 25
        lines.append((first + cells[-1]).rstrip() if fits else wrapped(row[-1], first))
    return lines


def bar(share: float, length: int = 20) -> str:
    """A bar filled to `share` of its length, in characters that the console can show."""
    full, empty = "█·" if (sys.stdout.encoding or "").lower().startswith("utf") else "#."
    filled = round(length * min(share, 1.0)) if share > 0 else 0
    return full * filled + empty * (length - filled)
