"""The rows of a CSV file."""

import csv
import re
from collections.abc import Iterator
from functools import partial
from typing import TextIO, cast

from optimizer.errors import InputError
from optimizer.tables import limits
from optimizer.tables.decoding import encoding_of, text_stream
from optimizer.tables.grid import Grid, Row

DELIMITERS = ";\t,|"
_DECLARATION = re.compile(r'\ufeff*"?sep=([^\w\n"])"?[;,\t ]*\n', re.IGNORECASE)
_END = "\0"
"""A last line of our own, which an unclosed quotation mark swallows."""


def delimited_grids(data: bytes) -> list[Grid]:
    """The file split at each delimiter that it may have, or at the one that its `sep=` line declares."""
    encoding = encoding_of(data)
    if max(data.count(b"\n"), data.count(b"\r")) > limits.ROWS:
        raise InputError(f"the table has more than {limits.ROWS:,} rows. Split it up.")
    declared = _DECLARATION.fullmatch(text_stream(data, encoding).readline(limits.COLUMNS))
    return [
        Grid(partial(_rows, data, encoding, delimiter, bool(declared)), delimiter=delimiter)
        for delimiter in (declared[1] if declared else DELIMITERS)
    ]


def _rows(data: bytes, encoding: str, delimiter: str, skip_first: bool) -> Iterator[Row]:
    lines = text_stream(data, encoding)
    if skip_first:
        lines.readline()
    number = int(skip_first)
    try:
        for cells in csv.reader(_bounded(lines), delimiter=delimiter, skipinitialspace=True):
            if cells and cells[-1].endswith(_END):
                if cells == [_END]:
                    return
                raise csv.Error
            number += 1
            if "".join(cells).strip(" \t\xa0\x1a\ufeff\u200b"):
                yield cast(Row, (number, cells))
    except csv.Error:
        raise InputError(
            f'row {number + 1} has a quotation mark (") that is never closed, or a cell of more than '
            f"{limits.CELL_CHARACTERS:,} characters. Close the mark, or shorten the cell."
        ) from None


def _bounded(stream: TextIO) -> Iterator[str]:
    while line := stream.readline(limits.LINE_CHARACTERS + 1):
        if len(line) > limits.LINE_CHARACTERS:
            raise InputError(f"a line has more than {limits.LINE_CHARACTERS:,} characters. Is this a table?")
        yield line
    yield _END
