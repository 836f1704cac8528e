"""A series as a row of the deck catalogue, so that tests lead straight to a design."""

import csv
import io
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import PurePath
from typing import Any

import numpy as np

from optimizer.errors import InputError
from optimizer.evidence.calibration.series import Series
from optimizer.models import decks
from optimizer.models.catalogue import Record
from optimizer.models.design import design_at
from optimizer.models.inputs import Row
from optimizer.models.slabs.slab import MODEL as SLAB
from optimizer.models.slabs.slab_tests import MODEL as SLAB_TESTS

SHEET_PROPERTIES = {
    name: item
    for name, item in decks.PROPERTIES.items()
    if name not in ("tau_u_Rd", "m", "k", *SLAB_TESTS.input)
}
"""What a user may add to the row. The bond values come from the tests alone."""
LIKENESS = 0.05
"""How far a tested size may differ from that of the deck that completes the row."""


@dataclass(frozen=True)
class DeckRow:
    row: dict[str, Any]
    methods: list[str]
    """Those of `slab` that the row has bond values for, the better founded first."""
    lacks: list[str]
    """What `slab` still needs."""
    notes: list[str]

    def as_csv(self) -> str:
        """With every column of the format, so that the gaps can be filled in."""
        text = io.StringIO()
        writer = csv.DictWriter(text, [it.name for it in decks.FORMAT.columns], lineterminator="\n")
        writer.writeheader()
        writer.writerow(self.row)
        return text.getvalue()


def deck_row(
    series: Series,
    name: str,
    *,
    line: str = "regression",
    fractile: str = "lognormal",
    like: Record | None = None,
    given: Mapping[str, float] | None = None,
) -> DeckRow:
    """The sheet's properties are those `given`, else those tested, else those of the deck `like`."""
    if not re.fullmatch(r"\w[\w ./-]*", name):
        raise InputError(f"{name!r} cannot name a deck. Give --id a name of letters, digits, _ and -.")
    decks.CATALOGUE.extended([{"id": name}])
    bond, methods, notes = _bond_values(series, line, fractile)
    borrowed = {
        key: float(it) for key, it in (like or {}).items() if it and key in ("h_p", *SHEET_PROPERTIES)
    }
    given = given or {}
    tested = _tested_sheet(series, f_yp=given.get("f_yp", borrowed.get("f_yp", np.nan)))
    sheet = {**borrowed, **tested, **given}
    for part, whole in (("A_pe", "A_p"), ("M_sag", "M_pa"), ("M_hog", "M_pa")):
        if part in borrowed and part not in given and whole in sheet:
            sheet[part] = min(sheet[part], sheet[whole])
    _refuse_untested(series, sheet, tested)
    notes += _sheet_notes(sheet, tested, like or {})
    row: dict[str, Any] = {key: float(f"{it:.6g}") for key, it in (sheet | bond).items()} | {
        "id": name,
        "mk_form": series.mk_form if "m" in bond else None,
        "source": f"Tests in {PurePath(series.source).name}, by rules = {series.rules}",
        "note": " ".join([*notes, *series.warnings]),
    }
    slab = SLAB.with_tables({"decks": [row]})
    deck = slab.input["deck"]
    assert isinstance(deck, Row)
    lacks = deck.gaps(name)
    if (
        not lacks
        and "geometry" in design_at(slab(deck=name, h=2 * sheet["h_p"], method=methods[0]))["limits"]
    ):
        raise InputError(
            "no sheet can have these properties together. It needs e and e_p below h_p, A_pe <= A_p, "
            "and 0 < 2 b_0 - b_b < b_s."
        )
    return DeckRow(row, methods, lacks, notes)


def _bond_values(series: Series, line: str, fractile: str) -> tuple[dict[str, float], list[str], list[str]]:
    """The values, the methods that they serve, and notes on them."""
    mk, bond = getattr(series, line), series.bond[fractile]
    if mk.reason and bond.reason:
        raise InputError(
            f"there is nothing to put in a deck row. No line by {line}: {mk.reason}. No bond strength by "
            f"{fractile}: {bond.reason}. Run without --write-deck to see what --line and --bond could choose."
        )
    values, methods, notes = {"f_cm_test": series.f_cm_test}, [], []
    if bond.reason:
        notes.append(f"It has no tau_u_Rd: {bond.reason}.")
    else:
        mu = min(it.inputs.get("mu", 0.0) for it in series.counted)
        values |= {"tau_u_Rd": bond.tau_u_Rd, "mu": mu}
        methods.append("partial")
    if mk.reason:
        notes.append(f"It has no m and k by {line}: {mk.reason}.")
    else:
        gamma_Vs = SLAB.input["gamma_Vs"].default
        share = gamma_Vs / series.gamma_M
        values |= {"m": share * mk.m, "k": share * mk.k}
        brittle = any(it.behaviour == "brittle" for it in series.counted)
        methods.insert(0 if brittle else len(methods), series.mk_form)
        overhang = series.rules == "report"  # whose x counts it as part of the shear span
        spans = [4 * (it.inputs["L_s"] + overhang * it.inputs["L_0"]) for it in series.counted]
        low, high = min(spans), max(spans)
        notes.append(
            f"Its m and k, by {line}, hold for spans of {low:.3g} to {high:.3g} m under uniform load."
        )
        if share < 1:
            notes.append(
                f"They are multiplied by {gamma_Vs:g}/{series.gamma_M:g} for brittleness: "
                f"leave gamma_Vs at {gamma_Vs:g}."
            )
    return values, methods, notes


def _tested_sheet(series: Series, *, f_yp: float) -> dict[str, float]:
    """The mean of the specimens' sheets per metre, with the moment brought down to the nominal strength."""

    def column(name: str) -> Any:
        return np.array([it.inputs.get(name, np.nan) for it in series.counted])

    metres = column("b") / 1000
    sheet = {
        "h_p": column("h_p"),
        "e": column("e"),
        "e_p": column("e_p"),
        "A_p": column("A_sheet") / metres,
        "M_pa": column("M_sheet") / metres * np.minimum(f_yp / column("f_ypm"), 1),
    }
    return {name: float(values.mean()) for name, values in sheet.items() if not np.isnan(values).any()}


def _refuse_untested(series: Series, sheet: Mapping[str, float], tested: Mapping[str, float]) -> None:
    if sheet["A_p"] < (1 - LIKENESS) * tested["A_p"]:
        raise InputError(
            f"A_p = {sheet['A_p']:g} mm2/m is a thinner sheet than the tested {tested['A_p']:.0f}, and the "
            "tests do not hold for it. Leave A_p out."
        )
    least = 0.8 * max(it.inputs.get("f_ypm", 0) for it in series.counted)
    if sheet.get("f_yp", np.inf) < least:
        raise InputError(
            f"f_yp = {sheet['f_yp']:g} MPa is below 0.8 of the tested yield strength, and the tests do not "
            f"hold for it. They hold from f_yp={least:.0f} on."
        )


def _sheet_notes(sheet: Mapping[str, float], tested: Mapping[str, float], like: Record) -> Iterator[str]:
    if like:
        yield f"What the tests do not tell is taken from {like['id']}: confirm it against the maker's data."
        pairs = {
            name: (tested[name], float(like.get(name) or np.nan)) for name in ("h_p", "A_p") if name in tested
        }
        for name, (ours, theirs) in pairs.items():
            if abs(theirs / ours - 1) > LIKENESS:
                yield f"That deck has {name} = {theirs:.4g}, the tested one {ours:.4g}: is it the same sheet?"
    if "M_pa" in sheet and "M_sag" not in sheet:
        yield "Without M_sag the wet sheet counts its full plastic moment, which thin flanges may not reach."
