"""What the interactive plots of designs have in common."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from bokeh.events import SelectionGeometry, Tap
from bokeh.models import BoxSelectTool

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


def box_style() -> dict[str, Any]:
    """Of a brush."""
    return {"fill_color": theme.ACCENT, "fill_alpha": 0.16, "line_color": theme.ACCENT, "line_width": 1.5}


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
