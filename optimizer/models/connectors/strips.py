"""What the models of toothed and perforated steel strips share."""

from collections.abc import Mapping

from optimizer.models.inputs import Number
from optimizer.models.model import Inputs
from optimizer.models.outputs import Limit, Output
from optimizer.models.quantities import KG_PER_BAR_AREA, quantity_outputs
from optimizer.models.values import Choice, Flags, Values, at_least, at_most, least, or_else, where

N_PER_KN = 1e3
E_BARS = 200_000.0
"""MPa, where a model has no input `E_s`."""

T_W = Number("t_w", "mm", "plate thickness", 12.0, main=True, typical=(8.0, 25.0))
H_C = Number("h_c", "mm", "slab depth", 220.0, typical=(220.0, 300.0))
C_U = Number("c_u", "mm", "concrete below the recess", 30.0, sign="nonnegative", typical=(20.0, 60.0))
H_BASE = Number("h_base", "mm", "plate below the recess", 30.0, sign="nonnegative")
A_B = Number("A_b", "mm2", "bars through one recess", 154.0, sign="nonnegative", main=True)
L_BAR = Number("l_bar", "mm", "length of the bars", 1000.0, sign="nonnegative", help="For the mass only.")
E_S = Number("E_s", "MPa", "modulus of the bars", 210_000.0)
V_ED = Number("v_Ed", "kN/m", "design shear flow", 700.0, sign="nonnegative", main=True)

RESISTANCE = (
    Output("P_R", "kN", "shear resistance of one dowel"),
    Output("v_R", "kN/m", "shear resistance per metre"),
)
P_ED = Output("P_Ed", "kN", "shear on one dowel")
PITCH = Output("e_x", "mm", "pitch")
COVER = Output("c_o", "mm", "cover over the teeth")
BARS_NEEDED = Output("A_b_req", "mm2", "bars needed through one recess")
MASSES = (
    Output("m_strip", "kg/m", "steel in the strip", quantity=True),
    *(item.but(unit="kg/m") for item in quantity_outputs("m_rebar", "m_steel")),
)
MATERIALS = Limit("materials", "moduli and strengths that real concrete and steel have, in MPa")


def partial_factor(p: Inputs, gamma: Values) -> Values:
    """`gamma` at design level, else 1."""
    factor: Values = where(p.level.is_("design"), gamma, 1.0)
    return factor


def weakest(resistances: Mapping[str, Values]) -> tuple[Values, Choice]:
    """The least of the mechanisms' resistances, and its name: the first one on a draw."""
    P_R = least(*resistances.values())
    return P_R, Choice.first({name: at_most(P, P_R) for name, P in resistances.items()})


def bars_needed(*, P: Values, f_s: Values) -> Values:
    """Area [mm2] at the stress `f_s` that ties back half of the dowel force `P` [kN]."""
    return P * (0.5 * N_PER_KN / f_s)


def masses(*, A_strip: Values, A_rebar: Values) -> dict[str, Values]:
    """The outputs `MASSES`, from the volumes of plate and bars per length of strip [mm3/mm]."""
    m_strip, m_rebar = KG_PER_BAR_AREA * A_strip, KG_PER_BAR_AREA * A_rebar
    return {"m_strip": m_strip, "m_rebar": m_rebar, "m_steel": m_strip + m_rebar}


def real_materials(p: Inputs) -> dict[str, Flags]:
    """The conditions of `MATERIALS`. A modulus typed in GPa would raise a resistance many times over."""
    E_s = or_else(p.get("E_s"), E_BARS)
    return {
        "E_cm is below 15000 MPa": at_least(p.E_cm, 15_000),
        "E_cm is above 60000 MPa": at_most(p.E_cm, 60_000),
        "E_s is below 150000 MPa": at_least(E_s, 150_000),
        "E_s is above 220000 MPa": at_most(E_s, 220_000),
        "f_sk is above 700 MPa": at_most(p.f_sk, 700),
    }
