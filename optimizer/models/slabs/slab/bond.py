"""Longitudinal shear between sheet and concrete. EN 1994-1-1:2004, 9.7.3 and 9.7.4."""

from dataclasses import dataclass, fields

import numpy as np

from optimizer.models.decks import Deck
from optimizer.models.slabs.slab.bending import Section
from optimizer.models.slabs.slab.repeats import without_repeats
from optimizer.models.values import LEAST_RESISTANCE, Codes, Values, at_least, where

STATIONS = 50
"""Sections checked between a support and midspan."""


def mk_resistance(*, m: Values, k: Values, A_p: Values, d_p: Values, L: Values, gamma_Vs: Values) -> Values:
    """V_l,Rd [kN/m] by (9.7), with `m` and `k` in MPa. Under uniform load the shear span is L/4."""
    L_s = 250 * L
    return d_p * (m * A_p / (1000 * L_s) + k) / gamma_Vs


def sheet_bearing(deck: Deck, *, d: Values, a_stud: Values, gamma_M0: Values) -> Values:
    """P_pb,Rd [kN] of the sheet at one through-welded stud; nothing too near its end. (9.10), (9.11)."""
    d_do = 1.1 * d
    k_phi = where(at_least(a_stud, 1.5 * d_do), np.minimum(1 + a_stud / d_do, 6), 0.0)
    P_pb_Rd: Values = k_phi * d_do / (1000 * gamma_M0) * deck.t_p * deck.f_yp
    return P_pb_Rd


@dataclass(frozen=True, kw_only=True)
class BondLine:
    """The resistance along a span by partial connection. Ackermann 2010, (2.2) and (2.5)."""

    section: Section
    N_0: Values
    """Interface force [kN/m] at the support, from end studs and friction."""
    tau: Values

    def force(self, x: Values) -> Values:
        """Interface force [kN/m] at `x` metres from the nearer support."""
        N: Values = np.minimum(self.section.N_cf, self.N_0 + self.tau * x)
        return N

    def resistance(self, x: Values) -> Values:
        """M_Rd [kNm/m] at `x` metres from the nearer support."""
        return self.section.resistance(self.force(x))

    @property
    def L_sf(self) -> Values:
        """Length [m] over which the connection becomes full."""
        L_sf: Values = np.maximum(self.section.N_cf - self.N_0, 0) / np.maximum(self.tau, LEAST_RESISTANCE)
        return L_sf

    def critical_section(self, *, L: Values) -> Values:
        """The first station [m] at which a uniform load uses most of the resistance."""
        section = {field.name: getattr(self.section, field.name) for field in fields(Section)}
        return without_repeats(_critical_section, L=L, N_0=self.N_0, tau=self.tau, **section)


def _critical_section(*, L: Values, N_0: Values, tau: Values, **section: Values) -> Values:
    line = BondLine(section=Section(**section), N_0=N_0, tau=tau)
    step = L / (2 * STATIONS)
    least: Values = np.inf
    critical: Codes = np.zeros((), dtype=np.int8)
    for station in range(1, STATIONS + 1):
        # In proportion to the load that this station can carry.
        load = line.resistance(station * step) * (1 / (station * (2 * STATIONS - station)))
        critical = np.maximum(critical, (load < least) * np.int8(station))
        least = np.minimum(least, load)
    x_crit: Values = np.where(np.isnan(least), np.nan, critical * step)
    return x_crit
