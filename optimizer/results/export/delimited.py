"""CSV as Excel opens it: UTF-8 with a mark, and lines that end in CR LF."""

import codecs
import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial
from typing import Any, BinaryIO

import numpy as np

from optimizer.results.export.cells import FORMULA_LIKE, Texts, digits, interleaved, spelt
from optimizer.results.export.designs import Designs
from optimizer.results.export.sheets import Row, cell

_NEEDS_QUOTES = re.compile(r'[",;|\t\r\n]')
_LINE_END = b"\r\n"


@dataclass(frozen=True)
class Dialect:
    delimiter: bytes
    mark: bytes

    def texts(self, values: Any) -> Texts:
        return spelt(values, partial(digits, mark=self.mark), _text)

    def line(self, row: Row) -> bytes:
        return self.delimiter.join(self._one(cell(it).value) for it in row) + _LINE_END

    def _one(self, value: Any) -> bytes:
        if isinstance(value, float):
            return bytes(self.texts(np.array(value))[0])
        return _text(value).encode(errors="replace")


POINT, COMMA = Dialect(b",", b"."), Dialect(b";", b",")


def _text(value: Any) -> str:
    if value is None or value != value:
        return ""
    if isinstance(value, bool):
        return "TRUE" if value else "FALSE"
    text = str(value).replace("\0", "")
    text = f"'{text}" if FORMULA_LIKE.match(text) else text
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text


def write_rows(file: BinaryIO, rows: Iterable[Row], dialect: Dialect) -> None:
    file.write(codecs.BOM_UTF8 + b"".join(map(dialect.line, rows)))


def write_csv(file: BinaryIO, designs: Designs, dialect: Dialect) -> None:
    write_rows(file, [[designs.header(it) for it in designs.columns]], dialect)
    for block in designs.blocks():
        texts = [dialect.texts(block[it.name]) for it in designs.columns]
        parts = [part for column in texts for part in (column, dialect.delimiter)]
        file.write(interleaved([*parts[:-1], _LINE_END], len(texts[0])))
