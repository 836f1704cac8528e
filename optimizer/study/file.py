"""Finding and reading study files."""

import os
import re
import tomllib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from optimizer.errors import InputError, nearest
from optimizer.study.schema import Study
from optimizer.tables import read_text

LONGEST_STUDY = 1_000_000
"""Characters."""
DEEPEST_NESTING = 20


def shipped_studies() -> dict[str, Path]:
    """The ready-made studies by name. A wheel holds them inside the package, a checkout beside it."""
    package = Path(__file__).parents[1]
    folder = package / "studies" if (package / "studies").is_dir() else package.parent / "studies"
    return {path.stem: path for path in sorted(folder.glob("*.toml"))}


def find_study(name: str | os.PathLike[str]) -> Path:
    """A study file by its path, or a shipped one by name."""
    path, shipped = Path(name), shipped_studies()
    for candidate in (path, Path(f"{path}.toml")):
        if candidate.is_file():
            return candidate
    if str(name) in shipped:
        return shipped[str(name)]
    if path.is_dir():
        raise InputError(f"{path} is a folder, not a study file. `verbund show` prints a result.")
    guess = nearest(str(name), [*shipped, *map(str, path.parent.glob("*.toml"))])
    hint = f" Did you mean {guess!r}?" if guess else ""
    raise InputError(
        f"there is no study file or shipped study {str(name)!r}.{hint} `verbund new` lists them."
    )


def load_study(name: str | os.PathLike[str]) -> Study:
    """The study in a file, or a shipped one by name."""
    path = find_study(name)
    return parse_study(read_text(path), path)


def parse_study(text: str, path: Path) -> Study:
    with in_file(path, text):
        if len(text) > LONGEST_STUDY:
            raise InputError(
                f"a study file may have {LONGEST_STUDY:,} characters. Use ranges for long lists."
            )
        if re.search(
            rf"(?:[\[{{][^\]}}\[{{]*){{{DEEPEST_NESTING}}}|^\s*\[?(?:\w+\.){{{DEEPEST_NESTING}}}", text, re.M
        ):
            raise InputError(
                f"lists and tables are nested {DEEPEST_NESTING} deep or more. A study needs two levels."
            )
        try:
            keys = tomllib.loads(text)
        except (ValueError, RecursionError) as error:
            raise InputError(f"this is not valid TOML: {error}.{_syntax_hint(text, str(error))}") from None
        return Study(**keys)._read_from(path, text)


def _syntax_hint(text: str, message: str) -> str:
    at = re.search(r"at line (\d+)", message)
    line = text.split("\n")[int(at[1]) - 1].strip() if at else ""
    if re.search("[\u201c\u201d\u201e\u2018\u2019]", line):
        cure = 'Use straight quotes: "...".'
    elif re.search(r"=\s*-?\d+,\d", line):
        cure = "Write decimals with a point: 7.5."
    elif "\\" in line:
        cure = "Write paths with / in place of the backslash."
    elif re.search(r"=\s*\[?\s*[A-Za-z]", line):
        cure = 'Put words in quotes: deck = "hody".'
    elif re.search(r"=\s*[\d.]+\s*[A-Za-z]", line):
        cure = "Leave the unit out; `verbund models MODEL` lists each input's unit."
    else:
        cure = "Each line is `key = value` or a `[table]`, and each key stands once."
    return f" The line reads `{line[:100]}`. {cure}" if line else f" {cure}"


@contextmanager
def in_file(path: Path | None, text: str) -> Iterator[None]:
    """Put the file, and the line where it can be found, in front of an error about `[table] key`."""
    try:
        yield
    except InputError as error:
        if path is None:
            raise
        raise InputError(f"{path}{_line_of(str(error), text)}: {error}") from None


def _line_of(message: str, text: str) -> str:
    place = re.match(r"(?:\[(\w+)\])?(?: ?(\w+):)?", message)
    assert place
    misspelt = re.search(r"unknown key '([^']+)'", message)
    wanted = [name for name in (place[1], place[2] or (misspelt and misspelt[1])) if name]
    table: list[str] = []
    for number, line in enumerate(text.split("\n"), start=1):
        header = re.match(r"\s*\[\s*(\w+)\s*\]", line)
        key = re.match(r'\s*"?(\w+)"?\s*=', line)
        table = [header[1]] if header else table
        if (header and table == wanted) or (key and [*table, key[1]] == wanted):
            return f", line {number}"
    return ""
