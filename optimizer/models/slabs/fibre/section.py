"""Bending resistance of the ribbed section of fibre concrete.

Everything is for a strip 1 mm wide: areas in mm2/mm and forces in N/mm. Moments are returned in kNm/m.
"""

from dataclasses import dataclass

import numpy as np

from optimizer.models.decks import Deck
from optimizer.models.slabs.formwork import web_length
from optimizer.models.values import Values


@dataclass(frozen=True)
class Strengths:
    """Stress blocks and yield strengths [MPa] at one level of safety. Source sections 5.2, 6.5.3."""

    f_c: Values
    f_t: Values
    f_y: Values
    f_s: Values
    M_p: Values
    """Plastic moment of the sheet [kNm/m]."""
    tau: Values
    """Bond strength [kPa]."""


@dataclass(frozen=True)
class BondLine:
    """Sagging resistance along the span: from `M_0` at a support to `M_pl` after `L_sf` [m]."""

    M_0: Values
    M_pl: Values
    L_sf: Values
    slope: Values


def size_factor(*, h: Values) -> Values:
    """alpha_sys: member depth and fibre orientation (3.11)."""
    alpha_sys: Values = np.minimum(1, 0.63 * (1 + np.exp(-h / 300)))
    return alpha_sys


class Section:
    """A sheet of two thin flanges and a uniform web, under concrete with trapezoidal ribs."""

    def __init__(self, deck: Deck, *, h: Values) -> None:
        self.deck, self.h = deck, h
        self.a_p = deck.A_pe / 1000
        self.a_w = 2 * deck.t_p * web_length(deck) / deck.b_s
        self.a_t = self.a_p * deck.e / deck.h_p - self.a_w / 2
        self.a_b = self.a_p - self.a_w - self.a_t
        # The part of the bottom flange that does not buckle.
        self.a_bc = np.minimum(self.a_b, deck.c_b * deck.t_p**2 * np.sqrt(240 / deck.f_yp) / deck.b_s)
        # At height y the concrete fills the share r + k y of the width.
        self.r = deck.b_b / deck.b_s
        self.k = 2 * (deck.b_0 - deck.b_b) / (deck.b_s * deck.h_p)
        self.A_ribs = deck.h_p * deck.b_0 / deck.b_s
        self.A, self.S = self.concrete_below(h)
        self._S_top = h * self.A - self.S
        self._bare_moment = self._sheet_moment(0.0)

    def concrete_below(self, x: Values) -> tuple[Values, Values]:
        """Area of the concrete below height `x`, and its first moment about the soffit."""
        y = np.minimum(x, self.deck.h_p)
        ky = self.k * y
        return y * (self.r + ky / 2) + (x - y), y * y * (self.r / 2 + ky / 3) + (x - y) * (x + y) / 2

    def hogging(
        self, *, f_c: Values, f_t: Values, f_y: Values, n_s: Values, c_mesh: Values
    ) -> tuple[Values, Values]:
        """M_Rd and the height [mm] of the compression zone (5.1), (5.2). `n_s` is the mesh's force."""
        h_p, a_w, a_t = self.deck.h_p, self.a_w, self.a_t
        f = f_c + f_t
        R = f_t * self.A + n_s + f_y * (a_w + a_t - self.a_bc)
        B = f * self.r + 2 * f_y * a_w / h_p
        in_ribs = 2 * R / (B + np.sqrt(np.maximum(B * B + 2 * f * self.k * R, 0)))
        above_ribs = h_p + np.maximum(0, (R - 2 * f_y * (a_w + a_t)) / f - self.A_ribs)
        x = np.where(f * self.A_ribs + 2 * f_y * a_w >= R, in_ribs, above_ribs)
        y = np.minimum(x, h_p)
        A_x, S_x = self.concrete_below(x)
        concrete = f * (x * A_x - S_x) + f_t * (self.S - x * self.A)
        sheet = self.a_bc * x + a_t * np.abs(h_p - x) + a_w / h_p * (y * (x - y / 2) + (h_p - y) ** 2 / 2)
        return (concrete + f_y * sheet + n_s * (self.h - c_mesh - x)) / 1000, x

    def _sheet_moment(self, eta: Values) -> Values:
        """Plastic moment per unit stress that the sheet keeps beside the tension eta n_p."""
        C = (1 - eta) * (self.a_p / 2)
        c_1 = np.minimum(C, self.a_t)
        c_2 = np.minimum(C - c_1, self.a_w)
        moment: Values = self.deck.h_p * (c_1 + c_2 * (1 - c_2 / (2 * self.a_w))) - C * self.deck.e
        return moment

    def most_connection(self, at: Strengths) -> Values:
        """The degree of connection that keeps the compression zone above the ribs."""
        topping = (at.f_c + at.f_t) * (self.h - self.deck.h_p)
        eta_max: Values = np.clip((topping - at.f_t * self.A) / (at.f_y * self.a_p), 0, 1)
        return eta_max

    def sagging(self, at: Strengths, *, eta: Values) -> Values:
        """M_Rd at a degree of connection up to `most_connection` (2.4), (2.5); source section 5.3."""
        sheet = at.M_p * self._sheet_moment(eta) / self._bare_moment
        return self._composite_moment(at, N=eta * (at.f_y * self.a_p)) + sheet

    def _composite_moment(self, at: Strengths, *, N: Values) -> Values:
        """What the fibres and the sheet's tension `N` carry against the compression zone."""
        compression = (N + at.f_t * self.A) ** 2 / (2 * (at.f_c + at.f_t))
        return (N * (self.h - self.deck.e) + at.f_t * self._S_top - compression) / 1000

    def bond_line(self, at: Strengths) -> BondLine:
        """The straight line under the partial connection curve (2.2)."""
        eta_max = self.most_connection(at)
        M_0, M_pl = self._composite_moment(at, N=0.0) + at.M_p, self.sagging(at, eta=eta_max)
        L_sf = eta_max * (self.deck.A_p * at.f_y / (1000 * at.tau))
        return BondLine(M_0, M_pl, L_sf, np.where(L_sf > 0, (M_pl - M_0) / L_sf, 0.0))
