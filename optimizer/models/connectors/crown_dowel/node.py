"""The concrete in front of a tooth, where its two struts overlap. Lengths in mm.

The source measures this prism in CAD (section 3.3.5.2); the closed forms are ours.
"""

import numpy as np

from optimizer.models.connectors.crown_dowel.shape import Crown
from optimizer.models.values import Values, least

POISSON = 0.5
"""Of the crushed concrete in the node (Table D.13)."""


class Node:
    """A prism on the line F-T of the tooth. `T_h` and `T_v` are the struts' slopes in plan and elevation."""

    def __init__(self, crown: Crown, *, t_w: Values, T_h: Values, T_v: Values) -> None:
        h_d = crown.h_d
        T_e = (crown.F.z - crown.T.z) / h_d  # lean of the prism
        sec_e = np.sqrt(1 + T_e**2)
        self.sec_v = np.sqrt(1 + T_v**2)
        self.n_D = np.sqrt(1 + T_h**2 + T_v**2)
        """Force in both struts over the tooth force (3.12)."""

        facing = 1 + T_e * T_v
        T_p = facing / T_h  # each side face is parallel to the opposite strut
        depth = t_w / 2 * T_p / sec_e
        self.l_c = h_d * sec_e
        self.A_side = self.l_c * np.sqrt((t_w / 2) ** 2 + depth**2)
        self.A_node = t_w / 2 * depth
        self.A_c1 = t_w * h_d * facing / self.sec_v
        # Cosines between a strut and the side face's normal, and the prism's axis (3.75), (3.77), (3.83).
        self.c_x = 2 * facing / (self.n_D * np.sqrt(1 + T_p**2 + T_e**2))
        self.c_z = (T_v - T_e) / (self.n_D * sec_e)
        pocket = h_d / 2 * (crown.F.z - T_e * crown.K.x - crown.K.z)  # the triangle F-K-T
        self.A_strut = self.A_side * self.c_x + pocket * T_h / self.n_D
        self.s_c = self.n_D / (2 * self.A_strut)
        """Strut stress per unit of tooth force (3.70)."""

    def confining_force(self, *, E_cm: Values, K_s: Values) -> Values:
        """Force in a leg per unit of tooth force: the node swells against a stirrup of stiffness `K_s`."""
        eps_z = 2 * POISSON * self.s_c * (1 - self.c_z**2) / E_cm  # (3.87), (3.89)
        # (3.85), (3.90): it stretches the stirrup whichever way it points.
        F_z = 2 * self.s_c * np.abs(self.c_x * self.c_z) * self.A_side
        K_c = E_cm * self.A_node / self.l_c
        n_s: Values = K_s * (F_z + K_c * eps_z * self.l_c) / (2 * (K_c + K_s))  # (3.97), (3.100)
        return n_s


def bearing_strength(*, f_ck: Values, A_slab: Values, A_loaded: Values) -> Values:
    """f_cc [MPa] under a partial load: the lesser of splitting (5.7) and crushing (5.11)."""
    return f_ck * least(np.sqrt(A_slab / A_loaded), 12.5 * np.sqrt(40 / f_ck))
