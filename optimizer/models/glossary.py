"""Inputs and constants that several models share. A model adapts one with `.but(default=...)`."""

import numpy as np

from optimizer.models.inputs import Number, Word
from optimizer.models.outputs import Standing
from optimizer.models.values import Values

E_STEEL = 210_000.0
"""MPa"""
RHO_STEEL = 7850.0
"""kg/m3"""

LEVEL = Word(
    "level",
    "",
    "material values",
    "design",
    choices=("mean", "characteristic", "design"),
    help="At `mean`, enter measured strengths. Utilisations mean something only at `design`.",
)
LEVEL_STANDING = Standing(
    "Material values are not at design level: a pass here compares with tests and verifies nothing.",
    {"level": ("mean", "characteristic")},
    qualifier="but not at design level",
)
ANNEX = Word("annex", "", "national parameters", "recommended", choices=("recommended", "de", "uk"))

SPAN = Number("L", "m", "span", 4.0, main=True, typical=(2.0, 6.0))
SPACING = Number("s", "m", "beam spacing", 3.0, main=True, typical=(1.5, 4.5))
SLAB_DEPTH = Number("h", "mm", "slab depth", 130.0, main=True, typical=(100.0, 250.0))
G_K = Number(
    "g_k",
    "kN/m2",
    "added dead load",
    1.5,
    sign="nonnegative",
    main=True,
    typical=(0.0, 4.0),
    help="Self-weight is computed.",
)
Q_K = Number(
    "q_k",
    "kN/m2",
    "imposed load",
    3.0,
    sign="nonnegative",
    main=True,
    typical=(1.0, 10.0),
    help="Include partitions.",
)
PSI_2 = Number("psi_2", "", "quasi-permanent share of the imposed load", 0.3, sign="nonnegative", maximum=1)

F_CK = Number("f_ck", "MPa", "concrete cylinder strength", 30.0, main=True, typical=(20.0, 50.0))
E_CM = Number("E_cm", "MPa", "concrete modulus", derived="from f_ck")
UNIT_WEIGHT = Number("unit_weight", "kN/m3", "unit weight of hardened concrete", 25.0, minimum=8)
PHI_T = Number("phi_t", "", "final creep coefficient", 2.5, sign="nonnegative")
F_Y = Number("f_y", "MPa", "yield strength of the steel", 355.0, typical=(235.0, 460.0))
F_SK = Number("f_sk", "MPa", "yield strength of the bars", 500.0)

A_MESH = Number("A_mesh", "mm2/m", "top mesh, each way", 335.0, sign="nonnegative", typical=(0.0, 524.0))
SHEET_IN_SHEAR = Word(
    "sheet_in_shear",
    "",
    "sheet counted in vertical shear",
    "anchored",
    choices=("anchored", "full", "none"),
    help="`anchored` counts only what the bond can hold at the support.",
)
L_BS = Number("l_bs", "mm", "bearing length of the sheet", 50.0, sign="nonnegative")
ETA_AT = Number(
    "eta_at",
    "",
    "degree of connection for M_Rd_at",
    1.0,
    sign="nonnegative",
    help="It affects no check.",
)
LIMIT_SLAB = Number("limit_slab", "", "span over the slab's allowed deflection", 250.0)
F_MIN = Number("f_min", "Hz", "least natural frequency", 4.0, sign="nonnegative")


def partial_factor(name: str, on: str, default: float | None = None, derived: str = "") -> Number:
    """Below 1 a factor is a slip of the pen that would pass almost anything."""
    return Number(name, "", f"partial factor on {on}", default, minimum=1, derived=derived)


GAMMA_G = partial_factor("gamma_G", "dead load", 1.35)
GAMMA_Q = partial_factor("gamma_Q", "imposed load", 1.5)
GAMMA_C = partial_factor("gamma_C", "concrete", 1.5)
GAMMA_S = partial_factor("gamma_S", "bars", 1.15)
GAMMA_M0 = partial_factor("gamma_M0", "steel", 1.0)
GAMMA_V = partial_factor("gamma_V", "connectors", 1.25)


def concrete_modulus(*, f_cm: Values) -> Values:
    """Secant modulus E_cm [MPa] for the mean cylinder strength. EN 1992-1-1:2004, Table 3.1."""
    return 22_000.0 * np.power(f_cm / 10, 0.3)
