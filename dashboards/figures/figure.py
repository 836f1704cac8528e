"""A figure with its words, and the look that the figures of results and tests share."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import holoviews as hv
import holoviews.plotting.bokeh
from bokeh.core.properties import value
from bokeh.models import Text

from dashboards import theme
from dashboards.figures.look import dress
from dashboards.markup import label_text
from optimizer.models.inputs import Named

holoviews.Store.set_current_backend("bokeh")


@dataclass(frozen=True)
class Figure:
    title: str
    caption: str
    """Both are plain text."""
    plot: Any
    """A HoloViews object that takes the width of its container."""
    held: Mapping[str, Any] = field(default_factory=dict)
    """For a span-load table: the `[for_each]` inputs that are on neither axis."""
    wide: bool = False
    """It needs a row to itself."""


def dimension(item: Named) -> Any:
    """Named after an input or output, and labelled in words with its unit."""
    return hv.Dimension(item.name, label=label_text(item))


def styled(plot: Any, *, height: int, **options: Any) -> Any:
    still = {"toolbar": None, "shared_axes": False, "title": ""}
    return plot.opts(height=height, responsive=True, active_tools=[], hooks=[_dress], **still, **options)


def _dress(plot: Any, _: Any) -> None:
    dress(plot.state)
    for glyph in plot.state.select(Text):
        glyph.text_font = value(theme.FONT)
    for legend in plot.state.legend:
        legend.update(label_text_font=theme.FONT, label_text_font_size="12px", border_line_color=None)
        if legend.orientation == "horizontal":
            legend.update(location="top_left", margin=0, padding=2, spacing=14)
