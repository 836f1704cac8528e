"""A result as a workbook: the answer, the designs, the study, the columns' meanings and the user's tables."""

from collections import Counter
from collections.abc import Iterator
from typing import BinaryIO

import numpy as np

from optimizer.errors import InputError
from optimizer.results.export import xlsx
from optimizer.results.export.about import columns_sheet, own_tables, study_sheet
from optimizer.results.export.answers import answer_sheet
from optimizer.results.export.designs import Column, Designs
from optimizer.results.export.sheets import Look, heads

DESIGNS = "Designs"
MOST_FROZEN = 4
_NUMBER_WIDTH, _EXACT_WIDTH = 12, 22


def refuse_too_large(designs: Designs) -> None:
    if designs.count >= xlsx.MOST_ROWS:
        cure = "" if designs.passing else ", or only the passing designs (--passing)"
        raise InputError(
            f"{designs.count:,} designs are too many for Excel, which holds {xlsx.MOST_ROWS - 1:,} rows "
            f"below a header. Export them as .csv or .nc{cure}."
        )


def write_workbook(file: BinaryIO, designs: Designs, *, answer_only: bool = False) -> None:
    book, answer = xlsx.Workbook(file), answer_sheet(designs.result)
    order = [answer.name] if answer else []
    with book.archive:
        warned = None
        if not answer_only:
            warned = _add_designs(book, designs)
            order.append(DESIGNS)
        others = [study_sheet(designs, warned), *([] if answer_only else [columns_sheet(designs)])]
        others += own_tables(designs).values()
        for sheet in filter(None, [answer, *others]):
            book.add(sheet)
        book.close([*order, *(it.name for it in others)])


def _add_designs(book: xlsx.Workbook, designs: Designs) -> Counter[str]:
    """Write the designs, and count their warnings on the way."""
    columns, warned = designs.columns, Counter[str]()
    headers = [designs.header(it) for it in columns]
    looks = [_look(designs, it) for it in columns]

    def rows() -> Iterator[bytes]:
        yield xlsx.row_xml(1, heads(*headers))
        number = 2
        for block in designs.blocks():
            values = [block[it.name] for it in columns]
            yield xlsx.block_xml(number, values, looks)
            number += len(values[0])
            for name in (it.output.name for it in designs.problem.model.advisories):
                warned[name] += int(np.count_nonzero(block[name]))

    widths = [
        max(1.1 * len(header) + 5, _width(designs, it, look))  # the filter's button takes some room
        for it, header, look in zip(columns, headers, looks, strict=True)
    ]
    leading = sum(it.role in ("id", "varied") for it in columns)
    frozen = (1, leading if leading <= MOST_FROZEN and sum(widths[:leading]) < xlsx.WIDEST else 1)
    book.stream(DESIGNS, rows(), widths, frozen, filtered=designs.count + 1)
    return +warned


def _look(designs: Designs, column: Column) -> Look:
    """Inputs and objectives show all their digits: rounded for display, they could be on the unsafe side."""
    if column.role in ("varied", "fixed"):
        variable = designs.problem.varied.get(column.name)
        if column.role == "fixed":
            values = [designs.fixed[column.name]]
        elif variable and variable.discrete:
            values = variable.written()
        else:
            return "exact"
        long = any(not isinstance(it, str) and len(repr(it)) > xlsx.PLAIN_CHARACTERS for it in values)
        return "exact" if long else "plain"
    if column.name.startswith("u_"):
        return "utilisation"
    if column.name in (it.name for it in designs.problem.objectives):
        return "exact"
    return "plain" if column.role == "id" else "amount"


def _width(designs: Designs, column: Column, look: Look) -> float:
    problem = designs.problem
    output = problem.model.output.get(column.name)
    words = output.choices if output else problem.words.get(column.name, [])
    if column.name == "stopped_by":
        words = [it["stopped_by"] for it in designs.result.summary["cells"]]
    longest = min(1.1 * max(map(len, words), default=0) + 2, xlsx.WIDEST)
    return max(longest, _EXACT_WIDTH if look == "exact" else _NUMBER_WIDTH)
