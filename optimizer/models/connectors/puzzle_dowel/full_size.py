"""Characteristic resistances [kN] of puzzle and clothoid teeth.

Unconfirmed: every coefficient is from memory of the German approval Z-26.4-56.
"""

import numpy as np

from optimizer.models.connectors.puzzle_dowel.tooth import Tooth
from optimizer.models.connectors.strips import E_BARS, N_PER_KN
from optimizer.models.values import Flags, Values, largest, least, where


def steel_resistance(tooth: Tooth, *, f_y: Values) -> Values:
    return 0.25 * f_y / N_PER_KN * tooth.e_x * tooth.t_w


def shearing_resistance(tooth: Tooth, *, clothoid: Flags, f_ck: Values, E_cm: Values, A_b: Values) -> Values:
    """The concrete in a recess shears off on both sides of the plate."""
    eta_D = largest(0.0, where(clothoid, 3 - tooth.e_x / 180, 2 - tooth.e_x / 400))
    rho_D = E_BARS * A_b / (E_cm * tooth.A_D)
    P: Values = eta_D * tooth.e_x**2 * np.sqrt(f_ck) * (1 + rho_D) / N_PER_KN
    return P


def pryout_resistance(
    tooth: Tooth, *, e_y: Values, h_c: Values, f_ck: Values, E_cm: Values, A_bars: Values
) -> Values:
    """A cone breaks out of the thinner cover. `A_bars` is all transverse steel in one pitch."""
    h_po = tooth.h_po
    chi_x = least(1.0, tooth.e_x / (4.5 * h_po))
    chi_y = least(1.0, 0.5 * (1 + e_y / (9 * h_po)))
    rho_Di = E_BARS * A_bars / (E_cm * h_c * tooth.e_x)
    P: Values = 90 * chi_x * chi_y * h_po * np.sqrt(h_po * f_ck) * (1 + rho_Di) / N_PER_KN
    return P
