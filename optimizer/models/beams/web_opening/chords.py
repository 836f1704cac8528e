"""Resistances of the chords round the opening, in N and mm. All but the slab's shear are our additions."""

import numpy as np

from optimizer.models.values import Values, largest, least, where


def slab_shear_resistance(
    *, b_i: Values, h_c: Values, f_ck: Values, rho_l: Values, sigma_cp: Values, gamma_C: Values
) -> Values:
    """Section 6.1.2 of the report, after EN 1992-1-1, 6.2.2. The effective depth is that of its Table 17."""
    d = h_c / 2 + 4
    k = least(2.0, 1 + np.sqrt(200 / d))
    V_R: Values = (0.15 / gamma_C * k * np.cbrt(100 * least(rho_l, 0.02) * f_ck) + 0.12 * sigma_cp) * b_i * d
    return V_R


def thinned_for_shear(*, t_w: Values, u_shear: Values) -> Values:
    """The web thickness that is left for normal stress. EN 1993-1-1, 6.2.8."""
    return t_w * largest(0.01, 1 - largest(0.0, 2 * u_shear - 1) ** 2)


def stem_limit(*, t_w: Values, eps: Values, length: Values) -> Values:
    """The deepest stem of a tee that is still class 2 over an opening of this length. SCI P355."""
    s_lim: Values = 10 * eps * t_w / np.sqrt(largest(1e-6, 1 - (32 * eps * t_w / length) ** 2))
    return s_lim


def tee_plastic_modulus(*, b_f: Values, t_f: Values, t_s: Values, h_s: Values) -> Values:
    """Of a flange `b_f` by `t_f` with a stem `t_s` thick and `h_s` deep."""
    A_f, A_s = b_f * t_f, t_s * h_s
    # About the joint of the two, less the gain from moving the axis into the larger one.
    W: Values = (A_f * t_f + A_s * h_s) / 2 - (A_f - A_s) ** 2 / (4 * where(A_f >= A_s, b_f, t_s))
    return W


def top_hinges(
    *, N: Values, N_a: Values, N_c: Values, N_teeth: Values, h_v: Values, h_c: Values, lever: Values
) -> Values:
    """The moments of both hinges in the top chord together, under the chord force `N`.

    The teeth over the opening, of resistance `N_teeth`, turn the stub's force from a compression `T_1` at the
    support's edge to a tension `T_2` at the other. The stub is `h_v` deep, yields at `N_a` and lies `lever`
    below the middle of the slab. The slab crushes at `N_c` and takes no tension.
    """
    dN = largest(0.0, least(N_teeth, N_a + least(N, N_a), N_c - N))
    T_1 = least(dN / 2, N)
    T_2 = dN - T_1
    stub = h_v / 4 * (2 * N_a - (T_1 * T_1 + T_2 * T_2) / N_a)
    slab = h_c / 2 * sum(C * largest(0.0, 1 - C / N_c) for C in (N - T_1, N + T_2))
    return dN * lever + stub + slab


def strut_resistance(*, l_w: Values, h_o: Values, t_w: Values, eps: Values, f_y: Values) -> Values:
    """The web beside the opening as a strut of length `l_w` and width `h_o`/2, on curve c. SCI P355."""
    slenderness = l_w / (93.9 * eps * t_w)
    phi = 0.5 * (1 + 0.49 * (slenderness - 0.2) + slenderness**2)
    chi = least(1.0, 1 / (phi + np.sqrt(phi**2 - slenderness**2)))
    return chi * 0.5 * h_o * t_w * f_y
