"""A chart with two axes as static SVG, for drawings and the report."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from dashboards import theme
from dashboards.axes import round_values
from dashboards.svg import THIN, Picture, Style, box, text_width
from optimizer.text import number_text

GRID = Style(stroke=theme.RULE, width=0.6)


@dataclass(frozen=True)
class Scale:
    """An axis from `start` at the left or bottom to `end`. Ticks are round numbers unless they are given."""

    label: str
    start: float
    end: float
    ticks: Sequence[tuple[float, str]] | None = None

    @classmethod
    def around(cls, label: str, values: ArrayLike, *, downwards: bool = False) -> "Scale":
        """One that holds all finite values, with a little room at both ends."""
        known = np.asarray(values, dtype=float)
        low, high = known[np.isfinite(known)].min(), known[np.isfinite(known)].max()
        room = 0.07 * (high - low) or 0.07 * abs(high) or 1.0
        return cls(label, *(low - room, high + room)[:: -1 if downwards else 1])

    def marks(self, most: int) -> Sequence[tuple[float, str]]:
        if self.ticks is not None:
            return self.ticks
        values = round_values(min(self.start, self.end), max(self.start, self.end), most)
        return [(it, number_text(it, 9)) for it in values.tolist()]

    def share(self, values: ArrayLike) -> NDArray[np.float64]:
        return np.asarray((np.asarray(values) - self.start) / (self.end - self.start), dtype=float)


class Chart(Picture):
    """`width` is that of the whole picture, `height` that of the area between the axes."""

    def __init__(self, x: Scale, y: Scale, *, width: float, height: float, grid: bool = True) -> None:
        super().__init__(width)
        self.x, self.y, self.height = x, y, height
        up = y.marks(int(height // 32))
        self.margin = 26 + max((text_width(text) for _, text in up), default=0)
        self.across = width - self.margin - 12
        for value, text in up:
            level = self.at([(x.start, value)])[0, 1]
            self.path([(self.margin, level), (self.margin + self.across * grid, level)], GRID)
            self.path([(self.margin - 4, level), (self.margin, level)], THIN)
            self.text(self.margin - 7, level, text, "end", colour=theme.MUTED)
        self._mark_across(x.marks(int(self.across // 50)))
        self.text(self.margin + self.across / 2, self.bottom + 12, x.label)
        self.text(7, height / 2, y.label, upright=True)

    def _mark_across(self, marks: Sequence[tuple[float, str]]) -> None:
        crowded = any(text_width(text) + 4 > self.across / len(marks) for _, text in marks)
        for value, text in marks:
            place, foot = self.at([(value, self.y.start)])[0]
            self.path([(place, foot), (place, foot + 4)], THIN)
            if crowded:
                self.text(place, foot + 7, text, "end", upright=True, colour=theme.MUTED)
            else:
                self.text(place, foot + 13, text, colour=theme.MUTED)

    def at(self, points: ArrayLike) -> NDArray[np.float64]:
        """Rows of (x, y) as pixels."""
        x, y = np.asarray(points, dtype=float).reshape(-1, 2).T
        return np.column_stack(
            [self.margin + self.across * self.x.share(x), self.height * (1 - self.y.share(y))]
        )

    def plot(self, points: ArrayLike, style: Style, key: str = "", *, part: str | None = None) -> None:
        self.path(self.at(points), style, part=part)
        if key:
            self.explain(style, key)

    def frame(self) -> None:
        self.path([*box(self.margin, 0, self.margin + self.across, self.height)[:4], (self.margin, 0)], THIN)
