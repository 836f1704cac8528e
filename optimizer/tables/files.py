"""A user's own decks, sections and fibre tests."""

from collections.abc import Callable, Mapping
from pathlib import Path

from optimizer.errors import InputError, located, unknown
from optimizer.models.catalogue import Record
from optimizer.models.model import Model
from optimizer.tables import limits
from optimizer.tables.reader import read_table


def read_files(
    model: Model, files: Mapping[str, Path], tell: Callable[[str], None] = lambda remark: None
) -> dict[str, list[Record]]:
    """The rows of each file, by its key under `[files]`, checked and ready for `model.with_tables`.

    `tell` hears of ignored columns and of anything else that was not read.
    """
    tables: dict[str, list[Record]] = {}
    for key, path in files.items():
        if not model.table_formats:
            raise InputError(f"{path}: {model.name} takes no table of {key}. Leave it out.")
        if key not in model.table_formats:
            raise unknown(f"{model.name} table", key, model.table_formats)
        sheet = read_table(path, model.table_formats[key].columns)
        with located(sheet.source):
            if len(sheet) > limits.OWN_ROWS:
                raise InputError(f"the table has more than {limits.OWN_ROWS:,} rows. Keep those you need.")
            tables[key] = list(sheet.records())
            model.with_tables({key: tables[key]})
        for remark in sheet.remarks():
            tell(remark)
    return tables
