"""The simply supported span and what it carries, in N and mm."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from optimizer.models.batch import BLOCK
from optimizer.models.model import Inputs
from optimizer.models.values import ALLOWANCE, Flags, Values, largest, where
from optimizer.models.verdict import codes_or_values

GRAVITY = 9.81
MOST_SECONDARIES = 5
WORKING_AREA_LOAD, WORKING_AREA_SIDE = 0.75e-3, 3000.0
"""MPa and mm: the further construction load of EN 1991-1-6, 4.11.2."""

# Each station lies at a share of the span plus a number of bays: the twentieths, then the first two loads.
_TWENTIETHS = np.array([*np.arange(1, 11) / 20, 0.0, 0.0])
_BAYS = np.array([*np.zeros(10), 1.0, 2.0])


def _sag_of_point_loads(count: int) -> float:
    """Midspan deflection of equally spaced loads F, over F L^3 / E I."""
    shares = (min(k, count + 1 - k) / (count + 1) for k in range(1, count + 1))
    return sum(a * (3 - 4 * a**2) / 48 for a in shares)


_SAG = np.array([_sag_of_point_loads(count) for count in range(MOST_SECONDARIES + 1)])


@dataclass(frozen=True)
class Load:
    """A force `spread` evenly over the span, and a force `point` at each secondary beam."""

    spread: Values
    point: Values

    def __add__(self, other: Load) -> Load:
        return Load(self.spread + other.spread, self.point + other.point)

    def times(self, factor: Values) -> Load:
        return Load(factor * self.spread, factor * self.point)


class Station:
    """A cross-section at the share `at` of the span, in its left half."""

    def __init__(self, span: Span, at: Values) -> None:
        self.span, self.at = span, at
        bays = span.n_sec + 1
        passed = np.maximum(np.ceil(at * bays - ALLOWANCE) - 1, 0)  # a load right here is not yet passed
        self._v_point = span.n_sec / 2 - passed
        self._m_point = at * self._v_point + passed * (passed + 1) / (2 * bays)

    @property
    def x(self) -> Values:
        return self.at * self.span.L

    def moment(self, load: Load) -> Values:
        M: Values = self.span.L * (load.spread * (self.at * (1 - self.at) / 2) + load.point * self._m_point)
        return M

    def shear(self, load: Load) -> Values:
        V: Values = load.spread * (0.5 - self.at) + load.point * self._v_point
        return V


class Span:
    """A beam that carries a strip of floor `s` wide, directly or through `n_sec` secondary beams."""

    def __init__(self, *, L: Values, s: Values, n_sec: Values) -> None:
        self.L, self.s, self.n_sec = L, s, np.rint(n_sec)
        self.primary: Flags = self.n_sec > 0
        self.bay = L / (self.n_sec + 1)
        self.support, self.middle = Station(self, 0.0), Station(self, 0.5)
        self._sag_point = _SAG[np.fmin(np.fmax(self.n_sec, 0), MOST_SECONDARIES).astype(np.intp)]
        self._L_cubed = L * L**2

    @property
    def critical(self) -> Station:
        """Where the degree of connection is taken: midspan, or the inner load if none stands there."""
        return Station(self, where(self.primary & (self.n_sec % 2 == 0), 0.5 - 0.5 / (self.n_sec + 1), 0.5))

    def floor_load(self, q: Values) -> Load:
        """The load of `q` [kN/m2] on the floor."""
        force = 1e-3 * q * (self.s * self.bay)
        return Load(where(self.primary, 0.0, force), where(self.primary, force, 0.0))

    def steel_weight(self, *, m_a: Values, m_sec: Values) -> Load:
        """The load of this beam and the secondary ones, for their masses in kg/m."""
        per_mm = GRAVITY * 1e-3
        return Load(per_mm * m_a * self.L, where(self.primary, per_mm * m_sec * self.s, 0.0))

    def sag(self, load: Load) -> Values:
        """Midspan deflection times E I."""
        w_EI: Values = (5 / 384 * load.spread + self._sag_point * load.point) * self._L_cubed
        return w_EI


@dataclass(frozen=True)
class Cases:
    """The characteristic loads."""

    G_1: Load
    """Slab, deck and steel."""
    G_2: Load
    """Added dead load."""
    Q: Load


class FinalStage:
    """Design actions on the finished beam. EN 1990, (6.10), or the worse of (6.10a) and (6.10b)."""

    def __init__(self, p: Inputs, cases: Cases) -> None:
        G, Q = (cases.G_1 + cases.G_2).times(p.gamma_G), cases.Q.times(p.gamma_Q)
        if p.combination.may_be("6.10ab"):
            split = p.combination.is_("6.10ab")
            self._loads = [G + Q.times(where(split, p.psi_0, 1.0)), G.times(where(split, p.xi, 1.0)) + Q]
        else:
            self._loads = [G + Q]

    def moment(self, station: Station) -> Values:
        return largest(*map(station.moment, self._loads))

    def shear(self, station: Station) -> Values:
        return largest(*map(station.shear, self._loads))


class CastingStage:
    """Design actions on the bare steel while the slab is cast: none if it is propped.

    By EN 1991-1-6, fresh concrete is a variable action that weighs 1 kN/m3 more, and a working area
    stands wherever it does most harm. `h_mean` [m] is the mean depth of concrete.
    """

    def __init__(self, p: Inputs, span: Span, cases: Cases, *, h_mean: Values) -> None:
        unpropped = where(p.propping.is_("propped"), 0.0, 1.0)
        variable = where(p.casting.is_("en1991"), 1.0, 0.0)
        wet_over_dead = (p.gamma_Q * (p.unit_weight + 1) - p.gamma_G * p.unit_weight) * variable
        added = span.floor_load(wet_over_dead * h_mean + p.gamma_Q * p.q_c)
        self._load = (cases.G_1.times(p.gamma_G) + added).times(unpropped)

        length = np.minimum(span.L, WORKING_AREA_SIDE)
        area = np.minimum(span.s, WORKING_AREA_SIDE) * length
        self._F_w = p.gamma_Q * WORKING_AREA_LOAD * variable * unpropped * area
        self._beyond = where(span.primary, 1.0, 1 - length / (2 * span.L))  # a point load on a primary beam
        self._M_w = self._F_w * span.L * self._beyond

    def moment(self, station: Station) -> Values:
        M: Values = station.moment(self._load) + self._M_w * (station.at * (1 - station.at))
        return M

    def shear(self, station: Station) -> Values:
        V: Values = station.shear(self._load) + self._F_w * (self._beyond - station.at)
        return V


def worst_along(p: Inputs, span: Span, ratios: Callable[[Station], Mapping[str, Values]]) -> dict[str, Any]:
    """The largest of each ratio over the twentieths of the span and the sections under a load.

    Stations lie along a leading axis. A few designs take all of them in one step, which saves calls;
    many take them one by one, which saves memory.
    """
    shape = np.broadcast_shapes(*{np.shape(codes_or_values(it)) for it in vars(p).values()})
    count = 12 if np.ndim(span.primary) or span.primary else 10
    step = max(BLOCK // 2 // max(math.prod(shape), 1), 1)
    worst: dict[str, Any] = {}
    for first in range(0, count, step):
        rows = (slice(first, min(first + step, count)), *(np.newaxis for _ in shape))
        at = np.minimum(_TWENTIETHS[rows] + _BAYS[rows] / (span.n_sec + 1), 0.5)
        for name, along in ratios(Station(span, at)).items():
            here = np.max(along, axis=0) if step > 1 else np.asarray(along)[0]
            worst[name] = np.maximum(worst[name], here) if name in worst else here
    return worst
