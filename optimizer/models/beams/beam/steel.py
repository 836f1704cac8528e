"""The bare steel beam by EN 1993-1-1:2005: strength, class, shear and buckling, in N and mm."""

from dataclasses import dataclass

import numpy as np

from optimizer.models.beams.beam.loads import Span
from optimizer.models.beams.sections import FILLET_DEPTH, FILLET_WIDTH, Section
from optimizer.models.model import Inputs
from optimizer.models.values import Flags, Values, above, largest, where

GREATEST_WEB_LOSS = 0.999
"""Shear never takes the whole web, so that every result stays finite."""


def yield_strength(*, f_y: Values, t: Values, uk: Flags) -> Values:
    """The grade `f_y` less an allowance for plates `t` thick. Table 3.1; for `uk`, EN 10025."""
    high = 10.0 * above(f_y, 355)
    over_40 = above(t, 40)
    by_table = (20 + high) * over_40
    by_product = (10 + high) * above(t, 16) + 10.0 * over_40 + (10 + high) * above(t, 63)
    f_yt: Values = f_y - where(uk, by_product, by_table)
    return f_yt


@dataclass(frozen=True)
class Yielded:
    """A section at yield throughout, in compression from its top down to the plastic axis.

    At most half the area is compressed, so the axis lies in one of three rectangles: flange, fillets or
    web of a rolled section; flange, web or bottom flange of a welded one. Its depth grows with the
    compressed area at the rate 1/width, and the first moment of that area is the integral of the depth.
    """

    A: Values
    S: Values
    """First moment of the whole area about the top."""
    rate: Values
    """One over the top flange's width."""
    kinks: tuple[tuple[Values, Values], ...]
    """For each further rectangle, the area above it and the change of rate."""

    def axis_depth(self, A_comp: Values) -> Values:
        y = self.rate * A_comp
        for start, change in self.kinks:
            y = y + change * np.maximum(A_comp - start, 0)
        return y

    def modulus(self, A_comp: Values) -> Values:
        """Moment of all the stresses about the top, over the yield strength."""
        W = self.S - self.rate * A_comp**2
        for start, change in self.kinks:
            W = W - change * np.maximum(A_comp - start, 0) ** 2
        return W

    @property
    def W_pl(self) -> Values:
        return self.modulus(0.5 * self.A)


class Steel:
    """A section of one grade, with everything about it that no load changes."""

    def __init__(self, p: Inputs, section: Section) -> None:
        self.section = it = section
        self.thickest = largest(it.t_w, it.t_ft, it.t_fb)
        self.f_yt = yield_strength(f_y=p.f_y, t=self.thickest, uk=p.annex.is_("uk"))
        self.f_yd = self.f_yt / p.gamma_M0
        self.N_pl = it.A_a * self.f_yd
        eps = np.sqrt(235 / self.f_yt)

        self._A_top, self._S, self._rate = it.b_ft * it.t_ft, it.A_a * it.y_a, 1 / it.b_ft
        self._S_web = it.h_w * (it.t_ft + it.h_w / 2)
        self._b_second = it.t_w + FILLET_WIDTH * it.r
        self._t_second = where(it.welded, it.h_w, FILLET_DEPTH * it.r)
        self._b_third = where(it.welded, it.b_fb, it.t_w)
        self._web_is_third = where(it.welded, 0.0, 1.0)
        self.yielded = self.weakened(0.0)
        self.W_pl = self.yielded.W_pl

        self._c = it.h_w - 2 * it.r
        self.flange_slenderness = ((it.b_ft - it.t_w) / 2 - it.r) / (it.t_ft * eps)
        self._web_slenderness = self._c / (it.t_w * eps)
        y_pl = self.yielded.axis_depth(it.A_a / 2)
        R_1 = np.maximum(self.flange_slenderness / 9, self.plastic_web(y_pl, 396, 36))
        R_2 = np.maximum(self.flange_slenderness / 10, self.plastic_web(y_pl, 456, 41.5))
        self.u_class = np.maximum(self.flange_slenderness / 14, self._elastic_web())
        self.class_a = where(above(self.u_class, 1), 4.0, where(above(R_2, 1), 3.0, 1.0 + above(R_1, 1)))
        self.W_a = where(self.class_a < 3, self.W_pl, it.W_el)

        web = it.h_w * it.t_w
        rolled = it.A_a - 2 * self._A_top + (it.t_w + 2 * it.r) * it.t_ft
        self.A_v = np.maximum(p.eta_w * web, where(it.welded, 0.0, rolled))  # 6.2.6(3)
        self.V_pl_Rd = self.A_v * self.f_yd / np.sqrt(3)
        slenderness = it.h_w / (it.t_w * eps)
        self.slender_web = above(slenderness, 72 / p.eta_w)
        chi_w = np.minimum(p.eta_w, 0.83 * 86.4 / slenderness)  # EN 1993-1-5, Table 5.1, non-rigid end post
        V_b_Rd = chi_w * web * self.f_yt / (np.sqrt(3) * p.gamma_M1)
        self.V_Rd = where(self.slender_web, np.minimum(self.V_pl_Rd, V_b_Rd), self.V_pl_Rd)

    def weakened(self, rho: Values) -> Yielded:
        """The section when shear has taken the share `rho` of its web."""
        lost = rho * self.section.t_w
        b_second = self._b_second - lost
        second, third = 1 / b_second, 1 / (self._b_third - lost * self._web_is_third)
        return Yielded(
            A=self.section.A_a - lost * self.section.h_w,
            S=self._S - lost * self._S_web,
            rate=self._rate,
            kinks=(
                (self._A_top, second - self._rate),
                (self._A_top + b_second * self._t_second, third - second),
            ),
        )

    def under_shear(self, V_Ed: Values) -> Yielded:
        """What is left for bending beside the shear force. 6.2.8(3)."""
        return self.weakened(np.minimum(np.maximum(2 * V_Ed / self.V_Rd - 1, 0) ** 2, GREATEST_WEB_LOSS))

    def plastic_web(self, y_pl: Values, mostly_compressed: float, mostly_stretched: float) -> Values:
        """The web's slenderness over the limit with these two constants. Table 5.2, class 1 or 2."""
        alpha = np.minimum(np.maximum((y_pl - self.section.t_ft - self.section.r) / self._c, 0), 1)
        inverse = np.where(alpha > 0.500001, (13 * alpha - 1) / mostly_compressed, alpha / mostly_stretched)
        ratio: Values = self._web_slenderness * inverse
        return ratio

    def _elastic_web(self) -> Values:
        """The web's slenderness over its limit for class 3. Table 5.2."""
        y_c = np.maximum(self.section.y_a - self.section.t_ft - self.section.r, 1e-6)
        psi = 1 - self._c / y_c
        limit = np.where(psi > -0.999999, 42 / (0.67 + 0.33 * psi), 62 * (1 - psi) * np.sqrt(np.abs(psi)))
        ratio: Values = self._web_slenderness / limit
        return ratio


def moment_factors(span: Span) -> tuple[Values, Values, Values]:
    """C_1, C_2 and C_3 between restraints: uniform load, a linear moment, or at worst a uniform one."""
    C_1 = where(span.primary, where(span.n_sec == 1, 1.77, 1.0), 1.13)
    return C_1, where(span.primary, 0.0, 0.45), where(span.primary, 1.0, 0.525)


def critical_moment(section: Section, span: Span, *, E_a: Values) -> Values:
    """M_cr between the supports and secondary beams, with the load on the top flange."""
    C_1, C_2, C_3 = moment_factors(span)
    h_s = section.h_a - (section.t_ft + section.t_fb) / 2
    bottom_share = section.I_fb / (section.I_ft + section.I_fb)
    psi_f = 1 - 2 * bottom_share
    z_j = np.minimum(0.4 * psi_f, 0.5 * psi_f) * h_s
    z_g = section.t_ft / 2 + h_s * bottom_share
    z = C_2 * z_g - C_3 * z_j
    N_z = np.pi**2 * E_a * section.I_z / span.bay**2
    M_cr: Values = C_1 * N_z * (np.sqrt(section.I_w / section.I_z + z**2 + E_a / 2.6 * section.I_t / N_z) - z)
    return M_cr


def buckling_resistance(p: Inputs, steel: Steel, span: Span, *, M_cr: Values) -> Values:
    """M_b,Rd by 6.3.2.3. A welded section takes the cautious values of the UK annex under any annex."""
    it, M_Rk = steel.section, steel.W_a * steel.f_yt
    aspect = it.h_a / np.minimum(it.b_ft, it.b_fb)
    deep = above(aspect, 2)
    rolled = where(p.annex.is_("uk") & above(aspect, 3.1), 0.76, where(deep, 0.49, 0.34))
    alpha_LT = where(it.welded, where(deep, 0.76, 0.49), rolled)
    plateau, beta = where(it.welded, 0.2, 0.4), where(it.welded, 1.0, 0.75)

    squared = M_Rk / M_cr
    slenderness = np.sqrt(squared)
    Phi = 0.5 * (1 + alpha_LT * (slenderness - plateau) + beta * squared)
    chi = 1 / (Phi + np.sqrt(Phi**2 - beta * squared))  # (6.57)
    k_c = where(it.welded, 1.0, 1 / np.sqrt(moment_factors(span)[0]))
    f = np.minimum(1 - 0.5 * (1 - k_c) * (1 - 2 * (slenderness - 0.8) ** 2), 1)  # (6.58)
    M_b_Rd: Values = np.minimum(np.minimum(chi / f, 1), 1 / squared) * (M_Rk / p.gamma_M1)
    return M_b_Rd
