"""Two numbers of the stored designs against each other, with their Pareto front."""

import textwrap

import holoviews as hv
import numpy as np
from numpy.typing import NDArray

from dashboards import states, theme
from dashboards.figures.look import PASSING_MARK, Layers, Pointer
from dashboards.markup import label_text
from dashboards.selection import HIGHEST_U, Designs, Numbers, Selection

UNSELECTED = "#d5dae0"
REACH = 0.04
"""How far from a dot a click may lie, as a share of the plot."""


def mark_colours(designs: Designs) -> list[str]:
    """For each state, the colour of a line or a dot."""
    colours = [key.colour for key in states.keys(designs.model)]
    colours[states.PASSES] = PASSING_MARK
    return colours


class ParetoPlot(Layers):
    """The front is always whole, whatever is selected."""

    def __init__(self, designs: Designs, pointer: Pointer) -> None:
        elements = {
            "others": hv.Points([]).opts(color=UNSELECTED, size=4),
            "selected": hv.Points([]).opts(size=6, alpha=0.7, line_alpha=0),
            "steps": hv.Curve([]).opts(color=theme.INK, line_width=1.5),
            "front": hv.Points([]).opts(
                fill_color=PASSING_MARK, line_color=theme.INK, line_width=1.5, size=9
            ),
            "current": hv.Points([]).opts(fill_alpha=0, line_color=theme.ACCENT, line_width=3, size=22),
            "optimum": hv.Points([]).opts(
                marker="star", size=18, fill_color=theme.STAR, line_color=theme.INK
            ),
        }
        super().__init__(elements, pointer, show_grid=True)
        self.renderers["selected"].glyph.update(fill_color={"field": "colour"}, line_color=None)
        self.designs = designs
        self._objectives = {it.name for it in designs.rows.problem.objectives}
        self._pair: tuple[str, ...] = ()

    def _places(self, numbers: Numbers) -> NDArray[np.float64]:
        return np.stack([self.designs.rows.at(name, numbers) for name in self._pair], axis=1).astype(float)

    def show(self, pair: tuple[str, ...], selection: Selection, current: Numbers, *, brushed: bool) -> None:
        self._pair, rows, figure = pair, self.designs.rows, self.figure
        drawn = selection.drawn[np.argsort(rows.passing[selection.drawn], kind="stable")]
        colours, front = mark_colours(self.designs), self._places(selection.front)
        dots = zip(self._places(drawn).tolist(), rows.states[drawn], strict=True)
        self.fill("others", self._places(selection.others))
        self.fill("selected", [(*place, colours[state]) for place, state in dots], "x y colour")
        self.fill("steps", np.stack([front[:, 0].repeat(2)[1:], front[:, 1].repeat(2)[:-1]], axis=1))
        self.fill("front", front)
        self.fill("current", self._places(current))
        self.fill("optimum", self._places(rows.optimum))
        every = self._places(np.concatenate([selection.others, drawn, selection.front, current]))
        if len(front) > 1 and not brushed and set(pair) <= self._objectives:
            # A search's sample reaches far beyond its front, which would shrink to a dot.
            signs = [self.designs.sign(name) for name in pair]
            every = np.concatenate([front, front + signs * np.ptp(front, axis=0), self._places(current)])
        for name, values, extent, axis in zip(
            pair, every.T, (figure.x_range, figure.y_range), (figure.xaxis, figure.yaxis), strict=True
        ):
            known = values[np.isfinite(values)]
            low, high = (known.min(), known.max()) if known.size else (0.0, 1.0)
            high = max(min(high, HIGHEST_U), low) if name == "u_max" else high
            margin = 0.06 * (high - low or abs(high) or 1)
            extent.update(start=float(low - margin), end=float(high + margin))
            axis.axis_label = textwrap.fill(
                label_text(self.designs.model.find(name)), 50 if name == pair[0] else 24
            )

    @property
    def lengths(self) -> list[float]:
        return [it.end - it.start for it in (self.figure.x_range, self.figure.y_range)]

    def dot_near(self, x: float, y: float, selection: Selection) -> int | None:
        """The front wins over a dot beneath it."""
        numbers = np.concatenate([selection.front, selection.drawn])
        away = np.nan_to_num(np.hypot(*((self._places(numbers) - (x, y)) / self.lengths).T), nan=np.inf)
        away[: len(selection.front)] -= REACH / 3
        return int(numbers[np.argmin(away)]) if np.any(away < REACH) else None
