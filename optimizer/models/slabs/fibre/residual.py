"""From a fibre dosage to residual tensile strengths, by four laws."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from optimizer.errors import InputError
from optimizer.models.catalogue import Column, Record, TableFormat
from optimizer.models.design import Design
from optimizer.models.model import Inputs
from optimizer.models.values import ALLOWANCE, Flags, Values, only_if, where, within

HIGHEST_CLASS = 2.0
CLASSES_PER_MPA = 5
TABLE_FORMAT = TableFormat(
    "fibre_table",
    (
        Column("dosage", "kg/m3", required=True),
        Column("f_eq_I", "MPa", required=True),
        Column("f_eq_II", "MPa", required=True),
    ),
)


def fibre_table(rows: Sequence[Record]) -> tuple[NDArray[np.float64], ...]:
    """A supplier's tests as three columns: dosage, f_eq_I and f_eq_II."""
    names = [column.name for column in TABLE_FORMAT.columns]
    table = np.array([[row[name] for row in rows] for name in names], dtype=float)
    if not rows:
        raise InputError("the fibre table has no rows. Give one for each tested dosage.")
    for name, column in zip(names, table, strict=True):
        if not np.all(np.isfinite(column) & (column >= 0)):
            raise InputError(f"every {name} of the fibre table must be a finite number, 0 or more.")
        steps = np.diff(column)
        wrong = np.flatnonzero(steps <= 0 if name == "dosage" else steps < 0)
        if wrong.size:
            at = wrong[0]
            rule = "Dosages must rise" if name == "dosage" else "Strengths must not fall as the dosage rises"
            raise InputError(
                f"{name} goes from {column[at]:g} to {column[at + 1]:g} in data row {at + 2} of the "
                f"fibre table. {rule}."
            )
    return tuple(table)


def residual_strengths(p: Inputs) -> tuple[Values, Values]:
    """f_I and f_II [MPa]: the equivalent centric tensile strengths of the DBV guide of 2001.

    `estimate` scales one tested mix down, and never credits more fibres or stronger concrete.
    `performance` uses the factors of the DAfStb guideline.
    """
    k_dos = np.minimum(1, p.dosage / p.dosage_ref) * np.minimum(1, (p.f_ck + 8) / p.f_cm_ref)
    laws = {
        "estimate": (k_dos * p.f_ref_I, k_dos * p.f_ref_II),
        "class": (p.f_eq_I, p.f_eq_II),
        "performance": (0.40 * p.class_L1 * p.kappa_G, 0.37 * p.class_L2 * p.kappa_G),
    }
    if p.fibre_table is not None:
        dosages, tested_I, tested_II = p.fibre_table
        laws["table"] = (np.interp(p.dosage, dosages, tested_I), np.interp(p.dosage, dosages, tested_II))
    cap = where(p.level.is_("mean"), np.inf, HIGHEST_CLASS)
    return (
        np.minimum(p.fibre_law.pick({law: pair[0] for law, pair in laws.items()}), cap),
        np.minimum(p.fibre_law.pick({law: pair[1] for law, pair in laws.items()}), cap),
    )


def table_covers(p: Inputs) -> dict[str, Flags] | tuple[Flags, ...]:
    """The conditions of the limit `fibre_table`."""
    by_table = p.fibre_law.is_("table")
    if p.fibre_table is None:
        return {"fibre_law = table needs a file: fibre_table under [files], or --fibre-table": ~by_table}
    return only_if(by_table, *within(p.dosage, p.fibre_table[0][0], p.fibre_table[0][-1]))


def class_reached(f: Values) -> Values:
    """A residual strength rounded down to its class."""
    reached: Values = np.minimum(np.floor(CLASSES_PER_MPA * f + ALLOWANCE) / CLASSES_PER_MPA, HIGHEST_CLASS)
    return reached


def class_needed(f: float) -> float:
    """A residual strength rounded up to a class. The slack absorbs the last step of a bisection."""
    return math.ceil(CLASSES_PER_MPA * f - 1e-6) / CLASSES_PER_MPA


def describe_mix(design: Design, optimum: bool) -> list[str]:
    """The residual strength class, which is what the model yields, and then what the dosage rests on."""
    given, found = design["inputs"], design["outputs"]
    strengths = f"f_I = {found['f_I']:.2f} MPa, f_II = {found['f_II']:.2f} MPa"
    if optimum:
        needed = f"F{class_needed(found['f_I']):.1f}/{class_needed(found['f_II']):.1f}"
        strength = f"Required residual strength class: {needed} (DBV 2001; {strengths}, rounded up)."
    else:
        reached = f"F{found['class_I']:.1f}/{found['class_II']:.1f}"
        strength = f"The mix reaches residual strength class {reached} (DBV 2001; {strengths})."
    basis = {
        "estimate": (
            f"The dosage is an estimate, scaled from one tested mix ({given['dosage_ref']:g} kg/m3 gave "
            f"f_I = {given['f_ref_I']:g} and f_II = {given['f_ref_II']:g} MPa). Specify the class, and let "
            "the supplier's beam tests settle the dosage."
        ),
        "table": "The dosage rests on your fibre table, and holds for the concrete that it was tested with.",
    }.get(given["fibre_law"], "The strengths were given, so the dosage counts only towards the steel mass.")
    return [strength, basis]
