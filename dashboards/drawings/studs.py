"""Headed studs in their rib, in section and in plan."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from dashboards.drawings.parts import HEAD, abreast, ribbed_slab, stud
from dashboards.drawings.sheet import (
    CONCRETE,
    CONNECTOR,
    FAR_STEEL,
    HIDDEN,
    SHEET,
    Drawing,
    Sheet,
    Subject,
    size,
)
from dashboards.svg import Style, box
from optimizer.models.connectors.stud.layout import Layout
from optimizer.models.decks import read_deck

NEXT_RIB = Style("#f5e3bd", CONNECTOR.stroke, 0.7, dashes="3 2")
ROWS = 3


def _along_the_beam(at: Layout) -> NDArray[np.float64]:
    """The studs' places from the middle of a transverse rib. They bear towards the right."""
    if at.p.position.is_("staggered"):
        return np.array([at.s_t / 2, -at.s_t / 2], dtype=float)
    return np.array([float(at.deck.b_rib / 2 - at.e_f)])


def stud_section(it: Subject) -> Drawing:
    at, d, h, h_sc = Layout(it.p, read_deck(it.p)), it["d"], it["h"], it["h_sc"]
    places = _along_the_beam(at) if at.transverse else abreast(it["n_r"], it["e_T"])
    rib = 0.0 if at.solid else float(max(at.deck.b_t, at.deck.b_b))
    half = max(0.8 * h, 0.9 * rib, np.abs(places).max() + 3 * d)
    flange = half if at.transverse else max(np.abs(places).max() + 2 * d, 0.6 * rib)
    sheet = Sheet((-half, half), (-half / 12, max(h, h_sc)), height=190, room=110)
    sheet.explain(CONCRETE, f"Concrete, f_ck = {it['f_ck']:g} MPa")
    sheet.draw(box(-flange, sheet.y[0], flange, 0), FAR_STEEL, "flange", "Flange of the beam")
    if at.solid:
        sheet.draw(box(-half, 0, half, h), CONCRETE, "concrete")
    else:
        _one_rib(sheet, it, at)
    alternating = at.transverse and len(places) > it["n_r"]
    for number, x in enumerate(places):
        stud(sheet, x, d=d, h_sc=h_sc, style=NEXT_RIB if number and alternating else CONNECTOR)
    sheet.explain(CONNECTOR, f"Stud Ø{d:g}, {it['n_r']:g} in each {'rib' if at.transverse else 'row'}")
    if alternating:
        sheet.explain(NEXT_RIB, "Stud in the next rib")
    sheet.dimension("right", 0, h_sc, "h_sc", at=places.max() + d)
    sheet.dimension("left", 0, h, "h")
    note = "The head and the flange are only indicated."
    if at.transverse:
        sheet.arrow(half / 4, sheet.y[0] / 2, 0.5 * half * sheet.scale, 0)
        if it["position"] != "central":
            nearer = np.copysign(float(at.deck.b_rib) / 2, places[0])
            sheet.dimension("above", places[0], nearer, at=float(at.deck.h_p) / 2)
        note += " The arrow is the way that the stud bears on the concrete."
    elif len(places) > 1:
        sheet.dimension("above", places[0], places[1], "e_T", at=h_sc)
    return sheet.finished("The stud in the slab" if at.solid else "The stud in its rib", note)


def _one_rib(sheet: Sheet, it: Subject, at: Layout) -> None:
    """No rule needs the pitch, so the neighbouring ribs are left out."""
    h_p, b_t, b_0, half = float(at.deck.h_p), float(at.deck.b_t), float(at.deck.b_0), sheet.x[1]
    ribbed_slab(sheet, replace(at.deck, b_s=4 * half), h=it["h"], name=it["deck"])
    if h_top := it["h_top"]:
        for middle in (-(half + b_t / 2) / 2, (half + b_t / 2) / 2):
            fold = [(-0.3, 0), (-0.5, 1), (0.5, 1), (0.3, 0)]
            sheet.draw([(middle + x * h_top, h_p + y * h_top) for x, y in fold], SHEET, "stiffener")
        sheet.explain(SHEET, f"Stiffener, h_top = {size(h_top)}")
    sheet.dimension("left", 0, h_p, "h_p")
    sheet.dimension("below", -b_0 / 2, b_0 / 2, "b_0", at=h_p / 2)


def stud_plan(it: Subject) -> Drawing:
    at, d, e_L, n_r = Layout(it.p, read_deck(it.p)), it["d"], it["e_L"], it["n_r"]
    across = abreast(n_r, it["e_T"]) if at.abreast else np.zeros(1)
    along = _along_the_beam(at) if at.transverse else np.zeros(1)
    b_0 = 0.0 if at.solid else float(at.deck.b_0)
    flange = across.max() + 2.5 * d
    half, end = max(1.3 * flange, 0.6 * b_0 * bool(at.parallel)), max(0.4 * e_L, 0.6 * b_0, 2 * d)
    sheet = Sheet((-end, (ROWS - 1) * e_L + end), (-half, half), height=130, room=60)
    sheet.draw(box(sheet.x[0], -flange, sheet.x[1], flange), FAR_STEEL, "flange")
    for row in range(ROWS):
        for x in along[[row % len(along)]] if len(along) > n_r else along:
            for y in across:
                sheet.circle(row * e_L + x, y, HEAD * d, CONNECTOR, "stud")
        for wall in (-b_0 / 2, b_0 / 2) if at.transverse else ():
            sheet.draw(
                [(row * e_L + wall, y) for y in sheet.y], HIDDEN, key="Walls of the ribs, at mid-height"
            )
    for wall in (-b_0 / 2, b_0 / 2) if at.parallel else ():
        sheet.draw([(x, wall) for x in sheet.x], HIDDEN, key="Walls of the rib, at mid-height")
    sheet.dimension("below", 0, e_L, "e_L", at=across[0])
    if len(across) > 1:
        sheet.dimension("left", across[0], across[1], "e_T", at=along.min())
    return sheet.finished("Plan of the studs")
