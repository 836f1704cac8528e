"""Plastic resistance of the steel tooth (3.111) to (3.143)."""

import numpy as np

from optimizer.models.connectors.crown_dowel.shape import Face
from optimizer.models.values import Flags, Values, largest, where


def section_utilisation(*, v: Values, n: Values, m: Values, ec3: Flags) -> Values:
    """The inverse of the load factor that exhausts a rectangle under relative shear, tension and bending.

    The source finds the root of m/eta + (n/eta)^2 = 1 (3.134) by iteration; these are its closed forms, with
    eta after von Mises (3.127) or after EN 1993-1-1 (3.137).
    """
    q = (m + np.sqrt(m * m + 4 * n * n)) / 2
    if np.ndim(ec3) == 0 and not ec3:
        mises: Values = np.sqrt(v * v + q * q)
        return mises
    by_ec3 = np.where(q < 2 * v, v / (1 - q / (4 * v)), q)
    either: Values = where(ec3, by_ec3, np.sqrt(v * v + q * q))
    return either


def tooth_resistances(
    face: Face, *, T_v: Values, cot_omega_v: Values, k_front: Values, k_back: Values, ec3: Flags
) -> tuple[Values, Values]:
    """Tooth force per unit of t_w f_y [mm] without uplift on the head, and with it (3.136).

    The strut, of slope `T_v`, grips the face evenly along its developed length. It presses down, and so
    relieves the moment.
    """
    uplift, unbalanced = (k_front + k_back) / 2 * T_v, (k_front - k_back) / 2 * T_v
    drag = unbalanced * cot_omega_v
    head_moment = drag * face.head.x + unbalanced * face.head.z
    end, inner = [], []
    for cut, loaded in zip(face.cuts, face.above, strict=True):
        V = loaded.l / face.above[0].l
        N = -V * T_v
        M = V * (loaded.x - cut.x) + N * loaded.z
        end.append(_cut_utilisation(2 * cut.z, V=V, N=N, M=M, ec3=ec3))
        M_inner = M + head_moment - drag * cut.x
        inner.append(_cut_utilisation(2 * cut.z, V=V + drag, N=N + uplift, M=M_inner, ec3=ec3))
    return 1 / largest(*end), largest(0.0, 1 + drag) / largest(*inner)


def _cut_utilisation(L_S: Values, *, V: Values, N: Values, M: Values, ec3: Flags) -> Values:
    """(3.119), (3.123), for a section of length `L_S` with t_w f_y = 1."""
    return section_utilisation(v=np.sqrt(3) * np.abs(V), n=N, m=4 * np.abs(M) / L_S, ec3=ec3) / L_S
