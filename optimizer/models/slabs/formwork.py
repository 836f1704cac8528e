"""The sheet as formwork under wet concrete. EN 1994-1-1:2004, 9.3.2, 9.5 and 9.6.

One sheet covers one span and runs over the props. Both slab models use this stage.
"""

from typing import Any

import numpy as np

from optimizer.models.decks import Deck
from optimizer.models.glossary import E_STEEL
from optimizer.models.inputs import Number, grouped
from optimizer.models.model import Inputs
from optimizer.models.outputs import Advisory, Check, Output
from optimizer.models.values import Values, above, given, utilisation, where

INPUTS = grouped(
    "Formwork",
    Number(
        "n_props", "", "rows of props in a span", 1, sign="nonnegative", whole=True, main=True, typical=(0, 3)
    ),
    Number("b_prop", "mm", "bearing width of a row of props", 100.0),
    Number(
        "q_work",
        "kN/m2",
        "least construction load in the working area",
        1.5,
        sign="nonnegative",
        help="It allows for heaped concrete; 0.75 or less leaves the bare rule of EN 1991-1-6.",
    ),
    Number("limit_sheet", "", "span over the wet sheet's allowed sag", 180.0),
    Number(
        "L_c_max",
        "m",
        "the maker's span for the wet sheet",
        help="It replaces the four sheet checks, and holds for one deck, thickness, depth and layout.",
    ),
)
OUTPUTS = (
    Output("h_pond", "mm", "concrete added by ponding"),
    Output("w_sheet", "mm", "sag of the wet sheet"),
    Output("q_Ed_sheet", "kN/m2", "design load on the wet sheet"),
    Output("V_sheet_Rd", "kN/m", "shear resistance of the bare sheet"),
    Output("R_w_Rd", "kN/m", "crippling resistance over a prop"),
    Output("R_end_Rd", "kN/m", "crippling resistance at an end"),
)
CHECKS = (
    Check("sheet_bending", "wet sheet in bending", "EN 1994-1-1, 9.5"),
    Check("sheet_shear", "wet sheet in shear", "EN 1993-1-3, 6.1.5"),
    Check("sheet_prop", "wet sheet over a prop", "EN 1993-1-3, 6.1.7.3 and 6.1.11"),
    Check("sheet_deflection", "sag of the wet sheet", "EN 1994-1-1, 9.6(2)"),
)
ADVISORIES = (
    Advisory(
        "sheet_end",
        "By the code's formula the wet sheet cripples at its end supports. "
        "Confirm the span in the maker's tables.",
    ),
    Advisory(
        "sheet_table",
        "The wet sheet is not calculated. "
        "The span entered holds for one deck, thickness, slab depth and layout only.",
    ),
)

# Elastic factors for 0 to 3 rows of props: the worst pattern of loaded spans, but all spans for the sag.
C_SAG = np.array([0.125, 0.0957, 0.1013, 0.0996])
C_HOG = np.array([0.0, 0.125, 0.1167, 0.1205])
C_SHEAR = np.array([0.5, 0.625, 0.6167, 0.6205])
C_REACTION = np.array([0.0, 1.25, 1.2, 1.2232])
C_DEFLECTION = np.array([5 / 384, 0.00542, 0.00688, 0.00646])
CORNER_RADIUS = 5.0
"""mm, assumed for every sheet."""


def mean_depth(deck: Deck, *, h: Values) -> Values:
    """Mean depth [mm] of the concrete, without ponding."""
    return h - deck.h_p * (1 - deck.b_0 / deck.b_s)


def web_length(deck: Deck) -> Values:
    """Slant length [mm] of one web."""
    return np.sqrt(deck.h_p**2 + (deck.b_0 - deck.b_b) ** 2)


def construction_load(*, g_wet: Values, q_work: Values, L_c: Values) -> Values:
    """Uniform load [kN/m2] with the midspan moment of the 3 m working area. EN 1991-1-6, 4.11.2."""
    q_in = np.maximum(q_work, np.clip(0.1 * g_wet, 0.75, 1.5))
    share = np.minimum(3 / L_c, 1)
    q_c: Values = 0.75 + (q_in - 0.75) * (share * (2 - share))
    return q_c


def web_shear_resistance(deck: Deck, *, gamma_M0: Values) -> Values:
    """V_Rd [kN/m] of the unstiffened webs. EN 1993-1-3:2006, 6.1.5."""
    slenderness = 0.346 * (web_length(deck) / deck.t_p) * np.sqrt(deck.f_yp / E_STEEL)
    f_bv = deck.f_yp * np.minimum(0.58, np.minimum(0.48 / slenderness, 0.67 / slenderness**2))
    V_Rd: Values = 2 / deck.b_s * deck.h_p * deck.t_p * f_bv / gamma_M0
    return V_Rd


def crippling_resistances(deck: Deck, *, b_prop: Values, gamma_M0: Values) -> tuple[Values, Values]:
    """R_w,Rd [kN/m] over a prop and at an end support. EN 1993-1-3:2006, 6.1.7.3."""
    t = deck.t_p
    phi = np.arcsin(deck.h_p / web_length(deck)) / (np.pi / 2)
    webs = 2 / deck.b_s * t**2 * np.sqrt(deck.f_yp * E_STEEL) / gamma_M0
    common = webs * (1 - 0.1 * np.sqrt(CORNER_RADIUS / t)) * (2.4 + phi**2)
    return (
        0.15 * common * (0.5 + np.sqrt(0.02 * np.minimum(b_prop, 200) / t)),
        0.075 * common * (0.5 + np.sqrt(0.02 * 10 / t)),
    )


def formwork(p: Inputs, deck: Deck, *, gamma_M0: Values) -> dict[str, Any]:
    """This stage's outputs, checks and advisories, and the `V_concrete` and `g_slab` that it leaves."""
    props = np.clip(np.nan_to_num(np.rint(p.n_props)), 0, 3).astype(np.intp)
    L_c = p.L / (p.n_props + 1)
    h_m = mean_depth(deck, h=p.h)
    wet_weight = (p.unit_weight + 1) / 1000  # fresh concrete weighs 1 kN/m3 more

    flexibility = C_DEFLECTION[props] * np.square(np.square(1000 * L_c)) / (E_STEEL * deck.I_p)
    w_0 = flexibility * (deck.g_p + wet_weight * h_m)
    h_pond = np.where(w_0 > p.h / 10, 0.7 * w_0, 0.0)  # 9.3.2(2), in one step
    g_wet = wet_weight * (h_m + h_pond)
    w_sheet = flexibility * (deck.g_p + g_wet)

    q_c = construction_load(g_wet=g_wet, q_work=p.q_work, L_c=L_c)
    q_Ed = p.gamma_G * deck.g_p + p.gamma_Q * (g_wet + q_c)  # fresh concrete is a variable action
    load = q_Ed * L_c
    V_Rd = web_shear_resistance(deck, gamma_M0=gamma_M0)
    R_w_Rd, R_end_Rd = crippling_resistances(deck, b_prop=p.b_prop, gamma_M0=gamma_M0)
    u_sag = utilisation(effect=C_SAG[props] * L_c * load, resistance=deck.M_sag / gamma_M0)
    u_hog = utilisation(effect=C_HOG[props] * L_c * load, resistance=deck.M_hog / gamma_M0)
    u_reaction = utilisation(effect=C_REACTION[props] * load, resistance=R_w_Rd)
    by_formula = {
        "u_sheet_bending": np.maximum(u_sag, u_hog),
        "u_sheet_shear": utilisation(effect=C_SHEAR[props] * load, resistance=V_Rd),
        "u_sheet_prop": np.maximum(u_reaction, (u_hog + u_reaction) / 1.25),
        "u_sheet_deflection": utilisation(effect=w_sheet, resistance=1000 * L_c / p.limit_sheet),
    }
    by_table = given(p.L_c_max)
    u_table = utilisation(effect=L_c, resistance=p.L_c_max)
    V_concrete = (h_m + h_pond) / 1000
    return {
        **{name: where(by_table, u_table, u) for name, u in by_formula.items()},
        "h_pond": h_pond,
        "w_sheet": w_sheet,
        "q_Ed_sheet": q_Ed,
        "V_sheet_Rd": V_Rd,
        "R_w_Rd": R_w_Rd,
        "R_end_Rd": R_end_Rd,
        "V_concrete": V_concrete,
        "g_slab": p.unit_weight * V_concrete + deck.g_p,
        "warn_sheet_end": where(by_table, np.False_, above(load / 2, R_end_Rd)),
        "warn_sheet_table": by_table,
    }
