"""The report's charts as static SVG."""

import math
import textwrap
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from dashboards import outlines, states, theme
from dashboards.axes import Axis
from dashboards.chart import Chart, Scale
from dashboards.markup import Html, label_text, unit_text
from dashboards.region import Region
from dashboards.spreads import PASSING, Histogram, Tornado
from dashboards.svg import LINE_HEIGHT, Style, box, text_width
from optimizer.models.inputs import Named
from optimizer.text import number_text

WIDE, HALF = 780.0, 390.0
BOUNDARY = Style(stroke=theme.INK, width=2.0)
CONTOUR = Style(stroke=theme.GOOD, width=0.7)
LIMIT = Style(stroke=theme.INK, width=1.3, dashes="5 3")
PALE = Style(theme.mixed(theme.ACCENT, 0.6))
LONGEST_NAME = 60
MOST_NAMED = 36
"""Cells along an axis of words."""


def region_map(region: Region, place: tuple[float, float] | None, *, optimum: bool) -> Html:
    """The map, with a star on the `place` of an optimum, or a ring on that of any other design."""
    height = max(330, 13 * min(len(region.y.values), MOST_NAMED) * region.y.listed)
    x, y = _scale(region.x, MOST_NAMED), _scale(region.y, MOST_NAMED)
    chart = Chart(x, y, width=WIDE, height=height, grid=False)
    legend = region.legend()
    for state, key in legend.items():
        cells = [point for it in outlines.runs(region, state).tolist() for point in box(*it)]
        chart.plot(cells, Style(key.colour, key.colour, 0.6), key.label, part=f"state {state}")
    for contour in () if region.x.listed or region.y.listed else outlines.contours(region):
        item = region.model.find(region.cut.contours)
        chart.plot(contour.line, CONTOUR, label_text(item))
        across, down = chart.at([contour.label_at])[0]
        chart.text(across, down, number_text(contour.level, 6), colour=theme.GOOD, halo=True)
    if np.isfinite(edge := outlines.boundary(region)).any():
        chart.plot(edge, BOUNDARY, "Edge of the passing region")
    for state, key in legend.items():
        _name_area(chart, region, state, key)
    chart.frame()
    if place:
        _mark(chart, place, optimum=optimum)
    return chart.svg("Map of the passing region")


def _scale(axis: Axis, most: int) -> Scale:
    whole = getattr(axis.input, "whole", False) and len(axis.values) <= 12
    ticks = [(it, number_text(it, 9)) for it in axis.centres.tolist()] if whole else None
    return Scale(
        label_text(axis.input), axis.edges[0], axis.edges[-1], axis.ticks(most) if axis.listed else ticks
    )


def _name_area(chart: Chart, region: Region, state: int, key: states.Key) -> None:
    """Where there is room, so that the map can be read in black and white."""
    for letters in (44, 24, 13):
        lines = textwrap.wrap(key.label, letters, break_long_words=False)
        width = (max(map(text_width, lines)) + 12) / chart.across
        if place := outlines.room_for(region, state, width, LINE_HEIGHT * len(lines) / chart.height):
            across, down = chart.at([place])[0]
            passes = state == states.PASSES
            for at, line in enumerate(lines):
                ink = theme.GOOD if passes else theme.text_on(key.colour)
                chart.text(
                    across, down + LINE_HEIGHT * (at - (len(lines) - 1) / 2), line, colour=ink, bold=passes
                )
            return


def _mark(chart: Chart, place: tuple[float, float], *, optimum: bool) -> None:
    across, down = chart.at([place])[0]
    if optimum:
        angles, radii = np.pi / 5 * np.arange(10), np.tile([10, 4.2], 5)
        star = np.column_stack([across + radii * np.sin(angles), down - radii * np.cos(angles)])
        chart.path(star, Style(theme.STAR, theme.INK, 1.0), part="optimum")
    else:
        chart.dot(across, down, 5.5, Style(theme.PAPER, theme.INK, 2.2), part="design")


def front_chart(items: Sequence[Named], points: Sequence[Sequence[float]]) -> Html:
    """Two objectives against each other."""
    rows = np.array(points, dtype=float)
    x, y = (Scale.around(label_text(item), values) for item, values in zip(items, rows.T, strict=True))
    chart = Chart(x, y, width=WIDE, height=250)
    for across, down in np.unique(chart.at(rows).round(), axis=0):
        chart.dot(across, down, 4, Style(theme.ACCENT, theme.PAPER))
    chart.frame()
    return chart.svg("Pareto front")


def _bar_chart(x: Scale, names: Sequence[str], row_height: float) -> Chart:
    """Rows 0, 1, 2 ... from the top down."""
    ticks = [(at, textwrap.shorten(name, LONGEST_NAME, placeholder=" …")) for at, name in enumerate(names)]
    rows = Scale("", len(names) - 0.4, -0.6, ticks)
    return Chart(x, rows, width=WIDE, height=row_height * (len(names) + 0.2), grid=False)


def sobol_chart(output: str, indices: Sequence[tuple[Named, Mapping[str, Any]]]) -> Html:
    ends = [end for _, it in indices for kind in ("first", "total") for end in it[f"{kind}_interval"]]
    x = Scale(f"Share of the variance of {output}", min(0, *ends), 1.12 * max(ends))
    chart = _bar_chart(x, [label_text(item.but(unit="")) for item, _ in indices], 27)
    for kind, key, style, shift in (
        ("total", "Total", Style(theme.ACCENT), -0.2),
        ("first", "First order", PALE, 0.2),
    ):
        for row, (_, it) in enumerate(indices):
            y, (low, high) = row + shift, it[f"{kind}_interval"]
            chart.plot(box(0, y - 0.18, it[kind], y + 0.18), style, key)
            chart.plot([(low, y), (high, y)], BOUNDARY)
            across, down = chart.at([(max(high, it[kind], 0), y)])[0]
            chart.text(across + 5, down, f"{it[kind]:z.2f}", "start", colour=theme.MUTED)
    chart.explain(BOUNDARY, "Confidence interval")
    chart.frame()
    return chart.svg(f"Sobol indices of {output}")


def tornado_chart(tornado: Tornado) -> Html:
    low, high = tornado.extent
    x = Scale(label_text(tornado.output), low - 0.16 * (high - low), high + 0.16 * (high - low))
    chart = _bar_chart(x, [label_text(it.item) for it in tornado.swings], 22)
    for row, it in enumerate(tornado.swings):
        chart.plot(box(it.least, row - 0.32, it.greatest, row + 0.32), PALE)
        (left, down), (right, _) = chart.at([(it.least, row), (it.greatest, row)])
        chart.text(left - 5, down, it.least_at, "end", colour=theme.MUTED)
        chart.text(right + 5, down, it.greatest_at, "start", colour=theme.MUTED)
        for value, _ in it.switches:
            x_at, y_at = chart.at([(value, row)])[0]
            diamond = [(x_at - 4, y_at), (x_at, y_at - 5), (x_at + 4, y_at), (x_at, y_at + 5)]
            chart.path(diamond, Style(theme.INK))
    if math.isfinite(tornado.centre):
        centre = f"Centre, {number_text(tornado.centre)} {unit_text(tornado.output.unit)}"
        chart.plot([(tornado.centre, chart.y.start), (tornado.centre, chart.y.end)], LIMIT, centre)
    chart.frame()
    return chart.svg(f"Tornado of {tornado.output.name}")


def histogram_chart(it: Histogram) -> Html:
    total = it.passing + it.failing
    y = Scale("Designs [%]", 0, 1.08 * total.max())
    chart = Chart(Scale(label_text(it.item), it.edges[0], it.edges[-1]), y, width=HALF, height=130)
    for key, colour, low, high in (
        ("Design passes", PASSING, 0 * total, it.passing),
        ("Design fails", theme.BAD, it.passing, total),
    ):
        bars = zip(it.edges, low, it.edges[1:], high, strict=False)
        if points := [point for bar in bars if bar[3] > bar[1] for point in box(*bar)]:
            chart.plot(points, Style(colour, theme.PAPER, 0.5), key)
    if it.shows_limit:
        chart.plot([(1, 0), (1, y.end)], LIMIT, "Limit")
    chart.frame()
    return chart.svg(f"Histogram of {it.item.name}")
