"""The plot of the feasible region."""

import textwrap
from collections.abc import Mapping
from typing import Any, NamedTuple

import holoviews as hv
import numpy as np
from bokeh.models import (
    BasicTicker,
    BasicTickFormatter,
    CustomJSHover,
    CustomJSTickFormatter,
    FixedTicker,
    HoverTool,
)

from dashboards import outlines, states, theme
from dashboards.axes import Axis
from dashboards.figures.look import Layers, Pointer
from dashboards.markup import label_text, unit_text
from dashboards.region import Region
from optimizer.models.inputs import Named, Word
from optimizer.models.model import Model
from optimizer.text import number_text

MOST_HOVERED = 3
"""Of the inputs under "best over all"."""
LETTER, LINE = 0.0115, 0.042
"""The size of a label's type, as shares of the smallest map's width and height."""
INKS = (theme.GOOD, theme.INK, theme.PAPER)
"""Each has a layer of names. With a column of colours, Bokeh's text fails as its rows become fewer."""
HATCHED = (states.OUT_OF_RANGE, states.NOT_COMPUTED)


class Marks(NamedTuple):
    """Designs to point out, by their inputs."""

    current: Mapping[str, Any]
    star: Mapping[str, Any] | None = None
    star_in_cut: bool = True
    pins: tuple[Mapping[str, Any], ...] = ()


def _elements(model: Model) -> dict[str, Any]:
    colours = [key.colour for key in states.keys(model)]
    ring = {"size": 24, "fill_alpha": 0}
    return {
        "cells": hv.Image(np.zeros((2, 2))).opts(cmap=colours, clim=(-0.5, len(colours) - 0.5)),
        "hatched": hv.Rectangles([]).opts(fill_alpha=0, line_alpha=0),
        "contours": hv.Curve([]).opts(color=theme.GOOD, line_width=1, alpha=0.6),
        "boundary": hv.Curve([]).opts(color=theme.INK, line_width=2.5, line_cap="round", line_join="round"),
        "heights": hv.Labels([]).opts(text_color=theme.GOOD, text_font_size="12px"),
        **{
            ink: hv.Labels([]).opts(text_color=ink, text_font_size="13px", text_font_style="bold")
            for ink in INKS
        },
        "pins": hv.Labels([]).opts(text_color=theme.PAPER, text_font_size="12px"),
        "halo": hv.Points([]).opts(line_color=theme.PAPER, line_width=6, **ring),
        "ring": hv.Points([]).opts(line_color=theme.ACCENT, line_width=3, **ring),
        "star": hv.Points([]).opts(marker="star", size=19, fill_color=theme.STAR, line_color=theme.INK),
    }


class RegionPlot(Layers):
    def __init__(self, model: Model, pointer: Pointer) -> None:
        super().__init__(_elements(model), pointer)
        glyphs = {name: it.glyph for name, it in self.renderers.items()}
        glyphs["hatched"].update(hatch_pattern="/", hatch_color=theme.PAPER, hatch_alpha=0.8)
        glyphs["heights"].background_fill_color = theme.PASSES
        glyphs["pins"].update(background_fill_color=theme.BRAND, padding=(5, 2), border_radius=8)
        self._hover = HoverTool(renderers=[self.renderers["cells"]])
        self.figure.add_tools(self._hover)
        self.figure.grid.visible = False
        self._told: Any = None

    def show(self, region: Region) -> None:
        cut, figure, lines = region.cut, self.figure, outlines.contours(region)
        self.renderers["cells"].data_source.data = _cells(region)
        self.fill("hatched", outlines.runs(region, *HATCHED), "left bottom right top")
        self.fill("contours", outlines.joined(it.line for it in lines))
        self.fill("boundary", outlines.boundary(region))
        self.fill("heights", [(*it.label_at, number_text(it.level, 6)) for it in lines], "x y Label")
        names = _names(region)
        for ink in INKS:
            self.fill(ink, [it for it in names if it[-1] == ink], "x y Label")
        across = _frame(region.x, figure.x_range, figure.xaxis[0], 12)
        _frame(region.y, figure.y_range, figure.yaxis[0], 20)
        crowded = sum(map(len, across)) > 70
        figure.xaxis[0].major_label_orientation = 0.5 if crowded else "horizontal"
        if self._told != (told := (cut.x, cut.y, cut.searched, cut.contours)):
            self._told = told
            self._hover.update(**_tooltip(region))

    def mark(self, region: Region, marks: Marks) -> None:
        def places(design: Mapping[str, Any] | None) -> list[tuple[Any, ...]]:
            place = tuple(it.place((design or {}).get(it.name)) for it in (region.x, region.y))
            return [] if None in place else [place]

        pins = [(*place, str(at)) for at, pin in enumerate(marks.pins, start=1) for place in places(pin)]
        self.fill("pins", pins, "x y Label")
        self.fill("halo", places(marks.current))
        self.fill("ring", places(marks.current))
        self.fill("star", places(marks.star))
        self.renderers["star"].glyph.fill_alpha = float(marks.star_in_cut)


def _frame(axis: Axis, extent: Any, drawn: Any, most: int) -> list[str]:
    """The names along a listed axis go through a formatter, as the browser never clears label overrides."""
    extent.update(start=axis.edges[0], end=axis.edges[-1])
    drawn.axis_label = label_text(axis.input)
    ticks = dict(axis.ticks(most)) if axis.listed else {}
    names = [ticks.get(at, "") for at in range(max(ticks, default=-1) + 1)]
    if names != getattr(drawn.formatter, "args", {}).get("names", []):
        if names:
            formatter = CustomJSTickFormatter(args={"names": names}, code="return names[tick] ?? ''")
            drawn.update(ticker=FixedTicker(ticks=list(ticks)), formatter=formatter)
        else:
            drawn.update(ticker=BasicTicker(), formatter=BasicTickFormatter())
    return names


def _hovered(region: Region) -> dict[str, Named]:
    """The inputs that a cell's tooltip names, by their field."""
    names = [region.x.name, region.y.name, *region.cut.searched[:MOST_HOVERED]]
    return {f"input{at}": region.model.input[name] for at, name in enumerate(names)}


def _cells(region: Region) -> dict[str, list[Any]]:
    """An image with further layers for the tooltip, which reads infinity as "n/a"."""
    failing = region.states >= states.FIRST_CHECK
    u_max = np.where(failing, np.maximum(region.u_max, 1.001), region.u_max)
    layers: dict[str, Any] = {"u": u_max, "height": region.heights}
    layers |= {key: region.picks.get(it.name, np.nan) for key, it in _hovered(region).items()}
    xs, ys = region.x.edges, region.y.edges
    data = {"x": xs[0], "y": ys[0], "dw": xs[-1] - xs[0], "dh": ys[-1] - ys[0], "image": region.states}
    for name, values in layers.items():
        known = np.where(np.abs(values) < 1e30, values, np.inf)
        data[name] = np.broadcast_to(known, region.states.shape).astype(np.float32, order="C")
    return {name: [it] for name, it in data.items()}


def _tooltip(region: Region) -> dict[str, Any]:
    def words(names: Any) -> CustomJSHover:
        return CustomJSHover(args={"names": list(names)}, code="return names[value] ?? 'n/a'")

    def number(unit: str, digits: int) -> CustomJSHover:
        code = f"return isFinite(value) ? `${{Number(value.toPrecision({digits}))}} ${{unit}}` : 'n/a'"
        return CustomJSHover(args={"unit": unit_text(unit)}, code=code)

    rows = [("", "image", words(key.label for key in states.keys(region.model)))]
    for key, item in _hovered(region).items():
        rows.append((item.name, key, words(item.choices) if isinstance(item, Word) else number(item.unit, 5)))
    rows.append(("u_max", "u", number("", 4)))
    if region.cut.contours not in (it[0] for it in rows):
        rows.append((region.cut.contours, "height", number(region.model.find(region.cut.contours).unit, 4)))
    return {
        "tooltips": [(name, f"@{key}{{custom}}") for name, key, _ in rows],
        "formatters": {f"@{key}": formatter for _, key, formatter in rows},
    }


def _names(region: Region) -> list[tuple[float, float, str, str]]:
    """Each area's name, where it has room, so that no colour has to be told from another."""
    found = []
    for state, key in region.legend().items():
        for width in (40, 22, 13):
            lines = textwrap.wrap(key.label, width, break_long_words=False)
            size = LETTER * (max(map(len, lines)) + 1), LINE * len(lines)
            if place := outlines.room_for(region, state, *size):
                ink = theme.GOOD if state == states.PASSES else theme.text_on(key.colour)
                found.append((*place, "\n".join(lines), ink))
                break
    return found
