"""Vertical shear of a ribbed slab without shear reinforcement."""

import numpy as np

from optimizer.models.values import Values


def concrete_shear_resistance(
    *, b_v: Values, d_p: Values, A_l: Values, f_ck: Values, C_Rd: Values, c_min: Values
) -> Values:
    """V_v,Rd [kN/m]. EN 1992-1-1:2004, 6.2.2; Ackermann 2010, (2.6) and (2.10).

    `b_v` is the rib width per metre [mm/m] and `A_l` the anchored tension steel [mm2/m]. `C_Rd` and
    `c_min` already hold the partial factor.
    """
    k = np.minimum(1 + np.sqrt(200 / d_p), 2)
    rho = np.minimum(A_l / (b_v * d_p), 0.02)
    v = k * np.maximum(C_Rd * np.cbrt(100 * rho * f_ck), c_min * np.sqrt(k * f_ck))
    V_Rd: Values = v * b_v * d_p / 1000
    return V_Rd
