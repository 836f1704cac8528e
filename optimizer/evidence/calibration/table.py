"""A table of slab tests, one specimen to a row."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from optimizer.errors import InputError, nearest
from optimizer.evidence.calibration.fractiles import Numbers
from optimizer.models.catalogue import Column
from optimizer.models.inputs import Number, Word
from optimizer.models.slabs.slab_tests import MODEL
from optimizer.tables import Sheet, read_table

_DATA = Path(__file__).parents[1] / "data" / "slab_tests"
EXAMPLES = {"bode-storck": _DATA / "kaiserslautern.csv", "bode-storck-pooled": _DATA / "pooled.csv"}
MOST_TESTS = 1000

NEEDED = ("P", "G", "g", "L", "L_0", "L_s", "b", "h", "e", "A_sheet", "f_cm")
"""The model's defaults for these are another laboratory's specimen, so they never stand in."""
COLUMNS = (
    *(Column(name, text=True) for name in ("id", "group", "source", "note")),
    Column("use", text=True, choices=("yes", "no")),
    Column("P_R", "kN"),
    *(
        Column(it.name, text=True, choices=it.choices) if isinstance(it, Word) else Column(it.name, it.unit)
        for it in MODEL.inputs
    ),
)
PAIR_COLUMNS = (Column("r_e"), Column("r_t"))
"""A table of these alone holds the tests and predictions of any resistance model."""


@dataclass(frozen=True)
class Specimens:
    source: str
    ids: list[str]
    groups: list[str]
    """Empty where a row names none."""
    used: NDArray[np.bool_]
    rules: str
    brittle: NDArray[np.bool_]
    numbers: dict[str, Numbers]
    """`P_R` and each number input of `slab_tests`; NaN where nobody gave it."""
    remarks: list[str]


def table_path(name: str) -> Path:
    """The file of that name, or else the shipped example."""
    path = Path(name)
    if path.exists() or path.suffix:
        return path
    if name not in EXAMPLES:
        guess = nearest(name, EXAMPLES)
        cure = f"Did you mean {guess!r}?" if guess else f"The examples are {', '.join(EXAMPLES)}."
        raise InputError(f"{name} is neither a file nor a shipped example. {cure}")
    return EXAMPLES[name]


def read_sheet(path: Path) -> Sheet:
    sheet = read_table(path, (*COLUMNS, *PAIR_COLUMNS), known=(*MODEL.output, "L_R"))
    if len(sheet) > MOST_TESTS:
        raise InputError(f"{sheet.source} has more than {MOST_TESTS} rows. Keep the tests of one deck.")
    return sheet


def pairs(sheet: Sheet) -> tuple[Numbers, Numbers] | None:
    """Tests and predictions, if that is what the table holds."""
    names = [column.name for column in PAIR_COLUMNS]
    if "P" in sheet.columns or sheet.columns.keys().isdisjoint(names):
        return None
    used = np.array([cell != "no" for cell in sheet.columns.get("use", [""] * len(sheet))])
    for name in names:
        positive = ((sheet.columns.get(name, np.zeros(1)) > 0) | ~used) & (name in sheet.columns)
        if not positive.all():
            raise InputError(
                f"{sheet.place(int(positive.argmin()), name)}: every row needs a positive {name}."
            )
    return sheet.columns["r_e"][used], sheet.columns["r_t"][used]


def specimens(sheet: Sheet, common: Mapping[str, Any], source: str = "") -> Specimens:
    """The rows of a table. The values in `common` hold for all of them, in place of any column."""

    def words(name: str, default: str = "") -> list[str]:
        cells = [common[name]] * len(sheet) if name in common else sheet.columns.get(name, [""] * len(sheet))
        return [cell or default for cell in cells]

    if missing := [name for name in NEEDED if name not in {*sheet.columns, *common}]:
        listed = ", ".join(f"{name} ({MODEL.input[name].meaning})" for name in missing)
        raise InputError(
            f"{sheet.source} lacks {listed}. Add a column for each, or give one value for all tests as "
            f"{missing[-1]}=VALUE. `verbund calibrate --template FILE.csv` writes a table to start from."
        )
    ids = [label or f"row {row}" for label, row in zip(words("id"), sheet.row_numbers, strict=True)]
    if twice := [label for label, count in Counter(ids).items() if count > 1]:
        raise InputError(f"{sheet.source}: the id {twice[0]!r} occurs twice. Give each specimen one row.")
    used = np.array(words("use", "yes")) == "yes"
    rules = set(words("rules", MODEL.input["rules"].default))
    if len(rules) > 1:
        raise InputError(f"{sheet.source}: the tests mix two kinds of rules. Choose one, as in rules=en1994.")
    items = [MODEL.input["P"].but(name="P_R"), *MODEL.inputs]
    numbers = {it.name: _numbers(it, sheet, common, used) for it in items if isinstance(it, Number)}
    remarks = [
        *sheet.remarks(),
        *(f"{name}={common[name]} replaces the table's column." for name in common if name in sheet.columns),
        *MODEL.unit_hints({name: np.nan_to_num(values) for name, values in numbers.items()}),
    ]
    brittle = np.array(words("behaviour", MODEL.input["behaviour"].default)) == "brittle"
    return Specimens(
        source or sheet.source, ids, words("group"), used, rules.pop(), brittle, numbers, remarks
    )


def _numbers(item: Number, sheet: Sheet, common: Mapping[str, Any], used: NDArray[np.bool_]) -> Numbers:
    name = item.name
    values = np.full(len(sheet), common.get(name, sheet.columns.get(name, np.nan)), dtype=float)
    absent = np.isnan(values)
    for wrong, complaint in (
        (absent & (name in NEEDED), f"every test needs its {name} ({item.meaning}). Fill it in"),
        (~absent & ~np.asarray(item.possible(values)), f"{name} must be {item.possible_text}"),
    ):
        if np.any(wrong & used):
            place = (
                f"{name}={common[name]:g}"
                if name in common
                else sheet.place(int(np.argmax(wrong & used)), name)
            )
            raise InputError(f"{place}: {complaint}.")
    return values
