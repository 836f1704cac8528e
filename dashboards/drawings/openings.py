"""A rib with an opening in its web: the whole span, and the opening from close up."""

from dashboards.drawings.sheet import CONCRETE, FAR_STEEL, STEEL, VOID, Drawing, Sheet, Subject, size
from dashboards.drawings.strips import puzzle_edge
from dashboards.svg import box
from optimizer.models.beams.web_opening.section import Opening, Rib
from optimizer.models.connectors import puzzle_dowel
from optimizer.models.connectors.puzzle_dowel.tooth import tooth_in_slab


class Elevation:
    """Heights run up from the underside of the flange."""

    def __init__(self, it: Subject) -> None:
        self.it, self.rib = it, Rib(it.p)
        self.length = float(Opening(it.p, self.rib).a_real)
        self.H, self.soffit = float(self.rib.H), it["t_fb"] + it["h_w"]
        self.centre = it["t_fb"] + it["h_w"] / 2 - it["e_o"]

    def draw_opening(self, sheet: Sheet, x: float) -> None:
        a, h_o = self.length, self.it["h_o"]
        if self.it["opening"] == "circle":
            sheet.circle(x, self.centre, h_o, VOID, "opening")
        else:
            sheet.draw(
                box(x - a / 2, self.centre - h_o / 2, x + a / 2, self.centre + h_o / 2), VOID, "opening"
            )


def rib_elevation(it: Subject) -> Drawing:
    rib, L, x_o = Elevation(it), 1000 * it["L"], 1000 * it["x_o"]
    sheet = Sheet((0, L), (0, rib.H), room=24)
    sheet.draw(box(0, 0, L, rib.soffit), FAR_STEEL, "web")
    sheet.draw(box(0, rib.soffit, L, rib.H), CONCRETE, "concrete")
    rib.draw_opening(sheet, x_o)
    for x in (0, L):
        sheet.support(x, 0)
    if it["F_k"]:
        sheet.arrow(L / 2, rib.H, 0, 20, f"F_k = {it['F_k']:g} kN")
    sheet.dimension("below", 0, x_o, "x_o")
    sheet.dimension("below", 0, L, "L")
    return sheet.finished("Elevation of the rib", f"The ribs are {size(it['b_c'])} apart.")


def opening_detail(it: Subject) -> Drawing:
    rib, h_o, t_fb = Elevation(it), it["h_o"], it["t_fb"]
    half = rib.length / 2 + 0.35 * rib.H
    sheet = Sheet((-half, half), (0, rib.H), height=200, room=100)
    micro = puzzle_dowel.MODEL.defaults
    sizes = {name: micro[name] for name in ("shape", "e_x", "k_bm")}
    tooth = tooth_in_slab(**sizes, t_w=it["t_w"], h_c=it["h_c"], c_u=rib.rib.c_u)
    sheet.draw(box(-half, rib.soffit, half, rib.H), CONCRETE, "concrete", f"Slab, f_ck = {it['f_ck']:g} MPa")
    web = [*puzzle_edge(tooth, -half, half, rib.H - float(rib.rib.root)), (half, t_fb), (-half, t_fb)]
    sheet.draw(web, FAR_STEEL, "web", f"Toothed web, t_w = {size(it['t_w'])}")
    flange = f"Flange, {size(it['b_fb'])} \N{MULTIPLICATION SIGN} {size(t_fb)}"
    sheet.draw(box(-half, 0, half, t_fb), STEEL, "flange", flange)
    rib.draw_opening(sheet, 0)
    low, high = rib.centre - h_o / 2, rib.centre + h_o / 2
    name = "h_o" if it["opening"] == "circle" else "a_o"
    sheet.dimension("below", -rib.length / 2, rib.length / 2, name, at=rib.centre)
    sheet.dimension("left", t_fb, rib.soffit, "h_w")
    sheet.dimension("left", rib.soffit, rib.H, "h_c")
    sheet.dimension("right", low, high, "h_o", at=rib.length / 2)
    sheet.dimension("right", 0, rib.H, "H")
    left = f"{size(rib.soffit - high)} of web is left above the opening, and {size(low - t_fb)} below."
    return sheet.finished(
        "The opening", left if t_fb <= low and high <= rib.soffit else "It cuts through the web."
    )
