"""The rows of an xlsx workbook.

The sheets' XML is read here, because openpyxl's streaming mode takes several times as long and does not
tell of merged cells, hidden rows, or formulas that were never calculated.
"""

import io
import posixpath
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, timedelta
from functools import partial
from xml.etree.ElementTree import Element, ParseError

from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format

from optimizer.errors import InputError
from optimizer.tables import limits
from optimizer.tables.grid import Cell, Fault, Grid, Layout, Row
from optimizer.tables.numbers import DATE_CURE
from optimizer.tables.sheet_xml import POSITION, SAVE_AGAIN, TRUE, Parser, Stored, local, stored_rows, text_of
from optimizer.tables.units import shifted

_BLOCK = 2**16
_DAY_ZERO = date(1899, 12, 30)
_UNCALCULATED = Fault("this formula was never calculated. Open the file in Excel, and save it again.")


@contextmanager
def _intact() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, ParseError, EOFError, LookupError, ValueError, RuntimeError):
        raise InputError(f"this is no xlsx workbook, or it is damaged. {SAVE_AGAIN}") from None


def workbook_grids(data: bytes) -> list[Grid]:
    """The visible worksheets."""
    with _intact():
        return _Workbook(data).grids()


class _Workbook:
    def __init__(self, data: bytes) -> None:
        self.archive = zipfile.ZipFile(io.BytesIO(data))
        unpacked = sum(part.file_size for part in self.archive.infolist())
        if unpacked > min(limits.UNPACKED_BYTES, max(limits.PIECE_BYTES, limits.PACKING_RATIO * len(data))):
            raise InputError(
                f"the workbook unpacks to {unpacked // limits.MB} MB, beyond the limit. Save it as CSV."
            )
        self.main = dict(self._links("").values())["officeDocument"]
        self.links = self._links(self.main)
        parts = dict(self.links.values())
        self.strings = [_string(text_of(it)) for it in self._elements(parts.get("sharedStrings"), "si")]
        self.kinds = self._number_kinds(parts.get("styles"))
        # Programs that write formulas without calculating them store a zero, and leave this request.
        self.stale = any(it.get("fullCalcOnLoad") in TRUE for it in self._elements(self.main, "calcPr"))

    def grids(self) -> list[Grid]:
        grids = []
        for sheet in self._elements(self.main, "sheet"):
            kind, part = self.links[{local(key): it for key, it in sheet.items()}["id"]]
            if kind == "worksheet" and sheet.get("state", "visible") == "visible":
                layout = Layout()
                grids.append(Grid(partial(self._rows, part, layout), sheet.attrib["name"], layout=layout))
        if len(grids) > limits.SHEETS:
            raise InputError(
                f"the workbook has more than {limits.SHEETS} sheets. Copy the table to a new one."
            )
        return grids

    def _blocks(self, part: str) -> Iterator[bytes]:
        with self.archive.open(part) as stream:
            yield from iter(partial(stream.read, _BLOCK), b"")

    def _elements(self, part: str | None, *names: str) -> Iterator[Element]:
        if part is not None:
            parser = Parser(*names)
            for block in self._blocks(part):
                yield from parser.feed(block)
            parser.close()

    def _links(self, part: str) -> dict[str, tuple[str, str]]:
        """The kind and the path of each part that `part` refers to."""
        folder, name = posixpath.split(part)
        return {
            it.attrib["Id"]: (
                posixpath.basename(it.attrib["Type"]),
                posixpath.normpath(posixpath.join(folder, it.attrib["Target"])).lstrip("/"),
            )
            for it in self._elements(posixpath.join(folder, "_rels", f"{name}.rels"), "Relationship")
        }

    def _number_kinds(self, part: str | None) -> dict[str, str]:
        """The styles that show a number as a date or a percentage."""
        formats, kinds = dict(BUILTIN_FORMATS), dict[str, str]()
        for element in self._elements(part, "numFmts", "cellXfs"):
            if local(element.tag) == "numFmts":
                formats |= {int(it.attrib["numFmtId"]): it.attrib["formatCode"] for it in element}
                continue
            for style, it in enumerate(element):
                code = formats.get(int(it.get("numFmtId", 0)), "")
                shown = re.sub(r'"[^"]*"|\\.', "", code)  # without literal text, such as a unit
                if "%" in shown or is_date_format(shown):
                    kinds[str(style)] = "percent" if "%" in shown else "date"
        return kinds

    def _rows(self, part: str, layout: Layout) -> Iterator[Row]:
        with _intact():
            for number, stored in stored_rows(self._blocks(part), layout):
                if number > limits.ROWS:
                    raise InputError(f"the table has more than {limits.ROWS:,} rows. Split it up.")
                if cells := self._cells(stored):
                    yield number, cells

    def _cells(self, row: list[Stored]) -> list[Cell]:
        """A row up to its last filled cell."""
        cells: list[Cell] = []
        position = -1
        for letters, style, kind, formula, value in row:
            position = POSITION[letters] if letters else position + 1
            if formula and (value == "0" and self.stale if value else kind != "str"):
                cell: Cell = _UNCALCULATED
            elif not value:
                continue
            elif kind in ("", "n"):
                cell = self._special(value, self.kinds[style]) if style in self.kinds else float(value)
            elif (cell := self._special(value, kind)) == "":
                continue
            if position != len(cells):
                if position < len(cells):
                    raise ValueError("cells out of order")
                cells += [""] * (position - len(cells))
            cells.append(cell)
        return cells

    def _special(self, stored: str, kind: str) -> Cell:
        match kind:
            case "s":
                return self.strings[int(stored)]
            case "b":
                return "TRUE" if stored in TRUE else "FALSE"
            case "e":
                return Fault(f"the cell shows the error {stored}. Mend its formula.")
            case "percent":
                return f"{shifted(float(stored), 2):.15e}%"
            case "date" | "d":
                if kind == "date" and 0 <= float(stored) < (date.max - _DAY_ZERO).days:
                    stored = str(_DAY_ZERO + timedelta(float(stored)))
                return Fault(f"Excel has turned this cell into a date or a time. {DATE_CURE}", stored[:10])
        return _string(stored)


def _string(text: str) -> str:
    return text.replace("_x000D_", "").strip()
