"""Parallel coordinates. HoloViews has no such element, so this plot is plain Bokeh."""

import math
import textwrap
from collections.abc import Mapping
from typing import Any

import numpy as np
from bokeh.core.properties import value
from bokeh.models import ColumnDataSource
from bokeh.plotting import figure

from dashboards import states, theme
from dashboards.axes import round_values, shown
from dashboards.figures.look import Pointer, box_style, dress
from dashboards.figures.pareto import UNSELECTED, mark_colours
from dashboards.markup import capitalised, unit_text
from dashboards.selection import Designs, Numbers, Scale, Selection
from optimizer.models.inputs import Named
from optimizer.text import number_text

MOST_TICKS = 7
LETTERS_ACROSS = 150
"""Of the headings, on the narrowest screen."""


class Parallel:
    """The axes stand at 0, 1, 2 ... and run from 0 to 1."""

    def __init__(self, designs: Designs, pointer: Pointer) -> None:
        self.designs = designs
        self.scales = list(designs.scales.values())
        frame: dict[str, Any] = {"x_range": (-0.5, len(self.scales) - 0.55), "y_range": (-0.05, 1.05)}
        frame |= {"tools": "", "x_axis_location": "above", "sizing_mode": "stretch_both", "min_border": 0}
        self.figure: Any = figure(**frame)
        dress(self.figure)
        self.figure.yaxis.visible = self.figure.grid.visible = False
        self.figure.outline_line_color = None
        self._lines = ColumnDataSource({name: [] for name in ("xs", "ys", "colour", "width", "alpha")})
        self._boxes = ColumnDataSource({name: [] for name in ("left", "right", "bottom", "top")})
        self.figure.multi_line(
            "xs", "ys", line_color="colour", line_width="width", line_alpha="alpha", source=self._lines
        )
        self.figure.quad("left", "right", "top", "bottom", source=self._boxes, **box_style(0.3))
        self._draw_axes()
        pointer.attach(self.figure)

    def _draw_axes(self) -> None:
        at = list(range(len(self.scales)))
        text = {"text_font": value(theme.FONT), "text_color": theme.INK}
        self.figure.segment(at, 0, at, 1, line_color=theme.INK, line_width=1.2)
        ticks = [(x, y, name) for x, scale in enumerate(self.scales) for y, name in self._ticks(scale)]
        # Left of the first axis there is no room for words.
        inside = [it for it in ticks if it[0] == 0 and self.scales[0].codes is not None]
        for some, offset, align in ((inside, 5, "left"), (ticks[len(inside) :], -5, "right")):
            self.figure.text(
                *([it[column] for it in some] for column in range(3)),
                x_offset=offset,
                text_align=align,
                text_baseline="middle",
                text_font_size="12px",
                background_fill_color=theme.PAPER,
                background_fill_alpha=0.8,
                **text,
            )
        items = [self.designs.model.find(it.name) for it in self.scales]
        width = LETTERS_ACROSS // len(items)
        self.figure.xaxis[0].update(
            ticker=at,
            major_label_overrides={x: _heading(it, width) for x, it in enumerate(items)},
            major_label_text_color=theme.INK,
            major_label_text_font_size="12px",
            major_label_text_line_height=1.1,
            major_label_text_align="center",
            major_label_standoff=0,
            major_tick_out=0,
            axis_line_color=None,
        )

    def _ticks(self, scale: Scale) -> list[tuple[float, str]]:
        if scale.codes is not None:
            codes = scale.codes[:: math.ceil(len(scale.codes) / (MOST_TICKS + 2))]
            return [(float(scale.place(it)), shown(self.designs.model.input[scale.name], it)) for it in codes]
        variable = self.designs.rows.problem.varied.get(scale.name)
        few = variable and variable.discrete and len(variable.grid) <= MOST_TICKS
        values = variable.grid if variable and few else round_values(scale.low, scale.high, MOST_TICKS - 1)
        return [
            (float(scale.place(it)), "≥ " * (scale.open_top and it == scale.high) + number_text(it, 6))
            for it in values.tolist()
        ]

    def heights(self, numbers: Numbers) -> Any:
        """A row for each design, and a column for each axis."""
        return np.stack([it.place(self.designs.rows.at(it.name, numbers)) for it in self.scales], axis=1)

    def show(
        self, selection: Selection, current: Numbers, brushes: Mapping[str, tuple[float, float]]
    ) -> None:
        """All designs of one colour make one line with gaps, which a browser draws far faster than many."""
        rows, colours, drawn = self.designs.rows, mark_colours(self.designs), selection.drawn
        faint = float(np.clip(12 / math.sqrt(len(drawn) + 1), 0.4, 0.9))
        groups = [(selection.others, UNSELECTED, 1.0, 0.5)]
        for state in sorted(np.unique(rows.states[drawn]), key=lambda it: it == states.PASSES):
            alpha = faint if state == states.PASSES else 0.6 * faint
            groups.append((drawn[rows.states[drawn] == state], colours[state], 1.0, alpha))
        groups.append((np.intersect1d(rows.answers, drawn), theme.INK, 1.0, 0.8))
        groups += [(current, theme.PAPER, 6.0, 1.0), (current, theme.ACCENT, 3.0, 1.0)]
        groups += [(rows.optimum, theme.INK, 4.5, 1.0), (rows.optimum, theme.STAR, 2.5, 1.0)]
        groups = [it for it in groups if len(it[0])]
        across = np.append(np.arange(len(self.scales)), np.nan).astype(np.float32)
        gapped = [np.pad(self.heights(it[0]), ((0, 0), (0, 1)), constant_values=np.nan) for it in groups]
        self._lines.data = {
            "xs": [np.tile(across, len(it)) for it in gapped],
            "ys": [it.ravel().astype(np.float32) for it in gapped],
            **{
                name: [it[at] for it in groups]
                for at, name in enumerate(("colour", "width", "alpha"), start=1)
            },
        }
        boxes = [(at, *it.place(brushes[it.name])) for at, it in enumerate(self.scales) if it.name in brushes]
        self._boxes.data = {
            "left": [it[0] - 0.05 for it in boxes],
            "right": [it[0] + 0.05 for it in boxes],
            "bottom": [it[1] - 0.01 for it in boxes],
            "top": [it[2] + 0.01 for it in boxes],
        }

    def scale_near(self, x: float) -> Scale:
        return self.scales[int(np.clip(round(x), 0, len(self.scales) - 1))]

    def line_near(self, x: float, y: float, numbers: Numbers) -> int | None:
        """Of these rows, the one whose line passes closest."""
        heights = self.heights(numbers)
        left = int(np.clip(x, 0, len(self.scales) - 2))
        share = float(np.clip(x - left, 0, 1))
        away = np.abs((1 - share) * heights[:, left] + share * heights[:, left + 1] - y)
        away = np.nan_to_num(away, nan=np.inf)
        return int(numbers[np.argmin(away)]) if np.any(away < 0.05) else None


def _heading(item: Named, width: int) -> str:
    words = textwrap.fill(capitalised(item.meaning), width, max_lines=2, placeholder="…")
    name = "" if item.name in item.meaning.split() else item.name
    unit = f"[{unit_text(item.unit)}]" if item.unit else ""
    return f"{words}\n{name} {unit}".strip()
