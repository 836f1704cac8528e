"""Dowel strips from the side: the outlines of their teeth and openings."""

import numpy as np

from dashboards.drawings.parts import Outline, arc, clipped
from dashboards.drawings.sheet import BAR, CONCRETE, FAR_STEEL, Drawing, Sheet, Subject, repeated, size
from dashboards.svg import Style, box
from optimizer.models.connectors.crown_dowel.shape import outline
from optimizer.models.connectors.puzzle_dowel.tooth import Tooth, tooth_in_slab

TEETH = 3
MOUTH = 50.0
"""Degrees up from the middle of an opening, where its mouth begins."""


def puzzle_edge(tooth: Tooth, left: float, right: float, floor: float) -> Outline:
    """The cut from left to right, with a tooth on 0. It leaves two equal strips, as a real cut does."""
    e_x, h_d, b_m = map(float, (tooth.e_x, tooth.h_d, tooth.b_m))
    bulge = np.array([e_x / 4 - b_m / 2, h_d / 4])
    head, foot = arc(0, 3, 1, 90, -90) * bulge, arc(0, 1, 1, 90, 270) * bulge
    flank = np.vstack([head, foot]) + np.array([e_x / 4, floor])
    one = np.vstack([flank[::-1] * (-1, 1), flank])
    places = repeated(e_x * np.floor(left / e_x) - e_x, right + 2 * e_x, e_x)
    return clipped(np.concatenate([one + np.array([x, 0]) for x in places]), left, right)


def puzzle_strip(it: Subject) -> Drawing:
    p = it.p
    tooth = tooth_in_slab(shape=p.shape, e_x=p.e_x, t_w=p.t_w, h_c=p.h_c, c_u=p.c_u, k_bm=p.k_bm)
    e_x, h_d, c_u, b_m = it["e_x"], it["h_d"], it["c_u"], float(tooth.b_m)
    sheet = _in_slab(it, e_x=e_x, h_d=h_d, below=0.1 * e_x)
    left, right = sheet.x
    plate = [*puzzle_edge(tooth, left, right, c_u), (right, sheet.y[0]), (left, sheet.y[0])]
    sheet.draw(plate, FAR_STEEL, "strip", _plate(it))
    _bars(sheet, it["A_b"], e_x=e_x, y=c_u + h_d / 2, key="Bars in each recess")
    sheet.dimension("below", -b_m / 2, b_m / 2, at=c_u + h_d / 4)
    return sheet.finished(
        f"Teeth of the {it['shape']} strip",
        "Pitch, height and neck are the model's. The curve is only indicated: it is no cutting line.",
    )


def crown_strip(it: Subject) -> Drawing | None:
    names = ("L_Z", "h_d", "alpha_u", "alpha_o", "k_w", "r", "b_u", "h_base")
    z, x = outline(**{name: it[name] for name in names}, teeth=TEETH)
    if not z.size:
        return None
    e_x, h_d, c_u, L_Z, b_u = it["e_x"], it["h_d"], it["c_u"], it["L_Z"], it["b_u"]
    sheet = _in_slab(it, e_x=e_x, h_d=h_d, below=max(it["h_base"] - c_u, 0))
    sheet.draw(np.column_stack([z, x + c_u]), FAR_STEEL, "strip", _plate(it))
    sheet.dimension("below", -L_Z / 2, L_Z / 2, "L_Z", at=c_u + it["k_w"] * h_d)
    sheet.dimension("below", 1.5 * e_x - b_u / 2, 1.5 * e_x + b_u / 2, "b_u", at=c_u)
    return sheet.finished(
        "Teeth of the crown strip",
        f"The foot slopes at {it['alpha_u']:g}° and the head at {it['alpha_o']:g}° from the vertical, with "
        f"fillets of radius {it['r']:g}. Ties and stirrups are not drawn.",
    )


def perforated_strip(it: Subject) -> Drawing:
    e_x, b_d, h_d, h_base = it["e_x"], it["b_d"], it["h_d"], it["h_base"]
    holes, height = it["method"] in ("perfobond", "oguejiofor"), h_base + h_d
    count = int(min(it["n_holes"], 8)) if it["method"] == "oguejiofor" else TEETH
    sheet = Sheet((0, count * e_x), (0, height), height=160, room=110)
    left, right = sheet.x
    middle = height / 2 if holes else h_base + h_d / 2
    rim = arc(0, 0, 1, -90, 270) if holes else arc(0, 0, 1, 180 - MOUTH, 360 + MOUTH)
    openings = [rim * (b_d / 2, h_d / 2) + (x, middle) for x in repeated(e_x / 2, right, e_x)]
    if holes:
        sheet.draw(box(left, 0, right, height), FAR_STEEL, "strip", _plate(it))
        for opening in openings:
            sheet.draw(opening, Style(CONCRETE.fill, FAR_STEEL.stroke, 0.6), "opening")
    else:
        sheet.draw(box(left, 0, right, height), Style(CONCRETE.fill))
        edge = [point for cut in openings for point in ((cut[0, 0], height), *cut, (cut[-1, 0], height))]
        sheet.draw(
            [(left, 0), (left, height), *edge, (right, height), (right, 0)], FAR_STEEL, "strip", _plate(it)
        )
    _bars(sheet, it["A_b"], e_x=e_x, y=middle, key="Bars in each opening")
    sheet.dimension("above", (e_x - b_d) / 2, (e_x + b_d) / 2, "b_d", at=middle)
    if count > 1:
        sheet.dimension("below", (e_x + b_d) / 2, (3 * e_x - b_d) / 2, "b_a", at=middle)
        sheet.dimension("below", e_x / 2, 1.5 * e_x, "e_x")
    sheet.dimension("left", middle - h_d / 2, middle + h_d / 2, "h_d", at=e_x / 2)
    sheet.dimension("right", 0, height)
    return sheet.finished(
        "Openings of the strip",
        "The rule knows an opening only by its sizes, so its shape is only indicated.",
    )


def _in_slab(it: Subject, *, e_x: float, h_d: float, below: float) -> Sheet:
    """The slab round a strip whose first tooth stands on 0, with the dimensions that all strips share."""
    h_c, c_u = it["h_c"], it["c_u"]
    sheet = Sheet((-e_x / 2, (TEETH - 0.5) * e_x), (-below, max(h_c, c_u + h_d)), room=100)
    sheet.draw(
        box(sheet.x[0], 0, sheet.x[1], h_c), CONCRETE, "concrete", f"Concrete, f_ck = {it['f_ck']:g} MPa"
    )
    sheet.dimension("left", c_u, c_u + h_d, "h_d")
    sheet.dimension("left", 0, h_c, "h_c")
    sheet.dimension("right", 0, c_u, "c_u")
    if h_c > c_u + h_d:
        sheet.dimension("right", c_u + h_d, h_c, "c_o")
    sheet.dimension("above", 0, e_x, "e_x", at=c_u + h_d)
    return sheet


def _plate(it: Subject) -> str:
    return f"Plate, t_w = {size(it['t_w'])}, S{it['f_y']:g}"


def _bars(sheet: Sheet, area: float, *, e_x: float, y: float, key: str) -> None:
    """As one bar of the same area."""
    if area > 0:
        for x in repeated(e_x / 2, sheet.x[1] - e_x / 4, e_x):
            sheet.circle(x, y, np.sqrt(4 * area / np.pi), BAR, "bar")
        sheet.explain(BAR, f"{key}, {size(area)} mm²")
