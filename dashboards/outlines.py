"""The lines and labels of a map, in the coordinates of its axes."""

from typing import Any, NamedTuple

import numpy as np
from contourpy import contour_generator
from numpy.typing import NDArray

from dashboards import states
from dashboards.axes import round_values
from dashboards.region import Region
from optimizer.models.inputs import Word

Line = NDArray[np.float64]
"""Rows of (x, y). A row of NaN lifts the pen."""
GAP = np.full((1, 2), np.nan)
FEWEST_SMOOTH = 20
"""With fewer cells along an axis, a line follows their edges."""


class Contour(NamedTuple):
    level: float
    line: Line
    label_at: tuple[float, float]


def joined(lines: Any) -> Line:
    return np.concatenate([GAP, *(part for line in lines for part in (line, GAP))])


def _level_lines(region: Region, heights: NDArray[np.float64], level: float) -> Any:
    known = np.ma.masked_invalid(heights)
    return contour_generator(region.x.centres, region.y.centres, known, line_type="Separate").lines(level)


def boundary(region: Region) -> Line:
    """The edge of the passing region: at u = 1 where a check ends it, else between the cells."""
    passing, x, y = region.passing, region.x, region.y
    if not (x.listed or y.listed or min(passing.shape) < FEWEST_SMOOTH):
        failing = region.states >= states.FIRST_CHECK
        margin = np.where(passing, np.minimum(region.u_max - 1, -1e-6), np.clip(region.u_max - 1, 1e-6, 1))
        # Beside a cell that something else rules out, u says nothing of where the edge lies.
        other = np.pad(~(passing | failing), 1)
        near = other[1:-1, 1:-1] | other[:-2, 1:-1] | other[2:, 1:-1] | other[1:-1, :-2] | other[1:-1, 2:]
        return joined(_level_lines(region, np.where(near, np.where(passing, -0.01, 0.01), margin), 0.0))
    xs, ys = x.edges, y.edges
    j, i = np.nonzero(passing[:, 1:] != passing[:, :-1])
    upright = np.stack([xs[i + 1], ys[j], xs[i + 1], ys[j + 1], xs[i] * np.nan, ys[j] * np.nan], axis=1)
    j, i = np.nonzero(passing[1:] != passing[:-1])
    level = np.stack([xs[i], ys[j + 1], xs[i + 1], ys[j + 1], xs[i] * np.nan, ys[j] * np.nan], axis=1)
    return np.concatenate([GAP, upright.reshape(-1, 2), level.reshape(-1, 2)])


def contours(region: Region, most: int = 7) -> list[Contour]:
    """Lines of equal height within the passing region, at round levels."""
    known = region.heights[np.isfinite(region.heights)]
    if any(isinstance(it.input, Word) for it in (region.x, region.y)):
        return []
    if min(region.heights.shape) < 2 or not known.size or np.ptp(known) <= 1e-6 * np.abs(known).max():
        return []
    found = []
    for level in round_values(known.min(), known.max(), most):
        lines = known.min() < level < known.max() and _level_lines(region, region.heights, level)
        if lines and (place := _label_place(region, max(lines, key=len))):
            found.append(Contour(float(level), joined(lines), place))
    return found


def _label_place(region: Region, line: Line) -> tuple[float, float] | None:
    """Clear of the frame, and of the middle, where the region's name stands."""
    low, high = np.array([(it.edges[0], it.edges[-1]) for it in (region.x, region.y)]).T
    clear = line[np.all(np.abs((line - low) / (high - low) - 0.5) < 0.475, axis=1)]
    return tuple(clear[len(clear) // 5]) if len(clear) else None


def runs(region: Region, *wanted: int) -> NDArray[np.float64]:
    """Rectangles (left, bottom, right, top) that cover the cells in these states."""
    steps = np.diff(np.isin(region.states, wanted).astype(np.int8), axis=1, prepend=0, append=0)
    (row, start), (_, stop) = np.nonzero(steps > 0), np.nonzero(steps < 0)
    xs, ys = region.x.edges, region.y.edges
    return np.stack([xs[start], ys[row], xs[stop], ys[row + 1]], axis=1)


def room_for(region: Region, state: int, width: float, height: float) -> tuple[float, float] | None:
    """The middle of a box that lies wholly in one state. Its sides are shares of the map's."""
    rows, columns = region.states.shape
    up, across = int(np.ceil(height * rows)), int(np.ceil(width * columns))
    if up > rows or across > columns:
        return None
    total = np.pad((region.states == state).cumsum(axis=0).cumsum(axis=1), ((1, 0), (1, 0)))
    inside = total[up:, across:] - total[:-up, across:] - total[up:, :-across] + total[:-up, :-across]
    j, i = np.nonzero(inside == up * across)
    if not j.size:
        return None
    at = np.argmin(((j - j.mean()) / rows) ** 2 + ((i - i.mean()) / columns) ** 2)
    xs, ys = region.x.edges, region.y.edges
    return float(xs[i[at]] + xs[i[at] + across]) / 2, float(ys[j[at]] + ys[j[at] + up]) / 2
