"""A composite beam in section and elevation, and the bay of a floor."""

import numpy as np

from dashboards.drawings.parts import HEAD, abreast, i_section, ribbed_slab, sheet_key, stud
from dashboards.drawings.sheet import (
    AXIS,
    CONCRETE,
    CONNECTOR,
    FAR_STEEL,
    HIDDEN,
    SHEET,
    STEEL,
    Drawing,
    Sheet,
    Subject,
    repeated,
    size,
)
from dashboards.svg import Style, box
from optimizer.models.beams import beam
from optimizer.models.beams.beam.connection import Studs
from optimizer.models.beams.beam.flange import Flange
from optimizer.models.beams.beam.loads import Span
from optimizer.models.beams.sections import read_section
from optimizer.models.connectors import crown_dowel
from optimizer.models.connectors.puzzle_dowel.tooth import HEIGHT_PER_PITCH
from optimizer.models.model import Inputs

RIBS_BEYOND = Style("#f0f1f2", "#7d8791")
STUD_LINE = Style(stroke=CONNECTOR.stroke, width=0.9)
PROP = Style(stroke="#9a6a3a", width=1.4, dashes="5 3")


class Beam:
    """The parts of a beam, be it alone or in a floor."""

    def __init__(self, it: Subject) -> None:
        self.it = it
        p = Inputs(beam.MODEL.defaults | dict(it.evaluation.inputs))
        self.section = read_section(p)
        self.flange = Flange(p, Span(L=1000 * p.L, s=1000 * p.s, n_sec=p.n_sec))
        self.h, self.h_a = float(p.h), float(self.section.h_a)
        self.h_p = self.h - float(self.flange.h_c)
        self.studs = np.empty(0)
        """Their places across the beam."""
        if it["connector"] == "stud":
            least_apart = float(Studs(p, self.flange).row_width) / max(it["n_r"] - 1, 1) or it["d"]
            self.studs = abreast(it["n_r"], it["e_T"] or least_apart)

    @property
    def name(self) -> str:
        section = self.it["section"]
        return f"{'Welded section' if section == 'welded' else section}, S{self.it['f_y']:g}"

    @property
    def strip_height(self) -> float:
        """Of a toothed strip; 0 for any other connector."""
        it = self.it
        if it["connector"] == "puzzle":
            return float(it["c_u"] + HEIGHT_PER_PITCH[it["shape"]] * it["e_x"])
        return float(it["c_u"] + crown_dowel.MODEL.defaults["h_d"]) if it["connector"] == "crown" else 0.0

    @property
    def connection(self) -> str:
        it = self.it
        if it["connector"] == "stud":
            return f"Studs Ø{it['d']:g}, {it['h_sc']:g} high: {it['n_r']:g} every {size(it['e_sc'])}"
        shape = it["shape"] if it["connector"] == "puzzle" else "crown"
        return f"{shape.capitalize()} strip, {it['t_strip']:g} thick"

    def draw_slab(self, sheet: Sheet, *, across_ribs: bool) -> None:
        left, right = sheet.x
        if across_ribs:
            ribbed_slab(sheet, self.flange.deck, h=self.h, name=self.it["deck"])
            return
        sheet.draw(box(left, 0, right, self.h), CONCRETE, "concrete")
        if self.flange.decked:
            sheet.draw([(left, self.h_p), (right, self.h_p)], HIDDEN, key="Top of the deck")
            sheet.draw([(left, 0), (right, 0)], SHEET, "sheet", sheet_key(self.flange.deck, self.it["deck"]))

    def draw_steel(self, sheet: Sheet, x: float = 0.0) -> None:
        it = self.it
        sheet.draw(i_section(self.section, x), STEEL, "steel", self.name)
        for place in self.studs:
            stud(sheet, x + place, d=it["d"], h_sc=it["h_sc"])
        if self.strip_height:
            sheet.draw(
                box(x - it["t_strip"] / 2, 0, x + it["t_strip"] / 2, self.strip_height), CONNECTOR, "strip"
            )
        if it["connector"] != "strip":
            sheet.explain(CONNECTOR, self.connection)


def beam_section(it: Subject) -> Drawing:
    part = Beam(it)
    section, h, h_a = part.section, part.h, part.h_a
    b_ft, b_fb = float(section.b_ft), float(section.b_fb)
    tallest = it["h_sc"] if part.studs.size else part.strip_height
    row = np.ptp(part.studs) + HEAD * it["d"] if part.studs.size else 0
    half = max(min(0.65 * (h + h_a), (it["b_eff"] or np.inf) / 2), 0.7 * b_ft, 0.7 * b_fb, 0.6 * row)
    sheet = Sheet((-half, half), (-h_a, max(h, tallest)), room=110)
    part.draw_slab(sheet, across_ribs=bool(part.flange.parallel))
    part.draw_steel(sheet)
    plates = f"Web {size(section.t_w)}; flanges {size(section.t_ft)}"
    plates += f" and {size(section.t_fb)}." if section.t_fb != section.t_ft else "."
    if it["connector"] == "strip":
        plates += " The strip is given by its resistance alone, and is not drawn."
    if it["x_pl"] is not None:
        sheet.draw([(x, h - it["x_pl"]) for x in sheet.x], AXIS, "axis")
        sheet.explain(AXIS, f"Plastic axis at full connection, {size(it['x_pl'])} down")
        plates += f" The slab acts over a width of {size(it['b_eff'])}."
    sheet.dimension("left", -h_a, 0, "h_a", at=-b_fb / 2)
    sheet.dimension("left", 0, h, "h")
    sheet.dimension("right", 0, part.h_p, "h_p")
    sheet.dimension("right", -h_a, h, "H", at=half)
    sheet.dimension("below", -b_fb / 2, b_fb / 2)
    if b_ft != b_fb:
        sheet.dimension("above", -b_ft / 2, b_ft / 2, at=0)
    return sheet.finished("Section through the beam", plates)


def beam_elevation(it: Subject) -> Drawing:
    part, L = Beam(it), 1000 * it["L"]
    sheet = Sheet((0, L), (-part.h_a, part.h), room=24)
    sheet.draw(box(0, 0, L, part.h), CONCRETE, "concrete")
    sheet.draw(box(0, -part.h_a, L, 0), FAR_STEEL, "steel", part.name)
    if part.studs.size:
        rows = it["n_sc"] / it["n_r"]
        places = L / 2 + abreast(rows, it["e_sc"])
        strokes = [point for x in places for point in ((x, 0), (x, it["h_sc"]), (np.nan, np.nan))]
        sheet.draw(strokes, STUD_LINE, "studs", f"{it['n_sc']:.0f} studs")
    elif part.strip_height:
        sheet.draw(box(0, 0, L, part.strip_height), CONNECTOR, "strip", part.connection)
    bay = L / (it["n_sec"] + 1)
    for x in repeated(bay, L - bay, bay):
        sheet.arrow(x, part.h, 0, 20)
    for x in (0, L):
        sheet.support(x, -part.h_a)
    if it["n_sec"]:
        sheet.dimension("below", 0, bay)
    sheet.dimension("below", 0, L, "L")
    notes = ["The arrows are secondary beams."] * bool(it["n_sec"])
    notes += [f"It is cambered by {it['w_c']:.0f}."] * bool(it["w_c"] > 0)
    return sheet.finished("Elevation of the beam", " ".join(notes))


def bay_plan(it: Subject) -> Drawing:
    """Two spans of the slab on three beams."""
    part, L, s = Beam(it), 1000 * it["L"], 1000 * it["s"]
    half = float(part.section.b_ft) / 2
    sheet = Sheet((0, L), (-half, 2 * s + half), height=190, room=50)
    sheet.draw(box(0, 0, L, 2 * s), RIBS_BEYOND, "concrete")
    ribs = repeated(0, L, float(part.flange.deck.b_s))
    lines = [point for x in ribs for point in ((x, 0), (x, 2 * s), (np.nan, np.nan))]
    sheet.draw(lines, Style(stroke="#bcd3e8", width=0.8), "ribs", f"Ribs of the sheet {it['deck']}")
    for y in _props(it, 2):
        sheet.draw([(0, y), (L, y)], PROP, "props", "Props while casting")
    for y in (0, s, 2 * s):
        sheet.draw(box(0, y - half, L, y + half), STEEL, "steel", f"{part.name}, {it['n_sc']:.0f} studs")
    sheet.dimension("below", 0, L, "L")
    sheet.dimension("left", 0, s, "s")
    sheet.dimension("left", s, 2 * s, "s")
    return sheet.finished("Plan of the floor", "The primary beams and columns are not part of the model.")


def bay_section(it: Subject) -> Drawing:
    part, s = Beam(it), 1000 * it["s"]
    beyond = max(0.12 * s, float(part.section.b_fb))
    sheet = Sheet((-beyond, s + beyond), (-part.h_a, part.h), room=60)
    part.draw_slab(sheet, across_ribs=False)
    for x in (0, s):
        part.draw_steel(sheet, x)
    for x in _props(it, 1):
        sheet.draw([(x, 0), (x, -part.h_a)], PROP, "props", "Props while casting")
    sheet.dimension("below", 0, s, "s")
    sheet.dimension("left", -part.h_a, part.h, "H")
    return sheet.finished("Section through a bay")


def _props(it: Subject, bays: int) -> list[float]:
    """From the first beam to each row of props."""
    parts = round(it["n_props"]) + 1
    return [1000 * it["s"] * at / parts for at in range(bays * parts) if at % parts]
