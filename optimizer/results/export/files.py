"""Choosing the format and the place of an export."""

import os
import tomllib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path, PureWindowsPath
from typing import BinaryIO, Literal

from numpy.typing import ArrayLike

from optimizer.errors import InputError
from optimizer.results.atomic import replacing
from optimizer.results.export.about import caveats, own_tables
from optimizer.results.export.answers import answer_sheet
from optimizer.results.export.delimited import COMMA, POINT, write_csv, write_rows
from optimizer.results.export.designs import Designs
from optimizer.results.export.workbook import refuse_too_large, write_workbook
from optimizer.results.result import Result, read_attributes

ENDINGS = (".csv", ".xlsx", ".nc")


@dataclass(frozen=True)
class Exported:
    designs: int | None
    """How many the file holds; None if it holds only the answer."""
    caveats: list[str]
    tables: dict[str, str]
    """Where `verbund check` finds each of the user's own tables, by its key under `[files]`."""


def write_designs(
    result: Result,
    target: str | os.PathLike[str] | BinaryIO,
    format: Literal["csv", "xlsx"],
    *,
    rows: ArrayLike | None = None,
    passing: bool = False,
    decimal_comma: bool = False,
) -> int:
    """Write designs to a path, or to a binary file that stays open, and return how many.

    `rows` are positions in `result.dataset["feasible"]`, flattened, in the order wanted; None is all.
    Designs that were never computed and empty cells are left out. `decimal_comma` gives CSV semicolons too.
    Raises InputError, before anything is written, if there are too many for Excel.
    """
    if format not in ("csv", "xlsx"):
        raise InputError(f"designs are written as csv or xlsx, not as {format!r}.")
    designs = Designs(result, rows, passing=passing)
    if format == "xlsx":
        refuse_too_large(designs)
    with ExitStack() as stack:
        file = stack.enter_context(_opened(Path(target))) if isinstance(target, str | os.PathLike) else target
        if format == "xlsx":
            write_workbook(file, designs)
        else:
            write_csv(file, designs, COMMA if decimal_comma else POINT)
    return designs.count


def export(
    result: Result, path: Path, *, passing: bool = False, decimal_comma: bool = False, answer: bool = False
) -> Exported:
    """Write the designs, or with `answer` only the answer, in the format that the file's ending names."""
    ending = _ending(path, passing=passing, decimal_comma=decimal_comma, answer=answer)
    _refuse_own_table(result, path)
    designs, dialect = Designs(result, passing=passing), COMMA if decimal_comma else POINT
    if answer:
        if not (sheet := answer_sheet(result)):
            why = "is a sweep, whose answer is its designs" if result.complete else "is UNFINISHED"
            raise InputError(f"{result.path} {why}. Leave --answer out.")
        with _opened(path) as file:
            if ending == ".xlsx":
                write_workbook(file, designs, answer_only=True)
            else:
                write_rows(file, sheet.rows, dialect)
        return Exported(None, caveats(designs, rows=False), {})
    if ending == ".nc":
        return _export_netcdf(designs, path)
    tables = own_tables(designs)
    if ending == ".xlsx":
        refuse_too_large(designs)
        with _opened(path) as file:
            write_workbook(file, designs)
        return Exported(
            designs.count, caveats(designs), {key: f"{path}#{it.name}" for key, it in tables.items()}
        )
    beside = {key: path.with_suffix(f".{it.name}.csv") for key, it in tables.items()}
    for other in beside.values():
        _refuse_own_table(result, other)
    with ExitStack() as stack:  # no file is replaced until all are written
        file = stack.enter_context(_opened(path))
        for key, table in tables.items():
            write_rows(stack.enter_context(_opened(beside[key])), table.rows, dialect)
        write_csv(file, designs, dialect)
        file.flush()
    return Exported(designs.count, caveats(designs), {key: str(it) for key, it in beside.items()})


def _refuse_own_table(result: Result, path: Path) -> None:
    """A result does not know where its study lay, so the file's name decides."""
    with result.reading():
        files = tomllib.loads(result.attributes["study"]).get("files", {})
    for key, file in files.items():
        name = PureWindowsPath(file).name.casefold()
        if path.exists() and path.name.casefold() in (name, name.partition("#")[0]):
            raise InputError(
                f"{path} is named in the study's [files] as {key}, and stays. Choose another name."
            )


def _export_netcdf(designs: Designs, path: Path) -> Exported:
    from optimizer.results.export.netcdf import keeps_grid, write_netcdf

    texts = caveats(designs, rows=not keeps_grid(designs))
    with _opened(path) as file:
        write_netcdf(file, designs, texts)
    return Exported(designs.count, texts, {})


def _ending(path: Path, *, passing: bool, decimal_comma: bool, answer: bool) -> str:
    ending = path.suffix.lower()
    if ending not in ENDINGS:
        raise InputError(f"{path}: the name must end in .csv, .xlsx or .nc (NetCDF), which sets the format.")
    if decimal_comma and ending != ".csv":
        raise InputError(
            f"--decimal-comma is for CSV; a {ending} file holds numbers as numbers. Leave it out."
        )
    if answer and (passing or ending == ".nc"):
        raise InputError("--answer writes a .csv or .xlsx file without the designs, and takes no --passing.")
    return ending


@contextmanager
def _opened(path: Path) -> Iterator[BinaryIO]:
    for folder in path.resolve().parents:
        if read_attributes(folder):
            raise InputError(f"{path} would lie inside the result {folder.name}. Choose a place outside it.")
    with replacing(path) as file:
        yield file
