"""Printed values as tests. In a table, `ref_<output>` is a value to meet within the row's tolerance."""

import csv
from pathlib import Path

import numpy as np

from optimizer.models.inputs import Number
from optimizer.models.registry import get_model

DATA = Path(__file__).parent / "data"


def read_rows(path):
    with Path(path).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def evaluate_rows(model, rows):
    """All rows in one call. Columns named like inputs are inputs; an empty cell is the default."""
    columns = {}
    for name in rows[0].keys() & model.input.keys():
        read = float if isinstance(model.input[name], Number) else str
        columns[name] = [read(row[name]) if row[name] else None for row in rows]
    return model(**columns)


def assert_printed_values(path):
    """Every `ref_` cell of a table is met, and there is at least one."""
    every_row, misses, compared = read_rows(path), [], 0
    for name in {row["model"] for row in every_row} - {""}:
        rows = [row for row in every_row if row["model"] == name]
        result = evaluate_rows(get_model(name), rows)
        for output in (column[4:] for column in rows[0] if column.startswith("ref_")):
            if not any(row[f"ref_{output}"] for row in rows):
                continue
            for row, value in zip(rows, np.broadcast_to(result.value(output), len(rows)), strict=True):
                if not row[f"ref_{output}"]:
                    continue
                printed = float(row[f"ref_{output}"])
                rounded = output in (row.get("atol_on") or "").split()
                tolerance = float(row["atol"]) if rounded else float(row["rtol"]) * abs(printed)
                compared += 1
                if not abs(value - printed) <= tolerance:
                    misses.append(f"{row['id']}: {output} = {value:.6g}, printed {printed:g}")
    assert compared > 0
    assert not misses, "\n".join(misses[:20])
