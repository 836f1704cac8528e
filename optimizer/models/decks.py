"""Profiled steel sheets: the catalogue, and how a row and the user's values make one deck."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

import numpy as np

from optimizer.models.catalogue import Catalogue, Column, TableFormat
from optimizer.models.inputs import Input, Number, Row, Word
from optimizer.models.model import Inputs
from optimizer.models.outputs import Advisory, Limit
from optimizer.models.values import Choice, Flags, Values, above, at_most, given, or_else, where

GROUP = "Deck"
PROFILES = ("trapezoidal", "reentrant")


def _property(name: str, unit: str, meaning: str, **more: Any) -> Number:
    return Number(name, unit, meaning, derived="from the deck", group=GROUP, **more)


PROPERTIES = {
    item.name: item
    for item in (
        _property("h_p", "mm", "deck height", typical=(40.0, 80.0)),
        _property(
            "t_p",
            "mm",
            "sheet thickness without zinc",
            typical=(0.71, 1.21),
            help="Nominal less 0.04 mm. The row's other properties are scaled to it.",
        ),
        _property("b_s", "mm", "rib pitch"),
        _property("b_0", "mm", "mean width of a concrete rib"),
        _property("b_b", "mm", "width of a concrete rib at the soffit"),
        _property("b_w", "mm", "rib width for the fibres' shear resistance"),
        _property("A_p", "mm2/m", "nominal sheet area"),
        _property("A_pe", "mm2/m", "sheet area effective in bending"),
        _property("e", "mm", "height of the sheet's centroid"),
        _property("e_p", "mm", "height of the sheet's plastic axis", sign="nonnegative"),
        _property("I_p", "mm4/m", "second moment of area of the sheet"),
        _property("M_pa", "kNm/m", "plastic moment of the sheet"),
        _property("M_sag", "kNm/m", "sagging resistance of the bare sheet"),
        _property("M_hog", "kNm/m", "hogging resistance of the bare sheet"),
        _property("f_yp", "MPa", "yield strength of the sheet"),
        _property("g_p", "kN/m2", "weight of the sheet", sign="nonnegative"),
        _property("c_b", "", "effective width coefficient of the bottom flange", sign="nonnegative"),
        _property("tau_u_Rd", "kPa", "design bond strength", sign="nonnegative"),
        _property(
            "mu",
            "",
            "support friction",
            sign="nonnegative",
            help="0.5 only if friction was taken out of the bond strength.",
        ),
        _property("m", "MPa", "slope of the characteristic m-k line", sign="nonnegative"),
        _property("k", "MPa", "intercept of that line", sign="any", help="In MPa^0.5 for `mk_sqrt`."),
    )
}
PROFILE = Word(
    "profile", "", "shape of the ribs", derived="from the rib widths", choices=PROFILES, group=GROUP
)

FORMAT = TableFormat(
    "decks",
    (
        Column("id", text=True, required=True),
        Column("name", text=True),
        Column("maker", text=True),
        Column("t_nom", "mm"),
        *(Column(item.name, item.unit) for item in PROPERTIES.values()),
        Column("mk_form", text=True, choices=("mk", "mk_sqrt", "unknown")),
        Column("f_cm_test", "MPa"),
        Column("source", text=True),
        Column("note", text=True),
    ),
)
CATALOGUE = Catalogue.load(
    FORMAT,
    caveat="The shipped decks are examples, not approvals: confirm the deck against its maker's approval.",
)

STUD_NEEDS = ("h_p", "t_p", "b_0")
BEAM_NEEDS = (*STUD_NEEDS, "b_s", "g_p")
SHEET_NEEDS = (*BEAM_NEEDS, "A_p", "e", "I_p", "M_pa", "f_yp")
"""What a slab needs besides the bond values of its method."""

DECK_DATA = Limit("deck_data", "a deck with every property that the model uses", no_result=True)
DECK_SCALED = Advisory(
    "deck_scaled",
    "Sheet properties were scaled from another thickness. Real moments fall faster than the thickness: "
    "use the maker's values.",
)


def deck_inputs(default: str, properties: Iterable[str], *, needs: Sequence[str]) -> list[Input]:
    """The input `deck`, and those of its properties (or `profile`) that a model lets the user override."""
    row = Row(
        "deck",
        "",
        "deck",
        default,
        catalogue=CATALOGUE,
        lacking=partial(lacking, needs),
        group=GROUP,
        main=True,
    )
    return [row, *(PROFILE if name == "profile" else PROPERTIES[name] for name in properties)]


def lacking(needs: Sequence[str], row: Choice) -> dict[str, Flags]:
    """For each property needed, whether a row as it stands lacks it."""
    deck = read_deck(Inputs({"deck": row}))
    return {name: np.isnan(getattr(deck, name)) for name in needs}


@dataclass(frozen=True)
class Deck:
    """A deck's properties in the units of `PROPERTIES`; NaN where nobody gave one."""

    h_p: Values
    t_p: Values
    b_s: Values
    b_0: Values
    b_b: Values
    b_w: Values
    A_p: Values
    A_pe: Values
    e: Values
    e_p: Values
    I_p: Values
    M_pa: Values
    M_sag: Values
    M_hog: Values
    f_yp: Values
    g_p: Values
    c_b: Values
    tau_u_Rd: Values
    mu: Values
    m: Values
    k: Values
    b_t: Values
    """Rib width at the deck's top."""
    b_min: Values
    b_rib: Values
    """The width that EN 1994-1-1 calls b_0: the mean, but the least of a re-entrant rib."""
    reentrant: Flags
    scaled: Flags
    """The advisory `DECK_SCALED`."""
    c_b_known: Flags

    @property
    def m_deck(self) -> Values:
        """kg/m2"""
        return 100 * self.g_p

    @cached_property
    def b_r(self) -> Values:
        """Width of the sheet's top flange."""
        return self.b_s - self.b_t

    def used(self) -> dict[str, Any]:
        """The values behind the derived inputs, for a model to return."""
        profile = Choice(np.asarray(self.reentrant, dtype=np.int16), PROFILES)
        return {name: getattr(self, name) for name in PROPERTIES} | {"profile": profile}

    def has(self, needs: Iterable[str], where_needed: Flags = True, purpose: str = "") -> dict[str, Flags]:
        """The conditions of the limit `DECK_DATA`."""
        return {
            f"deck {{deck}} lacks {name}{purpose}": where(where_needed, given(getattr(self, name)), np.True_)
            for name in needs
        }

    def sheet_geometry(self, *, h: Values) -> tuple[Flags, ...]:
        """What both slab models ask of a sheet's shape under a slab of depth `h`."""
        positive = (self.t_p, self.I_p, self.b_b, self.e, self.b_t, self.A_pe)
        return (
            *(value > 0 for value in positive),
            h > self.h_p,
            self.e < self.h_p,
            self.b_t < self.b_s,
            at_most(self.A_pe, self.A_p),
            self.g_p >= 0,
        )


def read_deck(p: Inputs, *, mk_sqrt: Flags = False) -> Deck:
    """The row `p.deck`, scaled to the thickness and strength given, then overridden and completed.

    A row's m-k line counts only in its own form. No gap is ever filled from another row.
    """
    row = {name: p.deck.column(name) for name in PROPERTIES}
    own_form = where(mk_sqrt, p.deck.column_is("mk_form", "mk_sqrt"), p.deck.column_is("mk_form", "mk"))
    for name in ("m", "k"):
        row[name] = where(own_form, row[name], np.float64(np.nan))

    def ratio(name: str) -> Values:
        scale: Values = where(given(p.get(name)), or_else(p.get(name) / row[name], 1.0), 1.0)
        return scale

    k_t, k_y = ratio("t_p"), ratio("f_yp")
    for scale, names in (
        (k_t, ("A_p", "A_pe", "I_p", "g_p")),
        (k_t * k_y, ("M_pa", "M_sag", "M_hog")),
        (np.minimum(k_t, 1.0), ("tau_u_Rd", "m", "k")),
    ):
        row |= {name: scale * row[name] for name in names}

    row["A_pe"] = or_else(p.get("A_p"), row["A_pe"])
    known = {name: or_else(p.get(name), value) for name, value in row.items()}
    copied = np.isnan(p.get("A_p") + p.get("I_p") + p.get("M_pa"))
    return Deck(
        **_completed(known, p.get("profile")),
        scaled=above(np.abs(k_t - 1), 0.0) & copied,
        c_b_known=given(known["c_b"]),
    )


def _completed(known: Mapping[str, Values], profile: Choice | float) -> dict[str, Any]:
    """Fill what is unknown by our own assumptions, and derive the rib widths."""
    b_0 = known["b_0"]
    b_b = or_else(known["b_b"], b_0)
    b_t = 2 * b_0 - b_b
    b_min = np.minimum(b_b, b_t)
    M_sag = or_else(known["M_sag"], known["M_pa"])
    reentrant = b_b > b_0
    if isinstance(profile, Choice):
        reentrant = where(profile.given, profile.is_("reentrant"), reentrant)
    fallbacks = {
        "b_b": b_b,
        "b_w": b_min,
        "A_pe": known["A_p"],
        "e_p": known["e"],
        "M_pa": M_sag,
        "M_sag": M_sag,
        "M_hog": 0.75 * M_sag,
        "g_p": 78.5e-6 * known["A_p"],
        "c_b": np.float64(24),
        "mu": np.float64(0),
    }
    return {
        **known,
        **{name: or_else(known[name], fallback) for name, fallback in fallbacks.items()},
        "b_t": b_t,
        "b_min": b_min,
        "b_rib": np.minimum(b_0, b_t),
        "reentrant": reentrant,
    }
