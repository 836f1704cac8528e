"""A drawing to scale: shapes in millimetres with y upwards, and dimensions that keep clear of each other."""

from collections import defaultdict
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from dashboards import theme
from dashboards.svg import THIN, Picture, Style, text_width
from optimizer.models.design import Design
from optimizer.models.model import Inputs, Model
from optimizer.text import number_text

WIDTH = 400.0
"""Pixels, as in a side panel."""
TIER = 19.0
"""Pixels from one row of dimensions to the next."""
MOST_REPEATS = 200
"""Of ribs, studs or teeth in one drawing."""
Side = Literal["below", "above", "left", "right"]

CONCRETE = Style("#e4e6e8", "#7d8791")
STEEL = Style("#4a6580", theme.BRAND, 0.6)
FAR_STEEL = Style("#c3cfdb", "#4a6580", 0.6)
CONNECTOR = Style("#e0a030", "#7a5210", 0.7)
SHEET = Style(stroke=theme.ACCENT, width=2.0)
BAR = Style("#882255")
MESH = Style(stroke="#882255", width=1.4, dashes="7 3")
FIBRES = Style(stroke="#77828d", width=0.8)
AXIS = Style(stroke=theme.INK, width=0.9, dashes="9 3 2 3")
HIDDEN = Style(stroke=theme.MUTED, width=0.8, dashes="4 3")
VOID = Style(theme.PAPER, theme.BRAND, 0.8)
TICK = Style(stroke=theme.INK, width=1.1)


@dataclass(frozen=True)
class Drawing:
    title: str
    svg: str
    note: str = ""
    """Plain text: the units, and whatever is only indicated."""


class Subject:
    """The design to draw. `it["h"]` is an input as it was used, or an output; None if there is none."""

    def __init__(self, model: Model, design: Design) -> None:
        self.evaluation = model(**{name: it for name, it in design["inputs"].items() if it is not None})
        self.p = Inputs(self.evaluation.inputs)
        self._values = design["inputs"] | design["derived"] | design["outputs"]

    def __getitem__(self, name: str) -> Any:
        return self._values.get(name)


def size(value: Any) -> str:
    """A length as drawings write it, with a decimal only where it has one."""
    return number_text(float(value), 3 if value < 100 else 4)


def repeated(first: float, last: float, pitch: float) -> NDArray[np.float64]:
    """Places at a pitch from `first` up to `last`; none if they would merge into a blur."""
    count = (last - first) / pitch + 1 + 1e-9
    return first + pitch * np.arange(int(count) if 0 < count <= MOST_REPEATS else 0)


class Sheet(Picture):
    """The box from `x` to `y`, as large as `height` and the room for dimensions at both sides allow."""

    def __init__(
        self, x: tuple[float, float], y: tuple[float, float], *, height: float = 230, room: float = 84
    ) -> None:
        super().__init__(WIDTH)
        self.x, self.y = x, y
        self.scale = float(min((WIDTH - room) / (x[1] - x[0]), height / (y[1] - y[0])))
        if not 0 < self.scale < np.inf:
            raise ValueError("there is nothing to draw")
        self._taken: dict[tuple[Side, int], list[tuple[float, float]]] = defaultdict(list)

    def at(self, points: ArrayLike) -> NDArray[np.float64]:
        """Rows of (x, y) as pixels."""
        x, y = np.asarray(points, dtype=float).reshape(-1, 2).T
        return np.column_stack([WIDTH / 2 + self.scale * (x - sum(self.x) / 2), self.scale * (self.y[1] - y)])

    def draw(self, points: ArrayLike, style: Style, part: str | None = None, key: str = "") -> None:
        self.path(self.at(points), style, part=part)
        if key:
            self.explain(style, key)

    def circle(self, x: float, y: float, diameter: float, style: Style, part: str | None = None) -> None:
        across, down = self.at([(x, y)])[0]
        self.dot(across, down, self.scale * diameter / 2, style, part=part)

    def dimension(
        self, side: Side, start: float, end: float, name: str = "", *, at: float | None = None
    ) -> None:
        """Dimension a length in the nearest free row at one side. `at` is where the feature lies.

        Its name is written if there is room.
        """
        if not abs(end - start) > 0:
            return
        upright, outward = side in ("left", "right"), 1 if side in ("below", "right") else -1
        edge = {"left": self.x[0], "right": self.x[1], "below": self.y[0], "above": self.y[1]}[side]
        order = slice(None, None, -1 if upright else 1)
        (low, rim), (high, foot) = self.at([(start, edge)[order], (end, edge if at is None else at)[order]])[
            :, order
        ]
        low, high = sorted((low, high))
        text = size(abs(end - start))
        if name and text_width(f"{name} = {text}") + 4 <= high - low:
            text = f"{name} = {text}"
        length = text_width(text)
        middle = (low + high) / 2 if length + 4 <= high - low else self._beside(low, high, length, upright)
        reach = min(low, middle - length / 2), max(high, middle + length / 2)
        level = rim + outward * TIER * self._free_tier(side, *reach) + (4 if outward < 0 else 3)

        def line(style: Style, *points: tuple[float, float], part: str | None = None) -> None:
            self.path([it[order] for it in points], style, part=part)

        line(THIN, (reach[0], level), (reach[1], level))
        for place in (low, high):
            line(THIN, (place, foot + 3 * outward), (place, level + 3 * outward))
            line(TICK, (place - 2.5, level + 2.5), (place + 2.5, level - 2.5))
        line(Style(), (low, level), (high, level), part=f"dimension {text}")
        x, y = np.array([middle, level - 7.5])[order]
        self.text(x, y, text, upright=upright, halo=True)

    def _beside(self, low: float, high: float, length: float, upright: bool) -> float:
        """Where the text of a short dimension goes: on the side away from the drawing's middle."""
        centre = self.scale * (self.y[1] - self.y[0]) / 2 if upright else WIDTH / 2
        return high + 5 + length / 2 if (low + high) / 2 >= centre else low - 5 - length / 2

    def _free_tier(self, side: Side, low: float, high: float) -> int:
        tier = 1
        while any(low < end - 1 and start + 1 < high for start, end in self._taken[side, tier]):
            tier += 1
        self._taken[side, tier].append((low, high))
        return tier

    def support(self, x: float, y: float) -> None:
        across, down = self.at([(x, y)])[0]
        self.path([(across, down), (across + 5, down + 8), (across - 5, down + 8)], Style(theme.INK))

    def arrow(self, x: float, y: float, right: float, down: float, text: str = "") -> None:
        """An arrow that ends on a point. Its reach is in pixels, and its text stands at its tail."""
        tip, reach = self.at([(x, y)])[0], np.array([right, down])
        along = reach / np.hypot(right, down)
        barb = 3 * along[::-1] * (1, -1)
        self.path([tip - reach, tip - 5 * along], TICK)
        self.path([tip, tip - 8 * along + barb, tip - 8 * along - barb], Style(theme.INK))
        if text:
            across, level = tip - reach - 8 * along
            self.text(across, level, text, "end" if right > 0 else "middle", halo=True)

    def finished(self, title: str, note: str = "") -> Drawing:
        if max(self.right - self.left, self.bottom - self.top) > 3 * WIDTH:
            raise ValueError("a part is so large that the rest would vanish beside it")
        return Drawing(title, self.svg(title), f"To scale, in mm. {note}".rstrip())
