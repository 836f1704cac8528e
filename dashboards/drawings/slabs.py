"""A slab's section, and how its resistance covers the moment along a span."""

import math

import numpy as np
from numpy.typing import NDArray

from dashboards import theme
from dashboards.chart import Chart, Scale
from dashboards.drawings.parts import fibres, ribbed_slab
from dashboards.drawings.sheet import AXIS, BAR, CONCRETE, MESH, SHEET, WIDTH, Drawing, Sheet, Subject, size
from dashboards.svg import Style, box
from optimizer.models.decks import read_deck
from optimizer.models.slabs.fibre.coverage import end_span_moments
from optimizer.models.slabs.slab.bond import STATIONS
from optimizer.models.slabs.slab.verify import moment_coverage
from optimizer.text import number_text

EFFECT = Style(theme.ACCENT, theme.ACCENT, 1.4, opacity=0.16)
RESISTANCE = Style(stroke=theme.INK, width=1.8)
UNCOVERED = Style(theme.mixed(theme.BAD, 0.5), theme.BAD, 1.0)
MESH_DEPTH = 25.0
"""mm, where a model leaves it open."""

Curve = NDArray[np.float64]


def slab_section(it: Subject) -> Drawing:
    """For both kinds of slab, alone or in a floor."""
    deck, h = read_deck(it.p), it["h"]
    b_s, h_p, b_b, b_t = map(float, (deck.b_s, deck.h_p, deck.b_b, deck.b_t))
    ribs = int(np.clip(math.ceil(2.6 * h / b_s), 3, 8))
    sheet = Sheet((-b_s / 2, (ribs - 0.5) * b_s), (0, h))
    sheet.explain(CONCRETE, f"Concrete, f_ck = {it['f_ck']:g} MPa")
    ribbed_slab(sheet, deck, h=h, name=it["deck"])
    with_fibres = it["dosage"] is not None and it["slab_type"] != "mesh"
    if with_fibres:
        fibres(sheet, low=h_p, high=h, dosage=it["dosage"])
    notes = ["The sheet is the plain outline that the model uses."]
    if it["A_mesh"]:
        depth = it["c_mesh"] if with_fibres else min(MESH_DEPTH, (h - h_p) / 2)
        key = f"Mesh, {size(it['A_mesh'])} mm²/m{' over inner supports' * with_fibres}"
        sheet.draw([(x, h - depth) for x in sheet.x], MESH, "mesh", key)
        if with_fibres:
            sheet.dimension("right", h - depth, h, "c_mesh")
        else:
            notes.append("The mesh's depth is only indicated.")
    if A_s := it["A_s_used"]:
        diameter = math.sqrt(A_s * b_s / 1000 * 4 / math.pi)
        for rib in range(ribs):
            sheet.circle(rib * b_s, it["e_s"], diameter, BAR, "bar")
        sheet.explain(BAR, f"Ø{diameter:.3g} in each rib, {size(A_s)} mm²/m")
        sheet.dimension("right", 0, it["e_s"], "e_s", at=(ribs - 1) * b_s)
    sheet.dimension("left", 0, h_p, "h_p")
    sheet.dimension("left", 0, h, "h")
    sheet.dimension("below", -b_b / 2, b_b / 2, "b_b")
    sheet.dimension("below", (ribs - 2) * b_s, (ribs - 1) * b_s, "b_s")
    sheet.dimension("above", -b_t / 2, b_t / 2, "b_t", at=h_p)
    return sheet.finished("Section through the slab", " ".join(notes))


def single_span_coverage(it: Subject) -> Drawing:
    x = np.linspace(0, it["L"], 2 * STATIONS + 1)
    M_Ed, M_Rd = (np.asarray(moment) for moment in moment_coverage(it.evaluation, x=x))
    partial = it["method"] == "partial"
    M_Rd = np.minimum(M_Rd, it["M_pl_Rd"]) if partial else np.full_like(x, it["M_pl_Rd"])
    chart = _coverage(x, [(M_Ed, M_Rd)], "Distance from the support [m]")
    if partial:
        chart.plot([(it["x_crit"], 0), (it["x_crit"], it["M_Rd_crit"])], AXIS)
        chart.explain(AXIS, f"Critical section, at {it['x_crit']:.2f} m")
        note = "The resistance grows from each support as the bond between sheet and concrete builds up."
    else:
        note = "The resistance is that of full connection. The m-k method checks the bond apart from it."
    return _finished(chart, "Moment coverage", note)


def end_span_coverage(it: Subject) -> Drawing:
    """The worst moments that the checks of a continuous fibre slab put on its end span."""
    L, M_hog = it["L"], it["M_Rd_hog"]
    x = np.linspace(0, L, 201)
    sagging, hogging, M_Rd = map(np.asarray, end_span_moments(it.evaluation, x=x))
    if it["method"] == "plastic":
        note = "A hinge over the inner support takes its full resistance."
    else:
        note = "The envelope of the load cases, after the redistribution that is allowed."
    bond = np.where(sagging >= 0, M_Rd, np.nan)
    over_support = np.where((hogging < 0) | (x > 0.85 * L), -M_hog, np.nan)
    pairs = [(np.maximum(sagging, 0), bond), (np.minimum(hogging, 0), over_support)]
    return _finished(
        _coverage(x, pairs, "Distance from the end support [m]"), "Moment coverage of the end span", note
    )


def specimen(it: Subject) -> Drawing:
    """A slab in its test rig."""
    L, L_0, L_s, h = 1000 * it["L"], 1000 * it["L_0"], 1000 * it["L_s"], it["h"]
    sheet = Sheet((-L_0, L + L_0), (0, h), room=50)
    sheet.draw(box(-L_0, 0, L + L_0, h), CONCRETE, "concrete", f"Specimen, b = {size(it['b'])}")
    sheet.draw([(-L_0, 0), (L + L_0, 0)], SHEET, "sheet", f"Sheet, h_p = {size(it['h_p'])}")
    for x in (0, L):
        sheet.support(x, 0)
    for x in (L_s, L - L_s):
        sheet.arrow(x, h, 0, 24, "P/2")
    sheet.dimension("below", 0, L_s, "L_s")
    sheet.dimension("below", L, L + L_0, "L_0")
    sheet.dimension("below", 0, L, "L")
    sheet.dimension("left", 0, h, "h")
    return sheet.finished("The test")


def _coverage(x: Curve, pairs: list[tuple[Curve, Curve]], label: str) -> Chart:
    """Each pair is a design moment and the resistance to it, both of one sign."""
    moments = Scale.around("Moment [kNm/m]", np.append(pairs, 0), downwards=True)
    chart = Chart(Scale(label, 0, x[-1]), moments, width=WIDTH, height=165)
    for M_Ed, M_Rd in pairs:
        outline = [(0, 0), *zip(x, M_Ed, strict=True), (x[-1], 0)]
        chart.plot(outline, EFFECT, "Design moment M_Ed", part="effect")
        chart.plot(np.column_stack([x, M_Rd]), RESISTANCE, "Resistance M_Rd", part="resistance")
    for M_Ed, M_Rd in pairs:
        beyond = np.flatnonzero(np.abs(M_Ed) > np.abs(M_Rd) * (1 + 1e-9))
        for run in np.split(beyond, np.flatnonzero(np.diff(beyond) > 1) + 1) if beyond.size else ():
            outline = [*zip(x[run], M_Ed[run], strict=True), *zip(x[run][::-1], M_Rd[run][::-1], strict=True)]
            chart.plot(outline, UNCOVERED, "Not covered", part="uncovered")
    for M_Ed, _ in pairs:
        peak = np.argmax(np.abs(M_Ed))
        across, down = chart.at([(x[peak], M_Ed[peak])])[0]
        if M_Ed[peak] > 0:
            chart.text(across, down - 11, number_text(M_Ed[peak], 3), colour=theme.ACCENT, halo=True)
        elif M_Ed[peak] < 0:
            chart.text(
                across - 16, down + 10, number_text(M_Ed[peak], 3), "end", colour=theme.ACCENT, halo=True
            )
    return chart


def _finished(chart: Chart, title: str, note: str) -> Drawing:
    chart.frame()
    return Drawing(title, chart.svg(title), f"Sagging is drawn downwards. {note}")
