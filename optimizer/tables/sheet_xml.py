"""The XML inside a workbook, read as a stream: elements by name, and a worksheet's cells as stored."""

import re
from collections.abc import Iterable, Iterator
from typing import Any
from xml.etree.ElementTree import Element, XMLPullParser

from optimizer.errors import InputError
from optimizer.tables import limits
from optimizer.tables.grid import LETTERS, Area, Layout

POSITION = {letters: position for position, letters in enumerate(LETTERS)}
TRUE = ("1", "true")
SAVE_AGAIN = "Open it in Excel, and save it as .xlsx or CSV."
Stored = tuple[str, str, str, str, str]
"""A cell's column letters, style, type, formula mark and value. Any of them may be empty."""

_ROW_START = b"<row "
_PLAIN_ROW = re.compile(r'r="(\d+)"((?: [\w:]+="[^"]*")*)>(.*)</row>\s*', re.DOTALL)
_PLAIN_CELL = re.compile(
    r'<c r="([A-Z]+)\d+"(?: s="(\d+)")?(?: t="(\w+)")?'
    r"(?: ?/>|>(?:(<f)(?:[^>]*/>|[^>]*>[^<]*</f>))?(?:<v>|<is><t>)([^<&]+)(?:</v>|</t></is>)</c>)"
)


def local(tag: str) -> str:
    return tag.rpartition("}")[2]


def text_of(string: Element) -> str:
    """Plain or rich text, without its phonetic guide."""
    parts = (it for it in string if local(it.tag) != "rPh")
    return "".join(it.text or "" for part in parts for it in part.iter() if local(it.tag) == "t")


class Parser:
    """Finds the elements of some names in blocks of XML. Each is emptied once it was seen."""

    def __init__(self, *names: str) -> None:
        self._names = names
        self._parser: Any = XMLPullParser()
        self._wanted: dict[str, bool] = {}
        self._held = 0

    def feed(self, block: bytes) -> Iterator[Element]:
        self._held += len(block)
        if self._held > limits.PIECE_BYTES or b"<!DOCTYPE" in block:
            raise InputError(f"the workbook is not built as Excel builds one. {SAVE_AGAIN}")
        self._parser.feed(block)
        for _, element in self._parser.read_events():
            if (found := self._wanted.get(element.tag)) is None:
                found = self._wanted[element.tag] = local(element.tag) in self._names
            if found:
                yield element
                element.clear()
                self._held = 0

    def close(self) -> None:
        self._parser.close()


def stored_rows(blocks: Iterable[bytes], layout: Layout) -> Iterator[tuple[int, list[Stored]]]:
    """Each row's number and cells. What is merged or hidden goes into `layout`.

    A row in the usual form is read by a pattern, which is several times as fast; the parser gets the rest.
    """
    parser, number = Parser("row", "col", "mergeCell"), 0
    for piece in _cut_at_rows(blocks):
        if plain := _plain_row(piece):
            number = plain[0]
            yield plain
            continue
        for element in parser.feed(piece):
            hidden, tag = element.get("hidden") in TRUE, local(element.tag)
            if tag == "row":
                number = int(element.get("r", number + 1))
                if hidden:
                    layout.hidden_rows.add(number)
                yield number, [_stored(it) for it in element if local(it.tag) == "c"]
            elif tag == "mergeCell":
                layout.merged.append(_area(element.attrib["ref"]))
            elif hidden:
                layout.hidden_columns.append(
                    range(int(element.attrib["min"]) - 1, int(element.attrib["max"]))
                )
    parser.close()


def _cut_at_rows(blocks: Iterable[bytes]) -> Iterator[bytes]:
    """The same bytes, in pieces that begin where a row does."""
    rest = b""
    for block in blocks:
        head, *tails = (rest + block).split(_ROW_START)
        pieces = [head, *(_ROW_START + tail for tail in tails)]
        rest = pieces.pop() if tails and len(tails[-1]) < limits.MB else b""
        yield from pieces
    yield rest


def _plain_row(piece: bytes) -> tuple[int, list[Stored]] | None:
    if piece.startswith(_ROW_START) and piece.rstrip().endswith(b"</row>"):
        row = _PLAIN_ROW.fullmatch(piece.decode(), len(_ROW_START))
        if row and not ("hidden" in row[2] and 'hidden="false"' not in row[2]):
            cells = _PLAIN_CELL.findall(row[3])
            if 0 < len(cells) == row[3].count("<c"):
                return int(row[1]), cells
    return None


def _stored(cell: Element) -> Stored:
    parts = {local(it.tag): it for it in cell}
    value = text_of(parts["is"]) if "is" in parts else parts["v"].text or "" if "v" in parts else ""
    letters = cell.get("r", "").rstrip("0123456789")
    return letters, cell.get("s", ""), cell.get("t", ""), "f" * ("f" in parts), value


def _area(name: str) -> Area:
    corners = re.findall(r"([A-Z]+)([0-9]+)", name)
    (left, top), (right, bottom) = corners[0], corners[-1]
    return Area(name, range(int(top), int(bottom) + 1), range(POSITION[left], POSITION[right] + 1))
