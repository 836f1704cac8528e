"""The characteristic line y = m x + k through a series of tests."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from optimizer.errors import unknown
from optimizer.evidence.calibration.fractiles import (
    LEAST_SCATTER,
    Numbers,
    k_n,
    scatter_ratio,
    tolerance_factor,
)
from optimizer.models.values import above

NEGATIVE_K = "A negative intercept is an artefact of the test layout (report 5.3.3)."
_ONE_X = "all tests have the same x, so they show no slope"


@dataclass(frozen=True, kw_only=True)
class Line:
    m: float = np.nan
    k: float = np.nan
    reason: str = ""
    """Why there is no line."""


@dataclass(frozen=True, kw_only=True)
class MinimumLine(Line):
    points: tuple[tuple[float, float], ...] = ()
    """The lowest test of each group, less 10 %."""
    u_scatter: float = np.nan
    warn_negative_k: bool = False


@dataclass(frozen=True, kw_only=True)
class Regression(Line):
    m_mean: float = np.nan
    k_mean: float = np.nan
    r: float = np.nan
    s_delta: float = np.nan
    """Standard deviation of the logarithm of test over mean line."""
    k_s: float = np.nan
    delta_k: float = np.nan
    """The characteristic line over the mean one."""


def _least_squares(x: Numbers, y: Numbers) -> tuple[float, float]:
    """Slope and intercept."""
    dx = x - x.mean()
    slope = dx @ y / (dx @ dx)
    return float(slope), float(y.mean() - slope * x.mean())


def _all_equal(values: Numbers) -> bool:
    return bool(np.ptp(values) <= 1e-9 * np.abs(values).max())


def mk_minimum(x: ArrayLike, y: ArrayLike, group: Sequence[str], rules: str = "en1994") -> MinimumLine:
    """The line through the lowest test of each group, less 10 %. EN 1994-1-1:2004, B.3.5(3).

    With `rules = "report"`, the size and scatter of the groups do not matter.
    """
    if rules not in ("en1994", "report"):
        raise unknown("rules", rules, ("en1994", "report"))
    x, y = np.asarray(x, dtype=float), np.asarray(y, dtype=float)
    members = {name: np.flatnonzero(np.array(list(group)) == name) for name in dict.fromkeys(group)}
    if len(members) < 2:
        return MinimumLine(reason=f"it needs two groups of like tests, and has {len(members)}")
    lowest = [rows[y[rows].argmin()] for rows in members.values()]
    x_low, y_low = x[lowest], 0.9 * y[lowest]
    scatter = {name: scatter_ratio(y[rows]) for name, rows in members.items()}
    found = MinimumLine(
        points=tuple(zip(x_low.tolist(), y_low.tolist(), strict=True)), u_scatter=max(scatter.values())
    )
    unmet = [_ONE_X] if _all_equal(x_low) else []
    if rules == "en1994":
        if small := [f"{name} has {len(rows)}" for name, rows in members.items() if len(rows) < 3]:
            unmet.append(f"each group needs three tests, but {', '.join(small)}")
        if wide := [str(name) for name, u in scatter.items() if above(u, 1)]:
            unmet.append(f"a test lies more than 10 % from the mean of its group ({', '.join(wide)})")
    if unmet:
        return replace(found, reason="; ".join(unmet))
    m, k = _least_squares(x_low, y_low)
    return replace(found, m=m, k=k, warn_negative_k=k < 0)


def mk_regression(
    x: ArrayLike, y: ArrayLike, fractile: str = "en1990", y_line: ArrayLike | None = None
) -> Regression:
    """The mean line, scaled down to the 5 % fractile of a log-normal scatter. Report T 2584, annex A2.

    If a first line was fitted to other values `y_line`, the regression of `y` on it corrects that line.
    """
    if fractile not in ("en1990", "report"):
        raise unknown("fractile", fractile, ("en1990", "report"))
    x, y = np.asarray(x, dtype=float), np.asarray(y, dtype=float)
    n = len(x)
    if n < 4:
        return Regression(reason=f"it needs four tests, and has {n}")
    if not np.all(np.isfinite(x + y) & (y > 0)):
        return Regression(reason="every test needs a finite x and a positive y")
    if _all_equal(x):
        return Regression(reason=_ONE_X)
    m, k = _least_squares(x, y if y_line is None else np.asarray(y_line, dtype=float))
    if y_line is not None:
        scale, shift = _least_squares(m * x + k, y)
        m, k = scale * m, scale * k + shift
    mean = Regression(m_mean=m, k_mean=k, r=np.nan if _all_equal(y) else float(np.corrcoef(x, y)[0, 1]))
    if not np.all(m * x + k > 0):
        return replace(mean, reason="the mean line is not positive at every test")
    errors = np.log(y / (m * x + k))
    s_delta = float(errors.std(ddof=2))
    if fractile == "report":
        k_s, scatter = tolerance_factor(n - 1), s_delta
    else:
        k_s, scatter = k_n(n - 1), max(s_delta, LEAST_SCATTER)
    delta_k = float(np.exp(errors.mean() - k_s * scatter))
    return replace(mean, s_delta=s_delta, k_s=k_s, delta_k=delta_k, m=delta_k * m, k=delta_k * k)
