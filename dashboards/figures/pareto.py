"""Two numbers of the stored designs against each other, with their Pareto front."""

from typing import Any

import holoviews as hv
import numpy as np

from dashboards import states, theme
from dashboards.figures.look import PASSING_MARK, Pointer, dress
from dashboards.markup import label_text
from dashboards.selection import HIGHEST_U, Designs, Numbers

UNSELECTED = "#d5dae0"


def mark_colours(designs: Designs) -> list[str]:
    """For each state, the colour of a line or a dot."""
    colours = [key.colour for key in states.keys(designs.model)]
    colours[states.PASSES] = PASSING_MARK
    return colours


def places(designs: Designs, pair: tuple[str, ...], numbers: Numbers) -> tuple[Any, Any]:
    x, y = (designs.rows.at(name, numbers).astype(float) for name in pair)
    return x, y


def extents(designs: Designs, pair: tuple[str, ...], numbers: Numbers) -> list[tuple[float, float]]:
    """The ranges of the two axes that hold these rows."""
    found = []
    for name, values in zip(pair, places(designs, pair, numbers), strict=True):
        known = values[np.isfinite(values)]
        low, high = (known.min(), known.max()) if known.size else (0.0, 1.0)
        high = max(min(high, HIGHEST_U), low) if name == "u_max" else high
        margin = 0.05 * (high - low or abs(high) or 1)
        found.append((float(low - margin), float(high + margin)))
    return found


def pareto_figure(
    designs: Designs,
    pair: tuple[str, ...],
    pointer: Pointer,
    *,
    others: Numbers,
    drawn: Numbers,
    front: Numbers,
    current: Numbers,
) -> Any:
    """`drawn` are selected and `others` are not. The front is whole, whatever is selected."""
    rows, still = designs.rows, {"apply_ranges": False}
    drawn = drawn[np.argsort(rows.passing[drawn], kind="stable")]
    colours = np.array(mark_colours(designs), dtype=object)[rows.states[drawn]]
    best = rows.answers if rows.result.kind == "optimum" else rows.answers[:0]
    (left, right), (bottom, top) = extents(designs, pair, np.concatenate([others, drawn, front]))

    def frame(plot: Any, _element: Any) -> None:
        figure = plot.state
        if not figure.tags:
            figure.tags = ["pareto"]
            dress(figure)
            pointer.attach(figure)
        figure.x_range.update(start=left, end=right)
        figure.y_range.update(start=bottom, end=top)

    def points(name: str, numbers: Numbers, **style: Any) -> Any:
        return hv.Points(places(designs, pair, numbers), label=name).opts(**style, **still)

    layers = [
        points("others", others, color=UNSELECTED, size=4),
        hv.Points((*places(designs, pair, drawn), colours), vdims="colour", label="selected").opts(
            color="colour", size=6, alpha=0.7, line_alpha=0, **still
        ),
        hv.Curve(places(designs, pair, front)).opts(
            color=theme.INK, line_width=1.5, interpolation="steps-post", **still
        ),
        points("front", front, fill_color=PASSING_MARK, line_color=theme.INK, line_width=1.5, size=9),
        points("current", current, fill_alpha=0, line_color=theme.ACCENT, line_width=3, size=22),
        points("optimum", best, marker="star", size=18, fill_color=theme.STAR, line_color=theme.INK),
    ]
    x, y = (label_text(designs.model.find(name)) for name in pair)
    return hv.Overlay(layers).opts(
        responsive=True,
        show_legend=False,
        show_title=False,
        show_grid=True,
        default_tools=[],
        shared_axes=False,
        xlabel=x,
        ylabel=y,
        hooks=[frame],
        **still,
    )
