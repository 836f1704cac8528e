"""The elastic composite beam: stiffness, stresses, deflection and frequency, in N and mm."""

from typing import NamedTuple

import numpy as np

from optimizer.models.beams.beam.flange import Flange
from optimizer.models.beams.beam.loads import Cases, Span
from optimizer.models.beams.sections import Section
from optimizer.models.model import Inputs
from optimizer.models.values import Values, above, at_least, or_else, utilisation, where

SHRINKAGE = 325e-6
"""Of normal concrete in a dry building. EN 1994-1-1, Annex C."""
SHORTEST_CAMBERED, LEAST_CAMBER = 7500.0, 15.0
"""mm: fabricators camber neither short beams nor by a few millimetres."""
FLOOR_OVER_BEAM = 0.75
"""The least frequency of both layers of beams together, over `f_min`: 3 Hz for 4."""


class Transformed(NamedTuple):
    """The uncracked section, its slab turned into steel by the modular ratio `n`."""

    n: Values
    y: Values
    """Depth of the centroid below the top of the slab."""
    I: Values
    S: Values
    """First moment of the slab about the centroid."""


def transformed(section: Section, flange: Flange, *, n: Values) -> Transformed:
    A_slab = flange.b_eff * flange.h_c / n
    lever = (flange.h - flange.h_c / 2) + section.y_a
    offset = lever * section.A_a / (A_slab + section.A_a)
    S = A_slab * offset
    return Transformed(n, flange.h_c / 2 + offset, section.I_y + A_slab * (flange.h_c**2 / 12) + S * lever, S)


class Elastic:
    """The beam under short loads, lasting loads and shrinkage. EN 1994-1-1, 5.4.2.2."""

    def __init__(self, p: Inputs, span: Span, section: Section, flange: Flange, cases: Cases) -> None:
        self.p, self.span, self.section, self.flange, self.cases = p, span, section, flange, cases
        self.propped = p.propping.is_("propped")
        self.H = p.h + section.h_a
        n_0 = p.E_a / p.E_cm
        self.short = transformed(section, flange, n=n_0)
        self.long = transformed(section, flange, n=n_0 * (1 + 1.1 * p.phi_t))
        self.shrinking = transformed(section, flange, n=n_0 * (1 + 0.55 * p.phi_t))
        self._sags = [span.sag(load) / p.E_a for load in (cases.G_1, cases.G_2, cases.Q)]

    def shear_flow(self, V: Values) -> Values:
        """Between steel and slab, under a short load."""
        return V * (self.short.S / self.short.I)

    @property
    def service_flow(self) -> Values:
        """The flow at a support under the characteristic loads that the composite beam carries."""
        load = self.cases.G_2 + self.cases.Q + self.cases.G_1.times(where(self.propped, 1.0, 0.0))
        return self.shear_flow(self.span.support.shear(load))

    def stresses(self, *, gamma_G: Values = 1.0, gamma_Q: Values = 1.0) -> tuple[Values, Values]:
        """The greatest stress in steel and in concrete at midspan, without slip or shrinkage."""
        moment, short, long, h = self.span.middle.moment, self.short, self.long, self.flange.h
        M_1, M_Q = gamma_G * moment(self.cases.G_1), gamma_Q * moment(self.cases.Q)
        M_lasting = where(self.propped, M_1, 0.0) + gamma_G * moment(self.cases.G_2) + self.p.psi_2 * M_Q
        # Each part's stress grows with depth by its moment over its stiffness.
        bare = where(self.propped, 0.0, M_1) / self.section.I_y
        lasting, passing = M_lasting / long.I, (1 - self.p.psi_2) * M_Q / short.I
        top = lasting * (h - long.y) + passing * (h - short.y) - bare * self.section.y_a
        bottom = top + (bare + lasting + passing) * self.section.h_a
        return np.maximum(
            np.abs(top), np.abs(bottom)
        ), lasting * long.y / long.n + passing * short.y / short.n

    def deflections(self, *, eta: Values) -> dict[str, Values]:
        """Each part of the deflection, the camber, and their checks, for the degree of connection `eta`."""
        p, L, flange = self.p, self.span.L, self.flange
        tall_ribs = where(flange.transverse, above(flange.deck.h_p, 80), np.False_)
        slips = p.slip.is_("always") | tall_ribs | above(0.5, eta)  # 7.3.1(4)
        k_s = slips * where(self.propped, 0.5, 0.3) * (1 - eta)  # the rule of ENV 1994-1-1
        bare = 1 / self.section.I_y
        long, short = ((1 - k_s) / it.I + k_s * bare for it in (self.long, self.short))

        sag_1, sag_2, sag_q = self._sags
        w_1 = sag_1 * where(self.propped, long, bare)
        w_2 = sag_2 * long
        w_q = sag_q * (p.psi_2 * long + (1 - p.psi_2) * short)
        eps_cs = or_else(p.eps_cs, where(above(L / self.H, 20), SHRINKAGE, 0.0))  # 7.3.1(8)
        w_cs = eps_cs * (L**2 / 8) * self.shrinking.S / self.shrinking.I
        camber = p.k_camber * w_1
        w_c = where(
            self.propped, 0.0, camber * (at_least(L, SHORTEST_CAMBERED) & at_least(camber, LEAST_CAMBER))
        )
        w_max = w_1 + w_2 + w_q + w_cs - w_c
        return {
            "eps_cs": eps_cs,
            "w_1": w_1,
            "w_2": w_2,
            "w_q": w_q,
            "w_cs": w_cs,
            "w_c": w_c,
            "w_max": w_max,
            "u_deflection_c": where(self.propped, 0.0, utilisation(effect=w_1, resistance=L / 200)),
            "u_deflection": utilisation(effect=w_max, resistance=L / p.limit_beam),
            "u_deflection_q": utilisation(effect=w_q, resistance=L / p.limit_beam_q),
        }

    def frequencies(self) -> dict[str, Values]:
        """From the sag under the dead load and a tenth of the imposed load; both layers by Dunkerley."""
        sag_1, sag_2, sag_q = self._sags
        sag = (sag_1 + sag_2 + 0.1 * sag_q) / self.short.I
        f_1 = where(self.span.primary, 15.81, 18.07) / np.sqrt(sag)
        f_support = or_else(self.p.f_support, f_1)
        f_floor = 1 / np.sqrt(1 / f_1**2 + 1 / np.maximum(f_support, 1e-6) ** 2)
        reached = np.minimum(f_1, f_floor / FLOOR_OVER_BEAM)
        return {
            "f_1": f_1,
            "f_support": f_support,
            "f_floor": f_floor,
            "u_frequency": utilisation(effect=self.p.f_min, resistance=reached),
        }
