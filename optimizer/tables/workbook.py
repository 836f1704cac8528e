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
from typing import Any
from xml.etree.ElementTree import Element, ParseError, XMLPullParser

from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format

from optimizer.errors import InputError
from optimizer.tables import limits
from optimizer.tables.grid import LETTERS, Area, Cell, Fault, Grid, Layout, Row
from optimizer.tables.numbers import DATE_CURE
from optimizer.tables.units import shifted

_POSITION = {letters: position for position, letters in enumerate(LETTERS)}
_TRUE = ("1", "true")
_BLOCK = 2**16
_DAY_ZERO = date(1899, 12, 30)
_SAVE_AGAIN = "Open it in Excel, and save it as .xlsx or CSV."
_UNCALCULATED = Fault("this formula was never calculated. Open the file in Excel, and save it again.")


@contextmanager
def _intact() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, ParseError, EOFError, LookupError, ValueError, RuntimeError):
        raise InputError(f"this is no xlsx workbook, or it is damaged. {_SAVE_AGAIN}") from None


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
        self.strings = [_text(it) for it in self._elements(parts.get("sharedStrings"), "si")]
        self.kinds = self._number_kinds(parts.get("styles"))
        # Programs that write formulas without calculating them store a zero, and leave this request.
        self.stale = any(it.get("fullCalcOnLoad") in _TRUE for it in self._elements(self.main, "calcPr"))

    def grids(self) -> list[Grid]:
        grids = []
        for sheet in self._elements(self.main, "sheet"):
            kind, part = self.links[{_local(key): it for key, it in sheet.items()}["id"]]
            if kind == "worksheet" and sheet.get("state", "visible") == "visible":
                layout = Layout()
                grids.append(Grid(partial(self._rows, part, layout), sheet.attrib["name"], layout=layout))
        if len(grids) > limits.SHEETS:
            raise InputError(
                f"the workbook has more than {limits.SHEETS} sheets. Copy the table to a new one."
            )
        return grids

    def _elements(self, part: str | None, *names: str) -> Iterator[Element]:
        """The elements of these names in one part of the archive. Each is emptied once it was seen."""
        if part is None:
            return
        parser: Any = XMLPullParser()
        wanted: dict[str, bool] = {}
        held = 0
        with self.archive.open(part) as stream:
            while block := stream.read(_BLOCK):
                held += len(block)
                if held > limits.PIECE_BYTES or b"<!DOCTYPE" in block:
                    raise InputError(f"{part} in the workbook is not as Excel writes it. {_SAVE_AGAIN}")
                parser.feed(block)
                for _, element in parser.read_events():
                    if (found := wanted.get(element.tag)) is None:
                        found = wanted[element.tag] = _local(element.tag) in names
                    if found:
                        yield element
                        element.clear()
                        held = 0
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

    def _number_kinds(self, part: str | None) -> dict[str | None, str]:
        """The styles that show a number as a date or a percentage."""
        formats, kinds = dict(BUILTIN_FORMATS), dict[str | None, str]()
        for element in self._elements(part, "numFmts", "cellXfs"):
            if _local(element.tag) == "numFmts":
                formats |= {int(it.attrib["numFmtId"]): it.attrib["formatCode"] for it in element}
                continue
            for style, it in enumerate(element):
                code = formats.get(int(it.get("numFmtId", 0)), "")
                shown = re.sub(r'"[^"]*"|\\.', "", code)  # without literal text, such as a unit
                if "%" in shown or is_date_format(shown):
                    kinds[str(style)] = "percent" if "%" in shown else "date"
        return kinds

    def _rows(self, part: str, layout: Layout) -> Iterator[Row]:
        number = 0
        with _intact():
            for element in self._elements(part, "row", "col", "mergeCell"):
                hidden, tag = element.get("hidden") in _TRUE, _local(element.tag)
                if tag == "row":
                    number = int(element.get("r", number + 1))
                    if number > limits.ROWS:
                        raise InputError(f"the table has more than {limits.ROWS:,} rows. Split it up.")
                    if hidden:
                        layout.hidden_rows.add(number)
                    if cells := self._cells(element):
                        yield number, cells
                elif tag == "mergeCell":
                    layout.merged.append(_area(element.attrib["ref"]))
                elif hidden:
                    layout.hidden_columns.append(
                        range(int(element.attrib["min"]) - 1, int(element.attrib["max"]))
                    )

    def _cells(self, row: Element) -> list[Cell]:
        """A row up to its last filled cell."""
        cells: list[Cell] = []
        namespace = row.tag.removesuffix("row")
        value_tag, position = f"{namespace}v", -1
        for element in row:
            name = element.get("r")
            position = _POSITION[name.rstrip("0123456789")] if name else position + 1
            stored, kind = element.findtext(value_tag), element.get("t", "n")
            if stored == "0" and self.stale and element.find(f"{namespace}f") is not None:
                stored = None
            if stored and kind == "n" and element.get("s") not in self.kinds:
                cell: Cell = float(stored)
            elif stored:
                cell = self._special(stored, self.kinds[element.get("s")] if kind == "n" else kind)
            elif element.find(f"{namespace}f") is not None and (stored is None or kind != "str"):
                cell = _UNCALCULATED
            else:
                cell = "".join(_text(it) for it in element.iterfind(f"{namespace}is"))
            if cell != "":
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
                return "TRUE" if stored in _TRUE else "FALSE"
            case "e":
                return Fault(f"the cell shows the error {stored}. Mend its formula.")
            case "percent":
                return f"{shifted(float(stored), 2):.15e}%"
            case "date" | "d":
                if kind == "date" and 0 <= float(stored) < (date.max - _DAY_ZERO).days:
                    stored = str(_DAY_ZERO + timedelta(float(stored)))
                return Fault(f"Excel has turned this cell into a date or a time. {DATE_CURE}", stored[:10])
        return stored.strip()


def _local(tag: str) -> str:
    return tag.rpartition("}")[2]


def _text(string: Element) -> str:
    """Plain or rich text, without its phonetic guide."""
    parts = (it for it in string if _local(it.tag) != "rPh")
    text = "".join(it.text or "" for part in parts for it in part.iter() if _local(it.tag) == "t")
    return text.replace("_x000D_", "").strip()


def _area(name: str) -> Area:
    corners = re.findall(r"([A-Z]+)([0-9]+)", name)
    (left, top), (right, bottom) = corners[0], corners[-1]
    return Area(name, range(int(top), int(bottom) + 1), range(_POSITION[left], _POSITION[right] + 1))
