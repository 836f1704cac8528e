"""The feasible region as HoloViews elements."""

import textwrap
from collections.abc import Mapping
from typing import Any, NamedTuple

import holoviews as hv
import numpy as np
from bokeh.core.properties import value
from bokeh.models import BasicTicker, CustomJSHover, FixedTicker, HoverTool

from dashboards import outlines, states, theme
from dashboards.axes import Axis
from dashboards.figures.look import Pointer, dress
from dashboards.markup import label_text, unit_text
from dashboards.region import Region
from optimizer.models.inputs import Named, Word
from optimizer.text import number_text

MOST_HOVERED = 3
"""Of the inputs under "best over all"."""
LETTER, LINE = 0.0125, 0.042
"""The size of a label's type, as shares of the smallest map's width and height."""
HATCHED = (states.OUT_OF_RANGE, states.NOT_COMPUTED)
FONT = value(theme.FONT)
STILL: dict[str, Any] = {"apply_ranges": False}


class Marks(NamedTuple):
    """Designs to point out, by their inputs."""

    current: Mapping[str, Any]
    optimum: Mapping[str, Any] | None = None
    optimum_in_cut: bool = True
    pins: tuple[Mapping[str, Any], ...] = ()


def region_layers(region: Region) -> list[Any]:
    """All that changes only with the map itself."""
    lines = outlines.contours(region)
    heights = [(*it.label_at, number_text(it.level, 6)) for it in lines]
    return [
        _cells(region),
        hv.Rectangles(outlines.runs(region, *HATCHED)).opts(
            fill_alpha=0, line_alpha=0, hooks=_glyph(hatch_pattern="/", hatch_color=theme.PAPER), **STILL
        ),
        hv.Curve(outlines.joined(it.line for it in lines), label="contours").opts(
            color=theme.GOOD, line_width=1, alpha=0.6, **STILL
        ),
        hv.Curve(outlines.boundary(region), label="boundary").opts(
            color=theme.INK, line_width=2.5, line_cap="round", line_join="round", **STILL
        ),
        hv.Labels(heights, label="heights").opts(
            text_color=theme.GOOD,
            text_font_size="12px",
            hooks=_glyph(text_font=FONT, background_fill_color=theme.PASSES),
            **STILL,
        ),
        hv.Labels(_names(region), vdims=["Label", "ink"], label="names").opts(
            text_color="ink",
            text_font_size="13px",
            text_font_style="bold",
            hooks=_glyph(text_font=FONT),
            **STILL,
        ),
    ]


def _glyph(**style: Any) -> list[Any]:
    """Hooks that set what Bokeh can draw and HoloViews has no option for."""
    return [lambda plot, _: plot.handles["glyph"].update(**style)]


def mark_layers(region: Region, marks: Marks) -> list[Any]:
    def places(*designs: Mapping[str, Any] | None) -> list[tuple[Any, ...]]:
        found = (
            (region.x.place(it.get(region.x.name)), region.y.place(it.get(region.y.name)), str(number))
            for number, it in enumerate(designs, start=1)
            if it
        )
        return [it for it in found if None not in it]

    star = [(x, y, float(marks.optimum_in_cut)) for x, y, _ in places(marks.optimum)]
    ring = {"size": 24, "fill_alpha": 0, **STILL}
    return [
        hv.Labels(places(*marks.pins), label="pins").opts(
            text_color=theme.PAPER,
            text_font_size="12px",
            hooks=_glyph(text_font=FONT, background_fill_color=theme.BRAND, padding=(5, 2), border_radius=8),
            **STILL,
        ),
        hv.Points(places(marks.current), vdims="n", label="halo").opts(
            line_color="white", line_width=6, **ring
        ),
        hv.Points(places(marks.current), vdims="n", label="ring").opts(
            line_color=theme.ACCENT, line_width=3, **ring
        ),
        hv.Points(star, vdims="solid", label="optimum").opts(
            marker="star", size=19, fill_color=theme.STAR, fill_alpha="solid", line_color=theme.INK, **STILL
        ),
    ]


def region_figure(region: Region, layers: list[Any], pointer: Pointer) -> Any:
    def frame(plot: Any, _element: Any) -> None:
        figure = plot.state
        if not figure.tags:
            figure.tags = ["map"]
            dress(figure)
            figure.grid.visible = False
            figure.add_tools(_hover(region, figure.renderers[0]))
            pointer.attach(figure)
        _frame_axis(region.x, figure.x_range, figure.xaxis[0], 12)
        _frame_axis(region.y, figure.y_range, figure.yaxis[0], 20)

    return hv.Overlay(layers).opts(
        responsive=True,
        show_legend=False,
        show_title=False,
        default_tools=[],
        shared_axes=False,
        xlabel=label_text(region.x.input),
        ylabel=label_text(region.y.input),
        hooks=[frame],
        **STILL,
    )


def _frame_axis(axis: Axis, extent: Any, drawn: Any, most: int) -> None:
    extent.update(start=axis.edges[0], end=axis.edges[-1])
    ticks = dict(axis.ticks(most)) if axis.listed else {}
    if ticks != drawn.major_label_overrides:
        drawn.ticker = FixedTicker(ticks=list(ticks)) if ticks else BasicTicker()
        drawn.major_label_overrides = ticks
    if drawn.dimension != 1 and sum(map(len, ticks.values())) > 70:
        drawn.major_label_orientation = 0.5


def _hovered(region: Region) -> dict[str, Named]:
    """The inputs that a cell's tooltip names, by their field."""
    names = [region.x.name, region.y.name, *region.cut.searched[:MOST_HOVERED]]
    return {f"input{at}": region.model.input[name] for at, name in enumerate(names)}


def _cells(region: Region) -> Any:
    colours = [key.colour for key in states.keys(region.model)]
    shape = region.states.shape
    layers = {"state": region.states, "u": region.u_max, "height": region.heights}
    layers |= {key: region.picks.get(it.name, np.nan) for key, it in _hovered(region).items()}
    with np.errstate(over="ignore"):
        stack = np.dstack([np.broadcast_to(it, shape).astype(np.float32) for it in layers.values()])
    xs, ys = region.x.edges, region.y.edges
    return hv.Image(stack[::-1], vdims=list(layers), bounds=(xs[0], ys[0], xs[-1], ys[-1]), rtol=1).opts(
        cmap=colours,
        clim=(-0.5, len(colours) - 0.5),
        hooks=[lambda plot, _: _send(plot, layers, stack)],
        **STILL,
    )


def _send(plot: Any, layers: Mapping[str, Any], stack: Any) -> None:
    """HoloViews sends an image's further layers only for a tooltip of its own."""
    source = plot.handles["source"]
    if getattr(plot, "sent", None) is not stack:
        plot.sent = stack
        source.data.update({name: [stack[..., at].copy()] for at, name in enumerate(layers) if at})


def _hover(region: Region, renderer: Any) -> HoverTool:
    def words(names: list[str]) -> CustomJSHover:
        return CustomJSHover(args={"names": names}, code="return names[value] ?? ''")

    def number(unit: str, digits: int) -> CustomJSHover:
        code = f"return isFinite(value) ? `${{Number(value.toPrecision({digits}))}} ${{unit}}` : 'n/a'"
        return CustomJSHover(args={"unit": unit_text(unit)}, code=code)

    rows = [("", "image", words([key.label for key in states.keys(region.model)]))]
    for key, item in _hovered(region).items():
        rows.append(
            (item.name, key, words(list(item.choices)) if isinstance(item, Word) else number(item.unit, 5))
        )
    rows.append(("u_max", "u", number("", 4)))
    if region.cut.contours not in ("", "u_max", *(it[0] for it in rows)):
        rows.append((region.cut.contours, "height", number(region.model.find(region.cut.contours).unit, 4)))
    return HoverTool(
        renderers=[renderer],
        tooltips=[(name, f"@{key}{{custom}}") for name, key, _ in rows],
        formatters={f"@{key}": formatter for _, key, formatter in rows},
    )


def _names(region: Region) -> list[tuple[float, float, str, str]]:
    """Each area's name, where it has room, so that no colour has to be told from another."""
    found = []
    for state, key in region.legend().items():
        for width in (40, 22, 13):
            lines = textwrap.wrap(key.label, width, break_long_words=False)
            if place := outlines.room_for(
                region, state, LETTER * (max(map(len, lines)) + 1), LINE * len(lines)
            ):
                ink = theme.GOOD if state == states.PASSES else theme.text_on(key.colour)
                found.append((*place, "\n".join(lines), ink))
                break
    return found
