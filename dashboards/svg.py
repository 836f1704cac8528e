"""A picture as inline SVG. It takes the size of what is drawn on it, so nothing is ever cut off."""

import math
import re
import textwrap
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from dashboards import theme
from dashboards.markup import Html, join, tag

TEXT_SIZE = 11.5
LETTER = 0.58
"""The mean width of a letter over its size, on the safe side."""
LINE_HEIGHT = 15.0
_SYMBOL = re.compile(r"\b([A-Za-z])_([A-Za-z0-9]+)\b")
Anchor = Literal["start", "middle", "end"]


@dataclass(frozen=True)
class Style:
    fill: str = "none"
    stroke: str = "none"
    width: float = 0.8
    dashes: str | None = None
    opacity: float | None = None

    @property
    def attributes(self) -> dict[str, Any]:
        paint = {"fill": self.fill, "fill_opacity": self.opacity, "stroke": self.stroke}
        return paint | {"stroke_width": self.width, "stroke_dasharray": self.dashes}


THIN = Style(stroke=theme.MUTED, width=0.6)


def text_width(text: str) -> float:
    return LETTER * TEXT_SIZE * len(_SYMBOL.sub(r"\1\2", text))


def _with_subscripts(text: str) -> Html:
    """`h_p` as an engineer writes it."""
    plain, *rest = _SYMBOL.split(text)
    parts: list[str] = [plain]
    for letter, index, after in zip(rest[::3], rest[1::3], rest[2::3], strict=True):
        lowered = tag("tspan", index, dy=2.5, font_size=round(0.8 * TEXT_SIZE))
        parts += [letter, lowered, tag("tspan", after, dy=-2.5) if after else ""]
    return join(parts)


class Picture:
    """Coordinates are pixels from the top left. A point that is NaN lifts the pen."""

    def __init__(self, width: float) -> None:
        self.width = width
        self.left, self.right, self.top, self.bottom = 0.0, width, math.inf, -math.inf
        self._elements: list[Html] = []
        self._key: dict[str, Style] = {}

    def _cover(self, xs: ArrayLike, ys: ArrayLike) -> None:
        if not (np.isfinite(xs).all() and np.isfinite(ys).all()):
            raise ValueError("a part of the picture has no place")
        self.left, self.right = min(self.left, np.min(xs)), max(self.right, np.max(xs))
        self.top, self.bottom = min(self.top, np.min(ys)), max(self.bottom, np.max(ys))

    def path(self, points: ArrayLike, style: Style, *, part: str | None = None) -> None:
        """Lines, or areas if the style has a fill. `part` names what they show."""
        rows = np.asarray(points, dtype=float).reshape(-1, 2)
        pieces = [
            it[np.isfinite(it).all(axis=1)] for it in np.split(rows, np.isnan(rows).any(axis=1).nonzero()[0])
        ]
        pieces = [it for it in pieces if len(it) > 1]
        if not pieces:
            return
        self._cover(*np.concatenate(pieces).T)
        end = "" if style.fill == "none" else "Z"
        steps = "".join("M" + " ".join(f"{x:.2f},{y:.2f}" for x, y in it.tolist()) + end for it in pieces)
        self._elements.append(tag("path", d=steps, data_part=part, **style.attributes))

    def dot(self, x: float, y: float, radius: float, style: Style, *, part: str | None = None) -> None:
        self._cover([x - radius, x + radius], [y - radius, y + radius])
        place = {"cx": f"{x:.2f}", "cy": f"{y:.2f}", "r": f"{radius:.2f}"}
        self._elements.append(tag("circle", data_part=part, **place, **style.attributes))

    def text(
        self,
        x: float,
        y: float,
        text: str,
        anchor: Anchor = "middle",
        *,
        upright: bool = False,
        colour: str = theme.INK,
        bold: bool = False,
        halo: bool = False,
    ) -> None:
        """Centred on `y`. `upright` text reads from below; a `halo` keeps it legible over lines."""
        length, half = text_width(text), TEXT_SIZE * 0.6
        start = -length * {"start": 0, "middle": 0.5, "end": 1}[anchor]
        if upright:
            self._cover([x - half, x + half], [y - start - length, y - start])
        else:
            self._cover([x + start, x + start + length], [y - half, y + half])
        outline = {"stroke": theme.PAPER, "stroke_width": 3, "paint_order": "stroke"} if halo else {}
        element = tag(
            "text",
            _with_subscripts(text),
            transform=f"translate({x:.1f},{y:.1f}){' rotate(-90)' * upright}",
            y=round(0.35 * TEXT_SIZE, 1),
            text_anchor=anchor,
            fill=colour,
            font_weight=600 if bold else None,
            **outline,
        )
        self._elements.append(element)

    def explain(self, style: Style, text: str) -> None:
        """Add an entry to the key under the picture."""
        self._key[text] = style

    def _write_key(self) -> None:
        x, y = 0.0, self.bottom + 17
        for text, style in self._key.items():
            lines = textwrap.wrap(text, int((self.width - 24) / text_width("x"))) or [""]
            length = 24 + text_width(max(lines, key=len))
            if x and x + length > self.width:
                x, y = 0.0, self.bottom + LINE_HEIGHT - 5
            self.path([(x, y), (x + 17, y)] if style.fill == "none" else box(x, y - 5, x + 17, y + 5), style)
            for at, line in enumerate(lines):
                self.text(x + 23, y + at * (LINE_HEIGHT - 2), line, "start")
            x += length + 14
        self._key = {}

    def svg(self, title: str) -> Html:
        """It fills its container, but grows to no more than a third over its own size."""
        self._write_key()
        frame = self.left - 2, self.top - 3, self.right - self.left + 4, self.bottom - self.top + 6
        return tag(
            "svg",
            join(self._elements),
            role="img",
            aria_label=title,
            viewBox=" ".join(f"{it:.1f}" for it in frame),
            font_family=theme.FONT,
            font_size=TEXT_SIZE,
            stroke_linejoin="round",
            style=f"display:block;width:100%;max-width:{frame[2] * 4 / 3:.0f}px;height:auto;margin:0 auto",
        )


def box(left: float, bottom: float, right: float, top: float) -> list[tuple[float, float]]:
    """A rectangle's corners, and a gap so that several can follow one another in a path."""
    return [(left, bottom), (right, bottom), (right, top), (left, top), (math.nan, math.nan)]
