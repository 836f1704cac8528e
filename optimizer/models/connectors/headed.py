"""A headed stud by EN 1994-1-1:2004: the inputs and formulas that `stud` and `beam` share.

Sizes are in mm, strengths in MPa and forces in kN. The formulas are those quoted by Kuhlmann and
Raichle, Schubtragfähigkeit von Verbundträgern mit Profilblechen, 2006, chapter 2.
"""

import numpy as np

from optimizer.models.glossary import RHO_STEEL, partial_factor
from optimizer.models.inputs import Number, Word
from optimizer.models.values import ALLOWANCE, Flags, Values, above, at_least, where

DIAMETER = Number("d", "mm", "stud diameter", 19.0, typical=(16.0, 22.0), help="Stock: 16, 19, 22 and 25.")
HEIGHT = Number(
    "h_sc", "mm", "stud height", 100.0, typical=(75.0, 150.0), help="Nominal; welding takes about 5 mm off."
)
PER_ROW = Number("n_r", "", "studs per rib or row", 1, whole=True, typical=(1, 2))
STRENGTH = Number("f_u", "MPa", "tensile strength of the stud", 450.0, typical=(400.0, 500.0))
ROW_SPACING = Number(
    "e_L",
    "mm",
    "spacing of stud rows",
    150.0,
    typical=(100.0, 600.0),
    help="Along the beam. Transverse ribs round it up to whole ribs.",
)
FIXING = Word(
    "fixing",
    "",
    "how the studs meet the sheet",
    "through",
    choices=("through", "holes", "butt"),
    help="Welded `through` it, in punched `holes`, or between sheets that `butt` on the beam.",
)
RIBS = Word(
    "ribs",
    "",
    "direction of the ribs",
    "transverse",
    choices=("transverse", "parallel", "solid"),
    help="To the beam. `solid` has no sheet.",
)
GAMMA_VC = partial_factor("gamma_Vc", "a stud's concrete failure", derived="gamma_V")

F_U_SOLID, F_U_DECK = 500.0, 450.0
"""The highest tensile strength that counts in a solid slab, and with a deck."""
DIAMETERS = (16.0, 25.0)
DIAMETERS_IN_HOLES = (19.0, 22.0)
THICKEST_THROUGH = 20.0
"""The largest diameter that may be welded through a sheet."""
DEEPEST_RIB = 85.0
NARROWEST_RIB = 50.0
WELDING_LOSS = 5.0
"""Height lost in welding; our assumption."""
DUCTILE_SLIP = 6.0
"""The characteristic slip capacity of a ductile connector, 6.6.1.1(5)."""

RibCaps = tuple[tuple[float, float], tuple[float, float], tuple[float, float]]
"""k_max for (one stud, a pair): through a sheet up to 1 mm, through a thicker one, and in holes."""
EN_CAPS: RibCaps = ((0.85, 0.70), (1.0, 0.80), (0.75, 0.60))


def shank_area(*, d: Values) -> Values:
    """mm2"""
    return np.pi / 4 * d**2


def stud_mass(*, d: Values, h_sc: Values, head: bool) -> Values:
    """kg. The head, if it counts, is taken as half a diameter more of shank."""
    return 1e-9 * RHO_STEEL * shank_area(d=d) * (h_sc + 0.5 * d if head else h_sc)


def shank_resistance(*, d: Values, f_u: Values, factor: Values = 0.8) -> Values:
    """Characteristic resistance of the shank (6.18). The caller caps `f_u`."""
    return factor / 1000 * f_u * shank_area(d=d)


def height_factor(*, d: Values, h_sc: Values) -> Values:
    """alpha of (6.20) and (6.21)."""
    return np.minimum(0.2 * (h_sc / d + 1), 1.0)


def concrete_resistance(
    *, d: Values, alpha: Values, f_c: Values, E_cm: Values, factor: Values = 0.29
) -> Values:
    """Characteristic resistance of the concrete round a stud in a solid slab (6.19)."""
    return factor / 1000 * alpha * d**2 * np.sqrt(f_c * E_cm)


def solid_resistance(
    *,
    d: Values,
    h_sc: Values,
    f_u: Values,
    f_ck: Values,
    E_cm: Values,
    gamma_V: Values,
    gamma_Vc: Values,
    solid: Flags,
) -> Values:
    """Design resistance before any reduction for ribs, 6.6.3.1(1). A deck lowers the cap on `f_u`."""
    shank = shank_resistance(d=d, f_u=np.minimum(f_u, where(solid, F_U_SOLID, F_U_DECK)))
    concrete = concrete_resistance(d=d, alpha=height_factor(d=d, h_sc=h_sc), f_c=f_ck, E_cm=E_cm)
    return np.minimum(shank / gamma_V, concrete / gamma_Vc)


def parallel_factor(*, h_sc: Values, h_p: Values, b_rib: Values) -> Values:
    """k_deck for ribs along the beam (6.22); 0 for a stud that ends inside the rib."""
    return np.clip(0.6 * b_rib / h_p * (np.minimum(h_sc, h_p + 75) / h_p - 1), 0.0, 1.0)


def transverse_cap(*, n_r: Values, t_p: Values, through: Flags, caps: RibCaps = EN_CAPS) -> Values:
    """k_max of Table 6.2. Studs between butted sheets count as standing in holes."""
    thin, thick, holes = (where(at_least(n_r, 2), pair, single) for single, pair in caps)
    k_max: Values = where(through, where(above(t_p, 1.0), thick, thin), holes)
    return k_max


def transverse_factor(
    *, h_sc: Values, h_p: Values, b_rib: Values, n_r: Values, k_max: Values, factor: Values = 0.7
) -> Values:
    """k_deck for ribs across the beam (6.23); 0 for a stud that ends inside the rib."""
    k_t = factor / np.sqrt(np.minimum(n_r, 2)) * (b_rib / h_p) * np.maximum(h_sc / h_p - 1, 0.0)
    return np.minimum(k_t, k_max)


def pair_factor(*, uk: Flags, n_r: Values, reentrant: Flags) -> Values:
    """The UK's further cut for pairs in transverse trapezoidal ribs. NCCI PN001a-GB; 0.7 is unconfirmed."""
    k_pair: Values = where(uk, where(at_least(n_r, 2), where(reentrant, 1.0, 0.7), 1.0), 1.0)
    return k_pair


def spacing_in_ribs(*, e_L: Values, b_s: Values) -> Values:
    """The spacing asked for, rounded up to whole ribs of pitch `b_s`."""
    return b_s * np.maximum(np.ceil(e_L / b_s - ALLOWANCE), 1.0)


def stands_low_in_rib(*, d: Values, h_sc: Values, h_p: Values, e_k: Values) -> Flags:
    """Whether the 2023 draft stops trusting (6.23) in an open rib. `e_k` runs to the nearer rib wall."""
    return above(2.7 * d, h_sc - h_p) | above(60.0, e_k)
