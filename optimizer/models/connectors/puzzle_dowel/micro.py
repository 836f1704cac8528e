"""The micro strip of Schnell, Kohlmeyer and Wolbring 2014. Forces are in kN, without partial factors.

What governs is measured, on one geometry. The scale factors are ours: they are 1 for the tested strip, and
keep a weaker, finer or shallower one from inheriting its resistance.
"""

from itertools import pairwise

import numpy as np

from optimizer.models.connectors.puzzle_dowel.tooth import Tooth
from optimizer.models.connectors.strips import N_PER_KN
from optimizer.models.values import Values, largest, least

TESTED_PITCH, TESTED_HEIGHT, TESTED_STRENGTH = 90.0, 15.0, 90.0
TESTED_H_CP, TESTED_H_PO = 15.0, 13.8
PUSH_OUT, PULL_OUT = 31.13, 5.25
"""Mean resistances of one tooth (Tables 7 and 12)."""
FAILURE_CURVE = ((0.0, PULL_OUT), (24.64, PULL_OUT), (33.33, 4.31), (40.93, 2.53), (40.93, 0.0))
"""Mean shear and tension at failure (Table 7, Figure 74)."""
FRACTILE = 0.80
"""Characteristic over mean resistance: our evaluation of 17 tests by EN 1990, Annex D."""


def bearing_resistance(tooth: Tooth, *, f_ck: Values, f_cm: Values) -> Values:
    """Concrete in front of the tooth (section 2.3, after Gajda et al. 2012)."""
    P: Values = 0.9 * 12.5 * np.sqrt(31 / f_cm) * f_ck * tooth.h_d * tooth.t_w / N_PER_KN
    return P


def steel_resistance(tooth: Tooth, *, f_y: Values, f_u: Values, k_hN: Values) -> Values:
    """The nose yields first, then the neck (section 2.3)."""
    nose = f_y * k_hN * tooth.h_d / np.tan(np.radians(30))
    neck = 1.15 * f_u * tooth.b_m / np.sqrt(3 * 1.25**2 + (2.15 * tooth.h_d / tooth.b_m) ** 2)
    P: Values = (nose + neck) * tooth.t_w / N_PER_KN
    return P


def strength_scale(*, f_ck: Values) -> Values:
    return least(1.0, np.sqrt(f_ck / TESTED_STRENGTH))


def cone_scale(tooth: Tooth) -> Values:
    """The pull-out cone over the tested one; neighbouring cones overlap beyond a third of the pitch."""
    depth = tooth.h_cp / TESTED_H_CP
    k_cone: Values = depth * np.sqrt(depth) * least(1.0, tooth.e_x / (3 * tooth.h_cp))
    return k_cone


def pryout_scale(tooth: Tooth) -> Values:
    depth = least(1.0, tooth.h_po / TESTED_H_PO)
    k_pryout: Values = depth * np.sqrt(depth) * least(1.0, tooth.e_x / TESTED_PITCH)
    return k_pryout


def interaction(*, shear: Values, tension: Values) -> Values:
    """How far a pair of forces lies towards `FAILURE_CURVE`, along its ray from the origin."""
    return largest(
        *(
            ((t1 - t2) * shear + (p2 - p1) * tension) / (p2 * t1 - p1 * t2)
            for (p1, t1), (p2, t2) in pairwise(FAILURE_CURVE)
        )
    )
