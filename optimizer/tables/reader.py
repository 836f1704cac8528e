"""Finding the table in a file: its format, its delimiter or worksheet, and its header."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from itertools import chain, islice
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from optimizer.errors import InputError, located, unknown
from optimizer.models.catalogue import Column
from optimizer.tables import limits
from optimizer.tables.body import Body
from optimizer.tables.decoding import read_bytes
from optimizer.tables.delimited import delimited_grids
from optimizer.tables.grid import Grid, Row
from optimizer.tables.headers import Field, Vocabulary, with_units_row
from optimizer.tables.sheet import Sheet

_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


class _Table(NamedTuple):
    """A grid, and the row that is most like a header in it."""

    grid: Grid
    header: Row
    score: int
    rows_above: int


def read_table(path: Path, columns: Sequence[Column], *, known: Iterable[str] = ()) -> Sheet:
    """Those of `columns` that a CSV file or a workbook has. `book.xlsx#Floors` names a worksheet.

    Other columns are ignored, unless they are nearly a column's name and not among `known`.
    """
    vocabulary = Vocabulary(columns, known)
    path, worksheet = _file_and_worksheet(path)
    with located(str(path)):
        grids = _grids(read_bytes(path, limits.TABLE_BYTES), worksheet)
        table = _choose(grids, vocabulary, path)
    source = f"{path}, sheet {table.grid.sheet!r}" if table.grid.sheet else str(path)
    with located(source):
        sheet = _read(table, vocabulary, source)
    if table.grid.sheet and len(grids) > 1:
        sheet.notes.append("the workbook's other sheets are not read.")
    for name in (it.name for it in columns if it.required):
        if name not in sheet.columns:
            raise InputError(
                f"{source}: the header in row {table.header[0]} lacks the column {name}. Add it."
            )
        if not (filled := sheet.filled(name)).all():
            raise InputError(
                f"{sheet.place(int(filled.argmin()), name)}: every row needs its {name}. Fill it in."
            )
    return sheet


def _file_and_worksheet(path: Path) -> tuple[Path, str]:
    name, _, worksheet = path.name.partition("#")
    if worksheet and name.lower().endswith((".xlsx", ".xlsm")) and not path.exists():
        return path.with_name(name), worksheet
    return path, ""


def _grids(data: bytes, worksheet: str) -> list[Grid]:
    """What a file holds decides how it is read, whatever its name ends in."""
    if data.startswith(_OLD_EXCEL):
        raise InputError("this is an old .xls workbook, or has a password. Save it as plain .xlsx or as CSV.")
    if not data.startswith(_ZIP):
        return delimited_grids(data)
    from optimizer.tables.workbook import workbook_grids

    grids = workbook_grids(data)
    named = [it for it in grids if it.sheet.casefold() == worksheet.casefold()]
    if worksheet and not named:
        raise unknown("sheet", worksheet, (it.sheet for it in grids))
    return named or grids


def _choose(grids: Sequence[Grid], vocabulary: Vocabulary, path: Path) -> _Table:
    """The delimiter or the worksheet that gives the best header."""
    tables = [table for grid in grids if (table := _best_header(grid, vocabulary))]
    if not tables:
        for grid in grids:
            next(grid.rows(), None)  # raises if the first row is broken rather than absent
        raise InputError("the file is empty. It needs a header row of names, and a row for each entry.")
    best = max(tables, key=_merit)
    rivals = [it.grid.sheet for it in tables if it.grid.sheet and it.score > best.score / 2]
    if len(rivals) > 1:
        raise InputError(
            f"the sheets {', '.join(map(repr, rivals))} each hold such a table. "
            f"Name the one to read: `{path.name}#{rivals[0]}`."
        )
    return best


def _merit(table: _Table) -> tuple[int, int]:
    return table.score, sum(cell != "" for cell in table.header[1])


def _best_header(grid: Grid, vocabulary: Vocabulary) -> _Table | None:
    tables = []
    with suppress(InputError):  # the wrong delimiter may break a row; a real fault shows again in reading
        for above, row in enumerate(islice(grid.rows(), limits.HEADER_ROWS)):
            tables.append(_Table(grid, row, vocabulary.score(row[1][: limits.COLUMNS]), above))
    named = [it for it in tables if it.score]
    return max(named, key=lambda it: it.score) if named else max(tables, key=_merit, default=None)


def _read(table: _Table, vocabulary: Vocabulary, source: str) -> Sheet:
    number, cells = table.header
    if any(cell != "" for cell in cells[limits.COLUMNS :]):
        raise InputError(f"the table has more than {limits.COLUMNS:,} columns. Delete those you do not need.")
    header = vocabulary.read((number, cells[: limits.COLUMNS]))
    if not table.score:
        for _ in islice(table.grid.rows(), limits.HEADER_ROWS):  # a broken row may hide the header
            pass
        raise InputError(
            f"no header row was found. One of the first {limits.HEADER_ROWS} rows must name the columns, "
            f"each in a cell of its own, such as {', '.join(islice(vocabulary.columns, 5))}."
        )
    rows = islice(table.grid.rows(), table.rows_above + 1, None)
    first = list(islice(rows, 1))
    fields = with_units_row(header.fields, first[0]) if first else None
    body = Body(table.grid, table.header, fields or header.fields)
    columns, row_numbers = body.read(rows if fields else chain(first, rows))
    notes = [*header.notes, *body.notes.values(), *_layout_notes(table.grid, header.fields, row_numbers)]
    if table.rows_above:
        notes.insert(0, f"the header is row {number}; what stands above it is not read.")
    positions = {it.column.name: it.position for it in header.fields}
    return Sheet(source, columns, positions, row_numbers, [*header.ignored, *body.unnamed], notes)


def _layout_notes(grid: Grid, fields: Sequence[Field], row_numbers: NDArray[np.int_]) -> list[str]:
    """What is hidden is read, and said so. Merged cells look filled but are empty, and are refused."""
    for area in grid.layout.merged:
        first, last = np.searchsorted(row_numbers, [area.rows.start, area.rows.stop])
        if first < last and any(it.position in area.columns for it in fields):
            raise InputError(f"the cells {area.name} are merged. Unmerge them, and give each its own value.")
    notes = []
    if rows := np.intersect1d(row_numbers, np.array(list(grid.layout.hidden_rows), dtype=int)).tolist():
        notes.append(f"hidden rows are read too ({len(rows)}, from row {rows[0]}).")
    if names := [
        it.column.name for it in fields if any(it.position in at for at in grid.layout.hidden_columns)
    ]:
        notes.append(f"hidden columns are read too: {', '.join(names)}.")
    return notes
