"""What the interactive plots of designs have in common."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import holoviews as hv
import numpy as np
from bokeh.core.properties import value
from bokeh.events import SelectionGeometry, Tap
from bokeh.models import BoxSelectTool, Text

from dashboards import theme

TICK_SIZE, LABEL_SIZE = "13px", "14px"
PASSING_MARK = "#2fa37c"
"""The passing region's colour is too pale for a line or a dot."""


def dress(figure: Any) -> None:
    """Give a Bokeh figure the dashboard's type and lines."""
    figure.toolbar_location = None
    figure.outline_line_color = theme.RULE
    figure.grid.grid_line_color = theme.BACKDROP
    for axis in figure.axis:
        axis.update(
            axis_label_text_font=theme.FONT,
            axis_label_text_font_style="normal",
            axis_label_text_font_size=LABEL_SIZE,
            axis_label_text_color=theme.INK,
            major_label_text_font=theme.FONT,
            major_label_text_font_size=TICK_SIZE,
            major_label_text_color=theme.MUTED,
            axis_line_color=theme.MUTED,
            major_tick_line_color=theme.MUTED,
            major_tick_in=0,
            minor_tick_line_color=None,
        )


def box_style(alpha: float = 0.16) -> dict[str, Any]:
    """Of a brush."""
    return {"fill_color": theme.ACCENT, "fill_alpha": alpha, "line_color": theme.ACCENT, "line_width": 1.5}


class Pointer(NamedTuple):
    """What a click and a dragged box do. Both get places in the axes' own coordinates."""

    tapped: Callable[[float, float], None]
    boxed: Callable[[Mapping[str, float]], None]

    def attach(self, figure: Any) -> None:
        def on_box(event: Any) -> None:
            if event.final and event.geometry["type"] == "rect":
                self.boxed(event.geometry)

        box = BoxSelectTool(renderers=[])
        box.overlay.update(**box_style())
        figure.add_tools(box)
        figure.toolbar.active_drag = box
        figure.on_event(Tap, lambda event: self.tapped(event.x, event.y))
        figure.on_event(SelectionGeometry, on_box)


class Layers:
    """HoloViews elements, drawn once. Later data go straight to each one's source.

    A DynamicMap would rebuild every element and its options at each move of a slider, at several times
    the cost of computing the map.
    """

    def __init__(self, elements: Mapping[str, Any], pointer: Pointer, **options: Any) -> None:
        overlay = hv.Overlay([it.relabel(name).opts(apply_ranges=False) for name, it in elements.items()])
        self.figure: Any = hv.render(
            overlay.opts(
                responsive=True,
                show_legend=False,
                show_title=False,
                default_tools=[],
                shared_axes=False,
                apply_ranges=False,
                **options,
            ),
            backend="bokeh",
        )
        self.renderers = dict(zip(elements, self.figure.renderers, strict=True))
        for renderer in self.renderers.values():
            renderer.update(selection_glyph=None, nonselection_glyph=None, muted_glyph=None, hover_glyph=None)
            if isinstance(renderer.glyph, Text):
                renderer.glyph.text_font = value(theme.FONT)
        dress(self.figure)
        pointer.attach(self.figure)

    def fill(self, name: str, rows: Any, columns: str = "x y") -> None:
        """`rows` is a list of tuples, or an array with a row for each mark."""
        names = columns.split()
        values = (
            rows.T if isinstance(rows, np.ndarray) else [[it[at] for it in rows] for at in range(len(names))]
        )
        self.renderers[name].data_source.data = dict(zip(names, values, strict=True))
