"""The parts of an xlsx file (ECMA-376).

The XML is written here, because openpyxl cuts numbers to 16 digits, which can change a verdict, and takes
a Python call for each cell.
"""

import math
import re
import zipfile
from collections.abc import Iterable, Mapping, Sequence
from functools import partial
from textwrap import wrap
from typing import Any, BinaryIO
from xml.sax.saxutils import escape, quoteattr

import numpy as np
from numpy.typing import NDArray

from optimizer.results.export.cells import FORMULA_LIKE, Texts, digits, interleaved, spelt
from optimizer.results.export.sheets import Cell, Look, Row, Sheet, cell
from optimizer.tables.grid import LETTERS
from optimizer.tables.limits import CELL_CHARACTERS

MOST_ROWS = 1_048_576
PLAIN_CHARACTERS = 10
"""A longer number would be rounded for display by Excel's general format."""
WIDEST = 60
WIDEST_HEAD = 18
"""A longer heading wraps."""

_SCHEMAS = "http://schemas.openxmlformats.org"
_MAIN = f'xmlns="{_SCHEMAS}/spreadsheetml/2006/main"'
_LINKS = f"{_SCHEMAS}/officeDocument/2006/relationships"
_PROLOGUE = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_LIKE_AN_ESCAPE = re.compile("_(?=x[0-9A-Fa-f]{4}_)")

_FONTS = ("", "<b/>", '<color rgb="FF666666"/>', '<i/><color rgb="FF9C0006"/>')
_FILLS = ("FFDDE5EE", "FFFBE5E5")
_LOOKS: dict[Look, tuple[int, int, str, str]] = {  # font, fill (0: none), number format, alignment
    "plain": (0, 0, "General", "center"),
    "title": (1, 0, "General", "left"),
    "head": (1, 2, "General", "center"),
    "prose": (0, 0, "General", "left"),
    "faint": (2, 0, "General", "center"),
    "gap": (3, 3, "General", "center"),
    "flag": (0, 0, '"TRUE";"TRUE";"FALSE"', "center"),
    "amount": (0, 0, "[>=1000]0;[>=0.01]0.0###;General", "center"),
    "exact": (0, 0, "0.0################", "left"),
    "utilisation": (0, 0, '[<=1.000000001]0.000;[Red][<1.001]"1.001";[Red]0.000', "center"),
    "share": (0, 0, "0.000", "center"),
    "percent": (0, 0, "0.0###%", "center"),
}
_STYLE = {look: 2 * at + 1 for at, look in enumerate(_LOOKS)}
"""Style 0 is Excel's own. After each look comes the same for text that must stay text when it is edited."""


class Workbook:
    """Worksheets are written in any order, and then listed by `close`."""

    def __init__(self, file: BinaryIO) -> None:
        self.archive = zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1)
        self._parts: dict[str, str] = {}

    def add(self, sheet: Sheet) -> None:
        widths = _widths(sheet.rows)
        rows = (row_xml(number, row, _lines(row, widths)) for number, row in enumerate(sheet.rows, 1))
        self.stream(sheet.name, rows, widths, sheet.frozen, fit=True)

    def stream(
        self,
        name: str,
        rows: Iterable[bytes],
        widths: Sequence[float],
        frozen: tuple[int, int],
        *,
        fit: bool = False,
        filtered: int = 0,
    ) -> None:
        """`fit` prints the sheet one page wide; `filtered` is the number of rows under a filter."""
        part = self._parts[name] = f"worksheets/sheet{len(self._parts) + 1}.xml"
        columns = "".join(
            f'<col min="{at}" max="{at}" width="{width:.1f}" customWidth="1"/>'
            for at, width in enumerate(widths, 1)
        )
        area = f"A1:{LETTERS[len(widths) - 1]}{filtered}"
        opening = (
            f'{_PROLOGUE}<worksheet {_MAIN}><sheetPr><pageSetUpPr fitToPage="{fit:d}"/></sheetPr>'
            + f'<dimension ref="{area}"/>' * bool(filtered)
            + f'<sheetViews><sheetView workbookViewId="0">{_pane(*frozen)}</sheetView></sheetViews>'
            f"<cols>{columns}</cols><sheetData>"
        )
        closing = (
            "</sheetData>"
            + f'<autoFilter ref="{area}"/>' * bool(filtered)
            + '<pageSetup paperSize="9" orientation="landscape" fitToHeight="0"/></worksheet>'
        )
        large = filtered * len(widths) * 100 > zipfile.ZIP64_LIMIT
        with self.archive.open(f"xl/{part}", "w", force_zip64=large) as file:
            file.write(opening.encode())
            file.writelines(rows)
            file.write(closing.encode())

    def close(self, order: Sequence[str]) -> None:
        parts = [self._parts[name] for name in order]
        sheets = "".join(
            f'<sheet name={quoteattr(name)} sheetId="{at}" r:id="rId{at}"/>'
            for at, name in enumerate(order, 1)
        )
        kinds = dict.fromkeys(parts, "worksheet") | {"styles.xml": "styles"}
        types = "".join(
            f'<Override PartName="/xl/{part}" '
            f'ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.{kind}+xml"/>'
            for part, kind in (kinds | {"workbook.xml": "sheet.main"}).items()
        )
        files = {
            "[Content_Types].xml": f'<Types xmlns="{_SCHEMAS}/package/2006/content-types"><Default '
            f'Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
            f'<Default Extension="xml" ContentType="application/xml"/>{types}</Types>',
            "_rels/.rels": _links({"xl/workbook.xml": "officeDocument"}),
            "xl/_rels/workbook.xml.rels": _links(kinds),
            "xl/workbook.xml": f'<workbook {_MAIN} xmlns:r="{_LINKS}"><bookViews><workbookView/></bookViews>'
            f"<sheets>{sheets}</sheets></workbook>",
            "xl/styles.xml": _styles(),
        }
        for name, text in files.items():
            self.archive.writestr(name, _PROLOGUE + text)


def _links(kinds: Mapping[str, str]) -> str:
    links = "".join(
        f'<Relationship Id="rId{at}" Type="{_LINKS}/{kind}" Target="{part}"/>'
        for at, (part, kind) in enumerate(kinds.items(), 1)
    )
    return f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">{links}</Relationships>'


def _styles() -> str:
    codes = dict.fromkeys(code for _, _, code, _ in _LOOKS.values() if code != "General")
    numbers = {code: number for number, code in enumerate(codes, 164)}
    own = '<xf numFmtId="0" fontId="0" fillId="0" borderId="0"/>'
    lists = {
        "numFmts": [
            f'<numFmt numFmtId="{it}" formatCode={quoteattr(code)}/>' for code, it in numbers.items()
        ],
        "fonts": [f'<font>{font}<sz val="11"/><name val="Calibri"/></font>' for font in _FONTS],
        "fills": [f'<fill><patternFill patternType="{it}"/></fill>' for it in ("none", "gray125")]
        + [
            f'<fill><patternFill patternType="solid"><fgColor rgb="{it}"/></patternFill></fill>'
            for it in _FILLS
        ],
        "borders": ["<border><left/><right/><top/><bottom/><diagonal/></border>"],
        "cellStyleXfs": [own],
        "cellXfs": [own]
        + [
            f'<xf numFmtId="{numbers.get(code, 0)}" fontId="{font}" fillId="{fill}" borderId="0" xfId="0" '
            f'quotePrefix="{guarded}" applyNumberFormat="1" applyFont="1" applyFill="1" applyAlignment="1">'
            f'<alignment horizontal="{side}" wrapText="{look == "head":d}"/></xf>'
            for look, (font, fill, code, side) in _LOOKS.items()
            for guarded in (0, 1)
        ],
        "cellStyles": ['<cellStyle name="Normal" xfId="0" builtinId="0"/>'],
    }
    body = "".join(f'<{tag} count="{len(items)}">{"".join(items)}</{tag}>' for tag, items in lists.items())
    return f"<styleSheet {_MAIN}>{body}</styleSheet>"


def _pane(rows: int, columns: int) -> str:
    if not rows:
        return ""
    across, corner = (f'xSplit="{columns}" ', "bottomRight") if columns else ("", "bottomLeft")
    return (
        f'<pane {across}ySplit="{rows}" topLeftCell="{LETTERS[columns]}{rows + 1}" activePane="{corner}" '
        'state="frozen"/>'
    )


def _widths(rows: Iterable[Row]) -> list[float]:
    """Wide enough for every value. What ends a row at the left margin may run on."""
    lengths: dict[int, int] = {0: 0}
    for row in rows:
        for at, (value, look) in enumerate(map(cell, row)):
            length = len(str(value))
            if look in ("title", "prose") and at == len(row) - 1:
                length = 0
            elif look == "head" and isinstance(value, str):
                length = min(length, WIDEST_HEAD)
            elif look in ("utilisation", "share", "percent"):
                length = len("12.3456%")
            lengths[at] = max(lengths.get(at, 0), length)
    return [min(max(1.1 * lengths[at], 6), WIDEST) + 2 for at in range(len(lengths))]


def _lines(row: Row, widths: Sequence[float]) -> int:
    """How many lines the headings of a row wrap into."""
    headings = (
        (it.value, width) for it, width in zip(map(cell, row), widths, strict=False) if it.look == "head"
    )
    return max((len(wrap(str(text), int(width) - 2)) for text, width in headings), default=1)


def row_xml(number: int, row: Row, lines: int = 1) -> bytes:
    height = f' ht="{15 * lines}" customHeight="1"' * (lines > 1)
    cells = (f'<c r="{LETTERS[at]}{number}{_content(*_shown_whole(cell(it)))}' for at, it in enumerate(row))
    return f'<row r="{number}"{height}>{"".join(cells)}</row>'.encode()


def _shown_whole(item: Cell) -> Cell:
    long = isinstance(item.value, float) and len(repr(item.value)) > PLAIN_CHARACTERS
    return Cell(item.value, "exact") if long and item.look == "plain" else item


def block_xml(first: int, columns: Sequence[NDArray[Any]], looks: Sequence[Look]) -> bytes:
    """Whole columns as the rows from number `first` on."""
    numbers = digits(first + np.arange(len(columns[0])))
    parts: list[Texts | bytes] = [b'<row r="', numbers, b'">']
    for letters, values, look in zip(LETTERS, columns, looks, strict=False):
        content = spelt(values, partial(_numbers, look), partial(_content, look=look))
        parts += [f'<c r="{letters}'.encode(), numbers, content]
    return interleaved([*parts, b"</row>"], len(numbers))


def _numbers(look: Look, values: NDArray[Any]) -> Texts:
    return np.strings.add(np.strings.add(f'" s="{_STYLE[look]}"><v>'.encode(), digits(values)), b"</v></c>")


def _content(value: Any, look: Look) -> str:
    """A cell from the end of its address on. Text is stored as text, and so is never a formula."""
    style = _STYLE["flag" if isinstance(value, bool) else look]
    if value is None or value == "" or value != value:
        return f'" s="{style}"/>'
    if isinstance(value, bool):
        return f'" s="{style}" t="b"><v>{value:d}</v></c>'
    if isinstance(value, int | float) and math.isfinite(value):
        return f'" s="{style}"><v>{value}</v></c>'
    text = _NOT_IN_XML.sub("\N{REPLACEMENT CHARACTER}", str(value))[: CELL_CHARACTERS // 2]
    style += bool(FORMULA_LIKE.match(text))
    spaces = ' xml:space="preserve"' * (text != text.strip())
    text = _LIKE_AN_ESCAPE.sub("_x005F_", escape(text, {"\r": "&#13;"}))
    return f'" s="{style}" t="inlineStr"><is><t{spaces}>{text}</t></is></c>'
