"""Exported files, read by other code than ours."""

import csv

import openpyxl

FORMS = {"csv": ["out.csv"], "decimal comma": ["out.csv", "--decimal-comma"], "xlsx": ["out.xlsx"]}


def sheet_rows(file, name):
    return [list(row) for row in openpyxl.load_workbook(file)[name].values]


def sheet_text(file, name):
    return " ".join(
        " ".join(str(it) for row in sheet_rows(file, name) for it in row if it is not None).split()
    )


def records(file):
    """The designs by header, with numbers as floats, flags as booleans and None for an empty cell."""
    if str(file).endswith(".xlsx"):
        header, *rows = sheet_rows(file, "Designs")
    else:
        with open(file, encoding="utf-8-sig", newline="") as stream:  # noqa: PTH123
            delimiter = stream.readline()[len("id")]
            stream.seek(0)
            header, *rows = csv.reader(stream, delimiter=delimiter)
        rows = [[_value(it, "," if delimiter == ";" else ".") for it in row] for row in rows]
    return [dict(zip(header, row, strict=True)) for row in rows]


def _value(text, mark):
    try:
        return float(text.replace(".", "!").replace(",", ".") if mark == "," else text)
    except ValueError:
        return {"TRUE": True, "FALSE": False, "": None}.get(text, text)
